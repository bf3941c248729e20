"""The dated history of share capital, shares and treasury shares."""

from fractions import Fraction

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models.base import CompanyRecord
from issuers.models.companies import Currency, ShareClass
from issuers.models.fields import AmountField, CountField, DayField, above_zero


class CapitalRecord(CompanyRecord):
    """The totals from one day on. Of two records on one day, the one entered last applies.

    Totals are either stated, or follow from the record before and an increase (the `added_` fields).
    """

    day = DayField(_("applies from"))
    share_capital = AmountField(_("share capital"), validators=[above_zero])
    currency = models.CharField(_("currency"), max_length=3, choices=Currency)
    note = models.CharField(_("what changed"), max_length=200, blank=True)
    added_class = models.ForeignKey(
        ShareClass, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("share class")
    )
    added_shares = CountField(_("new shares"), null=True, blank=True, validators=[above_zero])
    added_capital = AmountField(_("capital increase"), null=True, blank=True, validators=[above_zero])
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("shares and capital")
        ordering = ["-day", "-pk"]
        constraints = [
            models.CheckConstraint(
                name="an_increase_is_complete",
                condition=models.Q(added_class=None, added_shares=None, added_capital=None)
                | models.Q(added_class__isnull=False, added_shares__gt=0, added_capital__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return self.day.isoformat()

    @property
    def is_increase(self) -> bool:
        return self.added_class_id is not None

    @property
    def shares(self) -> int:
        return sum(count.shares for count in self.counts.all())

    @property
    def treasury_shares(self) -> int:
        return sum(count.treasury_shares for count in self.counts.all())

    @property
    def votes(self) -> Fraction:
        return sum((count.shares * count.share_class.votes for count in self.counts.all()), Fraction(0))

    @property
    def quota_value(self) -> Fraction:
        return self.share_capital / self.shares


class ShareCount(CompanyRecord):
    record = models.ForeignKey(
        CapitalRecord, models.CASCADE, related_name="counts", verbose_name=_("shares and capital")
    )
    share_class = models.ForeignKey(ShareClass, models.PROTECT, verbose_name=_("share class"))
    shares = CountField(_("number of shares"))
    treasury_shares = CountField(_("of which the company holds"), default=0)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("number of shares")
        ordering = ["share_class"]
        constraints = [
            models.UniqueConstraint(fields=["record", "share_class"], name="one_count_per_class"),
            models.CheckConstraint(
                condition=models.Q(treasury_shares__lte=models.F("shares")), name="treasury_within_shares"
            ),
        ]

    def __str__(self) -> str:
        return str(self.share_class)
