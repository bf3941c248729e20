"""The company, its articles and its classes of shares."""

from typing import Self

from django.db import models
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models.base import CompanyRecord, page_url
from issuers.models.fields import AmountField, CountField, ExactField, above_zero
from issuers.models.people import Membership, User


class Currency(models.TextChoices):
    SEK = "SEK", "SEK"
    EUR = "EUR", "EUR"


class Market(models.TextChoices):
    REGULATED = "regulated", _("On a regulated market")
    MTF = "mtf", _("On an MTF, such as First North or Spotlight")
    UNLISTED = "unlisted", _("Not listed")


class CompanyQuerySet(models.QuerySet["Company"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(pk__in=user.memberships.values("company"))

    def kept_by(self, user: User) -> Self:
        return self.filter(pk__in=user.memberships.filter(is_secretary=True).values("company"))


class Company(models.Model):
    name = models.CharField(_("name"), max_length=200)
    organisation_number = models.CharField(_("organisation number"), max_length=20)
    is_public = models.BooleanField(_("public company (publ)"), default=False)
    market = models.CharField(_("the shares are traded"), max_length=10, choices=Market)
    marketplace = models.CharField(
        _("marketplace"), max_length=100, blank=True, help_text=_("For example Nasdaq Stockholm.")
    )
    with_euroclear = models.BooleanField(
        _("Euroclear keeps the share register (avstämningsbolag)"), default=False
    )
    financial_year_end = models.PositiveSmallIntegerField(
        _("the financial year ends with"), choices=MONTHS, default=12
    )
    currency = models.CharField(_("currency"), max_length=3, choices=Currency, default=Currency.SEK)

    address = models.CharField(_("street address"), max_length=100, blank=True)
    postcode = models.CharField(_("postcode"), max_length=20, blank=True)
    city = models.CharField(_("city"), max_length=100, blank=True)

    min_capital = AmountField(_("lowest share capital"), null=True, blank=True, validators=[above_zero])
    max_capital = AmountField(_("highest share capital"), null=True, blank=True, validators=[above_zero])
    min_shares = CountField(_("lowest number of shares"), null=True, blank=True, validators=[above_zero])
    max_shares = CountField(_("highest number of shares"), null=True, blank=True, validators=[above_zero])
    board_quorum = CountField(
        _("directors needed for a quorum"),
        null=True,
        blank=True,
        help_text=_("Only if the articles ask for more than the Companies Act: over half of the board."),
    )
    board_majority = ExactField(
        _("majority needed in the board"),
        null=True,
        blank=True,
        help_text=_("Only if the articles ask for more than half of those present, for example 2/3."),
    )
    requires_two_factor = models.BooleanField(_("require two-factor sign-in"), default=False)
    history = HistoricalRecords()

    objects = CompanyQuerySet.as_manager()

    class Meta:
        verbose_name = _("company")
        verbose_name_plural = _("companies")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return page_url(self)

    @property
    def company(self) -> "Company":
        """Lets a company be treated like any of its records."""
        return self

    @property
    def is_listed(self) -> bool:
        return self.market != Market.UNLISTED

    @property
    def address_lines(self) -> list[str]:
        return [line for line in (self.address, f"{self.postcode} {self.city}".strip()) if line]

    def directors(self) -> list[Membership]:
        return list(self.membership_set.filter(is_director=True).select_related("user"))


class ShareClass(CompanyRecord):
    name = models.CharField(_("name"), max_length=50, help_text=_("For example Class B or Ordinary shares."))
    votes = ExactField(_("votes per share"), default=1, validators=[above_zero])
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("share class")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["company", "name"], name="share_class_names_differ")]

    def __str__(self) -> str:
        return self.name
