"""How far a sent notice has come, and what follows once every holder has been told."""

from collections import Counter
from datetime import date

from django.db import transaction
from django.db.models import Count, Max, Min
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.models import User
from issuers.services.access import lock, store
from issuers.services.decisions import facts_changed
from warrants.models import Delivery, Dispatch, Notice, Publication
from warrants.models.deliveries import Event
from warrants.rules.choices import Channel
from warrants.rules.deliveries import OUTSTANDING, State

# The causes whose event or procedure records the day, since early exercise and cut-offs count from it.
RECORDED_ON_THE_CAUSE = ("cut_off", "intention", "new_last_day")


def counts_of(dispatch: Dispatch) -> Counter[str]:
    """Deliveries are numbered from 1, and most share the last one's state. Only the others are counted."""
    if not (last := dispatch.deliveries.values_list("number", "state").last()):
        return Counter()
    total, usual = last
    others = dispatch.deliveries.filter(state__in=set(State.values) - {usual}).order_by()
    counts = Counter(dict(others.values_list("state").annotate(Count("state"))))
    return counts + Counter({usual: total - counts.total()})


def log_entry(event: Event, detail: str) -> list[str]:
    return [timezone.now().isoformat(timespec="seconds"), event.value, detail]


def log(delivery: Delivery, event: Event, detail: str) -> None:
    delivery.log = [*delivery.log, log_entry(event, detail)]


@transaction.atomic
def note_if_given(dispatch: Dispatch, user: User | None = None) -> None:
    lock(dispatch.company)
    notice = Notice.objects.get(pk=dispatch.notice_id)
    day = _given_on(dispatch)
    # A letter that comes back later does not undo it: the terms ask only for the last known address.
    if not day or (notice.given_on and notice.given_on <= day):
        return
    notice.given_on = day
    store(notice, user)
    record = notice.procedure or notice.action
    if record and notice.cause.partition(":")[0] in RECORDED_ON_THE_CAUSE:
        is_in_time = day <= (getattr(record, "fell_away", None) or day)
        if is_in_time and not record.holders_told:
            record.holders_told = day
            store(record, user, _("The notice to the holders has been given."))
    facts_changed(dispatch.company)


def _given_on(dispatch: Dispatch) -> date | None:
    days = []
    if Channel.NEWSPAPER in dispatch.allowed:
        advertised = dispatch.publications.filter(outlet=Publication.Outlet.NEWSPAPER)
        days.append(advertised.aggregate(day=Min("day"))["day"])
    deliveries = dispatch.deliveries
    if dispatch.channel != Channel.NEWSPAPER and not deliveries.filter(state__in=OUTSTANDING).exists():
        days.append(deliveries.aggregate(day=Max("told_on"))["day"])
    return min(filter(None, days), default=None)
