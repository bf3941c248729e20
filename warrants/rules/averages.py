"""An average price over a period's rows, with the table that shows how each day counted."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.calendar import show_days
from issuers.base.numbers import exact_text, show, show_amount
from warrants.rules.cases import PriceRow
from warrants.rules.choices import Method
from warrants.rules.errors import NeedsInput
from warrants.rules.values import Period, storable
from warrants.rules.working import PriceLine, PriceTable, exact_or_none

NOTHING = "–"
COLUMNS = {
    Method.HIGH_LOW: ("high", "low", "bid"),
    Method.DAILY_VWAP: ("average", "bid"),
    Method.VWAP: ("volume", "turnover"),
}


@dataclass(frozen=True)
class CountedDay:
    row: PriceRow
    value: Fraction | None
    reason: str


@dataclass(frozen=True)
class Average:
    method: Method
    days: list[CountedDay]
    total: Fraction
    divisor: Fraction  # the number of days that count, or their volume

    @property
    def value(self) -> Fraction | None:
        return storable(self.total / self.divisor) if self.divisor else None

    def formula(self) -> tuple[str, str]:
        """In words, and with figures."""
        words = _("turnover / volume") if self.method == Method.VWAP else _("sum of the days' prices / days")
        return words, f"{show_amount(self.total)} / {show(self.divisor)}"

    def table(self, title: str, period: Period) -> PriceTable:
        value, keys = self.value, COLUMNS[self.method]
        return PriceTable(
            title=title,
            period=str(period),
            headings=tuple(_headings()[key] for key in ("date", *keys, "value", "reason")),
            rows=tuple(_line(day, keys) for day in self.days),
            average=_cell(value),
            exact_average=exact_text(value or Fraction(0)),
        )

    def warnings(self, title: str) -> list[str]:
        doubts = {
            _(
                "%(title)s: there is no paid price on %(days)s, and the source had no bid column. "
                "If there was a closing bid, it must count."
            ): [day for day in self.days if day.value is None and day.row.bid_unknown],
            _("%(title)s: the highest paid price is below the lowest on %(days)s."): [
                day for day in self.days if day.row.high and day.row.low and day.row.high < day.row.low
            ],
        }
        return [
            sentence % {"title": title, "days": show_days(day.row.date for day in days)}
            for sentence, days in doubts.items()
            if days and self.method != Method.VWAP
        ]


def measure(name: str, rows: Sequence[PriceRow], method: Method) -> Average:
    """`rows` are the period's trading days in the price series called `name`."""
    _refuse_half_rows(name, [row.date for row in rows if _is_half_row(row, method)], method)
    days = [_count(row, method) for row in rows]
    if method == Method.VWAP:
        turnover = sum((row.turnover for row in rows if row.turnover), Fraction(0))
        return Average(method, days, turnover, sum((row.volume for row in rows if row.volume), Fraction(0)))
    values = [day.value for day in days if day.value is not None]
    return Average(method, days, sum(values, Fraction(0)), Fraction(len(values)))


def _is_half_row(row: PriceRow, method: Method) -> bool:
    """Whether there was trade, but the row lacks what the method reads. Such a day must not drop out."""
    paid = row.high or row.low or row.average
    weighable = row.volume and row.turnover
    if method == Method.HIGH_LOW:
        return bool(paid and not (row.high and row.low))
    if method == Method.DAILY_VWAP:
        return bool(paid and not (row.average or weighable))
    return bool((paid or row.volume or row.turnover) and not weighable)


def _refuse_half_rows(name: str, days: list[date], method: Method) -> None:
    if not days:
        return
    lacking = {
        Method.HIGH_LOW: _("the highest or the lowest paid price"),
        Method.DAILY_VWAP: _("the day's average price"),
        Method.VWAP: _("volume or turnover"),
    }
    raise NeedsInput(
        _(
            "%(series)s shows trade on %(days)s but lacks %(figure)s. "
            "Use the marketplace's own price file, or enter the average."
        )
        % {"series": name, "days": show_days(days), "figure": lacking[method]},
        field="average",
    )


def _count(row: PriceRow, method: Method) -> CountedDay:
    if method == Method.HIGH_LOW and row.high and row.low:
        return CountedDay(row, (row.high + row.low) / 2, _("Mean of highest and lowest"))
    if method == Method.DAILY_VWAP and row.average:
        return CountedDay(row, row.average, _("The day's average price"))
    # Volume with no paid price is trade outside the order book: only the period's own weighting counts it.
    if row.volume and row.turnover and (method == Method.VWAP or row.high or row.low):
        return CountedDay(row, row.turnover / row.volume, _("Turnover divided by volume"))
    if method == Method.VWAP:
        return CountedDay(row, None, _("No trade"))
    if row.bid:
        return CountedDay(row, row.bid, _("No paid price: the closing bid"))
    return CountedDay(row, None, _("No paid price or bid: left out"))


def _headings() -> dict[str, str]:
    return {
        "date": pgettext("price table", "Day"),
        "high": pgettext("price table", "Highest"),
        "low": pgettext("price table", "Lowest"),
        "bid": pgettext("price table", "Bid"),
        "average": pgettext("price table", "Average price"),
        "volume": pgettext("price table", "Volume"),
        "turnover": pgettext("price table", "Turnover"),
        "value": pgettext("price table", "Price that counts"),
        "reason": pgettext("price table", "Why"),
    }


def _line(day: CountedDay, keys: tuple[str, ...]) -> PriceLine:
    figures = (_cell(getattr(day.row, key), 0 if key == "volume" else 2) for key in keys)
    return PriceLine(
        day=day.row.date,
        cells=(day.row.date.isoformat(), *figures, _cell(day.value), day.reason),
        exact=exact_or_none(day.value),
    )


def _cell(figure: Fraction | None, places: int = 2) -> str:
    return NOTHING if figure is None else show(figure, places)
