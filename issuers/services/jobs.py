"""The queue of background work.

A job is a row, written in the transaction that calls for it. Celery is only nudged, and `sweep` makes up
for lost nudges. A job can therefore run twice, even at once, so every handler must be safe to repeat.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import Error, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.jobs import MAX_ATTEMPTS, back_off, import_services, nudge
from issuers.models import Company, Job

LEASE = timedelta(minutes=5)
RENEW_EVERY = timedelta(minutes=1)
KEEP_DONE = timedelta(days=7)
KEEP_FAILED = timedelta(days=90)
NUDGES_PER_SWEEP = 1000

Handler = TypeVar("Handler", bound=Callable[[Job], None])

logger = logging.getLogger(__name__)
_handlers: dict[str, Callable[[Job], None]] = {}


def handler(kind: str) -> Callable[[Handler], Handler]:
    """Register the function that does jobs of this kind. It belongs in an app's `services` package.

    It runs outside any transaction. A `Refusal` or a lost role fails the job at once; the rest are retried.
    """

    def register(function: Handler) -> Handler:
        if _handlers.setdefault(kind, function) is not function:
            raise ValueError(f"Jobs of kind {kind!r} already have a handler.")
        return function

    return register


@transaction.atomic
def enqueue(*, kind: str, company: Company | None = None, payload: dict[str, Any] | None = None) -> Job:
    """Have the job run once the caller's transaction has committed."""
    payload = payload or {}
    identity = fingerprint([kind, company and company.pk, payload])
    # The lock keeps workers off a reused job until they can see what the caller wrote. A job that
    # someone else has locked is passed over: a duplicate is harmless, and waiting could deadlock.
    job = (
        Job.objects.select_for_update(skip_locked=True)
        .filter(fingerprint=identity, state=Job.State.WAITING)
        .first()
    )
    if job is None:
        job = Job.objects.create(kind=kind, company=company, payload=payload, fingerprint=identity)
    elif job.run_after > timezone.now():
        job.run_after = timezone.now()
        job.save(update_fields=["run_after"])
    transaction.on_commit(partial(nudge, job.pk))
    return job


def run(job_id: int) -> None:
    """Do the job, if it is due and nobody else has it. A failure is recorded and logged, not raised."""
    if job := _claim(job_id):
        try:
            with _keeping_lease(job):
                _attempt(job)
        except Exception:
            logger.exception("Job %s (%s) failed on attempt %s", job.pk, job.kind, job.attempts)


def run_due() -> int:
    """Do all due jobs here and now, and those they enqueue. Returns how many; raises the first failure."""
    count = 0
    while (job_id := _due().values_list("pk", flat=True).first()) is not None:
        if job := _claim(job_id):
            _attempt(job)
            count += 1
    return count


def report_progress(job: Job, *, done: int, total: int) -> None:
    """Show how far the job has come, and renew its lease. Others see it only outside a transaction."""
    job.progress_done, job.progress_total = done, total
    _held(job).update(progress_done=done, progress_total=total, leased_until=timezone.now() + LEASE)


def end_leases() -> None:
    """For a worker that knows that no other is alive: the next sweep takes back every running job."""
    Job.objects.filter(state=Job.State.RUNNING).update(leased_until=timezone.now() - LEASE)


def sweep() -> None:
    """Take back jobs whose worker died, nudge all that are due, and forget old finished ones."""
    now = timezone.now()
    abandoned = Job.objects.filter(state=Job.State.RUNNING, leased_until__lt=now)
    lost = {"leased_until": None, "error": _("The work was interrupted before it was finished.")}
    abandoned.filter(attempts__gte=MAX_ATTEMPTS).update(state=Job.State.FAILED, finished_at=now, **lost)
    abandoned.update(state=Job.State.WAITING, **lost)

    for job_id in list(_due().values_list("pk", flat=True)[:NUDGES_PER_SWEEP]):
        nudge(job_id)

    Job.objects.filter(
        Q(state=Job.State.DONE, finished_at__lt=now - KEEP_DONE)
        | Q(state=Job.State.FAILED, finished_at__lt=now - KEEP_FAILED)
    ).delete()


def _due() -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.WAITING, run_after__lte=timezone.now()).order_by("pk")


def _held(job: Job) -> QuerySet[Job]:
    """The job's row, unless a later attempt has taken it over."""
    return Job.objects.filter(pk=job.pk, attempts=job.attempts)


@transaction.atomic
def _claim(job_id: int) -> Job | None:
    claimed = (
        _due()
        .filter(pk=job_id)
        .update(state=Job.State.RUNNING, attempts=F("attempts") + 1, leased_until=timezone.now() + LEASE)
    )
    return Job.objects.get(pk=job_id) if claimed else None


@contextmanager
def _keeping_lease(job: Job) -> Iterator[None]:
    """Renew the lease from a thread, since one long step or transaction can report no progress."""
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(RENEW_EVERY.total_seconds()):
            try:
                _held(job).filter(state=Job.State.RUNNING).update(leased_until=timezone.now() + LEASE)
            except Error as error:
                logger.warning("The lease of job %s was not renewed: %s", job.pk, error)
            finally:
                connection.close()

    threading.Thread(target=renew, name="lease", daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _attempt(job: Job) -> None:
    try:
        _handler_for(job.kind)(job)
    except Refusal as refusal:
        _finish(job, Job.State.FAILED, str(refusal))
        raise
    except PermissionDenied:  # or it would be done unasked, hours later, if the role came back
        _finish(job, Job.State.FAILED, _("Whoever asked for this no longer has the role that it takes."))
        raise
    except Exception as error:
        text = f"{type(error).__name__}: {error}"
        if job.attempts >= MAX_ATTEMPTS:
            _finish(job, Job.State.FAILED, text)
        else:
            run_after = timezone.now() + back_off(job.attempts)
            _held(job).update(state=Job.State.WAITING, error=text, leased_until=None, run_after=run_after)
        raise
    _finish(job, Job.State.DONE)


def _finish(job: Job, state: Job.State, error: str = "") -> None:
    _held(job).update(state=state, error=error, leased_until=None, finished_at=timezone.now())


def _handler_for(kind: str) -> Callable[[Job], None]:
    if kind not in _handlers:
        import_services()
    if kind not in _handlers:
        raise LookupError(f"Jobs of kind {kind!r} have no handler.")
    return _handlers[kind]
