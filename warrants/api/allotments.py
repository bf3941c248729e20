"""The rows of an issue's allotment list (Bilaga A)."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from rest_framework import serializers
from rest_framework.decorators import action

from issuers.api.kit import IdFilter, Input, ModelInput, Output, Records, TextFilter, fields, writes
from warrants.api.holders import CurrentHolder, HolderFilter
from warrants.api.payments import BalanceSerializer
from warrants.models import Allotment, UnitIssue
from warrants.services import allotments
from warrants.services.payments import with_balance

DETAILS = ("holder", "max_units", "commitment", "person_behind", "is_insider")


class AllotmentSerializer(Output):
    holder = CurrentHolder()
    units = fields.Count(help_text="What the subscriber gets, as things stand.")
    balance = BalanceSerializer(source="*")

    class Meta:
        model = Allotment
        fields = [
            *("id", "issue", *DETAILS, "subscribed_units", "subscribed_on", "fixed_units"),
            *("allotted_units", "forfeited_units", "taken_over_units", "units", "balance"),
        ]


class ListChangeSerializer(Input):
    reason = fields.Text(required=False, help_text="Needed once the issue is resolved.")


class AllotmentChangeSerializer(ListChangeSerializer, ModelInput):
    max_units = fields.Count(
        required=False, allow_null=True, help_text="Null: they follow from `commitment`."
    )

    class Meta:
        model = Allotment
        fields = [*DETAILS, "reason"]


class NewAllotmentSerializer(AllotmentChangeSerializer):
    class Meta(AllotmentChangeSerializer.Meta):
        fields = ["issue", *DETAILS, "reason"]


class AnswerSerializer(Input):
    subscribed_units = fields.Count(
        allow_null=True, help_text="0 declines. Null takes back what was recorded."
    )
    day = fields.Day(required=False, help_text="Of the subscription.")


class RemovalSerializer(serializers.Serializer):
    removed = serializers.IntegerField(help_text="The id that the row had.")


class AllotmentFilters(FilterSet):
    issue = IdFilter()
    holder = HolderFilter()
    ocr_reference = TextFilter("payable__reference")


class Allotments(Records):
    """Who may subscribe in an issue, what they have been allotted, and what is left to pay."""

    queryset = Allotment.objects.select_related("holder", "payable")
    serializer_class = AllotmentSerializer
    filterset_class = AllotmentFilters
    reads_logged_as = _("%(who)s read allotment lists.")

    def get_queryset(self) -> QuerySet[Any]:
        return with_balance(super().get_queryset())

    @writes(NewAllotmentSerializer, _("%(who)s added %(subject)s to an allotment list."), status=201)
    def create(self, values: dict[str, Any]) -> Allotment:
        """Add a row, until the board has allotted. Directors' conflicts are marked in the browser."""
        return allotments.add_row(user=self.user, **values)

    @writes(AllotmentChangeSerializer, _("%(who)s changed the row of %(subject)s in an allotment list."))
    def partial_update(self, row: Allotment, values: dict[str, Any]) -> Allotment:
        """Change the details that are sent, until the board has allotted."""
        kept = {name: getattr(row, name) for name in DETAILS}
        allotments.update_row(user=self.user, row=row, directors=list(row.directors.all()), **kept | values)
        return row

    @action(["post"], detail=True)
    @writes(AnswerSerializer, _("%(who)s recorded what %(subject)s has subscribed for in an issue."))
    def subscribe(self, row: Allotment, values: dict[str, Any]) -> Allotment:
        """Record the subscriber's answer, in an issue that is resolved."""
        fixed = row.fixed_units if values["subscribed_units"] else None
        allotments.record_subscription(user=self.user, row=row, fixed_units=fixed, **values)
        return row

    @action(["post"], detail=True)
    @writes(
        ListChangeSerializer,
        _("%(who)s removed a row from the allotment list of %(subject)s."),
        gives=RemovalSerializer,
    )
    def remove(self, row: Allotment, values: dict[str, Any]) -> tuple[UnitIssue, dict[str, int]]:
        """Remove a row that has not paid, until the board has allotted."""
        allotments.remove_row(user=self.user, row=row, **values)
        return row.issue, {"removed": row.pk}
