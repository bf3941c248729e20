"""Money received and refunded."""

from typing import Any

from django.core.validators import RegexValidator
from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError

from issuers.api.kit import Input, Output, Reason, Records, TextFilter, days, fields, writes
from warrants.models import Credit, Payable, Payment
from warrants.models.payments import whole_ore
from warrants.services import payments

CURRENCY = RegexValidator(r"^[A-Za-z]{3}$", _("Give a code of three letters, such as EUR."))


class BalanceSerializer(serializers.Serializer):
    """For a record `with_balance`."""

    ocr_reference = fields.Text(source="payable.reference")
    amount = fields.Amount(source="payable.amount")
    currency = fields.Text(source="payable.currency")
    due = fields.Day(source="payable.due", allow_null=True)
    paid = fields.Amount()
    set_off = fields.Amount()
    owed = fields.Amount(help_text="Negative if too much has been paid.")


class CreditSerializer(Output):
    ocr_reference = fields.Text(source="payable.reference")

    class Meta:
        model = Credit
        fields = ["ocr_reference", "amount"]


class PaymentSerializer(Output):
    credits = CreditSerializer(many=True, help_text="What it counts for, in the currency of what was owed.")
    reversed_by = serializers.IntegerField(source="reversal.pk", allow_null=True)

    class Meta:
        model = Payment
        fields = [
            *("id", "day", "amount", "currency", "payer", "reference", "credits", "reason"),
            *("reverses", "reversed_by", "created_at"),
        ]


class Money(Input):
    ocr_reference = fields.Text(
        source="payable", max_length=25, help_text="Of a subscription or an allotment."
    )
    day = fields.Day()
    amount = fields.Amount(validators=[whole_ore])
    payer = fields.Text(max_length=200, allow_blank=True, default="")

    def validate_ocr_reference(self, reference: str) -> Payable:
        if payable := self.context["view"].scoped(Payable.objects.filter(reference=reference)).first():
            return payable
        raise ValidationError(gettext("The company has no such record."))


class NewPaymentSerializer(Money):
    reference = fields.Text(
        max_length=200, allow_blank=True, required=False, help_text="As the payer gave it."
    )
    currency = fields.Text(
        max_length=3, validators=[CURRENCY], required=False, help_text="If it is not that of what is owed."
    )
    counts_for = fields.Amount(
        validators=[whole_ore], required=False, help_text="What another currency came to after exchange."
    )

    def validate_currency(self, code: str) -> str:
        return code.upper()


class RefundSerializer(Money, Reason):
    pass


class PaymentFilters(FilterSet):
    ocr_reference = TextFilter(method="towards")
    first_day, last_day = days("day")

    def towards(self, records: QuerySet[Payment], _name: str, reference: str) -> QuerySet[Payment]:
        payables = Payable.objects.filter(company=self.request.auth.company_id, reference=reference)
        return records.filter(pk__in=Credit.objects.filter(payable__in=payables).values("payment"))


class Payments(Records):
    """Payments as the bank shows them. A refund is negative, and a reversal has the opposite sign."""

    queryset = Payment.objects.select_related("reversal").prefetch_related(
        Prefetch("credits", Credit.objects.select_related("payable"))
    )
    serializer_class = PaymentSerializer
    filterset_class = PaymentFilters
    reads_logged_as = _("%(who)s read payments.")

    @writes(NewPaymentSerializer, _("%(who)s recorded the payment %(subject)s."), status=201)
    def create(self, values: dict[str, Any]) -> Payment:
        """Record money received, even if it is too little or too much."""
        return payments.record_payment(user=self.user, **values)

    @action(["post"], detail=False)
    @writes(RefundSerializer, _("%(who)s recorded the refund %(subject)s."), status=201)
    def refund(self, values: dict[str, Any]) -> Payment:
        """Record money that has been paid back to `payer`. Give the amount without a sign."""
        return payments.record_refund(user=self.user, **values)

    @action(["post"], detail=True)
    @writes(Reason, _("%(who)s reversed a payment, with %(subject)s."), status=201)
    def reverse(self, payment: Payment, values: dict[str, Any]) -> Payment:
        """For a payment that was entered wrongly. The answer is the reversal."""
        return payments.reverse_payment(user=self.user, payment=payment, **values)
