"""A price file, as a marketplace or a data service delivers it, or as it is pasted."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from issuers.base.calendar import is_bank_day, show_days
from issuers.base.errors import Refusal
from issuers.base.prices import FIGURES, DayQuote
from issuers.base.tables import NO_ANSWERS, Answers
from issuers.base.tables.dates import find_date_order, is_date, read_date
from issuers.base.tables.figures import is_cut_short
from issuers.base.tables.grid import Row
from issuers.base.tables.headings import is_total_label
from issuers.base.tables.problems import Problems, shorten, show_rows
from issuers.base.tables.sheets import read_sheet
from issuers.base.tables.table import Reading, Table, holds_data
from issuers.readers.quote_columns import LAYOUT
from issuers.readers.quote_figures import NO_VALUE, decimal_signs, read_quoted
from issuers.readers.quote_securities import keep_one_ticker, rows_of_one_security, stated_currency
from issuers.readers.quote_warnings import quote_warnings


@dataclass(kw_only=True)
class QuoteFile(Reading):
    rows: list[DayQuote]  # trading days only, oldest first
    closed_days: list[date]  # days with a row that was left out
    currency: str | None = None
    security: str | None = None


def read_quotes(content: bytes, answers: Answers = NO_ANSWERS) -> QuoteFile:
    """Raises `Question` where the file leaves something open, and `Refusal` with every faulty row."""
    table = Table(keep_one_ticker(read_sheet(content, answers, LAYOUT), answers), answers, LAYOUT)
    problems, notes = Problems(), Problems()
    rows = []
    for row in table.sound_rows(problems, full=True):
        if _is_note(table, row):
            notes.add(
                row.number, _('"%(text)s" is not a day, and was left out.') % {"text": shorten(row.text)}
            )
        else:
            rows.append(row)
    rows, security = rows_of_one_security(table, rows, answers)
    days = _read_days(table, rows, answers, problems)
    problems.refuse()

    closed = sorted(day for day in days if not is_bank_day(day))
    quotes = [days[day][1] for day in sorted(days) if is_bank_day(day)]
    warnings = []
    if closed:
        warnings.append(
            _("The exchange was closed on these days, so their rows were left out: %(days)s.")
            % {"days": show_days(closed, most=len(closed))}
        )
    if not quotes:
        raise Refusal(_("The file has no row for a trading day."), *warnings)
    warnings += quote_warnings(quotes, table.positions)
    warnings += _cell_warnings(table, [days[quote.date] for quote in quotes])
    return QuoteFile(
        rows=quotes,
        closed_days=closed,
        currency=stated_currency(table, rows),
        security=security,
        **table.reading(warnings + notes.sentences()),
    )


def _is_note(table: Table, row: Row) -> bool:
    """A total, or a line of prose such as the name of the source."""
    cell = table.cell(row, "date")
    if cell[:1].isdigit() or is_date(cell):
        return False
    return any(map(is_total_label, row.cells)) or not (holds_data(row) or re.match("[0-9]", row.text))


def _read_days(
    table: Table, rows: list[Row], answers: Answers, problems: Problems
) -> dict[date, tuple[Row, DayQuote]]:
    order = find_date_order([(row.number, table.cell(row, "date")) for row in rows], answers, table.sample)
    signs = decimal_signs(table, rows, answers)
    days: dict[date, tuple[Row, DayQuote]] = {}
    for row in rows:
        figures, day = {}, None
        try:
            day = read_date(table.cell(row, "date"), order)
        except ValueError as error:
            problem = error if table.cell(row, "date") else _("The date is missing.")
            problems.add(row.number, problem, table.name("date"))
        for key in FIGURES:
            try:
                figures[key] = read_quoted(table.cell(row, key), signs[key])
            except ValueError as error:
                problems.add(row.number, error, table.name(key))
        if day and len(figures) == len(FIGURES):
            quote = DayQuote(day, **figures, bid_unknown="bid" not in table.positions)
            first, earlier = days.setdefault(day, (row, quote))
            if earlier != quote:
                problem = _("%(day)s also stands on row %(row)s, with other figures. Remove the wrong row.")
                problems.add(row.number, problem % {"day": day.isoformat(), "row": first.number})
    return days


def _cell_warnings(table: Table, days: list[tuple[Row, DayQuote]]) -> list[str]:
    """What the cells say that the figures read from them no longer show."""
    warnings = []
    cells = [(row.number, table.cell(row, key)) for row, _quote in days for key in FIGURES]
    if blank := [(number, cell) for number, cell in cells if cell.lower() in NO_VALUE]:
        warnings.append(
            _('Cells such as "%(text)s" were read as having no figure. Rows: %(rows)s.')
            % {"text": blank[0][1], "rows": show_rows(number for number, _cell in blank)}
        )
    if cut := [(number, cell) for number, cell in cells if is_cut_short(cell)]:
        warnings.append(
            _('Figures such as "%(text)s" may have been rounded by a spreadsheet. Rows: %(rows)s.')
            % {"text": cut[0][1], "rows": show_rows(number for number, _cell in cut)}
        )
    untraded = [
        quote.date
        for row, quote in days
        if quote.high and not quote.volume and table.cell(row, "volume")[:1] == "0"
    ]
    if untraded:
        warnings.append(
            _("There are prices but a volume of 0 on %(days)s. They may be copied from an earlier day.")
            % {"days": show_days(untraded)}
        )
    return warnings
