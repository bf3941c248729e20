"""Where an issue stands, what has happened in it, and the one thing to do next."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext, pgettext_lazy

from issuers.admin.kit import Task, badge, task_source
from issuers.base.numbers import show
from issuers.models import BoardDecision, Company, User
from issuers.models.base import page_url
from warrants.admin.issue_wording import money
from warrants.admin.series import Moment
from warrants.models import Allotment, UnitIssue
from warrants.services.issue_checks import obstacles
from warrants.services.issue_decisions import Allot, allotted_outside_board, conflicts_prevent_quorum
from warrants.services.issue_figures import Figures
from warrants.services.payments import with_balance

State = UnitIssue.State
STAGES = {
    "draft": pgettext_lazy("issue", "Draft"),
    "resolved": pgettext_lazy("issue", "Resolved"),
    "subscription": pgettext_lazy("clause", "Subscription"),
    "allotment": pgettext_lazy("clause", "Allotment"),
    "payment": pgettext_lazy("of an issue", "Payment"),
    "filed": pgettext_lazy("issue", "Filed"),
    "registered": pgettext_lazy("issue", "Registered"),
}


class Step(NamedTuple):
    title: str
    detail: str
    button: str
    page: str
    due: date | None = None
    tone: str = "waiting"


def stage_of(figures: Figures) -> str:
    issue = figures.issue
    if issue.state == State.RESOLVED and timezone.localdate() >= issue.first_day:
        return "allotment" if figures.subscription_is_over and figures.totals.subscribed else "subscription"
    return "payment" if issue.state == State.ALLOTTED else issue.state


def stepper(figures: Figures) -> list[dict[str, Any]]:
    if figures.issue.has_ended:
        return []
    now = list(STAGES).index(stage_of(figures)) + (figures.issue.state == State.REGISTERED)
    return [
        {"label": label, "is_done": index < now, "is_current": index == now}
        for index, label in enumerate(STAGES.values())
    ]


def stage_badge(figures: Figures) -> str:
    issue = figures.issue
    if issue.is_overdue:
        return badge(_("Deadline missed"), "bad")
    tones: dict[str, str] = {State.REGISTERED: "good", State.LAPSED: "bad"}
    tone = "waiting" if issue.is_under_way else tones.get(issue.state, "neutral")
    return badge(STAGES.get(stage_of(figures), issue.get_state_display()), tone)


def next_step(figures: Figures) -> Task | None:
    issue = figures.issue
    if (decision := _awaited(figures)) and not issue.is_overdue:
        url = decision.get_absolute_url()
        return Task(
            issue.company, _("Awaiting the board"), decision, _("Follow the vote"), url, "how_to_vote"
        )
    return _task(figures)


def _awaited(figures: Figures) -> BoardDecision | None:
    """An allotment that can get no quorum is not waited for."""
    for decision in figures.open_decisions:
        if decision.matter != Allot.name or not conflicts_prevent_quorum(figures.issue):
            return decision
    return None


def _task(figures: Figures) -> Task | None:
    if step := _step(figures):
        url = page_url(figures.issue, step.page)
        return Task(
            figures.issue.company, step.title, step.detail, step.button, url, tone=step.tone, due=step.due
        )
    return None


def _step(figures: Figures) -> Step | None:
    issue = figures.issue
    if issue.is_draft:
        return _in_draft(figures)
    if issue.is_overdue:
        text = _(
            "No filing is recorded by %(day)s, so the resolution has lapsed. "
            "If it was filed in time, enter the remaining steps with their real days instead."
        )
        detail = text % {"day": issue.filing_deadline}
        return Step(_("The filing deadline has passed"), detail, _("Record the lapse"), "lapse", tone="bad")
    return regular_step(figures)


def regular_step(figures: Figures) -> Step | None:
    """What comes next, whatever the deadline."""
    issue = figures.issue
    if issue.state == State.RESOLVED:
        return _in_subscription(figures)
    if issue.state == State.ALLOTTED:
        return _before_filing(figures)
    if issue.state == State.FILED:
        detail = _("Once it is registered, the shares, the capital and the register of warrants are updated.")
        return Step(
            _("Awaiting Bolagsverket"), detail, _("Record the registration"), "register", tone="neutral"
        )
    if issue.is_draft or issue.state == State.CANCELLED:
        return None
    if figures.money.to_refund:
        detail = _("%(amount)s is to be paid back.") % {"amount": money(issue, figures.money.to_refund)}
        if issue.state == State.LAPSED:
            detail += " " + _("It is due at once, with interest (ABL 13:17).")
        return Step(_("Refund the subscribers"), detail, _("Open the list"), "list", tone="bad")
    return _collect(figures) if figures.money.owed else None


def _in_draft(figures: Figures) -> Step:
    buttons = {
        "add_warrants": _("Add warrants"),
        "import_list": _("Paste or upload the list"),
        "claims": _("Record the claims"),
        "list": _("Open the list"),
        "edit": _("Edit the draft"),
    }
    if not figures.parts and not figures.totals.rows and not figures.issue.eligible:
        detail = _("The unit has no warrants yet. For an issue of shares alone, go on to the list below.")
        return Step(_("Complete the draft"), detail, buttons["add_warrants"], "add_warrants", tone="neutral")
    if found := obstacles(figures):
        page = found[0].page
        return Step(_("Complete the draft"), found[0].text, buttons.get(page, ""), page, tone="neutral")
    detail = _("The draft is complete. Take out the proposal, and come back when it has been voted on.")
    return Step(_("Have the issue resolved"), detail, _("Record the resolution"), "resolve", tone="neutral")


def _in_subscription(figures: Figures) -> Step:
    issue, totals, today = figures.issue, figures.totals, timezone.localdate()
    if today < issue.first_day:
        detail = _("Subscription opens on %(day)s.") % {"day": issue.first_day}
        return Step(_("Send out the subscription list"), detail, _("Open the list"), "list", tone="neutral")
    names = {"units": show(totals.subscribed), "most": show(issue.max_units), "rows": show(totals.unanswered)}
    detail = _("%(units)s of %(most)s units are subscribed for. Rows without an answer: %(rows)s.") % names
    if not figures.subscription_is_over or (totals.unanswered and not totals.subscribed):
        return Step(_("Record the subscriptions"), detail, _("Open the list"), "list", issue.last_day)
    if totals.subscribed < (issue.min_units or 1):
        return Step(_("Too few units are subscribed for"), detail, _("Record the lapse"), "lapse", tone="bad")
    if conflicts_prevent_quorum(issue):
        detail = _("Too few directors are free to take part, so the board cannot reach a quorum.")
        return Step(
            _("Have the allotment decided elsewhere"), detail, _("See what to do"), "record_allotment"
        )
    return Step(_("Put the allotment to the board"), detail, _("Propose the allotment"), "allot")


def _before_filing(figures: Figures) -> Step:
    issue, deadline = figures.issue, figures.issue.filing_deadline
    if issue.shares_per_unit and figures.money.owed:
        return _collect(figures)
    if issue.awaits_approval:
        detail = _("The issue cannot be registered without it.")
        return Step(
            _("Get the general meeting's approval"), detail, _("Record the approval"), "approve", deadline
        )
    if figures.totals.held < (issue.min_units or 1):
        detail = _("Pass the forfeited units on, or the resolution lapses.")
        return Step(_("Too few units are subscribed for"), detail, _("Pass on forfeited units"), "take_over")
    detail = _(
        "The data sheet has the facts and the attachments. The resolution lapses if the filing is late."
    )
    return Step(_("File the issue with Bolagsverket"), detail, _("Record the filing"), "file", deadline)


def _collect(figures: Figures) -> Step:
    issue = figures.issue
    names = {"amount": money(issue, figures.money.owed), "count": show(figures.money.debtors)}
    detail = _("%(amount)s is unpaid. Subscribers who owe: %(count)s.") % names
    tone = "bad" if timezone.localdate() > issue.due_day else "waiting"
    return Step(_("Record the payments"), detail, _("Open the list"), "list", issue.due_day, tone)


def timeline(figures: Figures) -> list[Moment]:
    issue = figures.issue
    days = [
        (issue.resolved_on, _("The issue was resolved") if issue.quota_value else _("Planned resolution")),
        (issue.first_day, _("First day to subscribe")),
        (issue.last_day, _("Last day to subscribe")),
        (issue.due_day if issue.unit_price else None, _("Last day to pay")),
        (issue.approved_on, _("Approved by the general meeting")),
        (issue.filed_on, _("The filing reached Bolagsverket")),
        (issue.registered_on, _("Registered by Bolagsverket")),
    ]
    moments = [Moment(day, text) for day, text in days if day]
    if not issue.filed_on:
        moments.append(
            Moment(issue.filing_deadline, _("Filing deadline"), _("The resolution lapses if it is missed."))
        )
    approved = BoardDecision.objects.filter(issueproposal__issue=issue, state=BoardDecision.State.APPROVED)
    for decision in approved.reverse():
        assert decision.decided_on
        moments.append(Moment(decision.decided_on, str(decision), url=decision.get_absolute_url()))
    if issue.allotted_on and (who := allotted_outside_board(issue)):
        moments.append(Moment(issue.allotted_on, pgettext("clause", "Allotment"), who))
    if issue.ended_on:
        moments = [moment for moment in moments if moment.day <= issue.ended_on]
        moments.append(Moment(issue.ended_on, issue.get_state_display(), issue.end_reason))
    closing = (
        _("The filing reached Bolagsverket"),
        _("Registered by Bolagsverket"),
        pgettext("issue", "Lapsed"),
    )
    return sorted(moments, key=lambda moment: (moment.day, moment.text in closing))


@task_source
def issues_to_move_on(user: User) -> Iterator[Task]:
    issues = UnitIssue.objects.filter(company__in=Company.objects.kept_by(user))
    unsettled = with_balance(Allotment.objects.filter(issue=OuterRef("pk"))).exclude(owed=0)
    issues = issues.exclude(state__in=(State.DRAFT, State.CANCELLED))
    unfinished = issues.filter(~Q(state__in=(State.REGISTERED, State.LAPSED)) | Exists(unsettled))
    for issue in unfinished.select_related("company"):
        figures = Figures(issue)
        # A vote has an item of its own.
        if (task := _task(figures)) and (issue.is_overdue or not _awaited(figures)):
            yield replace(task, detail=f"{issue}: {task.detail}")
