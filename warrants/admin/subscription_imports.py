"""Importing an issuing agent's list of notices."""

from fractions import Fraction
from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, ImportPage, Section, field_of, page
from issuers.admin.kit.imports import UploadForm
from issuers.admin.kit.progress import job_progress
from issuers.base.errors import Refusal
from issuers.base.forms import LongTextField
from issuers.base.tables import Answers, Ask, Question
from issuers.base.tables.table import Reading
from issuers.models import Import
from issuers.models.base import page_url
from warrants.admin.subscriptions import trail_of
from warrants.models import AgentList, Series
from warrants.services import subscription_imports


class ListUploadForm(UploadForm):
    day = field_of(AgentList, "day", help_text=_("Leave empty if the list gives the day of each notice."))


class LateForm(Form):
    def __init__(self, *sent: Any, is_late: bool) -> None:
        super().__init__(*sent)
        if is_late:
            self.fields["late_reason"] = LongTextField(
                label=_("Why it is entered only now"),
                help_text=_("Needed once the warrants have lapsed. The lapse is then corrected."),
            )


@page("import_subscriptions")
class ImportNotices(ImportPage):
    model = Series
    title = _("Import an agent's list")
    introduction = _(
        "Each row is a notice, with the holder's name and identity number, and the number of warrants or of "
        "shares. Rows that have been entered before are left out, so a list that grows can be imported again."
    )
    preview_template = "admin/warrants/subscriptions/list_preview.html"
    upload_form_class = ListUploadForm
    confirm_form_class = LateForm
    most_at_once = None
    confirm_label = _("Record the notices")

    @cached_property
    def agent_list(self) -> AgentList:
        return get_object_or_404(AgentList, upload=self.upload)

    def get_trail(self) -> list[Any]:
        return trail_of(self.record)

    def get_return_url(self) -> str:
        return page_url(self.record, "subscriptions")

    def prepare(self, upload: Import, values: dict[str, Any]) -> None:
        if values:
            subscription_imports.begin(user=self.user, series=self.record, upload=upload, day=values["day"])
        else:
            subscription_imports.check(user=self.user, record=self.agent_list)

    def get_progress(self) -> Section | None:
        if (job := self.agent_list.job) is None or self.agent_list.result:
            return None
        return job_progress(
            job, _("Recording the notices") if "confirmed" in job.payload else _("Checking the list")
        )

    def read(self, content: bytes, answers: Answers) -> Reading:
        """The list has been checked already, and this is what came of it."""
        result = self.agent_list.result or {"problems": [_("The work could not be finished.")]}
        self.asks = [Ask(**ask) for ask in result.get("columns", [])]
        if result.get("is_question"):
            raise Question(*result["problems"], asks=self.asks, sample=result["sample"])
        if "problems" in result:
            raise Refusal(*result["problems"])
        return Reading(
            columns=self.asks, **{name: result[name] for name in ("warnings", "unused_columns", "sample")}
        )

    def get_preview(self) -> dict[str, Any]:
        result = self.agent_list.result
        return {
            "result": result | {"amount": Fraction(result["amount"])},
            "rows": [(*row[:-1], Fraction(row[-1])) for row in result["rows"]],
            "nothing_to_import": not result["new"],
        }

    def get_form_options(self) -> dict[str, Any]:
        return {"is_late": bool(self.agent_list.result["late"])}

    def save(self, values: dict[str, Any]) -> str:
        if not self.upload:
            return super().save(values)
        subscription_imports.confirm(user=self.user, record=self.agent_list, **values)
        return f"{self.request.path}?upload={self.upload.pk}"
