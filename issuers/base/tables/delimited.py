"""Text whose cells are parted by a delimiter: CSV, and what is pasted from a spreadsheet or a document."""

import csv
import re
from collections.abc import Callable, Iterator

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables.grid import Sheet, cell_too_long, check_size, collect

WIDE_GAP = "  "
GAPS = (WIDE_GAP, " ")
_DELIMITERS = ("\t", ";", "|", ",")  # the comma last: it is also a decimal sign, and a part of names
_RARE_DELIMITERS = (":", "~", "^", "#", *GAPS)  # taken only on the evidence of known headings
_SEP_LINE = re.compile(r'"?sep=([^\w"])"?[\s;,]*', re.IGNORECASE)
_DECORATION = re.compile(r"```\w*|(?=.*---)[-=+|: ]+")  # a code fence, or the rule under headings
_QUOTED = re.compile(r'"[^"]*"')
_PROBE_LINES = 200
_RECORD_LINES = 50  # a quotation that is open for longer was never closed


def read_delimited(text: str, known_headings: Callable[[list[str]], int]) -> Sheet:
    """`known_headings` counts the cells of a row that the reader knows as headings."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x00\x1a")
    # Blank lines are not rows, so they get more room: a sheet saved whole has a million of them.
    check_size(text.count("\n") // 5, 1)
    lines = text.split("\n")
    if '"' not in text:  # no cell can span lines, so the rows can be counted at once
        check_size(sum(1 for line in lines if line.strip(";,\t ")), 1)
    stated = None
    for index, line in enumerate(lines):
        if len(line) > limits.MAX_COLUMNS * limits.MAX_CELL_LENGTH:
            raise cell_too_long(index + 1)
        if len(line) < 1000 and (sep := _SEP_LINE.fullmatch(line)):
            stated, lines[index] = stated or sep[1], ""
        elif len(line) < 1000 and _DECORATION.fullmatch(line):
            lines[index] = ""
    probe = [line[: 5 * limits.MAX_CELL_LENGTH] for line in lines if line.strip()][:_PROBE_LINES]
    delimiter = _find_delimiter(probe, stated, known_headings)
    return Sheet(collect(_split(lines, delimiter)), delimiter=delimiter, lines=lines)


def _find_delimiter(lines: list[str], stated: str | None, known_headings: Callable[[list[str]], int]) -> str:
    bare = [_QUOTED.sub("", line) for line in lines]
    # A spreadsheet may have kept the sep= line and saved the rest with another delimiter.
    usual = (stated, *_DELIMITERS) if stated else _DELIMITERS
    counts = {delimiter: sum(delimiter in line for line in bare) for delimiter in usual}

    def headings(delimiter: str) -> int:
        rows = (_split_line(line, delimiter) for line in lines[:50] if delimiter in line)
        return max((known_headings(cells[: limits.MAX_COLUMNS]) for cells in rows), default=0)

    common = [delimiter for delimiter in usual if counts[delimiter] * 2 > max(counts.values())]
    for candidates in (common, usual, _RARE_DELIMITERS):
        if candidates and headings(best := max(candidates, key=headings)) >= 2:
            return best
    return common[0] if common else ""


def _split_line(line: str, delimiter: str) -> list[str]:
    if delimiter in GAPS:
        return re.split(f"{delimiter} *", line.strip())
    return line.split(delimiter) if delimiter else [line]


def _split(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    index = 0
    while index < len(lines):
        line, used = lines[index], 1
        if '"' in line and delimiter not in GAPS:
            cells, used = _split_quoted(lines, index, delimiter or "\t")
        else:
            cells = _split_line(line, delimiter)
        yield index + 1, cells
        index += used


def _split_quoted(lines: list[str], start: int, delimiter: str) -> tuple[list[str], int]:
    """The cells of the record that begins at `start`, and how many lines it takes."""
    padding = re.compile(f'(?<=") +(?={re.escape(delimiter)}|$)')
    following = (padding.sub("", lines[index]) + "\n" for index in range(start, len(lines))[:_RECORD_LINES])
    reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        if lines[start].count('"') % 2 == 0:  # quotation marks that belong to the text: "Villan" AB
            return lines[start].split(delimiter), 1
    raise Refusal(_("Row %(row)s has a quotation mark that is never closed.") % {"row": start + 1})
