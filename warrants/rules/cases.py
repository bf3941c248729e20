"""A case: all that a calculation reads. It is also the public format of a case file."""

from collections import Counter
from datetime import date
from fractions import Fraction
from typing import Annotated, Literal, Self

from django.utils.translation import gettext as _
from pydantic import AfterValidator, ConfigDict, Field, model_validator

from issuers.base.calendar import show_days
from warrants.rules.choices import EarlierEvents
from warrants.rules.clauses import STEP_LABELS
from warrants.rules.events import Event
from warrants.rules.position import Carry, EarlierDividend, InForce, Position
from warrants.rules.terms import Terms
from warrants.rules.values import (
    Currency,
    Day,
    Flag,
    Invalid,
    Name,
    NotNegative,
    Positive,
    PositiveCount,
    PricePeriod,
    Value,
    must_be_one_of,
)

MAX_EVENTS = 200
MAX_EXERCISES = 1000
MAX_PRICE_ROWS = 20_000
FINEST_QUOTE = 10**40  # keeps the sum of a period's exact prices short
LEAP_YEAR = 2000


def _month_and_day(text: str) -> str:
    try:
        return date.fromisoformat(f"{LEAP_YEAR}-{text}").strftime("%m-%d")
    except ValueError:
        raise ValueError(_('Must be a month and a day, such as "12-31".')) from None


def _step_kind(kind: str) -> str:
    if kind not in STEP_LABELS:
        raise ValueError(must_be_one_of(", ".join(STEP_LABELS)))
    return kind


class Company(Value):
    name: Annotated[str, Field(max_length=500)] = ""
    quota_value: Positive
    listed: Flag = True
    financial_year_end: Annotated[str, AfterValidator(_month_and_day)] = "12-31"
    currency: Currency = "SEK"

    def financial_year(self, day: date) -> int:
        """The calendar year in which the financial year that holds `day` ends."""
        end = "02-29" if self.financial_year_end == "02-28" else self.financial_year_end
        return day.year + (day.strftime("%m-%d") > end)


class Fixing(Value):
    average: Positive | None = None
    valued_by: Annotated[str, Field(max_length=500)] = ""
    period: PricePeriod | None = None  # postponed or set by hand
    later: Flag = False  # this case stops short of the fixing


def _quoted(figure: Fraction | None) -> Fraction | None:
    if figure and figure.denominator > FINEST_QUOTE:
        raise ValueError(_("The figure has too many digits."))
    return figure or None  # a price of 0 is absent


Quoted = Annotated[NotNegative | None, AfterValidator(_quoted)]


class PriceRow(Value):
    """A `DayQuote` is accepted as it is. A row on a closed day is ignored, with a warning."""

    model_config = ConfigDict(from_attributes=True)

    date: Day
    high: Quoted = None
    low: Quoted = None
    bid: Quoted = None
    average: Quoted = None
    volume: Quoted = None
    turnover: Quoted = None
    bid_unknown: Flag = False


def _one_row_a_day(rows: tuple[PriceRow, ...]) -> tuple[PriceRow, ...]:
    if twice := [day for day, count in Counter(row.date for row in rows).items() if count > 1]:
        raise ValueError(_("There is more than one row for %(days)s.") % {"days": show_days(twice)})
    return rows


PriceRows = Annotated[tuple[PriceRow, ...], Field(max_length=MAX_PRICE_ROWS), AfterValidator(_one_row_a_day)]


class OtherExDate(Value):
    """An event that the case does not take, but whose ex-date may disturb a period's prices."""

    kind: Annotated[str, AfterValidator(_step_kind)]
    ex_date: Day


class Exercise(Value):
    warrants: PositiveCount
    net_strike: Flag = False
    period: PositiveCount = 1  # the exercise period's number, where strikes differ
    average: Positive | None = None  # the market price for a net strike, as entered


class Case(Value):
    format: Literal[1] = 1
    quotes: Name | None = None
    as_of: Day | None = None
    company: Company
    terms: Terms
    in_force: InForce | None = None
    fixing: Fixing = Fixing()
    earlier_dividends: Annotated[tuple[EarlierDividend, ...], Field(max_length=MAX_EVENTS)] = ()
    events: Annotated[tuple[Event, ...], Field(max_length=MAX_EVENTS)] = ()
    other_ex_dates: Annotated[tuple[OtherExDate, ...], Field(max_length=MAX_EVENTS)] = ()
    exercises: Annotated[tuple[Exercise, ...], Field(max_length=MAX_EXERCISES)] = ()
    prices: dict[Name, PriceRows] = {}

    @model_validator(mode="after")
    def _fits_the_terms(self) -> Self:
        if self.in_force:
            self._check_in_force(self.in_force)
        fixes_first = self.terms.strike.earlier_events == EarlierEvents.APPLY_AFTER_FIXING
        if self.fixing.later and self.events and fixes_first and self.opening().position.strike is None:
            raise Invalid(("fixing", "later"), _("These terms fix the strike before any event is taken."))
        for index, exercise in enumerate(self.exercises):
            if exercise.period > len(self.terms.exercise_periods):
                raise Invalid(("exercises", index, "period"), _("The terms have no such exercise period."))
        return self

    def _check_in_force(self, in_force: InForce) -> None:
        strike = self.terms.strike
        if in_force.strike is None:
            for key, stated in (("strike", strike.price), ("floor", strike.floor), ("cap", strike.cap)):
                if stated and getattr(in_force, key) is None:
                    raise Invalid(
                        ("in_force", key), _("The terms have this figure, so give the one in force.")
                    )
            if in_force.floor and in_force.cap and in_force.cap < in_force.floor:
                raise Invalid(("in_force", "cap"), _("The highest strike is below the lowest."))
        if in_force.period_strikes.keys() != self._period_strikes().keys():
            raise Invalid(
                ("in_force", "period_strikes"),
                _("Give the strike in force for each exercise period that has its own, and for no other."),
            )

    def _period_strikes(self) -> dict[int, Fraction]:
        periods = enumerate(self.terms.exercise_periods, 1)
        return {number: period.strike for number, period in periods if period.strike}

    def opening(self) -> Carry:
        """Where the series stands before the case's first step."""
        terms, company = self.terms, self.company
        start = self.in_force or InForce(
            strike=terms.strike.price,
            shares_per_warrant=terms.shares_per_warrant,
            floor=terms.strike.floor,
            cap=terms.strike.cap,
            period_strikes=self._period_strikes(),
        )
        floor = company.quota_value if terms.strike.floor_is_quota_value else start.floor
        position = Position(
            strike=start.strike,
            shares_per_warrant=start.shares_per_warrant,
            floor=None if start.strike else floor,
            cap=None if start.strike else start.cap,
            period_strikes=start.period_strikes,
            quota_value=company.quota_value,
            currency=company.currency,
        )
        return Carry(position=position, dividends=self.earlier_dividends)

    def starting_from(self, carry: Carry) -> Self:
        """The same case, with the series standing where an earlier step left it."""
        position = carry.position
        company = {"quota_value": position.quota_value, "currency": position.currency}
        return self.replace(
            company=self.company.model_copy(update=company),
            in_force=InForce(**{key: getattr(position, key) for key in InForce.model_fields}),
            earlier_dividends=carry.dividends,
        )

    def replace(self, **changes: object) -> Self:
        """A checked copy, such as `case.replace(prices={"share": day_quotes})`. Raises `Refusal`."""
        return self.parse(dict(self) | changes)

    def price_names(self) -> list[str]:
        """Every price series that the case mentions."""
        names = [self.quotes, *(name for event in self.events for name in event.price_names())]
        return list(dict.fromkeys(filter(None, names)))
