"""The figures of the first two tests are those of the published resolutions."""

from datetime import date
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from warrants.rules.allotments import allot, pro_rata
from warrants.rules.payments import ocr_reference, serial_of
from warrants.rules.resolutions import MeetingVote, filing_deadline, last_day_of, majority_needed
from warrants.rules.units import (
    Dilution,
    Unit,
    WarrantPart,
    amount_due,
    outcome,
    units_for_guarantee,
    unpaid_units,
)

counts = st.integers(0, 10**9)
prices = st.integers(1, 10**6).map(lambda thousandths: F(thousandths, 1000))


def test_ten_shares_and_a_warrant_for_70():
    unit = Unit(price=F(70), shares=10, quota_value=F("0.10"), parts=(WarrantPart(1),))
    most = outcome(unit, 357_147)
    assert unit.price_per_share == 7
    assert (most.shares, most.capital) == (3_571_470, 357_147)
    assert (most.warrants, most.capital_on_exercise) == (357_147, F("35714.70"))
    assert most.capital_in_all == F("392861.70")
    assert (most.proceeds, most.premium) == (25_000_290, 24_643_143)


def test_three_shares_and_two_warrants_for_3_60():
    unit = Unit(price=F("3.60"), shares=3, quota_value=F("0.223"), parts=(WarrantPart(2),))
    most = outcome(unit, 310_079)
    assert unit.price_per_share == F("1.20")
    assert (most.shares, most.capital) == (930_237, F("207442.851"))
    assert (most.warrants, most.capital_on_exercise) == (620_158, F("138295.234"))
    assert (most.proceeds, most.premium) == (F("1116284.40"), F("908841.549"))


def test_two_series_one_paid_for_and_with_other_votes():
    parts = (WarrantPart(1, price=F("0.50")), WarrantPart(2, shares_per_warrant=F(1, 3), votes=F(1, 10)))
    unit = Unit(price=F("8.50"), shares=4, quota_value=F("0.25"), parts=parts, votes=F(10))
    most = outcome(unit, 100)
    assert unit.price_per_share == 2
    assert [(each.warrants, each.shares) for each in most.series] == [(100, 100), (200, 66)]
    assert (most.paid_for_warrants, most.premium) == (50, 700)
    assert (most.shares_in_all, most.votes_in_all) == (566, F("4106.6"))


@pytest.mark.parametrize(
    ("price", "shares", "warrant_price", "problem"),
    [
        ("0.30", 3, "0", None),
        ("0.29", 3, "0", "below the quota value"),
        ("0.30", 3, "0.01", "below the quota value"),
        ("0", 0, "0", None),
        ("3", 0, "1.50", None),
        ("3", 0, "1", "costs what its warrants cost"),
    ],
)
def test_the_price_is_checked(price, shares, warrant_price, problem):
    unit = Unit(F(price), shares, F("0.10"), (WarrantPart(2, F(warrant_price)),))
    assert [problem in found for found in unit.price_problems()] == ([True] if problem else [])


def test_dilution_both_ways():
    assert (Dilution(old=300, new=100).of_total_after, Dilution(300, 100).of_total_before) == (
        F(1, 4),
        F(1, 3),
    )


@pytest.mark.parametrize(("commitment", "units"), [(1_000_000, 41_666), (500_000, 20_833), (30_000, 1_250)])
def test_a_guarantee_fee_in_units(commitment, units):
    assert units_for_guarantee(F(commitment), F(15), F("3.60")) == units


@given(counts, prices, st.integers(1, 10**6))
def test_what_is_due_pays_for_every_unit_and_an_ore_less_does_not(units, price, seed):
    due = amount_due(units, price)
    assert 0 <= due - units * price < F(1, 100)
    assert unpaid_units(units, price, due) == 0
    assert not units or unpaid_units(units, price, due - F(1, 100)) > 0
    paid = due * seed / 10**6
    assert (units - unpaid_units(units, price, paid)) * price <= paid


@pytest.mark.parametrize(
    ("votes_for", "shares_for", "chapter_16", "failing"),
    [
        (600, 2000, False, []),
        (599, 2000, False, ["votes cast"]),
        (600, 1999, False, ["shares represented"]),
        (810, 2700, True, []),
        (809, 2699, True, ["votes cast", "shares represented"]),
    ],
)
def test_both_counts_must_reach_the_majority(votes_for, shares_for, chapter_16, failing):
    vote = MeetingVote(F(900), F(votes_for), 3000, shares_for)
    found = vote.shortfalls(majority_needed(under_chapter_16=chapter_16))
    assert all(what in text for what, text in zip(failing, found, strict=True))


def test_a_narrow_miss_does_not_read_as_a_majority():
    (text,) = MeetingVote(F(10**6), F(899_999), 1, 1).shortfalls(F(9, 10))
    assert "89.99" in text


@pytest.mark.parametrize(
    ("resolved", "needs_approval", "deadline"),
    [
        ("2026-06-24", False, "2026-12-28"),
        ("2026-08-31", False, "2027-03-01"),
        ("2026-06-25", True, "2027-06-28"),
    ],
)
def test_the_filing_deadline(resolved, needs_approval, deadline):
    assert str(filing_deadline(date.fromisoformat(resolved), needs_approval=needs_approval)) == deadline


def test_a_period_in_bank_days_skips_midsummer_eve():
    assert last_day_of(date(2025, 6, 18), None, 3) == date(2025, 6, 24)
    assert last_day_of(date(2025, 6, 18), date(2025, 6, 21), None) == date(2025, 6, 21)


@pytest.mark.parametrize(
    ("applied", "available", "allotted"),
    [
        ([5, 3], 10, [5, 3]),
        ([50, 30, 20], 7, [4, 2, 1]),  # 3.5, 2.1 and 1.4
        ([10, 30], 2, [0, 2]),  # 0.5 and 1.5: the larger application
        ([10, 10, 10], 10, [4, 3, 3]),  # the first on the list
    ],
)
def test_remainders(applied, available, allotted):
    assert pro_rata(applied, available) == allotted


@given(st.lists(counts, max_size=30), counts)
def test_pro_rata_gives_out_all_and_is_within_a_unit_of_the_exact_share(applied, available):
    allotted, total = pro_rata(applied, available), sum(applied)
    assert sum(allotted) == min(available, total)
    for asked, got in zip(applied, allotted, strict=True):
        assert 0 <= got <= asked
        assert total <= available or abs(got - F(asked * available, total)) < 1


@given(st.lists(counts, max_size=30, unique=True), counts)
def test_the_order_matters_only_between_equal_applications(applied, available):
    assert pro_rata(applied[::-1], available) == pro_rata(applied, available)[::-1]


def test_the_rest_is_shared_after_what_is_allotted_by_hand():
    assert allot([60, 60, 30], 100, {1: 55}) == [30, 55, 15]
    for fixed in ({0: 61}, {0: 60, 1: 60}):
        with pytest.raises(ValueError, match="by hand"):
            allot([60, 60, 30], 100, fixed)


@given(st.integers(1, 10**12))
def test_a_reference_has_its_length_and_check_digit(serial):
    reference = ocr_reference(serial)
    weighted = "".join(str(int(digit) * (1 + place % 2)) for place, digit in enumerate(reference[::-1]))
    assert sum(map(int, weighted)) % 10 == 0
    assert int(reference[-2]) == len(reference) % 10
    assert serial_of(reference) == serial
