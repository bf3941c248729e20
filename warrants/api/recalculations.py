"""Recalculations with their working. They are only read here: the board votes in the browser."""

from datetime import date
from typing import Any

from django_filters.rest_framework import ChoiceFilter, FilterSet
from rest_framework import serializers

from issuers.api.kit import IdFilter, Output, Records, described, fields
from issuers.models import BoardDecision
from warrants.api.values import CaseField, PositionSerializer, WorkingField
from warrants.models import Recalculation


class DecisionSerializer(Output):
    title = fields.Text(source="__str__")

    class Meta:
        model = BoardDecision
        fields = ["title", "state", "created_at", "due", "decided_on", "fingerprint"]


class RecalculationSerializer(Output):
    event = serializers.IntegerField(
        source="action_id", allow_null=True, help_text="Null if it fixes the strike."
    )
    decision = DecisionSerializer()
    before = PositionSerializer()
    after = PositionSerializer()
    in_force_from = serializers.SerializerMethodField(
        help_text="Null unless its figures have been put in force."
    )

    class Meta:
        model = Recalculation
        fields = [
            "id",
            "series",
            "event",
            "corrects",
            "is_reversal",
            "decision",
            "before",
            "after",
            "in_force_from",
        ]
        extra_kwargs = described(
            corrects="An earlier recalculation of the same step.",
            is_reversal="The event was cancelled, so the one that it `corrects` is undone.",
        )

    def get_in_force_from(self, row: Recalculation) -> date | None:
        enactment = getattr(row, "enactment", None)
        return enactment.day if enactment and not hasattr(enactment, "replaced_by") else None


class RecalculationWithWorkingSerializer(RecalculationSerializer):
    working = WorkingField(help_text="Text for a reader, as the board saw it.")
    case = CaseField(help_text="All that it was calculated from. It can be sent to /calculations/.")

    class Meta(RecalculationSerializer.Meta):
        fields = [*RecalculationSerializer.Meta.fields, "documents", "working", "case"]


class RecalculationFilters(FilterSet):
    series = IdFilter()
    event = IdFilter("action")
    state = ChoiceFilter("decision__state", choices=BoardDecision.State.choices)


class Recalculations(Records):
    """Every step that has been put to the board. One recalculation comes with its working and its case."""

    queryset = Recalculation.objects.select_related("decision", "enactment__replaced_by")
    filterset_class = RecalculationFilters

    def get_queryset(self) -> Any:
        found = super().get_queryset()
        return found.defer("case", "workings") if self.action == "list" else found

    def get_serializer_class(self) -> Any:
        return RecalculationSerializer if self.action == "list" else RecalculationWithWorkingSerializer
