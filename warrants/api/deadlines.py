"""Deadlines, as they were last derived from the records."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import ChoiceFilter, FilterSet
from rest_framework import serializers
from rest_framework.decorators import action

from issuers.api.kit import FlagFilter, IdFilter, Input, Output, Records, days, fields, writes
from warrants.models import Deadline
from warrants.models.deadlines import OPEN
from warrants.rules.deadlines import Kind
from warrants.services import deadlines


class DeadlineSerializer(Output):
    event = serializers.IntegerField(source="action_id", allow_null=True)
    title = fields.Text(source="__str__")
    note = fields.Text(allow_blank=True)
    basis = fields.Text(source="source", help_text="The clause or the section of law.")
    is_open = fields.Flag()
    is_late = fields.Flag()
    is_ticked_by_hand = fields.Flag(help_text="No record shows it to be done.")

    class Meta:
        model = Deadline
        fields = [
            *("id", "kind", "day", "is_provisional", "series", "event", "issue", "title", "note", "basis"),
            *("is_open", "is_late", "done_on", "is_ticked_by_hand", "ticked_at", "remark"),
        ]


class TickSerializer(Input):
    remark = fields.Text(required=False, allow_blank=True)


class DeadlineFilters(FilterSet):
    series = IdFilter()
    kind = ChoiceFilter(choices=Kind.choices)
    is_open = FlagFilter(method="open")
    first_day, last_day = days("day")

    def open(self, records: QuerySet[Deadline], _name: str, is_open: bool) -> QuerySet[Deadline]:
        return records.filter(OPEN if is_open else ~OPEN)


class Deadlines(Records):
    """What the terms and the law ask for, and by when. A deadline whose cause falls away is removed."""

    queryset = Deadline.objects.select_related("series")
    serializer_class = DeadlineSerializer
    filterset_class = DeadlineFilters

    @action(["post"], detail=True, url_path="tick-off")
    @writes(TickSerializer, _("%(who)s ticked off %(subject)s."))
    def tick_off(self, deadline: Deadline, values: dict[str, Any]) -> Deadline:
        """For a duty that no record shows to be done."""
        deadlines.tick_off(user=self.user, deadline=deadline, **values)
        return deadline
