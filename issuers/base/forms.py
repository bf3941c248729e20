"""Form fields for figures and days, as people type them."""

import re
from datetime import date
from fractions import Fraction
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.calendar import FIRST_DAY, LAST_DAY
from issuers.base.numbers import MAX_COUNT, exact_text, parse_typed, show


class FigureField(forms.Field):
    """An exact figure: `1 234,50` or `4/3`."""

    def __init__(self, *, min_places: int = 0, **kwargs: Any) -> None:
        self.min_places = min_places
        super().__init__(**kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {"class": "figure", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, Fraction | int):
            return value
        shown = show(value, self.min_places)
        return exact_text(Fraction(value)) if shown.endswith("…") else shown

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return parse_typed(str(value))
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None


class CountField(FigureField):
    """A whole number of shares, warrants, votes or days."""

    def to_python(self, value: Any) -> int | None:
        figure = super().to_python(value)
        if figure is None:
            return None
        # "1,000" is one in Swedish and a thousand in English, so a count has no decimal sign at all.
        if not "".join(str(value).split()).isdigit() or figure > MAX_COUNT:
            raise ValidationError(_("Enter a whole number, such as 1 000."), code="invalid")
        return int(figure)


class DayField(forms.DateField):
    """Typed as text: a browser's date field follows its own language, and may swap day and month."""

    widget = forms.DateInput(format="%Y-%m-%d")
    input_formats = ["%Y-%m-%d"]
    default_error_messages = {"invalid": gettext_lazy("Write the day like 2027-05-31.")}

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"class": "day", "autocomplete": "off", "placeholder": gettext_lazy("YYYY-MM-DD")}

    def to_python(self, value: Any) -> date | None:
        if isinstance(value, str):
            value = re.sub(r"^\s*([0-9]{4})([0-9]{2})([0-9]{2})\s*$", r"\1-\2-\3", value)
        return super().to_python(value)

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not FIRST_DAY <= value <= LAST_DAY:
            raise ValidationError(_("Check the year in %(day)s.") % {"day": value}, code="invalid")


class LongTextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, *, max_length: int = 5000, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)
