from datetime import date, timedelta

import pytest

from issuers.base.calendar import add_bank_days, add_months, bank_days, roll_forward


def test_the_exchange_s_closed_weekdays_of_2026():
    year = [date(2026, 1, 1) + timedelta(days=n) for n in range(365)]
    closed = {day for day in year if day.weekday() < 5} - set(bank_days(year[0], year[-1]))
    published = "01-01 01-06 04-03 04-06 05-01 05-14 06-19 12-24 12-25 12-31"
    assert sorted(f"{day:%m-%d}" for day in closed) == published.split()


def test_counting_steps_over_easter_both_ways():
    assert add_bank_days(date(2026, 4, 2), 1) == date(2026, 4, 7)
    assert add_bank_days(date(2026, 4, 7), -2) == date(2026, 4, 1)


@pytest.mark.parametrize(
    ("start", "months", "last_day"),
    [
        (date(2026, 6, 24), 6, date(2026, 12, 28)),
        (date(2026, 8, 31), 6, date(2027, 3, 1)),
        (date(2026, 9, 30), 3, date(2026, 12, 30)),
        (date(2027, 3, 25), 3, date(2027, 6, 28)),
    ],
)
def test_statutory_periods(start, months, last_day):
    assert roll_forward(add_months(start, months)) == last_day
