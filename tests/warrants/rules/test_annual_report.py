from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.calendar import ONE_DAY
from warrants.rules.annual_report import financial_year, last_closed_year


@pytest.mark.parametrize(
    ("today", "last_month", "start", "end"),
    [
        (date(2025, 12, 31), 12, date(2024, 1, 1), date(2024, 12, 31)),
        (date(2026, 1, 1), 12, date(2025, 1, 1), date(2025, 12, 31)),
        (date(2025, 6, 16), 4, date(2024, 5, 1), date(2025, 4, 30)),
        (date(2025, 4, 30), 4, date(2023, 5, 1), date(2024, 4, 30)),
        (date(2024, 3, 1), 2, date(2023, 3, 1), date(2024, 2, 29)),
    ],
)
def test_the_last_closed_year(today, last_month, start, end):
    year = last_closed_year(today, last_month)

    assert (year.start, year.end) == (start, end)


@given(st.dates(date(2001, 1, 1), date(2060, 1, 1)), st.integers(1, 12))
def test_financial_years_hold_their_day_and_leave_no_gap(day, last_month):
    year = financial_year(day, last_month)

    assert year.start <= day <= year.end
    assert (year.start.day, year.end.month) == (1, last_month)
    assert financial_year(year.end + ONE_DAY, last_month).start == year.end + ONE_DAY
