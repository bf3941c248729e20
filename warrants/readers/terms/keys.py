"""Keys such as "strike.percent": what each is called, and which values it takes."""

from enum import Enum
from fractions import Fraction
from functools import cache
from typing import Annotated, Any, get_args

from django.utils.translation import gettext as _
from pydantic import TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from issuers.base.numbers import show, show_ratio
from warrants.rules.spans import Span
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.terms import Terms
from warrants.rules.values import PositiveCount, Value

# These two are shown with their passages, but are not among the `terms` of a reading.
MAX_WARRANTS = "max_warrants"
AFTER_REPORT = "exercise_periods.after_report"
_BESIDE_THE_TERMS: dict[str, Any] = {MAX_WARRANTS: PositiveCount, AFTER_REPORT: Span}


def field_for(key: str) -> FieldInfo:
    section, _dot, name = key.rpartition(".")
    model: type[Value] = Terms
    if section:
        annotation: Any = Terms.model_fields[section].annotation
        model = (get_args(annotation) or [annotation])[0]
    return model.model_fields[name]


def title_of(key: str) -> str:
    if key == MAX_WARRANTS:
        return _("Number of warrants")
    if key == AFTER_REPORT:
        return _("Length, if a report opens the period")
    section = key.rpartition(".")[0]
    return f"{field_for(section).title}: {field_for(key).title}" if section else str(field_for(key).title)


def is_valid(key: str, value: Any) -> bool:
    try:
        _adapter(key).validate_python(value)
    except ValidationError:
        return False
    return True


def in_words(key: str, value: Any) -> str:
    return "" if value is None else _words(_adapter(key).validate_python(value))


def _words(value: Any) -> str:
    match value:
        case bool():
            return _("Yes") if value else _("No")
        case Enum():
            return str(value.label)  # type: ignore[attr-defined]
        case tuple():
            return ", ".join(map(_words, value))
        case Fraction() | int():
            return show_ratio(Fraction(value))
        case CountedPeriod():
            counts = {"days": show(value.trading_days), "gap": show(value.bank_days_before_exercise)}
            return _("%(days)s trading days, ending %(gap)s bank days before exercise opens") % counts
    return str(value)


@cache
def _adapter(key: str) -> TypeAdapter[Any]:
    if key in _BESIDE_THE_TERMS:
        return TypeAdapter(_BESIDE_THE_TERMS[key])
    field = field_for(key)
    annotation: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    return TypeAdapter(annotation)
