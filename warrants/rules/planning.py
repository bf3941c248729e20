"""The order of a case's steps, when each can be taken, and which prices it may read. No price is needed."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from issuers.base.calendar import FIRST_DAY, ONE_DAY, add_bank_days
from warrants.rules import routes
from warrants.rules.cases import Case
from warrants.rules.choices import EarlierEvents
from warrants.rules.clauses import STEP_LABELS
from warrants.rules.events import AnyEvent, Dividend, Offer, PartialDemerger
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.values import Period, days_before
from warrants.rules.working import PriceNeed

FIXING: Literal["strike_fixing"] = "strike_fixing"


@dataclass(frozen=True, kw_only=True)
class PlannedStep:
    event_index: int | None  # in the case's events; None for the fixing
    kind: str
    period: Period | None
    ready_on: date  # the first day on which the step is sure to be due
    earliest_on: date  # sooner than `ready_on` only for a dividend, which may stay under its threshold
    due: date | None
    price_needs: list[PriceNeed]

    @property
    def label(self) -> str:
        return str(STEP_LABELS[self.kind])


def plan(case: Case) -> list[PlannedStep]:
    in_order = sorted(enumerate(case.events), key=lambda numbered: numbered[1].ex_date)
    steps = [_plan_event(case, index, event) for index, event in in_order]
    if case.fixing.later or case.opening().position.strike is not None:
        return steps
    period = fixing_period(case)
    moves_bounds = case.terms.strike.earlier_events == EarlierEvents.RECALCULATE_BOUNDS
    before = sum(moves_bounds and event.ex_date <= period.end for event in case.events)
    return [*steps[:before], _plan_fixing(case, period), *steps[before:]]


def fixing_period(case: Case) -> Period:
    stated = case.fixing.period or case.terms.strike.period
    assert stated is not None, "a strike that is not fixed has a measuring period"
    if isinstance(stated, CountedPeriod):
        return counted_period(stated, case.terms.exercise_periods[0].start)
    return stated


def counted_period(rule: CountedPeriod, day: date) -> Period:
    """The measuring period that leaves the rule's whole bank days between its end and `day`."""
    return days_before(add_bank_days(day, -rule.bank_days_before_exercise), rule.trading_days)


def _plan_fixing(case: Case, period: Period) -> PlannedStep:
    ready_on = period.end + ONE_DAY
    return PlannedStep(
        event_index=None,
        kind=FIXING,
        period=period,
        ready_on=ready_on,
        earliest_on=ready_on,
        due=None,
        price_needs=routes.share_needs(case, period, case.fixing.average),
    )


def _plan_event(case: Case, index: int, event: AnyEvent) -> PlannedStep:
    rules = case.terms.recalculation
    period = routes.averaging_period(case, event)
    ready_on = max(event.ex_date, period.end + ONE_DAY if period else FIRST_DAY)
    if period and isinstance(event, PartialDemerger) and rules.demerger_once_registered:
        ready_on = max(ready_on, event.registered or FIRST_DAY)
    may_end_early = isinstance(event, Dividend) and routes.tests_threshold(case, event)
    is_offer = isinstance(event, Offer) or routes.is_handed_out(case, event)
    due = None
    if period and rules.due_bank_days is not None and not is_offer:
        due = add_bank_days(period.end, rules.due_bank_days)
    return PlannedStep(
        event_index=index,
        kind=event.kind,
        period=period,
        ready_on=ready_on,
        earliest_on=event.ex_date if may_end_early else ready_on,
        due=due,
        price_needs=routes.price_needs(case, event, period) if period else [],
    )
