"""Finding notices by their state, and changing thousands of them with their history."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet

from issuers.models import BoardDecision, User
from warrants.models import Holder, Subscription
from warrants.models.subscriptions import STANDING, Stage
from warrants.services.batches import among, batches, copy_to_history
from warrants.services.payments import with_balance

Notices = QuerySet[Any]

# These hold for notices that `with_balance` has annotated.
PAID = Q(owed__lte=0, price__isnull=False)
WITH_BOARD = Q(stage=Stage.RECEIVED, allotment__decision__state=BoardDecision.State.OPEN)
FILED = Q(filing__filed_on__isnull=False)
UNPAID = Q(stage__in=STANDING, owed__gt=0)
# Money that is paid before the strike is fixed waits for it.
TO_REFUND = Q(owed__lt=0) & ~Q(stage__in=STANDING, price=None)
TO_ALLOT = Q(stage=Stage.RECEIVED, is_held=False, is_outdated=False) & PAID & ~WITH_BOARD
TO_EXECUTE = Q(stage=Stage.ALLOTTED, is_held=False, is_outdated=False) & PAID
TO_FILE = Q(stage=Stage.EXECUTED, is_preliminary=False, is_outdated=False, filing=None) & PAID
OUTDATED = Q(stage__in=STANDING, is_outdated=True, difference_note="")


def having(notices: Notices, condition: Q) -> Notices:
    """With `paid` and `owed`. The claim that a notice sets off is already taken off its payable."""
    return with_balance(notices).filter(condition)


def aliases(holders: list[int]) -> QuerySet[Any]:
    return Holder.objects.filter(Q(pk__in=holders) | Q(merged_into__in=holders)).values("pk")


def keys_of(notices: Notices) -> list[int]:
    return list(notices.order_by("pk").values_list("pk", flat=True))


def change(keys: Iterable[int], user: User | None, reason: str | None = None, **values: Any) -> None:
    """Give all these notices the same values."""
    for batch in batches(keys):
        Subscription.objects.filter(pk__in=batch).update(**values)
        write_history(batch, user, reason)


def write_history(keys: Iterable[int], user: User | None, reason: str | None, act: str = "~") -> None:
    """Copy the notices as they now stand into their history, inside the database."""
    for these in among("pk", keys):
        copy_to_history(Subscription.objects.filter(these), act, user, reason)
