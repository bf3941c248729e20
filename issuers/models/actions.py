"""Corporate actions: what a company does to its shares. Users know them as events."""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.base.calendar import add_bank_days
from issuers.models.base import CompanyRecord
from issuers.models.companies import Currency, ShareClass
from issuers.models.documents import Document
from issuers.models.fields import AmountField, CountField, DayField, ExactField, above_zero, not_negative
from issuers.models.quotes import Security

# Bank days from the ex-date to the record date, by the settlement cycle in use from each day.
RECORD_DATE_LAG = [(date(2027, 10, 11), 0), (date(2014, 10, 6), 1), (date.min, 2)]


class ActionKind(models.TextChoices):
    RIGHTS_ISSUE = "rights_issue", _("Rights issue of shares")
    UNIT_ISSUE = "unit_issue", _("Rights issue of units")
    WARRANT_ISSUE = "warrant_issue", _("Rights issue of warrants or convertibles")
    DIVIDEND = "dividend", _("Dividend")
    BONUS_ISSUE = "bonus_issue", _("Bonus issue")
    SPLIT = "split", _("Split or reverse split")
    OFFER = "offer", _("Other offer to the shareholders")
    CAPITAL_REDUCTION = "capital_reduction", _("Capital reduction with repayment")
    REDEMPTION = "redemption", _("Redemption of shares")
    BUY_BACK = "buy_back", _("Buy-back of shares")
    PARTIAL_DEMERGER = "partial_demerger", _("Partial demerger")
    CURRENCY_CHANGE = "currency_change", _("Change of currency")
    OTHER = "other", _("Other similar action")


class ShareFigures(models.Model):
    """The figures that can differ between the whole company and one class of shares."""

    shares_before = CountField(_("shares before"), null=True, blank=True, validators=[above_zero])
    shares_after = CountField(_("shares after"), null=True, blank=True, validators=[above_zero])
    treasury_before = CountField(_("of which the company holds before"), null=True, blank=True)
    treasury_after = CountField(_("of which the company holds after"), null=True, blank=True)
    max_new_shares = CountField(_("most new shares"), null=True, blank=True, validators=[above_zero])
    issue_price = AmountField(_("price per new share"), null=True, blank=True, validators=[not_negative])
    amount = AmountField(_("amount per share"), null=True, blank=True, validators=[above_zero])

    class Meta:
        abstract = True


class CorporateAction(CompanyRecord, ShareFigures):
    kind = models.CharField(_("kind"), max_length=20, choices=ActionKind)
    ex_date = DayField(
        _("ex-date"), help_text=_("The first day on which the share trades without the right to take part.")
    )
    record_date = DayField(
        _("record date"),
        null=True,
        blank=True,
        help_text=_("Left empty, it follows from the ex-date and Euroclear's settlement time."),
    )
    resolved = DayField(
        _("resolved on"),
        null=True,
        blank=True,
        help_text=_("The day of the general meeting or of the board's resolution, even if it lies ahead."),
    )
    by_board = models.BooleanField(
        _("the board resolves the issue"),
        default=False,
        help_text=_("Under an authorisation, or subject to the general meeting's approval."),
    )
    last_day_to_take_part = DayField(
        _("last day to exercise warrants and take part"),
        null=True,
        blank=True,
        help_text=_("As the board's resolution names it."),
    )
    convened = DayField(_("the notice of the meeting was issued"), null=True, blank=True)
    made_public = DayField(_("the resolution was announced"), null=True, blank=True)
    holders_told = DayField(_("the warrant holders were told"), null=True, blank=True)
    period_start = DayField(_("first day to subscribe or apply"), null=True, blank=True)
    period_end = DayField(_("last day to subscribe or apply"), null=True, blank=True)
    announced = DayField(_("the board announced its proposal on"), null=True, blank=True)
    paid = DayField(_("paid on"), null=True, blank=True)
    registered = DayField(_("registered with Bolagsverket on"), null=True, blank=True)
    holders_participate = models.BooleanField(
        _("warrant holders get the same pre-emption right as the shareholders"),
        default=False,
        help_text=_("Their warrants are then not recalculated."),
    )
    right = models.ForeignKey(
        Security, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("traded right")
    )
    right_value = AmountField(
        _("value of the right, per share"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("For terms under which the value is calculated or assessed instead of read from prices."),
    )
    security = models.ForeignKey(
        Security, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("listed security")
    )
    first_listed = DayField(_("its first day of trading"), null=True, blank=True)
    securities_per_share = ExactField(
        _("securities for each share"), null=True, blank=True, validators=[above_zero]
    )
    price_paid = AmountField(_("price paid per security"), null=True, blank=True, validators=[not_negative])
    shares_per_redeemed = ExactField(
        _("shares needed for one to be redeemed"), null=True, blank=True, validators=[above_zero]
    )
    in_kind = models.BooleanField(_("paid in kind"), default=False)
    reserve_fund = models.BooleanField(_("it is the reserve fund that is reduced"), default=False)
    voluntary = models.BooleanField(_("shareholders choose whether to take part"), default=False)
    equivalent = models.BooleanField(
        _("the board finds it equivalent to a compulsory reduction"), null=True, blank=True
    )
    currency = models.CharField(_("new currency"), max_length=3, choices=Currency, blank=True)
    rate = ExactField(
        _("exchange rate"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("New currency for one unit of the old, as used for the share capital."),
    )
    quota_value_after = AmountField(
        _("quota value afterwards"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("Only if it changes in another way than by a split or an exchange rate."),
    )
    average = AmountField(
        _("value of one share"),
        null=True,
        blank=True,
        validators=[above_zero],
        help_text=_("Takes the place of the average market price. Needed when the share is not listed."),
    )
    average_before = AmountField(
        _("value of one share before the event"), null=True, blank=True, validators=[above_zero]
    )
    profit_per_share = AmountField(_("the year's profit after tax, per share"), null=True, blank=True)
    valued_by = models.CharField(_("valued by"), max_length=200, blank=True)
    valuation = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("valuation")
    )
    note = models.CharField(_("note"), max_length=500, blank=True)
    is_cancelled = models.BooleanField(_("cancelled"), default=False)
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("event")
        verbose_name_plural = _("events")
        ordering = ["ex_date", "pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.ex_date}"

    @property
    def record_day(self) -> date:
        lag = next(lag for start, lag in RECORD_DATE_LAG if self.ex_date >= start)
        return self.record_date or add_bank_days(self.ex_date, lag)


class ClassFigures(CompanyRecord, ShareFigures):
    """An action's figures for one class of shares, for terms that count that class alone."""

    action = models.ForeignKey(
        CorporateAction, models.PROTECT, related_name="class_figures", verbose_name=_("event")
    )
    share_class = models.ForeignKey(ShareClass, models.PROTECT, verbose_name=_("share class"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("figures for a share class")
        constraints = [models.UniqueConstraint(fields=["action", "share_class"], name="one_set_per_class")]

    def __str__(self) -> str:
        return str(self.share_class)
