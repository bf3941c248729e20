"""The figures of a price file. A day's figures bear on one another, which can show the decimal sign."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from fractions import Fraction

from issuers.base.prices import FIGURES, DayQuote
from issuers.base.tables import Answers
from issuers.base.tables.figures import (
    DASHES,
    OTHER_SIGN,
    find_decimal_sign,
    open_sign,
    read_amount,
    sign_shown,
)
from issuers.base.tables.grid import Row
from issuers.base.tables.table import Table
from issuers.readers.quote_warnings import turnover_fits

NO_VALUE = ("null", "nan", "n/a", "na", "none")


def read_quoted(cell: str, sign: str) -> Fraction | None:
    if not cell or cell in DASHES or cell.lower() in NO_VALUE:
        return None
    return read_amount(cell, sign) or None


def decimal_signs(table: Table, rows: list[Row], answers: Answers) -> dict[str, str]:
    """The decimal sign of each column of figures."""
    sign = table.sheet.decimal_sign or find_decimal_sign(
        [(row.number, table.cell(row, key)) for row in rows for key in FIGURES],
        answers,
        table.sample,
        lambda: _cross_checked_sign(table, rows),
        witnesses=(cell for row in rows for cell in row.cells),
    )
    signs = dict.fromkeys(FIGURES, sign)
    # A column of large numbers may have been formatted by itself: 17,394 shares at a price of 4,46.
    for key in () if answers.get("decimal") else ("volume", "turnover"):
        doubtful = [row for row in rows if open_sign(table.cell(row, key))]
        if doubtful and not any(sign_shown(table.cell(row, key)) == sign for row in rows):
            other = signs | {key: OTHER_SIGN[sign]}
            if _disagreements(table, doubtful, other) < _disagreements(table, doubtful, signs):
                signs = other
    return signs


def _cross_checked_sign(table: Table, rows: list[Row]) -> str | None:
    sound = [sign for sign in OTHER_SIGN if not _disagreements(table, rows, dict.fromkeys(FIGURES, sign))]
    if len(sound) == 1:
        return sound[0]
    # Where commas part the cells, a point in a price is the decimal sign.
    marks = {open_sign(table.cell(row, key)) for row in rows for key in FIGURES} - {None}
    return "." if table.sheet.delimiter == "," and marks == {"."} and "." in sound else None


def _disagreements(table: Table, rows: list[Row], signs: Mapping[str, str]) -> int:
    count = 0
    for row in rows:
        with suppress(ValueError):
            figures = {key: read_quoted(table.cell(row, key), signs[key]) for key in FIGURES}
            quote = DayQuote(date.min, **figures, bid_unknown=False)
            prices = [price for price in (quote.high, quote.low, quote.bid, quote.average) if price]
            count += turnover_fits(quote) is False
            count += bool(prices and max(prices) > 100 * min(prices))
            count += bool(quote.volume and quote.volume.denominator != 1)
    return count
