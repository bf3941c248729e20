"""A form field for a length of time: a number beside its unit. Its raw value is the stored text."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from warrants.rules.spans import MAX_SPAN_COUNT, TimeSpan, Unit, parse_span


class SpanWidget(forms.MultiWidget):
    template_name = "admin/warrants/span_widget.html"

    def __init__(self) -> None:
        count = forms.TextInput({"inputmode": "numeric", "autocomplete": "off", "aria-label": _("How many")})
        super().__init__({"": count, "unit": forms.Select({"aria-label": _("Unit of time")}, Unit.choices)})

    def decompress(self, value: str | None) -> list[str]:
        unit = next((unit for unit in (Unit.BANK_DAYS, *Unit) if (value or "").endswith(unit)), Unit.DAYS)
        return [(value or "").removesuffix(unit).strip(), unit.value]

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        count, unit = ((part or "").strip() for part in super().value_from_datadict(data, files, name))
        return count and f"{count} {unit}".strip()


class SpanField(forms.Field):
    widget = SpanWidget

    def prepare_value(self, value: Any) -> Any:
        return f"{value.count} {value.unit.value}" if isinstance(value, TimeSpan) else value

    def to_python(self, value: Any) -> TimeSpan | None:
        try:
            return parse_span(value) if value else None
        except ValueError:
            text = _("The number must be from 1 to %(limit)s.") % {"limit": MAX_SPAN_COUNT}
            raise forms.ValidationError(text, code="invalid") from None
