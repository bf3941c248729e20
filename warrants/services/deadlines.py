"""Keeping the stored deadlines in line with the records, and closing one by hand."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, Max, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _

import warrants.services.notices  # noqa: F401  its follower must run first, so that duties link to drafts
from issuers.base.errors import Refusal
from issuers.base.languages import in_every_language
from issuers.models import Company, Job, User
from issuers.services import jobs
from issuers.services.access import act_on, lock, require_reason
from issuers.services.decisions import FACTS_CHANGED
from warrants.models import Deadline, Derivation, Series, Subscription
from warrants.rules.deadlines import Duty
from warrants.services.deadline_duties import SeriesDuties, company_duties
from warrants.services.followers import follower

DERIVE = "derive_deadlines"
UNTICKED = {"ticked_by": None, "ticked_at": None, "remark": ""}


@follower
def follow_series(series: Series) -> date | None:
    _store(series.company, series, SeriesDuties(series))
    jobs.enqueue(kind=DERIVE, company=series.company)
    return None


def sweep() -> None:
    """Catches what reaches no follower: a new subscription notice, and a company that has no series.

    With nothing to do it is one query, whatever the number of series.
    """
    own = {"company": OuterRef("pk")}
    changes = Job.objects.filter(
        **own, kind=FACTS_CHANGED, state=Job.State.DONE, pk__gt=OuterRef("derivation__last_job")
    )
    # Not asked for each company: PostgreSQL would read every notice for each one that has none.
    notices = Subscription.objects.filter(pk__gt=F("company__derivation__last_subscription")).values(
        "company"
    )
    for company in Company.objects.filter(Q(derivation=None) | Exists(changes) | Q(pk__in=notices)):
        jobs.enqueue(kind=DERIVE, company=company)


@jobs.handler(DERIVE)
@transaction.atomic
def _derive_for_company(job: Job) -> None:
    assert job.company
    lock(job.company)
    company = Company.objects.get(pk=job.company.pk)
    seen, _is_new = Derivation.objects.get_or_create(company=company)
    # A job that still waits can be reused by a later change, so it does not count as seen.
    begun = company.jobs.filter(kind=FACTS_CHANGED).exclude(state=Job.State.WAITING)
    seen.last_job = begun.aggregate(last=Max("pk"))["last"] or 0
    entered = Subscription.objects.filter(company=company, pk__gt=seen.last_subscription)
    for series in company.series_set.filter(pk__in=entered.values("series")):
        _store(company, series, SeriesDuties(series))
    seen.last_subscription = entered.aggregate(last=Max("pk"))["last"] or seen.last_subscription
    _store(company, None, company_duties(company))
    seen.save()


def _store(company: Company, series: Series | None, duties: Iterable[Duty]) -> None:
    stored = {row.key: row for row in Deadline.objects.filter(company=company, series=series)}
    new = []
    for duty in duties:
        values = _columns(duty)
        if not (row := stored.pop(duty.key, None)):
            new.append(Deadline(company=company, series=series, key=duty.key, **values))
        elif any(getattr(row, name) != value for name, value in values.items()):
            # A tick is for one day and one set of figures.
            is_the_same = (row.day, row.basis) == (duty.day, duty.basis)
            _change(row, **values, **({} if is_the_same else UNTICKED))
    Deadline.objects.bulk_create(new, batch_size=500)
    if gone := [row.pk for row in stored.values() if not row.ticked_at]:
        Deadline.objects.filter(pk__in=gone).delete()


def _columns(duty: Duty) -> dict[str, Any]:
    copied = ("kind", "day", "is_provisional", "clause", "section", "url", "is_done", "done_on", "basis")
    texts = in_every_language(lambda: {"about": str(duty.about), "note": str(duty.note) % duty.names})
    return {**{name: getattr(duty, name) for name in copied}, "texts": texts, **duty.links}


def _change(row: Deadline, **values: Any) -> None:
    values |= {"revision": row.revision + 1, "changed_at": timezone.now()}
    for name, value in values.items():
        setattr(row, name, value)
    row.save()


@transaction.atomic
def tick_off(*, user: User, deadline: Deadline, remark: str = "") -> None:
    """For a duty that no record shows to be done."""
    act_on(deadline, user)
    if not deadline.is_ticked_by_hand:
        raise Refusal(_("This deadline closes by itself when the act is recorded."))
    _close(deadline, user, remark.strip())


@transaction.atomic
def set_aside(*, user: User, deadline: Deadline, reason: str) -> None:
    """For a duty that was missed, and can no longer be done."""
    act_on(deadline, user)
    if deadline.is_open and (deadline.is_ticked_by_hand or not deadline.is_late):
        raise Refusal(_("Only a missed deadline that cannot be ticked off can be set aside."))
    _close(deadline, user, require_reason(reason))


@transaction.atomic
def reopen(*, user: User, deadline: Deadline) -> None:
    act_on(deadline, user)
    if not deadline.ticked_at:
        raise Refusal(_("This deadline was not closed by hand."))
    _change(deadline, **UNTICKED)
    # Its duty may have fallen away while it was closed.
    jobs.enqueue(kind=FACTS_CHANGED, company=deadline.company)


def _close(deadline: Deadline, user: User, remark: str) -> None:
    if not deadline.is_open:
        raise Refusal(_("This deadline is already closed."))
    _change(deadline, ticked_by=user, ticked_at=timezone.now(), remark=remark)
