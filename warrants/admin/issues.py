"""The list of issues, and an issue's overview and history."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage, kept_apart
from issuers.admin.kit import Link, ListAdmin, Page, Section, column, company_button, page, section, site
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.numbers import show
from warrants.admin import issue_wording as wording
from warrants.admin.issue_steps import next_step, regular_step, stage_badge, stepper, timeline
from warrants.models import Allotment, Claim, UnitIssue, UnitPart
from warrants.rules.resolutions import show_support
from warrants.services.issue_checks import cautions, obstacles
from warrants.services.issue_figures import Figures

State = UnitIssue.State
ROWS_SHOWN = 12

kept_apart.update({Allotment, Claim})


@admin.register(UnitIssue, site=site)
class IssueList(ListAdmin):
    menu_position = 25
    menu_icon = "add_business"
    introduction = _("Directed issues of units, shares or warrants.")
    when_empty = _("No issue yet. Start one to go from a proposal to a filled register.")
    list_display = ["title", "company", "day", "units", "price", "stage"]
    list_filter = [CompanyFilter, "state"]
    list_select_related = ["company"]
    search_fields = ["name", "company__name"]

    @column(_("name"), ordering="name")
    def title(self, issue: UnitIssue) -> str:
        return issue.name

    @column(_("day of the resolution"), ordering="resolved_on")
    def day(self, issue: UnitIssue) -> str:
        return str(issue.resolved_on)

    @column(_("most units"), is_figure=True)
    def units(self, issue: UnitIssue) -> str:
        return show(issue.max_units)

    @column(_("price per unit"), is_figure=True)
    def price(self, issue: UnitIssue) -> str:
        return wording.money(issue, issue.unit_price)

    @column(_("state"))
    def stage(self, issue: UnitIssue) -> str:
        return stage_badge(Figures(issue))

    def get_buttons(self, request: Any) -> list[Link]:
        return company_button(request, _("Start an issue"), "new_issue")


def _table(issues: Iterable[UnitIssue], buttons: list[Link]) -> Section:
    rows = [(issue, stage_badge(Figures(issue))) for issue in issues]
    return Section("admin/warrants/issues/table.html", {"rows": rows, "buttons": buttons})


@section("company", position=5)
def company_issues(company_page: Page) -> Section:
    issues = UnitIssue.objects.filter(company=company_page.record).exclude(state=State.CANCELLED)
    return _table(issues[:ROWS_SHOWN], company_page.link(_("Start an issue"), "new_issue"))


@section("series", position=80)
def series_issues(series_page: Page) -> Section | None:
    issues = UnitIssue.objects.filter(parts__series=series_page.record).exclude(state=State.CANCELLED)
    return _table(issues, []) if issues else None


@page("change", route="")
class Overview(Page):
    model = UnitIssue
    template_name = "admin/warrants/issues/overview.html"

    def get_buttons(self) -> list[Link]:
        label = _("Edit the draft") if self.record.is_draft else _("Edit details")
        return [*self.link(_("History"), "history"), *self.link(label, "edit")]

    def get_content(self) -> dict[str, Any]:
        issue, figures = self.record, Figures(self.record)
        found = obstacles(figures) if issue.is_draft else []
        vote, step = issue.vote, next_step(figures)
        return {
            "today": timezone.localdate(),
            "figures": figures,
            "result": figures.result,
            "badge": stage_badge(figures),
            "steps": stepper(figures),
            "next": step,
            "if_filed_in_time": issue.is_overdue and regular_step(figures),
            "obstacles": [each for each in found if not step or each.text != step.detail],
            "cautions": list(cautions(figures)) if issue.state in (State.DRAFT, State.RESOLVED) else [],
            "contents": wording.contents(figures),
            "parts": list(zip(figures.parts, figures.result.series, strict=True)),
            "dilution": wording.dilution_table(figures),
            "support": vote and (show_support(vote.of_votes), show_support(vote.of_shares)),
            "timeline": timeline(figures),
            "rows": issue.rows.select_related("holder__merged_into")[:ROWS_SHOWN],
            "documents": self._documents(figures),
            "actions": self._actions(figures),
        }

    def _documents(self, figures: Figures) -> list[Link]:
        issue = self.record
        offered = [
            (_("Proposed resolution"), "resolution", True),
            (_("Bilaga A: who may subscribe"), "annex", figures.totals.rows),
            (_("Statement on set-off"), "set_off_statement", issue.allows_set_off and issue.claims.exists()),
            (_("Subscription list"), "subscription_list", True),
            (_("Contract notes"), "contract_notes", issue.is_allotted),
            (_("Data sheet for Bolagsverket"), "data_sheet", issue.is_allotted),
        ]
        return [link for label, name, applies in offered if applies for link in self.link(label, name)]

    def _actions(self, figures: Figures) -> list[Link]:
        issue = self.record
        is_open = issue.state in (State.RESOLVED, State.ALLOTTED)
        offered = [
            (_("Record the approval"), "approve", is_open and issue.awaits_approval),
            (_("Correct the approval"), "approve", is_open and issue.approved_on),
            (_("Extend the periods"), "extend", is_open and issue.may_extend),
            (
                _("Pass on forfeited units"),
                "take_over",
                issue.state == State.ALLOTTED and figures.totals.forfeited,
            ),
            (_("Back to draft"), "reopen", issue.state == State.RESOLVED),
            (_("Redo the allotment"), "reopen_allotment", issue.state == State.ALLOTTED),
            (_("Take back the filing"), "undo_filing", issue.state == State.FILED),
            (_("Undo the registration"), "undo_registration", issue.state == State.REGISTERED),
            (_("Record the lapse"), "lapse", issue.is_under_way),
            (_("Cancel the draft"), "cancel", issue.is_draft),
            (_("Restore the issue"), "restore", issue.has_ended),
        ]
        return [link for label, name, applies in offered if applies for link in self.link(label, name)]


@page("history")
class IssueHistory(HistoryPage):
    model = UnitIssue

    def get_versions(self) -> list[QuerySet[Any]]:
        its_own = (model.history.filter(issue_id=self.record.pk) for model in (UnitPart, Allotment, Claim))
        return [self.record.history.all(), *its_own]
