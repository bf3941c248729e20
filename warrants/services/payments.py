"""Money received and refunded, and what is left to pay. It knows nothing of what is paid for."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import Any, TypeVar

from django.db import models, transaction
from django.db.models import ExpressionWrapper, F, Func, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show_amount
from issuers.models import Company, User
from issuers.services.access import act_on, require_reason, store
from issuers.services.decisions import facts_changed
from warrants.models import Credit, Payable, Payment, SetOff
from warrants.models.payments import MoneyField
from warrants.rules.payments import FIRST_SERIAL, ocr_reference, serial_of

M = TypeVar("M", bound=models.Model)
BATCH = 500


def open_payables(company: Company, count: int, *, currency: str, due: date | None = None) -> list[Payable]:
    """For services that hold the company's lock. None is ever deleted, so no reference is used twice."""
    last = Payable.objects.filter(company=company).order_by("pk").last()
    first = serial_of(last.reference) + 1 if last else FIRST_SERIAL
    payables = [
        Payable(company=company, reference=ocr_reference(serial), currency=currency, due=due)
        for serial in range(first, first + count)
    ]
    return Payable.objects.bulk_create(payables, batch_size=BATCH)


def money_sum(rows: QuerySet[Any], key: str, outer: str) -> Coalesce:
    """The sum of `amount` over those `rows` whose `key` is the outer query's `outer`."""
    # `Sum` would add a GROUP BY, which makes the subquery a good deal slower.
    sums = rows.filter(**{key: OuterRef(outer)}).order_by().annotate(sum=Func("amount", function="SUM"))
    return Coalesce(Subquery(sums.values("sum")), 0, output_field=MoneyField())


def with_balance(records: QuerySet[M], *, until: date = date.max) -> QuerySet[Any]:
    """Payables, or records with a `payable`, with `paid`, `set_off` and `owed` (negative if overpaid)."""
    path = "" if records.model is Payable else "payable__"
    credits = Credit.objects.all() if until == date.max else Credit.objects.filter(payment__day__lte=until)
    return records.annotate(
        paid=money_sum(credits, "payable", f"{path}pk"),
        set_off=money_sum(SetOff.objects.filter(day__lte=until), "payable", f"{path}pk"),
        owed=ExpressionWrapper(F(f"{path}amount") - F("paid") - F("set_off"), output_field=MoneyField()),
    )


def balance_of(payable: Payable) -> Any:
    return with_balance(Payable.objects.filter(pk=payable.pk)).get()


def require_past(day: date, field: str = "day") -> None:
    if day > timezone.localdate():
        raise Refusal(
            _("%(day)s has not come yet. Record it when it has happened.") % {"day": day}, field=field
        )


@transaction.atomic
def record_payment(
    *,
    user: User,
    payable: Payable,
    day: date,
    amount: Fraction,
    payer: str,
    reference: str = "",
    currency: str = "",
    counts_for: Fraction | None = None,
) -> Payment:
    """Too little and too much are both recorded. Money in another currency `counts_for` what it bought."""
    act_on(payable, user)
    _require_positive(amount, "amount")
    currency = currency or payable.currency
    if currency == payable.currency and counts_for not in (None, amount):
        raise Refusal(_("Leave this empty unless the payment is in another currency."), field="counts_for")
    if currency != payable.currency:
        if counts_for is None:
            text = _("Give what the payment came to in %(currency)s.") % {"currency": payable.currency}
            raise Refusal(text, field="counts_for")
        _require_positive(counts_for, "counts_for")
    payment = Payment(day=day, amount=amount, currency=currency, payer=payer, reference=reference)
    return _enter(payment, user, payable.company, {payable: counts_for or amount})


@transaction.atomic
def record_refund(
    *, user: User, payable: Payable, day: date, amount: Fraction, payer: str, reason: str
) -> Payment:
    """Money paid back to `payer`."""
    act_on(payable, user)
    _require_positive(amount, "amount")
    refund = Payment(
        day=day, amount=-amount, currency=payable.currency, payer=payer, reason=require_reason(reason)
    )
    return _enter(refund, user, payable.company, {payable: -amount})


@transaction.atomic
def reverse_payment(*, user: User, payment: Payment, reason: str) -> Payment:
    """For a payment that was entered wrongly. It is dated as the mistake, which then counts on no day."""
    act_on(payment, user)
    if payment.reverses_id or Payment.objects.filter(reverses=payment).exists():
        raise Refusal(_("This has already been reversed, or is itself a reversal."))
    reversal = Payment(
        day=payment.day,
        amount=-payment.amount,
        currency=payment.currency,
        payer=payment.payer,
        reference=payment.reference,
        reverses=payment,
        reason=require_reason(reason),
    )
    credited: dict[Payable, Fraction] = {}
    for credit in payment.credits.select_related("payable"):
        credited[credit.payable] = credited.get(credit.payable, Fraction(0)) - credit.amount
    return _enter(reversal, user, payment.company, credited)


def record_in_full(
    *, user: User, company: Company, day: date, debts: Sequence[tuple[Payable, Fraction, str]]
) -> None:
    """For services that hold the company's lock. A debt is a payable, what is owed on it, and the payer."""
    require_past(day)
    payments = [
        Payment(
            company=company,
            day=day,
            amount=owed,
            currency=payable.currency,
            payer=payer,
            reference=payable.reference,
            created_by=user,
        )
        for payable, owed, payer in debts
    ]
    Payment.objects.bulk_create(payments, batch_size=BATCH)
    credits = [
        Credit(company=company, payment=payment, payable=payable, amount=payment.amount)
        for (payable, _owed, _payer), payment in zip(debts, payments, strict=True)
    ]
    Credit.objects.bulk_create(credits, batch_size=BATCH)
    facts_changed(company)


def require_attested_is_paid(payable: Payable) -> None:
    if payable.is_attested and balance_of(payable).owed > 0:
        raise Refusal(
            _(
                "Bolagsverket has been told that this is paid in full. "
                "Record the right payment first, or take back the filing."
            )
        )


def _require_positive(amount: Fraction, field: str) -> None:
    if amount <= 0:
        raise Refusal(_("The figure must be above zero."), field=field)


def _enter(payment: Payment, user: User, company: Company, credited: dict[Payable, Fraction]) -> Payment:
    require_past(payment.day)
    payment.company, payment.created_by = company, user
    store(payment, user)
    for payable, amount in credited.items():
        if amount < 0 and (paid := balance_of(payable).paid) < -amount:
            text = _("Only %(paid)s has been paid and not refunded.") % {"paid": show_amount(paid)}
            raise Refusal(text, field="amount")
        store(Credit(company=company, payment=payment, payable=payable, amount=amount), user)
        require_attested_is_paid(payable)
    facts_changed(company)
    return payment
