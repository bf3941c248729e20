"""Warrant certificates (teckningsoptionsbevis), numbered within their series."""

from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models.base import CompanyRecord
from issuers.models.fields import CountField, DayField, above_zero
from warrants.models.holders import Holder
from warrants.models.series import SERIES, Series


class Certificate(CompanyRecord):
    """What is printed on it never changes. It ends once, and its number is never used again."""

    class Ending(models.TextChoices):
        EXCHANGED = "exchanged", pgettext_lazy("certificate", "Exchanged")
        WITHDRAWN = "withdrawn", pgettext_lazy("certificate", "Withdrawn")
        TRANSFERRED = "transferred", pgettext_lazy("certificate", "Transferred")
        CANCELLED = "cancelled", pgettext_lazy("certificate", "Cancelled")
        EXERCISED = "exercised", pgettext_lazy("certificate", "Exercised")
        LAPSED = "lapsed", pgettext_lazy("certificate", "Lapsed")
        CORRECTED = "corrected", pgettext_lazy("certificate", "Void after a correction")

    series = models.ForeignKey(Series, models.PROTECT, related_name="certificates", verbose_name=SERIES)
    number = CountField(_("certificate number"))
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="certificates", verbose_name=_("holder"))
    made_out_to = models.CharField(_("made out to"), max_length=200)
    warrants = CountField(_("number of warrants"), validators=[above_zero])
    issued_on = DayField(_("issued on"))
    replaces = models.JSONField(_("replaces certificates"), default=list, blank=True)  # their numbers
    ended_on = DayField(_("no longer valid from"), null=True, blank=True)
    ending = models.CharField(_("why it is no longer valid"), max_length=20, choices=Ending, blank=True)
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("certificate")
        ordering = ["series_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["series", "number"], name="certificate_numbers_differ")
        ]

    def __str__(self) -> str:
        return gettext("%(series)s, no. %(number)s") % {"series": self.series, "number": self.number}

    def get_absolute_url(self) -> str:
        return self.holder.get_absolute_url()
