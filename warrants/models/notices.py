"""Notices to the holders of a series: the draft, and what was sent."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from issuers.models import CorporateAction, Document, Procedure, User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import DayField
from warrants.models.recalculations import Recalculation
from warrants.models.series import SERIES, Series, TermsVersion
from warrants.rules.choices import Channel
from warrants.rules.notices import NoticeKind


class Notice(CompanyRecord):
    """One cause may have several notices: when its facts change after sending, a correction is drafted."""

    Kind = NoticeKind

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("notice", "Draft")
        SENT = "sent", pgettext_lazy("notice", "Sent")
        SET_ASIDE = "set_aside", pgettext_lazy("notice", "Set aside")  # by the secretary
        WITHDRAWN = "withdrawn", pgettext_lazy("notice", "Withdrawn")  # its cause fell away

    series = models.ForeignKey(Series, models.PROTECT, related_name="notices", verbose_name=SERIES)
    kind = models.CharField(_("kind"), max_length=20, choices=NoticeKind)
    action = models.ForeignKey(
        CorporateAction, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("event")
    )
    procedure = models.ForeignKey(
        Procedure, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("procedure")
    )
    recalculation = models.ForeignKey(
        Recalculation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("recalculation"),
    )
    version = models.ForeignKey(
        TermsVersion, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("terms")
    )
    period = models.PositiveSmallIntegerField(_("number of the exercise period"), null=True, blank=True)
    corrects = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="corrections",
        verbose_name=pgettext_lazy("notice", "corrects"),
    )
    cause = models.CharField(max_length=50, blank=True)  # a key that lasts; empty for free text
    essence = models.CharField(max_length=64, blank=True)  # a hash of what would call for a correction
    due = models.DateField(pgettext_lazy("notice", "to be given by"), null=True, blank=True)
    wording: Any = models.JSONField(default=dict, blank=True)  # the secretary's own, by language and part

    state = models.CharField(pgettext_lazy("notice", "state"), max_length=10, choices=State, default="draft")
    # The day on which every holder had been told, by a channel that the terms allow.
    given_on = models.DateField(pgettext_lazy("notice", "given on"), null=True, blank=True)
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = pgettext_lazy("to holders", "notice")
        verbose_name_plural = pgettext_lazy("to holders", "notices")
        ordering = ["-pk"]
        indexes = [models.Index(fields=["company", "state", "given_on"], name="notice_by_state")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.series}"


class Dispatch(PermanentRecord):
    """A notice as it was sent. Its recipients are its deliveries."""

    notice = models.OneToOneField(Notice, models.PROTECT)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    day = models.DateField()
    register_day = models.DateField()  # the recipients are those who held warrants at the end of it
    sheet: Any = models.JSONField()  # company, number, series, rate, and texts by language
    channel = models.CharField(max_length=10, choices=Channel)  # the one to try first
    allowed: Any = models.JSONField()  # the channels that the terms allowed
    to_pledgees = models.BooleanField()
    to_marketplace = models.BooleanField()
    reply_to = models.EmailField(blank=True)
    mails_per_minute = models.PositiveSmallIntegerField()

    def __str__(self) -> str:
        return str(self.notice)

    def get_absolute_url(self) -> str:
        return self.notice.get_absolute_url()


class Publication(PermanentRecord):
    class Outlet(models.TextChoices):
        NEWSPAPER = "newspaper", pgettext_lazy("outlet", "Newspaper")
        MARKETPLACE = "marketplace", pgettext_lazy("outlet", "Marketplace or press release")

    dispatch = models.ForeignKey(Dispatch, models.PROTECT, related_name="publications")
    outlet = models.CharField(pgettext_lazy("outlet", "published through"), max_length=12, choices=Outlet)
    name = models.CharField(_("name of the newspaper or marketplace"), max_length=200)
    day = DayField(pgettext_lazy("outlet", "published on"))
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return self.name
