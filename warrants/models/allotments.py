"""The rows of an issue's allotment list (Bilaga A), from the right to subscribe to what is held."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from issuers.models import User
from issuers.models.base import CompanyRecord
from issuers.models.fields import AmountField, CountField, DayField, above_zero
from warrants.models.holders import Holder
from warrants.models.issues import UnitIssue
from warrants.models.payments import Payable


class Allotment(CompanyRecord):
    """`holder` subscribes and gets the warrants. For one who subscribes through a company, it is that."""

    issue = models.ForeignKey(UnitIssue, models.PROTECT, related_name="rows", verbose_name=_("the issue"))
    holder = models.ForeignKey(
        Holder, models.PROTECT, related_name="allotments", verbose_name=_("subscriber")
    )
    person_behind = models.CharField(
        _("person who subscribes through the company"), max_length=200, blank=True
    )
    max_units = CountField(_("may subscribe for"))
    commitment = AmountField(_("guarantee commitment"), null=True, blank=True, validators=[above_zero])
    is_insider = models.BooleanField(
        _("director, employee or close to one"),
        default=False,
        help_text=_(
            "Also a spouse, cohabitant or child in custody, and a company that any of them controls."
        ),
    )
    directors = models.ManyToManyField(User, blank=True, related_name="+")

    subscribed_units = CountField(_("units subscribed for"), null=True, blank=True)
    subscribed_on = DayField(_("day of the subscription"), null=True, blank=True)
    fixed_units = CountField(
        _("units to allot"),
        null=True,
        blank=True,
        help_text=_("Only if the board is to depart from pro rata. The others share what is left."),
    )
    allotted_units = CountField(_("units allotted"), default=0)
    forfeited_units = CountField(_("units forfeited"), default=0)
    taken_over_units = CountField(_("units taken over"), default=0)
    payable = models.OneToOneField(Payable, models.PROTECT, verbose_name=_("OCR reference"))
    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        verbose_name = _("row of the allotment list")
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                name="subscribed_within_the_row",
                condition=models.Q(subscribed_units__lte=models.F("max_units")),
            ),
            models.CheckConstraint(
                name="forfeited_within_the_row",
                condition=models.Q(
                    forfeited_units__lte=models.F("allotted_units") + models.F("taken_over_units")
                ),
            ),
        ]

    def __str__(self) -> str:
        return self.subscriber.name

    @property
    def subscriber(self) -> Holder:
        return self.holder.current

    @property
    def units(self) -> int:
        """What the subscriber gets, as things stand."""
        return self.allotted_units + self.taken_over_units - self.forfeited_units
