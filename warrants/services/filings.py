"""The outcome of an exercise, and its way through Bolagsverket to the company's shares and capital."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db import transaction
from django.db.models import Count, Max, Min, Sum
from django.db.models.functions import Least
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show, show_amount
from issuers.models import CapitalRecord, User
from issuers.services.access import act_on, remove, require_reason, store
from issuers.services.capital import (
    capital_history,
    outside_articles,
    record_increase,
    stated_after,
    undo_increase,
)
from issuers.services.decisions import facts_changed
from warrants.models import Filing, Payable, Series
from warrants.models.subscriptions import STANDING, Stage
from warrants.rules.cut_offs import SHARE_COUNT_CHANGES, last_day_to_take_part
from warrants.rules.filings import Outcome, filing_deadline, months_after
from warrants.services.batches import refuse_any
from warrants.services.holdings import totals
from warrants.services.payments import require_past, with_balance
from warrants.services.subscription_rows import TO_FILE, UNPAID, Notices, change, having, keys_of
from warrants.services.subscription_steps import begin
from warrants.services.windows import Windows

ZERO = Fraction(0)


def outcome_of(series: Series, notices: Notices) -> Outcome:
    """Of those that stand, against the company as it was before the first of their shares was registered."""
    return _outcome(series, _sums(notices))


def _sums(notices: Notices) -> list[dict[str, Any]]:
    alike = (
        notices.filter(stage__in=STANDING).order_by().values("period", "currency", "quota_value", "filing")
    )
    return list(
        alike.annotate(
            count=Count("pk"),
            all_warrants=Sum("warrants"),
            all_shares=Sum("shares"),
            proceeds=Sum("amount"),
            by_set_off=Sum(Least("claim_amount", "amount")),
        )
    )


def _outcome(series: Series, groups: list[dict[str, Any]]) -> Outcome:
    filed = Filing.objects.filter(pk__in={group["filing"] for group in groups})
    increases = CapitalRecord.objects.filter(pk__in=filed.values("increase"))
    before = increases.last() or capital_history(series.company)[0]
    shares_before, capital_before = before.shares, before.share_capital
    if increases.contains(before):
        shares_before -= before.added_shares or 0
        capital_before -= before.added_capital or 0
    return Outcome(
        notices=sum(group["count"] for group in groups),
        warrants=sum(int(group["all_warrants"]) for group in groups),
        warrants_issued=totals(series).issued,
        shares=sum(int(group["all_shares"]) for group in groups),
        shares_before=shares_before,
        proceeds=sum((group["proceeds"] for group in groups), ZERO),
        set_off=sum((group["by_set_off"] for group in groups), ZERO),
        capital=sum((int(group["all_shares"]) * group["quota_value"] for group in groups), ZERO),
        capital_before=capital_before,
        currency=groups[0]["currency"] if groups else before.currency,
    )


def outcomes_by_period(series: Series) -> list[tuple[int, Outcome]]:
    """Sums in two currencies are never added, so a period with a change of currency has two outcomes."""
    part = itemgetter("period", "currency")
    parts = groupby(sorted(_sums(series.subscriptions.all()), key=part), key=part)
    return [(period, _outcome(series, list(groups))) for (period, _currency), groups in parts]


def deadline_for(windows: Windows, first_received: date) -> date:
    """While the last day cannot be known, the ordinary one is counted from: filing early harms nobody."""
    life = windows.life()
    return filing_deadline(
        first_day=life.periods[0].start,
        last_day=life.last_day or life.ordinary_end,
        subscribed_on=first_received,
        year_ends_with=windows.series.company.financial_year_end,
    )


def deadlines(windows: Windows, notices: Notices) -> tuple[date, date | None] | None:
    """The statutory day for the earliest of the notices, and an advised one if its own window ends sooner."""
    first = notices.filter(stage__in=STANDING).aggregate(day=Min("received_on"), number=Min("period"))
    if first["day"] is None:
        return None
    statutory, periods = deadline_for(windows, first["day"]), windows.life().periods
    advised = months_after(max(periods[min(first["number"], len(periods)) - 1].end, first["day"]))
    return statutory, advised if len(periods) > 1 and advised < statutory else None


def obstacles(filing: Filing) -> list[str]:
    notices, found = filing.subscriptions.all(), []
    if unpaid := having(notices, UNPAID).count():
        found.append(_("Notices that are not paid in full: %(count)s.") % {"count": show(unpaid)})
    if unsettled := (notices.filter(is_preliminary=True) | notices.filter(is_outdated=True)).count():
        found.append(_("Notices that are not finally settled: %(count)s.") % {"count": show(unsettled)})
    return found


def warnings(filing: Filing, outcome: Outcome) -> list[str]:
    company = filing.company
    found = outside_articles(company, share_capital=outcome.capital_after, shares=outcome.shares_after)
    quota_value = outcome.capital_before / outcome.shares_before
    if outcome.capital != outcome.shares * quota_value:
        text = _(
            "The company's quota value is %(value)s, which is not what these shares were subscribed at. "
            "If they took part in a split or a bonus issue, record what that added under shares and capital."
        )
        found.append(text % {"value": show_amount(quota_value)})
    if filing.increase and (later := stated_after(filing.increase)):
        text = _("Shares and capital were entered by hand for %(day)s. Check that they include these shares.")
        found.append(text % {"day": later.day})
    return [*found, *_changed_while_interim(filing)]


def _changed_while_interim(filing: Filing) -> Iterator[str]:
    """A registration adds the shares as subscribed. Whether the company's totals hold the rest is unknown."""
    windows = Windows(filing.series)
    actions = filing.company.corporateaction_set.filter(
        kind__in=SHARE_COUNT_CHANGES,
        is_cancelled=False,
        ex_date__lte=filing.registered_on or timezone.localdate(),
    )
    for action in actions.order_by("ex_date"):
        event = windows.days_of(action)
        last_day = last_day_to_take_part(windows.terms_on(action.ex_date), event)
        shares = filing.subscriptions.filter(executed_on__lte=last_day).aggregate(all=Sum("shares"))["all"]
        if shares:
            text = _(
                "%(event)s: %(shares)s of these shares took part as interim shares. The registration adds "
                "them as they were subscribed, so check under shares and capital that the totals include "
                "what they became."
            )
            yield text % {"event": event.label, "shares": show(int(shares))}


@transaction.atomic
def prepare_filing(*, user: User, series: Series, notices: Notices | None = None) -> Filing:
    """Of the executed notices that are final and paid in full."""
    _rates, chosen = begin(series, user, notices)
    ready = having(chosen, TO_FILE)
    if not (first := ready.filter(shares__gt=0).last()):
        raise Refusal(
            _("No shares are ready to be filed. They must be executed, finally settled and paid in full.")
        )
    number = (series.filings.aggregate(last=Max("number"))["last"] or 0) + 1
    filing = store(Filing(company=series.company, series=series, number=number), user)
    change(keys_of(ready.filter(currency=first.currency)), user, filing=filing)
    return filing


@transaction.atomic
def discard_filing(*, user: User, filing: Filing) -> None:
    act_on(filing, user)
    if filing.filed_on:
        raise Refusal(_("This has been filed. Take the filing back first."))
    change(keys_of(filing.subscriptions.all()), user, filing=None)
    remove(filing, user)


@transaction.atomic
def record_filing(*, user: User, filing: Filing, day: date, case_number: str = "") -> None:
    """`day` is when it arrived. From now on its notices are not settled again."""
    act_on(filing, user)
    if filing.filed_on:
        raise Refusal(_("This has been filed. Take the filing back first."))
    _rates, notices = begin(filing.series, user, filing.subscriptions.all())
    refuse_any(obstacles(filing))
    _require_day(day, notices.aggregate(day=Max("executed_on"))["day"])
    if with_balance(notices, until=day).filter(owed__gt=0).exists():
        raise Refusal(_("The shares had not been paid in full by that day."), field="day")
    filing.filed_on, filing.case_number = day, case_number
    _save(filing, user)


@transaction.atomic
def undo_filing(*, user: User, filing: Filing, reason: str) -> None:
    act_on(filing, user)
    if not filing.filed_on or filing.registered_on:
        raise Refusal(_("Only a filing that awaits registration can be taken back."))
    filing.filed_on = None
    _save(filing, user, require_reason(reason))


@transaction.atomic
def register(*, user: User, filing: Filing, day: date) -> None:
    """Registration fixes the increase (ABL 14:45), so this is what changes the shares and the capital."""
    act_on(filing, user)
    if filing.registered_on:
        raise Refusal(_("These shares are already registered."))
    if not filing.filed_on:
        raise Refusal(_("Record first that the filing has reached Bolagsverket."))
    _require_day(day, filing.filed_on)
    outcome = outcome_of(filing.series, filing.subscriptions.all())
    filing.registered_on = day
    filing.increase = record_increase(
        user=user,
        company=filing.company,
        day=day,
        share_class=filing.series.share_class,
        shares=outcome.shares,
        share_capital=outcome.capital,
        currency=outcome.currency,
        note=str(filing),
    )
    change(keys_of(filing.subscriptions.all()), user, stage=Stage.REGISTERED)
    _save(filing, user)


@transaction.atomic
def undo_registration(*, user: User, filing: Filing, reason: str) -> None:
    """For a wrong day, or a registration that never took place."""
    act_on(filing, user)
    if not (increase := filing.increase):
        raise Refusal(_("These shares are not registered."))
    reason = require_reason(reason)
    filing.registered_on = filing.increase = None
    change(keys_of(filing.subscriptions.all()), user, reason, stage=Stage.EXECUTED)
    _save(filing, user, reason)
    undo_increase(user=user, record=increase, reason=reason)


def _require_day(day: date, earliest: date) -> None:
    require_past(day)
    if day < earliest:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": earliest}, field="day")


def _save(filing: Filing, user: User, reason: str | None = None) -> None:
    store(filing, user, reason)
    Payable.objects.filter(subscription__filing=filing).update(is_attested=bool(filing.filed_on))
    facts_changed(filing.company)
