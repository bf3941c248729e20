"""Who did what in a company."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from issuers.models.base import PermanentRecord
from issuers.models.people import User


class Topic(models.TextChoices):
    CHANGE = "change", _("Changes to the records")
    BOARD = "board", _("Votes and decisions")
    DOWNLOAD = "download", _("Exports and downloads")
    ACCESS = "access", _("People and access")


class Activity(PermanentRecord):
    """An entry points at its subject and never names it, so anonymising a holder reaches the log too."""

    user = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    topic = models.CharField(max_length=10, choices=Topic)
    # By language, with {who} and {subject} still to be filled in.
    sentences = models.JSONField()
    subject_model = models.CharField(max_length=100, blank=True)
    subject_id = models.BigIntegerField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["company", "created_at"])]

    def __str__(self) -> str:
        return self.get_topic_display()
