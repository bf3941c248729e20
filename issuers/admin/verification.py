"""The outcome of the nightly check. Every member sees it, since directors vote on these records."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, FormPage, Link, Page, Section, page, section
from issuers.admin.kit.progress import job_progress
from issuers.base.languages import in_active_language
from issuers.models import Company, Job, Verification
from issuers.models.base import page_url
from issuers.services import verification


@page("verification")
class Outcome(Page):
    model = Company
    template_name = "admin/issuers/verification.html"
    title = _("Check of the records")

    def get_buttons(self) -> list[Link]:
        return self.link(_("Check the records now"), "verify")

    def get_content(self) -> dict[str, Any]:
        under_way = (Job.State.WAITING, Job.State.RUNNING)
        job = self.record.jobs.filter(kind=verification.JOB, state__in=under_way).last()
        content = job_progress(job, _("The records are being checked")).context if job else {}
        if outcome := Verification.objects.filter(company=self.record).exclude(finished_at=None).first():
            differences = in_active_language(outcome.differences)
            content |= {
                "outcome": outcome,
                "counts": [(label, outcome.counts.get(key)) for key, label in verification.counted.items()],
                "differences": differences,
                "left_out": outcome.difference_count - len(differences),
            }
        return content


@page("verify")
class Verify(FormPage):
    model = Company
    form_class = ConfirmForm
    title = submit_label = _("Check the records now")
    introduction = _("The check runs in the background, and changes none of the records.")
    success_message = ""

    def get_return_url(self) -> str:
        return page_url(self.record, "verification")

    def save(self, values: dict[str, Any]) -> None:
        verification.verify_soon(user=self.user, company=self.record)


@section("home_warnings")
def differences_found(view: Page) -> Section | None:
    companies = Company.objects.visible_to(view.user).filter(verification__difference_count__gt=0)
    return Section("admin/issuers/differences_found.html", {"companies": companies}) if companies else None
