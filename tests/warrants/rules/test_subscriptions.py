from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.errors import Refusal
from warrants.rules.filings import filing_deadline
from warrants.rules.subscriptions import Rate, count, fewest_warrants, warrants_for

d = date.fromisoformat
ratios = st.fractions(Fraction(1, 100), 50, max_denominator=10_000)
prices = st.fractions(Fraction(1, 1000), 1000, max_denominator=1000)


def rate(price, ratio):
    return Rate(Fraction(price), Fraction(ratio), Fraction(1, 10), "SEK")


def test_shares_go_down_and_the_payment_goes_up():
    result = count(rate("0.333", "4/3"), 10)
    assert (result.shares, result.amount, result.leftover) == (13, Fraction("4.33"), Fraction(1, 3))


@given(prices, ratios, st.lists(st.integers(1, 10**6), min_size=1, max_size=6))
def test_notices_of_one_day_add_up_to_a_single_one(price, ratio, parts):
    counts = [count(rate(price, ratio), warrants, sum(parts[:index])) for index, warrants in enumerate(parts)]
    shares = sum(each.shares for each in counts)
    assert shares <= sum(parts) * ratio < shares + 1
    assert 0 <= sum(each.amount for each in counts) - shares * price < Fraction(1, 100)
    assert shares + sum(each.leftover for each in counts) == sum(parts) * ratio


@given(ratios, st.integers(1, 10**6), st.integers(0, 10**4))
def test_the_fewest_warrants_are_enough_and_one_less_is_not(ratio, shares, earlier):
    warrants = fewest_warrants(rate(1, ratio), shares, earlier)
    assert (
        count(rate(1, ratio), warrants - 1, earlier).shares
        < shares
        <= count(rate(1, ratio), warrants, earlier).shares
    )


def test_a_number_of_shares_that_no_warrants_give_is_refused():
    assert warrants_for(rate(1, "1/40"), 3) == 120
    with pytest.raises(Refusal, match=r"exactly 13 shares\. The nearest are 12 and 14"):
        warrants_for(rate(1, "1.08"), 13)


@pytest.mark.parametrize(
    ("first", "last", "subscribed", "year_end", "deadline"),
    [
        ("2026-09-01", "2026-09-30", "2026-09-02", 12, "2026-12-30"),
        ("2027-03-01", "2027-03-25", "2027-03-02", 12, "2027-06-28"),  # Midsummer Eve
        ("2025-01-01", "2025-12-31", "2025-02-03", 6, "2026-03-31"),  # a year, and no longer
        ("2025-01-01", "2026-01-01", "2025-02-03", 6, "2025-09-30"),
        ("2025-01-01", "2027-12-31", "2025-07-01", 6, "2026-09-30"),
        (
            "2025-01-01",
            "2026-02-10",
            "2026-01-05",
            12,
            "2026-05-11",
        ),  # the period ends first; 10 May is a Sunday
        ("2027-04-29", "2027-05-26", "2027-06-15", 12, "2027-09-15"),  # one holder's extension
    ],
)
def test_the_deadline_for_filing(first, last, subscribed, year_end, deadline):
    days = {"first_day": d(first), "last_day": d(last), "subscribed_on": d(subscribed)}
    assert filing_deadline(**days, year_ends_with=year_end) == d(deadline)
