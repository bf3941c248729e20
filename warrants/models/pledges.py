"""Warrants that a holder has pledged."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models.base import CompanyRecord
from issuers.models.fields import CountField, DayField, above_zero
from warrants.models.holders import Holder
from warrants.models.series import SERIES, Series


class Pledge(CompanyRecord):
    series = models.ForeignKey(Series, models.PROTECT, related_name="pledges", verbose_name=SERIES)
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="pledges", verbose_name=_("holder"))
    warrants = CountField(_("number of warrants"), validators=[above_zero])
    pledgee = models.CharField(_("pledgee"), max_length=200)
    address = models.TextField(
        _("the pledgee's postal address"), max_length=500, blank=True, help_text=_("Notices go here too.")
    )
    email = models.EmailField(_("the pledgee's e-mail"), blank=True)
    pledged_on = DayField(_("pledged on"))
    released_on = DayField(_("released on"), null=True, blank=True)
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("pledge")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.pledgee

    def get_absolute_url(self) -> str:
        return self.holder.get_absolute_url()
