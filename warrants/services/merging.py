"""Two records of the same holder become one. No movement is touched, and neither record is lost."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.identity import parse_identity
from issuers.models import Company, User
from issuers.services.access import act_on, require_reason, store
from warrants.models import Balance, Holder, Tally
from warrants.models.holders import ADDRESS
from warrants.services.holders import current_holders, require_unmerged, update_holder


@transaction.atomic
def merge_holders(*, user: User, keep: Holder, duplicate: Holder, reason: str) -> Holder:
    """`keep` takes over the warrants, as of every day, and those details that it lacks."""
    act_on(keep, user)
    if duplicate.company_id != keep.company_id:
        raise PermissionDenied
    duplicate.refresh_from_db()
    reason = require_reason(reason)
    _check_same_person(keep, duplicate)

    for alias in [*duplicate.duplicates.all(), duplicate]:
        alias.merged_into = keep
        store(alias, user, reason)
    claims: list[Any] = [*duplicate.pledges.all(), *duplicate.certificates.all()]
    for claim in claims:
        claim.holder = keep
        store(claim, user, reason)
    duplicate.reservations.update(holder=keep)
    for balance in duplicate.balances.all():
        _add_balance(keep, balance)
    return update_holder(user=user, holder=keep, reason=reason, **_lacking(keep, duplicate))


def likely_duplicates(company: Company) -> QuerySet[Any]:
    """The `name_key`s that several holders share, unless their identity numbers tell them all apart."""
    named = current_holders(company).values("name_key").order_by("name_key")
    counted = named.annotate(count=Count("pk"), unnumbered=Count("pk", filter=Q(identity_number="")))
    return counted.filter(count__gt=1, unnumbered__gt=0).values_list("name_key", flat=True)


def namesakes(holder: Holder) -> QuerySet[Holder]:
    """Those who may be the same as `holder`."""
    others = current_holders(holder.company).filter(name_key=holder.name_key).exclude(pk=holder.pk)
    return others.filter(identity_number="") if holder.identity_number else others


def _check_same_person(keep: Holder, duplicate: Holder) -> None:
    require_unmerged(keep)
    require_unmerged(duplicate)
    if keep == duplicate:
        raise Refusal(_("Choose another holder than this one."), field="duplicate")
    if keep.identity_number and duplicate.identity_number:
        kinds = [parse_identity(one.identity_number, timezone.localdate()).kind for one in (keep, duplicate)]
        # A samordningsnummer gives way to a personnummer when its bearer settles in Sweden.
        if sorted(kinds) != ["coordination", "personal"]:
            text = _(
                "They have different identity numbers. Correct the wrong one first, or record a transfer."
            )
            raise Refusal(text, field="duplicate")


def _add_balance(keep: Holder, balance: Balance) -> None:
    if other := keep.balances.filter(series=balance.series_id).first():
        if other.current and balance.current:
            Tally.objects.filter(series=balance.series_id).update(holders=F("holders") - 1)
        balance.current += other.current
        balance.changed_on = max(balance.changed_on, other.changed_on)
        other.delete()
    balance.holder = keep
    balance.save()


def _lacking(keep: Holder, duplicate: Holder) -> dict[str, Any]:
    singles = ("identity_number", "foreign_id", "email", "account", "is_nominee", "is_own")
    names = [name for name in singles if not getattr(keep, name)]
    if not keep.address_lines:  # an address is taken whole, or not at all
        names += ADDRESS
    return {name: getattr(duplicate, name) for name in names}
