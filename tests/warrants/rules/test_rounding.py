"""Rounding, the quota value floor, currency, and entered figures."""

from fractions import Fraction

import pytest

from warrants.rules.recalculation import MissingPrices, NeedsInput

from .builders import (
    ALL_DIVIDENDS,
    EXPERT_REVIEW,
    LARGE_DIVIDENDS,
    bonus_issue,
    event,
    exactly,
    figures,
    outcome,
    rights_issue,
    says,
    split,
    step,
    terms,
)

FAIR = {"strike": "9.995", "shares_per_warrant": "1.21", "reason": "The share was suspended."}
HIGH_QUOTA = {"quota_value": "4"}


@pytest.mark.parametrize(
    ("mode", "strike", "ratio"),
    [
        ("half_up", "1.13", "1.07"),
        ("half_down", "1.12", "1.07"),
        ("up", "1.13", "1.07"),
        ("down", "1.12", "1.06"),
    ],
)
def test_rounding_modes(mode, strike, ratio):
    rules = terms(ALL_DIVIDENDS, recalculation={"strike_rounding": mode, "ratio_rounding": mode})
    assert figures(step(rules, bonus_issue(15, 16), strike="1.20")) == exactly(
        strike, ratio
    )  # 1.125, 1.0666…


def test_the_next_event_starts_from_rounded_figures():
    assert figures(step(ALL_DIVIDENDS, split(3, 7), split(7, 3), strike="1")) == exactly("1", "1")
    assert figures(step(ALL_DIVIDENDS, split(7, 1), split(1, 7), strike="1")) == exactly("1", "0.98")


def test_only_the_strike_may_be_recalculated():
    rules = terms(ALL_DIVIDENDS, recalculation={"strike_only": True})
    assert figures(step(rules, rights_issue(), ratio="1/40")) == exactly("10", "1/40")


def test_each_periods_own_strike_is_recalculated():
    periods = [
        {"start": "2025-03-03", "end": "2025-03-14"},
        {"start": "2026-03-02", "end": "2026-03-13", "strike": "1.80"},
    ]
    exercises = [{"warrants": 10}, {"warrants": 10, "period": 2}]
    result = outcome(
        terms(ALL_DIVIDENDS, exercise_periods=periods), rights_issue(), strike=None, exercises=exercises
    )
    assert (result.position.strike, result.position.period_strikes) == (1, {2: Fraction("1.50")})
    assert [each.payment for each in result.exercises] == [12, 18]


def test_a_new_currency_converts_strike_and_quota_value_and_may_change_the_step():
    change = event("currency_change", currency="EUR", rate="0.0873")
    first, second = outcome(EXPERT_REVIEW, change, split(1, 2), ratio="1.005").steps
    assert figures(first) == exactly("1.05", "1.005")
    assert (first.after.currency, first.after.quota_value) == ("EUR", Fraction("0.00873"))
    assert second.after.strike == Fraction("0.53")
    assert says(step(ALL_DIVIDENDS, change).warnings, "no currency clause")


@pytest.mark.parametrize(("preset", "breaks"), [(ALL_DIVIDENDS, True), (LARGE_DIVIDENDS, False)])
def test_the_strike_is_raised_to_the_quota_value_after_the_event(preset, breaks):
    taken = step(preset, bonus_issue(1, 4, quota_value_after="3.125"))
    assert figures(taken) == exactly("3.125", "4")
    assert (taken.under_quota_value, taken.breaks_undertaking, taken.make_up_ratio) == (True, breaks, None)


def test_a_bonus_issue_without_new_shares_can_still_lift_the_strike():
    assert figures(step(ALL_DIVIDENDS, bonus_issue(5, 5, quota_value_after="13"))) == (13, 1)


def test_the_make_up_is_proposed_and_not_applied():
    taken = step(EXPERT_REVIEW, bonus_issue(1, 4, average="8"), company=HIGH_QUOTA)
    assert (figures(taken), taken.make_up_ratio) == ((4, 4), 5)  # 4 x (8 - 3) / (8 - 4)
    assert says(taken.warnings, "5 shares per warrant are proposed")


@pytest.mark.parametrize(("average", "words"), [(None, "Enter the share's value"), ("4", "fair adjustment")])
def test_no_make_up_without_a_share_value_above_the_quota_value(average, words):
    taken = step(EXPERT_REVIEW, bonus_issue(1, 4, average=average), company=HIGH_QUOTA)
    assert taken.make_up_ratio is None
    assert says(taken.warnings, words)


def test_the_make_up_is_applied_as_an_adjustment_and_not_proposed_again():
    adjustment = {"shares_per_warrant": "5", "reason": "Clause 9."}
    taken = step(EXPERT_REVIEW, bonus_issue(1, 4, average="8", adjustment=adjustment), company=HIGH_QUOTA)
    assert (figures(taken), taken.under_quota_value, taken.make_up_ratio) == ((4, 5), True, None)


def test_an_adjustment_is_shown_beside_the_formula_and_is_not_rounded():
    taken = step(EXPERT_REVIEW, rights_issue(adjustment=FAIR | {"kind": "expert"}))
    assert (figures(taken), taken.clause) == (exactly("9.995", "1.21"), "8.1.2")
    row = taken.working.adjustment.rows[1]
    assert (row.by_formula, row.entered) == ("1.2", "1.21")


def test_only_a_complete_adjustment_holds_where_the_formula_fails():
    taken = step(ALL_DIVIDENDS, rights_issue(adjustment=FAIR), prices={"share": []})
    assert figures(taken) == exactly("9.995", "1.21")
    assert "2024-09-09" in taken.working.adjustment.formula_problem
    with pytest.raises(MissingPrices):
        step(ALL_DIVIDENDS, rights_issue(adjustment=FAIR | {"strike": None}), prices={"share": []})


def test_an_event_without_a_formula_needs_an_adjustment():
    with pytest.raises(NeedsInput) as caught:
        step(ALL_DIVIDENDS, event("other"))
    assert caught.value.field == "adjustment"
    taken = step(ALL_DIVIDENDS, event("other", adjustment={"strike": "0.05", "reason": "Agreed."}))
    assert figures(taken) == exactly("0.10", "1")


def test_an_adjustment_cannot_set_a_figure_that_the_series_lacks():
    with pytest.raises(NeedsInput, match="Highest strike"):
        step(ALL_DIVIDENDS, event("other", adjustment={"cap": "3", "reason": "Agreed."}))
