"""Checks for `verify`: what is to be paid follows from what was subscribed for, and payments add up."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db.models import Case, F, When
from django.db.models.functions import Least
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.models import Company
from issuers.services.verification import Check, check_source
from warrants.models import Credit, Payment, SetOff, Settlement, Subscription, UnitIssue
from warrants.models.payments import MoneyField
from warrants.models.subscriptions import STANDING
from warrants.services.allotments import to_pay

PAYMENTS = gettext_lazy("Payments")


@check_source(payments=PAYMENTS)
def _payments(company: Company) -> Iterator[Check]:
    counts = {"payments": Payment.objects.filter(company=company).count()}
    yield Check(PAYMENTS, counts, partial(_credits, company))
    for find in (_reversals, _amounts_to_pay):
        yield Check(PAYMENTS, {}, partial(find, company))


def _credits(company: Company) -> Iterator[str]:
    for payment in Payment.objects.filter(company=company, credits=None):
        yield _("The payment %(payment)s counts towards nothing.") % {"payment": payment}
    alike = Credit.objects.filter(company=company, payment__currency=F("payable__currency"))
    for credit in alike.exclude(amount=F("payment__amount")).select_related("payment", "payable"):
        settlements = Settlement.objects.filter(subscription__payable=credit.payable)
        if not settlements.exclude(currency=credit.payable.currency).exists():  # or it was exchanged then
            text = _("The payment %(payment)s counts for another amount towards %(reference)s.")
            yield text % {"payment": credit.payment, "reference": credit.payable}


def _reversals(company: Company) -> Iterator[str]:
    kinds: list[Any] = [Payment, SetOff]
    for model in kinds:
        reversals = model.objects.filter(company=company, reverses__isnull=False)
        for reversal in reversals.exclude(day=F("reverses__day"), amount=-F("reverses__amount")):
            yield _("The reversal %(reversal)s does not mirror what it reverses.") % {"reversal": reversal}


def _amounts_to_pay(company: Company) -> Iterator[str]:
    text = _("The amount to pay under %(reference)s does not follow from what was subscribed for.")
    cash = When(stage__in=STANDING, then=F("amount") - Least("claim_amount", "amount"))
    notices = Subscription.objects.filter(company=company)
    wrong = notices.exclude(payable__amount=Case(cash, default=0, output_field=MoneyField()))
    for reference in wrong.order_by("pk").values_list("payable__reference", flat=True):
        yield text % {"reference": reference}
    for issue in UnitIssue.objects.filter(company=company):
        for row in issue.rows.select_related("payable").iterator():
            if row.payable.amount != to_pay(issue, row):
                yield text % {"reference": row.payable}
