"""The register is a ledger of movements. `Balance` and `Tally` follow from it, and are kept for speed."""

from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.models import User
from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.fields import AmountField, CountField, DayField
from warrants.models.holders import Holder
from warrants.models.series import Series


class Kind(models.TextChoices):
    ISSUE = "issue", pgettext_lazy("movement", "Issue")
    TRANSFER = "transfer", pgettext_lazy("movement", "Transfer")
    BUY_BACK = "buy_back", pgettext_lazy("movement", "Buy-back")
    CANCELLATION = "cancellation", pgettext_lazy("movement", "Cancellation")
    EXERCISE = "exercise", pgettext_lazy("movement", "Exercise")
    LAPSE = "lapse", pgettext_lazy("movement", "Lapse")
    # A holder list shows who has more and who has less, but not who sold to whom.
    LIST_CHANGE = "list_change", pgettext_lazy("movement", "Change by holder list")
    REVERSAL = "reversal", pgettext_lazy("movement", "Reversal")


def origin_key(record: models.Model | None) -> str:
    return f"{record._meta.label_lower}:{record.pk}" if record else ""


def origin_record(key: str) -> Any:
    label, _colon, pk = key.partition(":")
    return apps.get_model(label)._base_manager.filter(pk=pk).first() if key else None


class Movement(PermanentRecord):
    """Warrants leave `source` and reach `target`. Movements apply by day, and within a day by number.

    A reversal has the day of what it reverses and runs the other way, so that neither counts on any day.
    """

    series = models.ForeignKey(Series, models.PROTECT, related_name="movements", db_index=False)
    number = CountField()
    day = DayField(_("day"))
    kind = models.CharField(max_length=20, choices=Kind)
    source = models.ForeignKey(Holder, models.PROTECT, null=True, blank=True, related_name="+")
    target = models.ForeignKey(Holder, models.PROTECT, null=True, blank=True, related_name="+")
    warrants = CountField(_("number of warrants"))
    price = AmountField(_("price per warrant"), null=True, blank=True)
    note = models.TextField(blank=True)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")
    # The record that posted it, as `origin_key` writes it. Only that record can reverse it.
    origin = models.CharField(max_length=100, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)

    class Meta:
        verbose_name = _("movement")
        ordering = ["day", "number"]
        indexes = [
            models.Index(fields=["series", "day", "number"], name="movement_order"),
            models.Index(fields=["origin"], name="movement_origin"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["series", "number"], name="movement_numbers_differ"),
            models.CheckConstraint(
                name="movement_moves_something",
                condition=Q(warrants__gt=0) & ~Q(source=None, target=None),
            ),
            models.CheckConstraint(
                name="reversal_names_its_movement",
                condition=Q(kind="reversal", reverses__isnull=False)
                | (~Q(kind="reversal") & Q(reverses=None)),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.day} (#{self.number})"


class Balance(CompanyRecord):
    """What a holder has today. Everyone who has ever held the series has a row, except merged duplicates."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="balances", db_index=False)
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="balances", db_index=False)
    current = CountField()
    changed_on = DayField()  # no movement of the holder's is dated later

    class Meta:
        indexes = [
            models.Index(F("series"), F("current").desc(), F("holder"), name="balance_by_size"),
            models.Index(fields=["series", "holder"], name="balance_by_holder"),
        ]
        constraints = [models.UniqueConstraint(fields=["holder", "series"], name="one_balance_for_a_holder")]

    def __str__(self) -> str:
        return f"{self.holder}: {self.current}"


class Tally(CompanyRecord):
    """A series' totals today."""

    series = models.OneToOneField(Series, models.PROTECT, related_name="+")
    issued = CountField(default=0)
    exercised = CountField(default=0)
    cancelled = CountField(default=0)
    lapsed = CountField(default=0)
    holders = CountField(default=0)
    movements = CountField(default=0)

    def __str__(self) -> str:
        return str(self.series)


class Reservation(CompanyRecord):
    """Warrants that `origin` has a claim on, so that nothing else can spend them."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="reservations")
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="reservations")
    warrants = CountField()
    origin = models.CharField(max_length=100)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["origin", "series"], name="one_reservation_for_a_record")
        ]

    def __str__(self) -> str:
        return f"{self.holder}: {self.warrants}"
