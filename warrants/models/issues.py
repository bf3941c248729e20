"""A directed issue of units: shares, warrants or both."""

from datetime import date
from fractions import Fraction

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from issuers.models import BoardDecision, CapitalRecord, Document, ShareClass
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, CountField, DayField, ExactField, above_zero, not_negative
from warrants.models.payments import MoneyField
from warrants.models.series import SERIES, Series
from warrants.rules.resolutions import MeetingVote, filing_deadline, last_day_of


class UnitIssue(CompanyRecord):
    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("issue", "Draft")
        RESOLVED = "resolved", pgettext_lazy("issue", "Resolved")
        ALLOTTED = "allotted", pgettext_lazy("issue", "Allotted")
        FILED = "filed", pgettext_lazy("issue", "Filed")
        REGISTERED = "registered", pgettext_lazy("issue", "Registered")
        LAPSED = "lapsed", pgettext_lazy("issue", "Lapsed")
        CANCELLED = "cancelled", pgettext_lazy("issue", "Cancelled")

    class Route(models.TextChoices):
        MEETING = "meeting", _("The general meeting")
        AUTHORISATION = "authorisation", _("The board, under an authorisation")
        APPROVAL = "approval", _("The board, subject to the general meeting's approval")

    class PaysBy(models.TextChoices):
        CASH = "cash", _("In cash")
        SET_OFF = "set_off", _("By set-off")
        BOTH = "both", _("In cash or by set-off")

    UNDER_WAY = (State.RESOLVED, State.ALLOTTED, State.FILED)

    name = models.CharField(_("name of the issue"), max_length=100)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DRAFT)

    shares_per_unit = CountField(_("shares in a unit"), help_text=_("0 for an issue of warrants alone."))
    share_class = models.ForeignKey(
        ShareClass, models.PROTECT, null=True, blank=True, verbose_name=_("share class")
    )
    unit_price = AmountField(
        _("price per unit"), validators=[not_negative], help_text=_("0 for warrants that are free of charge.")
    )
    currency = models.CharField(_("currency"), max_length=3)
    max_units = CountField(_("most units"), validators=[above_zero])
    min_units = CountField(
        _("fewest units"),
        null=True,
        blank=True,
        help_text=_("Only if the resolution sets a minimum. It lapses if fewer are subscribed for."),
    )
    stated_quota_value = AmountField(
        _("quota value in the issue"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("Only if a resolution that is registered with this one changes the quota value."),
    )
    restricted_percent = ExactField(
        _("premium to the restricted reserve (%)"),
        default=0,
        validators=[not_negative],
        help_text=_("The rest goes to the unrestricted share premium reserve."),
    )
    guarantee_percent = ExactField(
        _("guarantee fee (%)"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("If the units pay a fee to guarantors. Their units then follow from their commitments."),
    )

    route = models.CharField(_("who resolves"), max_length=20, choices=Route, default=Route.MEETING)
    resolved_on = DayField(_("day of the resolution"), help_text=_("The planned day, until it is resolved."))
    proposer = models.CharField(
        _("proposed by"), max_length=200, blank=True, help_text=_("Leave empty if the board proposes it.")
    )
    authorised_on = DayField(_("the authorisation was given on"), null=True, blank=True)
    authorisation_registered_on = DayField(_("the authorisation was registered on"), null=True, blank=True)
    authorisation_ends = DayField(_("last day of the authorisation"), null=True, blank=True)
    authorises_departure = models.BooleanField(_("it allows a departure from pre-emption"), default=False)
    authorises_set_off = models.BooleanField(_("it allows payment by set-off"), default=False)
    includes_insiders = models.BooleanField(
        _("directors, employees or people close to them may subscribe"),
        default=False,
        help_text=_("Chapter 16 of the Companies Act. Marking a row of the list has the same effect."),
    )
    has_public_parent = models.BooleanField(
        _("the company is a subsidiary of a public company"), default=False
    )
    amends_articles = models.BooleanField(
        _("the articles' limits are amended at the same meeting"), default=False
    )

    eligible = models.TextField(
        _("who may subscribe"),
        blank=True,
        help_text=_("Leave empty if it is those on the allotment list (Bilaga A), and nobody else."),
    )
    reasons = models.TextField(_("reasons for departing from pre-emption"), blank=True)
    price_basis = models.TextField(_("basis for the price"), blank=True)
    allotment_basis = models.TextField(
        _("basis for allotment"), blank=True, help_text=_("Leave empty for pro rata to the subscriptions.")
    )
    dividend_terms = models.TextField(
        _("when new shares carry dividends"),
        blank=True,
        help_text=_("Leave empty for the first record date after they are registered."),
    )
    other_terms = models.TextField(
        _("other terms"), blank=True, help_text=_("For example clauses in the articles that bind the shares.")
    )

    subscription_start = DayField(
        _("first day to subscribe"),
        null=True,
        blank=True,
        help_text=_("Leave empty for the resolution's day."),
    )
    subscription_end = DayField(_("last day to subscribe"), null=True, blank=True)
    subscription_bank_days = CountField(_("or bank days to subscribe"), null=True, blank=True)
    payment_end = DayField(_("last day to pay"), null=True, blank=True)
    payment_bank_days = CountField(_("or bank days to pay"), null=True, blank=True)
    may_extend = models.BooleanField(_("the board may extend the periods"), default=True)
    pays_by = models.CharField(_("payment is made"), max_length=10, choices=PaysBy, default=PaysBy.CASH)
    set_off_cap = MoneyField(
        _("most that may be set off in all"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("Leave empty if only the recorded claims set the limit."),
    )
    account = models.CharField(
        _("account to pay to"), max_length=100, blank=True, help_text=_("For example a bankgiro number.")
    )

    # The company as it was when the issue was resolved.
    quota_value = AmountField(_("quota value"), null=True, blank=True)
    shares_before = CountField(_("shares before the issue"), null=True, blank=True)
    votes_before = ExactField(_("votes before the issue"), null=True, blank=True)
    capital_before = AmountField(_("share capital before the issue"), null=True, blank=True)

    votes_cast = ExactField(_("votes cast"), null=True, blank=True, validators=[above_zero])
    votes_for = ExactField(_("votes in favour"), null=True, blank=True, validators=[not_negative])
    shares_represented = CountField(_("shares represented"), null=True, blank=True, validators=[above_zero])
    shares_for = CountField(_("shares in favour"), null=True, blank=True)
    minutes = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("The minutes")
    )
    approved_on = DayField(_("approved by the general meeting on"), null=True, blank=True)
    approval_minutes = models.ForeignKey(
        Document,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("minutes of the approval"),
    )
    parent_approved_on = DayField(_("approved by the parent's general meeting on"), null=True, blank=True)

    extended_subscription_end = DayField(_("new last day to subscribe"), null=True, blank=True)
    extended_payment_end = DayField(_("new last day to pay"), null=True, blank=True)
    allotted_on = DayField(_("allotted on"), null=True, blank=True)
    filed_on = DayField(_("the filing reached Bolagsverket on"), null=True, blank=True)
    case_number = models.CharField(_("Bolagsverket's case number"), max_length=50, blank=True)
    registered_on = DayField(_("registered by Bolagsverket on"), null=True, blank=True)
    increase = models.OneToOneField(
        CapitalRecord,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("shares and capital"),
    )
    ended_on = DayField(_("ended on"), null=True, blank=True)
    end_reason = models.TextField(_("reason"), blank=True)
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = pgettext_lazy("of units", "issue")
        verbose_name_plural = pgettext_lazy("of units", "issues")
        ordering = ["-resolved_on", "-pk"]
        constraints = [models.UniqueConstraint(fields=["company", "name"], name="issue_names_differ")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT

    @property
    def is_under_way(self) -> bool:
        return self.state in self.UNDER_WAY

    @property
    def has_ended(self) -> bool:
        return self.state in (self.State.LAPSED, self.State.CANCELLED)

    @property
    def is_allotted(self) -> bool:
        return self.allotted_on is not None and not self.has_ended

    @property
    def awaits_approval(self) -> bool:
        return self.route == self.Route.APPROVAL and self.approved_on is None

    @property
    def allows_set_off(self) -> bool:
        return bool(self.unit_price) and self.pays_by != self.PaysBy.CASH

    @property
    def allows_cash(self) -> bool:
        return bool(self.unit_price) and self.pays_by != self.PaysBy.SET_OFF

    @property
    def vote(self) -> MeetingVote | None:
        if not (self.votes_cast and self.shares_represented):
            return None
        return MeetingVote(
            self.votes_cast, self.votes_for or Fraction(0), self.shares_represented, self.shares_for or 0
        )

    @property
    def first_day(self) -> date:
        return self.subscription_start or self.resolved_on

    @property
    def resolved_last_day(self) -> date:
        return (
            last_day_of(self.resolved_on, self.subscription_end, self.subscription_bank_days)
            or self.first_day
        )

    @property
    def resolved_due_day(self) -> date:
        """With no period of its own, payment is made on subscription."""
        return (
            last_day_of(self.resolved_on, self.payment_end, self.payment_bank_days) or self.resolved_last_day
        )

    @property
    def last_day(self) -> date:
        return self.extended_subscription_end or self.resolved_last_day

    @property
    def due_day(self) -> date:
        return max(self.extended_payment_end or self.resolved_due_day, self.last_day)

    @property
    def filing_deadline(self) -> date:
        return filing_deadline(self.resolved_on, needs_approval=self.route == self.Route.APPROVAL)

    @property
    def is_overdue(self) -> bool:
        """It has lapsed, unless a filing that was made in time has yet to be entered."""
        return self.is_under_way and not self.filed_on and timezone.localdate() > self.filing_deadline


class UnitPart(CompanyRecord):
    """The warrants of one series in a unit."""

    issue = models.ForeignKey(UnitIssue, models.PROTECT, related_name="parts", verbose_name=_("the issue"))
    series = models.ForeignKey(Series, models.PROTECT, related_name="unit_parts", verbose_name=SERIES)
    per_unit = CountField(_("warrants in a unit"), validators=[above_zero])
    price = AmountField(
        _("price per warrant"),
        default=0,
        validators=[not_negative],
        help_text=_("0 if they are free of charge. It is a part of the price per unit."),
    )
    enlarges = models.BooleanField(
        _("the series already has warrants, and this issue adds to them"),
        default=False,
        help_text=_("Otherwise the series is new, and takes its size and its day from this issue."),
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("warrants in a unit")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["issue", "series"], name="one_part_per_series")]

    def __str__(self) -> str:
        return str(self.series)

    @property
    def most_warrants(self) -> int:
        return self.per_unit * self.issue.max_units


class IssueProposal(PermanentRecord):
    """What the board is asked to decide in an issue. The decision's matter says how `content` is read."""

    issue = models.ForeignKey(UnitIssue, models.PROTECT, related_name="proposals")
    decision = models.OneToOneField(BoardDecision, models.PROTECT)
    content = models.JSONField()

    class Meta:
        ordering = ["pk"]
