"""Serializers check the shape of a request. Whether it can be accepted is for the services to say."""

from collections.abc import Mapping
from typing import Any, cast

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from issuers.api.kit import fields
from issuers.base.limits import MAX_PROBLEMS
from issuers.models.fields import AmountField, CountField, ExactField


def described(**texts: str) -> dict[str, dict[str, str]]:
    """A `Meta.extra_kwargs` for keys that a model's label does not explain."""
    return {key: {"help_text": text} for key, text in texts.items()}


class Input(serializers.Serializer):
    """An unknown key is an error, so that a misspelt figure is not silently left out."""

    # The key that stands for a field which a service names in a refusal.
    service_fields: Mapping[str, str] = {}

    def own_name(self, service_field: str | None) -> str | None:
        name = self.service_fields.get(service_field or "", service_field)
        return name if name in self.fields else None

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise ValidationError({"non_field_errors": [_("Must be a table of keys and values.")]})
        unknown = [key[:60] for key in data if key not in self.fields][:MAX_PROBLEMS]
        problems: dict[str, Any] = {key: [_("There is no such key. Check the spelling.")] for key in unknown}
        try:
            values = super().to_internal_value(data)
        except ValidationError as error:
            raise ValidationError(problems | cast(dict[str, Any], error.detail)) from None
        if problems:
            raise ValidationError(problems)
        return values


class Reason(Input):
    reason = fields.Text(help_text="Kept in the history.")


class FromModel(serializers.ModelSerializer):
    serializer_related_field = fields.Related
    serializer_choice_field = fields.Choice
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        ExactField: fields.Figure,
        AmountField: fields.Amount,
        CountField: fields.Count,
        models.BooleanField: fields.Flag,
        models.DateField: fields.Day,
        **dict.fromkeys((models.CharField, models.EmailField, models.TextField), fields.Text),
    }

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, *args: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return args[-1], {}


class ModelInput(Input, FromModel):
    """Takes its fields from a model, and leaves saving to a service."""


class Output(FromModel):
    """Every key is always there."""

    def get_fields(self) -> dict[str, Any]:
        found = super().get_fields()
        for field in found.values():
            field.required = not field.read_only
        return found
