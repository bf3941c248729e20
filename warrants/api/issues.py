"""Issues of units. They are only read here, but their allotment lists can be written."""

from typing import Any

from django_filters.rest_framework import ChoiceFilter, FilterSet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from issuers.api.kit import Output, Records, fields
from warrants.models import UnitIssue, UnitPart
from warrants.services.issue_figures import Figures


class UnitPartSerializer(Output):
    class Meta:
        model = UnitPart
        fields = ["series", "per_unit", "price"]


class IssueSerializer(Output):
    warrants_per_unit = UnitPartSerializer(source="parts", many=True)
    first_day = fields.Day(help_text="To subscribe.")
    last_day = fields.Day(help_text="To subscribe, after any extension.")
    due = fields.Day(source="due_day", help_text="To pay, after any extension.")

    class Meta:
        model = UnitIssue
        fields = [
            *("id", "name", "state", "route", "share_class", "shares_per_unit", "warrants_per_unit"),
            *("unit_price", "currency", "max_units", "min_units", "guarantee_percent", "pays_by", "account"),
            *("resolved_on", "approved_on", "first_day", "last_day", "due", "allotted_on", "filed_on"),
            *("case_number", "registered_on", "ended_on", "minutes"),
        ]


class IssueResultSerializer(serializers.Serializer):
    """`units` to `premium` are the most that the issue can give, until the board has allotted."""

    listed_units = serializers.IntegerField(source="totals.listed")
    subscribed_units = serializers.IntegerField(source="totals.subscribed")
    units = serializers.IntegerField(source="result.units")
    shares = serializers.IntegerField(source="result.shares")
    warrants = serializers.IntegerField(source="result.warrants")
    proceeds = fields.Amount(source="result.proceeds")
    share_capital = fields.Amount(source="result.capital")
    premium = fields.Amount(source="result.premium")
    paid = fields.Amount(source="money.cash", help_text="In cash, without what is `to_refund`.")
    set_off = fields.Amount(source="money.set_off")
    owed = fields.Amount(source="money.owed")
    to_refund = fields.Amount(source="money.to_refund")


class IssueWithResultSerializer(IssueSerializer):
    result = serializers.SerializerMethodField()

    class Meta(IssueSerializer.Meta):
        fields = [*IssueSerializer.Meta.fields, "result"]

    @extend_schema_field(IssueResultSerializer)
    def get_result(self, issue: UnitIssue) -> Any:
        return IssueResultSerializer(Figures(issue)).data


class IssueFilters(FilterSet):
    state = ChoiceFilter(choices=UnitIssue.State.choices)


class Issues(Records):
    """Directed issues of shares, warrants or both. One issue comes with its result."""

    queryset = UnitIssue.objects.prefetch_related("parts")
    filterset_class = IssueFilters

    def get_serializer_class(self) -> Any:
        return IssueSerializer if self.action == "list" else IssueWithResultSerializer
