"""Keeping watch over a series' last day."""

from django.db import models
from django.utils.translation import gettext

from issuers.models.base import CompanyRecord
from warrants.models.series import Series


class Lapse(CompanyRecord):
    """It owns the movements that lapse the series' warrants.

    `review_on` is the next day on which the calendar alone can lapse a warrant, or change a notice.
    """

    series = models.OneToOneField(Series, models.CASCADE)
    review_on = models.DateField(null=True, db_index=True)

    def __str__(self) -> str:
        return gettext("the lapse of %(series)s") % {"series": self.series}

    def get_absolute_url(self) -> str:
        return self.series.get_absolute_url()
