"""The query string: filters and pages. What cannot be understood in it is an error, never ignored."""

import re
from datetime import date
from typing import Any

import django_filters
from django import forms
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import NotFound
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request

from issuers.api.kit.errors import ApiError
from issuers.api.kit.fields import read_day
from issuers.base.numbers import MAX_COUNT

WHOLE_NUMBER = re.compile(r"[0-9]{1,15}")


def require_known(request: Request, known: list[str]) -> None:
    problems = []
    for name, values in request.query_params.lists():
        if name not in known:
            text = _("This address takes no such parameter. It takes: %(names)s.")
            problems.append((name[:60], text % {"names": ", ".join(known) or "–"}))
        elif len(values) > 1 or not values[0].strip():
            problems.append((name, _("Give one value.")))
    if problems:
        raise ApiError("invalid", problems)


class DayParameter(forms.Field):
    def to_python(self, value: Any) -> date | None:
        try:
            return read_day(value) if value else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


@extend_schema_field(OpenApiTypes.DATE)
class DayFilter(django_filters.Filter):
    field_class = DayParameter


@extend_schema_field({"type": "integer", "minimum": 1, "maximum": MAX_COUNT})
class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=1, max_value=MAX_COUNT, **options)


@extend_schema_field(OpenApiTypes.BOOL)
class FlagFilter(django_filters.TypedChoiceFilter):
    def __init__(self, *args: Any, **options: Any) -> None:
        choices = [(word, word) for word in ("true", "false")]
        super().__init__(*args, choices=choices, coerce="true".__eq__, **options)


class TextFilter(django_filters.CharFilter):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, max_length=200, **options)


def days(field: str) -> tuple[DayFilter, DayFilter]:
    """For `first_day, last_day = days("…")`."""
    return (
        DayFilter(field, "gte", help_text=f"The earliest `{field}`."),
        DayFilter(field, "lte", help_text=f"The latest `{field}`."),
    )


class Pages(CursorPagination):
    """Nothing is counted or skipped, so a page costs the same however long the list is."""

    page_size = 100
    max_page_size = 1000
    page_size_query_param = "limit"
    template = None
    cursor_query_description = "From `next` or `previous` in an earlier answer."
    page_size_query_description = "Results in a page."

    def get_ordering(self, request: Request, queryset: Any, view: Any) -> tuple[str, ...]:
        self.is_by_day = view.ordered_by == "day"
        return (view.ordered_by,)

    def get_page_size(self, request: Request) -> int:
        text = request.query_params.get("limit", str(self.page_size))
        if not (WHOLE_NUMBER.fullmatch(text) and 0 < int(text) <= self.max_page_size):
            problem = _("Give a whole number from 1 to %(limit)s.") % {"limit": self.max_page_size}
            raise ApiError("invalid", [("limit", problem)])
        return int(text)

    def decode_cursor(self, request: Request) -> Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if cursor is None:
                return None
            position = str(cursor.position)
            # A page that lies past the end leads back with no position.
            if (cursor.position is None and cursor.reverse) or (
                read_day(position) if self.is_by_day else WHOLE_NUMBER.fullmatch(position)
            ):
                return cursor
        except (NotFound, ValueError):
            pass
        raise ApiError("invalid", [("cursor", _("Use the address that an earlier answer gave."))])

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        cursor, limit = super().get_schema_operation_parameters(view)
        limit["schema"] |= {"minimum": 1, "maximum": self.max_page_size, "default": self.page_size}
        return [limit, cursor]

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"], "format": "uri"}
        properties = {"next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}
