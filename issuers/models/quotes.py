"""Securities and their daily quotes."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from issuers.base.prices import FIGURES, DayQuote
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.companies import ShareClass
from issuers.models.decisions import BoardDecision
from issuers.models.fields import AmountField, CountField, DayField, ExactField, above_zero
from issuers.models.people import User


class Security(CompanyRecord):
    class Kind(models.TextChoices):
        SHARE = "share", _("Share")
        RIGHT = "right", _("Subscription or purchase right")
        OTHER = "other", _("Other security")

    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=5, choices=Kind)
    share_class = models.OneToOneField(
        ShareClass, models.PROTECT, null=True, blank=True, verbose_name=_("share class")
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("security")
        verbose_name_plural = _("prices")
        ordering = ["company__name", "pk"]

    def __str__(self) -> str:
        return self.name


class PriceImport(CompanyRecord):
    """A file that added or replaced days. It can be undone as a whole."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="imports")
    source = models.CharField(max_length=200, blank=True)
    added = CountField()
    replaced = CountField()
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        verbose_name = _("price file")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.source

    def get_absolute_url(self) -> str:
        return self.security.get_absolute_url()


class Quote(CompanyRecord):
    """One trading day. With no figures it confirms that the day had no quote; no row is missing data."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="quotes", verbose_name=_("security"))
    day = DayField(_("day"))
    high = AmountField(_("highest paid"), null=True, blank=True, validators=[above_zero])
    low = AmountField(_("lowest paid"), null=True, blank=True, validators=[above_zero])
    bid = AmountField(_("closing bid"), null=True, blank=True, validators=[above_zero])
    average = AmountField(_("average price"), null=True, blank=True, validators=[above_zero])
    volume = ExactField(_("volume"), null=True, blank=True, validators=[above_zero])
    turnover = AmountField(_("turnover"), null=True, blank=True, validators=[above_zero])
    bid_unknown = models.BooleanField(_("the file had no bid column"), default=False)
    # The file that last changed the day; none if a person did.
    price_import = models.ForeignKey(
        PriceImport,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="quotes",
        verbose_name=_("price file"),
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = pgettext_lazy("of a security", "quote")
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["security", "day"], name="one_quote_per_day")]

    def __str__(self) -> str:
        return self.day.isoformat()

    def as_day_quote(self) -> DayQuote:
        figures = {name: getattr(self, name) for name in FIGURES}
        return DayQuote(date=self.day, bid_unknown=self.bid_unknown, **figures)

    @property
    def is_empty(self) -> bool:
        return all(getattr(self, name) is None for name in FIGURES)


class PriceBasis(PermanentRecord):
    """The days of a security on which a board decision rests."""

    decision = models.ForeignKey(BoardDecision, models.PROTECT, related_name="price_basis")
    security = models.ForeignKey(Security, models.PROTECT)
    first_day = models.DateField()
    last_day = models.DateField()


class PriceAlert(CompanyRecord):
    """A price changed after a decision that rests on it was approved."""

    decision = models.ForeignKey(BoardDecision, models.PROTECT, related_name="price_alerts")
    security = models.ForeignKey(Security, models.PROTECT)
    days = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    noted_at = models.DateTimeField(null=True, blank=True)
    noted_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.security)
