"""An allotment list as running text, where only spaces or line breaks part a name from its number."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS
from issuers.base.numbers import show
from issuers.base.tables import Answers, Ask, Question
from issuers.base.tables.dates import is_date
from issuers.base.tables.figures import has_currency, is_figure
from issuers.base.tables.grid import Row, Sheet, clean
from issuers.base.tables.headings import HEAD_ROWS, is_total_label
from issuers.base.tables.problems import Problems, left_out, shorten
from warrants.readers.list_columns import ALLOTMENTS, COMMITMENT, EMAIL, IDENTITY, SUBSCRIBER, UNITS
from warrants.readers.lists import wrong_total

ORDINAL = re.compile(r"([0-9]{1,4})[.)]?")
_GAP = re.compile(r"\t| {2,}")
_NUMBERED = re.compile(r"([0-9]{1,4})([.)] ?| )(?=\S)")
_BULLET = re.compile(r"^[-–•·▪\uf0b7\uf0a7] ")
_LEADER = re.compile(r"( ?\.{3,}| ?…+|[:,;]| [-–—])$")
_IDENTITY = re.compile(
    r",? ?\(?((org|pers|person)\.? ?(nr|nummer)\.?:? )?"
    r"\b((19|20|16)?[0-9]{6}[-+–][0-9]{4}|(19|20|16)[0-9]{10})\b\)?",
    re.IGNORECASE,
)
_EMAIL = re.compile(r"(?<!\S)[^\s@]+@\S+")
_FURNITURE = re.compile(
    r"(bilaga|appendix|annex|schedule) ([a-z]|[0-9.]+)\b|(sida|sid|page)\.? [0-9]|[0-9]+ ?\([0-9]+\)$",
    re.IGNORECASE,
)
_TITLE = re.compile(r"emission\b|\bissue\b|tilldelning|allotment|program\b|teckningslista", re.IGNORECASE)
_OTHER_FIGURES = re.compile(
    r"aktier|shares|belopp|amount|likvid|andel|pris\b|price|ersättning|%", re.IGNORECASE
)
_TAKES_A_NUMBER = re.compile(
    r"(fond|fund|\b(nr|no|nummer|serie|series|konto|depå))\.? [0-9]+$", re.IGNORECASE
)
_TWO_NUMBERS = re.compile(r"[0-9][ ,.][0-9]+( ?(kr|sek|%))?$", re.IGNORECASE)


@dataclass(eq=False)
class _Line:
    number: int
    text: str
    identity: str = ""
    email: str = ""
    readings: list[tuple[str, str]] = field(default_factory=list)  # name and number; longest number first
    chosen: int = 0

    @property
    def cells(self) -> tuple[str, str]:
        return self.readings[self.chosen] if self.readings else (self.text, "")


def part_lines(numbered: Sequence[tuple[int, str]], answers: Answers) -> Sheet:
    """A sheet with a column each for name, number, identity number and e-mail."""
    notes, problems = Problems(), Problems()
    body, keys = _below_headings(numbered)
    lines: list[_Line] = []
    for (number, raw), (_next, below) in pairwise([*body, (0, "")]):
        text = clean(raw)
        is_title = not keys and not lines and _is_title(text, clean(below))
        if is_title or _FURNITURE.match(text) or _ends_in_date(text):
            notes.add(number, left_out(text))
        else:
            lines.append(_read_line(number, raw))
    alone = sum(is_figure(line.text) for line in lines)
    stacked = alone and alone >= sum(bool(line.readings and line.cells[0]) for line in lines)
    if stacked:
        lines = _join_cells(lines)
    _drop_numbering(lines)
    if not stacked:
        _settle(lines, answers, notes)
        for line in lines:
            name, figure = line.cells
            if figure and not line.chosen and _TWO_NUMBERS.search(name):
                problem = _(
                    '"%(text)s" has more than one number. Keep only the name and the number of units.'
                )
                problems.add(line.number, problem % {"text": shorten(line.text)})
    problems.refuse()

    figures = [line.cells[1] for line in lines if line.readings]
    is_money = "commitment" in keys or (not keys and figures and all(map(has_currency, figures)))
    headings = [
        str(column.label) for column in (SUBSCRIBER, COMMITMENT if is_money else UNITS, IDENTITY, EMAIL)
    ]
    rows = [Row(line.number, [*line.cells, line.identity, line.email]) for line in lines]
    if not figures:
        raise Refusal(_("The list has no row with both a name and a number."))
    return Sheet([Row(0, headings), *rows], warnings=notes.sentences())


def _below_headings(numbered: Sequence[tuple[int, str]]) -> tuple[list[tuple[int, str]], list[str]]:
    """The lines below the headings, and the keys of those. They stand on one line, or on one each."""
    texts = [clean(raw) for _number, raw in numbered[:HEAD_ROWS]]
    for start in range(len(texts)):
        end, keys = start, []
        while end < len(texts) and (found := _heading_keys(texts[end], alone=end > start)):
            keys += found
            end += 1
        figures = [key for key in keys if key in ("units", "commitment", "other")]
        if not figures or not {"name", "through", "last_name"} & set(keys):
            continue
        if len(figures) > 1 or figures == ["other"]:
            raise Refusal(
                _(
                    "The headings on row %(row)s name other figures than the number of units, and nothing "
                    "parts the columns. Keep only names and units, or paste the table from a spreadsheet."
                )
                % {"row": numbered[start][0]}
            )
        # The headings come again on each page.
        return [line for line in numbered[end:] if clean(line[1]) not in texts[start:end]], keys
    return list(numbered), []


def _heading_keys(text: str, *, alone: bool) -> list[str]:
    """The columns that a line names, if it is made of headings. `alone`: below another such line."""
    keys: list[str] = []
    words, unknown = text.split(), 0
    if len(words) > 20 or re.search("[0-9]", text):
        return []
    while words:
        spans = (
            size for size in range(min(len(words), 5), 0, -1) if ALLOTMENTS.match(" ".join(words[:size]))
        )
        if size := next(spans, 0):
            keys += ALLOTMENTS.known([" ".join(words[:size])])
        elif _OTHER_FIGURES.search(words[0]):
            keys = [
                *(keys[:-1] if keys[-1:] == ["units"] and "antal " + words[0] in text.lower() else keys),
                "other",
            ]
        elif words[0].lower().strip(".") not in ("nr", "no", "#"):
            unknown += 1
        words = words[size or 1 :]
    return keys if not unknown or (not alone and keys[:1] == ["name"] and unknown <= len(keys) > 1) else []


def _is_title(text: str, below: str) -> bool:
    """Whether a line above the first row is a title, and not a name whose other cells follow `below`."""
    if _TITLE.search(text):
        return not re.search(r"\b(AB|Ltd|AS)\b", text)
    is_cell = (is_figure(below) and below != "1") or _IDENTITY.fullmatch(below) or _EMAIL.fullmatch(below)
    return not is_cell and not re.search("[0-9]", text)


def _ends_in_date(text: str) -> bool:
    words = text.split()
    endings = (" ".join(words[-size:]) for size in (1, 3))
    return any(re.search(r"[-/]|[a-z]\.? [0-9]{4}$", ending) and is_date(ending) for ending in endings)


def _read_line(number: int, raw: str) -> _Line:
    line = _Line(number, "")
    if identity := _IDENTITY.search(raw):
        line.identity, raw = identity[4], raw.replace(identity[0], "\t")
    if email := _EMAIL.search(raw):
        line.email, raw = email[0].strip("<>(),;"), raw.replace(email[0], "\t")
    line.text = _BULLET.sub("", clean(raw))
    if is_figure(line.text):
        line.readings = [("", line.text)]
        return line
    words = re.sub(r"(\.{3,}|…+|:)(?=[0-9])", r"\1 ", line.text).split()
    for start in range(max(len(words) - 7, 1), len(words)):
        figure = " ".join(words[start:])
        if is_figure(figure) and not (line.readings and figure.startswith("0")):
            line.readings.append((_LEADER.sub("", " ".join(words[:start])).strip(), figure))
    # A wide gap shows where the number begins. So does a plain space, if no-break ones group its digits.
    last_word = raw.strip().rpartition(" ")[2]
    marked = {clean(_GAP.split(raw.strip())[-1]), clean(last_word) if " " in clean(last_word) else ""}
    line.readings = [reading for reading in line.readings if reading[1] in marked][:1] or line.readings
    if line.readings and is_total_label(line.readings[0][0]):
        del line.readings[1:]
    return line


def _join_cells(cells: list[_Line]) -> list[_Line]:
    """Make rows of a table that was pasted with each cell on a line of its own."""
    lines: list[_Line] = []
    for cell, below in zip(cells, [*cells[1:], None], strict=True):
        awaits_number = bool(lines) and not lines[-1].readings
        ordinal = ORDINAL.fullmatch(cell.text)
        if not cell.text and lines:
            lines[-1].identity = cell.identity or lines[-1].identity
            lines[-1].email = cell.email or lines[-1].email
        elif awaits_number and is_figure(cell.text):
            lines[-1].readings = [(lines[-1].text, cell.text)]
        elif not (ordinal and int(ordinal[1]) == len(lines) + 1 and below):
            whole = is_figure(cell.text) or (cell.readings and is_total_label(cell.cells[0]))
            cell.readings = cell.readings[:1] if whole else []
            lines.append(cell)
    return lines


def _drop_numbering(lines: list[_Line]) -> None:
    """Digits that begin a name belong to it, unless they count the rows."""
    named = [line for line in lines if line.readings and line.cells[0] and not is_total_label(line.cells[0])]
    starts = [(line, start) for line in named if (start := _NUMBERED.match(line.cells[0]))]
    counted = [int(start[1]) for _line, start in starts]
    counts_rows = len(starts) == len(named) > 1 and counted == sorted(set(counted)) and counted[0] == 1
    for line, start in starts:
        if counts_rows or (start[2] != " " and start[2].endswith(" ")):
            line.readings = [(name[start.end() :], figure) for name, figure in line.readings]


def _settle(lines: list[_Line], answers: Answers, notes: Problems) -> None:
    """Choose between "Fond" with 2 500 and "Fond 2" with 500: by the answers, the total, or by asking."""
    totals = [line for line in lines if line.readings and is_total_label(line.cells[0])]
    rows = [line for line in lines if line.readings and line.cells[0] and not is_total_label(line.cells[0])]
    unsettled = []
    for line in rows:
        answer = answers.get(f"row.{line.number}")
        offered = [figure.replace(" ", "") for _name, figure in line.readings]
        if answer in offered:
            line.chosen = offered.index(answer)
        elif len(offered) > 1:
            unsettled.append(line)
    ungrouped = any(re.fullmatch("[0-9]{4,}", line.cells[1]) for line in rows)
    grouped = any(" " in line.cells[1] and len(line.readings) == 1 for line in rows + totals)
    doubtful = [
        line
        for line in unsettled
        if _TAKES_A_NUMBER.search(line.readings[1][0])
        or (ungrouped and not grouped and len(unsettled) * 2 < len(rows))
    ]
    if totals:
        _settle_by_total(totals[-1], rows, unsettled, doubtful)
    elif doubtful:
        raise _question(doubtful, _("It is not clear where the name ends and the number begins."))
    for line in rows:
        if line.cells[0][-1:].isdigit():
            note = _('The name was read as "%(name)s", and the number as %(number)s.')
            notes.add(line.number, note % {"name": shorten(line.cells[0]), "number": line.cells[1]})


def _settle_by_total(total: _Line, rows: list[_Line], unsettled: list[_Line], doubtful: list[_Line]) -> None:
    stated, added = _digits(total.cells[1]), sum(_digits(line.cells[1]) for line in rows)
    if added <= stated or not all(
        re.fullmatch("[0-9 ]+( [a-z]+)?", line.cells[1]) for line in [total, *rows]
    ):
        return

    def gain(line: _Line) -> int:
        return _digits(line.readings[0][1]) - _digits(line.readings[1][1])

    mending = [line for line in unsettled if gain(line) == added - stated]
    if sum(map(gain, doubtful)) == added - stated:
        likely = doubtful
    else:
        # A total that is a round thousand off is as likely a slip. A round million off, it is not.
        in_millions = {line for line in mending if " " in line.readings[1][1]}
        likely = list(in_millions | (set(mending) & set(doubtful)))
        if len(likely) != 1:
            if suspects := mending or (doubtful if (added - stated) % 1000 == 0 else []):
                why = _("Either the total is wrong, or a name ends in digits.")
                raise _question(suspects, wrong_total(stated, added), why)
            return
    for line in likely:
        line.chosen = 1


def _digits(figure: str) -> int:
    return int(re.sub("[^0-9]", "", figure) or 0)


def _question(lines: list[_Line], *problems: str) -> Question:
    lines = lines[:MAX_PROBLEMS]
    asks = [
        Ask(
            f"row.{line.number}",
            _('Row %(row)s: how is "%(text)s" to be read?')
            % {"row": line.number, "text": shorten(line.text)},
            [(figure.replace(" ", ""), f"{name}: {show(_digits(figure))}") for name, figure in line.readings],
        )
        for line in lines
    ]
    return Question(*problems, asks=asks, sample=[Row(line.number, [line.text]) for line in lines])
