"""Taking notices from receipt to interim shares. Each step takes any number of one series' notices.

A step passes over the notices that are not ready for it, and returns how many it took.
"""

from collections.abc import Callable, Collection, Sequence
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Any

from django.db import transaction
from django.db.models import F, Max, Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.limits import MAX_PROBLEMS
from issuers.base.numbers import exact_text, show, show_amount
from issuers.models import BoardDecision, User
from issuers.services.access import act_on, require_reason, store
from issuers.services.decisions import Matter, facts_changed, put_to_board
from warrants.models import Allotment, Series, ShareAllotment, Subscription
from warrants.models.ledger import Kind
from warrants.models.subscriptions import Stage
from warrants.rules.names import name_key
from warrants.rules.subscriptions import count
from warrants.services import ledger
from warrants.services.batches import batches, refuse_any, save_columns
from warrants.services.payments import record_in_full, require_past, with_balance
from warrants.services.posting import Entry
from warrants.services.subscription_rates import Rates
from warrants.services.subscription_rows import (
    PAID,
    TO_ALLOT,
    UNPAID,
    Notices,
    change,
    having,
    keys_of,
    write_history,
)
from warrants.services.subscription_settlements import settle, stale

SUBSCRIBER = Coalesce("holder__merged_into", "holder")


def begin(series: Series, user: User, notices: Notices | None) -> tuple[Rates, Notices]:
    """Lock, and bring the notices up to date: the job that does so may not have run yet. None means all."""
    act_on(series, user)
    chosen = series.subscriptions.all()
    if notices is not None:
        chosen = chosen.filter(pk__in=notices.order_by().values("pk"))
    rates = Rates(series)
    if settle(rates, stale(rates, chosen)):
        facts_changed(series.company)
    return rates, chosen


@transaction.atomic
def pay_in_full(*, user: User, series: Series, day: date, notices: Notices | None = None) -> int:
    """One payment for each notice, of just what is owed: as when an issuing agent has collected the money."""
    _rates, chosen = begin(series, user, notices)
    debtors = having(chosen, UNPAID).select_related("payable", "holder__merged_into").order_by("pk")
    debts = [(notice.payable, notice.owed, notice.subscriber.name) for notice in debtors]
    if not debts:
        raise Refusal(_("Nobody owes anything."))
    record_in_full(user=user, company=series.company, day=day, debts=debts)
    return len(debts)


@transaction.atomic
def set_off(*, user: User, notice: Subscription, amount: Fraction, claim: str) -> None:
    """The board allows it when it allots (ABL 14:48). An amount of 0 takes it away."""
    act_on(notice, user)
    if amount and not notice.company.is_public:
        raise Refusal(_("In a private company, shares from warrants cannot be paid by set-off (ABL 14:40)."))
    if notice.stage != Stage.RECEIVED:
        raise Refusal(_("Set-off is for the board to allow, so it must be recorded before the allotment."))
    if not 0 <= amount <= notice.amount:
        text = _("The set-off must lie between 0 and the subscription amount, %(most)s.")
        raise Refusal(text % {"most": show_amount(notice.amount)}, field="amount")
    if amount and not claim.strip():
        raise Refusal(_("Say what the claim rests on."), field="claim")
    notice.claim_amount, notice.claim = amount, claim.strip() if amount else ""
    store(notice, user)
    notice.payable.amount = notice.cash_amount
    store(notice.payable, user)
    facts_changed(notice.company)


def likely_conflicted(series: Series, notices: Notices) -> list[User]:
    """Directors who bear a subscriber's name, or were marked beside one in an issue (ABL 8:23)."""
    board = [seat.user for seat in series.company.directors()]
    names = {name_key(director.name) for director in board}
    subscribing = notices.filter(Q(holder__name_key__in=names) | Q(holder__merged_into__name_key__in=names))
    found = {
        key
        for pair in subscribing.values_list("holder__name_key", "holder__merged_into__name_key")
        for key in pair
    }
    marks = Allotment.directors.through.objects.filter(
        allotment__holder__in=notices.order_by().values("holder")
    )
    marked = set(marks.values_list("user", flat=True))
    return [director for director in board if name_key(director.name) in found or director.pk in marked]


@transaction.atomic
def propose_allotment(
    *, user: User, series: Series, notices: Notices | None = None, conflicted: Collection[User] | None = None
) -> BoardDecision:
    """One decision on all that are paid and not held. Without `conflicted`, the likely ones are barred."""
    rates, chosen = begin(series, user, notices)
    ready = having(chosen, TO_ALLOT)
    received = ready.order_by("pk").values_list("number", "received_on", SUBSCRIBER)
    _refuse([(number, why) for number, day, holder in received if (why := rates.why_invalid(day, holder))])
    if not (rows := _rows(ready)):
        raise Refusal(
            _("No notice is ready for allotment. It must be paid, not held, and not with the board already.")
        )
    barred = likely_conflicted(series, ready) if conflicted is None else conflicted
    if set(barred) - {seat.user for seat in series.company.directors()}:
        raise Refusal(_("Only directors can have a conflict of interest."), field="conflicted")
    shares = sum(row["shares"] for row in rows)
    decision = put_to_board(
        company=series.company,
        matter=AllotShares,
        title=lambda: (
            _("%(series)s: allotment of %(shares)s new shares") % {"series": series, "shares": show(shares)}
        ),
        fingerprint=fingerprint(rows),
        prepared_by=[user],
        conflicted=barred,
        not_before=ready.aggregate(day=Max("received_on"))["day"],
    )
    allotment = ShareAllotment.objects.create(
        company=series.company, series=series, decision=decision, rows=rows
    )
    change([row["notice"] for row in rows], user, allotment=allotment)
    return decision


class AllotShares(Matter):
    name = "share_allotment"

    def is_long(self, decision: BoardDecision) -> bool:
        return self._notices(decision).count() > 10_000

    def fingerprint(self, decision: BoardDecision) -> str | None:
        return fingerprint(_rows(having(self._notices(decision), PAID)))

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        change(keys_of(self._notices(decision)), user, stage=Stage.ALLOTTED)

    def _notices(self, decision: BoardDecision) -> Notices:
        return Subscription.objects.filter(allotment__decision=decision, stage=Stage.RECEIVED)


def _rows(notices: Notices) -> list[dict[str, Any]]:
    names = (
        "number",
        "holder",
        "received_on",
        "warrants",
        "shares",
        "price",
        "amount",
        "claim_amount",
        "claim",
    )
    rows = notices.order_by("pk").values(*names, "currency", "is_preliminary", notice=F("pk"))
    return [
        row
        | {name: exact_text(row[name]) for name in ("price", "amount")}
        | {
            "claim_amount": exact_text(min(row["claim_amount"], row["amount"])),
            "received_on": str(row["received_on"]),
        }
        for row in rows
    ]


@transaction.atomic
def execute(*, user: User, series: Series, day: date, notices: Notices | None = None) -> int:
    """Record that the shares were entered as interim shares on `day`, which decides the terms that apply.

    A notice that is held or unpaid on that day, or has turned out invalid, is passed over.
    """
    rates, chosen = begin(series, user, notices)
    require_past(day)
    allotted = chosen.filter(stage=Stage.ALLOTTED)
    if not allotted.exists():
        raise Refusal(_("No notice awaits execution. The board must allot the shares first."))
    candidates = with_balance(allotted, until=day).annotate(
        allotted_on=F("allotment__decision__decided_on"), subscriber_key=SUBSCRIBER
    )
    ready, obstacles, as_allotted = [], [], cache(_as_allotted)
    for notice in candidates.order_by("pk"):
        if obstacle := _obstacle(rates, notice, day, as_allotted):
            obstacles.append((notice.number, obstacle))
        else:
            ready.append(notice)
    if not ready:
        _refuse(obstacles)
    keys = [notice.pk for notice in ready]
    save_columns(ready, ("stage", "executed_on", "interim_shares", "is_held"))
    write_history(keys, user, None)
    for batch in batches(keys):
        settle(rates, stale(rates, Subscription.objects.filter(pk__in=batch)), user)
    post_exercises(series, ready, user)
    return len(ready)


def _refuse(obstacles: Sequence[tuple[int, str]]) -> None:
    text = _("Notice no. %(number)s: %(problem)s")
    refuse_any([text % {"number": number, "problem": why} for number, why in obstacles[:MAX_PROBLEMS]])


def _as_allotted(allotment: int) -> dict[int, Any]:
    return {row["notice"]: row for row in ShareAllotment.objects.get(pk=allotment).rows}


def _obstacle(rates: Rates, notice: Any, day: date, as_allotted: Callable[[int], dict[int, Any]]) -> str:
    """If there is none, the notice is left as it will be once executed."""
    if problem := rates.why_invalid(notice.received_on, notice.subscriber_key):
        return problem
    if day < notice.allotted_on:
        return _("It cannot be earlier than %(day)s.") % {"day": notice.allotted_on}
    notice.executed_on = day
    try:
        basis = rates.basis(notice)
    except Refusal as refusal:
        return str(refusal)
    if basis.execution.holds:
        return basis.execution.holds[0].reason
    result = count(basis.rate, notice.warrants, notice.earlier_warrants)
    shares, amount, paid = result.shares, result.amount, notice.paid + notice.claim_amount
    if paid < amount and basis.execution.preliminary_until:
        # On that day the old terms applied. What the new ones add is a balance.
        row = as_allotted(notice.allotment_id)[notice.pk]
        shares, amount = row["shares"], Fraction(row["amount"])
    if basis.rate.currency != notice.currency or paid < amount:
        return _("The shares had not been paid in full by that day.")
    notice.stage, notice.interim_shares, notice.is_held = Stage.EXECUTED, shares, False
    return ""


def post_exercises(series: Series, notices: Sequence[Subscription], user: User) -> None:
    """The movements belong to the allotment, so that many of them can be reversed in one posting.

    A certificate that has been replaced since it was handed in is left for the ledger to find.
    """
    valid: set[int] = set()
    for batch in batches({number for notice in notices for number in notice.certificates}):
        valid.update(
            series.certificates.filter(number__in=batch, ended_on=None).values_list("number", flat=True)
        )
    entries = []
    for notice in notices:
        assert notice.executed_on and notice.allotment_id
        handed_in = sorted(valid.intersection(notice.certificates))
        valid.difference_update(handed_in)
        entries.append(
            Entry(
                Kind.EXERCISE,
                notice.executed_on,
                notice.warrants,
                notice.holder_id,
                note=_("Notice no. %(number)s") % {"number": notice.number},
                origin=ShareAllotment(pk=notice.allotment_id),
                certificates=handed_in,
            )
        )
    ledger.release(user=user, series=series, origins=notices)
    movements = ledger.post(user=user, series=series, entries=entries).values_list("pk", flat=True)
    for notice, movement in zip(notices, movements, strict=True):
        notice.movement_id = movement
    save_columns(notices, ["movement"])


@transaction.atomic
def note_difference(*, user: User, series: Series, reason: str, notices: Notices | None = None) -> int:
    """For registered shares whose terms were corrected afterwards. They can only be made up for elsewhere."""
    _rates, chosen = begin(series, user, notices)
    if not (keys := keys_of(chosen.filter(stage=Stage.REGISTERED, is_outdated=True, difference_note=""))):
        raise Refusal(_("No registered notice differs from the terms."))
    change(keys, user, difference_note=require_reason(reason))
    return len(keys)
