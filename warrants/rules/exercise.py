"""The arithmetic of exercise: shares, payment and net strike."""

import math
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.calendar import add_bank_days
from issuers.base.errors import Refusal
from issuers.base.numbers import ORE, exact_text, round_to, show, show_amount
from warrants.rules import routes, wording
from warrants.rules.cases import Case, Exercise
from warrants.rules.choices import Reading
from warrants.rules.position import Position
from warrants.rules.rounding import rounded_ratio
from warrants.rules.sheet import Sheet
from warrants.rules.terms import Terms
from warrants.rules.values import Period, days_from
from warrants.rules.working import PriceNeed, Working


@dataclass(frozen=True, kw_only=True)
class Settlement:
    warrants: int
    net_strike: bool
    shares: int
    price: Fraction  # per share
    payment: Fraction
    share_capital: Fraction
    working: Working

    @property
    def premium(self) -> Fraction:
        return self.payment - self.share_capital

    def as_json(self) -> dict[str, Any]:
        amounts = ("price", "payment", "share_capital", "premium")
        counts = {"warrants": self.warrants, "net_strike": self.net_strike, "shares": self.shares}
        return counts | {key: exact_text(getattr(self, key), 2) for key in amounts}


def whole_shares(warrants: int, shares_per_warrant: Fraction) -> int:
    """Also a holder's deemed shares, when holders are given the shareholders' pre-emption right."""
    return math.floor(warrants * shares_per_warrant)


def net_strike_period(terms: Terms) -> Period | None:
    return (
        days_from(terms.exercise_periods[0].start, terms.net_strike.trading_days)
        if terms.net_strike
        else None
    )


def exercise_needs(case: Case) -> list[PriceNeed]:
    measured = any(exercise.net_strike and not exercise.average for exercise in case.exercises)
    return routes.share_needs(case, net_strike_period(case.terms), None) if measured else []


def settle_exercise(
    case: Case, exercise: Exercise, position: Position, as_of: date, recalculated: bool
) -> Settlement:
    sheet, clause = Sheet(case), case.terms.clauses.exercise
    price, ratio = position.strike_in(exercise.period), position.shares_per_warrant
    if price is None:
        raise Refusal(_("Warrants cannot be exercised before the strike is fixed."))
    if exercise.net_strike:
        price, ratio = position.quota_value, net_ratio(sheet, exercise, position, price, as_of, recalculated)
    shares = whole_shares(exercise.warrants, ratio)
    payment = round_to(shares * price, ORE, "up")
    capital = shares * position.quota_value
    lines = (
        (
            pgettext("working", "New shares"),
            _("warrants × shares per warrant, rounded down"),
            f"{show(exercise.warrants)} × {show(ratio)}",
            show(shares),
        ),
        (
            pgettext("working", "Payment"),
            _("shares × price, rounded up to two decimals"),
            f"{show(shares)} × {show_amount(price)}",
            show_amount(payment),
        ),
        (
            pgettext("working", "To share capital"),
            _("shares × quota value"),
            f"{show(shares)} × {show_amount(position.quota_value)}",
            show_amount(capital),
        ),
        (
            pgettext("working", "To the share premium reserve"),
            _("payment − share capital"),
            f"{show_amount(payment)} − {show_amount(capital)}",
            show_amount(payment - capital),
        ),
    )
    for line in lines:
        sheet.formula(*line, clause)
    summary = _("Warrants: %(warrants)s. New shares: %(shares)s. To pay: %(payment)s.") % {
        "warrants": show(exercise.warrants),
        "shares": show(shares),
        "payment": wording.money(payment, position.currency),
    }
    title = _("Exercise with net strike") if exercise.net_strike else pgettext("clause", "Exercise")
    return Settlement(
        warrants=exercise.warrants,
        net_strike=exercise.net_strike,
        shares=shares,
        price=price,
        payment=payment,
        share_capital=capital,
        working=sheet.working(title, summary),
    )


def net_ratio(
    sheet: Sheet, exercise: Exercise, position: Position, strike: Fraction, as_of: date, recalculated: bool
) -> Fraction:
    terms = sheet.case.terms
    rule, clause, period = terms.net_strike, terms.clauses.net_strike, net_strike_period(terms)
    words: dict[str, object] = {"strike": wording.money(strike, position.currency)}
    if rule is None or period is None:
        raise Refusal(_("These terms have no net strike. The strike is %(strike)s.") % words)
    opens = add_bank_days(terms.exercise_periods[0].start, rule.trading_days + 1)
    if as_of < opens:
        raise Refusal(
            _("Net strike is open from %(day)s. Until then the strike is %(strike)s.")
            % (words | {"day": opens})
        )
    market = sheet.share_average(
        _("Market price (M)"), period, rule.method, exercise.average, "average", clause
    )
    wording.warn_of_other_events(sheet, None, period)
    quota_value, ratio = position.quota_value, position.shares_per_warrant
    if market <= max(strike, quota_value):
        raise Refusal(
            _("Net strike is refused: the strike, %(strike)s, is not below the market price, %(price)s.")
            % (words | {"price": wording.money(market, position.currency)})
        )
    exact, label = ratio * (market - strike) / (market - quota_value), _("Shares per warrant with net strike")
    price = show_amount(market)
    sheet.formula(
        label,
        _("shares per warrant × (M − strike) / (M − quota value)"),
        f"{show(ratio)} × ({price} − {show_amount(strike)}) / ({price} − {show_amount(quota_value)})",
        show(exact),
        clause,
    )
    sheet.read_as(Reading.NET_STRIKE_AMOUNT)
    if recalculated:
        sheet.warnings.append(
            _("After a recalculation a net strike may be unfair. A valuer must then settle it.")
        )
    return min(rounded_ratio(sheet, label, exact), ratio)  # never more shares than an ordinary exercise
