"""The home page: what needs me now?"""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.admin.kit import Page, Task, page, task_source
from issuers.admin.kit.sections import tasks_for
from issuers.models import Company, Job, User
from issuers.services.companies import may_add_companies


@page("index", route="")
class Home(Page):
    template_name = "admin/issuers/home.html"
    title = gettext_lazy("What needs you now")

    def get_content(self) -> dict[str, Any]:
        return {
            "tasks": tasks_for(self.user),
            "has_company": self.user.memberships.exists(),
            "may_add_companies": may_add_companies(self.user),
        }


@task_source
def failing_jobs(user: User) -> Iterator[Task]:
    failing = Job.objects.exclude(error="").exclude(state=Job.State.DONE)
    for company in Company.objects.kept_by(user).filter(pk__in=failing.values("company")):
        yield Task(
            company,
            _("Background work is failing"),
            _("An e-mail or a recalculation may be delayed. Tell whoever runs the server."),
            _("Open the company"),
            company.get_absolute_url(),
            icon="error",
            tone="bad",
        )
