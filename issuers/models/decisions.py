"""Board decisions, whatever they are about."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.base.languages import in_active_language
from issuers.models.base import M, PermanentQuerySet, PermanentRecord
from issuers.models.documents import Document
from issuers.models.fields import DayField
from issuers.models.people import User


class Stance(models.TextChoices):
    APPROVE = "approve", _("Approves")
    REJECT = "reject", _("Rejects")
    ABSTAIN = "abstain", _("Present, abstains")
    CONFLICT = "conflict", _("Has a conflict of interest")


class DecisionQuerySet(PermanentQuerySet[M]):
    def close(self, **outcome: Any) -> int:
        """The only change that a decision ever sees."""
        return models.QuerySet.update(self.filter(state=BoardDecision.State.OPEN), **outcome)


class BoardDecision(PermanentRecord):
    class State(models.TextChoices):
        OPEN = "open", _("Awaiting the board")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        VOID = "void", _("Void")

    matter = models.CharField(max_length=50)
    titles = models.JSONField()
    fingerprint = models.CharField(max_length=64)
    prepared_by = models.ManyToManyField(User, related_name="+")
    conflicted = models.ManyToManyField(User, related_name="+")
    not_before = models.DateField()
    due = models.DateField(_("due"), null=True, blank=True)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.OPEN)
    closed_at = models.DateTimeField(null=True, blank=True)
    decided_on = models.DateField(_("decided"), null=True, blank=True)
    # The board as it sat, and how each director stood: later changes of the board do not reach it.
    roll = models.JSONField(default=list, blank=True)
    by_casting_vote = models.BooleanField(default=False)
    by_sole_director = models.BooleanField(default=False)
    void_reasons = models.JSONField(null=True, blank=True)

    objects = DecisionQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("board decision")
        verbose_name_plural = _("board decisions")
        ordering = ["-pk"]
        indexes = [models.Index(fields=["company", "state"])]

    def __str__(self) -> str:
        return in_active_language(self.titles)

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def is_approved(self) -> bool:
        return self.state == self.State.APPROVED


class Meeting(PermanentRecord):
    """Minutes of a decision taken at a meeting. They count once a director who attended confirms them."""

    decision = models.ForeignKey(BoardDecision, models.PROTECT, related_name="meetings")
    held_on = DayField(_("day of the meeting"))
    minutes = models.ForeignKey(Document, models.PROTECT)
    reference = models.CharField(_("number and item in the minutes"), max_length=100, blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]


class MeetingCheck(PermanentRecord):
    """A director's answer to whether the meeting was recorded correctly."""

    meeting = models.OneToOneField(Meeting, models.PROTECT, related_name="answer")
    director = models.ForeignKey(User, models.PROTECT, related_name="+")
    confirms = models.BooleanField()
    comment = models.TextField(blank=True)


class Vote(PermanentRecord):
    """Cast by the director, or taken from a meeting's minutes. A director's latest vote counts."""

    decision = models.ForeignKey(BoardDecision, models.PROTECT, related_name="votes")
    meeting = models.ForeignKey(Meeting, models.PROTECT, null=True, blank=True, related_name="votes")
    director = models.ForeignKey(User, models.PROTECT, related_name="+")
    stance = models.CharField(max_length=10, choices=Stance)
    comment = models.TextField(pgettext_lazy("on a vote", "comment"), blank=True)

    class Meta:
        ordering = ["pk"]
