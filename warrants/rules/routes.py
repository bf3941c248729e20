"""Which way an event takes through a series' terms. Planning and the formulas both ask here."""

from fractions import Fraction
from typing import Literal

from warrants.rules.cases import Case
from warrants.rules.choices import (
    DemergerThreshold,
    Equivalence,
    RightValue,
    SubscriptionRight,
    UnlistedDividend,
)
from warrants.rules.events import (
    AnyEvent,
    CapitalReduction,
    CurrencyChange,
    Dividend,
    Offer,
    PartialDemerger,
    Redemption,
    RightsIssue,
    WarrantIssue,
)
from warrants.rules.values import Period, days_before, days_from
from warrants.rules.working import PriceNeed

Exemption = Literal["issuing_meeting", "pre_emption", "not_covered", "not_equivalent"]
Source = Literal["entered", "right", "security"]


def exemption(case: Case, event: AnyEvent) -> Exemption | None:
    """Why the event leads to no recalculation, whatever the prices."""
    if isinstance(event, CurrencyChange):
        return None  # a strike cannot stay behind in the old currency
    if event.resolved and event.resolved == case.terms.issuing_meeting:
        return "issuing_meeting"
    if event.holders_participate:
        return "pre_emption"
    if isinstance(event, CapitalReduction) and event.reserve_fund:
        return None if case.terms.recalculation.reserve_fund else "not_covered"
    if isinstance(event, Redemption):
        rule = equivalence(case, event)
        if rule == Equivalence.NEVER:
            return "not_covered"
        if rule == Equivalence.IF_EQUIVALENT and event.equivalent is False:
            return "not_equivalent"
    return None


def equivalence(case: Case, event: Redemption) -> Equivalence:
    rules = case.terms.recalculation
    if event.kind == "buy_back":
        return rules.buy_back
    return rules.voluntary_redemption if event.voluntary else Equivalence.ALWAYS


def is_handed_out(case: Case, event: AnyEvent) -> bool:
    """A dividend in kind falls under the offer clause where the dividend clause covers only cash."""
    return isinstance(event, Dividend) and event.in_kind and not case.terms.recalculation.dividends_in_kind


def dividend_rule(case: Case) -> UnlistedDividend:
    return UnlistedDividend.FORMULA if case.company.listed else case.terms.recalculation.unlisted_dividend


def tests_threshold(case: Case, event: Dividend | PartialDemerger) -> bool:
    rules = case.terms.recalculation
    if isinstance(event, PartialDemerger):
        return rules.has_dividend_threshold and rules.demerger_threshold != DemergerThreshold.NONE
    if is_handed_out(case, event) or dividend_rule(case) == UnlistedDividend.SUBTRACT:
        return False
    return rules.has_dividend_threshold or dividend_rule(case) == UnlistedDividend.ABOVE_PROFIT


def subscription_right_source(case: Case, event: RightsIssue) -> Source | None:
    """None means the theoretical value."""
    if case.terms.recalculation.subscription_right == SubscriptionRight.THEORETICAL:
        return None
    return _source(RightValue.AS_GIVEN, event)


def warrant_right_source(case: Case, event: RightsIssue | WarrantIssue) -> Source | None:
    return _source(case.terms.recalculation.warrant_right, event)


def offer_source(case: Case, event: Offer) -> Source | None:
    return _source(case.terms.recalculation.offer_right, event)


def _source(rule: RightValue, event: RightsIssue | WarrantIssue | Offer) -> Source | None:
    entered: Source | None = None if event.right_value is None else "entered"
    traded: Source | None = None
    if event.right_quotes:
        traded = "right"
    elif isinstance(event, Offer) and event.security_quotes:
        traded = "security"
    if rule == RightValue.ENTERED:
        return entered
    return (traded or entered) if rule == RightValue.TRADED else (entered or traded)


def averaging_period(case: Case, event: AnyEvent) -> Period | None:
    """The period for the share's average price, if the event's formula has one."""
    if exemption(case, event):
        return None
    length = case.terms.recalculation.trading_days
    match event:
        case RightsIssue() | WarrantIssue():
            return event.period
        case Offer() if event.first_listed and (not event.period or offer_source(case, event) == "security"):
            return days_from(event.first_listed, length)
        case Offer():
            return event.period
        case Dividend() if dividend_rule(case) == UnlistedDividend.SUBTRACT and not is_handed_out(
            case, event
        ):
            return None
        case Dividend() | CapitalReduction() | Redemption() | PartialDemerger():
            return days_from(event.ex_date, length)
    return None


def before_redemption(case: Case, event: Redemption) -> Period:
    return days_before(event.ex_date, case.terms.recalculation.trading_days)


def before_proposal(case: Case, event: Dividend | PartialDemerger) -> Period | None:
    length = case.terms.recalculation.trading_days
    return days_before(event.announced, length) if event.announced and tests_threshold(case, event) else None


def share_needs(case: Case, period: Period | None, entered: Fraction | None) -> list[PriceNeed]:
    return [(case.quotes, period)] if case.quotes and period and case.company.listed and not entered else []


def price_needs(case: Case, event: AnyEvent, period: Period) -> list[PriceNeed]:
    needs = share_needs(case, period, event.average)
    if isinstance(event, Dividend | PartialDemerger):
        needs = share_needs(case, before_proposal(case, event), event.average_before) + needs
    if isinstance(event, Redemption):
        needs = share_needs(case, before_redemption(case, event), event.average_before) + needs
    if name := _other_series(case, event):
        needs.append((name, period))
    return list(dict.fromkeys(needs))


def _other_series(case: Case, event: AnyEvent) -> str | None:
    match event:
        case RightsIssue() if subscription_right_source(case, event) == "right":
            return event.right_quotes
        case RightsIssue(kind="unit_issue") | WarrantIssue() if warrant_right_source(case, event) == "right":
            return event.right_quotes
        case Offer() if offer_source(case, event) == "right":
            return event.right_quotes
        case Offer() if offer_source(case, event) == "security":
            return event.security_quotes
        case PartialDemerger():
            return event.security_quotes
    return None
