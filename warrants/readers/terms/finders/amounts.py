"""Amounts in the form that terms are stored in."""

from issuers.base.numbers import exact_text
from warrants.readers.terms.numbers import figure


def price_text(number: str) -> str | None:
    """Whole kronor stand bare, as in "9", and anything else has its öre, as in "1.20"."""
    value = figure(number)
    return None if value is None else exact_text(value, 0 if value.denominator == 1 else 2)


def bound_text(number: str) -> str | None:
    value = figure(number)
    return None if value is None else exact_text(value, 2)
