"""Procedures: recording one, following its stages, and its place on the company's page."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from issuers.admin.history import HistoryPage
from issuers.admin.kit import (
    Form,
    FormPage,
    Link,
    Page,
    ReasonForm,
    Section,
    Task,
    badge,
    field_of,
    page,
    section,
    task_source,
)
from issuers.base.forms import LongTextField
from issuers.models import Company, Procedure, User
from issuers.models.base import page_url
from issuers.models.procedures import ProcedureKind
from issuers.services import procedures

DESCRIPTIONS = {
    ProcedureKind.LIQUIDATION: _("Voluntary, by a general meeting, or ordered by a court or Bolagsverket."),
    ProcedureKind.MERGER: _("The company is absorbed by another one."),
    ProcedureKind.PARENT_MERGER: _(
        "A parent that owns every share absorbs the company, without a general meeting."
    ),
    ProcedureKind.DEMERGER: _("All assets and debts go to other companies, and the company is dissolved."),
    ProcedureKind.BUY_OUT: _("An owner of more than nine tenths of the shares buys out the rest."),
    ProcedureKind.BANKRUPTCY: _("A court has declared the company bankrupt."),
    ProcedureKind.RECONSTRUCTION: _("A court has opened a reconstruction, with an administrator."),
}


def status_badge(procedure: Procedure) -> str:
    if procedure.is_cancelled:
        return badge(_("Cancelled"))
    if procedure.fell_away:
        return badge(pgettext("procedure", "Fell away"))
    if procedure.completed:
        return badge(pgettext("procedure", "Completed"))
    return badge(pgettext("procedure", "Under way"), "waiting")


def outcome_task(procedure: Procedure) -> Iterator[Task]:
    """Exercise stops with the resolution, so it must not go unrecorded."""
    if procedure.resolved or procedure.is_over or (procedure.meeting or date.max) > timezone.localdate():
        return
    text = _("%(procedure)s was to be decided on %(day)s. Exercise is not stopped until that is recorded.")
    detail, url = text % {"procedure": procedure, "day": procedure.meeting}, page_url(procedure, "update")
    yield Task(procedure.company, _("Record the outcome"), detail, _("Record a stage"), url, "gavel", "bad")


@task_source
def outcomes_to_record(user: User) -> Iterator[Task]:
    undecided = Procedure.objects.filter(company__in=Company.objects.kept_by(user), resolved=None)
    for procedure in undecided.select_related("company"):
        yield from outcome_task(procedure)


@section("company_end")
def company_procedures(company_page: Page) -> Section:
    rows = [
        {"procedure": each, "status": status_badge(each), "stage": each.dated_stages()[-1]}
        for each in Procedure.objects.filter(company=company_page.record).reverse()
    ]
    buttons = company_page.link(_("Record a procedure"), "new_procedure")
    return Section("admin/issuers/procedures.html", {"rows": rows, "buttons": buttons})


@page("change", route="")
class Overview(Page):
    model = Procedure
    template_name = "admin/issuers/procedure.html"

    def get_buttons(self) -> list[Link]:
        buttons = self.link(_("History"), "history")
        if not self.record.is_cancelled:
            buttons += self.link(_("Entered by mistake"), "cancel")
            buttons += self.link(_("Record a stage"), "update", is_primary=not self.record.is_over)
        return buttons

    def get_content(self) -> dict[str, Any]:
        procedure = self.record
        to_come = [name for name in procedure.course.stages if not getattr(procedure, name)]
        return {
            "today": timezone.localdate(),
            "status": status_badge(procedure),
            "stages": procedure.dated_stages(),
            "to_come": [] if procedure.is_over else [procedure.label_of(name) for name in to_come],
            "tasks": list(outcome_task(procedure)),
        }


@page("history")
class ProcedureHistory(HistoryPage):
    model = Procedure


class ProcedureForm(Form):
    def __init__(self, *, procedure: Procedure, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in procedure.own_fields:
            is_needed = procedure.course.starts == (name,)
            self.fields[name] = field_of(Procedure, name, label=procedure.label_of(name), required=is_needed)
            self.initial[name] = getattr(procedure, name)
        self.groups = [
            (
                _("Stages"),
                [*procedure.course.stages, "by_signing"],
                _("Give the days that are known, and come back for the rest."),
            ),
            (
                _("If it is not carried out"),
                ["fell_away"],
                _("The warrant holders' right to subscribe returns on that day."),
            ),
        ]


class UpdateForm(ProcedureForm):
    reason = LongTextField(
        label=_("Reason"), help_text=_("Needed only if you change a day that was recorded."), required=False
    )


@page("new_procedure")
class NewProcedure(FormPage):
    """Without `?kind=` it asks for the kind."""

    model = Company
    form_class = ProcedureForm
    submit_label = _("Record the procedure")
    success_message = _("The procedure has been recorded.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "kind" in request.GET:
            return super().get(request)
        self.template_name = "admin/choose.html"
        choices = [
            {"label": kind.label, "description": DESCRIPTIONS[kind], "url": f"?kind={kind}"}
            for kind in ProcedureKind
        ]
        return self.render_to_response(self.get_context_data(choices=choices))

    def get_title(self) -> Any:
        return dict(ProcedureKind.choices).get(self.request.GET.get("kind", ""), _("Record a procedure"))

    def get_form_options(self) -> dict[str, Any]:
        if (kind := self.request.GET.get("kind")) not in ProcedureKind.values:
            raise Http404
        return {"procedure": Procedure(company=self.record, kind=kind)}

    def save(self, values: dict[str, Any]) -> Procedure:
        kind = self.request.GET["kind"]
        return procedures.record_procedure(user=self.user, company=self.record, kind=kind, **values)


@page("update")
class UpdateProcedure(FormPage):
    model = Procedure
    title = _("Record a stage")
    form_class = UpdateForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"procedure": self.record}

    def save(self, values: dict[str, Any]) -> None:
        procedures.update_procedure(user=self.user, procedure=self.record, **values)


@page("cancel")
class CancelProcedure(FormPage):
    model = Procedure
    title = submit_label = _("Cancel the procedure")
    introduction = _(
        "It will count as never having begun. If it was called off, record that it fell away instead."
    )
    form_class = ReasonForm
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        procedures.cancel_procedure(user=self.user, procedure=self.record, **values)
