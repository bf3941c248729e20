from fractions import Fraction

import pytest

from issuers.base.errors import Refusal
from warrants.rules.recalculation import NeedsInput

from .builders import (
    EXPERT_REVIEW,
    FLOOR_AND_CAP,
    NET_STRIKE,
    WEEK,
    bonus_issue,
    case,
    exactly,
    figures,
    outcome,
    rights_issue,
    says,
    split,
    step,
    terms,
)

# Two whole bank days, 14 and 15 November, lie between the measuring period and exercise.
BOUNDED = terms(FLOOR_AND_CAP, exercise_periods=[{"start": "2024-11-18", "end": "2024-11-29"}])
PREMIUM = terms(NET_STRIKE, strike={"period": WEEK})


def kinds(result):
    return [each.kind for each in result.steps]


@pytest.mark.parametrize(
    ("preset", "average", "strike"),
    [
        (EXPERT_REVIEW, "10.01", "15.02"),
        (NET_STRIKE, "10.375", "12.50"),
        (FLOOR_AND_CAP, "1.05", "0.74"),
        (FLOOR_AND_CAP, "0.10", "0.10"),
        (FLOOR_AND_CAP, "3", "2"),
    ],
)
def test_the_strike_is_rounded_and_kept_within_floor_and_cap(preset, average, strike):
    taken = step(preset, strike=None, fixing={"average": average}, company={"quota_value": "0.01"})
    assert (taken.after.strike, taken.after.floor, taken.after.cap) == (Fraction(strike), None, None)


def test_the_quota_value_beats_the_cap():
    taken = step(BOUNDED, strike=None, company={"quota_value": "2.5"})
    assert (taken.after.strike, taken.under_quota_value) == (Fraction("2.5"), True)


def test_a_counted_period_leaves_whole_bank_days_before_exercise():
    assert str(step(BOUNDED, strike=None).period) == "2024-10-17 – 2024-11-13"
    # The days that Sensor Alarm published for TO 1.
    assert str(step(FLOOR_AND_CAP, strike=None, fixing={"average": "1"}).period) == "2022-08-01 – 2022-08-26"


@pytest.mark.parametrize(("preset", "warned"), [(NET_STRIKE, False), (EXPERT_REVIEW, True)])
def test_the_period_can_be_moved(preset, warned):
    taken = step(preset, strike=None, fixing={"period": WEEK})
    assert (taken.average, str(taken.period)) == (10, "2024-09-09 – 2024-09-13")
    assert says(taken.warnings, "was moved") is warned


def test_earlier_events_may_follow_the_fixing():
    result = outcome(PREMIUM, split(1, 2), strike=None)
    assert kinds(result) == ["strike_fixing", "split"]
    assert figures(result.position) == (6, 2)

    unfixed = outcome(PREMIUM, split(1, 2), strike=None, as_of="2024-09-13")
    assert (unfixed.steps, figures(unfixed.position), unfixed.waiting.kind) == (
        [],
        (None, 1),
        "strike_fixing",
    )


def test_earlier_events_may_move_floor_and_cap():
    position = outcome(BOUNDED, rights_issue(), strike=None, as_of="2024-11-13").position
    # The floor comes to 0.08, under the quota value.
    assert (position.strike, position.floor, position.cap) == exactly(None, "0.10", "1.67")
    first, fixing = outcome(BOUNDED, rights_issue(), strike=None).steps
    assert figures(fixing) == exactly("1.67", "1.2")
    assert not first.breaks_undertaking


@pytest.mark.parametrize(
    ("ex_date", "order"),
    [("2024-11-13", ["split", "strike_fixing"]), ("2024-11-14", ["strike_fixing", "split"])],
)
def test_bounds_move_up_to_the_periods_last_day(ex_date, order):
    assert kinds(outcome(BOUNDED, split(1, 2, ex_date=ex_date), strike=None)) == order


def test_the_fixing_waits_for_an_earlier_event_whose_period_runs_on():
    late = rights_issue(ex_date="2024-11-12", period={"start": "2024-11-14", "end": "2024-11-28"})
    assert outcome(BOUNDED, late, strike=None, as_of="2024-11-20").steps == []
    assert says(step(BOUNDED, late, strike=None).warnings, "2024-11-12")


def test_a_floor_can_follow_the_quota_value():
    rules = BOUNDED | {"strike": BOUNDED["strike"] | {"floor": None, "floor_is_quota_value": True}}
    events = (split(1, 3), bonus_issue(1, 2))
    position = outcome(rules, *events, strike=None, fixing={"later": True}).position
    assert (position.floor, position.cap) == exactly("1/30", "0.34")


def test_an_opening_position_is_fixed_only_if_it_has_no_strike():
    assert outcome(BOUNDED, strike="1.50").steps == []
    opening = {"shares_per_warrant": "2", "floor": "0.20", "cap": "1"}
    assert figures(step(BOUNDED, in_force=opening)) == (1, 2)


def test_an_unlisted_share_needs_an_entered_value():
    with pytest.raises(NeedsInput) as caught:
        step(PREMIUM, strike=None, company={"listed": False})
    assert caught.value.field == "fixing.average"


def test_terms_that_fix_first_cannot_take_an_event_without_it():
    with pytest.raises(Refusal, match=r"fixing\.later"):
        case(PREMIUM, split(1, 2), strike=None, fixing={"later": True})
