"""How far a background job has come."""

from typing import Any

from issuers.admin.kit.sections import Section
from issuers.models import Job


def job_progress(job: Job, doing: Any) -> Section:
    """A bar that reloads its page until the job has ended, and then shows any failure.

    Return it from a `@section`, or add its context to a page that includes its template.
    """
    context = {
        "job": job,
        "doing": doing,
        "has_failed": job.state == Job.State.FAILED,
        "is_retrying": job.state == Job.State.WAITING and job.attempts > 0,
        "is_under_way": job.state in (Job.State.WAITING, Job.State.RUNNING),
        "percent": 100 * job.progress_done // job.progress_total if job.progress_total else None,
    }
    return Section("admin/parts/progress.html", context)
