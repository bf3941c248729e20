"""Whether background work is being done, and what a secretary can do about a job that fails."""

from collections.abc import Collection
from datetime import datetime, timedelta
from functools import partial

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.errors import Refusal
from issuers.base.jobs import nudge
from issuers.models import Company, Job, Sweep, User
from issuers.services.access import act_on
from issuers.services.activity import log

MISSED_SWEEPS = 5
LEAST_PATIENCE = timedelta(minutes=1)


@transaction.atomic
def expect_sweeps(names: Collection[str]) -> None:
    """At a start of the server."""
    Sweep.objects.exclude(name__in=names).delete()
    for name in names:
        Sweep.objects.update_or_create(name=name, defaults={"expected_since": timezone.now()})


def note_sweep(name: str) -> None:
    now = timezone.now()
    if not Sweep.objects.filter(name=name).update(finished_at=now):
        Sweep.objects.get_or_create(name=name, defaults={"expected_since": now, "finished_at": now})


def last_sweep() -> datetime | None:
    """When all the sweeps had last got through, so that one that keeps failing shows."""
    moments = list(Sweep.objects.values_list("finished_at", flat=True))
    return min(filter(None, moments)) if moments and all(moments) else None


def sweep_has_stopped() -> bool:
    now = timezone.now()
    limit = now - max(timedelta(seconds=MISSED_SWEEPS * settings.SWEEP_SECONDS), LEAST_PATIENCE)
    if not Sweep.objects.filter(expected_since__lt=limit).exclude(finished_at__gte=limit).exists():
        return False
    # Sweeps queue behind long jobs. A worker that holds a lease is busy, and not dead.
    return not Job.objects.filter(state=Job.State.RUNNING, leased_until__gt=now).exists()


def jobs_of(user: User) -> QuerySet[Job]:
    """A job without a company is mail to a user of any company. Only a superuser sees those."""
    own = Q(company__in=Company.objects.kept_by(user))
    return Job.objects.filter(own | Q(company=None) if user.is_superuser else own)


def failing(jobs: QuerySet[Job]) -> QuerySet[Job]:
    """Given up, or waiting for another attempt."""
    is_retried = Q(state=Job.State.WAITING) & ~Q(error="")
    return jobs.filter(Q(state=Job.State.FAILED, is_dismissed=False) | is_retried)


def oldest_waiting(jobs: QuerySet[Job]) -> Job | None:
    """Of those that are due. A job that rests until later is not held up."""
    due = jobs.filter(state=Job.State.WAITING, run_after__lte=timezone.now())
    return due.defer("payload").order_by("run_after").first()


@transaction.atomic
def retry(*, user: User, job: Job) -> None:
    """With all its attempts anew. It still acts as the user who asked for it."""
    sentence = gettext_lazy("%(who)s had a failed background job tried again for %(subject)s.")
    afresh = {"attempts": 0, "error": "", "run_after": timezone.now(), "finished_at": None}
    _change(user, job, failing(jobs_of(user)), sentence, state=Job.State.WAITING, **afresh)
    transaction.on_commit(partial(nudge, job.pk))


@transaction.atomic
def dismiss(*, user: User, job: Job) -> None:
    """The row stays, since the page that the job belongs to may show its failure."""
    sentence = gettext_lazy("%(who)s dismissed a failed background job for %(subject)s.")
    _change(user, job, failing(jobs_of(user)).filter(state=Job.State.FAILED), sentence, is_dismissed=True)


def _change(user: User, job: Job, among: QuerySet[Job], sentence: object, **changes: object) -> None:
    if job.company:
        act_on(job.company, user)
    if not among.filter(pk=job.pk).update(**changes):
        raise Refusal(_("This job has already been dealt with."))
    if job.company:
        log(sentence, company=job.company, user=user, subject=job.company)
