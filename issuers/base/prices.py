"""One day's quotes for a security, as readers, the database and the rules all see them."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

FIGURES = ("high", "low", "bid", "average", "volume", "turnover")


@dataclass(frozen=True, slots=True)
class DayQuote:
    """An absent figure is None, never 0. A row with no figures says that the day had no quote."""

    date: date
    high: Fraction | None = None
    low: Fraction | None = None
    bid: Fraction | None = None
    average: Fraction | None = None
    volume: Fraction | None = None
    turnover: Fraction | None = None
    # The source had no bid column, so nobody knows whether a day without trades had a bid.
    bid_unknown: bool = False
