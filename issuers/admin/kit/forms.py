"""Forms check the shape of what was typed. Whether it can be accepted is for the services to say."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from issuers.base.forms import LongTextField


def field_of(model: type[models.Model], name: str, **options: Any) -> forms.Field:
    """A form field with the label, help and type of a model's field."""
    model_field: Any = model._meta.get_field(name)
    return model_field.formfield(**options)


class Grouped(forms.BaseForm):
    """`groups` lists (heading, field names); a third item is a sentence under the heading."""

    groups: list[tuple[Any, ...]] = []
    # Headings of groups that start folded, unless they hold a value or an error.
    folded: tuple[Any, ...] = ()
    template_name = "admin/parts/fields.html"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})

    def grouped(self) -> Iterator[dict[str, Any]]:
        placed = {name for group in self.groups for name in group[1]}
        rest = [field.name for field in self.visible_fields() if field.name not in placed]
        for heading, names, *explanation in [*self.groups, ("", rest)]:
            if fields := [self[name] for name in names if name in self.fields]:
                yield {
                    "heading": heading,
                    "explanation": explanation[0] if explanation else "",
                    "fields": fields,
                    "is_foldable": heading in self.folded,
                    "is_open": self.starts_open(fields),
                }

    def starts_open(self, fields: list[forms.BoundField]) -> bool:
        return any(field.errors or field.value() for field in fields)


class Form(Grouped, forms.Form):
    pass


class ModelForm(Grouped, forms.ModelForm):
    """Takes its fields and first values from a record, and leaves changing it to a service."""

    def _post_clean(self) -> None:
        pass


class ConfirmForm(Form):
    pass


class ReasonForm(Form):
    reason = LongTextField(label=_("Reason"), help_text=_("It is kept in the history."))
