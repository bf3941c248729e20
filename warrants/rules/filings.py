"""The outcome of an exercise, and when Bolagsverket must be told of it."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from issuers.base.calendar import ONE_DAY, add_months, roll_forward

MONTHS_TO_FILE = 3  # Companies Act 14:43


@dataclass(frozen=True, kw_only=True)
class Outcome:
    notices: int
    warrants: int
    warrants_issued: int
    shares: int
    shares_before: int
    proceeds: Fraction
    set_off: Fraction
    capital: Fraction
    capital_before: Fraction
    currency: str

    @property
    def share_of_series(self) -> Fraction:
        return Fraction(self.warrants, self.warrants_issued or 1)

    @property
    def cash(self) -> Fraction:
        return self.proceeds - self.set_off

    @property
    def premium(self) -> Fraction:
        return self.proceeds - self.capital

    @property
    def shares_after(self) -> int:
        return self.shares_before + self.shares

    @property
    def capital_after(self) -> Fraction:
        return self.capital_before + self.capital

    @property
    def dilution(self) -> Fraction:
        """New shares over all shares afterwards."""
        return Fraction(self.shares, self.shares_after)

    @property
    def increase(self) -> Fraction:
        """New shares over those before, which some issuers publish as the dilution."""
        return Fraction(self.shares, self.shares_before)


def months_after(day: date) -> date:
    return roll_forward(add_months(day, MONTHS_TO_FILE))


def filing_deadline(*, first_day: date, last_day: date, subscribed_on: date, year_ends_with: int) -> date:
    """The day by which the filing must arrive. Several windows count as one period, from first day to last.

    A period of more than a year is also filed after each financial year, and the earlier day is given.
    """
    ends = [max(last_day, subscribed_on)]
    if last_day >= add_months(first_day, 12):
        year = subscribed_on.year + (subscribed_on.month > year_ends_with)
        ends.append(add_months(date(year, year_ends_with, 1), 1) - ONE_DAY)
    return months_after(min(ends))
