"""How a sent notice reaches each of its recipients."""

from typing import Any, NoReturn

from django.db import models
from django.utils.translation import pgettext_lazy

from issuers.models import Document, User
from issuers.models.base import CompanyRecord, FrozenError, ScopedQuerySet
from issuers.models.fields import CountField
from warrants.models.holders import Holder
from warrants.models.notices import Dispatch
from warrants.models.pledges import Pledge
from warrants.rules.deliveries import Capacity, State
from warrants.rules.letters import Recipient

# All else in a delivery is as it was on the day of sending.
MOVING = frozenset(
    {
        "state",
        "told_on",
        "later_address",
        "later_email",
        "attempts",
        "tried_at",
        "next_at",
        "print_file",
        "unprintable",
        "log",
    }
)


class Event(models.TextChoices):
    MAILED = "mailed", pgettext_lazy("delivery", "The mail server accepted the message")
    DEFERRED = "deferred", pgettext_lazy("delivery", "The mail server could not take the message for now")
    REFUSED = "refused", pgettext_lazy("delivery", "The mail server refused the message")
    GAVE_UP = "gave_up", pgettext_lazy("delivery", "The last attempt to e-mail failed")
    UNCERTAIN = "uncertain", pgettext_lazy("delivery", "Sending broke off, and the message may have left")
    MAIL_AGAIN = "mail_again", pgettext_lazy("delivery", "To be e-mailed again")
    POST_AGAIN = "post_again", pgettext_lazy("delivery", "To be sent by letter")
    CONFIRMED = "confirmed", pgettext_lazy("delivery", "Receipt confirmed")
    NO_ADDRESS = "no_address", pgettext_lazy("delivery", "No address is known")
    WAS_POSTED = "was_posted", pgettext_lazy("delivery", "An earlier letter was posted")


class PrintFile(CompanyRecord):
    """`document` is None until all its parts are set and joined."""

    dispatch = models.ForeignKey(Dispatch, models.PROTECT, related_name="print_files")
    letters = CountField()
    pages = CountField(null=True)
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    posted_on = models.DateField(null=True)
    posted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.dispatch)

    def get_absolute_url(self) -> str:
        return self.dispatch.get_absolute_url()


class PrintPart(models.Model):
    """The letters numbered `first` to `last`, which one job sets. It is deleted once it is joined."""

    print_file = models.ForeignKey(PrintFile, models.CASCADE, related_name="parts")
    first = CountField()
    last = CountField()
    content = models.BinaryField(null=True)

    class Meta:
        ordering = ["first"]

    def __str__(self) -> str:
        return f"{self.first}–{self.last}"


class DeliveryQuerySet(ScopedQuerySet["Delivery"]):
    def update(self, **changes: Any) -> int:
        if not changes.keys() <= MOVING:
            raise FrozenError(self.model._meta.label)
        return super().update(**changes)

    def delete(self) -> NoReturn:
        raise FrozenError(self.model._meta.label)


class Delivery(CompanyRecord):
    """One for each recipient, saved before anything is sent, whatever channels it then goes through."""

    dispatch = models.ForeignKey(Dispatch, models.PROTECT, related_name="deliveries", db_index=False)
    number = CountField()
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="deliveries")
    pledge = models.ForeignKey(Pledge, models.PROTECT, null=True, related_name="+", db_index=False)
    capacity = models.CharField(max_length=10, choices=Capacity)
    name = models.CharField(max_length=200)
    address = models.TextField(blank=True)
    email = models.EmailField(blank=True)
    language = models.CharField(max_length=2)
    warrants = CountField()
    pledgor = models.CharField(max_length=200, blank=True)

    state = models.CharField(max_length=12, choices=State)
    told_on = models.DateField(null=True)
    # Where it was sent again, after the register had been put right.
    later_address = models.TextField(blank=True)
    later_email = models.EmailField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    tried_at = models.DateTimeField(null=True)
    # While waiting: when to try again. While on its way: when to give its worker up for lost.
    next_at = models.DateTimeField(null=True)
    print_file = models.ForeignKey(PrintFile, models.PROTECT, null=True, related_name="+", db_index=False)
    unprintable = models.CharField(max_length=50, blank=True)  # characters that no font has
    log: Any = models.JSONField(default=list)  # [time, Event, detail]

    objects = DeliveryQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["number"]
        indexes = [
            models.Index(fields=["dispatch", "state", "number"], name="delivery_by_state"),
            models.Index(
                fields=["tried_at"], name="delivery_tried", condition=models.Q(tried_at__isnull=False)
            ),
        ]
        constraints = [
            models.UniqueConstraint(fields=["dispatch", "number"], name="delivery_numbers_differ"),
            models.UniqueConstraint(
                fields=["dispatch", "holder"], condition=models.Q(pledge=None), name="one_delivery_per_holder"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not MOVING.issuperset(kwargs.get("update_fields") or ["all"]):
            raise FrozenError(self._meta.label)
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenError(self._meta.label)

    @property
    def recipient(self) -> Recipient:
        return Recipient(
            holder_id=self.holder_id,
            pledge_id=self.pledge_id,
            capacity=self.capacity,
            name=self.name,
            address=self.later_address or self.address,
            email=self.later_email or self.email,
            language=self.language,
            warrants=self.warrants,
            pledgor=self.pledgor,
        )
