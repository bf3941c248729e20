"""Recalculations: the list, and the proposal as it stands on the board's page."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from issuers.admin.actions import doubt_about_shares
from issuers.admin.decisions import state_badge
from issuers.admin.history import Entry, latest_changes
from issuers.admin.kit import (
    ConfirmForm,
    FormPage,
    Link,
    ListAdmin,
    Page,
    Section,
    column,
    page,
    section,
    site,
)
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.numbers import show_ratio
from issuers.models import BoardDecision
from warrants.admin.judgements import adjustment_buttons
from warrants.admin.series import strike_text
from warrants.admin.workings import working_context
from warrants.models import Recalculation
from warrants.services.recalculations import NewFigures, resubmit
from warrants.services.terms_documents import read_document_of


@admin.register(Recalculation, site=site)
class RecalculationList(ListAdmin):
    menu_position = 60
    menu_icon = "calculate"
    introduction = _("Proposed by themselves when a period has ended and its prices are in.")
    when_empty = _("No recalculation yet. Record an event, and upload the prices for its period.")
    list_display = ["subject", "company", "strike", "ratio", "state"]
    list_filter = [CompanyFilter, "decision__state"]
    list_select_related = ["company", "decision"]
    ordering = ["-pk"]

    @column(_("recalculation"))
    def subject(self, row: Recalculation) -> str:
        return str(row)

    @column(_("new strike"), is_figure=True)
    def strike(self, row: Recalculation) -> str:
        return strike_text(row.after)

    @column(_("shares per warrant"), is_figure=True)
    def ratio(self, row: Recalculation) -> str:
        return show_ratio(row.after.shares_per_warrant)

    @column(_("state"))
    def state(self, row: Recalculation) -> str:
        return state_badge(row.decision)


def _event_changes(row: Recalculation) -> list[Entry]:
    if not (row.corrects and row.action):
        return []
    since = (row.corrects.created_at, row.created_at)
    return latest_changes(row.action.history.filter(history_type="~", history_date__range=since))


@section(f"decision:{NewFigures.name}")
def proposal(decision_page: Page) -> Section:
    row: Recalculation = decision_page.record.recalculation
    newer = row.series.recalculations.filter(action=row.action, pk__gt=row.pk).last()
    buttons: list[Link] = [
        *decision_page.link(_("Board paper (PDF)"), "paper", row),
        *decision_page.link(_("Case file"), "case", row),
    ]
    if not newer and row.decision.state != BoardDecision.State.VOID and not row.is_reversal:
        buttons += adjustment_buttons(decision_page, row)
    if not newer and row.decision.state == BoardDecision.State.REJECTED:
        buttons += decision_page.link(_("Put it to the board again"), "resubmit", row)
    context = {
        **working_context(row.working),
        "recalculation": row,
        "newer": newer,
        "changed": _event_changes(row),
        "changed_heading": _("What was corrected in the event"),
        "doubt": row.decision.is_open and row.action and doubt_about_shares(row.action),
        "terms_document": read_document_of(row.version),
        "enactment": getattr(row, "enactment", None),
        "buttons": buttons,
    }
    return Section("admin/warrants/proposal.html", context)


@section(f"decision:{NewFigures.name}:appendix")
def daily_prices(decision_page: Page) -> Section:
    return Section(
        "admin/warrants/price_tables.html", working_context(decision_page.record.recalculation.working)
    )


@page("resubmit")
class Resubmit(FormPage):
    model = Recalculation
    title = submit_label = _("Put it to the board again")
    introduction = _(
        "The same figures go to a new vote. If something is wrong, correct the event or the prices instead."
    )
    form_class = ConfirmForm
    success_message = _("The proposal has been put to the board.")

    def save(self, values: dict[str, Any]) -> Recalculation:
        return resubmit(user=self.user, recalculation=self.record)
