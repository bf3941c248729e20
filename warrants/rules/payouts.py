"""Formulas for what is paid out to shareholders: dividends, reductions, redemptions and demergers."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import SPACE, show, show_amount
from warrants.rules import routes
from warrants.rules.choices import Equivalence, Reading, UnlistedDividend
from warrants.rules.effects import Effect, not_below_zero, share_average, value_effect
from warrants.rules.errors import NeedsInput
from warrants.rules.events import CapitalReduction, Dividend, PartialDemerger, Redemption
from warrants.rules.issues import security_average
from warrants.rules.position import EarlierDividend
from warrants.rules.sheet import Sheet
from warrants.rules.values import Period

History = Sequence[EarlierDividend]


def dividend(sheet: Sheet, event: Dividend, period: Period | None, history: History) -> Effect:
    case = sheet.case
    clause, label = case.terms.clauses.dividend, _("Dividend per share (D)")
    if period is None:
        sheet.entered(label, event.amount, clause)
        return Effect(clause=clause, deduction=event.amount, dividend=fully_compensated(event))
    if routes.is_handed_out(case, event):
        return _handed_out(sheet, event, period)
    if routes.tests_threshold(case, event):
        if event.paid is None:
            raise NeedsInput(
                _("Enter the payment day: it decides the dividend's financial year."), field="paid"
            )
        effect = _above_threshold(sheet, event, event.amount, event.paid, period, history, clause)
    else:
        amount = sheet.entered(label, event.amount, clause)
        effect = value_effect(sheet, share_average(sheet, event, period, clause), "D", amount, clause)
        effect = replace(effect, dividend=fully_compensated(event))
    if effect.average:
        sheet.read_as(Reading.DIVIDEND_DIVISOR)
    return effect


def fully_compensated(event: Dividend) -> EarlierDividend:
    return EarlierDividend(paid=event.paid or event.ex_date, amount=event.amount, compensated=event.amount)


def _handed_out(sheet: Sheet, event: Dividend, period: Period) -> Effect:
    clause = sheet.case.terms.clauses.offer
    sheet.readings.append(
        _(
            "The dividend clause covers only cash. A dividend in kind is treated as securities handed out, "
            "with the average price taken from the ex-date."
        )
    )
    value = sheet.entered(_("The offer's value per share (V)"), event.amount, clause)
    return value_effect(sheet, share_average(sheet, event, period, clause), "V", value, clause)


def _above_threshold(
    sheet: Sheet,
    event: Dividend | PartialDemerger,
    amount: Fraction,
    paid: date,
    period: Period,
    history: History,
    clause: str,
) -> Effect:
    rules, year = sheet.case.terms.recalculation, sheet.case.company.financial_year
    price = _price_before_proposal(sheet, event, clause)
    earlier = [other for other in history if year(other.paid) == year(paid)]
    total = _total_for_the_year(sheet, amount, earlier, clause)
    profit = _profit(sheet, event)
    trigger = _limit(sheet, _("Threshold"), rules.dividend_trigger_percent, price, profit, clause)
    if total <= trigger:
        return Effect(
            clause=clause,
            dividend=EarlierDividend(paid=paid, amount=amount),
            why_unchanged=_("The year's total, %(total)s, is not above the threshold, %(threshold)s.")
            % {"total": show_amount(total), "threshold": show_amount(trigger)},
        )
    if rules.dividend_trigger_percent != rules.dividend_base_percent:
        sheet.readings.append(
            _("One percentage triggers the recalculation and another is its base. Both are used as written.")
        )
    base = _limit(sheet, _("Base"), rules.dividend_base_percent, price, profit, clause)
    words, figures = _("T − base"), f"{show_amount(total)} − {show_amount(base)}"
    if compensated := sum(other.compensated for other in earlier):
        words, figures = _("T − base − already compensated"), f"{figures} − {show_amount(compensated)}"
        sheet.readings.append(
            _("What earlier dividends of the year were compensated with is not counted twice.")
        )
    excess = not_below_zero(
        sheet, _("Extraordinary dividend (D)"), words, figures, total - base - compensated, clause
    )
    return replace(
        value_effect(sheet, share_average(sheet, event, period, clause), "D", excess, clause),
        dividend=EarlierDividend.parse({"paid": paid, "amount": amount, "compensated": excess}),
        why_unchanged=_("Nothing is left to compensate above the base."),
    )


def _price_before_proposal(sheet: Sheet, event: Dividend | PartialDemerger, clause: str) -> Fraction:
    case, label = sheet.case, _("Average price before the proposal (P)")
    if not case.company.listed:
        # The terms measure an unlisted share's dividend against the one valuation.
        if value := event.average_before or event.average:
            return sheet.entered(_("The share's value for the threshold (P)"), value, clause)
        raise NeedsInput(_("The share is not listed, so enter its value."), field="average")
    if event.average_before:
        return sheet.entered(label, event.average_before, clause)
    if period := routes.before_proposal(case, event):
        return sheet.share_average(
            label, period, case.terms.recalculation.method, None, "average_before", clause
        )
    raise NeedsInput(
        _("Enter the day when the board announced its proposal: the threshold depends on it."),
        field="announced",
    )


def _total_for_the_year(sheet: Sheet, amount: Fraction, earlier: History, clause: str) -> Fraction:
    amounts = [amount, *(other.amount for other in earlier)]
    total = sum(amounts, Fraction(0))
    sheet.formula(
        _("Total for the financial year (T)"),
        _("this payment + earlier dividends of the year"),
        " + ".join(map(show_amount, amounts)) + ("" if earlier else " + 0"),
        show_amount(total),
        clause,
    )
    if any(other.restated for other in earlier):
        sheet.warnings.append(
            _(
                "Earlier dividends of the year are restated per share as it now is, after a split, "
                "a bonus issue or a change of currency. The terms are silent on this."
            )
        )
    return total


def _profit(sheet: Sheet, event: Dividend | PartialDemerger) -> Fraction | None:
    if not isinstance(event, Dividend) or routes.dividend_rule(sheet.case) != UnlistedDividend.ABOVE_PROFIT:
        return None
    if event.profit_per_share is None:
        raise NeedsInput(_("Enter the year's profit after tax per share."), field="profit_per_share")
    sheet.readings.append(
        _(
            "The dividends must exceed both the year's profit and the percentage of the share's value. "
            "The larger of the two is the base."
        )
    )
    return event.profit_per_share


def _limit(
    sheet: Sheet, label: str, percent: Fraction, price: Fraction, profit: Fraction | None, clause: str
) -> Fraction:
    limit, share = percent / 100 * price, f"{show(percent)}{SPACE}%"
    words, figures = f"{share} × P", f"{share} × {show_amount(price)}"
    if profit is not None:
        larger = _("the larger of %(first)s and %(second)s")
        limit = max(limit, profit)
        words = larger % {"first": words, "second": _("the profit per share")}
        figures = larger % {"first": figures, "second": show_amount(profit)}
    sheet.formula(label, words, figures, show_amount(limit), clause)
    return limit


def capital_reduction(sheet: Sheet, event: CapitalReduction, period: Period) -> Effect:
    clause = sheet.case.terms.clauses.capital_reduction
    amount = sheet.entered(_("Repayment per share (D)"), event.amount, clause)
    return value_effect(sheet, share_average(sheet, event, period, clause), "D", amount, clause)


def redemption(sheet: Sheet, event: Redemption, period: Period) -> Effect:
    case = sheet.case
    clause = case.terms.clauses.of(event.kind)
    if routes.equivalence(case, event) == Equivalence.IF_EQUIVALENT:
        if event.equivalent is None:
            raise NeedsInput(
                _("Record whether the board finds this equivalent to a compulsory reduction."),
                field="equivalent",
            )
        sheet.fact(_("The board's finding"), _("Equivalent to a compulsory reduction"))
    before = sheet.share_average(
        _("Average price before the ex-date (B)"),
        routes.before_redemption(case, event),
        case.terms.recalculation.method,
        event.average_before,
        "average_before",
        clause,
    )
    amount = not_below_zero(
        sheet,
        _("Calculated repayment per share (D)"),
        _("(paid per redeemed share − B) / (shares behind one redeemed share − 1)"),
        f"({show_amount(event.amount)} − {show_amount(before)}) / ({show(event.shares_per_redeemed)} − 1)",
        (event.amount - before) / (event.shares_per_redeemed - 1),
        clause,
    )
    if event.amount < before:
        sheet.warnings.append(
            _("%(paid)s is below the market price, %(price)s. The negative repayment counts as 0.")
            % {"paid": show_amount(event.amount), "price": show_amount(before)}
        )
    sheet.read_as(Reading.GARBLED_REDEMPTION_FORMULA)
    return replace(
        value_effect(sheet, share_average(sheet, event, period, clause), "D", amount, clause),
        why_unchanged=_("No more than the market price is paid."),
    )


def partial_demerger(
    sheet: Sheet, event: PartialDemerger, period: Period, history: History, with_threshold: bool
) -> Effect:
    terms = sheet.case.terms
    clause = terms.clauses.partial_demerger
    if terms.recalculation.demerger_once_registered and event.registered is None:
        raise NeedsInput(
            _("These terms wait until the demerger is registered. Enter that day."),
            field="registered",
        )
    amount = _consideration(sheet, event, period, clause)
    if with_threshold:
        return _above_threshold(sheet, event, amount, event.ex_date, period, history, clause)
    return value_effect(sheet, share_average(sheet, event, period, clause), "V", amount, clause)


def _consideration(sheet: Sheet, event: PartialDemerger, period: Period, clause: str) -> Fraction:
    label = _("Consideration per share (V)")
    if event.amount is not None:
        return sheet.entered(label, event.amount, clause)
    if not (event.security_quotes and event.securities_per_share):
        raise NeedsInput(
            _("Enter the consideration per share, or give its prices."),
            field="amount",
        )
    price = security_average(sheet, event.security_quotes, period, "amount", clause)
    amount = price * event.securities_per_share
    figures = f"{show_amount(price)} × {show(event.securities_per_share)}"
    sheet.formula(label, _("S × securities per share"), figures, show_amount(amount), clause)
    sheet.read_as(Reading.DEMERGER_SECURITY)
    return amount
