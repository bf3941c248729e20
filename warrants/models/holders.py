"""Those who hold, or have held, a company's warrants."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.base.identity import mask
from issuers.models.base import CompanyRecord
from warrants.rules.names import KEY_LENGTH

ORGANISATION_NUMBER_LENGTH = len("556677-8899")
ADDRESS = ("care_of", "address", "postcode", "city", "country")


class Holder(CompanyRecord):
    """A duplicate is never deleted: it gets `merged_into`, and what points at it goes on doing so.

    Follow a stored link with `.current`, and find a holder's records with `holder__in=holder.aliases()`.
    """

    name = models.CharField(_("name"), max_length=200)
    identity_number = models.CharField(
        _("Swedish identity number"),
        max_length=20,
        blank=True,
        help_text=_("Personnummer, samordningsnummer or organisationsnummer."),
    )
    foreign_id = models.CharField(
        _("foreign identity number"),
        max_length=50,
        blank=True,
        help_text=_("For one who has no Swedish number."),
    )
    is_nominee = models.BooleanField(_("nominee, holding for others"), default=False)
    is_own = models.BooleanField(_("the company itself, or a subsidiary"), default=False)

    care_of = models.CharField(_("c/o"), max_length=200, blank=True)
    address = models.CharField(_("street address"), max_length=300, blank=True)
    postcode = models.CharField(_("postcode"), max_length=20, blank=True)
    city = models.CharField(_("city"), max_length=100, blank=True)
    country = models.CharField(
        _("country"), max_length=100, blank=True, help_text=_("Leave empty for Sweden.")
    )
    email = models.EmailField(_("e-mail"), blank=True)
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, default="sv")
    account = models.CharField(_("securities or custody account"), max_length=200, blank=True)

    # Always a holder that is not itself merged.
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="duplicates",
        db_index=False,
        verbose_name=_("merged into"),
    )
    name_key = models.CharField(max_length=KEY_LENGTH, blank=True, editable=False)
    sort_key = models.CharField(max_length=KEY_LENGTH, blank=True, editable=False)
    history = HistoricalRecords(
        history_change_reason_field=models.TextField(null=True), no_db_index=["merged_into"]
    )

    class Meta:
        verbose_name = _("holder")
        verbose_name_plural = _("holders")
        ordering = ["sort_key", "pk"]
        indexes = [
            # Both are partial, or SQLite would walk one from end to end instead of going by a search's keys.
            models.Index(fields=["company", "sort_key"], condition=Q(merged_into=None), name="holder_sorted"),
            models.Index(
                fields=["merged_into"], condition=Q(merged_into__isnull=False), name="holder_duplicates"
            ),
            models.Index(fields=["company", "name_key"], name="holder_by_name"),
            models.Index(fields=["company", "identity_number"], name="holder_by_number"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "identity_number"],
                condition=Q(merged_into=None) & ~Q(identity_number=""),
                name="holder_numbers_differ",
            ),
            models.UniqueConstraint(
                fields=["company", "foreign_id", "country"],
                condition=Q(merged_into=None) & ~Q(foreign_id=""),
                name="holder_foreign_numbers_differ",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def current(self) -> "Holder":
        return self.merged_into or self

    def aliases(self) -> models.QuerySet["Holder"]:
        """The current holder, and the duplicates merged into it."""
        return Holder.objects.filter(aliases_of(self.merged_into_id or self.pk))

    @property
    def number(self) -> str:
        return self.identity_number or self.foreign_id

    @property
    def masked_number(self) -> str:
        return mask(self.number) if self.number else ""

    @property
    def kind(self) -> str:
        if self.is_own:
            return gettext("The company or a subsidiary")
        if self.is_nominee:
            return gettext("Nominee")
        if self.identity_number:
            is_organisation = len(self.identity_number) == ORGANISATION_NUMBER_LENGTH
            return gettext("Legal person") if is_organisation else gettext("Natural person")
        return gettext("Foreign holder") if self.foreign_id or self.country else ""

    @property
    def address_lines(self) -> list[str]:
        town = f"{self.postcode} {self.city}".strip()
        return list(filter(None, (self.care_of and f"c/o {self.care_of}", self.address, town, self.country)))


class BytewiseField(models.CharField):
    """Text in the order of its bytes on both databases, so that all that begins alike is one range."""

    def db_parameters(self, connection: Any) -> Any:
        collation = "C" if connection.vendor == "postgresql" else None
        return {**super().db_parameters(connection), "collation": collation}


class SearchWord(models.Model):
    """Something that a holder is found by. It follows from the holder, and is kept for speed."""

    holder = models.ForeignKey(Holder, models.CASCADE, related_name="search_words")
    word = BytewiseField(max_length=KEY_LENGTH)

    class Meta:
        indexes = [models.Index(fields=["word", "holder"], name="holder_by_word")]

    def __str__(self) -> str:
        return self.word


def aliases_of(holder: Any) -> Q:
    """`holder` is a key, or an expression that gives one."""
    return Q(pk=holder) | Q(merged_into=holder)
