"""What the bank has reported. A line becomes a `Payment` when it is matched to something to pay."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.base.numbers import show_amount
from issuers.models import Document, User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, DayField
from warrants.models.payments import MoneyField, Payment

FORMATS = {"bgmax": "BgMax", "camt.053": "camt.053", "camt.054": "camt.054"}
TEXT_LENGTH = 200


class BankLine(PermanentRecord):
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    format = models.CharField(max_length=10, choices=FORMATS)
    day = DayField(_("day of payment"))
    amount = MoneyField(_("amount"))
    currency = models.CharField(_("currency"), max_length=3)
    payer = models.CharField(_("payer"), max_length=TEXT_LENGTH, blank=True)
    references = models.TextField(_("reference given"), blank=True)
    message = models.TextField(blank=True)
    address = models.TextField(blank=True)
    organisation_number = models.TextField(blank=True)
    account = models.TextField(blank=True)
    instructed_amount = AmountField(null=True, blank=True)
    instructed_currency = models.CharField(max_length=3, blank=True)
    is_reversal = models.BooleanField(default=False)
    # The sum that the account was credited with, and its identifiers parted by spaces.
    booked = MoneyField()
    bookings = models.TextField(blank=True)

    class Meta:
        verbose_name = _("payment from the bank")
        verbose_name_plural = _("payments from the bank")
        ordering = ["-day", "-pk"]
        indexes = [models.Index(fields=["company", "day"], name="bank_line_by_day")]

    def __str__(self) -> str:
        return f"{self.day}: {show_amount(self.amount)} {self.currency}"


class BankMark(CompanyRecord):
    """An identifier by which a line is recognised in another file. No two lines can have the same."""

    line = models.ForeignKey(BankLine, models.PROTECT, related_name="marks")
    format = models.CharField(max_length=10, choices=FORMATS)  # of the file that first gave it
    kind = models.CharField(max_length=12)
    digest = models.CharField(max_length=32)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "digest"], name="a_bank_payment_counts_once")
        ]


class BankMatch(CompanyRecord):
    """A payment that accounts for `amount` of a line, for as long as the payment is not reversed."""

    line = models.ForeignKey(BankLine, models.PROTECT, related_name="matches")
    payment = models.OneToOneField(Payment, models.PROTECT, related_name="bank_match")
    amount = MoneyField()
    was_recorded_by_hand = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]


class BankNote(PermanentRecord):
    """What was decided about a line. It is set aside if its latest note says so."""

    class Kind(models.TextChoices):
        SET_ASIDE = "set_aside", pgettext_lazy("bank line", "Set aside")
        BROUGHT_BACK = "brought_back", pgettext_lazy("bank line", "Brought back")
        UNMATCHED = "unmatched", pgettext_lazy("bank line", "Match undone")

    line = models.ForeignKey(BankLine, models.PROTECT, related_name="notes")
    kind = models.CharField(max_length=12, choices=Kind)
    reason: Any = models.JSONField(default=dict, blank=True)  # in every language
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]


class PaymentEntry(Payment):
    """A payment in the list of all, where one from the bank leads to its line."""

    class Meta:
        proxy = True
        verbose_name = _("payment")
        verbose_name_plural = _("payments")

    def get_absolute_url(self) -> str:
        match = getattr(self, "bank_match", None)
        return match.line.get_absolute_url() if match else super().get_absolute_url()
