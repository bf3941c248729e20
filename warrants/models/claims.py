"""Claims on the company, and their set-off against what a subscriber owes."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models import User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import DayField, above_zero, not_negative
from warrants.models.holders import Holder
from warrants.models.issues import UnitIssue
from warrants.models.payments import MoneyField, Payable


class Claim(CompanyRecord):
    issue = models.ForeignKey(UnitIssue, models.PROTECT, related_name="claims", verbose_name=_("the issue"))
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="claims", verbose_name=_("creditor"))
    basis = models.CharField(
        _("what the claim rests on"),
        max_length=300,
        help_text=_("For example a loan agreement and its date."),
    )
    amount = MoneyField(_("amount of the claim"), validators=[above_zero])
    limit = MoneyField(_("may be set off"), validators=[not_negative])
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("claim")
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(limit__lte=models.F("amount")), name="limit_within_claim"
            )
        ]

    def __str__(self) -> str:
        return f"{self.holder.current}: {self.basis}"


class SetOff(PermanentRecord):
    """A reversal is negative, and has the day of what it reverses."""

    claim = models.ForeignKey(Claim, models.PROTECT, related_name="set_offs")
    payable = models.ForeignKey(Payable, models.PROTECT, related_name="set_offs")
    day = DayField(_("day of the set-off"))
    amount = MoneyField(_("amount"))
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")
    reason = models.TextField(_("reason"), blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return str(self.claim)

    def get_absolute_url(self) -> str:
        return self.payable.get_absolute_url()
