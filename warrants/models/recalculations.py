"""Recalculations, what people enter for them, and when their results apply."""

from datetime import date
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.base.languages import in_active_language
from issuers.models import BoardDecision, CorporateAction, Document
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, DayField, above_zero
from warrants.models.series import SERIES, Series, TermsVersion
from warrants.rules.position import Carry, Position
from warrants.rules.working import Working


class FixingInput(CompanyRecord):
    """What the secretary has set by hand for fixing a series' strike."""

    series = models.OneToOneField(Series, models.PROTECT, related_name="fixing_input", verbose_name=SERIES)
    period_start = DayField(_("first day measured"), null=True, blank=True)
    period_end = DayField(_("last day measured"), null=True, blank=True)
    average = AmountField(
        _("average price"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_(
            "The marketplace's published average, or a valuation. It is used instead of daily prices."
        ),
    )
    valued_by = models.CharField(_("source of the average"), max_length=200, blank=True)
    document = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("document")
    )
    reason = models.TextField(_("reason"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("fixing of the strike")

    def __str__(self) -> str:
        return str(self.series)


class Judgement(CompanyRecord):
    """What no formula settles for one series and one event: a choice of clause, or entered figures."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="judgements", verbose_name=SERIES)
    action = models.ForeignKey(CorporateAction, models.PROTECT, verbose_name=_("event"))
    reading = models.CharField(_("clause or reading"), max_length=30, blank=True)
    adjustment: Any = models.JSONField(_("adjustment"), null=True, blank=True)  # rules.events.Adjustment
    document = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("document")
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("judgement")
        constraints = [models.UniqueConstraint(fields=["series", "action"], name="one_judgement_per_step")]

    def __str__(self) -> str:
        return f"{self.series}, {self.action}"


class Recalculation(PermanentRecord):
    """One step put to the board, with all that it was computed from. With no action it fixes the strike."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="recalculations", verbose_name=SERIES)
    action = models.ForeignKey(CorporateAction, models.PROTECT, null=True, related_name="recalculations")
    decision = models.OneToOneField(BoardDecision, models.PROTECT)
    version = models.ForeignKey(TermsVersion, models.PROTECT, related_name="+")
    corrects = models.ForeignKey("self", models.PROTECT, null=True, related_name="corrections")
    # The event was cancelled, so the step that this one corrects is undone.
    is_reversal = models.BooleanField(default=False)
    documents = models.ManyToManyField(Document, related_name="+")

    case = models.JSONField()  # rules.cases.Case, with its prices
    result = models.JSONField()  # before, carry, step and tied_day
    workings = models.JSONField()  # rules.working.Working, by language

    class Meta:
        verbose_name = _("recalculation")
        verbose_name_plural = _("recalculations")
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.decision)

    def get_absolute_url(self) -> str:
        return self.decision.get_absolute_url()

    @cached_property
    def before(self) -> Position:
        return Position.parse(self.result["before"])

    @cached_property
    def carry(self) -> Carry:
        return Carry.parse(self.result["carry"])

    @property
    def after(self) -> Position:
        return self.carry.position

    @property
    def tied_day(self) -> date | None:
        return date.fromisoformat(day) if (day := self.result["tied_day"]) else None

    @property
    def working(self) -> Working:
        return Working.parse(in_active_language(self.workings))


class Enactment(PermanentRecord):
    """From `day` on, the series' figures are those of the recalculation.

    A correction in the middle of a chain gets none: its last corrected step does.
    """

    series = models.ForeignKey(Series, models.PROTECT, related_name="enactments")
    recalculation = models.OneToOneField(Recalculation, models.PROTECT)
    day = models.DateField()
    # The same figures, which an earlier decision put in force from the wrong day.
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replaced_by")

    class Meta:
        ordering = ["day", "pk"]


class Progress(CompanyRecord):
    """What a series is waiting for, as last worked out. The home page and the sweep read it."""

    class State(models.TextChoices):
        UP_TO_DATE = "up_to_date", _("Up to date")
        WAITING = "waiting", _("Waiting for the period to end")
        MISSING_PRICES = "missing_prices", _("Prices are missing")
        NEEDS_INPUT = "needs_input", _("Something must be entered")
        WITH_BOARD = "with_board", _("Awaiting the board")
        REJECTED = "rejected", _("Rejected by the board")

    series = models.OneToOneField(Series, models.CASCADE)
    state = models.CharField(max_length=20, choices=State)
    action = models.ForeignKey(CorporateAction, models.CASCADE, null=True, related_name="+")
    problems = models.JSONField(default=dict)  # sentences, by language
    missing = models.JSONField(default=dict)  # ISO days, by security's id
    ready_on = models.DateField(null=True)
    due = models.DateField(null=True)
    review_on = models.DateField(null=True, db_index=True)

    def __str__(self) -> str:
        return self.get_state_display()
