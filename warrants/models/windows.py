"""The days that move a series' exercise: reports, a new last day, and one holder's extension."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models import Procedure
from issuers.models.base import CompanyRecord
from issuers.models.fields import DayField
from warrants.models.holders import Holder
from warrants.models.series import SERIES, Series


class ReportDate(CompanyRecord):
    series = models.ForeignKey(Series, models.PROTECT, related_name="report_dates", verbose_name=SERIES)
    period = models.PositiveSmallIntegerField(_("number of the exercise period"))
    published = DayField(_("the report is published on"))
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("report date")
        constraints = [models.UniqueConstraint(fields=["series", "period"], name="one_report_per_period")]

    def __str__(self) -> str:
        return str(self.series)


class NewLastDay(CompanyRecord):
    series = models.ForeignKey(Series, models.PROTECT, related_name="new_last_days", verbose_name=SERIES)
    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="+", verbose_name=_("procedure"))
    day = DayField(_("new last day"))
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("new last day")
        constraints = [models.UniqueConstraint(fields=["series", "procedure"], name="one_new_last_day")]

    def __str__(self) -> str:
        return str(self.series)


class InsiderExtension(CompanyRecord):
    series = models.ForeignKey(Series, models.PROTECT, related_name="extensions", verbose_name=SERIES)
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="+", verbose_name=_("holder"))
    barred_from = DayField(_("barred from"))
    bar_ended = DayField(
        _("the bar ended on"),
        null=True,
        blank=True,
        help_text=_(
            "The first day on which the holder may subscribe again. Leave empty while the bar lasts."
        ),
    )
    until = DayField(
        _("may subscribe until"),
        null=True,
        blank=True,
        help_text=_("Leave empty to give all the time that the terms allow."),
    )
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("extension for inside information")
        ordering = ["barred_from", "pk"]

    def __str__(self) -> str:
        return f"{self.series}, {self.holder}"

    def get_absolute_url(self) -> str:
        return self.series.get_absolute_url()
