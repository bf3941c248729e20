"""camt.053 statements and camt.054 notifications. An entry is one booking, of one or more payments."""

import re
from collections import Counter
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS
from issuers.base.numbers import show
from issuers.base.tables.grid import check_size
from warrants.readers import camt_elements as xml
from warrants.readers.bank_rows import (
    BankFile,
    BankRow,
    Marker,
    Part,
    giro_identifier,
    wrong_count,
    wrong_total,
)
from warrants.readers.camt_elements import Fault, Money, every, monies, text, texts

# A payment's amount as it was booked, then as it was exchanged, then as it was sent.
_AMOUNTS = ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/CntrValAmt/Amt", "AmtDtls/InstdAmt/Amt")
_NO_IDENTIFIER = re.compile(r"NOT ?PROVIDED|NONREF|NOREF|N/?A|[-0 ]*", re.IGNORECASE)
# Swedish banks name a Bankgiro deposit by the bankgiro number and the deposit's serial number.
_DEPOSIT = re.compile(r"(?:BG ?)?([0-9]{3,4}-?[0-9]{4}) ([0-9]{5})(?![0-9])")


class _Booking(NamedTuple):
    sign: int
    amount: Fraction
    is_booked: bool


def read_camt(content: str) -> BankFile:
    reader = _Reader()
    for statement in xml.statements(content):
        reader.take(statement)
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self.file = BankFile("", [], [])
        self.problems: list[str] = []
        self.entries = 0
        self.counts: Counter[str] = Counter()

    def take(self, statement: Element) -> None:
        self.file.format = "camt.053" if statement.tag == "Stmt" else "camt.054"
        account = text(statement, "Acct/Id/IBAN", "Acct/Id/Othr/Id")
        name = text(statement, "Id")
        source = f"{account}/{name}/{text(statement, 'CreDtTm')}/{text(statement, 'StmtPgntn/PgNb')}"
        marker, bookings, entries = Marker(), [], statement.findall("Ntry")
        for entry in entries:
            self.entries += 1
            try:
                bookings.append(self._entry(entry, account, source, marker))
            except Fault as fault:
                where = _("Entry %(number)s: %(problem)s")
                self._note(where % {"number": self.entries, "problem": fault})
        check_size(max(self.entries, len(self.file.rows)), 1)
        try:
            if len(bookings) == len(entries):
                _check_summary(statement, bookings)
                _check_balances(statement, bookings)
        except Fault as fault:
            self._note(_("Statement %(name)s: %(problem)s") % {"name": name[:40], "problem": fault})

    def finish(self) -> BankFile:
        if not self.file.format:
            raise Refusal(_("The XML is neither a statement (camt.053) nor a notification (camt.054)."))
        if self.problems:
            raise Refusal(*self.problems)
        for kind, warning in {
            "outgoing": _("Outgoing payments left out: %(count)s."),
            "pending": _("Entries left out because the bank has not booked them: %(count)s."),
            "reversal": _("Payments that the bank has reversed or returned: %(count)s."),
            "lump": _(
                "Entries that hold several payments without listing them: %(count)s. "
                "Import the bank's camt.054 or BgMax file to get each payment."
            ),
            "unchecked": _(
                "Entries whose payments are in another currency than the account's, "
                "so that their total cannot be checked: %(count)s."
            ),
        }.items():
            if self.counts[kind]:
                self.file.warnings.append(warning % {"count": show(self.counts[kind])})
        return self.file

    def _note(self, problem: str) -> None:
        self.problems.append(problem)
        if len(self.problems) == MAX_PROBLEMS:
            raise Refusal(*self.problems)

    def _entry(self, entry: Element, account: str, source: str, marker: Marker) -> _Booking:
        stated, sign = monies(entry, "Amt"), xml.sign(entry)
        if not stated or sign is None or stated[0].amount < 0:
            raise Fault(_("It lacks an amount, or does not say whether it is a credit or a debit."))
        status = text(entry, "Sts", "Sts/Cd", "Sts/Prtry").upper()
        booking = _Booking(sign, stated[0].amount, status in ("BOOK", ""))
        details = every(entry, "NtryDtls/TxDtls")
        is_reversal = text(entry, "RvslInd").lower() in ("true", "1") or bool(
            details and all(payment.find("RtrInf") is not None for payment in details)
        )
        if not booking.is_booked:
            self.counts["pending"] += 1
        elif sign < 0 and not is_reversal:
            self.counts["outgoing"] += len(details) or 1
        else:
            booked = Money(sign * booking.amount, stated[0].currency)
            day = xml.day(text(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm"))
            whole = _entry_identifiers(entry, account) | {"statement": source}
            note = text(entry, "AddtlNtryInf") if len(details) < 2 else ""
            for payment, money in self._payments(entry, details, booked, sign):
                row = BankRow(self.entries, day, xml.payable_amount(money.amount), money.currency)
                row.account, row.is_reversal = account, is_reversal
                _describe(row, payment, note)
                marker.mark(row, xml.payable_amount(booked.amount), **whole, **_identifiers(payment, account))
                self.file.rows.append(row)
                self.counts["reversal"] += is_reversal
        return booking

    def _payments(
        self, entry: Element, details: list[Element], booked: Money, sign: int
    ) -> list[tuple[Element, Money]]:
        is_lump = len(details) < 2 and _stated_count(entry) > 1
        if len(details) < 2:
            payment = details[0] if details else Element("TxDtls")
            _check_single(entry, payment, booked)
            self.counts["lump"] += is_lump
            return [(payment, booked)]
        for batch in entry.findall("NtryDtls"):
            if (count := _stated_count(batch, "Btch/NbOfTxs")) and count != len(batch.findall("TxDtls")):
                raise Fault(wrong_count(_("The number of payments"), count, len(batch.findall("TxDtls"))))
        found = [_amount_in_batch(payment, booked.currency, sign) for payment in details]
        if any(money.currency != booked.currency for money in found):
            self.counts["unchecked"] += 1
        else:
            total = sign * sum((money.amount for money in found), Fraction(0))
            if not _agrees(abs(booked.amount), total, [entry, *details], booked.currency):
                raise Fault(wrong_total(_("The entry"), abs(booked.amount), total))
            _check_batch_total(entry, total, booked)
        return list(zip(details, found, strict=True))


def _stated_count(parent: Element, path: str = "NtryDtls/Btch/NbOfTxs") -> int:
    return sum(int(xml.decimal(count)) for count in texts(parent, path))


def _check_single(entry: Element, payment: Element, booked: Money) -> None:
    stated = [
        abs(money.amount) for money in monies(payment, *_AMOUNTS[:2]) if money.currency == booked.currency
    ]
    if stated and not _agrees(abs(booked.amount), stated[0], [entry, payment], booked.currency):
        raise Fault(wrong_total(_("The entry"), abs(booked.amount), stated[0]))
    _check_batch_total(entry, stated[0] if stated else abs(booked.amount), booked)


def _check_batch_total(entry: Element, found: Fraction, booked: Money) -> None:
    stated = monies(entry, "NtryDtls/Btch/TtlAmt")
    is_whole = len(stated) == len(entry.findall("NtryDtls")) == 1 and stated[0].currency == booked.currency
    if is_whole and stated[0].amount not in (found, abs(booked.amount)):
        raise Fault(wrong_total(_("The batch"), stated[0].amount, found))


def _agrees(booked: Fraction, found: Fraction, holders: list[Element], currency: str) -> bool:
    """The bank may have taken its charges out of the booking. They are stated on it, or on its payments."""
    if booked == found:
        return True
    on_entry, *on_payments = (
        sum(
            money.amount
            for money in monies(holder, "Chrgs/Amt", "Chrgs/Rcrd/Amt")
            if money.currency == currency
        )
        or sum(
            money.amount for money in monies(holder, "Chrgs/TtlChrgsAndTaxAmt") if money.currency == currency
        )
        for holder in holders
    )
    return abs(found - booked) in (on_entry, sum(on_payments), on_entry + sum(on_payments))


def _amount_in_batch(payment: Element, currency: str, entry_sign: int) -> Money:
    stated = monies(payment, *_AMOUNTS)
    money = next((money for money in stated if money.currency == currency), stated[0] if stated else None)
    parts = (_remitted(part, currency) or Fraction(0) for part in every(payment, "RmtInf/Strd"))
    remitted = sum(parts, Fraction(0))
    if money is None and not remitted:
        raise Fault(_("One of its payments has no amount."))
    amount, currency = money or Money(remitted, currency)
    if sign := xml.sign(payment):
        return Money(sign * abs(amount), currency)
    # Before version 03 a payment has no sign of its own, and a deduction shows as a credit note.
    is_deduction = amount < 0 or remitted == -amount
    return Money(entry_sign * (-abs(amount) if is_deduction else amount), currency)


def _remitted(part: Element, currency: str) -> Fraction | None:
    is_credit_note = text(part, "RfrdDocInf/Tp/CdOrPrtry/Cd") == "CREN"
    for path, sign in (("RfrdDocAmt/RmtdAmt", -1 if is_credit_note else 1), ("RfrdDocAmt/CdtNoteAmt", -1)):
        for money in monies(part, path):
            if money.currency == currency and money.amount:
                return sign * abs(money.amount)
    return None


def _describe(row: BankRow, payment: Element, note: str) -> None:
    for part in every(payment, "RmtInf/Strd"):
        references = texts(part, "CdtrRefInf/Ref", "CdtrRefInf/CdtrRef", "RfrdDocInf/Nb")
        row.parts += [Part(references[0], _remitted(part, row.currency))] if references else []
        row.parts += map(Part, references[1:])
    row.message = " ".join(texts(payment, "RmtInf/Ustrd", "RmtInf/Strd/AddtlRmtInf", "AddtlTxInf")) or note
    # From version 07 a party's name lies one level further down.
    for party in every(payment, "RltdPties/Dbtr/Pty") or every(payment, "RltdPties/Dbtr"):
        row.payer = text(party, "Nm")
        row.organisation_number = text(party, "Id/OrgId/Othr/Id")
        street = " ".join(texts(party, "PstlAdr/StrtNm", "PstlAdr/BldgNb"))
        town = " ".join(texts(party, "PstlAdr/PstCd", "PstlAdr/TwnNm"))
        row.address = ", ".join(filter(None, [street, *texts(party, "PstlAdr/AdrLine"), town]))
    row.payer = row.payer or text(payment, "RltdPties/UltmtDbtr/Nm", "RltdPties/UltmtDbtr/Pty/Nm")
    for sent in monies(payment, "AmtDtls/InstdAmt/Amt", "AmtDtls/TxAmt/Amt", "Amt")[:1]:
        if (abs(sent.amount), sent.currency) != (abs(row.amount), row.currency):
            row.instructed_amount, row.instructed_currency = sent


def _identifier(parent: Element, *paths: str) -> str:
    return next((found for found in texts(parent, *paths) if not _NO_IDENTIFIER.fullmatch(found)), "")


def _entry_identifiers(entry: Element, account: str) -> dict[str, str]:
    own = _identifier(entry, "AcctSvcrRef")
    deposits = filter(None, map(_DEPOSIT.match, texts(entry, "NtryRef", "AcctSvcrRef", "AddtlNtryInf")))
    return {
        "entry": own and f"{account}/{own}",
        "deposit": next((giro_identifier(*deposit.groups()) for deposit in deposits), ""),
    }


def _identifiers(payment: Element, account: str) -> dict[str, str]:
    """Only the bank's own. A payer may use the same end-to-end identifier for every payment."""
    own = _identifier(payment, "Refs/AcctSvcrRef", "Refs/UETR")
    paid_to = text(payment, "RltdPties/CdtrAcct/Id/Othr/Id") or account
    return {
        "transaction": own and f"{account}/{own}",
        "clearing": giro_identifier(paid_to, _identifier(payment, "Refs/ClrSysRef")),
    }


def _check_summary(statement: Element, bookings: list[_Booking]) -> None:
    for path, signs, count_name, sum_name in [
        ("TtlCdtNtries", {1}, _("The number of credits"), _("The sum of the credits")),
        ("TtlDbtNtries", {-1}, _("The number of debits"), _("The sum of the debits")),
        ("TtlNtries", {1, -1}, _("The number of entries"), _("The sum of the entries")),
    ]:
        # Banks differ on whether a summary includes what is not booked yet.
        listed = [booking.amount for booking in bookings if booking.sign in signs]
        booked = [booking.amount for booking in bookings if booking.sign in signs and booking.is_booked]
        for stated in map(xml.decimal, texts(statement, f"TxsSummry/{path}/Sum")):
            if stated not in (sum(listed), sum(booked)):
                raise Fault(wrong_total(sum_name, stated, sum(listed, Fraction(0))))
        for stated in map(xml.decimal, texts(statement, f"TxsSummry/{path}/NbOfNtries")):
            if stated not in (len(listed), len(booked)):
                raise Fault(wrong_count(count_name, int(stated), len(listed)))


def _check_balances(statement: Element, bookings: list[_Booking]) -> None:
    balances: dict[str, list[Fraction]] = {}
    for balance in statement.findall("Bal"):
        code = text(balance, "Tp/CdOrPrtry/Cd", "Tp/Cd")
        if code in ("OPBD", "PRCD", "CLBD"):
            amounts = [(xml.sign(balance) or 1) * money.amount for money in monies(balance, "Amt")]
            balances.setdefault(code, []).extend(amounts)
    opening, closing = balances.get("OPBD") or balances.get("PRCD", []), balances.get("CLBD", [])
    if len(opening) == len(closing) == 1:
        found = opening[0] + sum(booking.sign * booking.amount for booking in bookings if booking.is_booked)
        if found != closing[0]:
            raise Fault(wrong_total(_("The closing balance"), closing[0], found))
