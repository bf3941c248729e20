"""What allotment lists and holder lists share: a party on each row, a figure beside it, and totals."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.identity import Identity, looks_swedish, parse_identity
from issuers.base.numbers import show
from issuers.base.tables import Answers
from issuers.base.tables.figures import DASHES, find_decimal_sign, is_cut_short, is_figure, sign_of_counts
from issuers.base.tables.grid import Row, StoredNumber
from issuers.base.tables.headings import fold, is_total_label
from issuers.base.tables.problems import Problems, left_out, shorten
from issuers.base.tables.table import Table

_SWEDEN = ("se", "swe", "sverige", "sweden")
_NEARLY_SWEDISH = re.compile(r"[0-9]{5,9}[-+][0-9]{3,5}")
_BEGINS_AS_TOTAL = re.compile(r"(total[ta]?|summa|sum)\b", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[*¹²³#]|(not|note|obs|källa|source)\b[:.!]|(sida|sid|page)\.? [0-9]", re.IGNORECASE)
_DAMAGED = re.compile("\ufffd|Ã[¥¤¶©…„–]")

Figures = dict[str, Fraction | int]
FigureReader = Callable[[str, str], Fraction | int]


class _Total(NamedTuple):
    row: Row
    stated: Figures
    sums_above: Figures
    rows_above: int


class PartyList:
    """The rows of a table that name a party. `readers` reads each column of figures, by its key."""

    def __init__(
        self, table: Table, answers: Answers, readers: Mapping[str, FigureReader], today: date
    ) -> None:
        self.table = table
        self.today = today
        self.problems, self.notes = Problems(), Problems()
        self.readers = {key: read for key, read in readers.items() if key in table.positions}
        self.stated_total: Figures = {}
        self._sums: Figures = dict.fromkeys(self.readers, 0)  # of the rows read so far
        cells = [cell for key in self.readers for cell in table.column(key)]
        self._sign = find_decimal_sign(
            cells, answers, table.sample, lambda: sign_of_counts(cell for _number, cell in cells), counts=True
        )

    def entries(self) -> list[tuple[Row, str, Figures]]:
        """Each party's row, name and figures. Totals are checked and left out."""
        entries: list[tuple[Row, str, Figures]] = []
        totals: list[_Total] = []
        for row in self.table.sound_rows(self.problems):
            name, figures = self._name(row), self._figures(row)
            if self._is_total(row, name, figures, bool(entries)):
                totals.append(_Total(row, figures, dict(self._sums), len(entries)))
            elif len(row.filled) == 1 and not figures and ((totals and entries) or _FOOTNOTE.match(row.text)):
                self.leave_out(row)
            else:
                self._check(row, name, figures)
                entries.append((row, name, figures))
                for key, figure in figures.items():
                    self._sums[key] += figure
        if not self.problems:  # a sum of the rows that could be read would only mislead
            self._check_totals(entries, totals)
        for row, _name, figures in entries:
            if figures and not any(figures.values()):
                self.leave_out(row)
        return [entry for entry in entries if not entry[2] or any(entry[2].values())]

    def leave_out(self, row: Row) -> None:
        self.notes.add(row.number, left_out(row.text))

    def text(self, row: Row, key: str) -> str:
        index = self.table.positions.get(key)
        if index is None or index >= len(row.cells):
            return ""
        return "" if (cell := row.cells[index]) in DASHES else str(cell)

    def country(self, row: Row) -> str:
        country = self.text(row, "country")
        return (
            "SE"
            if country and fold(country) in _SWEDEN
            else country.upper()
            if len(country) == 2
            else country
        )

    def email(self, row: Row) -> str:
        email = self.text(row, "email").removeprefix("mailto:").strip("<>")
        try:
            if email:
                validate_email(email)
        except ValidationError:
            problem = _('"%(text)s" is not an e-mail address.') % {"text": shorten(email)}
            self.problems.add(row.number, problem, self.table.name("email"))
        return email

    def identity(self, row: Row, key: str) -> tuple[Identity | None, str]:
        """The Swedish number in a cell, or else the foreign one."""
        text = self.text(row, key)
        if not text:
            return None, ""
        if isinstance(self.table.cell(row, key), StoredNumber) and 7 <= len(text) < 10:
            with suppress(ValueError):  # born in 2000-2009, and the spreadsheet has dropped the zeros
                if self.country(row) in ("", "SE"):
                    return parse_identity(text.zfill(10), self.today), ""
        try:
            return parse_identity(text, self.today), ""
        except ValueError as error:
            if self.is_rounded(row, key) or self.country(row) not in ("", "SE"):
                return None, text
            if looks_swedish(text) or _NEARLY_SWEDISH.fullmatch(text):
                self.problems.add(row.number, error, self.table.name(key))
            else:
                note = _('"%(text)s" is not a Swedish number, and was read as a foreign one.')
                self.notes.add(row.number, note % {"text": shorten(text)}, self.table.name(key))
            return None, text

    def is_rounded(self, row: Row, key: str) -> bool:
        """Report a number that only identifies, and that a spreadsheet has shortened."""
        cell = self.table.cell(row, key)
        if rounded := is_cut_short(cell) or (isinstance(cell, StoredNumber) and len(cell) > 15):
            problem = _(
                '"%(text)s" has lost digits in a spreadsheet. Format the column as text and enter it again.'
            )
            self.problems.add(row.number, problem % {"text": shorten(cell)}, self.table.name(key))
        return rounded

    def note_repeats(self, parties: Iterable[tuple[int, str, object]]) -> None:
        """`parties` gives each row's number, name, and what tells its party from the others."""
        seen: dict[object, int] = {}
        for number, name, party in parties:
            if (first := seen.setdefault(party, number)) != number:
                note = _("%(name)s also stands on row %(row)s. Both rows were kept.")
                self.notes.add(number, note % {"name": shorten(name), "row": first})

    def finish(self, rows: Sequence[object]) -> list[str]:
        """Refuse the list if it is faulty, and else give its warnings."""
        self.problems.refuse()
        if not rows:
            raise Refusal(_("The list has no row with both a name and a number."), *self.notes.sentences())
        return self.notes.sentences()

    def _name(self, row: Row) -> str:
        whole, first, last = (self.text(row, key) for key in ("name", "first_name", "last_name"))
        if whole and last and "first_name" not in self.table.positions and last not in whole:
            return f"{whole} {last}"
        if whole and first and "last_name" not in self.table.positions and first not in whole:
            return f"{first} {whole}"
        return whole or f"{first} {last}".strip() or self.text(row, "through")

    def _figures(self, row: Row) -> Figures:
        figures = {}
        for key, read in self.readers.items():
            if self.text(row, key) and not (len(row.filled) == 1 and _FOOTNOTE.match(row.text)):
                cell = self.table.cell(row, key)
                if is_total_label(cell):
                    continue
                try:
                    figures[key] = read(cell, self._sign)
                except ValueError as error:
                    self.problems.add(row.number, error, self.table.name(key))
                if is_cut_short(cell):
                    note = _('"%(text)s" may have been rounded by a spreadsheet.') % {"text": cell}
                    self.notes.add(row.number, note, self.table.name(key))
        return figures

    def _is_total(self, row: Row, name: str, figures: Figures, has_rows_above: bool) -> bool:
        if not name:
            bare = has_rows_above and row is self.table.rows[-1] and all(map(is_figure, row.filled))
            return (bare and bool(figures)) or any(map(is_total_label, row.cells))
        if is_total_label(name):
            return True
        if not (begun := _BEGINS_AS_TOTAL.match(name)):
            return False
        # "Summa garanter" is a total, and "Summa Invest AB" a company.
        adds_up = figures and all(value == self._sums[key] for key, value in figures.items())
        if adds_up or not any(map(str.isupper, name[begun.end() :])):
            self.leave_out(row)
            return True
        self.notes.add(
            row.number, _('"%(text)s" was read as a name, not as a total.') % {"text": shorten(name)}
        )
        return False

    def _check(self, row: Row, name: str, figures: Figures) -> None:
        if not name:
            self.problems.add(row.number, _("The name is missing."))
        elif (
            not any(map(str.isalpha, name)) or name.startswith("#") or (name[0].isdigit() and is_figure(name))
        ):
            self.problems.add(row.number, _('"%(text)s" is not a name.') % {"text": shorten(name)})
        elif _DAMAGED.search(name):
            note = _('"%(text)s" has letters that were damaged when the file was saved.')
            self.notes.add(row.number, note % {"text": shorten(name)})
        if not figures and not any(self.text(row, key) for key in self.readers):
            self.problems.add(
                row.number, _('The number is missing for "%(text)s".') % {"text": shorten(name or row.text)}
            )
        elif not figures and (label := next(filter(is_total_label, row.cells), None)):
            self.problems.add(row.number, _('"%(text)s" is not a number.') % {"text": label})

    def _check_totals(self, entries: list[tuple[Row, str, Figures]], totals: list[_Total]) -> None:
        """A total covers all rows above it or those since the last total; above all rows, it covers all."""
        since, before = 0, Figures()
        for total in totals:
            for key, stated in total.stated.items():
                added = (total.sums_above if total.rows_above else self._sums)[key]
                if stated == added and total.rows_above in (0, len(entries)):
                    self.stated_total[key] = stated
                elif stated not in (added, added - before.get(key, 0)):
                    self.problems.add(total.row.number, wrong_total(stated, added), self.table.name(key))
            since, before = total.rows_above, total.sums_above
        if since and not self.stated_total:
            for row, _name, _figures in entries[since:]:
                problem = _('"%(text)s" stands below the total. Move it up or remove it.')
                self.problems.add(row.number, problem % {"text": shorten(row.text)})


def wrong_total(stated: Fraction | int, added: Fraction | int) -> str:
    return _("The total is given as %(stated)s, but the rows add up to %(added)s.") % {
        "stated": show(stated),
        "added": show(added),
    }
