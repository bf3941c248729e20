"""What the Companies Act asks of a resolution on a directed issue: the majority, and the days that follow."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.calendar import add_bank_days, add_months, roll_forward
from issuers.base.numbers import round_to, show, show_percent

DEPARTURE_MAJORITY = Fraction(2, 3)  # ABL 13:2 and 14:2
CHAPTER_16_MAJORITY = Fraction(9, 10)  # ABL 16:8


def majority_needed(*, under_chapter_16: bool) -> Fraction:
    return CHAPTER_16_MAJORITY if under_chapter_16 else DEPARTURE_MAJORITY


def show_support(share: Fraction) -> str:
    """Rounded down, so that a majority which fell short never reads as reached."""
    return show_percent(round_to(share, Fraction(1, 10_000), "down"), 2)


@dataclass(frozen=True)
class MeetingVote:
    """Shares that abstain are represented, but cast no votes."""

    votes_cast: Fraction
    votes_for: Fraction
    shares_represented: int
    shares_for: int

    @property
    def of_votes(self) -> Fraction:
        return Fraction(self.votes_for) / self.votes_cast

    @property
    def of_shares(self) -> Fraction:
        return Fraction(self.shares_for, self.shares_represented)

    def shortfalls(self, needed: Fraction) -> list[str]:
        """Empty if the resolution was carried. Both counts must reach the majority."""
        counts = [
            (
                self.of_votes,
                (self.votes_for, self.votes_cast),
                _(
                    "%(part)s of %(all)s votes cast, %(share)s, were in favour. "
                    "At least %(needed)s is needed."
                ),
            ),
            (
                self.of_shares,
                (Fraction(self.shares_for), Fraction(self.shares_represented)),
                _(
                    "%(part)s of %(all)s shares represented, %(share)s, were in favour. "
                    "At least %(needed)s is needed."
                ),
            ),
        ]
        return [
            text % {"part": show(part), "all": show(whole), "share": show_support(share), "needed": needed}
            for share, (part, whole), text in counts
            if share < needed
        ]


def last_day_of(resolved_on: date, day: date | None, bank_days: int | None) -> date | None:
    """A period ends on a given day, or so many bank days after the resolution."""
    return day if bank_days is None else add_bank_days(resolved_on, bank_days)


def filing_deadline(resolved_on: date, *, needs_approval: bool) -> date:
    """The last day for the filing to reach Bolagsverket (ABL 13:27, 13:34, 14:21 and 14:27)."""
    return roll_forward(add_months(resolved_on, 12 if needs_approval else 6))
