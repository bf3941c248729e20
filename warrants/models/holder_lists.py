"""A list of a series' holders on a day, on its way into the register."""

from typing import Any

from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from issuers.models import Import, Job, User
from issuers.models.base import CompanyRecord
from issuers.models.fields import DayField
from warrants.models.series import Series


class HolderList(CompanyRecord):
    class State(models.TextChoices):
        COMPARING = "comparing", pgettext_lazy("holder list", "Being compared")
        COMPARED = "compared", pgettext_lazy("holder list", "Not posted")
        POSTING = "posting", pgettext_lazy("holder list", "Being posted")
        POSTED = "posted", pgettext_lazy("holder list", "Posted")
        REVERSED = "reversed", pgettext_lazy("holder list", "Reversed")

    series = models.ForeignKey(Series, models.PROTECT, related_name="holder_lists")
    upload = models.OneToOneField(Import, models.PROTECT, related_name="+")
    day = DayField(_("the list shows the holdings on"))
    state = models.CharField(max_length=10, choices=State, default=State.COMPARING)
    # Whoever last asked for it to be compared or posted: the job acts in that person's name.
    handled_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    # Counts each request for work, so that a job which has been overtaken stores nothing.
    request = models.PositiveIntegerField(default=0)

    compared_with = models.CharField(max_length=100, blank=True)  # the register's version
    summary: Any = models.JSONField(default=dict, blank=True)
    # For the preview, and emptied on posting. `differences` has a row for each holder: defer it in lists.
    reading: Any = models.JSONField(default=dict, blank=True)
    differences: Any = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = _("holder list")
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return gettext("Holder list of %(day)s") % {"day": self.day}
