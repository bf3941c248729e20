"""Lapsing unused warrants after the last day, and undoing it when the right turns out to last longer.

The caller holds the company's lock. Nothing is remembered but the movements, so every step can be repeated.
"""

from collections.abc import Callable, Collection
from datetime import date

from django.db.models import Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from issuers.base.numbers import show
from issuers.models import User
from warrants.models import Certificate, Holder, Lapse, Series
from warrants.models.ledger import Kind
from warrants.models.subscriptions import RESERVING, Stage
from warrants.services import ledger
from warrants.services.batches import batches
from warrants.services.holdings import merged_holders, standing, sums_by_holder, totals
from warrants.services.pledges import pledges_on
from warrants.services.posting import Entry
from warrants.services.subscription_rows import aliases
from warrants.services.windows import Windows

LapseDay = Callable[[int], date | None]


def lapse_of(series: Series) -> Lapse:
    return Lapse.objects.get_or_create(series=series, defaults={"company_id": series.company_id})[0]


def bring_up_to_date(windows: Windows, user: User | None = None) -> None:
    """Reserved warrants do not lapse. If their notice falls away, they lapse on the same day as the rest."""
    series, today = windows.series, timezone.localdate()
    lapse, lapses_on = lapse_of(series), _lapse_days(windows)
    _restore(lapse, lapses_on, user)
    days = [lapses_on(holder) for holder in (0, *windows.extensions)]
    if any(day and day <= today for day in days) and (entries := _unused(series, lapses_on, today)):
        ledger.post(user=user, series=series, entries=entries, origin=lapse)
    ahead = [day for day in days if day and day > today]
    is_unsettled = series.subscriptions.filter(Q(stage__in=RESERVING) | Q(stage=Stage.EXECUTED, filing=None))
    # An ended series with an empty register is one whose holders have yet to be entered.
    if is_unsettled.exists() or (not ahead and days[0] and not totals(series).issued):
        ahead.append(today + ONE_DAY)
    Lapse.objects.filter(pk=lapse.pk).update(review_on=min(ahead, default=None))


def lapsed_by_holder(series: Series, holders: Collection[int]) -> dict[int, int]:
    """What the task has lapsed for each of these current holders."""
    lapse, sums = Lapse.objects.filter(series=series).first(), dict.fromkeys(holders, 0)
    if lapse and (movements := ledger.posted_by(lapse)).exists():
        merged = merged_holders(series)
        for batch in batches(holders):
            for source, warrants in movements.filter(source__in=aliases(batch)).values_list(
                "source", "warrants"
            ):
                sums[merged.get(source, source)] += warrants
    return sums


def undo_for(*, user: User, series: Series, holders: Collection[int], reason: str) -> None:
    """So that a notice can reserve the warrants. `bring_up_to_date` then lapses the rest again."""
    lapse = lapse_of(series)
    movements = [
        movement
        for batch in batches(holders)
        for movement in ledger.posted_by(lapse).filter(source__in=aliases(batch)).only("pk")
    ]
    if movements:
        ledger.reverse_movements(user=user, series=series, movements=movements, reason=reason, origin=lapse)


def not_brought_back(series: Series, holder: Holder, received_on: date) -> list[str]:
    """For a notice that is entered late: what stays ended although the lapse is undone."""
    own, found = holder.aliases(), []
    lapsed = series.certificates.filter(holder__in=own, ending=Certificate.Ending.LAPSED).order_by("number")
    if numbers := ", ".join(map(str, lapsed.values_list("number", flat=True))):
        text = _("The lapse ended these certificates, and they do not become valid again: %(numbers)s.")
        found.append(text % {"numbers": numbers})
    for pledge in pledges_on(series, received_on).filter(holder__in=own, released_on__isnull=False):
        text = _(
            "When the notice came, %(count)s of the holder's warrants were pledged to %(pledgee)s. The "
            "pledge has ended and is not brought back. Check that the pledgee agrees to the subscription."
        )
        found.append(text % {"count": show(pledge.warrants), "pledgee": pledge.pledgee})
    return found


def _lapse_days(windows: Windows) -> LapseDay:
    general = windows.life().lapses_on
    own = {key: windows.life(Holder(pk=key)).lapses_on for key in windows.extensions}
    return lambda holder: own.get(holder, general)


def _restore(lapse: Lapse, lapses_on: LapseDay, user: User | None) -> None:
    movements = ledger.posted_by(lapse)
    if not movements.exists():
        return
    merged = merged_holders(lapse.series)
    premature = [
        movements.model(pk=pk)
        for pk, source, day in movements.order_by().values_list("pk", "source", "day")
        if day < (lapses_on(merged.get(source, source)) or date.max)
    ]
    if premature:
        reason = _("The right to subscribe lasts longer than was known when the warrants lapsed.")
        ledger.reverse_movements(
            user=user, series=lapse.series, movements=premature, reason=reason, origin=lapse
        )


def _unused(series: Series, lapses_on: LapseDay, today: date) -> list[Entry]:
    held = dict(series.balances.filter(current__gt=0).order_by("holder_id").values_list("holder", "current"))
    reserved = sums_by_holder(series.reservations.all(), held)
    due = {
        holder: day
        for holder, warrants in held.items()
        if warrants > reserved[holder] and (day := lapses_on(holder)) and day <= today
    }
    if not due:
        return []
    # Warrants cannot lapse before the holder has them.
    merged = merged_holders(series)
    later = standing(series).filter(day__gt=min(due.values()), target__isnull=False).order_by()
    for target, day in later.values_list("target").annotate(Max("day")):
        if (holder := merged.get(target, target)) in due:
            due[holder] = max(due[holder], day)
    return [
        Entry(Kind.LAPSE, max(day, series.issued_on), held[holder] - reserved[holder], holder)
        for holder, day in due.items()
    ]
