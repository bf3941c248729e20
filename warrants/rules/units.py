"""What a number of units comes to: shares, warrants, money, capital and dilution."""

import math
from dataclasses import dataclass
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import ORE, round_to, show_amount

ZERO = Fraction(0)


@dataclass(frozen=True)
class WarrantPart:
    """One series in a unit. `votes` are those of a share that the warrants give."""

    per_unit: int
    price: Fraction = ZERO
    shares_per_warrant: Fraction = Fraction(1)
    votes: Fraction = Fraction(1)


@dataclass(frozen=True)
class Unit:
    price: Fraction
    shares: int
    quota_value: Fraction
    parts: tuple[WarrantPart, ...] = ()
    votes: Fraction = Fraction(1)

    @property
    def price_of_warrants(self) -> Fraction:
        return sum((part.per_unit * part.price for part in self.parts), ZERO)

    @property
    def price_per_share(self) -> Fraction | None:
        return (self.price - self.price_of_warrants) / self.shares if self.shares else None

    def price_problems(self) -> list[str]:
        per_share = self.price_per_share
        if per_share is None and self.price != self.price_of_warrants:
            text = _(
                "A unit without shares costs what its warrants cost, %(warrants)s, and not %(price)s. "
                "Change one of the prices."
            )
            return [
                text % {"warrants": show_amount(self.price_of_warrants), "price": show_amount(self.price)}
            ]
        if per_share is not None and per_share < self.quota_value:
            text = _("The price per share, %(price)s, is below the quota value, %(quota_value)s (ABL 13:4).")
            return [text % {"price": show_amount(per_share), "quota_value": show_amount(self.quota_value)}]
        return []


@dataclass(frozen=True)
class SeriesOutcome:
    warrants: int
    shares: int  # on full exercise
    votes: Fraction
    capital: Fraction


@dataclass(frozen=True)
class Outcome:
    units: int
    shares: int
    votes: Fraction
    proceeds: Fraction
    paid_for_warrants: Fraction
    capital: Fraction
    series: tuple[SeriesOutcome, ...]

    @property
    def premium(self) -> Fraction:
        return self.proceeds - self.paid_for_warrants - self.capital

    @property
    def warrants(self) -> int:
        return sum(each.warrants for each in self.series)

    @property
    def capital_on_exercise(self) -> Fraction:
        return sum((each.capital for each in self.series), ZERO)

    @property
    def shares_in_all(self) -> int:
        return self.shares + sum(each.shares for each in self.series)

    @property
    def votes_in_all(self) -> Fraction:
        return sum((each.votes for each in self.series), self.votes)

    @property
    def capital_in_all(self) -> Fraction:
        return self.capital + self.capital_on_exercise


def outcome(unit: Unit, units: int) -> Outcome:
    """Nothing is rounded, except that warrants give whole shares."""

    def of_series(part: WarrantPart) -> SeriesOutcome:
        warrants = units * part.per_unit
        shares = math.floor(warrants * part.shares_per_warrant)
        return SeriesOutcome(warrants, shares, shares * part.votes, shares * unit.quota_value)

    shares = units * unit.shares
    return Outcome(
        units=units,
        shares=shares,
        votes=shares * unit.votes,
        proceeds=units * unit.price,
        paid_for_warrants=units * unit.price_of_warrants,
        capital=shares * unit.quota_value,
        series=tuple(map(of_series, unit.parts)),
    )


@dataclass(frozen=True)
class Dilution:
    """Companies publish both measures under the one word."""

    old: Fraction | int
    new: Fraction | int

    @property
    def of_total_after(self) -> Fraction:
        return Fraction(self.new) / (self.old + self.new)

    @property
    def of_total_before(self) -> Fraction:
        return Fraction(self.new) / self.old


def amount_due(units: int, price: Fraction) -> Fraction:
    """Rounded up to whole öre: a share must be paid in full."""
    return round_to(units * price, ORE, "up")


def unpaid_units(units: int, price: Fraction, paid: Fraction) -> int:
    """A unit that is paid in part is unpaid."""
    return max(units - math.floor(paid / price), 0) if price else 0


def units_for_guarantee(commitment: Fraction, percent: Fraction, price: Fraction) -> int:
    """The whole units that a guarantor's fee pays for."""
    return math.floor(commitment * percent / 100 / price)
