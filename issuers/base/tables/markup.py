"""Tables in HTML, which some services deliver under the name .xls."""

from html.parser import HTMLParser

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables.grid import Sheet, check_sheets, check_size, collect, too_deep


def read_html(text: str) -> list[Sheet]:
    check_size(text.count("<tr") + text.count("<TR"), 1)
    parser = _Parser()
    try:
        parser.feed(text)
    except AssertionError:  # how html.parser meets a malformed declaration
        raise Refusal(_("The file is damaged or cut short. Save or download it again.")) from None
    if parser.open:
        raise Refusal(_("The file is damaged or cut short. Save or download it again."))
    if not parser.tables:
        raise Refusal(_("The file is a web page or XML with no table in it. Use CSV, xlsx, xls or ods."))
    return [
        Sheet(collect(enumerate((["".join(cell) for cell in row] for row in table.rows), 1)), str(number))
        for number, table in enumerate(parser.tables, 1)
    ]


class _Table:
    def __init__(self) -> None:
        self.rows: list[list[list[str]]] = []
        self.cell: list[str] | None = None
        self.covered_until: dict[int, int] = {}  # column -> last row under a cell that spans rows
        self.widest = 0

    def start_row(self) -> None:
        self.rows.append([])
        self.cell = None
        check_size(len(self.rows), self.widest)

    def start_cell(self, columns: int, rows: int) -> None:
        if not self.rows:
            self.start_row()
        row = self.rows[-1]
        while self.covered_until.get(len(row), 0) >= len(self.rows):
            row.append([])
        self.widest = max(self.widest, len(row) + columns)
        check_size(len(self.rows), self.widest)
        if rows > 1:
            for column in range(len(row), len(row) + columns):
                self.covered_until[column] = len(self.rows) + rows - 1
        self.cell = []
        row.append(self.cell)
        row.extend([] for _spanned in range(columns - 1))


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_Table())
            self.open.append(self.tables[-1])
            check_sheets(len(self.tables))
            if len(self.open) > limits.MAX_NESTING:
                raise too_deep()
        elif self.open and tag == "tr":
            self.open[-1].start_row()
        elif self.open and tag in ("td", "th"):
            self.open[-1].start_cell(_span(attrs, "colspan"), _span(attrs, "rowspan"))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag == "table":
            self.open.pop()
        elif self.open and tag in ("td", "th", "tr"):
            self.open[-1].cell = None

    def handle_data(self, data: str) -> None:
        if self.open and (cell := self.open[-1].cell) is not None and not self.cdata_elem:
            cell.append(data)


def _span(attrs: list[tuple[str, str | None]], name: str) -> int:
    value = dict(attrs).get(name) or ""
    return max(int(value[:7]), 1) if value.isdecimal() else 1
