"""An issue's figures as its records stand."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum
from django.utils import timezone

from issuers.models import BoardDecision
from issuers.services.capital import capital_history
from warrants.models import UnitIssue, UnitPart
from warrants.rules.resolutions import majority_needed
from warrants.rules.units import ZERO, Dilution, Outcome, Unit, WarrantPart, outcome
from warrants.services.payments import with_balance
from warrants.services.terms import Standing, nearest_capital, standing_on

HELD = F("allotted_units") + F("taken_over_units") - F("forfeited_units")


@dataclass(frozen=True)
class Before:
    quota_value: Fraction
    shares: int
    votes: Fraction
    capital: Fraction
    currency: str


@dataclass(frozen=True)
class Totals:
    rows: int
    unanswered: int
    insiders: int
    listed: int
    subscribed: int
    held: int
    forfeited: int  # and not taken over


@dataclass(frozen=True)
class Money:
    """`cash` is what counts towards the price. What was paid beyond it is `to_refund`."""

    cash: Fraction
    set_off: Fraction
    owed: Fraction
    to_refund: Fraction
    debtors: int


def rows_of(issue: UnitIssue) -> QuerySet[Any]:
    """With `paid`, `set_off` and `owed`."""
    return with_balance(issue.rows.select_related("holder__merged_into", "payable"))


def company_before(issue: UnitIssue) -> Before:
    record = nearest_capital(list(capital_history(issue.company)), issue.resolved_on)
    quota_value = issue.stated_quota_value or record.quota_value
    return Before(quota_value, record.shares, record.votes, record.shares * quota_value, record.currency)


class Figures:
    """Each figure is worked out when it is first asked for. Make a new one after a change."""

    def __init__(self, issue: UnitIssue) -> None:
        self.issue = issue

    @cached_property
    def before(self) -> Before:
        issue = self.issue
        if issue.quota_value and issue.shares_before and issue.votes_before and issue.capital_before:
            return Before(
                issue.quota_value,
                issue.shares_before,
                issue.votes_before,
                issue.capital_before,
                issue.currency,
            )
        return company_before(issue)

    @cached_property
    def parts(self) -> list[UnitPart]:
        return list(self.issue.parts.select_related("series__share_class", "series__company"))

    @cached_property
    def standings(self) -> list[Standing]:
        return [standing_on(part.series, self.issue.resolved_on) for part in self.parts]

    @cached_property
    def unit(self) -> Unit:
        issue = self.issue
        parts = tuple(
            WarrantPart(
                part.per_unit, part.price, standing.position.shares_per_warrant, part.series.share_class.votes
            )
            for part, standing in zip(self.parts, self.standings, strict=True)
        )
        votes = issue.share_class.votes if issue.share_class else ZERO
        return Unit(issue.unit_price, issue.shares_per_unit, self.before.quota_value, parts, votes)

    @cached_property
    def most(self) -> Outcome:
        return outcome(self.unit, self.issue.max_units)

    @cached_property
    def result(self) -> Outcome:
        """The most until the board has allotted, and then what is held."""
        return outcome(self.unit, self.totals.held) if self.issue.is_allotted else self.most

    def dilution(self, result: Outcome) -> dict[str, Dilution]:
        before = self.before
        return {
            "shares": Dilution(before.shares, result.shares),
            "votes": Dilution(before.votes, result.votes),
            "shares_in_all": Dilution(before.shares, result.shares_in_all),
            "votes_in_all": Dilution(before.votes, result.votes_in_all),
        }

    @cached_property
    def totals(self) -> Totals:
        sums = self.issue.rows.aggregate(
            rows=Count("pk"),
            unanswered=Count("pk", filter=Q(subscribed_units=None)),
            insiders=Count("pk", filter=Q(is_insider=True)),
            listed=Sum("max_units"),
            subscribed=Sum("subscribed_units"),
            held=Sum(HELD),
            forfeited=Sum(F("forfeited_units") - F("taken_over_units")),
        )
        return Totals(**{name: int(value or 0) for name, value in sums.items()})

    @cached_property
    def money(self) -> Money:
        rows = list(with_balance(self.issue.rows.all()).values_list("paid", "set_off", "owed"))
        to_refund = sum((-owed for _paid, _set_off, owed in rows if owed < 0), ZERO)
        debts = [owed for _paid, _set_off, owed in rows if owed > 0]
        return Money(
            cash=sum((paid for paid, _set_off, _owed in rows), ZERO) - to_refund,
            set_off=sum((set_off for _paid, set_off, _owed in rows), ZERO),
            owed=sum(debts, ZERO),
            to_refund=to_refund,
            debtors=len(debts),
        )

    @property
    def is_bound_by_chapter_16(self) -> bool:
        """It binds public companies and their subsidiaries (ABL 16:1)."""
        return self.issue.company.is_public or self.issue.has_public_parent

    @property
    def under_chapter_16(self) -> bool:
        return self.is_bound_by_chapter_16 and (self.issue.includes_insiders or self.totals.insiders > 0)

    @property
    def majority(self) -> Fraction:
        return majority_needed(under_chapter_16=self.under_chapter_16)

    @property
    def subscription_is_over(self) -> bool:
        """The period has ended, or everyone has answered."""
        return timezone.localdate() > self.issue.last_day or (
            self.totals.rows > 0 and not self.totals.unanswered
        )

    @cached_property
    def open_decisions(self) -> list[BoardDecision]:
        return list(
            BoardDecision.objects.filter(issueproposal__issue=self.issue, state=BoardDecision.State.OPEN)
        )


def holding_rows(issue: UnitIssue) -> QuerySet[Any]:
    return rows_of(issue).alias(held=HELD).filter(held__gt=0)
