"""The XML of an ISO 20022 message, read without regard to its version."""

import io
import re
from collections.abc import Iterator
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element
from xml.parsers.expat import errors
from zoneinfo import ZoneInfo

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse
from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.numbers import ORE, exact_text
from issuers.base.tables.grid import check_size, clean
from warrants.readers import bank_rows

MAX_DEPTH = 2 * limits.MAX_NESTING
SWEDEN = ZoneInfo("Europe/Stockholm")
_DECLARATION = re.compile(r"<\?xml\s[^>]{0,200}\?>")
_DECIMAL = re.compile(r"[-+]?([0-9]{1,20}(\.[0-9]{0,20})?|\.[0-9]{1,20})")
_ENDS_EARLY = {errors.codes[errors.XML_ERROR_NO_ELEMENTS], errors.codes[errors.XML_ERROR_UNCLOSED_TOKEN]}


class Fault(Exception):
    """Something wrong with one entry or statement. The others are still checked."""


class Money(NamedTuple):
    amount: Fraction
    currency: str


def statements(xml: str) -> Iterator[Element]:
    """Each statement or notification, with the namespaces taken off. An envelope around them is ignored."""
    check_size(max(xml.count("<TxDtls>"), xml.count("<Ntry>")), 1)
    # The text is decoded already. A root of our own admits several messages that were saved as one file.
    source = io.StringIO(f"<file>{_DECLARATION.sub('', xml)}</file>")
    if "<!DOCTYPE" in xml:
        raise _declares_entities()
    depth = 0
    try:
        for event, element in iterparse(source, events=("start", "end"), forbid_dtd=True):
            if event == "start":
                if (depth := depth + 1) > MAX_DEPTH:
                    raise Refusal(_("The XML is nested more deeply than any bank file."))
                continue
            depth -= 1
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in ("Stmt", "Ntfctn"):
                yield element
                element.clear()
    except DefusedXmlException:
        raise _declares_entities() from None
    except ParseError as error:
        line = error.position[0]
        if error.code in _ENDS_EARLY or "Document>" not in xml[-2000:]:
            raise Refusal(bank_rows.cut_short()) from None
        problem = _("The XML is damaged at line %(line)s. Download the file from the bank again.")
        raise Refusal(problem % {"line": line}) from None


def _declares_entities() -> Refusal:
    return Refusal(_("The XML has a document type declaration, which no bank file has."))


def every(parent: Element, path: str) -> list[Element]:
    """As `findall`, which is several times slower for a path than for one name."""
    found = [parent]
    for name in path.split("/"):
        if not (found := [child for element in found for child in element.findall(name)]):
            break
    return found


def texts(parent: Element, *paths: str) -> list[str]:
    found = (element.text or "" for path in paths for element in every(parent, path))
    return [cleaned for raw in found if (cleaned := clean(raw[: limits.MAX_CELL_LENGTH]))]


def text(parent: Element, *paths: str) -> str:
    return next((found[0] for path in paths if (found := texts(parent, path))), "")


def decimal(written: str) -> Fraction:
    if not _DECIMAL.fullmatch(written):
        raise Fault(bank_rows.not_an_amount(written))
    return Fraction(written)


def monies(parent: Element, *paths: str) -> list[Money]:
    found = []
    for element in (element for path in paths for element in every(parent, path)):
        currency = element.get("Ccy", "").strip().upper()
        if not re.fullmatch("[A-Z]{3}", currency):
            raise Fault(bank_rows.not_a_currency(currency))
        found.append(Money(decimal((element.text or "").strip()), currency))
    return found


def payable_amount(amount: Fraction) -> Fraction:
    if amount % ORE or abs(amount) > bank_rows.MAX_AMOUNT:
        raise Fault(bank_rows.not_an_amount(exact_text(amount)))
    return amount


def sign(parent: Element) -> int | None:
    """1 for a credit, -1 for a debit."""
    indicator = text(parent, "CdtDbtInd").upper()
    if indicator not in ("CRDT", "DBIT", ""):
        raise Fault(_('"%(text)s" is neither CRDT nor DBIT.') % {"text": indicator[:40]})
    return {"CRDT": 1, "DBIT": -1}.get(indicator)


def day(written: str) -> date:
    """A moment counts for the day that it was in Sweden. A date may carry a time zone, which says nothing."""
    try:
        if "T" not in written:
            return date.fromisoformat(written[:10])
        moment = datetime.fromisoformat(written)
        return (moment.astimezone(SWEDEN) if moment.tzinfo else moment).date()
    except (ValueError, OverflowError):
        raise Fault(bank_rows.not_a_day(written)) from None
