"""Putting an issue's questions to the board, and showing them to it."""

from fractions import Fraction
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, Page, ReasonForm, Section, field_of, page, section
from issuers.base.errors import Refusal
from issuers.base.forms import CountField, DayField
from issuers.base.numbers import show
from issuers.models import BoardDecision
from warrants.admin.allotments import PER_PAGE
from warrants.admin.issue_pages import ROWS_AT_ONCE, IssuePage, SubscriberForm, day_field, directors_field
from warrants.admin.issue_wording import contents, money
from warrants.models import Allotment, Holder, UnitIssue
from warrants.rules.units import amount_due
from warrants.services import issue_decisions as service
from warrants.services import issue_forfeitures
from warrants.services.allotment_imports import Board
from warrants.services.issue_figures import Figures

State = UnitIssue.State


class Proposal(IssuePage):
    submit_label = _("Put it to the board")
    success_message = _("The proposal has been put to the board.")


def allotment_context(view: Page, issue: UnitIssue, content: dict[str, Any]) -> dict[str, Any]:
    rows, price = content["rows"], Fraction(content["price"])
    paging = Paginator(rows, PER_PAGE).get_page(view.request.GET.get("p"))
    holders = Holder.objects.in_bulk([row["holder"] for row in paging])
    units, subscribed = (sum(row[key] for row in rows) for key in ("units", "subscribed"))
    return {
        "issue": issue,
        "contents": contents(Figures(issue)),
        "price": price,
        "paging": paging,
        "rows": [row | {"holder": holders[row["holder"]]} for row in paging],
        "total": {"units": units, "subscribed": subscribed, "amount": units * price, "most": content["most"]},
    }


class AllotmentPage(IssuePage):
    states = (State.RESOLVED,)
    template_name = "admin/warrants/issues/allot.html"
    most_at_once = ROWS_AT_ONCE

    def get_content(self) -> dict[str, Any]:
        issue = self.record
        try:
            found = service.allotment_obstacles(Figures(issue))
            context = allotment_context(self, issue, service.allotment_content(issue))
        except Refusal as refusal:
            return {"obstacles": refusal.problems}
        marked, board = service.marked_directors(issue), Board(issue.company)
        unmarked = [
            (row, director)
            for row in issue.rows.filter(subscribed_units__gt=0).select_related("holder__merged_into")
            for director in board.behind(row)
            if director not in marked
        ]
        lacks_quorum = service.conflicts_prevent_quorum(issue)
        return context | {
            "obstacles": found,
            "marked": marked,
            "unmarked": unmarked,
            "lacks_quorum": lacks_quorum,
        }


@page("allot")
class ProposeAllotment(AllotmentPage, Proposal):
    title = _("Propose the allotment")
    form_class = ConfirmForm

    def save(self, values: dict[str, Any]) -> BoardDecision:
        return service.propose_allotment(user=self.user, issue=self.record)


class OutsideAllotmentForm(Form):
    day = day_field(_("Day of the allotment"))
    decided_by = forms.CharField(
        label=_("Who decided, and in which minutes"),
        help_text=_("For example: extraordinary general meeting, minutes 2/2026, item 7."),
        max_length=300,
    )


@page("record_allotment")
class RecordAllotment(AllotmentPage):
    title = submit_label = _("Record an allotment decided elsewhere")
    introduction = _(
        "When conflicts of interest leave the board without a quorum, call in deputy directors or refer the "
        "allotment to the general meeting. A director who owns all the shares has no conflict (ABL 8:23). "
        "Record the decision here once it has been made."
    )
    form_class = OutsideAllotmentForm
    success_message = _("The allotment has been recorded.")
    edits_record = True

    def get_content(self) -> dict[str, Any]:
        return super().get_content() | {"lacks_quorum": False}

    def save(self, values: dict[str, Any]) -> None:
        service.record_allotment(user=self.user, issue=self.record, **values)


class ExtensionForm(Form):
    last_day = DayField(label=_("New last day to subscribe"), required=False)
    due_day = DayField(label=_("New last day to pay"), required=False)
    reason = ReasonForm.base_fields["reason"]

    def __init__(self, *, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in ("last_day", "due_day"):
            self.fields[name].help_text = _("It is now %(day)s.") % {"day": getattr(issue, name)}
        if issue.allotted_on:
            del self.fields["last_day"]


@page("extend")
class ProposeExtension(Proposal):
    states = (State.RESOLVED, State.ALLOTTED)
    title = _("Extend the periods")
    introduction = _("The filing deadline does not move.")
    form_class = ExtensionForm

    def get_form_options(self) -> dict[str, Any]:
        return {"issue": self.record}

    def save(self, values: dict[str, Any]) -> BoardDecision:
        return service.propose_extension(user=self.user, issue=self.record, **values)


class ForfeitureForm(Form):
    units = CountField(label=_("Units to forfeit"))
    demanded_on = DayField(
        label=_("Payment was demanded on"),
        help_text=_("The demand must warn that the units may be forfeited."),
    )


@page("forfeit")
class ProposeForfeiture(Proposal):
    model = Allotment
    states = (State.ALLOTTED,)
    title = _("Forfeit unpaid units")
    introduction = _("The board can then let someone else take them over (ABL 13:26).")
    form_class = ForfeitureForm

    def get_form_options(self) -> dict[str, Any]:
        return {"initial": {"units": issue_forfeitures.unpaid_in(self.record)}}

    def save(self, values: dict[str, Any]) -> BoardDecision:
        return issue_forfeitures.propose_forfeiture(user=self.user, row=self.record, **values)


class TakeoverForm(SubscriberForm):
    units = CountField(label=_("Units to take over"))
    due = DayField(label=_("Last day to pay"))
    is_insider = field_of(Allotment, "is_insider")

    def __init__(self, *, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(issue=issue, initial={"units": Figures(issue).totals.forfeited}, **kwargs)
        self.fields["directors"] = directors_field(issue.company)


@page("take_over")
class ProposeTakeover(Proposal):
    states = (State.ALLOTTED,)
    title = _("Pass on forfeited units")
    introduction = _("Whoever takes them over also takes over the duty to pay for them.")
    form_class = TakeoverForm

    def get_form_options(self) -> dict[str, Any]:
        return {"issue": self.record}

    def save(self, values: dict[str, Any]) -> BoardDecision:
        return issue_forfeitures.propose_takeover(
            user=self.user, issue=self.record, **self.with_holder(values)
        )


@section(f"decision:{service.Allot.name}")
def allotment(decision_page: Page) -> Section:
    proposal = decision_page.record.issueproposal
    context = allotment_context(decision_page, proposal.issue, proposal.content)
    return Section("admin/warrants/issues/allotment.html", context)


def _facts(decision_page: Page, question: Any, *facts: tuple[Any, Any]) -> Section:
    context = {"issue": decision_page.record.issueproposal.issue, "question": question, "facts": facts}
    return Section("admin/warrants/issues/question.html", context)


@section(f"decision:{service.Extend.name}")
def extension(decision_page: Page) -> Section:
    content = decision_page.record.issueproposal.content
    labels = (_("Last day to subscribe"), _("Last day to pay"))
    changes = zip(labels, content["before"], content["after"], strict=True)
    return _facts(
        decision_page,
        _("The periods are extended."),
        *((label, f"{before} → {after}") for label, before, after in changes if before != after),
        (_("Reason"), content["reason"]),
    )


@section(f"decision:{issue_forfeitures.Forfeit.name}")
def forfeiture(decision_page: Page) -> Section:
    proposal = decision_page.record.issueproposal
    content, facts = proposal.content, proposal.content["facts"]
    return _facts(
        decision_page,
        _("Units that were not paid in time, despite a demand, are declared forfeited (ABL 13:26)."),
        (_("Subscriber"), proposal.issue.rows.get(pk=content["row"])),
        (_("Units to forfeit"), f"{show(content['units'])} / {show(facts['units'])}"),
        (_("Left to pay"), money(proposal.issue, Fraction(facts["owed"]))),
        (_("Last day to pay"), facts["due"]),
        (_("Payment was demanded on"), content["demanded_on"]),
    )


@section(f"decision:{issue_forfeitures.TakeOver.name}")
def takeover(decision_page: Page) -> Section:
    proposal = decision_page.record.issueproposal
    content, issue = proposal.content, proposal.issue
    return _facts(
        decision_page,
        _("Forfeited units are taken over, with the duty to pay for them (ABL 13:26)."),
        (_("Subscriber"), Holder.objects.get(pk=content["holder"]).current),
        (_("Units to take over"), show(content["units"])),
        (_("Amount"), money(issue, amount_due(content["units"], issue.unit_price))),
        (_("Last day to pay"), content["due"]),
        (_("Director, employee or close to one"), _("Yes") if content["is_insider"] else _("No")),
    )
