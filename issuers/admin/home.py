"""The home page: what needs me now?"""

from typing import Any

from django.utils.translation import gettext_lazy

from issuers.admin.kit import Page, page
from issuers.admin.kit.sections import tasks_for


@page("index", route="")
class Home(Page):
    template_name = "admin/issuers/home.html"
    title = gettext_lazy("What needs you now")

    def get_content(self) -> dict[str, Any]:
        return {
            "tasks": tasks_for(self.user),
            "has_company": self.user.memberships.exists(),
        }
