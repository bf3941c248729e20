"""What is to be paid, the money that comes and goes, and what each payment was for."""

from fractions import Fraction
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from issuers.base.forms import FigureField
from issuers.base.numbers import MAX_COUNT, ORE, show_amount
from issuers.models import User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, DayField, Get, Set

MAX_MONEY = MAX_COUNT * ORE


def whole_ore(value: Fraction) -> None:
    if value % ORE:
        raise ValidationError(gettext("A sum of money has at most two decimals."))
    if abs(value) > MAX_MONEY:
        raise ValidationError(gettext("The sum is too large."))


class MoneyField(AmountField[Set, Get]):
    """A Fraction, stored as whole öre or cents. Unlike other figures it can be summed and compared in SQL."""

    default_validators = [whole_ore]

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def from_db_value(self, value: Any, *_context: object) -> Fraction | None:
        return None if value is None else int(value) * ORE

    def get_prep_value(self, value: Any) -> Any:
        if (figure := self.to_python(value)) is None:
            return None
        if figure % ORE:
            raise ValueError(f"{figure} is not a whole number of öre.")
        return int(figure / ORE)

    def value_to_string(self, obj: models.Model) -> str:
        return str(self.value_from_object(obj))

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"form_class": FigureField, "validators": [whole_ore], **kwargs})


class Payable(CompanyRecord):
    """Something to pay, under one OCR reference. The record that owns it keeps it up to date."""

    reference = models.CharField(_("OCR reference"), max_length=25)
    amount = MoneyField(_("to pay"), default=0)
    currency = models.CharField(_("currency"), max_length=3)
    due = DayField(_("due"), null=True, blank=True)
    # Set once Bolagsverket has been told that it is paid. From then on it cannot be made unpaid.
    is_attested = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "reference"], name="references_differ"),
            models.CheckConstraint(condition=models.Q(amount__gte=0), name="payable_is_not_negative"),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return (self.owner or self.company).get_absolute_url()

    @property
    def owner(self) -> Any:
        """The record that has a one-to-one link to it, unless that has been removed."""
        links = (link.name for link in self._meta.related_objects if link.one_to_one)
        return next((getattr(self, name) for name in links if hasattr(self, name)), None)


class Payment(PermanentRecord):
    """Money received, as the bank shows it. A refund is negative, and a reversal has the opposite sign."""

    day = DayField(_("day of payment"))
    amount = MoneyField(_("amount"))
    currency = models.CharField(_("currency"), max_length=3)
    payer = models.CharField(_("payer"), max_length=200, blank=True)
    reference = models.CharField(_("reference given"), max_length=200, blank=True)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")
    reason = models.TextField(_("reason"), blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = _("payment")
        ordering = ["day", "pk"]
        constraints = [models.CheckConstraint(condition=~models.Q(amount=0), name="payment_is_not_zero")]

    def __str__(self) -> str:
        return f"{self.day}: {show_amount(self.amount)} {self.currency}"

    def get_absolute_url(self) -> str:
        credit = self.credits.first()
        return (credit.payable if credit else self.company).get_absolute_url()


class Credit(PermanentRecord):
    """What a payment counts for towards a payable, in the payable's currency."""

    payment = models.ForeignKey(Payment, models.PROTECT, related_name="credits")
    payable = models.ForeignKey(Payable, models.PROTECT, related_name="credits", db_index=False)
    amount = MoneyField(_("amount"))

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["payable", "amount"], name="credit_sums")]
