"""Rows of cleaned text: what every kind of file is turned into, within the limits."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.numbers import show

# Terminal colours, control characters, soft hyphens, and marks of no width or of direction.
INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e"
    r"\u2060\u2066-\u2069\ufeff\ud800-\udfff]"
)
# The two ways in which a CSV file tells a spreadsheet that a cell is text.
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([-=+@0-9].*)""")


class StoredNumber(str):
    """A number that the file stored as one, so that its point is known to be the decimal sign."""

    __slots__ = ()


class Row(NamedTuple):
    number: int  # as the user's editor or spreadsheet shows it; 0 for headings that we supply
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return " ".join(self.filled)


@dataclass
class Sheet:
    rows: list[Row]  # without the blank ones
    name: str = ""
    delimiter: str | None = None  # for text: what parted the cells, or "" if nothing did
    lines: list[str] = field(default_factory=list)  # for text: the lines before they were parted
    decimal_sign: str | None = None  # where the format fixes it
    facts: dict[str, str] = field(default_factory=dict)  # what the file states outside its table
    warnings: list[str] = field(default_factory=list)


def clean(text: str) -> str:
    if isinstance(text, StoredNumber):
        return text
    if not text.isprintable():
        text = INVISIBLE.sub("", text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    text = " ".join(text.split())
    if text.startswith(("=", "'")) and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        return (kept[1] or kept[2] or "").strip()
    return text


def collect(numbered: Iterable[tuple[int, list[str]]]) -> list[Row]:
    """Clean the cells, drop blank rows, and stop at the first row that passes a limit."""
    rows: list[Row] = []
    widest = 0
    for number, cells in numbered:
        if not any(cells):
            continue
        if len(cells) > limits.MAX_COLUMNS and not any(cells[limits.MAX_COLUMNS :]):
            cells = cells[: limits.MAX_COLUMNS]
        widest = max(widest, len(cells))
        check_size(len(rows) + 1, widest)
        joined = f"|{'|'.join(cells)}|"
        if len(joined) > limits.MAX_CELL_LENGTH and max(map(len, cells)) > limits.MAX_CELL_LENGTH:
            raise cell_too_long(number)
        if not _is_clean(joined):
            cells = [cell and clean(cell) for cell in cells]
        if any(cells):
            rows.append(Row(number, cells))
    return rows


def _is_clean(joined: str) -> bool:
    """Most rows need no cleaning, and are far quicker to check whole than cell by cell."""
    untidy = "  " in joined or "| " in joined or " |" in joined or "|=" in joined or "|'" in joined
    return not untidy and joined.isprintable() and unicodedata.is_normalized("NFC", joined)


def check_size(rows: int, columns: int) -> None:
    if rows > limits.MAX_ROWS:
        raise Refusal(_("The file has more than %(most)s rows.") % {"most": show(limits.MAX_ROWS)})
    if columns > limits.MAX_COLUMNS:
        raise Refusal(_("The file has more than %(most)s columns.") % {"most": show(limits.MAX_COLUMNS)})
    if rows * columns > limits.MAX_CELLS:
        raise Refusal(
            _("The file has more than %(most)s cells. Remove the columns that are not needed.")
            % {"most": show(limits.MAX_CELLS)}
        )


def check_sheets(count: int) -> None:
    if count > limits.MAX_SHEETS:
        raise Refusal(_("The file has more than %(most)s sheets or tables.") % {"most": limits.MAX_SHEETS})


def cell_too_long(number: int) -> Refusal:
    return Refusal(
        _("Row %(row)s has a cell of more than %(most)s characters.")
        % {"row": number, "most": show(limits.MAX_CELL_LENGTH)}
    )


def too_deep() -> Refusal:
    return Refusal(_("The file is nested more than %(most)s levels deep.") % {"most": limits.MAX_NESTING})
