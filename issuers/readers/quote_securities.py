"""Which security a price file is about, and in which currency."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.tables.grid import Row, Sheet
from issuers.base.tables.headings import CURRENCIES, fold
from issuers.base.tables.questions import Answers, Ask, settle
from issuers.base.tables.table import Table, is_ticker_row
from issuers.readers.quote_columns import LAYOUT

_CURRENCY = re.compile(rf"\b({CURRENCIES})\b")
_NAMING = ("company", "symbol", "ticker", "kortnamn", "instrument", "aktie", "vardepapper", "isin")


def keep_one_ticker(sheet: Sheet, answers: Answers) -> Sheet:
    """Where securities stand side by side under a row of tickers, empty the columns of the others."""
    for row in sheet.rows[:4]:
        if is_ticker_row(row, LAYOUT):
            ticker = _choose(row.filled[1:], answers, sheet.rows)
            others = {index for index, cell in enumerate(row.cells) if index and cell != ticker}
            rows = [
                Row(number, ["" if index in others else cell for index, cell in enumerate(cells)])
                for number, cells in sheet.rows
            ]
            return replace(sheet, rows=[row for row in rows if any(row.cells)], facts={"ticker": ticker})
    return sheet


def rows_of_one_security(table: Table, rows: list[Row], answers: Answers) -> tuple[list[Row], str | None]:
    names = [table.cell(row, "security") for row in rows]
    if not any(names):
        facts = _facts(table)
        return rows, next((facts[key] for key in _NAMING if facts.get(key)), None)
    chosen = _choose(filter(None, names), answers, table.sample)
    # A name that is written once stands for the rows below it too.
    kept, current = [], next(filter(None, names))
    for row, name in zip(rows, names, strict=True):
        if (current := name or current) == chosen:
            kept.append(row)
    return kept, chosen


def stated_currency(table: Table, rows: list[Row]) -> str | None:
    stated = {table.cell(row, "currency").upper() for row in rows} - {""}
    prices = [table.positions[key] for key in ("high", "low", "bid", "average") if key in table.positions]
    cells = (row.cells[index] for row in table.header + rows for index in prices if index < len(row.cells))
    stated.update(_CURRENCY.findall(" ".join(cells)))
    if len(stated) > 1:
        raise Refusal(
            _("The prices are in more than one currency: %(names)s. Import one at a time.")
            % {"names": ", ".join(sorted(stated)[:10])}
        )
    facts = _facts(table)
    beside = " ".join(facts.get(key, "") for key in ("currency", "valuta", "lastsaleprice"))
    return next(iter(stated or _CURRENCY.findall(beside)), None)


def _facts(table: Table) -> dict[str, str]:
    """What the file states outside its rows, also in titles such as "Valuta: SEK"."""
    pairs = [row.filled if len(row.filled) > 1 else row.text.split(": ", 1) for row in table.titles]
    stated = {pair[0]: pair[1] for pair in pairs if len(pair) == 2} | table.sheet.facts
    return {fold(key): value for key, value in stated.items()}


def _choose(names: Iterable[str], answers: Answers, sample: Sequence[Row]) -> str:
    choices = [(name, name) for name in dict.fromkeys(names)]
    if len(choices) == 1:
        return choices[0][0]
    ask = Ask("security", _("Which security is to be read?"), choices)
    return settle(ask, answers, _("The file has prices for more than one security."), sample)
