"""Notices to holders, and how each holder was reached. A person reads a notice before it is sent."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import ChoiceFilter, FilterSet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from issuers.api.kit import IdFilter, Listing, Output, Records, described
from issuers.base.languages import in_active_language
from warrants.api.holders import CurrentHolder, HolderFilter
from warrants.models import Delivery, Dispatch, Notice
from warrants.rules.deliveries import State


class NoticeTextSerializer(serializers.Serializer):
    language = serializers.CharField()
    subject = serializers.CharField()
    text = serializers.CharField()
    summary = serializers.CharField(allow_blank=True)
    facts = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()), help_text="Pairs of a label and a value."
    )
    statements = serializers.ListField(child=serializers.CharField())


class DispatchSerializer(Output):
    content = serializers.SerializerMethodField()

    class Meta:
        model = Dispatch
        fields = ["day", "register_day", "channel", "content"]
        extra_kwargs = described(
            register_day="The recipients held warrants at the end of this day.",
            channel="The one that was tried first.",
        )

    @extend_schema_field(NoticeTextSerializer)
    def get_content(self, dispatch: Dispatch) -> Any:
        return NoticeTextSerializer(in_active_language(dispatch.sheet["texts"])).data


class NoticeSerializer(Output):
    event = serializers.IntegerField(source="action_id", allow_null=True)
    sent = DispatchSerializer(source="dispatch", allow_null=True, help_text="Null until it is sent.")

    class Meta:
        model = Notice
        fields = [
            *("id", "series", "kind", "state", "event", "recalculation", "period", "corrects"),
            *("due", "given_on", "sent"),
        ]


class NoticeFilters(FilterSet):
    series = IdFilter()
    kind = ChoiceFilter(choices=Notice.Kind.choices)
    state = ChoiceFilter(choices=Notice.State.choices)


class Notices(Records):
    """Notices to the holders of a series: drafts, and those sent with their text."""

    queryset = Notice.objects.select_related("dispatch")
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilters


class DeliverySerializer(Output):
    holder = CurrentHolder(help_text="For a pledgee, the holder who has pledged.")

    class Meta:
        model = Delivery
        fields = [
            *("number", "holder", "capacity", "name", "address", "email", "later_address", "later_email"),
            *("language", "warrants", "state", "told_on"),
        ]
        extra_kwargs = described(
            later_address="Where it was sent again, as is `later_email`.",
        )


class DeliveryFilters(FilterSet):
    holder = HolderFilter()
    state = ChoiceFilter(choices=State.choices)


class Deliveries(Listing):
    """The recipients of a notice that has been sent."""

    queryset = Delivery.objects.select_related("holder")
    serializer_class = DeliverySerializer
    filterset_class = DeliveryFilters
    under = (Notice, "dispatch__notice")
    ordered_by = "number"
    reads_logged_as = _("%(who)s read the recipients of %(subject)s.")
