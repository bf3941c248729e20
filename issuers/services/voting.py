"""How a board decides: by each director's vote, or at a meeting whose minutes one of them confirms."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import BoardDecision, Meeting, MeetingCheck, Membership, Role, Stance, User, Vote
from issuers.services import decisions
from issuers.services.access import act_on, require_reason, store
from issuers.services.documents import attach
from issuers.services.quorum import Tally

ATTENDED = (Stance.APPROVE, Stance.REJECT, Stance.ABSTAIN)
RECENTLY = timedelta(days=30)


def with_votes(decisions: QuerySet[BoardDecision]) -> QuerySet[BoardDecision]:
    """With all that `tally` and `awaits` read, so that many cost no more queries than one."""
    seats = Prefetch("company__membership_set", Membership.objects.filter(is_director=True), to_attr="seats")
    meetings = Prefetch("meetings", Meeting.objects.select_related("answer"))
    return decisions.select_related("company").prefetch_related(
        seats, meetings, "votes", "conflicted", "prepared_by"
    )


def latest_votes(decision: BoardDecision, meeting: Meeting | None = None) -> dict[int, Vote]:
    """By director's id."""
    key = meeting.pk if meeting else None
    return {vote.director_id: vote for vote in decision.votes.all() if vote.meeting_id == key}


def tally(decision: BoardDecision, meeting: Meeting | None = None) -> Tally:
    company = decision.company
    board = getattr(company, "seats", None) or company.directors()
    stances = {director: Stance(vote.stance) for director, vote in latest_votes(decision, meeting).items()}
    stances |= dict.fromkeys((user.pk for user in decision.conflicted.all()), Stance.CONFLICT)
    return Tally(
        stances={seat.user_id: stances.get(seat.user_id) for seat in board},
        chair=next((seat.user_id for seat in board if seat.is_chair), None),
        preparers=frozenset(user.pk for user in decision.prepared_by.all()),
        articles_quorum=company.board_quorum,
        articles_majority=company.board_majority,
    )


def roll_call(decision: BoardDecision, meeting: Meeting | None = None) -> list[dict[str, object]]:
    """Each director of today's board with their stance, in the form that a closed decision keeps."""
    count, votes = tally(decision, meeting), latest_votes(decision, meeting)
    roll: list[dict[str, object]] = []
    for seat in decision.company.directors():
        vote = votes.get(seat.user_id)
        roll.append(
            {
                "director": seat.user_id,
                "name": seat.user.name,
                "is_chair": seat.is_chair,
                "prepared": seat.user_id in count.preparers,
                "stance": count.stances[seat.user_id],
                "comment": vote.comment if vote else "",
                "at": vote.created_at.isoformat() if vote and not meeting else None,
            }
        )
    return roll


def unconfirmed_meeting(decision: BoardDecision) -> Meeting | None:
    """Recording a meeting again replaces the earlier record."""
    meeting = max(decision.meetings.all(), key=lambda each: each.pk, default=None)
    return meeting if meeting and decision.is_open and not hasattr(meeting, "answer") else None


def confirmers(meeting: Meeting) -> set[int]:
    """Those who attended, but not whoever recorded it, unless they are the whole board."""
    count = tally(meeting.decision, meeting)
    attended = count.those_who(*ATTENDED)
    return attended if count.size == 1 else attended - {meeting.recorded_by_id}


def awaits(decision: BoardDecision, user: User) -> bool:
    """Whether the open decision needs something from this user."""
    if meeting := unconfirmed_meeting(decision):
        return user.pk in confirmers(meeting)
    count = tally(decision)
    # Settled yet open: the board has shrunk since the last vote. That decides nothing until one is cast.
    return user.pk in (count.those_who(*ATTENDED, None) if count.is_settled else count.those_who(None))


def recent_leavers(decision: BoardDecision) -> list[User]:
    """Those taken off the board shortly before or during the vote, for everyone who reads the decision."""
    end = decision.closed_at or timezone.now()
    sat: set[int] = set()
    leavers: dict[int, datetime] = {}
    for version in Membership.history.filter(company=decision.company, history_date__lte=end).reverse():
        if version.is_director and version.history_type != "-":
            sat.add(version.user_id)
            leavers.pop(version.user_id, None)
        elif version.user_id in sat:
            sat.remove(version.user_id)
            leavers[version.user_id] = version.history_date
    recent = [user for user, left in leavers.items() if left >= decision.created_at - RECENTLY]
    return list(User.objects.filter(pk__in=recent))


@transaction.atomic
def vote(*, user: User, decision: BoardDecision, stance: Stance, comment: str = "") -> None:
    """A director may vote again for as long as the matter is open."""
    _act_on_current(decision, user, Role.DIRECTOR)
    if stance == Stance.REJECT and not comment.strip():
        raise Refusal(_("Say why you reject the proposal."), field="comment")
    if stance != Stance.CONFLICT and decision.conflicted.contains(user):
        raise Refusal(_("You have a conflict of interest in this matter, and cannot vote."))
    ballot = Vote(company=decision.company, decision=decision, director=user, stance=stance, comment=comment)
    store(ballot, user)
    if tally(decision).is_settled:
        _conclude(decision, user, timezone.localdate())


@transaction.atomic
def close_vote(*, user: User, decision: BoardDecision) -> None:
    """The chair counts those who have not answered as absent."""
    _act_on_current(decision, user, Role.DIRECTOR)
    count = tally(decision)
    if count.chair != user.pk or count.stances[user.pk] == Stance.CONFLICT:
        raise PermissionDenied
    _require_quorum(count)
    _conclude(decision, user, timezone.localdate())


@transaction.atomic
def record_meeting(
    *,
    user: User,
    decision: BoardDecision,
    held_on: date,
    stances: Mapping[User, Stance],
    minutes: File,
    reference: str = "",
) -> Meeting:
    """Directors left out of `stances` were absent."""
    _act_on_current(decision, user, Role.SECRETARY)
    company = decision.company
    if not decision.not_before <= held_on <= timezone.localdate():
        raise Refusal(
            _("The meeting must have been held between %(first)s, when the facts were complete, and today.")
            % {"first": decision.not_before},
            field="held_on",
        )
    document = attach(user=user, company=company, file=minutes)
    meeting = Meeting(
        company=company,
        decision=decision,
        held_on=held_on,
        minutes=document,
        reference=reference,
        recorded_by=user,
    )
    store(meeting, user)
    barred = tally(decision).those_who(Stance.CONFLICT)
    for director, stance in stances.items():
        if Role.DIRECTOR not in director.roles_in(company):
            raise Refusal(_("%(name)s is not on the board.") % {"name": director})
        if director.pk in barred and stance != Stance.CONFLICT:
            raise Refusal(
                _("%(name)s has a conflict of interest, and cannot take part.") % {"name": director}
            )
        ballot = Vote(company=company, decision=decision, meeting=meeting, director=director, stance=stance)
        store(ballot, user)
    _require_quorum(tally(decision, meeting))
    for director in User.objects.filter(pk__in=confirmers(meeting)):
        decisions.notify(decision, director, "meeting_recorded")
    return meeting


@transaction.atomic
def answer_meeting(*, user: User, meeting: Meeting, confirms: bool, comment: str = "") -> None:
    """Confirm that the record matches the meeting, which decides the matter, or say what is wrong."""
    decision = meeting.decision
    _act_on_current(decision, user, Role.DIRECTOR)
    if meeting != unconfirmed_meeting(decision):
        raise Refusal(_("This record of the meeting has been answered or replaced."))
    if user.pk not in confirmers(meeting):
        raise Refusal(_("Only a director who attended, and did not record the meeting, can confirm it."))
    if not confirms:
        require_reason(comment, "comment")
    answer = MeetingCheck(
        company=decision.company, meeting=meeting, director=user, confirms=confirms, comment=comment
    )
    store(answer, user)
    if confirms:
        _require_quorum(tally(decision, meeting))
        _conclude(decision, user, meeting.held_on, meeting)


def _act_on_current(decision: BoardDecision, user: User, role: Role) -> None:
    act_on(decision, user, role)
    decisions.require_open(decision)
    if not decisions.is_current(decision):
        raise Refusal(_("The facts behind the proposal have changed, so nothing was recorded."))


def _require_quorum(count: Tally) -> None:
    if not count.has_quorum:
        raise Refusal(
            _("No quorum: %(needed)s of %(size)s directors must take part, and %(present)s did.")
            % {"needed": count.quorum, "size": count.size, "present": count.present}
        )


def _conclude(decision: BoardDecision, user: User, day: date, meeting: Meeting | None = None) -> None:
    count = tally(decision, meeting)
    decisions.close(
        decision,
        state=decisions.State.APPROVED if count.is_carried else decisions.State.REJECTED,
        decided_on=day,
        roll=roll_call(decision, meeting),
        by_casting_vote=count.is_carried and count.by_casting_vote,
        by_sole_director=count.size == 1,
    )
    if count.is_carried:
        decisions.matter_of(decision).carry_out(decision, user)
    decisions.facts_changed(decision.company)
    for seat in decision.company.membership_set.filter(is_secretary=True):
        decisions.notify(decision, seat.user, "decision_closed")
