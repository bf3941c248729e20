"""Subscription notices (anmälan om teckning), what each has come to, and the board's allotments."""

from datetime import date
from fractions import Fraction
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models import BoardDecision, Document, Import, Job, User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, CountField, DayField, ExactField, above_zero
from warrants.models.filings import Filing
from warrants.models.holders import Holder
from warrants.models.ledger import Movement
from warrants.models.payments import MoneyField, Payable
from warrants.models.recalculations import Recalculation
from warrants.models.series import SERIES, Series
from warrants.rules.choices import DividendRight, Leftover
from warrants.rules.subscriptions import Rate, leftover_in_words


class Stage(models.TextChoices):
    """How far a notice has come. Whether it is paid is read from its payable."""

    RECEIVED = "received", pgettext_lazy("subscription", "Received")
    ALLOTTED = "allotted", pgettext_lazy("subscription", "Allotted")
    EXECUTED = "executed", pgettext_lazy("subscription", "Executed")
    REGISTERED = "registered", pgettext_lazy("subscription", "Registered")
    REJECTED = "rejected", pgettext_lazy("subscription", "Rejected")
    ANNULLED = "annulled", pgettext_lazy("subscription", "Annulled")


RESERVING = (Stage.RECEIVED, Stage.ALLOTTED)
STANDING = (*RESERVING, Stage.EXECUTED, Stage.REGISTERED)


class Figures(models.Model):
    price = AmountField(_("price per share"), null=True, blank=True)  # None until the strike is fixed
    shares_per_warrant = ExactField(_("shares per warrant"))
    quota_value = AmountField(_("quota value"))
    currency = models.CharField(_("currency"), max_length=3)
    shares = CountField(_("new shares"))
    amount = MoneyField(_("subscription amount"))
    leftover = ExactField(_("leftover fraction of a share"))
    leftover_rule = models.CharField(_("the terms on a leftover fraction"), max_length=20, choices=Leftover)

    class Meta:
        abstract = True

    @property
    def rate(self) -> Rate:
        return Rate(self.price, self.shares_per_warrant, self.quota_value, self.currency)

    @property
    def capital(self) -> Fraction:
        return self.shares * self.quota_value

    @property
    def leftover_in_words(self) -> str:
        return leftover_in_words(self.leftover, self.leftover_rule)


class ShareAllotment(PermanentRecord):
    """One board decision on many notices (ABL 14:36). `rows` is what the board saw."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="share_allotments", verbose_name=SERIES)
    decision = models.OneToOneField(BoardDecision, models.PROTECT)
    rows: Any = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.decision)

    def get_absolute_url(self) -> str:
        return self.decision.get_absolute_url()


class Subscription(CompanyRecord, Figures):
    """Its figures are those of its latest settlement."""

    series = models.ForeignKey(
        Series, models.PROTECT, related_name="subscriptions", verbose_name=SERIES, db_index=False
    )
    number = CountField(_("number in the series"))
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="subscriptions", verbose_name=_("holder"))
    received_on = DayField(_("received on"))
    period = CountField(_("exercise period number"))
    warrants = CountField(_("number of warrants"), validators=[above_zero])
    earlier_warrants = CountField(_("warrants in the holder's earlier notices of that day"), default=0)
    net_strike = models.BooleanField(_("the holder asks for net strike"), default=False)
    market_price = AmountField(
        _("market price set by a valuer"), null=True, blank=True, validators=[above_zero]
    )
    account = models.CharField(_("account for the new shares"), max_length=200, blank=True)
    certificates: Any = models.JSONField(_("certificates handed in"), default=list, blank=True)  # numbers
    form = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("the signed form")
    )
    agent_reference = models.CharField(_("the issuing agent's reference"), max_length=100, blank=True)
    # Tells a row of an agent's list from all others, so that no list can enter it again.
    list_key = models.CharField(max_length=64, blank=True, editable=False)
    late_reason = models.TextField(_("why it is entered after the last day"), blank=True)

    payable = models.OneToOneField(Payable, models.PROTECT, verbose_name=_("OCR reference"))
    claim_amount = MoneyField(_("to be paid by set-off"), default=0)
    claim = models.CharField(_("the claim that is set off"), max_length=300, blank=True)

    stage = models.CharField(_("state"), max_length=10, choices=Stage, default=Stage.RECEIVED)
    is_held = models.BooleanField(pgettext_lazy("subscription", "held"), default=False)
    is_preliminary = models.BooleanField(pgettext_lazy("subscription", "preliminary"), default=False)
    # The terms now give other figures, but the notice could not be settled again.
    is_outdated = models.BooleanField(_("differs from the terms as they now stand"), default=False)
    difference_note = models.TextField(_("how the difference was dealt with"), blank=True)
    allotment = models.ForeignKey(
        ShareAllotment,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="subscriptions",
        verbose_name=_("the board's allotment"),
    )
    executed_on = DayField(_("executed on"), null=True, blank=True)
    interim_shares = CountField(_("interim shares at execution"), null=True, blank=True)
    movement = models.OneToOneField(Movement, models.PROTECT, null=True, blank=True, related_name="+")
    filing = models.ForeignKey(
        Filing,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="subscriptions",
        verbose_name=_("filing of new shares"),
    )
    end_reason = models.TextField(_("why it does not stand"), blank=True)
    history = HistoricalRecords(
        history_change_reason_field=models.TextField(null=True),
        no_db_index=["holder", "form", "movement", "allotment", "filing"],
    )

    class Meta:
        verbose_name = _("subscription notice")
        verbose_name_plural = _("subscription notices")
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["series", "stage"], name="subscription_by_stage"),
            models.Index(
                fields=["series", "stage"], condition=Q(is_outdated=True), name="subscription_outdated"
            ),
            models.Index(fields=["company", "stage"], name="subscription_for_company"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["series", "number"], name="subscription_numbers_differ"),
            models.UniqueConstraint(
                fields=["series", "list_key"], condition=~Q(list_key=""), name="a_listed_row_is_entered_once"
            ),
            models.CheckConstraint(condition=Q(warrants__gt=0), name="subscription_uses_warrants"),
            models.CheckConstraint(
                name="execution_has_a_day",
                condition=Q(stage__in=["executed", "registered"], executed_on__isnull=False)
                | (~Q(stage__in=["executed", "registered"]) & Q(executed_on=None, filing=None)),
            ),
        ]

    def __str__(self) -> str:
        """Payments name what they are for by its subscriber."""
        return self.subscriber.name

    @property
    def title(self) -> str:
        return gettext("%(series)s, notice no. %(number)s") % {"series": self.series, "number": self.number}

    @property
    def subscriber(self) -> Holder:
        return self.holder.current

    @property
    def stands(self) -> bool:
        return self.stage in STANDING

    @property
    def set_off_used(self) -> Fraction:
        """A claim goes no further than the amount, which a new settlement may have lowered."""
        return min(self.claim_amount, self.amount)

    @property
    def cash_amount(self) -> Fraction:
        return self.amount - self.set_off_used if self.stands else Fraction(0)

    @property
    def further_shares(self) -> int:
        """What settlements have added since execution. After a reverse split it is negative."""
        return 0 if self.interim_shares is None else self.shares - self.interim_shares

    def carries_dividends_after(self, rule: DividendRight) -> date | None:
        """The new shares get a dividend whose record date is later than this day, once it has come."""
        if rule == DividendRight.EXECUTION:
            return self.executed_on
        return self.filing.registered_on if self.filing else None


class Settlement(PermanentRecord, Figures):
    """What a notice came to on one occasion. `recalculation` set its terms, if any has."""

    subscription = models.ForeignKey(Subscription, models.PROTECT, related_name="settlements")
    warrants = CountField()
    recalculation = models.ForeignKey(Recalculation, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.subscription)


class ExerciseDetails(CompanyRecord):
    """What the subscription form and list say beyond the terms (ABL 14:32)."""

    series = models.OneToOneField(
        Series, models.PROTECT, related_name="exercise_details", verbose_name=SERIES
    )
    account = models.CharField(
        _("account to pay to"), max_length=100, blank=True, help_text=_("For example a bankgiro number.")
    )
    send_to = models.TextField(_("where the form is sent"), max_length=500, blank=True)
    papers_at = models.CharField(
        _("where the articles and the annual report are kept available"), max_length=300, blank=True
    )
    resolution = models.TextField(
        _("the text of the issue resolution"),
        max_length=20_000,
        blank=True,
        help_text=_("The form and the list must contain it. Left empty, they refer to it as an annex."),
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("details for the subscription form")

    def __str__(self) -> str:
        return str(self.series)


class AgentList(CompanyRecord):
    """An issuing agent's list between upload and import. `result` is what the last check found."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="agent_lists")
    upload = models.OneToOneField(Import, models.PROTECT, related_name="+")
    day = DayField(_("day of receipt for rows without one"), null=True, blank=True)
    # The job acts in the name of whoever last asked for the list to be checked or imported.
    handled_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    request = models.PositiveIntegerField(default=0)  # a job that has been overtaken stores nothing
    result: Any = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return str(self.upload)
