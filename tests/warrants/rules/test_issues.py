from datetime import date
from fractions import Fraction

import pytest

from warrants.rules.recalculation import NeedsInput

from .builders import (
    ALL_DIVIDENDS,
    EXPERT_REVIEW,
    FLOOR_AND_CAP,
    LARGE_DIVIDENDS,
    NET_STRIKE,
    WEEK,
    bonus_issue,
    event,
    exactly,
    figures,
    flat,
    rights_issue,
    says,
    split,
    step,
    terms,
)

RIGHT = {"right": flat("2.5")}


@pytest.mark.parametrize(
    ("preset", "strike", "ratio"),
    [
        (LARGE_DIVIDENDS, "10.50", "8/7"),
        (ALL_DIVIDENDS, "10.50", "1.14"),
        (EXPERT_REVIEW, "10.30", "1.17"),  # own shares left out: 700 / 600
        (FLOOR_AND_CAP, "10.50", "1.14"),
        (NET_STRIKE, "10.50", "1.1429"),
    ],
)
def test_bonus_issue(preset, strike, ratio):
    taken = step(preset, bonus_issue(700, 800, treasury_before=100, treasury_after=100))
    assert figures(taken) == exactly(strike, ratio)
    assert (taken.after.quota_value, taken.period, taken.due) == (Fraction("0.10"), None, None)


def test_a_reverse_split_scales_the_quota_value():
    taken = step(LARGE_DIVIDENDS, split(700, 100))
    assert figures(taken) == exactly("84", "1/7")
    assert taken.after.quota_value == Fraction("0.70")


def test_a_ratio_that_rounds_to_nothing_is_pointed_out():
    taken = step(ALL_DIVIDENDS, split(1000, 1))
    assert figures(taken) == (12_000, 0)
    assert says(taken.warnings, "no shares at all")


@pytest.mark.parametrize(
    ("preset", "strike", "ratio", "due"),
    [
        (LARGE_DIVIDENDS, "10", "1.2", date(2024, 9, 17)),
        (ALL_DIVIDENDS, "9.60", "1.25", date(2024, 9, 17)),  # R = 500 x 4 / 800
        (EXPERT_REVIEW, "9.60", "1.25", date(2024, 9, 17)),
        (FLOOR_AND_CAP, "10", "1.2", date(2024, 9, 17)),
        (NET_STRIKE, "10", "1.2", None),
    ],
)
def test_rights_issue(preset, strike, ratio, due):
    taken = step(preset, rights_issue(treasury_before=200))
    assert figures(taken) == exactly(strike, ratio)
    assert (taken.average, taken.due) == (10, due)


def test_a_worthless_right_rounds_nothing():
    taken = step(ALL_DIVIDENDS, rights_issue(issue_price="11"), strike="12.345", ratio="1.005")
    assert figures(taken) == exactly("12.345", "1.005")
    assert not taken.changed
    assert taken.working.summary == "The terms are unchanged. The right to take part has no value."


def test_a_traded_right_counts_only_where_the_terms_say_so():
    traded = rights_issue(right_quotes="right")
    assert figures(step(NET_STRIKE, traded, prices=RIGHT)) == exactly("9.60", "1.25")
    assert figures(step(NET_STRIKE, rights_issue(right_value="5"))) == exactly("8", "1.5")
    assert figures(step(ALL_DIVIDENDS, traded)) == exactly("10", "1.2")


def test_a_right_that_was_never_quoted_gets_its_theoretical_value():
    unquoted = {"right": [{"date": row["date"]} for row in flat(1)]}
    assert figures(step(NET_STRIKE, rights_issue(right_quotes="right"), prices=unquoted)) == exactly(
        "10", "1.2"
    )


@pytest.mark.parametrize("kind", ["warrant_issue", "offer"])
def test_one_event_serves_terms_that_value_the_right_differently(kind):
    both = event(kind, period=WEEK, right_quotes="right", right_value="5")
    assert figures(step(ALL_DIVIDENDS, both, prices=RIGHT)) == exactly("9.60", "1.25")
    assert figures(step(LARGE_DIVIDENDS, both)) == exactly("8", "1.5")
    with pytest.raises(NeedsInput) as caught:
        step(LARGE_DIVIDENDS, both | {"right_value": None}, prices=RIGHT)
    assert caught.value.field == "right_value"


@pytest.mark.parametrize(("paid", "strike", "ratio"), [("1.50", "10", "1.2"), ("3", "12", "1")])
def test_an_offered_security_is_measured_from_its_first_listed_day(paid, strike, ratio):
    offer = event(
        "offer", security_quotes="new", first_listed="2024-09-16", securities_per_share="2", price_paid=paid
    )
    taken = step(ALL_DIVIDENDS, offer, prices={"new": flat("2.5", first="2024-09-16")})
    assert figures(taken) == exactly(strike, ratio)
    assert (str(taken.period), taken.due) == ("2024-09-16 – 2024-10-18", None)
    assert [name for name, _period in taken.price_basis] == ["share", "new"]


def test_an_issue_of_units_shows_both_clauses_until_the_board_chooses():
    units = rights_issue(kind="unit_issue", right_quotes="right")
    open_question = step(ALL_DIVIDENDS, units, prices=RIGHT)
    assert open_question.needs_choice
    assert [
        (option.clause, figures(option.position), option.chosen) for option in open_question.alternatives
    ] == [
        ("6.3", exactly("10", "1.2"), True),
        ("6.4", exactly("9.60", "1.25"), False),
    ]
    assert len(open_question.working.tables) == 2

    chosen = step(ALL_DIVIDENDS, units | {"reading": "warrant_issue"}, prices=RIGHT)
    assert (figures(chosen), chosen.clause, chosen.needs_choice) == (exactly("9.60", "1.25"), "6.4", False)


def test_a_reading_that_was_turned_down_does_not_hold_the_step_up():
    with pytest.raises(NeedsInput):
        step(ALL_DIVIDENDS, rights_issue(kind="unit_issue"))
    taken = step(ALL_DIVIDENDS, rights_issue(kind="unit_issue", reading="rights_issue"))
    assert figures(taken) == exactly("10", "1.2")
    assert says(taken.warnings, "cannot be shown")


def test_holders_who_take_part_get_no_recalculation_and_need_no_prices():
    taken = step(
        ALL_DIVIDENDS, rights_issue(holders_participate=True), prices={"share": []}, as_of="2024-09-02"
    )
    assert (taken.changed, taken.period, taken.clause) == (False, None, "6.6")


def test_terms_without_a_pre_emption_clause_are_pointed_out():
    assert says(step(NET_STRIKE, rights_issue(holders_participate=True)).warnings, "No clause")
    assert step(ALL_DIVIDENDS, rights_issue(holders_participate=True)).warnings == ()


@pytest.mark.parametrize(("resolved", "strike"), [("2024-05-03", 12), ("2024-05-04", 6)])
def test_what_the_issuing_meeting_resolved_does_not_count(resolved, strike):
    taken = step(terms(NET_STRIKE, issuing_meeting="2024-05-03"), split(1, 2, resolved=resolved))
    assert (taken.after.strike, taken.after.quota_value) == (strike, Fraction("0.05"))


def test_a_reading_is_shown_only_on_the_step_that_it_concerns():
    assert says(step(FLOOR_AND_CAP, rights_issue()).working.readings, "rights issue is garbled")
    assert step(FLOOR_AND_CAP, split(1, 2)).working.readings == ()
    assert step(NET_STRIKE, rights_issue()).working.readings == ()
