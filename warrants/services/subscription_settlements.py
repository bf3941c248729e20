"""Settling notices again when the terms that apply to them have changed. The caller holds the lock."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils import timezone

from issuers.base.errors import Refusal
from issuers.base.numbers import ORE, exact_text
from issuers.models import User
from warrants.models import Payable, Series, Settlement, Subscription
from warrants.models.subscriptions import STANDING, Stage
from warrants.rules.subscriptions import count
from warrants.services.batches import batches, insert, save_columns
from warrants.services.payments import with_balance
from warrants.services.subscription_rates import CIRCUMSTANCES, Basis, Rates
from warrants.services.subscription_rows import (
    FILED,
    Notices,
    aliases,
    change,
    keys_of,
    write_history,
)

RATE = ("price", "shares_per_warrant", "quota_value", "currency")
FIGURES = (*RATE, "shares", "amount", "leftover", "leftover_rule")
FLAGS = ("is_held", "is_preliminary", "is_outdated")


def apply(notice: Subscription, basis: Basis) -> None:
    """Put the figures on the notice, and store nothing."""
    result = count(basis.rate, notice.warrants, notice.earlier_warrants)
    for name in RATE:
        setattr(notice, name, getattr(basis.rate, name))
    notice.shares, notice.amount, notice.leftover = result.shares, result.amount, result.leftover
    notice.leftover_rule = basis.leftover_rule.value
    notice.is_held, notice.is_preliminary, notice.is_outdated = basis.is_held, bool(basis.awaited), False


def counted_together(rates: Rates, notice: Subscription) -> tuple[object, ...]:
    """Notices that agree in this are used at once, so their shares are rounded down together."""
    terms = rates.windows.facts.terms_on(notice.received_on).exercise
    account = notice.account if terms.per_account and rates.series.with_euroclear else ""
    holder = notice.holder.merged_into_id or notice.holder_id
    return (
        holder,
        notice.received_on,
        notice.net_strike,
        notice.market_price,
        "".join(filter(str.isalnum, account)),
    )


def standing_of(series: Series, holders: Iterable[int]) -> Iterator[Subscription]:
    """The notices of these current holders, each holder's in the order of entry."""
    for batch in batches(holders):
        notices = series.subscriptions.filter(stage__in=STANDING, holder__in=aliases(batch))
        yield from notices.select_related("holder").order_by("pk")


def recount(rates: Rates, holders: Iterable[int], user: User | None, reason: str | None) -> None:
    """After a notice has fallen away or been corrected, the holder's others count from another fraction."""
    used: Counter[tuple[object, ...]] = Counter()
    moved = []
    for notice in standing_of(rates.series, holders):
        group = counted_together(rates, notice)
        if notice.earlier_warrants != used[group]:
            notice.earlier_warrants = used[group]
            moved.append(notice)
        used[group] += notice.warrants
    filed = set(keys_of(rates.series.subscriptions.filter(FILED))) if moved else set()
    moved = [notice for notice in moved if notice.pk not in filed]
    save_columns(moved, ["earlier_warrants"])
    settle(rates, [notice.pk for notice in moved], user, reason)


def stale(rates: Rates, notices: Notices) -> list[int]:
    """The unfiled notices that are due a new settlement. One is tried for all that are alike."""
    found = []
    for alike, sample in _groups(notices.filter(stage__in=STANDING).exclude(FILED), (*RATE, *FLAGS)):
        try:
            basis = rates.basis(sample)
        except Refusal:
            is_stale = not sample.is_outdated
        else:
            flags = (basis.is_held, bool(basis.awaited), False)
            is_stale = (sample.rate, _values(sample, FLAGS)) != (basis.rate, flags)
        if is_stale:
            found += keys_of(alike)
    return sorted(found)


def settle(rates: Rates, keys: Sequence[int], user: User | None = None, reason: str | None = None) -> int:
    """Bring these notices up to date, and return how many changed. Doing it again changes nothing."""
    changed = 0
    for batch in batches(keys):
        notices = Subscription.objects.filter(pk__in=batch, stage__in=STANDING).exclude(FILED)
        touched, settled = [], []
        for notice in with_balance(notices).select_related("payable").order_by("pk"):
            figures, flags = _values(notice, FIGURES), _values(notice, FLAGS)
            had_price, cash = notice.price is not None, notice.payable.amount
            if basis := _basis_if_possible(rates, notice):
                apply(notice, basis)
            else:
                notice.is_outdated = True
            if basis and (figures != _values(notice, FIGURES) or cash != notice.cash_amount):
                _update_payable(rates, notice, had_price)
                settled.append((notice, basis))
            elif flags == _values(notice, FLAGS):
                continue
            touched.append(notice)
        save_columns(touched, (*FIGURES, *FLAGS))
        save_columns([notice.payable for notice, _basis in settled], ("amount", "currency", "due"))
        keep_settlements(rates.series, settled)
        write_history([notice.pk for notice in touched], user, reason)
        changed += len(touched)
    return changed


def keep_settlements(series: Series, settled: Sequence[tuple[Subscription, Basis]]) -> None:
    rows = (
        (
            notice.pk,
            notice.warrants,
            basis.recalculation and basis.recalculation.pk,
            None if notice.price is None else exact_text(notice.price),
            exact_text(notice.shares_per_warrant),
            exact_text(notice.quota_value),
            notice.currency,
            notice.shares,
            int(notice.amount / ORE),
            exact_text(notice.leftover),
            notice.leftover_rule,
        )
        for notice, basis in settled
    )
    shared = {"company": series.company_id, "created_at": timezone.now()}
    insert(Settlement, shared, ("subscription", "warrants", "recalculation", *FIGURES), rows)


def mark_filed_differences(rates: Rates) -> None:
    """What Bolagsverket has been told is not rewritten. A correction that reaches it is pointed out."""
    for alike, sample in _groups(rates.series.subscriptions.filter(FILED), (*RATE, "is_outdated")):
        try:
            rate = rates.basis(sample).rate
            differs = (rate.price, rate.shares_per_warrant) != (sample.price, sample.shares_per_warrant)
        except Refusal:
            differs = True
        if differs != sample.is_outdated:
            change(keys_of(alike), None, is_outdated=differs, difference_note="")


def clear_payables(keys: Iterable[int]) -> None:
    """Nothing is owed on a notice that does not stand, so what has been paid is to be refunded."""
    for batch in batches(keys):
        Payable.objects.filter(subscription__in=batch).update(amount=0, due=None)


def _groups(notices: Notices, names: Sequence[str]) -> Iterator[tuple[Notices, Subscription]]:
    for values in list(notices.order_by().values(*CIRCUMSTANCES, *names).distinct()):
        yield notices.filter(**values), Subscription(**values)


def _basis_if_possible(rates: Rates, notice: Any) -> Basis | None:
    """Money in one currency cannot pay for shares in another, and a net strike may no longer hold."""
    try:
        basis = rates.basis(notice)
    except Refusal:
        return None
    return None if basis.rate.currency != notice.currency and (notice.paid or notice.claim_amount) else basis


def _update_payable(rates: Rates, notice: Any, had_price: bool) -> None:
    payable = notice.payable
    if notice.price is None:
        payable.due = None
    elif not had_price or notice.cash_amount > max(payable.amount, notice.paid):
        # A balance gets its own time to pay, unless the notice is late already.
        is_late = had_price and notice.stage == Stage.RECEIVED and notice.paid < payable.amount
        payable.due = payable.due if is_late else rates.due(rates.today)
    payable.amount, payable.currency = notice.cash_amount, notice.currency


def _values(notice: Subscription, names: Sequence[str]) -> tuple[object, ...]:
    return tuple(getattr(notice, name) for name in names)
