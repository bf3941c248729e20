from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models import BoardDecision, Stance, Vote
from issuers.models.base import FrozenError
from issuers.services import decisions, people, voting
from tests.cast import TODAY, a_file

YES, NO, CONFLICT = Stance.APPROVE, Stance.REJECT, Stance.CONFLICT


@pytest.fixture
def decision(cast):
    cast.series()
    cast.event("split", date(2025, 5, 5), shares_before=1_000_000, shares_after=2_000_000)
    return cast.open_decision()


def hold_meeting(cast, decision, stances, by=None, held_on=date(2025, 6, 10)):
    return voting.record_meeting(
        user=by or cast.secretary, decision=decision, held_on=held_on, stances=stances, minutes=a_file()
    )


def test_each_director_is_told_once_in_their_own_language(cast, decision, mailoutbox):
    cast.work()
    assert sorted(mail.to[0] for mail in mailoutbox) == sorted(
        seat.user.email for seat in cast.company.directors()
    )
    assert mailoutbox[0].subject == "Prov AB: your vote is needed"
    assert decision.get_absolute_url() in mailoutbox[0].body


def test_two_of_three_carry_it_and_the_secretary_is_told(cast, decision, mailoutbox):
    voting.vote(user=cast.chair, decision=decision, stance=YES)
    assert decision.is_open
    voting.vote(user=cast.director, decision=decision, stance=YES)
    assert (decision.state, decision.decided_on) == ("approved", TODAY)
    assert [seat["stance"] for seat in decision.roll] == ["approve", "approve", None]
    cast.work()
    assert (mailoutbox[-1].to, mailoutbox[-1].subject) == (
        [cast.secretary.email],
        "Prov AB: styrelsen har beslutat",
    )
    with pytest.raises(Refusal, match="already decided"):
        voting.vote(user=cast.other_director, decision=decision, stance=NO, comment="Late.")


def test_voting_twice_counts_once_and_the_latest_stands(cast, decision):
    voting.vote(user=cast.chair, decision=decision, stance=YES)
    voting.vote(user=cast.chair, decision=decision, stance=YES)
    voting.vote(user=cast.chair, decision=decision, stance=CONFLICT)
    voting.vote(user=cast.director, decision=decision, stance=YES)
    assert decision.is_open


def test_only_directors_vote_and_a_no_needs_a_comment(cast, decision):
    for person in (cast.secretary, cast.reader, cast.outsider()):
        with pytest.raises(PermissionDenied):
            voting.vote(user=person, decision=decision, stance=YES)
    with pytest.raises(Refusal, match="Say why"):
        voting.vote(user=cast.chair, decision=decision, stance=NO, comment=" ")
    assert not Vote.objects.exists()


def test_a_director_who_is_known_to_be_conflicted_cannot_take_part(cast, decision):
    decision.conflicted.add(cast.director)
    with pytest.raises(Refusal, match="conflict"):
        voting.vote(user=cast.director, decision=decision, stance=YES)
    with pytest.raises(Refusal, match="conflict"):
        hold_meeting(cast, decision, {cast.chair: YES, cast.director: YES})


def test_only_the_chair_closes_a_vote_and_only_with_a_quorum(cast, decision):
    fourth, _fifth = cast.appoint("fourth", is_director=True), cast.appoint("fifth", is_director=True)
    for person in (cast.chair, cast.director):
        voting.vote(user=person, decision=decision, stance=YES)
    with pytest.raises(Refusal, match="3 of 5"):
        voting.close_vote(user=cast.chair, decision=decision)
    voting.vote(user=fourth, decision=decision, stance=NO, comment="No.")
    with pytest.raises(PermissionDenied):
        voting.close_vote(user=cast.director, decision=decision)
    voting.close_vote(user=cast.chair, decision=decision)
    assert decision.is_approved


def test_a_meeting_counts_once_someone_who_attended_confirms_it(cast, decision):
    meeting = hold_meeting(cast, decision, {cast.chair: YES, cast.director: YES})
    assert decision.is_open
    with pytest.raises(Refusal, match="who attended"):
        voting.answer_meeting(user=cast.other_director, meeting=meeting, confirms=True)
    voting.answer_meeting(user=cast.director, meeting=meeting, confirms=True)
    assert (decision.state, decision.decided_on) == ("approved", date(2025, 6, 10))


def test_a_disputed_or_replaced_record_of_a_meeting_decides_nothing(cast, decision):
    replaced, disputed = (
        hold_meeting(cast, decision, {cast.chair: YES, cast.director: YES}) for _ in range(2)
    )
    voting.answer_meeting(user=cast.director, meeting=disputed, confirms=False, comment="I said no.")
    for meeting in (replaced, disputed):
        with pytest.raises(Refusal, match="answered or replaced"):
            voting.answer_meeting(user=cast.chair, meeting=meeting, confirms=True)
    assert decision.is_open


def test_a_meeting_needs_a_quorum_and_a_possible_day(cast, decision):
    with pytest.raises(Refusal, match="No quorum"):
        hold_meeting(cast, decision, {cast.chair: YES, cast.director: CONFLICT})
    for held_on in (date(2025, 5, 2), date(2025, 6, 17)):
        with pytest.raises(Refusal, match="2025-05-05"):
            hold_meeting(cast, decision, {cast.chair: YES, cast.director: YES}, held_on=held_on)
    assert not decision.meetings.exists()


def test_nobody_confirms_their_own_record_of_a_meeting(cast, decision):
    both = cast.appoint("both", is_director=True, is_secretary=True)
    meeting = hold_meeting(cast, decision, {both: YES, cast.chair: YES, cast.director: YES}, by=both)
    with pytest.raises(Refusal, match="did not record"):
        voting.answer_meeting(user=both, meeting=meeting, confirms=True)


def test_a_sole_director_may_prepare_and_decide_and_it_is_recorded(cast, decision, mailoutbox):
    for seat in cast.company.directors():
        people.remove_member(user=cast.secretary, membership=seat)
    people.change_roles(user=cast.secretary, membership=cast.secretary.memberships.get(), is_director=True)
    voting.vote(user=cast.secretary, decision=decision, stance=YES)
    assert (decision.state, decision.by_sole_director, decision.roll[0]["prepared"]) == (
        "approved",
        True,
        True,
    )
    cast.work()
    assert sum("no longer listed as a director" in mail.subject for mail in mailoutbox) == 3


def test_the_products_own_proposal_cannot_be_withdrawn(cast, decision):
    with pytest.raises(Refusal, match="follows from the records"):
        decisions.withdraw(user=cast.secretary, decision=decision, reason="Why not.")


def test_nothing_approved_can_be_changed_or_deleted(cast, decision):
    cast.approve(decision)
    row = decision.recalculation
    for record in (decision, row, row.enactment, row.version, decision.votes.first()):
        same = type(record).objects.filter(pk=record.pk)
        for attempt in (record.save, record.delete, same.delete, lambda same=same: same.update(company=None)):
            with pytest.raises(FrozenError):
                attempt()
    assert BoardDecision.objects.close(state="void") == 0


def test_a_no_cannot_be_dropped_in_silence_by_taking_its_director_off_the_board(cast, decision):
    voting.vote(user=cast.chair, decision=decision, stance=NO, comment="No.")
    people.remove_member(user=cast.secretary, membership=cast.chair.memberships.get())
    decision.refresh_from_db()
    assert "left the board after voting" in decision.void_reasons["en"]
    assert voting.recent_leavers(cast.open_decision()) == [cast.chair]


def test_when_the_last_silent_director_leaves_the_others_are_asked_again(cast, decision):
    voting.vote(user=cast.chair, decision=decision, stance=YES)
    voting.vote(user=cast.director, decision=decision, stance=NO, comment="No.")
    assert not voting.awaits(decision, cast.chair)
    people.remove_member(user=cast.secretary, membership=cast.other_director.memberships.get())
    assert (cast.open_decision(), voting.awaits(decision, cast.chair)) == (decision, True)
