"""Keeping errands. `issuers.admin.kit.errands` starts them, carries them out and shows them."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from issuers.models import Company, Errand, Job, Role, User
from issuers.services import jobs
from issuers.services.access import act_on

JOB = "errand"
KEPT_ONCE_FETCHED = timedelta(hours=1)  # one that is never fetched goes with its job


@transaction.atomic
def begin(*, user: User, company: Company, **request: str | bytes) -> Errand:
    """The page checks the role, now and when the job runs. Asking again gives the errand in hand."""
    act_on(company, user, Role.READER)
    if errand := of(user).filter(outcome="", **request).exclude(job__state=Job.State.FAILED).first():
        return errand
    errand = Errand.objects.create(company=company, user=user, **request)
    errand.job = jobs.enqueue(kind=JOB, company=company, payload={"errand": errand.pk})
    errand.save(update_fields=["job"])
    return errand


def of(user: User) -> QuerySet[Errand]:
    return Errand.objects.visible_to(user).filter(user=user).defer("content", "file_content")


def finish(errand: Errand, outcome: Errand.Outcome, answer: dict[str, Any], content: bytes = b"") -> None:
    """If the job ran twice, the first answer stands."""
    unanswered = Errand.objects.filter(pk=errand.pk, outcome="")
    unanswered.update(outcome=outcome, answer=answer, content=content, file_content=b"")


def note_fetched(errand: Errand) -> bool:
    """Whether this was the first time."""
    unfetched = Errand.objects.filter(pk=errand.pk, fetched_at=None)
    return errand.fetched_at is None and bool(unfetched.update(fetched_at=timezone.now()))


def run_waiting() -> None:
    """Somebody is watching each of these, so they go before a queue of a thousand letters."""
    unanswered = Errand.objects.filter(outcome="", job__state=Job.State.WAITING)
    for job_id in list(unanswered.order_by("pk").values_list("job", flat=True)):
        jobs.run(job_id)


def sweep() -> None:
    if (old := Errand.objects.filter(fetched_at__lt=timezone.now() - KEPT_ONCE_FETCHED)).exists():
        old.delete()


@jobs.handler(JOB)
def _run(job: Job) -> None:
    if errand := Errand.objects.filter(pk=job.payload["errand"], outcome="").first():
        errand.job = job
        import_string("issuers.admin.kit.errands.carry_out")(errand)
