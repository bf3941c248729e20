"""Steps that the records overtake after the board has approved them. The series starts at 20 and 1."""

from datetime import date
from fractions import Fraction as F

from issuers.models import CorporateAction, Stance
from issuers.services import actions, companies
from tests.cast import TODAY
from tests.warrants.services.test_recalculations import (
    END,
    START,
    approve_all,
    in_force,
    proposed,
    register,
    rights_issue,
    split,
)
from tests.warrants.services.test_series import amend
from warrants.models import Progress
from warrants.services import recalculations
from warrants.services.terms import standing_on
from warrants.services.trials import try_action


def approved_split(cast):
    series, action = cast.series(), split(cast, date(2025, 5, 5))
    cast.approve()
    return series, action


def move(cast, action, ex_date):
    actions.correct_action(user=cast.secretary, action=action, reason="Wrong day", ex_date=ex_date)


def cancel(cast, action):
    actions.cancel_action(user=cast.secretary, action=action, reason="Withdrawn")


def test_a_reverse_split_that_is_registered_early_does_not_lift_the_strike_twice(cast):
    series = cast.series("premium-net-strike", strike={"period": {"start": START, "end": END}})
    cast.prices("2", START, END)
    register(cast, date(2025, 5, 20), {cast.share_class: 10_000})
    split(cast, date(2025, 5, 26), after=10_000)
    approve_all(cast)
    assert in_force(series) == (240, F("0.01"))  # 120 % of 2, times 100


def test_a_corrected_ex_date_moves_the_day_from_which_a_split_applies(cast):
    series, action = approved_split(cast)
    move(cast, action, date(2025, 6, 2))
    cast.approve()
    assert [in_force(series, date(2025, 6, day)) for day in (3, 4)] == [(20, 1), (10, 2)]


def test_a_postponed_split_is_undone_until_its_new_day(cast):
    series, action = approved_split(cast)
    move(cast, action, date(2025, 9, 1))
    cast.approve()
    assert (in_force(series), cast.open_decisions()) == ((20, 1), [])
    cast.go_to(date(2025, 9, 1))
    cast.approve()
    assert [in_force(series, date(2025, 9, day)) for day in (2, 3)] == [(20, 1), (10, 2)]


def test_an_undone_event_does_not_hold_back_an_earlier_one(cast):
    series, action = approved_split(cast)
    cancel(cast, action)
    cast.approve()
    split(cast, date(2025, 4, 1), after=4_000_000)
    cast.approve()
    assert (in_force(series), cast.open_decisions()) == ((5, 4), [])


def test_a_rejected_undoing_stays_in_sight_and_can_be_put_to_the_board_again(cast):
    series, action = approved_split(cast)
    cancel(cast, action)
    rejected = cast.decide(Stance.REJECT).recalculation
    assert (Progress.objects.get().state, in_force(series)) == ("rejected", (10, 2))
    recalculations.resubmit(user=cast.secretary, recalculation=rejected)
    cast.approve()
    assert in_force(series) == (20, 1)


def test_a_period_added_by_amendment_is_recalculated_like_the_others(cast):
    series, _action = approved_split(cast)
    periods = [
        {"start": date(2026, 6, 1), "end": date(2026, 6, 30)},
        {"start": date(2027, 6, 1), "end": date(2027, 6, 30), "strike": "30"},
    ]
    amend(cast, series, exercise_periods=periods)
    approve_all(cast)
    assert standing_on(series, TODAY).position.period_strikes == {2: 15}


def test_renaming_the_share_class_leaves_a_proposal_to_vote_on(cast):
    cast.series()
    rights_issue(cast)
    cast.prices("16", START, END)
    before = proposed(cast)
    companies.update_share_class(user=cast.secretary, share_class=cast.share_class, name="B", votes=F(1))
    assert cast.approve().recalculation.after.strike == before[0]


def test_a_trial_of_a_security_without_prices_says_what_is_missing(cast):
    cast.series()
    draft = actions.trial_action(
        CorporateAction(company=cast.company, kind="partial_demerger"),
        ex_date=date(2025, 4, 1),
        security_name="Dotter AB",
        securities_per_share=F(1),
    )
    (trial,) = try_action(user=cast.secretary, action=draft, assumed_price=F(16))
    assert "Dotter AB" in trial.why_not
