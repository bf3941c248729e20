"""Swedish bank days, which are also the exchange's trading days."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache

import holidays
from dateutil.relativedelta import relativedelta

# Days outside these years are typing mistakes, and would make counting slow or overflow.
FIRST_DAY = date(1950, 1, 1)
LAST_DAY = date(2099, 12, 31)
ONE_DAY = timedelta(days=1)


@cache
def _holidays(year: int) -> frozenset[date]:
    # Not the `bank` category: it adds half days, on which the exchange trades.
    return frozenset(holidays.country_holidays("SE", years=year, categories=("public", "de_facto")))


def is_bank_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _holidays(day.year)


def add_bank_days(day: date, count: int) -> date:
    """The bank day `count` bank days after `day`, or before it if negative. `day` itself is not counted."""
    direction = ONE_DAY if count > 0 else -ONE_DAY
    for _ in range(abs(count)):
        day += direction
        while not is_bank_day(day):
            day += direction
    return day


def roll_forward(day: date) -> date:
    """`day` if it is a bank day, else the next one."""
    return day if is_bank_day(day) else add_bank_days(day, 1)


def add_months(day: date, count: int) -> date:
    """The same day number, or the month's last day if it has no such day."""
    return day + relativedelta(months=count)


def bank_days(first: date, last: date) -> Iterator[date]:
    """The bank days from `first` to `last`, both included."""
    every_day = (first + timedelta(days=offset) for offset in range((last - first).days + 1))
    return filter(is_bank_day, every_day)


def show_days(days: Iterable[date], most: int = 30) -> str:
    """Days as ISO dates, for a message."""
    names = [day.isoformat() for day in sorted(days)]
    return ", ".join(names[:most]) + (f" … {names[-1]}" if len(names) > most else "")
