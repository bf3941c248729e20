"""What must be done by which day, under the terms and the law. Nothing here depends on today."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction
from typing import Any, NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.base.calendar import add_bank_days, add_months
from warrants.rules import cut_offs, filings, procedures
from warrants.rules.choices import NoticeTime
from warrants.rules.cut_offs import EventDays
from warrants.rules.life import Life
from warrants.rules.procedures import ProcedureDays
from warrants.rules.terms import Terms

NEAR = timedelta(days=7)
ASSUMED_CONVENING = timedelta(weeks=4)


class Kind(TextChoices):
    NOTICE = "notice", pgettext_lazy("deadline", "Tell the holders")
    REMINDER = "reminder", pgettext_lazy("deadline", "Remind the holders of the new last day")
    NEW_LAST_DAY = "new_last_day", pgettext_lazy("deadline", "Set a new last day")
    NEW_TERMS = "new_terms", pgettext_lazy("deadline", "Fix the recalculated terms")
    PAYMENT = "payment", pgettext_lazy("deadline", "Payment is due")
    FILING = "filing", pgettext_lazy("deadline", "File with Bolagsverket")
    EVENT_FILING = "event_filing", pgettext_lazy("deadline", "File the rights issue with Bolagsverket")
    ADVISED_FILING = "advised_filing", pgettext_lazy("deadline", "Advised day to file with Bolagsverket")
    DISCLOSURE = "disclosure", pgettext_lazy("deadline", "Publish the number of shares and votes")
    OPENS = "opens", pgettext_lazy("deadline", "Exercise opens")
    CLOSES = "closes", pgettext_lazy("deadline", "Last day to subscribe")
    EARLY_CLOSES = "early_closes", pgettext_lazy("deadline", "Last day for early exercise")


# Days to know of. They pass, and are never late.
MILESTONES = (Kind.ADVISED_FILING, Kind.OPENS, Kind.CLOSES, Kind.EARLY_CLOSES)
# No record shows that these have been done.
TICKED_BY_HAND = (Kind.EVENT_FILING, Kind.DISCLOSURE)


@dataclass(frozen=True, kw_only=True)
class Duty:
    key: str  # unique within its series, or its company; the same when the day moves
    kind: Kind
    day: date
    clause: str = ""  # in the terms
    section: str = ""  # in the law
    is_provisional: bool = False
    is_done: bool = False
    done_on: date | None = None
    basis: str = ""  # besides the day, what a tick by hand holds for
    # These two are worded once for each language.
    about: object = ""
    note: Any = ""
    names: Mapping[str, object] = field(default_factory=dict)  # for the note's placeholders
    url: str = ""
    links: Mapping[str, int] = field(default_factory=dict)

    def done(self, day: date | None) -> "Duty":
        return replace(self, is_done=day is not None, done_on=day)


class Subscribed(NamedTuple):
    received_on: date
    period: int
    filed_on: date | None


class ShareTotals(NamedTuple):
    day: date
    shares: int
    votes: Fraction


def exercise_days(life: Life) -> Iterator[Duty]:
    clause, last_day = life.terms.clauses.exercise_period, life.last_day
    for period in life.periods:
        if period.start > period.end and period.number < len(life.periods):
            continue  # the report left it no day
        closes = Duty(key=f"closes:{period.number}", kind=Kind.CLOSES, day=period.end, clause=clause)
        if period.awaits_report:
            note = _("This is the outer date. The real one follows from the report date.")
            closes = replace(closes, is_provisional=True, note=note)
        if period.start <= min(period.end, last_day or date.max):
            yield replace(closes, key=f"opens:{period.number}", kind=Kind.OPENS, day=period.start)
        if period.number < len(life.periods):
            if period.end < (last_day or date.max):
                yield closes
        elif last_day == period.end:
            yield closes
        elif last_day:
            note = _("The ordinary last day, %(day)s, no longer applies.")
            yield replace(closes, day=last_day, is_provisional=False, note=note, names={"day": period.end})


def before_event(terms: Terms, event: EventDays) -> Duty | None:
    """Its key is that of the notice's cause, as are those of a procedure's notices."""
    if not (day := cut_offs.holders_told_by(terms, event)):
        return None
    return Duty(
        key=f"cut_off:{event.key}", kind=Kind.NOTICE, day=day, clause=cut_offs.clause_of(terms, event)
    )


def in_procedure(life: Life, procedure: ProcedureDays) -> Iterator[Duty]:
    terms, key = life.terms, procedure.key
    clause = terms.clauses.of(procedure.kind)
    notice = Duty(key=f"intention:{key}", kind=Kind.NOTICE, day=date.min, clause=clause)
    rule = procedures.meeting_rule(terms, procedure)
    if day := procedures.notice_due(terms, procedure):
        yield replace(notice, day=day)
    elif rule and procedure.meeting and rule.notice_time != NoticeTime.BEFORE_MEETING:
        note = _(
            "The terms tie this to the convening of the meeting, which is not recorded. "
            "Until it is, four weeks before the meeting stands in."
        )
        yield replace(notice, day=procedure.meeting - ASSUMED_CONVENING, is_provisional=True, note=note)
    if day := procedures.latest_new_last_day(terms, procedure, life.ordinary_end):
        yield Duty(
            key=f"set_last_day:{key}",
            kind=Kind.NEW_LAST_DAY,
            day=day,
            clause=clause,
            is_done=bool(procedure.new_last_day),
            note=_("This is the latest day that can be chosen."),
        )
    if life.new_last_day(procedure) and (day := procedures.reminder_due(terms, procedure)):
        yield Duty(key=f"new_last_day:{key}", kind=Kind.REMINDER, day=day, clause=clause)
    early = procedures.early_exercise(terms, procedure, life.ordinary_end)
    if rule and early and _is_between_periods(life, early[1]):
        yield Duty(key=f"early:{key}", kind=Kind.EARLY_CLOSES, day=early[1], clause=clause)


def _is_between_periods(life: Life, day: date) -> bool:
    is_open = any(each.is_usable and each.start <= day <= each.end for each in life.periods)
    return day < life.ordinary_end and not is_open


def exercise_filings(life: Life, notices: Iterable[Subscribed], year_ends_with: int) -> Iterator[Duty]:
    """One for each statutory day, and a reminder after each window that ends sooner."""
    periods, last_day = life.periods, life.last_day or life.ordinary_end
    groups: dict[tuple[Kind, str], list[tuple[date, date | None]]] = defaultdict(list)
    for received_on, number, filed_on in notices:
        day = filings.filing_deadline(
            first_day=periods[0].start,
            last_day=last_day,
            subscribed_on=received_on,
            year_ends_with=year_ends_with,
        )
        year = received_on.year + (received_on.month > year_ends_with)
        groups[Kind.FILING, str(year) if day < filings.months_after(last_day) else "last"].append(
            (day, filed_on)
        )
        advised = filings.months_after(max(periods[min(number, len(periods)) - 1].end, received_on))
        if len(periods) > 1 and advised < day:
            groups[Kind.ADVISED_FILING, str(number)].append((advised, filed_on))
    for (kind, name), rows in groups.items():
        unfiled = [day for day, filed_on in rows if not filed_on]
        duty = Duty(
            key=f"{kind}:{name}",
            kind=kind,
            day=min(unfiled or [day for day, _filed_on in rows]),
            section="ABL 14:43",
            about=_("Shares subscribed for with warrants"),
        )
        yield duty.done(None if unfiled else max(filed_on for _day, filed_on in rows if filed_on))


def filing_sections(route: str, *, shares: bool, warrants: bool) -> str:
    sections = {
        "meeting": ("13:27", "14:21"),
        "authorisation": ("13:38", "14:31"),
        "approval": ("13:34", "14:27"),
    }[route]
    return "ABL " + ", ".join(
        each for each, applies in zip(sections, (shares, warrants), strict=True) if applies
    )


def last_trading_day(in_month: date) -> date:
    """It is the day itself that the Act names, so it is never rolled into the next month."""
    return add_bank_days(add_months(in_month.replace(day=1), 1), -1)


def disclosures(history: Iterable[ShareTotals]) -> dict[date, ShareTotals]:
    """The totals to publish, by day. `history` is oldest first, and a day's last entry applies."""
    found, before = {}, None
    for totals in {each.day: each for each in history}.values():
        if before and (before.shares, before.votes) != (totals.shares, totals.votes):
            found[last_trading_day(totals.day)] = totals
        before = totals
    return found
