"""Lists as xlsx and CSV, row by row. Text stays text, and no figure is changed on the way."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import chain, islice
from typing import IO

import xlsxwriter

from issuers.base.numbers import exact_text

Cell = str | int | Fraction | date | None

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_EXCEL_DIGITS = 15
_ROWS_MEASURED = 100  # for the widths of the columns
# What a spreadsheet would run as a formula, or turn into another number or a date.
_NOT_LEFT_ALONE = re.compile(
    r"\s*[-=+@＝＋－＠]|[\t\r\n]|(0[0-9]+|[0-9]{12,}|[0-9]+[eE][0-9]+|[0-9]{1,4}[-/][0-9]{1,2})$"
)


def csv_chunks(rows: Iterable[Sequence[Cell]]) -> Iterator[bytes]:
    """CSV as Swedish Excel opens it: UTF-8 with a byte-order mark, semicolons and decimal commas."""
    yield codecs.BOM_UTF8
    for row in rows:
        line = io.StringIO()
        # Text is always quoted, so that a program which parts cells at commas does not start one inside it.
        csv.writer(line, delimiter=";", quoting=csv.QUOTE_NONNUMERIC).writerow(map(_csv_cell, row))
        yield line.getvalue().encode(errors="replace")


def write_xlsx(rows: Iterable[Sequence[Cell]], file: IO[bytes], title: str = "") -> None:
    """The first row is the headings. `title` names the sheet."""
    rows = iter(rows)
    head = list(islice(rows, _ROWS_MEASURED))
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet(re.sub(r"[][:*?/\\'\x00-\x1f]", " ", title)[:31].strip() or None)
        heading = workbook.add_format({"bold": True, "num_format": "@"})
        text, day = (workbook.add_format({"num_format": form}) for form in ("@", "yyyy-mm-dd"))
        whole, decimals = (
            workbook.add_format({"num_format": form}) for form in ("#,##0", "#,##0.00" + "#" * 13)
        )
        sheet.freeze_panes(1, 0)
        for column in range(max(map(len, head), default=0)):
            longest = max(len(str(row[column])) for row in head if column < len(row))
            sheet.set_column(column, column, min(max(longest + 4, 12), 50))
        for number, row in enumerate(chain(head, rows)):
            for column, cell in enumerate(row):
                if isinstance(cell, date):
                    sheet.write_datetime(number, column, date(cell.year, cell.month, cell.day), day)
                elif isinstance(cell, int | Fraction) and _fits_a_spreadsheet(cell):
                    form = whole if isinstance(cell, int) else decimals
                    sheet.write_number(number, column, Decimal(_decimal(cell)), form)
                elif cell is not None and cell != "":
                    _write_text(sheet, number, column, _text(cell), text if number else heading)


def _write_text(
    sheet: "xlsxwriter.worksheet.Worksheet", row: int, column: int, text: str, form: object
) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # xlsxwriter takes such a string for its own markup, and would write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], form)
    else:
        sheet.write_string(row, column, text, form)


class _Figure(Decimal):
    """Written with a decimal comma, and left unquoted by the csv module."""

    def __str__(self) -> str:
        return f"{self:f}".replace(".", ",")


def _csv_cell(cell: Cell) -> str | Decimal:
    if isinstance(cell, date):
        return cell.isoformat()
    if isinstance(cell, int | Fraction):
        return _Figure(_decimal(cell)) if _fits_a_spreadsheet(cell) else f"'{_text(cell)}"
    text = str(cell or "")
    return f"'{text}" if _NOT_LEFT_ALONE.match(text) else text


def _text(cell: str | int | Fraction) -> str:
    return _decimal(cell).replace(".", ",") if isinstance(cell, int | Fraction) else str(cell)


def _decimal(figure: int | Fraction) -> str:
    return f"{figure:d}" if isinstance(figure, int) else exact_text(figure)


def _fits_a_spreadsheet(figure: int | Fraction) -> bool:
    text = _decimal(figure)
    return "/" not in text and len(text.replace(".", "").lstrip("-0")) <= _EXCEL_DIGITS
