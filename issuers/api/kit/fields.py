"""Fields that take a value in one form only. Django REST framework's own would make 1 of `true` or `"1"`."""

import re
from datetime import date
from fractions import Fraction
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from issuers.base.calendar import FIRST_DAY, LAST_DAY
from issuers.base.numbers import MAX_COUNT, MAX_TYPED_LENGTH, exact_text, parse_exact

FIGURE = {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+|/[0-9]+)?$", "examples": ["1.20"]}
MAX_TEXT_LENGTH = 5000


def read_day(text: object) -> date:
    """Raises `ValueError`."""
    if not (isinstance(text, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", text)):
        raise ValueError(_("Must be a date such as 2025-05-31."))
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise ValueError(_("There is no such day as %(day)s.") % {"day": text}) from None
    if not FIRST_DAY <= day <= LAST_DAY:
        raise ValueError(_("Check the year in %(day)s.") % {"day": day})
    return day


@extend_schema_field(FIGURE)
class Figure(serializers.Field):
    min_places = 0

    def to_representation(self, value: Fraction) -> str:
        return exact_text(Fraction(value), self.min_places)

    def to_internal_value(self, data: Any) -> Fraction:
        if not isinstance(data, str):
            raise ValidationError(
                _('Write the figure in quotes, such as "1.20" or "4/3", so that it stays exact.')
            )
        try:
            if len(data) <= MAX_TYPED_LENGTH and abs(figure := parse_exact(data)) <= MAX_COUNT:
                return figure
        except ValueError as error:
            raise ValidationError(str(error)) from None
        raise ValidationError(_("The figure has too many digits."))


class Amount(Figure):
    """A price or a sum of money."""

    min_places = 2


class Count(serializers.IntegerField):
    default_error_messages = {
        "invalid": gettext_lazy("Must be a whole number, without quotes."),
        "min_value": gettext_lazy("Must be at least {min_value}."),
        "max_value": gettext_lazy("Must be at most {max_value}."),
    }

    def __init__(self, *, min_value: int = 0, max_value: int = MAX_COUNT, **options: Any) -> None:
        super().__init__(min_value=min_value, max_value=min(max_value, MAX_COUNT), **options)

    def to_internal_value(self, data: Any) -> int:
        if type(data) is not int:
            self.fail("invalid")
        return data


class Day(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        try:
            return read_day(value)
        except ValueError as error:
            raise ValidationError(str(error)) from None


class Flag(serializers.BooleanField):
    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            raise ValidationError(_("Must be true or false, without quotes."))
        return data


class Text(serializers.CharField):
    default_error_messages = {"max_length": gettext_lazy("May have at most {max_length} characters.")}

    def __init__(self, *, max_length: int = MAX_TEXT_LENGTH, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            raise ValidationError(_("Must be a text in quotes."))
        return super().to_internal_value(data)


class Choice(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if not (isinstance(data, str) and (data in self.choices or (self.allow_blank and not data))):
            raise ValidationError(_("Must be one of: %(choices)s.") % {"choices": ", ".join(self.choices)})
        return data


class Items(serializers.ListField):
    default_error_messages = {
        "not_a_list": gettext_lazy("Must be a list."),
        "empty": gettext_lazy("Must not be empty."),
    }

    def __init__(self, *, max_length: int, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and len(data) > (self.max_length or 0):  # before any item is read
            raise ValidationError(_("May have at most %(limit)s entries.") % {"limit": self.max_length})
        return super().to_internal_value(data)


class Related(serializers.PrimaryKeyRelatedField):
    """The id of one of the company's records. Another company's is answered like one that does not exist."""

    def get_queryset(self) -> Any:
        return self.context["view"].scoped(super().get_queryset())

    def to_internal_value(self, data: Any) -> Any:
        try:
            return self.get_queryset().get(pk=Count().run_validation(data))
        except ObjectDoesNotExist:
            raise ValidationError(_("The company has no such record.")) from None


class Upload(serializers.FileField):
    def to_internal_value(self, data: Any) -> Any:
        if not (isinstance(data, UploadedFile) and data.size):
            raise ValidationError(_("Send a file that has a name and is not empty."))
        return data
