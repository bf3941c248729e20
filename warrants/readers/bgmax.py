"""BgMax, Bankgirot's report of incoming payments: records of 80 characters, known by their first two.

01 start
  05 opens a deposit
    20 payment or 21 deduction, each followed by any of:
       22, 23 further references; 25 message; 26 name; 27, 28 address; 29 organisation number
  15 closes the deposit, with its day and total
70 end, with the number of records
"""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS, MAX_ROWS
from issuers.base.numbers import ORE, show
from issuers.base.tables.grid import check_size, clean
from issuers.base.tables.problems import Problems, left_out, shorten
from warrants.readers import bank_rows
from warrants.readers.bank_rows import BankFile, BankRow, Marker, Part, giro_identifier

START = re.compile(r"^[ \t]*01BGMAX", re.MULTILINE)
WIDTH = 80
_KINDS = {"05", "15", "20", "21", "22", "23", "25", "26", "27", "28", "29", "70"}
_LINE = re.compile(r"([^\r\n]*)(?:\r*\n|\r|$)")
_MAX_LINES = 4 * MAX_ROWS
_MAX_DETAILS = 10_000  # records under one payment


class _Fault(Exception):
    pass


@dataclass
class _Deposit:
    bankgiro: str
    currency: str
    rows: list[tuple[BankRow, str]] = field(default_factory=list)  # each with Bankgirot's serial number
    is_sound: bool = True


def read_bgmax(text: str) -> BankFile:
    check_size(text.count("\n20") + text.count("\r20"), 1)
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise Refusal(_("The file has more than %(most)s rows.") % {"most": show(_MAX_LINES)})
    reader = _Reader()
    for number, match in enumerate(_LINE.finditer(text), 1):
        if line := match[1].strip("\ufeff\x1a\x00 \t\xa0\x0c"):
            reader.take(number, line)
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self.file = BankFile("bgmax", [], [])
        self.problems, self.remarks = Problems(), Problems()
        self.faults = self.details = 0
        self.counts: Counter[str] | None = None  # between a start record and its end record
        self.deposit: _Deposit | None = None

    def take(self, number: int, line: str) -> None:
        try:
            self._take(number, _in_columns(line))
        except _Fault as fault:
            self.problems.add(number, fault)
            if self.deposit:
                self.deposit.is_sound = False
            self.faults += 1
            if self.faults == MAX_PROBLEMS:
                self.problems.refuse()

    def finish(self) -> BankFile:
        if self.counts is not None:
            raise Refusal(*self.problems.sentences(), bank_rows.cut_short())
        self.problems.refuse()
        self.file.warnings += self.remarks.sentences()
        return self.file

    def _take(self, number: int, line: str) -> None:
        kind = line[:2]
        if START.match(line):
            self._start(line)
        elif kind not in _KINDS:
            self.remarks.add(number, left_out(clean(line)))  # Bankgirot asks readers to pass over new kinds
        elif self.counts is None:
            raise _out_of_place(kind)
        else:
            self.counts[kind] += 1
            if kind == "70":
                self._end(number, line, self.counts)
            elif kind == "05":
                self._open(line)
            else:
                self._within_deposit(number, line)

    def _within_deposit(self, number: int, line: str) -> None:
        kind = line[:2]
        if self.deposit is None:
            raise _out_of_place(kind)
        if kind == "15":
            self._close(number, line, self.deposit)
        elif kind in ("20", "21"):
            self._payment(number, line, self.deposit)
        elif self.deposit.is_sound:
            self.details += 1
            if not self.deposit.rows or self.details > _MAX_DETAILS:
                raise _out_of_place(kind)
            _add_detail(self.deposit.rows[-1][0], line)

    def _start(self, line: str) -> None:
        was_open, self.counts, self.deposit = self.counts is not None, Counter(), None
        if was_open:
            raise _out_of_place("01")
        if (version := _at(line, 23, 24)) != "01":
            raise Refusal(_('Only version 01 of BgMax can be read, not "%(text)s".') % {"text": version})
        if _at(line, 45, 45) == "T" and not self.file.is_test:
            self.file.is_test = True
            self.file.warnings.append(_("Bankgirot has marked this as a test file. No money has been paid."))

    def _open(self, line: str) -> None:
        was_open, self.deposit = self.deposit, _Deposit(_at(line, 3, 12).lstrip("0"), _at(line, 23, 25))
        if was_open:
            raise _out_of_place("05")

    def _payment(self, number: int, line: str, deposit: _Deposit) -> None:
        amount = _amount(line, 38, 55) * (-1 if line.startswith("21") else 1)
        row = BankRow(number, date.min, amount, "", account=deposit.bankgiro)
        if reference := _at(line, 13, 37):
            row.parts.append(Part(reference))
        deposit.rows.append((row, _at(line, 58, 69)))
        self.details = 0

    def _close(self, number: int, line: str, deposit: _Deposit) -> None:
        self.deposit = None
        day, total, count = _day(_at(line, 38, 45)), _amount(line, 51, 68), _count(line, 72, 79)
        currency = _at(line, 69, 71).upper()
        if not re.fullmatch("[A-Z]{3}", currency):
            raise _Fault(bank_rows.not_a_currency(currency))
        if deposit.currency and deposit.currency.upper() != currency:
            problem = _("The deposit opens in %(first)s and closes in %(second)s.")
            raise _Fault(problem % {"first": deposit.currency, "second": currency})
        if not deposit.is_sound:
            return
        if total != (found := sum((row.amount for row, _serial in deposit.rows), Fraction(0))):
            self.problems.add(number, bank_rows.wrong_total(_("The deposit"), total, found))
        if count != len(deposit.rows):
            what = _("The number of payments")
            self.problems.add(number, bank_rows.wrong_count(what, count, len(deposit.rows)))
        marker = Marker()
        for row, serial in deposit.rows:
            row.date, row.currency = day, currency
            marker.mark(
                row,
                total,
                deposit=giro_identifier(deposit.bankgiro, _at(line, 46, 50)),
                clearing=giro_identifier(deposit.bankgiro, serial),
                statement=f"{deposit.bankgiro}/{line.rstrip()}",
            )
            self.file.rows.append(row)
        check_size(len(self.file.rows), 1)

    def _end(self, number: int, line: str, counts: Counter[str]) -> None:
        was_open, self.counts, self.deposit = self.deposit, None, None
        if was_open:
            raise _out_of_place("70")
        for what, first, found in [
            (_("The number of payments"), 3, counts["20"]),
            (_("The number of deductions"), 11, counts["21"]),
            (_("The number of further references"), 19, counts["22"] + counts["23"]),
            (_("The number of deposits"), 27, counts["15"]),
        ]:
            if (stated := _count(line, first, first + 7)) != found:
                self.problems.add(number, bank_rows.wrong_count(what, stated, found))


def _add_detail(row: BankRow, line: str) -> None:
    match line[:2]:
        case "22" | "23" as kind:
            amount = _amount(line, 38, 55) * (-1 if kind == "23" else 1)
            if reference := _at(line, 13, 37):
                row.parts.append(Part(reference, amount or None))
        case "25":
            row.message = _joined(" ", row.message, _at(line, 3, WIDTH))
        case "26":
            row.payer = _joined(" ", _at(line, 3, 37), _at(line, 38, 72))
        case "27":
            row.address = _joined(", ", _at(line, 3, 37), _at(line, 38, 46))
        case "28":
            row.address = _joined(", ", _joined(" ", row.address, _at(line, 3, 37)), _at(line, 38, 72))
        case "29":
            row.organisation_number = (
                _at(line, 3, 14).removeprefix("00").strip() if line[2:].strip("0 ") else ""
            )


def _in_columns(line: str) -> str:
    """Undo what editors do to a record: split letters from their accents, and turn blanks into tabs."""
    if len(line) > 10 * WIDTH:
        raise _Fault(_("The line is far longer than the 80 characters of a BgMax record."))
    line = unicodedata.normalize("NFC", line)
    if "\t" not in line:
        return line
    fitting = (
        wide
        for stop in (8, 4, 2)
        if re.match(r"2[0-3].{35}[0-9]{20}.{13,14}$", wide := line.expandtabs(stop))
    )
    return next(fitting, line.expandtabs())


def _at(line: str, first: int, last: int) -> str:
    """Columns are counted from 1, as in Bankgirot's manual."""
    return clean(line[first - 1 : last])


def _digits(line: str, first: int, last: int) -> int | None:
    text = line[first - 1 : last]
    return int(text) if len(text) == last - first + 1 and text.isascii() and text.isdigit() else None


def _amount(line: str, first: int, last: int) -> Fraction:
    ore = _digits(line, first, last)
    if ore is None or (amount := ore * ORE) > bank_rows.MAX_AMOUNT:
        raise _Fault(bank_rows.not_an_amount(_at(line, first, last)))
    return amount


def _count(line: str, first: int, last: int) -> int:
    if (count := _digits(line, first, last)) is None:
        raise _Fault(_('"%(text)s" is not a number of records.') % {"text": shorten(_at(line, first, last))})
    return count


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text if text.isdigit() else "")
    except ValueError:
        raise _Fault(bank_rows.not_a_day(text)) from None


def _joined(separator: str, *texts: str) -> str:
    return separator.join(filter(None, texts))


def _out_of_place(kind: str) -> _Fault:
    return _Fault(_("Record %(kind)s is out of place, or a record before it is missing.") % {"kind": kind})
