"""Recording a payment or a refund by hand, and reversing one."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, ReasonForm, field_of, page
from warrants.models import Credit, Payable, Payment
from warrants.services import payments

OTHER_CURRENCY = _("Paid in another currency")


class PaymentForm(Form):
    day = field_of(Payment, "day", initial=timezone.localdate)
    amount = field_of(Payment, "amount")
    payer = field_of(Payment, "payer")
    reference = field_of(Payment, "reference")
    currency = forms.CharField(
        label=_("Currency"),
        required=False,
        validators=[RegexValidator(r"\A[A-Za-z]{3}\Z", _("Give a code of three letters, such as EUR."))],
    )
    counts_for = field_of(Credit, "amount", label=_("What it came to after exchange"), required=False)
    groups = [("", ["day", "amount", "payer", "reference"]), (OTHER_CURRENCY, ["currency", "counts_for"])]
    folded = (OTHER_CURRENCY,)

    def clean_currency(self) -> str:
        return self.cleaned_data["currency"].upper()


class PayablePage(FormPage):
    model = Payable

    def get_trail(self) -> list[Any]:
        return list(filter(None, [self.record.company, self.record.owner]))


@page("pay")
class RecordPayment(PayablePage):
    title = _("Record a payment")
    introduction = _("Enter it as the bank shows it, even if it is too little or too much.")
    form_class = PaymentForm
    success_message = _("The payment has been recorded.")

    def get_form_options(self) -> dict[str, Any]:
        payable, owed = self.record, payments.balance_of(self.record).owed
        amount = owed if owed > 0 else None
        return {
            "initial": {"amount": amount, "payer": str(payable.owner or ""), "reference": payable.reference}
        }

    def save(self, values: dict[str, Any]) -> None:
        payments.record_payment(user=self.user, payable=self.record, **values)


class RefundForm(Form):
    day = field_of(Payment, "day", initial=timezone.localdate)
    amount = field_of(Payment, "amount")
    payer = field_of(Payment, "payer", label=_("Paid back to"))
    reason = ReasonForm.base_fields["reason"]


@page("refund")
class RecordRefund(PayablePage):
    title = _("Record a refund")
    introduction = _(
        "For money that has really been paid back. A payment that was entered wrongly is reversed."
    )
    form_class = RefundForm

    def get_form_options(self) -> dict[str, Any]:
        owed = payments.balance_of(self.record).owed
        return {"initial": {"amount": -owed if owed < 0 else None, "payer": str(self.record.owner or "")}}

    def save(self, values: dict[str, Any]) -> None:
        payments.record_refund(user=self.user, payable=self.record, **values)


@page("reverse")
class ReversePayment(FormPage):
    model = Payment
    title = submit_label = _("Reverse the payment")
    introduction = _("For a payment that was entered wrongly. Both it and its reversal stay on record.")
    form_class = ReasonForm
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        payments.reverse_payment(user=self.user, payment=self.record, **values)
