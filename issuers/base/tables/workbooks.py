"""Spreadsheets: xlsx, xls and ods."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from decimal import Decimal
from itertools import takewhile
from xml.parsers import expat

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables import workbook_process
from issuers.base.tables.grid import Sheet, StoredNumber, check_sheets, check_size, collect

ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"

_MARKUP_FACTOR = 4
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]+)([0-9]{1,12})["'][^<>/]*>""")
_ERROR_CELL = re.compile(rb"""\st=["']e["']""")


def read_workbook(content: bytes) -> list[Sheet]:
    with _refusing_damage():
        if content.startswith(ZIP):
            content = _inspect_archive(content)
    with workbook_process.reading(content) as messages, _refusing_damage():
        if (count := next(messages)) == workbook_process.PROTECTED:
            raise Refusal(_("The spreadsheet is protected by a password. Save a copy without one."))
        check_sheets(count)
        sheets, cells = [], 0
        for name, height, width in messages:
            check_size(height, width)
            check_size(1 + (cells := cells + height * width) // limits.MAX_COLUMNS, limits.MAX_COLUMNS)
            rows = ([_text(value) for value in row] for some in takewhile(bool, messages) for row in some)
            sheets.append(Sheet(collect(enumerate(rows, 1)), name))
        return sheets


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except Exception:  # zipfile raises a dozen kinds, and calamine's process just ends
        raise Refusal(
            _("The file is damaged, or is not a spreadsheet. Save it again as xlsx or CSV.")
        ) from None


def text_size(content: bytes) -> int:
    """About how large the file would be as CSV, which is what decides how long it takes to read."""
    if content.startswith(ZIP):
        with suppress(Exception):  # a damaged archive is refused quickly
            unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
            return max(len(content), unpacked // _MARKUP_FACTOR)
    return len(content)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float | int) and not isinstance(value, bool):
        # The shortest decimal that gives this float is the figure that was typed.
        return StoredNumber(f"{Decimal(repr(value)):f}".removesuffix(".0"))
    if isinstance(value, datetime):
        value = value.date()
    return value.isoformat() if isinstance(value, date) else str(value)


def _inspect_archive(content: bytes) -> bytes:
    """Check the limits before calamine lays out each sheet whole, empty cells and all."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise Refusal(
            _("The file is larger than %(most)s MB when unpacked.")
            % {"most": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE}
        )
    names = archive.namelist()
    if "content.xml" in names and b"spreadsheet" in archive.read("mimetype"):
        _OdsExtent().check(_unpack(archive, "content.xml"))
        return content
    if "word/document.xml" in names or "content.xml" in names:
        raise Refusal(_("This is a text document. Copy the table in it and paste it instead."))
    if "xl/workbook.xml" not in names:
        raise Refusal(_("This is an archive, not a table. Use CSV, xlsx, xls or ods."))
    parts = {name: _unpack(archive, name) for name in names}
    sheets = [name for name, part in parts.items() if b"sheetData" in part]
    for name in sheets:
        _check_xlsx_extent(parts[name])
    if not any(_ERROR_CELL.search(parts[name]) for name in sheets):
        return content
    # calamine reads #N/A and its like as empty cells. As text, they are reported like any other fault.
    rewritten = io.BytesIO()
    with zipfile.ZipFile(rewritten, "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, _ERROR_CELL.sub(b' t="str"', part) if name in sheets else part)
    return rewritten.getvalue()


def _unpack(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as part:  # no further than the stated size, whatever the stream holds
        return part.read(archive.getinfo(name).file_size + 1)


def _check_xlsx_extent(xml: bytes) -> None:
    letters, last_row = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        if (row := int(cell[2])) > last_row:
            check_size(last_row := row, 1)
    last_column = 0
    for letter in max(letters, key=lambda name: (len(name), name.upper()), default=b"").upper()[:4]:
        last_column = last_column * 26 + letter - ord("A") + 1
    check_size(last_row, last_column)


class _OdsExtent:
    """How far the filled cells of each sheet reach. One element may stand for a million rows."""

    def __init__(self) -> None:
        self.row = self.column = self.widest = 0

    def check(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        parser.StartDoctypeDeclHandler = self._doctype
        parser.Parse(xml, True)

    def _doctype(self, *_declaration: object) -> None:
        raise ValueError("no spreadsheet declares entities")

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table:table":
            self.row = self.widest = 0
        elif name == "table:table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif name in ("table:table-cell", "table:covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") for key in attributes):
                self.widest = max(self.widest, self.column)
                check_size(self.row, self.widest)
