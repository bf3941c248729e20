"""A series of warrants, and the versions of its terms."""

from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from issuers.models import BoardDecision, Document, ShareClass, User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, CountField, DayField, above_zero, not_negative
from warrants.rules.terms import Terms

SERIES = pgettext_lazy("one", "series")


class Series(CompanyRecord):
    name = models.CharField(_("name"), max_length=100)
    share_class = models.ForeignKey(
        ShareClass, models.PROTECT, verbose_name=_("the warrants give shares of class")
    )
    max_warrants = CountField(_("most warrants in the series"), validators=[above_zero])
    issued_on = DayField(
        _("issue resolved on"), help_text=_("Events with a later ex-date lead to a recalculation.")
    )
    with_euroclear = models.BooleanField(_("the warrants are registered with Euroclear"), default=False)

    opening_on = DayField(
        _("day of the opening position"),
        null=True,
        blank=True,
        help_text=_("The figures include every event with an ex-date up to and including this day."),
    )
    opening: Any = models.JSONField(_("opening position"), null=True, blank=True)  # rules.position.InForce
    opening_dividends = AmountField(
        _("dividends per share so far in that financial year"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("They count towards a dividend threshold."),
    )
    opening_compensated = AmountField(
        _("of which holders have been compensated for"), null=True, blank=True, validators=[not_negative]
    )
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = SERIES
        verbose_name_plural = pgettext_lazy("many", "series")
        ordering = ["company__name", "issued_on", "pk"]
        constraints = [models.UniqueConstraint(fields=["company", "name"], name="series_names_differ")]

    def __str__(self) -> str:
        return self.name


class TermsVersion(PermanentRecord):
    """The terms as entered have no decision; an amendment applies once its decision is approved.

    Entering the terms again, before the board has approved anything, replaces the earlier entry.
    """

    series = models.ForeignKey(Series, models.PROTECT, related_name="versions")
    data = models.JSONField()
    follows_reports = models.BooleanField(default=False, editable=False)  # as `data` says; kept for speed
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    amends = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    decision = models.OneToOneField(BoardDecision, models.PROTECT, null=True, blank=True)
    applies_from = DayField(_("applies from"), null=True, blank=True)
    reason = models.TextField(blank=True)

    class Meta:
        verbose_name = _("terms")
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                name="amendments_are_decided_and_dated",
                condition=models.Q(amends=None, decision=None, applies_from=None)
                | models.Q(amends__isnull=False, decision__isnull=False, applies_from__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return str(self.series)

    @cached_property
    def terms(self) -> Terms:
        return Terms.parse(self.data)
