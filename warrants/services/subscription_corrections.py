"""A notice is binding. It ends or changes only by one of these acts, each recorded with its reason."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import User
from issuers.services.access import act_on, assign, require_reason, store
from issuers.services.decisions import facts_changed
from warrants.models import Holder, Movement, Series, ShareAllotment, Subscription
from warrants.models.subscriptions import RESERVING, Stage
from warrants.services import lapses, ledger
from warrants.services.subscription_rates import Rates
from warrants.services.subscription_rows import Notices, change
from warrants.services.subscription_settlements import (
    apply,
    clear_payables,
    keep_settlements,
    recount,
    settle,
)
from warrants.services.subscription_steps import begin, post_exercises
from warrants.services.subscriptions import Application, Intake

UNEXECUTED: dict[str, Any] = {"executed_on": None, "interim_shares": None, "movement": None}


@transaction.atomic
def reject(*, user: User, series: Series, reason: str, notices: Notices) -> int:
    """For a notice that is invalid, or left unpaid after a demand (ABL 14:36, 14:42)."""
    rates, chosen = begin(series, user, notices)
    if not (rows := list(chosen.filter(stage__in=RESERVING).select_related("holder"))):
        raise Refusal(_("Only a notice that has not been executed can be rejected."))
    _end(rates, rows, Stage.REJECTED, user, require_reason(reason))
    return len(rows)


@transaction.atomic
def annul(*, user: User, series: Series, reason: str, notices: Notices) -> int:
    """For a notice that should never have been entered. The holder gets the warrants back."""
    rates, chosen = begin(series, user, notices)
    reason = require_reason(reason)
    rows = list(chosen.filter(stage__in=(*RESERVING, Stage.EXECUTED), filing=None).select_related("holder"))
    if not rows:
        raise Refusal(_why_it_is_fixed(chosen.first()))
    _reverse_exercises(series, rows, user, reason)
    _end(rates, rows, Stage.ANNULLED, user, reason)
    return len(rows)


@transaction.atomic
def undo_execution(*, user: User, series: Series, reason: str, notices: Notices) -> int:
    """For a wrong day. The notices stand as allotted, and reserve their warrants again."""
    rates, chosen = begin(series, user, notices)
    reason = require_reason(reason)
    if not (rows := list(chosen.filter(stage=Stage.EXECUTED, filing=None).select_related("holder"))):
        raise Refusal(_("Only an execution that is not in a filing can be undone."))
    _reverse_exercises(series, rows, user, reason)
    ledger.reserve(user=user, series=series, claims=[(row, row.holder, row.warrants) for row in rows])
    change(keys := [row.pk for row in rows], user, reason, stage=Stage.ALLOTTED, **UNEXECUTED)
    settle(rates, keys, user, reason)
    lapses.bring_up_to_date(rates.windows, user)
    return len(rows)


@transaction.atomic
def correct(
    *,
    user: User,
    notice: Subscription,
    reason: str,
    holder: Holder | None = None,
    **changes: Any,
) -> None:
    """Put right what was entered wrongly. The OCR reference and the payments stay.

    `changes` are `received_on`, `warrants`, `net_strike`, `market_price`, `account` or `certificates`.
    The board must allot anew, unless the shares exist already and only the holder or the account was wrong.
    """
    act_on(notice, user)
    reason, series, wrong = require_reason(reason), notice.series, notice.subscriber
    if not notice.stands:
        raise Refusal(_why_it_is_fixed(notice))
    right = Holder.objects.get(pk=(holder or wrong).pk).current
    names = ("received_on", "warrants", "net_strike", "market_price", "account", "certificates")
    values = {name: getattr(notice, name) for name in names} | changes
    differing = {name for name in names if values[name] != getattr(notice, name)}
    if right == wrong and not differing:
        raise Refusal(_("Nothing was changed."))
    if right == wrong and differing == {"account"}:
        notice.account = values["account"]
        store(notice, user, reason)
        recount(Rates(series), {right.pk}, user, reason)
        return
    keeps_shares = bool(notice.executed_on) and differing <= {"account", "certificates"}
    if notice.filing and not keeps_shares:
        raise Refusal(_why_it_is_fixed(notice))
    if right != wrong:
        values |= {
            name: empty for name, empty in (("account", ""), ("certificates", [])) if name not in differing
        }
    if "certificates" not in differing:
        values["certificates"] = None

    ledger.release(user=user, series=series, origins=[notice])
    _reverse_exercises(series, [notice], user, reason)
    lapses.undo_for(user=user, series=series, holders={right.pk}, reason=reason)
    intake = Intake(series, [right], replacing=notice)
    checked = intake.accept(Application(holder=right, **values))
    if right != wrong or "certificates" in differing:
        notice.certificates = checked.certificates
    notice.holder, notice.account = right, checked.account
    if keeps_shares:
        store(notice, user, reason)
        post_exercises(series, [notice], user)
    else:
        _start_over(intake.rates, notice, checked, user, reason)
    _follow_up(intake.rates, {wrong.pk, right.pk}, user, reason)


def _start_over(rates: Rates, notice: Subscription, checked: Subscription, user: User, reason: str) -> None:
    if checked.currency != notice.currency:
        raise Refusal(_("The currency has changed since. Annul the notice, and enter it anew."))
    if checked.received_on != notice.received_on and checked.price is not None:
        notice.payable.due = rates.due(checked.received_on)
    for name in ("received_on", "period", "warrants", "earlier_warrants", "net_strike", "market_price"):
        setattr(notice, name, getattr(checked, name))
    notice.stage, notice.allotment = Stage.RECEIVED, None
    assign(notice, UNEXECUTED, UNEXECUTED)
    apply(notice, basis := rates.basis(notice))
    store(notice, user, reason)
    notice.payable.amount = notice.cash_amount
    store(notice.payable, user)
    keep_settlements(rates.series, [(notice, basis)])
    ledger.reserve(user=user, series=rates.series, claims=[(notice, notice.holder, notice.warrants)])


def _end(rates: Rates, rows: Sequence[Subscription], stage: Stage, user: User, reason: str) -> None:
    ledger.release(user=user, series=rates.series, origins=rows)
    keys, flags = [row.pk for row in rows], dict.fromkeys(("is_held", "is_preliminary", "is_outdated"), False)
    # An annulled row may come again in a corrected list. A rejected one may not.
    forgotten = {"list_key": ""} if stage == Stage.ANNULLED else {}
    change(keys, user, reason, stage=stage, end_reason=reason, **flags, **forgotten, **UNEXECUTED)
    clear_payables(keys)
    _follow_up(rates, {row.holder.merged_into_id or row.holder_id for row in rows}, user, reason)


def _follow_up(rates: Rates, holders: set[int], user: User, reason: str) -> None:
    recount(rates, holders, user, reason)
    lapses.bring_up_to_date(rates.windows, user)
    facts_changed(rates.series.company)


def _reverse_exercises(series: Series, rows: Sequence[Subscription], user: User, reason: str) -> None:
    posted: dict[int, list[Movement]] = defaultdict(list)
    for row in rows:
        if row.movement_id and row.allotment_id:
            posted[row.allotment_id].append(Movement(pk=row.movement_id))
    for key, movements in posted.items():
        origin = ShareAllotment(pk=key)
        ledger.reverse_movements(user=user, series=series, movements=movements, reason=reason, origin=origin)


def _why_it_is_fixed(notice: Subscription | None) -> str:
    if notice and notice.stage == Stage.REGISTERED:
        return _(
            "Registration has fixed the new shares (ABL 14:45). Only the holder and the account can be "
            "corrected."
        )
    if notice and notice.filing:
        return _("The notice is part of a filing. Take the filing back and discard it first.")
    return _("The notice no longer stands.")
