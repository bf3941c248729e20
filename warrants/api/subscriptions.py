"""Subscription notices. Allotting, executing and filing them is done in the browser."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import ChoiceFilter, FilterSet
from rest_framework import serializers
from rest_framework.decorators import action

from issuers.api.documents import FileSerializer
from issuers.api.kit import (
    FlagFilter,
    IdFilter,
    ModelInput,
    Output,
    Reason,
    Records,
    TextFilter,
    days,
    described,
    fields,
    writes,
)
from issuers.api.kit.parsers import UploadParser
from warrants.api.holders import CurrentHolder, HolderFilter
from warrants.api.ledger import certificate_numbers
from warrants.api.payments import BalanceSerializer
from warrants.models import Subscription
from warrants.models.subscriptions import Stage
from warrants.services import subscription_corrections, subscriptions
from warrants.services.payments import with_balance


class SubscriptionSerializer(Output):
    holder = CurrentHolder()
    certificates = serializers.ListField(child=fields.Count())
    balance = BalanceSerializer(source="*")
    state = fields.Choice(Stage.choices, source="stage", help_text="Whether it is paid is told by `balance`.")

    class Meta:
        model = Subscription
        fields = [
            *("id", "series", "number", "holder", "received_on", "period", "warrants", "net_strike"),
            *("market_price", "account", "certificates", "agent_reference", "late_reason", "form"),
            *("price", "shares_per_warrant", "quota_value", "shares", "leftover", "amount", "currency"),
            *("claim_amount", "balance", "state", "is_held", "is_preliminary", "is_outdated"),
            *("executed_on", "movement", "end_reason"),
        ]
        extra_kwargs = described(
            price="Null until the strike is fixed.",
            is_held="It missed a cut-off, or the strike is not fixed. It is released by itself.",
            is_preliminary="It is too late for an event whose new terms do not yet apply.",
            form="A document's id.",
            movement="The exercise in the ledger, once it is executed.",
        )


class NewSubscriptionSerializer(ModelInput):
    warrants = fields.Count(min_value=1, required=False)
    shares = fields.Count(min_value=1, required=False, help_text="Instead of `warrants`, or to check them.")
    certificates = certificate_numbers()

    class Meta:
        model = Subscription
        fields = [
            *("series", "holder", "received_on", "warrants", "shares", "net_strike", "market_price"),
            *("account", "certificates", "agent_reference", "late_reason"),
        ]


class SignedFormSerializer(FileSerializer):
    reason = fields.Text(default="", allow_blank=True, help_text="Needed to replace an earlier form.")


class SubscriptionFilters(FilterSet):
    series = IdFilter()
    holder = HolderFilter()
    state = ChoiceFilter("stage", choices=Stage.choices)
    is_owing = FlagFilter(method="owing", help_text="Something is left to pay.")
    ocr_reference = TextFilter("payable__reference")
    agent_reference = TextFilter()
    first_day, last_day = days("received_on")

    def owing(self, records: QuerySet[Any], _name: str, is_owing: bool) -> QuerySet[Any]:
        return records.filter(owed__gt=0) if is_owing else records.filter(owed__lte=0)


class Subscriptions(Records):
    """Subscription notices (anmälan om teckning), with what each comes to and what is left to pay."""

    queryset = Subscription.objects.select_related("holder", "payable")
    serializer_class = SubscriptionSerializer
    filterset_class = SubscriptionFilters
    examples = {"create": {"series": 1, "holder": 1, "received_on": "2025-06-13", "warrants": 100}}
    reads_logged_as = _("%(who)s read subscription notices.")

    def get_queryset(self) -> QuerySet[Any]:
        return with_balance(super().get_queryset())

    @writes(
        NewSubscriptionSerializer, _("%(who)s entered a subscription notice from %(subject)s."), status=201
    )
    def create(self, values: dict[str, Any]) -> Subscription:
        """Enter a notice. It is checked against the terms and the register, and reserves its warrants."""
        return subscriptions.enter_subscription(user=self.user, **values)

    @action(["post"], detail=True, parser_classes=[UploadParser])
    @writes(SignedFormSerializer, _("%(who)s attached the signed form of %(subject)s."))
    def form(self, notice: Subscription, values: dict[str, Any]) -> Subscription:
        """Attach the signed form. Only secretaries can read it, and anonymising the holder deletes it."""
        subscriptions.attach_form(user=self.user, notice=notice, form=values["file"], reason=values["reason"])
        return notice

    @action(["post"], detail=True)
    @writes(Reason, _("%(who)s rejected a subscription notice from %(subject)s."))
    def reject(self, notice: Subscription, values: dict[str, Any]) -> Subscription:
        """For a notice that is invalid, or left unpaid after a demand."""
        subscription_corrections.reject(user=self.user, **_only(notice), **values)
        return notice

    @action(["post"], detail=True)
    @writes(Reason, _("%(who)s annulled a subscription notice from %(subject)s."))
    def annul(self, notice: Subscription, values: dict[str, Any]) -> Subscription:
        """For a notice that should never have been entered. The holder gets the warrants back."""
        subscription_corrections.annul(user=self.user, **_only(notice), **values)
        return notice


def _only(notice: Subscription) -> dict[str, Any]:
    return {"series": notice.series, "notices": Subscription.objects.filter(pk=notice.pk)}
