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
    dividend,
    event,
    exactly,
    figures,
    flat,
    outcome,
    says,
    split,
    step,
)

UNLISTED = {"listed": False}
FALLING = {"share": flat(20, last="2024-08-31") + flat(10, first="2024-09-01")}


def later_dividend(amount, **keys):
    return dividend(amount, ex_date="2024-11-04", paid="2024-11-08", announced="2024-10-21") | keys


@pytest.mark.parametrize(
    ("preset", "strike", "ratio", "end"),
    [
        (LARGE_DIVIDENDS, "10", "1.2", date(2024, 10, 4)),  # D = 8 - 30 % of 20
        (ALL_DIVIDENDS, "6.67", "1.8", date(2024, 10, 4)),
        (EXPERT_REVIEW, "6.70", "1.8", date(2024, 10, 4)),
        (FLOOR_AND_CAP, "7.50", "1.6", date(2024, 10, 4)),  # D = 8 - 10 % of 20
        (NET_STRIKE, "6.70", "1.78", date(2024, 9, 13)),  # D = 8 - 1 % of 20
    ],
)
def test_dividend(preset, strike, ratio, end):
    taken = step(preset, dividend("8"), prices=FALLING)
    assert (figures(taken), taken.period.end) == (exactly(strike, ratio), end)


@pytest.mark.parametrize(("amount", "ratio"), [("0.30", "1"), ("0.31", "1.021")])
def test_a_dividend_must_be_above_the_trigger(amount, ratio):
    assert step(NET_STRIKE, dividend(amount)).after.shares_per_warrant == Fraction(ratio)


def test_a_dividend_under_the_threshold_waits_for_no_period():
    keys = {"prices": {"share": flat(10, last="2024-07-31")}, "as_of": "2024-09-02"}
    [taken] = outcome(FLOOR_AND_CAP, dividend("1"), **keys).steps
    assert (taken.changed, taken.period, taken.due) == (False, None, None)
    assert outcome(FLOOR_AND_CAP, dividend("2"), **keys).waiting.ready_on == date(2024, 10, 5)
    assert outcome(FLOOR_AND_CAP, dividend("2", average="10"), **keys).steps == []


def test_nothing_is_compensated_twice_in_a_year():
    events = (dividend("0.60", ex_date="2024-08-05"), dividend("1.40"), later_dividend("2"))
    steps = outcome(FLOOR_AND_CAP, *events).steps
    # D = 0, then 2 - 1, then 4 - 1 - 1.
    assert [figures(each) for each in steps] == [
        exactly("12", "1"),
        exactly("10.91", "1.1"),
        exactly("9.09", "1.32"),
    ]


def test_a_risen_price_gives_no_negative_compensation():
    taken = step(FLOOR_AND_CAP, dividend("3"), later_dividend("0.10", average_before="30"))
    assert (taken.changed, taken.average) == (False, 10)  # 3.10 - 3 - 2 is negative


@pytest.mark.parametrize(("year_end", "changed"), [("12-31", True), ("09-06", False), ("09-05", True)])
def test_the_payment_day_decides_the_financial_year(year_end, changed):
    taken = step(
        FLOOR_AND_CAP, dividend("0.80"), later_dividend("0.80"), company={"financial_year_end": year_end}
    )
    assert taken.changed is changed


def test_earlier_dividends_are_restated_across_a_split():
    events = (dividend("8", average_before="100"), split(1, 10, ex_date="2024-09-10"), later_dividend("1.20"))
    taken = step(FLOOR_AND_CAP, *events, strike="110")
    assert figures(taken) == exactly("10", "11")  # T = 0.80 + 1.20, so D = 1
    assert says(taken.warnings, "restated")


def test_an_opening_position_can_bring_the_years_dividends():
    earlier = [{"paid": "2024-04-02", "amount": "2", "compensated": "1"}]
    assert figures(step(FLOOR_AND_CAP, dividend("2"), earlier_dividends=earlier)) == exactly("10", "1.2")


@pytest.mark.parametrize("key", ["announced", "paid"])
def test_only_a_threshold_needs_the_dividends_days(key):
    assert step(ALL_DIVIDENDS, dividend("2") | {key: None}).after.strike == 10
    with pytest.raises(NeedsInput) as caught:
        step(FLOOR_AND_CAP, dividend("2") | {key: None})
    assert caught.value.field == key


def test_a_dividend_on_an_unlisted_share_may_be_subtracted():
    taken = step(EXPERT_REVIEW, dividend("2.35"), company=UNLISTED, ratio="1.005")
    assert (figures(taken), taken.period) == (exactly("9.70", "1.005"), None)


def test_one_valuation_serves_threshold_and_formula():
    assert figures(step(LARGE_DIVIDENDS, dividend("5", average="10"), company=UNLISTED)) == exactly(
        "10", "1.2"
    )


@pytest.mark.parametrize(("profit", "ratio"), [("3", "1"), ("1", "1.2"), ("-4", "1.29")])
def test_an_unlisted_dividend_may_have_to_exceed_the_profit(profit, ratio):
    taken = step(NET_STRIKE, dividend("3", average="10", profit_per_share=profit), company=UNLISTED)
    assert taken.after.shares_per_warrant == Fraction(ratio)


def test_a_dividend_in_kind_is_an_offer_unless_the_clause_covers_it():
    as_offer = step(LARGE_DIVIDENDS, dividend("2", in_kind=True))
    assert (as_offer.after.strike, as_offer.clause, as_offer.due) == (10, "§ 8 E", None)
    assert as_offer.carry.dividends == ()
    assert step(EXPERT_REVIEW, dividend("2", in_kind=True)).clause == "8.2.8"


def test_a_due_day_before_the_periods_end_is_shown_as_a_conflict():
    taken = step(EXPERT_REVIEW, dividend("2"))
    assert taken.due == date(2024, 10, 8)
    assert says(taken.warnings, "payment day, 2024-09-06")


@pytest.mark.parametrize(
    ("preset", "reserve_fund", "strike"),
    [(ALL_DIVIDENDS, False, 10), (ALL_DIVIDENDS, True, 12), (NET_STRIKE, True, 10)],
)
def test_capital_reduction(preset, reserve_fund, strike):
    assert (
        step(preset, event("capital_reduction", amount="2", reserve_fund=reserve_fund)).after.strike == strike
    )


def test_a_redemption_pays_what_exceeds_the_price_before():
    taken = step(ALL_DIVIDENDS, event("redemption", amount="28", shares_per_redeemed=5), prices=FALLING)
    assert figures(taken) == exactly("10", "1.2")  # (28 - 20) / 4
    assert str(taken.price_basis[0][1]) == "2024-07-29 – 2024-08-30"


def test_a_redemption_below_the_market_counts_as_nothing():
    taken = step(ALL_DIVIDENDS, event("redemption", amount="9", shares_per_redeemed=5))
    assert not taken.changed
    assert says(taken.warnings, "below the market price")


@pytest.mark.parametrize(
    ("preset", "keys", "strike"),
    [
        (LARGE_DIVIDENDS, {"kind": "buy_back", "equivalent": True}, 10),
        (LARGE_DIVIDENDS, {"kind": "buy_back", "equivalent": False}, 12),
        (ALL_DIVIDENDS, {"kind": "buy_back", "equivalent": True}, 12),
        (ALL_DIVIDENDS, {"voluntary": True, "equivalent": True}, 10),
        (ALL_DIVIDENDS, {"voluntary": True, "equivalent": False}, 12),
        (NET_STRIKE, {"kind": "buy_back", "equivalent": False}, 10),
        (NET_STRIKE, {"voluntary": True}, 10),
    ],
)
def test_buy_back_and_voluntary_redemption(preset, keys, strike):
    assert step(preset, event("redemption", amount="18", shares_per_redeemed=5) | keys).after.strike == strike


def test_a_buy_back_waits_for_the_boards_finding():
    with pytest.raises(NeedsInput) as caught:
        step(LARGE_DIVIDENDS, event("buy_back", amount="18", shares_per_redeemed=5))
    assert caught.value.field == "equivalent"


def test_a_listed_consideration_is_averaged_over_the_same_days():
    demerger = event("partial_demerger", security_quotes="new", securities_per_share="1/2")
    taken = step(ALL_DIVIDENDS, demerger, prices={"new": flat(4)})
    assert (figures(taken), taken.due, taken.alternatives) == (exactly("10", "1.2"), date(2024, 10, 8), ())


def test_a_demerger_may_wait_for_registration_and_the_boards_reading():
    demerger = event("partial_demerger", amount="2", announced="2024-08-01", registered="2024-10-15")
    with pytest.raises(NeedsInput, match="registered"):
        step(FLOOR_AND_CAP, demerger | {"registered": None})
    assert outcome(FLOOR_AND_CAP, demerger, as_of="2024-10-14").steps == []

    taken = step(FLOOR_AND_CAP, demerger)
    assert (figures(taken), taken.needs_choice) == (exactly("10", "1.2"), True)
    assert figures(step(FLOOR_AND_CAP, demerger | {"reading": "with_threshold"})) == exactly("10.91", "1.1")
