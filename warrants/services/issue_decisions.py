"""What the board decides in an issue: the allotment, and longer periods."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.numbers import exact_text, show
from issuers.models import BoardDecision, Stance, User
from issuers.services.access import act_on, require_reason, store
from issuers.services.decisions import Matter, facts_changed, put_to_board
from issuers.services.quorum import Tally
from warrants.models import Allotment, IssueProposal, UnitIssue
from warrants.rules.allotments import allot
from warrants.services import allotments
from warrants.services.batches import refuse_any
from warrants.services.claims import reverse_all_set_offs
from warrants.services.issue_checks import require_state
from warrants.services.issue_figures import Figures
from warrants.services.issues import require_day

State = UnitIssue.State
Content = dict[str, Any]


def proposed_allotment(issue: UnitIssue) -> list[tuple[Allotment, int]]:
    """Each row that has subscribed, with what it would get."""
    rows = list(issue.rows.filter(subscribed_units__gt=0).select_related("holder__merged_into"))
    fixed = {index: row.fixed_units for index, row in enumerate(rows) if row.fixed_units is not None}
    try:
        units = allot([row.subscribed_units or 0 for row in rows], issue.max_units, fixed)
    except ValueError:
        text = _("More units are allotted by hand than the issue's %(most)s.")
        raise Refusal(text % {"most": show(issue.max_units)}) from None
    return list(zip(rows, units, strict=True))


def marked_directors(issue: UnitIssue, *, if_extended: bool = False) -> list[User]:
    """Those who subscribe or still may, or represent someone who does (ABL 8:23)."""
    marks = Allotment.directors.through.objects.filter(allotment__issue=issue)
    marks = marks.exclude(allotment__subscribed_units=0, allotment__taken_over_units=0)
    if issue.allotted_on or (timezone.localdate() > issue.last_day and not if_extended):
        marks = marks.exclude(allotment__subscribed_units=None, allotment__taken_over_units=0)
    return list(User.objects.filter(pk__in=marks.values("user")).order_by("pk"))


def conflicts_prevent_quorum(issue: UnitIssue) -> bool:
    """Conflicted directors count as absent (ABL 8:21)."""
    if not (marked := marked_directors(issue)):
        return False
    stances = {
        seat.user_id: Stance.CONFLICT if seat.user in marked else None for seat in issue.company.directors()
    }
    return not Tally(stances, articles_quorum=issue.company.board_quorum).quorum_is_possible


def allotment_obstacles(figures: Figures) -> list[str]:
    issue, totals = figures.issue, figures.totals
    if not figures.subscription_is_over:
        text = _("Subscription is open until %(day)s, and not everyone has answered. Record 0 for a no.")
        return [text % {"day": issue.last_day}]
    if not totals.subscribed:
        return [_("No subscription has been recorded.")]
    if issue.rows.filter(subscribed_units__gt=0).exclude(
        subscribed_on__range=(issue.first_day, issue.last_day)
    ):
        return [
            _("A subscription is dated outside the subscription period. Correct it, or extend the period.")
        ]
    if sum(units for _row, units in proposed_allotment(issue)) < (issue.min_units or 1):
        text = _("The resolution lapses unless at least %(least)s units are subscribed for and allotted.")
        return [text % {"least": show(issue.min_units or 1)}]
    return []


@transaction.atomic
def propose_allotment(*, user: User, issue: UnitIssue) -> BoardDecision:
    act_on(issue, user)
    require_state(issue, State.RESOLVED)
    figures = Figures(issue)
    refuse_any(allotment_obstacles(figures))
    return put_question(
        issue,
        user,
        Allot,
        lambda: _("%(issue)s: allotment") % {"issue": issue},
        allotment_content(issue),
        marked_directors(issue),
        not_before=_first_day_to_allot(figures),
    )


@transaction.atomic
def record_allotment(*, user: User, issue: UnitIssue, day: date, decided_by: str) -> None:
    """For an allotment that the board could not vote on. `decided_by` says who did, and in what minutes."""
    act_on(issue, user)
    require_state(issue, State.RESOLVED)
    if not conflicts_prevent_quorum(issue):
        raise Refusal(_("Enough directors are free to take part, so the board decides the allotment."))
    figures = Figures(issue)
    refuse_any(allotment_obstacles(figures))
    require_day(issue, day, _first_day_to_allot(figures))
    _allot(issue, day, user, require_reason(decided_by, "decided_by"))
    facts_changed(issue.company)


def _first_day_to_allot(figures: Figures) -> date:
    if figures.totals.unanswered:
        return figures.issue.last_day
    return figures.issue.rows.aggregate(day=Max("subscribed_on"))["day"]


def _allot(issue: UnitIssue, day: date | None, user: User, reason: str | None = None) -> None:
    proposal = proposed_allotment(issue)
    for row, units in proposal:
        row.allotted_units = units
    allotments.save_rows([row for row, _units in proposal], ["allotted_units"], user)
    issue.state, issue.allotted_on = State.ALLOTTED, day
    store(issue, user, reason)
    allotments.update_payables(issue)


def allotted_outside_board(issue: UnitIssue) -> str | None:
    """Who allotted, if the board did not. The history keeps it with the version that was allotted."""
    if not issue.is_allotted:
        return None
    last_open = issue.history.filter(allotted_on=None).latest("history_id")
    allotted = issue.history.filter(history_id__gt=last_open.history_id).earliest("history_id")
    return allotted.history_change_reason


@transaction.atomic
def reopen_allotment(*, user: User, issue: UnitIssue, reason: str) -> None:
    """The board must then allot anew. Payments stay, and set-offs are reversed."""
    act_on(issue, user)
    require_state(issue, State.ALLOTTED)
    reason = require_reason(reason)
    rows = list(issue.rows.all())
    for row in rows:
        row.allotted_units = row.forfeited_units = row.taken_over_units = 0
    allotments.save_rows(rows, ["allotted_units", "forfeited_units", "taken_over_units"], user, reason)
    issue.state, issue.allotted_on = State.RESOLVED, None
    store(issue, user, reason)
    reverse_all_set_offs(issue, user, reason)
    allotments.list_changed(issue)


@transaction.atomic
def propose_extension(
    *, user: User, issue: UnitIssue, reason: str, last_day: date | None = None, due_day: date | None = None
) -> BoardDecision:
    act_on(issue, user)
    require_state(issue, *((State.RESOLVED,) if last_day else (State.RESOLVED, State.ALLOTTED)))
    if not issue.may_extend:
        raise Refusal(_("The resolution does not let the board extend the periods."))
    if not (last_day or due_day):
        raise Refusal(_("Give at least one new day."))
    for field, day, now in [("last_day", last_day, issue.last_day), ("due_day", due_day, issue.due_day)]:
        if day and day <= now:
            raise Refusal(_("The new day must be later than %(day)s.") % {"day": now}, field=field)
        if day and day > issue.filing_deadline:
            raise Refusal(_("The period ends after the filing deadline."), field=field)
    if last_day and due_day and due_day < last_day:
        raise Refusal(_("Payment would be due before subscription ends."), field="due_day")
    last_day = last_day or issue.last_day
    content = {
        "before": _periods(issue),
        "after": [str(last_day), str(max(due_day or issue.due_day, last_day))],
        "reason": require_reason(reason),
    }
    return put_question(
        issue,
        user,
        Extend,
        lambda: _("%(issue)s: extension of the periods") % {"issue": issue},
        content,
        marked_directors(issue, if_extended=True),
        not_before=issue.resolved_on,
    )


class Allot(Matter):
    name = "allotment"

    def is_long(self, decision: BoardDecision) -> bool:
        return question_of(decision)[0].rows.count() > 3000

    def fingerprint(self, decision: BoardDecision) -> str | None:
        issue, _content = question_of(decision)
        try:
            if issue.state != State.RESOLVED or allotment_obstacles(Figures(issue)):
                return None
        except Refusal:
            return None
        return fingerprint(allotment_content(issue))

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        issue, _content = decided_in_time(decision)
        _allot(issue, decision.decided_on, user)


class Extend(Matter):
    name = "extension"

    def fingerprint(self, decision: BoardDecision) -> str | None:
        issue, content = question_of(decision)
        only_payment = content["before"][0] == content["after"][0]
        applies = issue.state == State.RESOLVED or (issue.state == State.ALLOTTED and only_payment)
        if not applies or set(marked_directors(issue, if_extended=True)) - set(decision.conflicted.all()):
            return None
        return fingerprint(content | {"before": _periods(issue)})

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        issue, content = decided_in_time(decision)
        last_day, due_day = map(date.fromisoformat, content["after"])
        if last_day != issue.last_day:
            issue.extended_subscription_end = last_day
        if due_day != issue.resolved_due_day:
            issue.extended_payment_end = due_day
        store(issue, user, content["reason"])
        allotments.update_payables(issue)


def allotment_content(issue: UnitIssue) -> Content:
    return {
        "price": exact_text(issue.unit_price),
        "most": issue.max_units,
        "conflicted": [director.pk for director in marked_directors(issue)],
        "rows": [
            {
                "row": row.pk,
                "holder": row.holder_id,
                "is_insider": row.is_insider,
                "is_fixed": row.fixed_units is not None,
                "subscribed": row.subscribed_units,
                "day": str(row.subscribed_on),
                "units": units,
            }
            for row, units in proposed_allotment(issue)
        ],
    }


def _periods(issue: UnitIssue) -> list[str]:
    return [str(issue.last_day), str(issue.due_day)]


def question_of(decision: BoardDecision) -> tuple[UnitIssue, Any]:
    proposal = IssueProposal.objects.select_related("issue__company").get(decision=decision)
    return proposal.issue, proposal.content


def decided_in_time(decision: BoardDecision) -> tuple[UnitIssue, Any]:
    issue, content = question_of(decision)
    if decision.decided_on and decision.decided_on > issue.filing_deadline:
        text = _(
            "The resolution lapsed after %(day)s, so nothing was recorded. "
            "If the board decided this before then, record that meeting instead."
        )
        raise Refusal(text % {"day": issue.filing_deadline})
    return issue, content


def put_question(
    issue: UnitIssue,
    user: User,
    matter: type[Matter],
    title: Callable[[], str],
    content: Content,
    conflicted: Iterable[User],
    not_before: date,
) -> BoardDecision:
    same = issue.proposals.filter(decision__matter=matter.name, decision__state=BoardDecision.State.OPEN)
    if any(other.get("row") == content.get("row") for other in same.values_list("content", flat=True)):
        raise Refusal(_("This already awaits the board. Withdraw that proposal first."))
    decision = put_to_board(
        company=issue.company,
        matter=matter,
        title=title,
        fingerprint=fingerprint(content),
        prepared_by=[user],
        conflicted=conflicted,
        not_before=not_before,
    )
    store(IssueProposal(company=issue.company, issue=issue, decision=decision, content=content), user)
    return decision
