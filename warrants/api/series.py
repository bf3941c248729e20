"""Series, and their terms and figures as of a day."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from issuers.api.kit import Output, Records, contract, fields
from warrants.api.values import PositionSerializer, TermsField
from warrants.models import Progress, Series
from warrants.rules.windows import State
from warrants.services.holdings import totals
from warrants.services.terms import first_day, standing_on
from warrants.services.windows import Windows

UNKNOWN = "Null before the series was issued, or before its opening position."


class TotalsSerializer(serializers.Serializer):
    issued = fields.Count()
    exercised = fields.Count()
    cancelled = fields.Count()
    lapsed = fields.Count()
    outstanding = fields.Count()


class WindowSerializer(serializers.Serializer):
    state = fields.Choice(State.choices)
    reason = fields.Text(allow_blank=True)
    clause = fields.Text(allow_blank=True)
    period = fields.Count(help_text="The number of the exercise period whose strike applies.")
    last_day = fields.Day(allow_null=True, help_text="To subscribe. Null while it cannot be known.")


class ProgressSerializer(Output):
    event = serializers.IntegerField(source="action_id", allow_null=True)
    missing_prices = serializers.DictField(
        source="missing",
        child=serializers.ListField(child=fields.Day()),
        help_text="Days, by the security's id.",
    )

    class Meta:
        model = Progress
        fields = ["state", "event", "missing_prices", "ready_on", "due"]


class SeriesSerializer(Output):
    figures = serializers.SerializerMethodField(help_text=f"In force on the day. {UNKNOWN}")
    totals = serializers.SerializerMethodField(help_text="Of warrants, at the end of the day.")
    window = serializers.SerializerMethodField(help_text="Whether holders may subscribe on the day.")
    progress = ProgressSerializer(allow_null=True, help_text="What the next recalculation waits for, today.")

    class Meta:
        model = Series
        fields = [
            *("id", "name", "share_class", "max_warrants", "issued_on", "with_euroclear"),
            *("figures", "totals", "window", "progress"),
        ]

    @extend_schema_field(PositionSerializer(allow_null=True))
    def get_figures(self, series: Series) -> Any:
        day = self.context["view"].as_of
        return (
            PositionSerializer(standing_on(series, day).position).data if day >= first_day(series) else None
        )

    @extend_schema_field(TotalsSerializer)
    def get_totals(self, series: Series) -> Any:
        return TotalsSerializer(totals(series, self.context["view"].as_of)).data

    @extend_schema_field(WindowSerializer)
    def get_window(self, series: Series) -> Any:
        return WindowSerializer(Windows(series).on(self.context["view"].as_of)).data


class TermsInForceSerializer(serializers.Serializer):
    terms = TermsField(help_text="As written. Recalculations change `figures`, and not these.")
    applies_from = fields.Day(allow_null=True, help_text="Null unless the terms have been amended.")
    document = serializers.IntegerField(allow_null=True)
    figures = PositionSerializer(allow_null=True, help_text=UNKNOWN)
    recalculation = serializers.IntegerField(allow_null=True, help_text="The one that set the figures.")


class AllSeries(Records):
    """Series of warrants, as they stood on a day."""

    queryset = Series.objects.select_related("company", "progress")
    serializer_class = SeriesSerializer
    dated = ("list", "retrieve", "terms")

    @action(["get"], detail=True)
    @contract(gives=TermsInForceSerializer)
    def terms(self, request: Request, **_address: Any) -> Response:
        """The terms and figures that applied to a subscription executed on the day."""
        series = self.get_object()
        standing = standing_on(series, self.as_of)
        answer = {
            "terms": standing.terms,
            "applies_from": standing.version.applies_from,
            "document": standing.version.document_id,
            "figures": standing.position if self.as_of >= first_day(series) else None,
            "recalculation": standing.enactment and standing.enactment.recalculation_id,
        }
        return Response(TermsInForceSerializer(answer).data)
