"""Exact figures: reading, rounding and showing them. No float passes through here."""

import math
import re
from fractions import Fraction
from typing import Literal

from django.utils.translation import get_language
from django.utils.translation import gettext as _

Rounding = Literal["half_up", "half_down", "up", "down"]

ORE = Fraction(1, 100)
MAX_TYPED_LENGTH = 40
MAX_EXACT_LENGTH = 1000  # an unrounded ratio grows by some digits with each recalculation
MAX_COUNT = 10**15
SHOWN_PLACES = 6
READABLE_DENOMINATOR = 1000
SPACE = "\N{NO-BREAK SPACE}"

_EXACT = re.compile(r"-?[0-9]+(\.[0-9]+|/0*[1-9][0-9]*)?")
_TYPED = re.compile(r"-?([0-9]+|[0-9]{1,3}( [0-9]{3})+)([.,][0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")


def round_to(value: Fraction, step: Fraction, rounding: Rounding = "half_up") -> Fraction:
    """The one rounding function: to a whole number of steps."""
    steps = value / step
    match rounding:
        case "half_up":
            return math.floor(steps + Fraction(1, 2)) * step
        case "half_down":
            return math.ceil(steps - Fraction(1, 2)) * step
        case "up":
            return math.ceil(steps) * step
        case "down":
            return math.floor(steps) * step


def parse_exact(text: str) -> Fraction:
    """Read the form that files and the database use: "1.20" or "4/3"."""
    if len(text) > MAX_EXACT_LENGTH or not _EXACT.fullmatch(text):
        raise ValueError(_('"%(text)s" is not a figure such as "1.20" or "4/3".') % {"text": text[:40]})
    return Fraction(text)


def exact_text(value: Fraction, min_places: int = 0) -> str:
    """The inverse of `parse_exact`: a decimal where one is exact, else a fraction."""
    places = _decimal_places(value)
    return str(value) if places is None else _decimal(value, max(places, min_places))


def parse_typed(text: str) -> Fraction:
    """Read a figure as a person types it: "1 234,50", "1234.50" or "4/3"."""
    text = " ".join(text.replace("\N{MINUS SIGN}", "-").split())
    if "/" in text and _EXACT.fullmatch(fraction := text.replace(" ", "")):
        return parse_exact(fraction)
    if len(text) > MAX_TYPED_LENGTH or not _TYPED.fullmatch(text):
        raise ValueError(_('"%(text)s" is not a figure. Write it like 1 234.50.') % {"text": text[:40]})
    if _MAYBE_THOUSANDS.fullmatch(text) and decimal_sign() not in text:
        raise ValueError(
            _('"%(text)s" can be read in two ways. Write %(whole)s or %(decimal)s.')
            % {
                "text": text,
                "whole": re.sub("[.,]", "", text),
                "decimal": re.sub("[.,]", decimal_sign(), text),
            }
        )
    return Fraction(text.replace(" ", "").replace(",", "."))


def decimal_sign() -> str:
    return "," if (get_language() or "").startswith("sv") else "."


def show(value: Fraction | int, min_places: int = 0) -> str:
    """A figure for a reader, in the active language. An endless decimal is cut short, and ends in "…"."""
    value = Fraction(value)
    places = _decimal_places(value)
    if places is not None and places <= 2 * SHOWN_PLACES:
        return _localised(_decimal(value, max(places, min_places)))
    cut = round_to(abs(value), Fraction(1, 10**SHOWN_PLACES), "down")
    return ("-" if value < 0 else "") + _localised(_decimal(cut, SHOWN_PLACES)) + "…"


def show_amount(value: Fraction | int) -> str:
    """A price or a sum of money: always with öre."""
    return show(value, 2)


def show_ratio(value: Fraction) -> str:
    """Shares per warrant. An endless decimal gets its fraction too, if that is short enough to read."""
    return show_exactly(value) if value.denominator <= READABLE_DENOMINATOR else show(value)


def show_exactly(value: Fraction) -> str:
    shown = show(value)
    return f"{shown} ({value})" if shown.endswith("…") else shown


def show_percent(share: Fraction, places: int = 1) -> str:
    return f"{show(round_to(share * 100, Fraction(1, 10**places)), places)}{SPACE}%"


def _decimal_places(value: Fraction) -> int | None:
    denominator, places = value.denominator, 0
    while (common := math.gcd(denominator, 10)) > 1:
        denominator //= common
        places += 1
    return places if denominator == 1 else None


def _decimal(value: Fraction, places: int) -> str:
    digits = str(int(abs(value) * 10**places)).rjust(places + 1, "0")
    sign = "-" if value < 0 else ""
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def _localised(decimal: str) -> str:
    # Spaces group the digits in English too: a comma would read as a decimal sign in Sweden.
    whole, _point, places = decimal.partition(".")
    grouped = re.sub(r"(?<=\d)(?=(\d{3})+$)", SPACE, whole)
    return grouped + (decimal_sign() + places if places else "")
