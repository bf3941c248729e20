"""From an effect to new figures: each is rounded once, and a strike is then raised to the quota value."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import cast

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.numbers import Rounding, round_to, show, show_amount, show_exactly
from warrants.rules.choices import RoundingMode
from warrants.rules.effects import Effect
from warrants.rules.events import Adjustment
from warrants.rules.position import Position
from warrants.rules.sheet import Sheet
from warrants.rules.values import storable
from warrants.rules.working import RoundingLine

# "strike", "floor", "cap", or the number of an exercise period that has a strike of its own.
PriceKey = str | int


@dataclass(frozen=True)
class Result:
    position: Position
    raised_from: dict[PriceKey, Fraction] = field(default_factory=dict)

    @property
    def under_quota_value(self) -> bool:
        """A floor under the quota value is harmless: the strike may still be fixed above it."""
        return bool(self.raised_from.keys() - {"floor"})


def prices_of(position: Position | Adjustment) -> dict[PriceKey, Fraction]:
    """Every figure that is recalculated like a strike."""
    named = {key: getattr(position, key) for key in ("strike", "floor", "cap")}
    return {**{key: price for key, price in named.items() if price}, **dict(position.period_strikes.items())}


def price_label(key: PriceKey) -> str:
    if isinstance(key, int):
        return _("Strike in exercise period %(number)s") % {"number": key}
    return {"strike": pgettext("terms", "Strike"), "floor": _("Lowest strike"), "cap": _("Highest strike")}[
        key
    ]


def ratio_label() -> str:
    return pgettext("terms", "Shares per warrant")


def rounded(
    sheet: Sheet,
    label: str,
    exact: Fraction,
    step: Fraction | None,
    mode: RoundingMode,
    clause: str,
    places: int,
) -> Fraction:
    result = round_to(exact, step, cast(Rounding, mode.value)) if step else storable(exact)
    if step:
        rule = _("In steps of %(step)s. %(mode)s.") % {"step": show(step, places), "mode": mode.label}
    else:
        rule = _("The terms do not round this figure.")
    shown = show(result, places) if places else show_exactly(storable(result))
    sheet.roundings.append(
        RoundingLine(label=label, exact=show(exact, places), rule=rule, result=shown, clause=clause)
    )
    return result


def rounded_ratio(sheet: Sheet, label: str, exact: Fraction) -> Fraction:
    terms = sheet.case.terms
    rules = terms.recalculation
    return rounded(sheet, label, exact, rules.ratio_step, rules.ratio_rounding, terms.clauses.rounding, 0)


def moved(sheet: Sheet, label: str, price: Fraction, rule: str, limit: Fraction, clause: str) -> Fraction:
    """Note that `price` gives way to `limit`."""
    sheet.roundings.append(
        RoundingLine(
            label=label, exact=show_amount(price), rule=rule, result=show_amount(limit), clause=clause
        )
    )
    return limit


def settle(sheet: Sheet, prices: dict[PriceKey, Fraction], ratio: Fraction, share: Position) -> Result:
    """The position with these figures, and the quota value and currency of `share`."""
    terms, quota_value = sheet.case.terms, share.quota_value
    if "floor" in prices and terms.strike.floor_is_quota_value:
        prices = prices | {"floor": quota_value}
    raised_from = {key: price for key, price in prices.items() if price < quota_value}
    rule, clause = _("Raised to the quota value."), terms.clauses.quota_value
    prices = prices | {
        key: moved(sheet, price_label(key), price, rule, quota_value, clause)
        for key, price in raised_from.items()
    }
    figures = {key: prices.get(key) for key in ("strike", "floor", "cap")}
    by_period = {key: price for key, price in prices.items() if isinstance(key, int)}
    changes = {"shares_per_warrant": ratio, "period_strikes": by_period}
    return Result(Position.parse(dict(share) | figures | changes), raised_from)


def apply(sheet: Sheet, effect: Effect, before: Position, share: Position) -> Result:
    """`share` is `before` with the quota value and the currency that hold after the event."""
    prices, ratio = prices_of(before), before.shares_per_warrant
    if effect.changes_nothing:
        return Result(before) if share == before else settle(sheet, prices, ratio, share)
    for key, price in prices.items():
        if key != "floor" or not sheet.case.terms.strike.floor_is_quota_value:
            prices[key] = _new_price(sheet, price_label(key), price, effect, share.currency)
    if effect.factor != 1 and not sheet.case.terms.recalculation.strike_only:
        exact = ratio * effect.factor
        figures = f"{show(ratio)} × {show(effect.factor)}"
        sheet.formula(ratio_label(), _("previous number × F"), figures, show(exact), effect.clause)
        ratio = rounded_ratio(sheet, ratio_label(), exact)
    return settle(sheet, prices, ratio, share)


def _new_price(sheet: Sheet, label: str, price: Fraction, effect: Effect, currency: str) -> Fraction:
    if effect.rate is not None:
        exact, words, operation = price * effect.rate, _("previous price × rate"), f"× {show(effect.rate)}"
    elif effect.deduction:
        exact, words = price - effect.deduction, _("previous price − D")
        operation = f"− {show_amount(effect.deduction)}"
    else:
        exact, words, operation = price / effect.factor, _("previous price / F"), f"/ {show(effect.factor)}"
    sheet.formula(label, words, f"{show_amount(price)} {operation}", show_amount(exact), effect.clause)
    terms = sheet.case.terms
    rules = terms.recalculation
    step = rules.strike_step if currency == "SEK" else rules.foreign_strike_step or rules.strike_step
    return rounded(sheet, label, exact, step, rules.strike_rounding, terms.clauses.rounding, 2)
