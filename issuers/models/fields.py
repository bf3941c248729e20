"""Columns for exact figures, counts and days."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from issuers.base import forms as typed
from issuers.base.numbers import exact_text, parse_exact

Set = TypeVar("Set", contravariant=True)
Get = TypeVar("Get", covariant=True)

if not TYPE_CHECKING:
    # The stubs make fields generic; this lets the subscripts below run.
    models.Field.__class_getitem__ = classmethod(lambda cls, _item: cls)


def above_zero(value: Fraction | int) -> None:
    if value <= 0:
        raise ValidationError(_("The figure must be above zero."))


def not_negative(value: Fraction | int) -> None:
    if value < 0:
        raise ValidationError(_("The figure cannot be negative."))


class ExactField(models.Field[Set, Get]):
    """A Fraction, stored as text: SQLite's decimals are floats. Never sum or compare it in SQL."""

    _pyi_private_set_type: Fraction
    _pyi_private_get_type: Fraction
    _pyi_lookup_exact_type: Fraction

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_context: object) -> Fraction | None:
        return None if value is None else Fraction(value)

    def to_python(self, value: Any) -> Fraction | None:
        if value is None or isinstance(value, Fraction):
            return value
        if isinstance(value, float):
            raise TypeError("A float cannot hold an exact figure.")
        try:
            return parse_exact(str(value))
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None

    def get_prep_value(self, value: Any) -> str | None:
        figure = self.to_python(value)
        return None if figure is None else exact_text(figure)

    def value_to_string(self, obj: models.Model) -> str:
        return self.get_prep_value(self.value_from_object(obj)) or ""

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"form_class": typed.FigureField, **kwargs})


class AmountField(ExactField[Set, Get]):
    """A price or a sum of money."""

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"min_places": 2, **kwargs})


class CountField(models.PositiveBigIntegerField[Set, Get]):
    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return models.Field.formfield(self, **{"form_class": typed.CountField, **kwargs})


class DayField(models.DateField[Set, Get]):
    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"form_class": typed.DayField, **kwargs})
