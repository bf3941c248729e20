"""What one subscription notice comes to, when it is counted with the holder's others of the same day."""

import math
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import ORE, round_to, show
from warrants.rules.cases import Case, Exercise
from warrants.rules.choices import Leftover
from warrants.rules.exercise import net_ratio, whole_shares
from warrants.rules.exercise_terms import ExerciseTerms
from warrants.rules.position import Position
from warrants.rules.sheet import Sheet
from warrants.rules.working import Working


@dataclass(frozen=True, slots=True)
class Rate:
    """What a warrant gives, and what a share costs. `price` is None until the strike is fixed."""

    price: Fraction | None
    shares_per_warrant: Fraction
    quota_value: Fraction
    currency: str


@dataclass(frozen=True, slots=True)
class Count:
    """`leftover` is negative where the notice completes a fraction that an earlier one left."""

    shares: int
    amount: Fraction
    leftover: Fraction


def count(rate: Rate, warrants: int, earlier: int = 0) -> Count:
    """`earlier` warrants were used at the same time. Together the notices give what a single one would."""
    ratio, price = rate.shares_per_warrant, rate.price or Fraction(0)
    before, after = whole_shares(earlier, ratio), whole_shares(earlier + warrants, ratio)
    amount = round_to(after * price, ORE, "up") - round_to(before * price, ORE, "up")
    return Count(after - before, amount, warrants * ratio - (after - before))


def fewest_warrants(rate: Rate, shares: int, earlier: int = 0) -> int:
    """Those that give at least so many shares."""
    if not rate.shares_per_warrant:
        raise Refusal(_("A warrant gives no share at these terms."), field="shares")
    wanted = whole_shares(earlier, rate.shares_per_warrant) + shares
    return math.ceil(wanted / rate.shares_per_warrant) - earlier


def warrants_for(rate: Rate, shares: int, earlier: int = 0) -> int:
    """A holder takes all the whole shares that the warrants give, so not every number can be had."""
    warrants = fewest_warrants(rate, shares, earlier)
    if (more := count(rate, warrants, earlier).shares) != shares:
        text = _(
            "No number of warrants gives exactly %(shares)s shares. The nearest are %(fewer)s and %(more)s."
        )
        fewer = count(rate, warrants - 1, earlier).shares
        raise Refusal(
            text % {"shares": show(shares), "fewer": show(fewer), "more": show(more)}, field="shares"
        )
    return warrants


def net_strike_ratio(
    case: Case, exercise: Exercise, position: Position, received_on: date, is_recalculated: bool
) -> tuple[Fraction, Working]:
    """Shares per warrant, at the quota value. Raises `Refusal` if too early or out of the money."""
    sheet, strike = Sheet(case), position.strike_in(exercise.period)
    assert strike
    ratio = net_ratio(sheet, exercise, position, strike, received_on, is_recalculated)
    return ratio, sheet.working(_("Exercise with net strike"), "")


def leftover_rule(terms: ExerciseTerms, *, with_euroclear: bool) -> Leftover:
    """Without Euroclear there is no bank to sell the fraction."""
    return Leftover.WHOLE_SHARES if terms.leftover == Leftover.SOLD and not with_euroclear else terms.leftover


def leftover_in_words(leftover: Fraction, rule: str) -> str:
    if not leftover:
        return ""
    if leftover < 0:
        text = _("%(fraction)s of a share comes from the holder's earlier notice of the same day.")
    elif rule == Leftover.SOLD:
        text = _(
            "%(fraction)s of a share is left over. The bank sells it if possible, and pays out the price "
            "less costs."
        )
    elif rule == Leftover.DISREGARDED:
        text = _("%(fraction)s of a share is left over, and is disregarded.")
    else:
        text = _("%(fraction)s of a share is left over. Only whole shares can be subscribed for.")
    return text % {"fraction": show(abs(leftover))}
