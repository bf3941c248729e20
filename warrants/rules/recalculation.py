"""The one calculation: a case's steps in order, as far as the day allows, and then its exercises."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from warrants.rules import wording
from warrants.rules.cases import Case, Fixing, OtherExDate
from warrants.rules.errors import MissingPrices, NeedsInput
from warrants.rules.event_step import take_event
from warrants.rules.exercise import Settlement, exercise_needs, settle_exercise
from warrants.rules.fixing import fix_strike
from warrants.rules.planning import PlannedStep, plan
from warrants.rules.position import Carry, Position
from warrants.rules.sheet import Sheet
from warrants.rules.working import PriceNeed, Step, position_json

__all__ = [
    "MissingPrices",
    "NeedsInput",
    "Outcome",
    "PlannedStep",
    "calculate",
    "one_step_case",
    "plan",
    "price_needs",
    "provisional",
    "with_needed_prices",
]


@dataclass(frozen=True)
class Outcome:
    position: Position
    steps: list[Step]
    waiting: PlannedStep | None  # the first step that was not taken
    exercises: list[Settlement]

    @property
    def warnings(self) -> list[str]:
        workings = [step.working for step in self.steps] + [exercise.working for exercise in self.exercises]
        warnings = [f"{working.title}: {warning}" for working in workings for warning in working.warnings]
        return list(dict.fromkeys(warnings + self.notes))

    @property
    def notes(self) -> list[str]:
        """The warnings that belong to no step."""
        if not self.waiting:
            return []
        notes = [
            _("%(step)s: not taken until %(day)s, nor is any step after it.")
            % {"step": self.waiting.label, "day": self.waiting.ready_on}
        ]
        if self.exercises:
            notes.append(_("The exercises are settled on the figures before that step."))
        return notes

    def as_json(self) -> dict[str, Any]:
        waiting = self.waiting and {"kind": self.waiting.kind, "ready_on": self.waiting.ready_on.isoformat()}
        return {
            **position_json(self.position),
            "steps": [step.as_json() for step in self.steps],
            "waiting": waiting,
            "exercises": [exercise.as_json() for exercise in self.exercises],
            "warnings": self.warnings,
        }


def calculate(case: Case, today: date) -> Outcome:
    """Raises `MissingPrices`, `NeedsInput` or another `Refusal` if a step that is due cannot be taken."""
    as_of, carry = case.as_of or today, case.opening()
    steps, waiting = [], None
    for planned in plan(case):
        if not (step := _take_if_due(case, planned, carry, as_of)):
            waiting = planned
            break
        steps.append(step)
        carry = step.carry
    recalculated = _was_recalculated(case, steps)
    exercises = [settle_exercise(case, each, carry.position, as_of, recalculated) for each in case.exercises]
    return Outcome(carry.position, steps, waiting, exercises)


def provisional(case: Case, today: date) -> Step | None:
    """The first step that waits for its day or its prices, on the rows so far; None if there are none."""
    as_of, carry = case.as_of or today, case.opening()
    with suppress(Refusal):
        for planned in plan(case):
            step = None
            with suppress(MissingPrices):
                step = _take_if_due(case, planned, carry, as_of)
            if step is None:
                return _take(case, planned, carry, so_far=as_of)
            carry = step.carry
    return None


def one_step_case(case: Case, planned: PlannedStep, carry: Carry | None = None) -> Case:
    """A case that takes only this step of `plan(case)`, starting from the previous step's `carry`."""
    index = planned.event_index
    start = case.starting_from(carry) if carry else case
    is_fixed = start.opening().position.strike is not None
    single = start.replace(
        events=[] if index is None else [case.events[index]],
        fixing=case.fixing if index is None else Fixing(later=not is_fixed),
        other_ex_dates=[
            OtherExDate(kind=kind, ex_date=day) for day, kind in wording.other_ex_dates(case, index)
        ],
        exercises=[],
    )
    return with_needed_prices(single)


def price_needs(case: Case) -> list[PriceNeed]:
    """All that `calculate` may read."""
    return [need for planned in plan(case) for need in planned.price_needs] + exercise_needs(case)


def with_needed_prices(case: Case) -> Case:
    """The case with a list for each price series that it names, holding only the rows that it may read."""
    needs = price_needs(case)
    prices = {}
    for name in case.price_names():
        periods = {period for series, period in needs if series == name}
        rows = [row for row in case.prices.get(name, ()) if any(row.date in period for period in periods)]
        prices[name] = sorted(rows, key=lambda row: row.date)
    return case.replace(prices=prices)


def _take_if_due(case: Case, planned: PlannedStep, carry: Carry, as_of: date) -> Step | None:
    if as_of >= planned.ready_on:
        return _take(case, planned, carry)
    if as_of >= planned.earliest_on:
        with suppress(Refusal):
            step = _take(case, planned, carry)
            return None if step.period else step
    return None


def _take(case: Case, planned: PlannedStep, carry: Carry, so_far: date | None = None) -> Step:
    sheet = Sheet(case, planned.price_needs, so_far)
    event = None if planned.event_index is None else case.events[planned.event_index]
    try:
        return take_event(sheet, planned, event, carry) if event else fix_strike(sheet, planned, carry)
    except Refusal as refusal:
        name = f"{planned.label} {event.ex_date}" if event else planned.label
        refusal.problems = [f"{name}: {problem}" for problem in refusal.problems]
        raise


def _was_recalculated(case: Case, steps: list[Step]) -> bool:
    terms, start = case.terms, case.opening().position
    moved_earlier = start.shares_per_warrant != terms.shares_per_warrant or (
        terms.strike.price is not None and start.strike != terms.strike.price
    )
    return moved_earlier or any(step.changed for step in steps if step.event_index is not None)
