"""Taking a step for more notices than a request has time for."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import translation

from issuers.base.errors import Refusal
from issuers.models import Job, User
from issuers.services import jobs
from issuers.services.access import act_on, require_reason
from warrants.models import Series
from warrants.services import subscription_corrections as corrections
from warrants.services import subscription_steps as steps
from warrants.services.batches import batches, give_way, refuse_any
from warrants.services.payments import require_past
from warrants.services.subscription_reviews import REVIEW
from warrants.services.subscription_rows import Notices, keys_of

JOB = "subscription_step"
AT_ONCE = 2000
# Each passes over a notice that it has already taken, so a job that was cut short can start again.
STEPS: dict[str, Callable[..., int]] = {
    "pay_in_full": steps.pay_in_full,
    "execute": steps.execute,
    "note_difference": steps.note_difference,
    "reject": corrections.reject,
    "annul": corrections.annul,
    "undo_execution": corrections.undo_execution,
}


@transaction.atomic
def take_step(*, user: User, series: Series, step: str, notices: Notices, **values: Any) -> int | None:
    """How many notices were taken, or None if a job is to take them."""
    act_on(series, user)
    if len(keys := keys_of(notices.filter(series=series))) <= AT_ONCE:
        return STEPS[step](
            user=user, series=series, notices=series.subscriptions.filter(pk__in=keys), **values
        )
    if "day" in values:
        require_past(values["day"])
        values["day"] = values["day"].isoformat()
    if "reason" in values:
        require_reason(values["reason"])
    payload = {"series": series.pk, "user": user.pk, "step": step, "notices": keys, "values": values}
    jobs.enqueue(kind=JOB, company=series.company, payload=payload)
    return None


def job_to_show(series: Series) -> Job | None:
    """A step that is under way or has just failed, or else a review that is settling many notices."""
    own = series.company.jobs.defer("payload").order_by("pk")
    latest = own.filter(kind=JOB, payload__series=series.pk).last()
    if latest and latest.state != Job.State.DONE:
        return latest
    return own.filter(kind=REVIEW, state=Job.State.RUNNING, progress_total__gt=0).last()


@jobs.handler(JOB)
def _take_in_parts(job: Job) -> None:
    series, user = Series.objects.get(pk=job.payload["series"]), User.objects.get(pk=job.payload["user"])
    keys, values = job.payload["notices"], dict(job.payload["values"])
    if "day" in values:
        values["day"] = date.fromisoformat(values["day"])
    taken, problems = 0, []
    with translation.override(user.language):
        for index, batch in enumerate(batches(keys, AT_ONCE)):
            jobs.report_progress(job, done=index * AT_ONCE, total=len(keys))
            notices = series.subscriptions.filter(pk__in=batch)
            try:
                taken += STEPS[job.payload["step"]](user=user, series=series, notices=notices, **values)
            except Refusal as refusal:
                problems += refusal.problems
            give_way()
    if not taken and job.attempts == 1:
        refuse_any(problems)
