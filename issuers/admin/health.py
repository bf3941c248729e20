"""For a monitor, without signing in. It tells nothing of any company."""

from typing import Any

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.utils.log import log_response
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from issuers.models import Job, Verification
from issuers.services import health


@csrf_exempt
@require_safe
def health_check(request: HttpRequest, *, with_workers: bool = True) -> JsonResponse:
    """Without workers it suits a container or load balancer, which must not drop a site that works."""
    try:
        facts = _facts()
        problems = ["sweep_stopped"] if with_workers and health.sweep_has_stopped() else []
    except Error:
        facts, problems = {}, ["database_unavailable"]
    answer = {"status": "unwell" if problems else "ok", "problems": problems}
    response = JsonResponse(answer | facts if with_workers else answer, status=503 if problems else 200)
    if problems:  # or Django would log each poll as an error
        log_response("Unwell: %s", ", ".join(problems), response=response, request=request, level="warning")
    return response


def _facts() -> dict[str, Any]:
    jobs = Job.objects.all()
    oldest = health.oldest_waiting(jobs)
    return {
        "last_sweep": health.last_sweep(),
        "oldest_waiting_job_seconds": oldest and int((timezone.now() - oldest.run_after).total_seconds()),
        "failing_jobs": health.failing(jobs).count(),
        "verify_found_differences": Verification.objects.filter(difference_count__gt=0).exists(),
    }
