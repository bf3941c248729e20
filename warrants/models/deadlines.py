"""Deadlines as last derived from the records, and each secretary's daily e-mail about them."""

from datetime import date
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext, pgettext, pgettext_lazy

from issuers.base.languages import in_active_language
from issuers.models import Company, CorporateAction, User
from issuers.models.base import CompanyRecord, ScopedQuerySet
from warrants.models.issues import UnitIssue
from warrants.models.series import Series
from warrants.rules.clauses import cite
from warrants.rules.deadlines import MILESTONES, NEAR, TICKED_BY_HAND, Kind

OPEN = Q(is_done=False, ticked_at=None)


class DeadlineQuerySet(ScopedQuerySet["Deadline"]):
    def late(self, today: date) -> Self:
        return self.filter(OPEN, day__lt=today).exclude(kind__in=MILESTONES)

    def outstanding(self, today: date, until: date = date.max) -> Self:
        """What is late, and what lies ahead up to `until`."""
        return self.filter(OPEN, day__lte=until).exclude(kind__in=MILESTONES, day__lt=today)

    def to_show(self) -> Self:
        return self.select_related("company", "series", "ticked_by")


class Deadline(CompanyRecord):
    """All but the tick is derived, and is written anew when the facts change."""

    key = models.CharField(max_length=80)
    kind = models.CharField(max_length=20, choices=Kind)
    series = models.ForeignKey(Series, models.CASCADE, null=True, related_name="+")
    action = models.ForeignKey(CorporateAction, models.CASCADE, null=True, related_name="+")
    issue = models.ForeignKey(UnitIssue, models.CASCADE, null=True, related_name="+")
    day = models.DateField()
    is_provisional = models.BooleanField(default=False)
    clause = models.CharField(max_length=60)
    section = models.CharField(max_length=60)
    texts: Any = models.JSONField()  # what it is about, and a note, by language
    url = models.CharField(max_length=200)  # where it is dealt with; empty if that is its own page
    is_done = models.BooleanField(default=False)
    done_on = models.DateField(null=True)

    # Calendar programs tell by these that an entry has changed.
    revision = models.PositiveIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)

    basis = models.CharField(max_length=64)
    ticked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    ticked_at = models.DateTimeField(null=True)
    remark = models.TextField(blank=True)

    objects = DeadlineQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = pgettext_lazy("deadline", "deadline")
        verbose_name_plural = pgettext_lazy("deadline", "deadlines")
        ordering = ["day", "pk"]
        indexes = [models.Index(fields=["company", "day"], name="deadline_by_day")]
        constraints = [
            models.UniqueConstraint(fields=["series", "key"], name="one_deadline_per_duty"),
            models.UniqueConstraint(
                fields=["company", "key"], condition=Q(series=None), name="one_deadline_per_company_duty"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} ({self.subject})"

    @property
    def subject(self) -> str:
        return ", ".join(str(part) for part in (self.series, in_active_language(self.texts)["about"]) if part)

    @property
    def note(self) -> str:
        return in_active_language(self.texts)["note"]

    @property
    def source(self) -> str:
        clause = self.clause and gettext("The terms, %(clause)s") % {"clause": cite(self.clause)}
        return self.section or clause or pgettext("source of a deadline", "The terms")

    @property
    def target(self) -> str:
        return self.url or self.get_absolute_url()

    @property
    def is_open(self) -> bool:
        return not (self.is_done or self.ticked_at)

    @property
    def is_late(self) -> bool:
        return self.is_open and self.kind not in MILESTONES and self.day < timezone.localdate()

    @property
    def is_ticked_by_hand(self) -> bool:
        return self.kind in TICKED_BY_HAND

    @property
    def status(self) -> tuple[str, str]:
        """A word, and its badge's tone."""
        today = timezone.localdate()
        if self.is_done and self.done_on and self.done_on > self.day and self.kind not in MILESTONES:
            return pgettext("deadline", "Done late"), "neutral"
        if self.is_done or (self.ticked_at and self.is_ticked_by_hand):
            return pgettext("deadline", "Done"), "good"
        if self.ticked_at:
            return pgettext("deadline", "Set aside"), "neutral"
        if self.is_late:
            return pgettext("deadline", "Late"), "bad"
        if self.day < today:
            return pgettext("deadline", "Passed"), "neutral"
        if self.day <= today + NEAR:
            return pgettext("deadline", "Today") if self.day == today else pgettext(
                "deadline", "Near"
            ), "waiting"
        return pgettext("deadline", "Coming"), "neutral"


class Derivation(models.Model):
    """The newest job and subscription notice that a company's deadlines have taken into account."""

    company = models.OneToOneField(Company, models.CASCADE, related_name="derivation")
    last_job = models.BigIntegerField(default=0)
    last_subscription = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.company)


class DailyMail(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="daily_mail")
    is_on = models.BooleanField(default=True)
    queued_on = models.DateField(null=True)
    sent_on = models.DateField(null=True)

    def __str__(self) -> str:
        return str(self.user)
