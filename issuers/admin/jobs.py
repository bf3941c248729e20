"""Background work as a secretary sees it: whether it runs, what waits, and what has failed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Page, Section, Task, page, section, task_source
from issuers.base.errors import Refusal
from issuers.base.jobs import MAX_ATTEMPTS
from issuers.models import Company, Job, User, Verification
from issuers.services import health

PER_PAGE = 25
MOST_RUNNING = 20

# What each kind of job does. A test fails for a kind that has no line.
JOB_NAMES: dict[str, Any] = {
    "account_changed": pgettext_lazy("job", "E-mail about a changed sign-in"),
    "decision_mail": pgettext_lazy("job", "E-mail about a board decision"),
    "errand": pgettext_lazy("job", "Long work that was asked for on a page"),
    "facts_changed": pgettext_lazy("job", "Looking for recalculations to propose"),
    "left_board": pgettext_lazy("job", "E-mail to someone who has left the board"),
    "password_reset": pgettext_lazy("job", "E-mail with a link for a new password"),
    "verify": pgettext_lazy("job", "Checking the records"),
    "welcome": pgettext_lazy("job", "Invitation by e-mail"),
}


@dataclass(frozen=True)
class Described:
    job: Job

    @property
    def name(self) -> Any:
        return JOB_NAMES.get(self.job.kind) or pgettext_lazy("job", "Other work")

    @property
    def has_failed(self) -> bool:
        return self.job.state == Job.State.FAILED

    @property
    def was_refused(self) -> bool:
        """Then its error is a sentence for the user. Any other is for whoever runs the server."""
        return self.has_failed and self.job.attempts < MAX_ATTEMPTS


def may_see_jobs(user: User) -> bool:
    return user.is_superuser or Company.objects.kept_by(user).exists()


@page("jobs")
class Jobs(Page):
    template_name = "admin/issuers/jobs.html"
    title = _("Background work")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not (isinstance(request.user, User) and may_see_jobs(request.user)):
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)

    def get_content(self) -> dict[str, Any]:
        jobs = health.jobs_of(self.user).select_related("company").defer("payload")
        paging = Paginator(health.failing(jobs).order_by("-pk"), PER_PAGE).get_page(self.request.GET.get("p"))
        oldest = health.oldest_waiting(jobs)
        running = jobs.filter(state=Job.State.RUNNING).order_by("pk")[:MOST_RUNNING]
        checks = Verification.objects.filter(company__in=Company.objects.kept_by(self.user))
        return {
            "sweep_has_stopped": health.sweep_has_stopped(),
            "last_sweep": health.last_sweep(),
            "waiting": jobs.filter(state=Job.State.WAITING).count(),
            "oldest": oldest and Described(oldest),
            "running": [Described(job) for job in running],
            "failing": [Described(job) for job in paging],
            "paging": paging,
            "max_attempts": MAX_ATTEMPTS,
            "checks": checks.select_related("company").defer("differences").order_by("company__name"),
        }

    def post(self, request: HttpRequest) -> HttpResponse:
        acts = {
            "retry": (health.retry, gettext("The job will be tried again.")),
            "dismiss": (health.dismiss, gettext("The failure is no longer shown.")),
        }
        name = next((name for name in acts if name in request.POST), "")
        key = request.POST.get(name, "")
        if not (name and key.isdecimal() and len(key) < 19):
            raise Http404
        act, done = acts[name]
        try:
            act(user=self.user, job=get_object_or_404(health.jobs_of(self.user), pk=int(key)))
        except Refusal as refusal:
            messages.warning(request, str(refusal))
        else:
            messages.success(request, done)
        return redirect("admin:jobs")


@task_source
def failing_jobs(user: User) -> Iterator[Task]:
    failing = health.failing(Job.objects.all())
    for company in Company.objects.kept_by(user).filter(pk__in=failing.values("company")):
        yield Task(
            company,
            _("Background work is failing"),
            _("An e-mail or a recalculation may be delayed. Tell whoever runs the server."),
            _("See what failed"),
            reverse("admin:jobs"),
            icon="error",
            tone="bad",
        )


@section("home_warnings")
def stopped_sweep(view: Page) -> Section | None:
    if not health.sweep_has_stopped():
        return None
    return Section("admin/issuers/sweep_stopped.html", {"last_sweep": health.last_sweep()})


@section("home", position=1000)
def way_to_the_jobs(view: Page) -> Section | None:
    return Section("admin/issuers/jobs_link.html") if may_see_jobs(view.user) else None
