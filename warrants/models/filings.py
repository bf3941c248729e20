"""Filings with Bolagsverket of shares that were subscribed for with warrants (ABL 14:43)."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models import CapitalRecord
from issuers.models.base import CompanyRecord
from issuers.models.fields import CountField, DayField
from warrants.models.series import SERIES, Series


class Filing(CompanyRecord):
    series = models.ForeignKey(Series, models.PROTECT, related_name="filings", verbose_name=SERIES)
    number = CountField(_("number in the series"))
    filed_on = DayField(_("the filing reached Bolagsverket on"), null=True, blank=True)
    case_number = models.CharField(_("Bolagsverket's case number"), max_length=50, blank=True)
    registered_on = DayField(_("registered by Bolagsverket on"), null=True, blank=True)
    increase = models.OneToOneField(
        CapitalRecord,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("shares and capital"),
    )
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("filing of new shares")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["series", "number"], name="filing_numbers_differ"),
            models.CheckConstraint(
                name="registration_follows_filing",
                condition=models.Q(registered_on=None, increase=None)
                | models.Q(filed_on__isnull=False, registered_on__isnull=False, increase__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return gettext("%(series)s, filing no. %(number)s") % {"series": self.series, "number": self.number}
