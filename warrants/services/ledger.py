"""Posting to the register. Every change of a holding goes through `post` or `reverse_movements`."""

from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import User
from issuers.services.access import act_on, lock, require_reason
from warrants.models import Holder, Movement, Reservation, Series
from warrants.models.ledger import Kind, origin_key
from warrants.services.batches import batches, refuse_any
from warrants.services.holders import own_holder
from warrants.services.holdings import free_warrants, standing, totals
from warrants.services.holdings import holding as holding
from warrants.services.holdings import holdings as holdings
from warrants.services.posting import Entry, Posting, current_keys


@transaction.atomic
def post(
    *, user: User | None, series: Series, entries: Sequence[Entry], origin: Model | None = None
) -> QuerySet[Movement]:
    """Store all the entries or none, each last in its day, and give the movements in the same order.

    `user` is None for a task. Movements with an `origin`, the posting's or the entry's own, belong to that
    record: they use up its reservation, and cannot be reversed from the register.
    """
    _begin(series, user)
    return Posting(series, user).post(entries, origin)


def issue(*, user: User, series: Series, target: Holder, warrants: int, day: date, **more: Any) -> Movement:
    """`more` is any other part of an `Entry`, here and in the acts below."""
    return _post_one(user, series, Entry(Kind.ISSUE, day, warrants, target=target, **more))


def transfer(
    *, user: User, series: Series, source: Holder, target: Holder, warrants: int, day: date, **more: Any
) -> Movement:
    return _post_one(user, series, Entry(Kind.TRANSFER, day, warrants, source, target, **more))


@transaction.atomic
def buy_back(
    *,
    user: User,
    series: Series,
    source: Holder,
    warrants: int,
    day: date,
    target: Holder | None = None,
    price: Fraction | None = None,
    **more: Any,
) -> Movement:
    """`target` is a subsidiary, or None for the company itself."""
    buyer = target or own_holder(user=user, company=series.company)
    return _post_one(user, series, Entry(Kind.BUY_BACK, day, warrants, source, buyer, price, **more))


def cancel(*, user: User, series: Series, source: Holder, warrants: int, day: date, **more: Any) -> Movement:
    return _post_one(user, series, Entry(Kind.CANCELLATION, day, warrants, source, **more))


def exercise(
    *, user: User | None, series: Series, source: Holder, warrants: int, day: date, **more: Any
) -> Movement:
    return _post_one(user, series, Entry(Kind.EXERCISE, day, warrants, source, **more))


def lapse(
    *, user: User | None, series: Series, source: Holder, warrants: int, day: date, **more: Any
) -> Movement:
    return _post_one(user, series, Entry(Kind.LAPSE, day, warrants, source, **more))


def reverse_movement(
    *, user: User | None, movement: Movement, reason: str, origin: Model | None = None
) -> Movement:
    reversals = reverse_movements(
        user=user, series=movement.series, movements=[movement], reason=reason, origin=origin
    )
    return reversals.get()


@transaction.atomic
def reverse_movements(
    *,
    user: User | None,
    series: Series,
    movements: Iterable[Movement],
    reason: str,
    origin: Model | None = None,
) -> QuerySet[Movement]:
    """Undo them on their own days, all or none. `origin` is the record that they belong to, if any."""
    _begin(series, user)
    return Posting(series, user).reverse(
        [movement.pk for movement in movements], require_reason(reason), origin
    )


def posted_by(origin: Model) -> QuerySet[Movement]:
    """A record's movements that still stand."""
    return Movement.objects.filter(origin=origin_key(origin), reverses=None, reversal=None)


@transaction.atomic
def reserve(*, user: User | None, series: Series, claims: Sequence[tuple[Model, Holder, int]]) -> None:
    """Set warrants aside, all or none. A claim is a record, a holder and a number; a record has one."""
    _begin(series, user)
    keys = current_keys(series, {holder.pk for _origin, holder, _warrants in claims})
    free = free_warrants(series, keys.values())
    origins = [origin_key(origin) for origin, _holder, _warrants in claims]
    is_repeated = any(series.reservations.filter(origin__in=batch).exists() for batch in batches(origins))
    if is_repeated or len(set(origins)) < len(origins):
        raise Refusal(_("These warrants are already reserved."))
    problems, reservations = [], []
    for origin, (_record, holder, warrants) in zip(origins, claims, strict=True):
        key = keys[holder.pk]
        if not 0 < warrants <= free[key]:
            text = _("%(name)s has %(free)s warrants that are not reserved or pledged, not %(wanted)s.")
            problems.append(text % {"name": holder, "free": show(free[key]), "wanted": show(warrants)})
            continue
        free[key] -= warrants
        reservations.append(
            Reservation(
                company=series.company, series=series, holder_id=key, warrants=warrants, origin=origin
            )
        )
    refuse_any(problems)
    Reservation.objects.bulk_create(reservations, batch_size=1000)


@transaction.atomic
def release(*, user: User | None, series: Series, origins: Iterable[Model]) -> None:
    """Give up these records' reservations."""
    _begin(series, user)
    for batch in batches(map(origin_key, origins)):
        series.reservations.filter(origin__in=batch).delete()


def check_series_fits_register(series: Series) -> None:
    """Refuse changes to a series, made but not yet saved, that its register contradicts."""
    if series.pk is None:
        return
    if (issued := totals(series).issued) > series.max_warrants:
        text = _("%(issued)s warrants have already been issued in the series.")
        raise Refusal(text % {"issued": show(issued)}, field="max_warrants")
    if series.with_euroclear and series.certificates.filter(ended_on=None).exists():
        raise Refusal(
            _("Warrants with Euroclear cannot have certificates. Withdraw the valid ones first."),
            field="with_euroclear",
        )
    first = standing(series).first()
    if first and first.day < series.issued_on:
        raise Refusal(_("The register has a movement on %(day)s.") % {"day": first.day}, field="issued_on")


def _begin(series: Series, user: User | None) -> None:
    if user:
        act_on(series, user)
    else:
        lock(series.company)
        series.refresh_from_db()


def _post_one(user: User | None, series: Series, entry: Entry) -> Movement:
    return post(user=user, series=series, entries=[entry]).get()
