"""Fixing a strike as a percentage of the share's average price."""

from django.utils.translation import gettext as _

from issuers.base.numbers import SPACE, show, show_amount
from warrants.rules import wording
from warrants.rules.choices import EarlierEvents
from warrants.rules.planning import PlannedStep
from warrants.rules.position import Carry
from warrants.rules.rounding import moved, price_label, prices_of, rounded, settle
from warrants.rules.sheet import Sheet
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.values import Period
from warrants.rules.working import Step


def fix_strike(sheet: Sheet, planned: PlannedStep, carry: Carry) -> Step:
    case, before, period = sheet.case, carry.position, planned.period
    rule, clause, label = case.terms.strike, case.terms.clauses.strike_fixing, price_label("strike")
    assert period, "a fixing is planned with its period"
    assert rule.percent, "a strike that is not fixed is a percentage"
    wording.note_series(sheet)
    _note_period(sheet, period)
    average = sheet.share_average(
        _("The share's average price (A)"), period, rule.method, case.fixing.average, "fixing.average", clause
    )
    wording.note_valuer(sheet, case.fixing.valued_by)
    wording.warn_of_other_events(sheet, None, period)

    exact, percent = rule.percent / 100 * average, f"{show(rule.percent)}{SPACE}%"
    sheet.formula(label, f"{percent} × A", f"{percent} × {show_amount(average)}", show_amount(exact), clause)
    strike = rounded(sheet, label, exact, rule.step, rule.rounding, clause, 2)
    if before.floor and strike < before.floor:
        strike = moved(sheet, label, strike, _("Raised to the lowest strike."), before.floor, clause)
    if before.cap and strike > before.cap:
        strike = moved(sheet, label, strike, _("Lowered to the highest strike."), before.cap, clause)
    prices = {key: price for key, price in prices_of(before).items() if key not in ("floor", "cap")}
    result = settle(sheet, prices | {"strike": strike}, before.shares_per_warrant, before)

    after = result.position
    summary = _("The strike is fixed at %(strike)s.") % {"strike": wording.figures_of(after)[label]}
    return Step(
        kind=planned.kind,
        event_index=None,
        before=before,
        carry=Carry(position=after, dividends=carry.dividends),
        working=sheet.working(planned.label, summary, changes=wording.changes(before, after)),
        clause=clause,
        period=period,
        average=average,
        under_quota_value=result.under_quota_value,
        price_basis=tuple(sheet.basis),
    )


def _note_period(sheet: Sheet, period: Period) -> None:
    case, rule = sheet.case, sheet.case.terms.strike
    sheet.fact(_("Measuring period"), period)
    sheet.fact(_("Average for the strike"), rule.method.label)
    if case.fixing.period is None and isinstance(rule.period, CountedPeriod):
        sheet.readings.append(
            _(
                "The period is counted so that %(count)s whole bank days lie between its last day and "
                "the first day of exercise. Other dates can be set by hand."
            )
            % {"count": rule.period.bank_days_before_exercise}
        )
    elif isinstance(rule.period, Period) and period != rule.period:
        sheet.fact(_("Measuring period in the terms"), rule.period)
        if not rule.may_be_postponed:
            sheet.warnings.append(
                _("The measuring period was moved, though the terms do not provide for it.")
            )
    came_before = any(day <= period.end for day, _kind in wording.other_ex_dates(case, None))
    if came_before and rule.earlier_events == EarlierEvents.APPLY_AFTER_FIXING:
        sheet.readings.append(
            _("The strike is fixed as if nothing had happened. Earlier events then follow in date order.")
        )
