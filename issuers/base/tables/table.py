"""A sheet with its headings found and its columns matched to those that a reader wants."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.tables.dates import is_date
from issuers.base.tables.delimited import GAPS
from issuers.base.tables.figures import is_figure
from issuers.base.tables.grid import Row, Sheet
from issuers.base.tables.headings import CURRENCIES, HEAD_ROWS, SCALE, Column, Layout, is_total_label
from issuers.base.tables.problems import Problems, left_out, shorten
from issuers.base.tables.questions import SAMPLE_ROWS, Answers, Ask, Question

UNUSED = "none"  # the answer for a column that the file does not have

_UNIT_CELL = re.compile(rf"[(\[].*[)\]]|{CURRENCIES}|kr|kurs|pris|price|st\.?|pcs|[-–%]", re.IGNORECASE)


@dataclass(kw_only=True)
class Reading:
    """What every reader returns besides its rows."""

    warnings: list[str] = field(default_factory=list)
    columns: list[Ask] = field(default_factory=list)  # the mapping as understood, in `suggested`
    unused_columns: list[str] = field(default_factory=list)
    sample: list[Row] = field(default_factory=list)


class Table:
    def __init__(self, sheet: Sheet, answers: Answers, layout: Layout) -> None:
        self.sheet = sheet
        self.layout = layout
        start, end = _find_header(sheet.rows, layout)
        self.titles, self.header = sheet.rows[:start], sheet.rows[start:end]
        repeats = [row.cells for row in self.header]  # as on each page of a printed list
        self.rows = [row for row in sheet.rows[end:] if row.cells not in repeats]
        if not self.rows:
            raise Refusal(_("The file has headings but no rows."))
        self.sample = sheet.rows[start : start + SAMPLE_ROWS]
        self.width = max(len(row.cells) for row in sheet.rows[start:])
        self.headings = [self._heading(index) for index in range(self.width)]
        self.positions: dict[str, int] = {}
        self._map_columns(answers)

    def cell(self, row: Row, key: str) -> str:
        index = self.positions.get(key)
        return row.cells[index] if index is not None and index < len(row.cells) else ""

    def column(self, key: str) -> list[tuple[int, str]]:
        """The filled cells of a column, each with its row number."""
        return [(row.number, cell) for row in self.rows if (cell := self.cell(row, key))]

    def name(self, key: str) -> str:
        return self._name(self.positions[key])

    def sound_rows(self, problems: Problems, *, full: bool = False) -> Iterator[Row]:
        """The rows whose cells stand under their headings. With `full`, none may be missing at the end."""
        delimiter = self.sheet.delimiter
        if not delimiter or not self.header or not self.header[0].number:
            yield from self.rows
            return
        headed = max(index for index, heading in enumerate(self.headings) if heading) + 1
        most = headed if delimiter == "," else len(self.header[0].cells)
        # Tabs at the end of a line are often lost in pasting.
        least = headed if delimiter in GAPS or (full and delimiter != "\t") else 0
        for row in self.rows:
            is_short = len(row.cells) < least and holds_data(row) and not is_total_label(row.cells[0])
            if is_short or any(row.cells[most:]):
                problem = _(
                    'The row has %(cells)s cells under %(headings)s headings: "%(text)s". '
                    "Look for a delimiter too many or too few."
                )
                text = shorten(delimiter.join(row.cells))
                problems.add(
                    row.number, problem % {"cells": len(row.cells), "headings": headed, "text": text}
                )
            else:
                yield row

    def reading(self, warnings: list[str]) -> dict[str, Any]:
        """The fields of `Reading`."""
        skipped = Problems()
        used = self.positions.values()
        for row in self.titles:
            # A title is passed over in silence, but not what may have been meant as a row.
            unheaded = not self.header or not self.header[0].number
            if unheaded or (len(row.filled) >= len(used) and any(map(is_figure, row.filled))):
                skipped.add(row.number, left_out(row.text))
        return {
            "warnings": self.sheet.warnings + skipped.sentences() + warnings,
            "columns": self._asks(self.positions),
            "unused_columns": [self._name(index) for index in self._in_use() if index not in used],
            "sample": self.sample,
        }

    def _in_use(self) -> list[int]:
        return [
            index
            for index, heading in enumerate(self.headings)
            if heading or any(index < len(row.cells) and row.cells[index] for row in self.rows)
        ]

    def _name(self, index: int) -> str:
        return shorten(self.headings[index]) or _("column %(number)s") % {"number": index + 1}

    def _heading(self, index: int) -> str:
        """Of the lines of the header, alone or joined, the one that names a known column."""
        rows = [row for row in self.header if index < len(row.cells) and not is_ticker_row(row, self.layout)]
        lines = [row.cells[index] for row in rows if row.cells[index]]
        if len(lines) > 1 and SCALE.search(lines[-1]):
            return " ".join(lines)
        above = [row.cells[index] for row in self.titles[-1:] if index < len(row.cells) and self.header]
        spellings = [" ".join(lines), *lines, " ".join(above + lines)] if lines else []
        return next((text for text in spellings if self.layout.match(text)), lines[0] if lines else "")

    def _map_columns(self, answers: Answers) -> None:
        doubts, ruled_out, open_columns = [], [], []
        for column in self.layout.columns:
            answer = answers.get(f"column.{column.key}")
            if answer in (UNUSED, "") and not column.required:
                ruled_out.append(column.key)
            elif not answer:
                open_columns.append(column)
            elif (index := self._answered(answer)) is None:
                doubts.append(_('The file has no column "%(name)s".') % {"name": shorten(answer)})
            elif index in self.positions.values():
                doubts.append(_('The column "%(name)s" is chosen twice.') % {"name": self._name(index)})
            else:
                self.positions[column.key] = index
        for column in open_columns:
            if found := self._headed(column):
                self.positions[column.key] = found[0]
            if len(found) > 1:
                doubts.append(
                    _('More than one column could be "%(label)s": %(names)s.')
                    % {"label": column.label, "names": ", ".join(map(self._name, found))}
                )
        doubts += [
            _('No column was recognised as "%(label)s".') % {"label": column.label}
            for column in open_columns
            if column.required and column.key not in self.positions
        ]
        if lacking := self.layout.lacks(self.positions, ruled_out):
            doubts.append(lacking)
        if doubts:
            raise Question(*doubts, asks=self._asks(self._suggestions(open_columns)), sample=self.sample)

    def _answered(self, answer: str) -> int | None:
        """A column is answered by its number or by its heading."""
        numbers = [str(index + 1) for index in range(self.width)]
        for names in (numbers, [heading.casefold() for heading in self.headings]):
            if answer.casefold() in names:
                return names.index(answer.casefold())
        return None

    def _headed(self, column: Column) -> list[int]:
        """The free columns whose headings name `column` the most plainly."""
        free = [index for index in range(self.width) if index not in self.positions.values()]
        plain, vague = (
            [index for index in free if self.layout.match(self.headings[index]) == (column.key, rank)]
            for rank in (0, 1)
        )
        return plain or vague

    def _suggestions(self, open_columns: list[Column]) -> dict[str, int]:
        positions = dict(self.positions)
        for column in open_columns:
            for index in range(self.width):
                if column.resembles and column.key not in positions and index not in positions.values():
                    cells = [row.cells[index] for row in self.rows[:20] if index < len(row.cells)]
                    if 2 * sum(bool(column.resembles(cell)) for cell in cells) > len(cells):
                        positions[column.key] = index
        return positions

    def _asks(self, positions: dict[str, int]) -> list[Ask]:
        first = self.rows[0].cells + [""] * self.width
        choices = [
            (str(index + 1), self._name(index) + (f" ({shorten(first[index], 25)})" if first[index] else ""))
            for index in self._in_use()
        ]
        asks = []
        for column in self.layout.columns:
            index = positions.get(column.key)
            unused = None if column.required else UNUSED
            asks.append(
                Ask(
                    f"column.{column.key}",
                    str(column.label),
                    choices if column.required else [(UNUSED, _("Not in the file")), *choices],
                    suggested=unused if index is None else str(index + 1),
                    required=column.required,
                )
            )
        return asks


def holds_data(row: Row) -> bool:
    return any(is_figure(cell) or is_date(cell) for cell in row.filled)


def is_ticker_row(row: Row, layout: Layout) -> bool:
    """A line of the header that names the security of each column."""
    named = row.cells[0].lower() in ("ticker", "symbols") and len(row.filled) > 2
    return named and layout.count_known(row.cells[1:]) < 2 and not holds_data(row)


def _find_header(rows: list[Row], layout: Layout) -> tuple[int, int]:
    """Where the lines of the header start and end. They are equal in a table without one."""
    head = rows[:HEAD_ROWS]
    known = [layout.count_known(row.cells) for row in head]
    if max(known) >= 2:
        start = known.index(max(known))
    else:
        # No known header: the data begin with the first row that has figures and is as wide as most.
        widths = sorted(len(row.filled) for row in head if holds_data(row)) or [0]
        usual = min(widths[len(widths) // 2], 3)
        first = next((i for i, row in enumerate(head) if holds_data(row) and len(row.filled) >= usual), 1)
        above = [i for i in range(first) if len(head[i].filled) >= min(usual, 2) and not holds_data(head[i])]
        if not above:
            titles = next((i for i in range(first) if holds_data(head[i])), first)
            return titles, titles
        start = max(above, key=lambda i: (known[i], not _continues_header(head[i], layout), i))
    end = start + 1
    while end < len(head) and _continues_header(head[end], layout):
        end += 1
    return start, end


def _continues_header(row: Row, layout: Layout) -> bool:
    return is_ticker_row(row, layout) or all(
        _UNIT_CELL.fullmatch(cell) or SCALE.fullmatch(cell) or layout.match(cell) for cell in row.filled
    )
