"""The rules' own values, in the form that case files and `calculate --json` have them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from issuers.api.kit import fields
from warrants.rules.cases import Case
from warrants.rules.terms import Terms
from warrants.rules.values import Value
from warrants.rules.working import Working


class ValueField(serializers.Field):
    def to_representation(self, value: Value | dict[str, Any]) -> dict[str, Any]:
        return value if isinstance(value, dict) else value.model_dump(mode="json")


@extend_schema_field(Terms)  # type: ignore[arg-type]
class TermsField(ValueField):
    pass


@extend_schema_field(Working)  # type: ignore[arg-type]
class WorkingField(ValueField):
    pass


@extend_schema_field(Case)  # type: ignore[arg-type]
class CaseField(ValueField):
    pass


class PositionSerializer(serializers.Serializer):
    strike = fields.Amount(allow_null=True, help_text="Null until it is fixed.")
    shares_per_warrant = fields.Figure()
    floor = fields.Amount(allow_null=True, help_text="Null once the strike is fixed, as is `cap`.")
    cap = fields.Amount(allow_null=True)
    period_strikes = serializers.DictField(
        child=fields.Figure(), help_text="By the number of each exercise period that has its own."
    )
    quota_value = fields.Amount()
    currency = fields.Text()
