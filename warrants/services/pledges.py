"""Pledges. Pledged warrants stay with their holder, who cannot part with them or use them."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import User
from issuers.services.access import act_on, assign, require_reason, store
from warrants.models import Holder, Pledge, Series
from warrants.services.batches import among, batches, copy_to_history, insert_numbered
from warrants.services.holders import require_unmerged
from warrants.services.holdings import free_warrants, holding

PLEDGEE = ("pledgee", "address", "email")
PLEDGEE_LENGTH = 200


@transaction.atomic
def record_pledge(
    *, user: User, series: Series, holder: Holder, warrants: int, pledged_on: date, **pledgee: Any
) -> Pledge:
    act_on(series, user)
    act_on(holder, user)
    require_unmerged(holder)
    _require_past(pledged_on, "pledged_on")
    free = min(free_warrants(series, [holder.pk])[holder.pk], holding(series, holder, pledged_on))
    if warrants > free:
        text = _("%(name)s has %(free)s warrants that could be pledged on %(day)s.")
        raise Refusal(text % {"name": holder, "free": show(free), "day": pledged_on}, field="warrants")
    pledge = Pledge(
        company=series.company, series=series, holder=holder, warrants=warrants, pledged_on=pledged_on
    )
    return store(assign(pledge, pledgee, PLEDGEE), user)


@transaction.atomic
def record_listed_pledges(
    *, user: User, series: Series, day: date, listed: Sequence[tuple[int, str, int]]
) -> None:
    """From a holder list that has just been posted: holder, pledgee and number. Each covers what is free."""
    act_on(series, user)
    free, rows = free_warrants(series, (holder for holder, _pledgee, _warrants in listed)), []
    for holder, pledgee, warrants in listed:
        if covered := min(warrants, free[holder]):
            free[holder] -= covered
            rows.append((holder, pledgee[:PLEDGEE_LENGTH], covered))
    shared = {
        "company": series.company_id,
        "series": series.pk,
        "pledged_on": day,
        "address": "",
        "email": "",
    }
    for these in among("pk", insert_numbered(Pledge, shared, ("holder", "pledgee", "warrants"), rows)):
        copy_to_history(Pledge.objects.filter(these), "+", user, None)


@transaction.atomic
def update_pledgee(*, user: User, pledge: Pledge, **pledgee: Any) -> Pledge:
    _act_on_standing(pledge, user)
    return store(assign(pledge, pledgee, PLEDGEE), user)


@transaction.atomic
def release_pledge(
    *, user: User, pledge: Pledge, day: date, reason: str, warrants: int | None = None
) -> None:
    """Release `warrants` of them, or all."""
    _act_on_standing(pledge, user)
    _require_past(day, "day")
    if day < pledge.pledged_on:
        raise Refusal(_("The pledge was made on %(day)s.") % {"day": pledge.pledged_on}, field="day")
    if warrants is not None and not 0 < warrants <= pledge.warrants:
        raise Refusal(
            _("The pledge covers %(count)s warrants.") % {"count": show(pledge.warrants)}, field="warrants"
        )
    _release(pledge, warrants or pledge.warrants, day, user, require_reason(reason))


def pledges_on(series: Series, day: date) -> QuerySet[Pledge]:
    return series.pledges.filter(Q(released_on=None) | Q(released_on__gt=day), pledged_on__lte=day)


def shrink(series: Series, user: User | None, room: Mapping[int, int]) -> None:
    """For the ledger: cut each holder's pledges down to what is left for them. The oldest comes first."""
    left = dict(room)
    for batch in batches(room):
        for pledge in series.pledges.filter(holder__in=batch, released_on=None).order_by("pledged_on", "pk"):
            kept = min(pledge.warrants, left[pledge.holder_id])
            left[pledge.holder_id] -= kept
            if kept < pledge.warrants:
                reason = _("The holder no longer has the warrants.")
                _release(pledge, pledge.warrants - kept, timezone.localdate(), user, reason)


def _release(pledge: Pledge, warrants: int, day: date, user: User | None, reason: str) -> None:
    """What stays pledged becomes a new pledge from `day`, so that earlier days still read as they were."""
    pledge.released_on = day
    store(pledge, user, reason)
    if rest := pledge.warrants - warrants:
        same = {name: getattr(pledge, name) for name in ("company", "series", "holder", *PLEDGEE)}
        store(Pledge(warrants=rest, pledged_on=day, **same), user, reason)


def _act_on_standing(pledge: Pledge, user: User) -> None:
    act_on(pledge, user)
    if pledge.released_on:
        raise Refusal(_("The pledge was released on %(day)s.") % {"day": pledge.released_on})


def _require_past(day: date, field: str) -> None:
    if day > timezone.localdate():
        raise Refusal(_("%(day)s has not come yet.") % {"day": day}, field=field)
