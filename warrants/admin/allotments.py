"""The allotment list and its rows."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, Link, Page, field_of, page
from issuers.admin.kit.exports import ExportPage, export_links
from issuers.base.tables.export import Cell
from issuers.models import Role
from issuers.models.base import page_url
from warrants.admin.issue_pages import ROWS_AT_ONCE, IssuePage, SubscriberForm, day_field, directors_field
from warrants.admin.issue_wording import contents
from warrants.models import Allotment, UnitIssue
from warrants.services import allotments, holders
from warrants.services.allotment_imports import Board
from warrants.services.issue_figures import Figures, rows_of
from warrants.services.payments import balance_of

State = UnitIssue.State
PER_PAGE = 50


@page("list")
class AllotmentList(Page):
    model = UnitIssue
    title = _("Allotment list (Bilaga A)")
    template_name = "admin/warrants/issues/list.html"

    def get_content(self) -> dict[str, Any]:
        issue, figures, board = self.record, Figures(self.record), Board(self.record.company)
        rows = rows_of(issue).prefetch_related("directors")
        if query := self.request.GET.get("q", "").replace("\0", "").strip()[:200]:
            found = holders.search(issue.company.holder_set.all(), query, asked_by=self.user)
            rows = rows.filter(
                Q(holder__in=found)
                | Q(holder__merged_into__in=found)
                | Q(person_behind__icontains=query)
                | Q(payable__reference=query)
            )
        if only_unsettled := "unsettled" in self.request.GET:
            rows = rows.exclude(owed=0)
        paging = Paginator(rows, PER_PAGE).get_page(self.request.GET.get("p"))
        return {
            "figures": figures,
            "paging": paging,
            "rows": [(row, set(board.behind(row)) - set(row.directors.all())) for row in paging],
            "query": query,
            "exports": export_links(page_url(issue, "export")),
            "only_unsettled": only_unsettled,
            "shows_money": bool(issue.unit_price) and not issue.is_draft,
            "today": timezone.localdate(),
            "actions": self._actions(figures),
        }

    def _actions(self, figures: Figures) -> list[Link]:
        issue, totals = self.record, figures.totals
        is_open, is_resolved = issue.state in allotments.BEFORE_ALLOTMENT, issue.state == State.RESOLVED
        is_owed = issue.is_allotted and figures.money.owed
        offered = [
            (_("All have subscribed in full"), "subscribe_all", is_resolved and totals.unanswered),
            (
                _("Propose the allotment"),
                "allot",
                is_resolved and totals.subscribed and not figures.open_decisions,
            ),
            (_("Set off all claims"), "set_off_all", is_owed and issue.allows_set_off),
            (_("All have paid in full"), "pay_all", is_owed and issue.allows_cash),
            (_("Record the filing"), "file", issue.state == State.ALLOTTED and not is_owed),
            (_("Paste or upload the list"), "import_list", is_open),
            (_("Add a row"), "add_row", is_open),
        ]
        return [link for label, name, applies in offered if applies for link in self.link(label, name)]


@page("export")
class ExportList(ExportPage):
    model = UnitIssue
    title = _("Allotment list (Bilaga A)")

    def get_rows(self) -> Iterator[list[Cell]]:
        issue, figures = self.record, Figures(self.record)
        headings = [
            _("Name"),
            _("Identity number"),
            _("Person who subscribes through the company"),
            _("Guarantee commitment"),
            _("Most units"),
            _("Subscribed for"),
            _("Day of the subscription"),
            _("Allotted"),
            _("Shares"),
            *(part.series.name for part in figures.parts),
            _("OCR reference"),
            *(
                f"{label} ({issue.currency})"
                for label in (_("Amount"), _("Paid in cash"), _("Set off"), _("Left to pay"))
            ),
        ]
        yield [str(heading) for heading in headings]
        for row in rows_of(issue):
            holder = row.subscriber
            yield [
                holder.name,
                holder.number if Role.SECRETARY in self.roles else holder.masked_number,
                row.person_behind,
                row.commitment,
                row.max_units,
                row.subscribed_units,
                row.subscribed_on,
                row.units,
                row.units * issue.shares_per_unit,
                *(row.units * part.per_unit for part in figures.parts),
                row.payable.reference,
                row.payable.amount,
                row.paid,
                row.set_off,
                row.owed,
            ]


@page("change", route="")
class RowOverview(Page):
    model = Allotment
    template_name = "admin/warrants/issues/row.html"

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.issue]

    def get_buttons(self) -> list[Link]:
        row, state = self.record, self.record.issue.state
        buttons = self.link(_("Open the list"), "list", row.issue)
        if state in allotments.BEFORE_ALLOTMENT:
            buttons += self.link(_("Edit the row"), "edit")
        if state == State.RESOLVED:
            buttons += self.link(_("Record the subscription"), "subscribe", is_primary=True)
        if row.issue.is_allotted and row.units:
            buttons += self.link(_("Contract note"), "contract_note")
        return buttons

    def get_content(self) -> dict[str, Any]:
        row, issue, balance = self.record, self.record.issue, balance_of(self.record.payable)
        offered = [
            (_("Record a payment"), "pay", row.payable, issue.allows_cash and balance.amount),
            (
                _("Set off a claim"),
                "set_off",
                row,
                issue.allows_set_off and issue.is_allotted and balance.owed > 0,
            ),
            (_("Record a refund"), "refund", row.payable, balance.paid > 0),
            (
                _("Forfeit unpaid units"),
                "forfeit",
                row,
                issue.state == State.ALLOTTED and balance.owed > 0 and timezone.localdate() > balance.due,
            ),
        ]
        return {
            "issue": issue,
            "balance": balance,
            "receives": contents(Figures(issue), row.units) if issue.is_allotted else "",
            "credits": row.payable.credits.select_related("payment__reversal", "payment__created_by"),
            "set_offs": row.payable.set_offs.select_related("claim", "reversal", "created_by"),
            "actions": [
                link
                for label, name, record, applies in offered
                if applies
                for link in self.link(label, name, record)
            ],
        }


class ListPage(IssuePage):
    def get_return_url(self) -> str:
        return page_url(self.issue, "list")


class RowForm(SubscriberForm):
    person_behind = field_of(Allotment, "person_behind")
    max_units = field_of(Allotment, "max_units", label=_("Most units"), required=False)
    commitment = field_of(
        Allotment, "commitment", help_text=_("Leave the units empty to work them out from this.")
    )
    is_insider = field_of(Allotment, "is_insider")

    def __init__(self, *, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(issue=issue, **kwargs)
        self.fields["directors"] = directors_field(issue.company)
        if not issue.guarantee_percent and not self.initial.get("commitment"):
            del self.fields["commitment"]
            self.fields["max_units"].required = True


@page("add_row")
class AddRow(ListPage):
    states = allotments.BEFORE_ALLOTMENT
    title = _("Add a row")
    form_class = RowForm
    asks_why_once_resolved = True

    def get_form_options(self) -> dict[str, Any]:
        return {"issue": self.record}

    def save(self, values: dict[str, Any]) -> None:
        allotments.add_row(user=self.user, issue=self.record, **self.with_holder(values))


@page("edit")
class EditRow(ListPage):
    model = Allotment
    states = allotments.BEFORE_ALLOTMENT
    title = _("Edit the row")
    form_class = RowForm
    asks_why_once_resolved = edits_record = True

    def get_buttons(self) -> list[Link]:
        return self.link(_("Remove the row"), "remove")

    def get_form_options(self) -> dict[str, Any]:
        row = self.record
        initial = {
            name: getattr(row, name) for name in ("person_behind", "max_units", "commitment", "is_insider")
        }
        initial |= {"holder": row.subscriber, "directors": list(row.directors.all())}
        return {"issue": self.issue, "initial": initial}

    def save(self, values: dict[str, Any]) -> None:
        allotments.update_row(user=self.user, row=self.record, **self.with_holder(values))


@page("remove")
class RemoveRow(ListPage):
    model = Allotment
    states = allotments.BEFORE_ALLOTMENT
    title = submit_label = _("Remove the row")
    introduction = _("It stays in the issue's history.")
    form_class = ConfirmForm
    success_message = _("Removed.")
    asks_why_once_resolved = is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        allotments.remove_row(user=self.user, row=self.record, **values)


class SubscriptionForm(Form):
    subscribed_units = field_of(
        Allotment, "subscribed_units", help_text=_("0 if they said no. Empty if they have not answered.")
    )
    day = day_field(_("Day of the subscription"), required=False)
    fixed_units = field_of(Allotment, "fixed_units")


def _likely_day(issue: UnitIssue) -> date:
    return min(timezone.localdate(), issue.last_day)


@page("subscribe")
class RecordSubscription(ListPage):
    model = Allotment
    states = (State.RESOLVED,)
    title = _("Record the subscription")
    form_class = SubscriptionForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        row = self.record
        units = row.max_units if row.subscribed_units is None else row.subscribed_units
        day = row.subscribed_on or _likely_day(self.issue)
        return {"initial": {"subscribed_units": units, "day": day, "fixed_units": row.fixed_units}}

    def save(self, values: dict[str, Any]) -> None:
        allotments.record_subscription(user=self.user, row=self.record, **values)


class SubscriptionDayForm(Form):
    day = day_field(_("Day of the subscription"))


@page("subscribe_all")
class SubscribeAll(ListPage):
    states = (State.RESOLVED,)
    title = _("All have subscribed in full")
    introduction = _("Applies to every row that has no answer yet. Record the exceptions on their own rows.")
    form_class = SubscriptionDayForm
    most_at_once = ROWS_AT_ONCE

    def get_form_options(self) -> dict[str, Any]:
        return {"initial": {"day": _likely_day(self.record)}}

    def save(self, values: dict[str, Any]) -> UnitIssue:
        allotments.subscribe_in_full(user=self.user, issue=self.record, **values)
        return self.record
