"""A payment as a bank reports it, whatever the format."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext as _

from issuers.base.numbers import MAX_COUNT, ORE, show, show_amount
from issuers.base.tables import Ask

MAX_AMOUNT = MAX_COUNT * ORE

# What a bank may know a payment by, the most telling first. The last only recognises the same statement.
MARK_KINDS = ("transaction", "deposit", "clearing", "entry", "statement")


class Part(NamedTuple):
    """One of a payment's references, with the part of the amount that the payer stated for it."""

    reference: str
    amount: Fraction | None = None


@dataclass
class BankRow:
    row: int  # the line of a BgMax file; the entry's number in a camt file
    date: date
    amount: Fraction
    currency: str
    parts: list[Part] = field(default_factory=list)
    message: str = ""
    payer: str = ""
    address: str = ""
    organisation_number: str = ""
    account: str = ""  # the one that was paid to
    instructed_amount: Fraction | None = None  # what the payer sent, where the bank booked something else
    instructed_currency: str = ""
    is_reversal: bool = False
    marks: dict[str, str] = field(default_factory=dict)  # by kind
    # The sum that the account was credited with, which may hold other payments too, and its identifiers.
    booked: Fraction = Fraction(0)
    bookings: list[str] = field(default_factory=list)

    @property
    def reference(self) -> str:
        return self.parts[0].reference if self.parts else self.message


@dataclass
class BankFile:
    format: str
    rows: list[BankRow]
    warnings: list[str]
    is_test: bool = False
    columns: list[Ask] = field(default_factory=list)  # the import page asks; these formats have none

    @property
    def totals(self) -> dict[str, Fraction]:
        totals: dict[str, Fraction] = {}
        for row in self.rows:
            totals[row.currency] = totals.get(row.currency, 0) + row.amount
        return totals


class Marker:
    """Marks the rows of one deposit or statement. Equal payments in it are numbered, so that each counts."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def mark(self, row: BankRow, booked: Fraction, **identifiers: str) -> None:
        row.booked = booked
        for kind in MARK_KINDS:
            if not (identifier := identifiers.get(kind)):
                continue
            if kind in ("deposit", "entry"):
                row.bookings.append(_digest(f"{kind}|{identifier}|{row.date}|{booked}|{row.currency}"))
            detail = "" if kind in ("transaction", "clearing") else row.reference.lstrip("0")
            text = f"{kind}|{identifier}|{row.date}|{row.amount}|{row.currency}|{detail}"
            self._seen[text] += 1
            row.marks[kind] = _digest(f"{text}|{self._seen[text]}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def giro_identifier(bankgiro: str, serial: str) -> str:
    """One of Bankgirot's serial numbers, written alike whichever format it came in. Zeros are none."""
    bankgiro, serial = bankgiro.replace("-", "").strip().lstrip("0"), serial.strip().lstrip("0")
    return f"{bankgiro}/{serial}" if bankgiro and serial else ""


def wrong_total(what: str, stated: Fraction, found: Fraction) -> str:
    problem = _("%(what)s is stated as %(stated)s, but the amounts add up to %(found)s.")
    return problem % {"what": what, "stated": show_amount(stated), "found": show_amount(found)}


def wrong_count(what: str, stated: int, found: int) -> str:
    problem = _("%(what)s is stated as %(stated)s, but the file has %(found)s.")
    return problem % {"what": what, "stated": show(stated), "found": show(found)}


def not_an_amount(text: str) -> str:
    return _('"%(text)s" is not an amount that a bank file can hold.') % {"text": text[:40]}


def not_a_day(text: str) -> str:
    return _('The day of payment "%(text)s" is not a date.') % {"text": text[:40]}


def not_a_currency(text: str) -> str:
    return _('"%(text)s" is not a currency code, such as SEK.') % {"text": text[:40]}


def cut_short() -> str:
    return _("The file ends too soon. Download it from the bank again.")
