"""Swedish identity numbers: personnummer, samordningsnummer and organisationsnummer."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from typing import Literal

from django.utils.translation import gettext as _
from stdnum import luhn

Kind = Literal["personal", "coordination", "organisation"]

ORGANISATION_PREFIX = "16"
COORDINATION_DAYS = 60  # added to the day of birth

_NUMBER = re.compile(r"([0-9]{2})?([0-9]{6})([-+]?)([0-9]{4})")
_VAT_NUMBER = re.compile(r"SE([0-9]{6}-?[0-9]{4})01", re.IGNORECASE)
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))


@dataclass(frozen=True, slots=True)
class Identity:
    kind: Kind
    number: str  # as stored: YYYYMMDD-NNNC for a person, NNNNNN-NNNC for an organisation


def parse_identity(text: str, today: date) -> Identity:
    """Any Swedish identity number. `today` decides the century of a two-digit year."""
    century, first, sign, last = _parts(text)
    if _is_organisation(first):
        return Identity("organisation", parse_organisation_number(text))
    year, month, day = int(first[:2]), int(first[2:4]), int(first[4:])
    kind: Kind = "coordination" if day >= COORDINATION_DAYS else "personal"
    if kind == "coordination":
        day -= COORDINATION_DAYS
    if century:
        year += 100 * int(century)
    else:
        year = today.year - (today.year - year) % 100
        # The plus sign comes in the year in which a person turns 100, whatever the day.
        if sign == "+" or (year, month, day) > (today.year, today.month, today.day):
            year -= 100
    if not _is_birthday(year, month, day, kind, today):
        raise ValueError(_('"%(text)s" does not begin with a possible date of birth.') % {"text": text[:40]})
    return Identity(kind, f"{year}{first[2:]}-{last}")


def parse_organisation_number(text: str) -> str:
    """An organisationsnummer as NNNNNN-NNNC."""
    century, first, sign, last = _parts(text)
    if not _is_organisation(first) or century not in ("", ORGANISATION_PREFIX) or sign == "+":
        raise ValueError(
            _('"%(text)s" is not an organisation number. A company\'s looks like 556677-8899.')
            % {"text": text[:40]}
        )
    return f"{first}-{last}"


def looks_swedish(text: str) -> bool:
    """Whether `text` has the shape of a Swedish number, be its check digit right or wrong."""
    return bool(_NUMBER.fullmatch(_compact(text)))


def mask(number: str) -> str:
    """A stored number as lists show it. An organisation number is public, and stays whole."""
    if re.fullmatch(r"[0-9]{6}-[0-9]{4}", number) and _is_organisation(number):
        return number
    hidden = 4 if re.fullmatch(r"[0-9]{8}-[0-9]{4}", number) else max(4, (len(number) + 1) // 2)
    return number[:-hidden] + "*" * min(hidden, len(number))


def _compact(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    text = "".join(text.split())
    return vat[1] if (vat := _VAT_NUMBER.fullmatch(text)) else text


def _parts(text: str) -> tuple[str, str, str, str]:
    match = _NUMBER.fullmatch(_compact(text))
    if not match:
        raise ValueError(
            _('"%(text)s" is not a Swedish identity number, which has 10 or 12 digits.') % {"text": text[:40]}
        )
    century, first, sign, last = match.groups("")
    if not luhn.is_valid(first + last):
        raise ValueError(
            _('"%(text)s" has the wrong check digit. Look for a typing mistake.') % {"text": text[:40]}
        )
    return century, first, sign, last


def _is_organisation(digits: str) -> bool:
    return digits[2] >= "2"  # where a person's number has its month


def _is_birthday(year: int, month: int, day: int, kind: Kind, today: date) -> bool:
    if kind == "coordination":  # an unknown month or day of birth is written as zero
        month, day = month or 1, day or 1
    try:
        return date(1800, 1, 1) <= date(year, month, day) <= today
    except ValueError:
        return False
