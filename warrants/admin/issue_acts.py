"""The steps that move an issue on, and the ways back."""

from collections.abc import Callable
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, Link, ReasonForm, field_of, page
from issuers.base.calendar import ONE_DAY
from warrants.admin.issue_pages import ROWS_AT_ONCE, IssuePage, day_field
from warrants.admin.issue_wording import majority_text
from warrants.models import UnitIssue
from warrants.services import issue_decisions, issue_filings, issues
from warrants.services.issue_checks import obstacles
from warrants.services.issue_figures import Figures

Route, State = UnitIssue.Route, UnitIssue.State


class ResolutionForm(Form):
    day = day_field(_("Day of the resolution"))
    minutes = forms.FileField(label=_("The minutes"), required=False)

    def __init__(self, *, issue: UnitIssue, is_meeting: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if is_meeting:
            self.fields |= {name: field_of(UnitIssue, name, required=True) for name in issues.VOTE}
            self.fields["shares_represented"].help_text = _("Including those who abstained.")
            self.groups = [
                ("", ["day", "minutes"]),
                (_("The vote"), issues.VOTE, majority_text(Figures(issue))),
            ]


@page("resolve")
class Resolve(IssuePage):
    states = (State.DRAFT,)
    title = submit_label = _("Record the resolution")
    introduction = _("The terms are then locked, and the periods start to run.")
    template_name = "admin/warrants/issues/step.html"
    form_class = ResolutionForm
    success_message = _("The resolution has been recorded.")
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        issue = self.record
        return {
            "issue": issue,
            "is_meeting": issue.route == Route.MEETING,
            "initial": {"day": issue.resolved_on},
        }

    def get_content(self) -> dict[str, Any]:
        return {"obstacles": [obstacle.text for obstacle in obstacles(Figures(self.record))]}

    def save(self, values: dict[str, Any]) -> None:
        issues.resolve(user=self.user, issue=self.record, **values)


@page("approve")
class Approve(IssuePage):
    states = (State.RESOLVED, State.ALLOTTED)
    title = submit_label = _("Record the approval")
    introduction = _("If the general meeting said no, record that the issue has lapsed instead.")
    form_class = ResolutionForm

    def get_form_options(self) -> dict[str, Any]:
        issue = self.record
        initial = {name: getattr(issue, name) for name in issues.VOTE}
        initial["day"] = issue.approved_on or timezone.localdate()
        return {"issue": issue, "is_meeting": True, "initial": initial}

    def save(self, values: dict[str, Any]) -> None:
        issues.approve(user=self.user, issue=self.record, **values)


class FilingForm(Form):
    day = day_field(_("The filing reached Bolagsverket on"))
    case_number = field_of(UnitIssue, "case_number")

    def __init__(self, *, needs_parent: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if needs_parent:
            self.fields["parent_approved_on"] = field_of(UnitIssue, "parent_approved_on", required=True)


@page("file")
class RecordFiling(IssuePage):
    states = (State.ALLOTTED,)
    title = submit_label = _("Record the filing")
    introduction = _("File with Bolagsverket first, by post or in its e-service. Optionsbok sends nothing.")
    template_name = "admin/warrants/issues/step.html"
    form_class = FilingForm

    def get_buttons(self) -> list[Link]:
        return self.link(_("Data sheet for Bolagsverket"), "data_sheet")

    def get_form_options(self) -> dict[str, Any]:
        initial = {name: getattr(self.record, name) for name in ("case_number", "parent_approved_on")}
        return {"needs_parent": issue_filings.needs_parent(Figures(self.record)), "initial": initial}

    def get_content(self) -> dict[str, Any]:
        return {"obstacles": issue_filings.filing_obstacles(Figures(self.record))}

    def save(self, values: dict[str, Any]) -> None:
        issue_filings.record_filing(user=self.user, issue=self.record, **values)


class RegistrationForm(Form):
    day = day_field(_("Registered by Bolagsverket on"))


@page("register")
class Register(IssuePage):
    states = (State.FILED,)
    title = submit_label = _("Record the registration")
    introduction = _("This is added to the company's shares and capital, and to the register, from that day.")
    template_name = "admin/warrants/issues/register.html"
    form_class = RegistrationForm
    success_message = _("The issue is registered.")
    most_at_once = ROWS_AT_ONCE

    def get_content(self) -> dict[str, Any]:
        figures = Figures(self.record)
        return {"result": figures.result, "parts": zip(figures.parts, figures.result.series, strict=True)}

    def save(self, values: dict[str, Any]) -> None:
        for remark in issue_filings.register(user=self.user, issue=self.record, **values):
            messages.warning(self.request, remark)


class LapseForm(Form):
    day = day_field(_("Day of the lapse"))
    reason = ReasonForm.base_fields["reason"]


@page("lapse")
class Lapse(IssuePage):
    states = (State.RESOLVED, State.ALLOTTED, State.FILED)
    title = submit_label = _("Record the lapse")
    introduction = _(
        "A resolution lapses if the filing is late, too little is subscribed for, the general meeting does "
        "not approve, or Bolagsverket refuses. Set-offs are reversed, and payments are to be refunded."
    )
    form_class = LapseForm
    is_dangerous = True
    most_at_once = ROWS_AT_ONCE

    def get_form_options(self) -> dict[str, Any]:
        if not self.record.is_overdue:
            return {}
        day = self.record.filing_deadline + ONE_DAY
        return {"initial": {"day": day, "reason": _("The filing deadline has passed")}}

    def save(self, values: dict[str, Any]) -> None:
        issues.record_lapse(user=self.user, issue=self.record, **values)


class WayBack(IssuePage):
    form_class = ReasonForm
    is_dangerous = True
    service: ClassVar[Callable[..., None]]
    most_at_once = ROWS_AT_ONCE

    def save(self, values: dict[str, Any]) -> None:
        type(self).service(user=self.user, issue=self.record, **values)


@page("cancel")
class Cancel(WayBack):
    states = (State.DRAFT,)
    title = submit_label = _("Cancel the draft")
    introduction = _("It stays in the history, and so do any series and holders that were added for it.")
    service = issues.cancel


@page("restore")
class Restore(WayBack):
    states = (State.CANCELLED, State.LAPSED)
    title = submit_label = _("Restore the issue")
    introduction = _("For an issue that was ended by mistake. Any set-off and filing must be recorded again.")
    service = issues.restore


@page("reopen")
class Reopen(WayBack):
    states = (State.RESOLVED,)
    title = submit_label = _("Back to draft")
    introduction = _(
        "For a resolution that was entered wrongly. The list, subscriptions and payments stay. "
        "The vote and any extension must be recorded again."
    )
    service = issues.reopen


@page("reopen_allotment")
class ReopenAllotment(WayBack):
    states = (State.ALLOTTED,)
    title = submit_label = _("Redo the allotment")
    introduction = _(
        "The board must then allot anew. Payments stay. Set-offs are reversed, and forfeitures fall away."
    )
    service = issue_decisions.reopen_allotment


@page("undo_filing")
class UndoFiling(WayBack):
    states = (State.FILED,)
    title = submit_label = _("Take back the filing")
    introduction = _("For a filing that was entered wrongly or withdrawn. The deadline applies again.")
    service = issue_filings.undo_filing


@page("undo_registration")
class UndoRegistration(WayBack):
    states = (State.REGISTERED,)
    title = submit_label = _("Undo the registration")
    introduction = _(
        "For a registration that was entered wrongly. The warrants are reversed in the register, and the "
        "capital increase is removed."
    )
    service = issue_filings.undo_registration
