from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.calendar import is_bank_day
from tests.cast import preset_terms
from warrants.rules.deadlines import (
    ShareTotals,
    Subscribed,
    disclosures,
    exercise_days,
    exercise_filings,
    last_trading_day,
)
from warrants.rules.life import Life
from warrants.rules.procedures import ProcedureDays

d = date.fromisoformat


def life(*periods, **more):
    return Life(preset_terms(exercise_periods=[{"start": a, "end": b} for a, b in periods]), **more)


def by_key(duties):
    return {duty.key: str(duty.day) for duty in duties}


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2026-12-01", "2026-12-30"), ("2026-05-31", "2026-05-29"), ("2024-03-04", "2024-03-28")],
)
def test_the_last_trading_day_goes_back_past_holidays(day, expected):
    assert last_trading_day(d(day)) == d(expected)


@given(st.dates(date(2005, 1, 1), date(2040, 12, 31)))
def test_no_trading_day_of_the_month_follows_the_last(day):
    last = last_trading_day(day)
    later = (last + timedelta(days=n) for n in range(1, 10))

    assert (last.year, last.month, is_bank_day(last)) == (day.year, day.month, True)
    assert not any(is_bank_day(each) for each in later if each.month == day.month)


def test_only_a_change_of_shares_or_votes_is_disclosed_and_once_a_month():
    history = [
        ("2026-01-05", 100, 100),
        ("2026-02-05", 100, 100),
        ("2026-03-05", 110, 110),
        ("2026-03-20", 120, 120),
        ("2026-04-07", 999, 999),  # replaced by the next, of the same day
        ("2026-04-07", 120, 120),
        ("2026-06-01", 120, 111),
    ]

    found = disclosures(ShareTotals(d(day), *totals) for day, *totals in history)

    assert {str(day): totals[1:] for day, totals in found.items()} == {
        "2026-03-31": (120, 120),
        "2026-06-30": (120, 111),
    }


def test_a_long_period_is_filed_after_each_financial_year_in_which_someone_subscribed():
    notices = [Subscribed(d("2025-03-03"), 1, d("2025-04-01")), Subscribed(d("2027-02-01"), 1, None)]

    first, last = exercise_filings(life(("2025-01-01", "2027-03-25")), notices, 12)

    assert (first.key, first.day, first.done_on) == ("filing:2025", d("2026-03-31"), d("2025-04-01"))
    assert (last.key, last.day, last.is_done) == ("filing:last", d("2027-06-28"), False)


def test_several_windows_count_as_one_period_with_a_reminder_after_each():
    windows = life(("2026-02-02", "2026-02-13"), ("2026-09-01", "2026-09-30"))
    notices = [Subscribed(d("2026-02-03"), 1, None), Subscribed(d("2026-09-02"), 2, None)]

    assert by_key(exercise_filings(windows, notices, 12)) == {
        "filing:last": "2026-12-30",
        "advised_filing:1": "2026-05-13",
    }


def test_a_new_last_day_takes_away_the_periods_after_it():
    merger = ProcedureDays(kind="parent_merger", announced=d("2026-01-05"), new_last_day=d("2026-02-10"))
    windows = life(("2026-02-02", "2026-02-13"), ("2026-09-01", "2026-09-30"), procedures=(merger,))

    assert by_key(exercise_days(windows)) == {"opens:1": "2026-02-02", "closes:2": "2026-02-10"}


def test_no_last_day_is_given_during_arbitration():
    dispute = ProcedureDays(kind="buy_out", arbitration_requested=d("2026-09-10"))

    assert by_key(exercise_days(life(("2026-09-01", "2026-09-30"), procedures=(dispute,)))) == {
        "opens:1": "2026-09-01"
    }
