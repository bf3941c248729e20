"""A step's result, and its working as ready-made text in the language that was active."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from issuers.base.numbers import exact_text
from warrants.rules.position import Carry, Position
from warrants.rules.values import Period, Value

PriceNeed = tuple[str, Period]


class Fact(Value):
    label: str
    value: str


class Change(Value):
    label: str
    before: str
    after: str
    changed: bool


class PriceLine(Value):
    """`cells` match the table's headings: the day, its figures, the value that counted, and why."""

    day: date
    cells: tuple[str, ...]
    exact: str | None  # the value that counted, for a chart; None if the day was left out


class PriceTable(Value):
    title: str
    period: str
    headings: tuple[str, ...]
    rows: tuple[PriceLine, ...]
    average: str
    exact_average: str


class Formula(Value):
    """Reads `label: formula = figures = result`. `figures` is empty for a value that was entered."""

    label: str
    formula: str
    figures: str
    result: str
    clause: str


class RoundingLine(Value):
    label: str
    exact: str
    rule: str
    result: str
    clause: str


class AdjustedFigure(Value):
    label: str
    by_formula: str
    entered: str


class AdjustmentText(Value):
    title: str
    reason: str
    by: str
    clause: str
    rows: tuple[AdjustedFigure, ...]
    formula_problem: str  # why the formula gave no result, if it gave none


class AlternativeText(Value):
    label: str
    reading: str
    clause: str
    result: str
    chosen: bool


class Working(Value):
    """In the order in which a board paper shows it."""

    title: str
    summary: str
    provisional: bool = False
    changes: tuple[Change, ...] = ()
    facts: tuple[Fact, ...] = ()
    tables: tuple[PriceTable, ...] = ()
    formulas: tuple[Formula, ...] = ()
    roundings: tuple[RoundingLine, ...] = ()
    adjustment: AdjustmentText | None = None
    alternatives: tuple[AlternativeText, ...] = ()
    readings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Alternative:
    label: str
    reading: str
    clause: str
    position: Position
    chosen: bool


@dataclass(frozen=True, kw_only=True)
class Step:
    kind: str
    event_index: int | None  # in the case's events; None for the fixing
    before: Position
    carry: Carry  # store it, and start the next step from it
    working: Working
    clause: str
    period: Period | None = None
    average: Fraction | None = None
    due: date | None = None
    under_quota_value: bool = False
    breaks_undertaking: bool = False
    make_up_ratio: Fraction | None = None
    alternatives: tuple[Alternative, ...] = ()
    needs_choice: bool = False
    price_basis: tuple[PriceNeed, ...] = ()

    @property
    def after(self) -> Position:
        return self.carry.position

    @property
    def changed(self) -> bool:
        """Whether holders' figures changed. A new quota value alone does not count."""
        return self.after.model_copy(update={"quota_value": self.before.quota_value}) != self.before

    @property
    def provisional(self) -> bool:
        return self.working.provisional

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.working.warnings

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            **position_json(self.after),
            "changed": self.changed,
            "average": exact_or_none(self.average),
            "period": self.period.model_dump(mode="json") if self.period else None,
            "due": self.due.isoformat() if self.due else None,
            "clause": self.clause,
            "under_quota_value": self.under_quota_value,
            "make_up_ratio": exact_or_none(self.make_up_ratio),
            "needs_choice": self.needs_choice,
            "alternatives": [
                {"reading": option.reading, "chosen": option.chosen, **position_json(option.position)}
                for option in self.alternatives
            ],
        }


def exact_or_none(value: Fraction | None, min_places: int = 0) -> str | None:
    return None if value is None else exact_text(value, min_places)


def position_json(position: Position) -> dict[str, Any]:
    amounts = ("strike", "floor", "cap", "quota_value")
    return position.model_dump(mode="json") | {
        key: exact_or_none(getattr(position, key), 2) for key in amounts
    }
