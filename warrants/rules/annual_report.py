"""The note on warrants in an annual report: a year's changes, and what is outstanding at its end."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from datetime import date

from dateutil.relativedelta import relativedelta

from issuers.base.calendar import ONE_DAY
from warrants.rules.values import Period


def financial_year(day: date, last_month: int) -> Period:
    """The twelve months that hold `day`, and end with the month `last_month`."""
    first_month = last_month % 12 + 1
    start = date(day.year - (day.month < first_month), first_month, 1)
    return Period(start=start, end=start + relativedelta(years=1) - ONE_DAY)


def last_closed_year(today: date, last_month: int) -> Period:
    return financial_year(financial_year(today, last_month).start - ONE_DAY, last_month)


@dataclass(frozen=True)
class Changes:
    """Numbers of warrants."""

    opening: int = 0
    issued: int = 0
    exercised: int = 0
    cancelled: int = 0
    lapsed: int = 0

    @property
    def closing(self) -> int:
        return self.opening + self.issued - self.exercised - self.cancelled - self.lapsed


def in_all(changes: Iterable[Changes]) -> Changes:
    return Changes(*map(sum, zip(*map(astuple, changes), strict=True)))
