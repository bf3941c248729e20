"""A working made ready for a page or a PDF, with the geometry of its price charts."""

import math
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from issuers.base.numbers import exact_text, parse_exact, round_to, show_amount
from warrants.rules.working import PriceTable, Working


class Point(NamedTuple):
    """In per cent of the plot, from the top left, as text."""

    x: str
    y: str
    label: str


@dataclass(frozen=True)
class Chart:
    points: list[Point]
    rules: list[Point]
    mean: str
    first_day: date
    last_day: date

    @property
    def lines(self) -> list[tuple[Point, Point]]:
        return list(pairwise(self.points))


def _percent(share: Fraction) -> str:
    return exact_text(round_to(share * 100, Fraction(1, 100)))


def _round_step(span: Fraction) -> Fraction:
    """The smallest of 1, 2 or 5 times a power of ten that covers `span` in four steps."""
    steps = (first * Fraction(10) ** power for power in range(-6, 17) for first in (1, 2, 5))
    return next(step for step in steps if 4 * step >= span)


def chart_of(table: PriceTable) -> Chart | None:
    values = {index: parse_exact(row.exact) for index, row in enumerate(table.rows) if row.exact}
    if not values:
        return None
    mean = parse_exact(table.exact_average)
    lowest, highest = min(mean, *values.values()), max(mean, *values.values())
    step = _round_step(max(highest - lowest, highest / 50))
    bottom, top = math.ceil(lowest / step) - 1, math.floor(highest / step) + 1

    def height(value: Fraction) -> str:
        return _percent((top - value / step) / (top - bottom))

    def place(index: int) -> str:
        return _percent(Fraction(2 * index + 1, 2 * len(table.rows)))

    return Chart(
        points=[
            Point(place(index), height(value), f"{table.rows[index].day}: {show_amount(value)}")
            for index, value in values.items()
        ],
        rules=[
            Point("0", height(level * step), show_amount(level * step)) for level in range(bottom, top + 1)
        ],
        mean=height(mean),
        first_day=table.rows[0].day,
        last_day=table.rows[-1].day,
    )


def working_context(working: Working) -> dict[str, Any]:
    return {"working": working, "tables": [(table, chart_of(table)) for table in working.tables]}
