"""One value of a series' terms in words, for screens and notices alike."""

from enum import Enum
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.numbers import show, show_amount, show_ratio
from warrants.rules.spans import Span
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.terms import ExercisePeriod
from warrants.rules.values import Period, Value

AMOUNTS = {"price", "floor", "cap", "step", "strike_step", "foreign_strike_step"}


def in_words(key: str, value: Any, separator: str = "\n") -> str:
    """Empty where the terms give nothing."""
    match value:
        case None:
            return ""
        case bool():
            return _("Yes") if value else _("No")
        case Enum():
            return str(value.label)  # type: ignore[attr-defined]
        case tuple():
            return separator.join(in_words(key, item) for item in value)
        case Fraction() | int():
            return show_amount(value) if key in AMOUNTS else show_ratio(Fraction(value))
        case ExercisePeriod():
            text = str(value)
            if value.after_report:
                parts = {"length": value.after_report, "period": value}
                text = _("%(length)s from the day after the report, within %(period)s") % parts
            return f"{text} ({show_amount(value.strike)})" if value.strike else text
        case CountedPeriod():
            counts = {"days": show(value.trading_days), "gap": show(value.bank_days_before_exercise)}
            return _("%(days)s trading days, ending %(gap)s bank days before exercise opens") % counts
        case Value() if not isinstance(value, Period | Span):
            fields = type(value).model_fields.items()
            return ", ".join(
                f"{field.title}: {in_words(name, getattr(value, name))}" for name, field in fields
            )
    return str(value)
