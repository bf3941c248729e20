"""From an event to its effect: picks the formula, or both where the terms can be read in two ways."""

from collections.abc import Callable
from dataclasses import replace

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show_ratio
from warrants.rules import issues, payouts, routes
from warrants.rules.choices import DemergerThreshold
from warrants.rules.effects import Effect
from warrants.rules.errors import NeedsInput
from warrants.rules.events import (
    READINGS,
    AnyEvent,
    CapitalReduction,
    CurrencyChange,
    Dividend,
    Offer,
    PartialDemerger,
    Redemption,
    RightsIssue,
    ShareCountChange,
    WarrantIssue,
)
from warrants.rules.position import Carry
from warrants.rules.sheet import Sheet
from warrants.rules.values import Period


def effects_of(sheet: Sheet, event: AnyEvent, period: Period | None, carry: Carry) -> list[Effect]:
    """The effect that applies, followed by the other reading's if there is one."""
    if exemption := routes.exemption(sheet.case, event):
        return [_exempt(sheet, event, exemption, carry)]
    bounds_move = bool(carry.position.floor or carry.position.cap)
    match event:
        case ShareCountChange():
            return [issues.share_count_change(sheet, event)]
        case RightsIssue(kind="unit_issue"):
            return _unit_issue(sheet, event, bounds_move)
        case RightsIssue():
            return [issues.rights_issue(sheet, event)]
        case WarrantIssue():
            return [issues.warrant_issue(sheet, event, bounds_move)]
        case Offer() if period:
            return [issues.offer(sheet, event, period)]
        case Dividend():
            return [payouts.dividend(sheet, event, period, carry.dividends)]
        case CapitalReduction() if period:
            return [payouts.capital_reduction(sheet, event, period)]
        case Redemption() if period:
            return [payouts.redemption(sheet, event, period)]
        case PartialDemerger() if period:
            return _partial_demerger(sheet, event, period, carry)
        case CurrencyChange():
            return [_currency_change(sheet, event, carry.position.currency)]
    raise NeedsInput(_("No formula fits this event. Enter the new figures with reasons."), field="adjustment")


def reading_label(reading: str) -> str:
    return {
        "rights_issue": _("As a rights issue of shares"),
        "warrant_issue": _("As a rights issue of warrants"),
        "without_threshold": _("Without the dividend threshold"),
        "with_threshold": _("With the dividend threshold"),
    }[reading]


def _exempt(sheet: Sheet, event: AnyEvent, exemption: routes.Exemption, carry: Carry) -> Effect:
    clauses = sheet.case.terms.clauses
    clause = clauses.of(event.kind)
    match exemption:
        case "issuing_meeting":
            clause, why = (
                clauses.issuing_meeting,
                _("It was resolved at the meeting that issued the warrants."),
            )
        case "pre_emption":
            clause = clauses.pre_emption
            why = _("Holders take part as if they held %(ratio)s shares for each warrant.") % {
                "ratio": show_ratio(carry.position.shares_per_warrant)
            }
            if not isinstance(event, RightsIssue | WarrantIssue | Offer):
                sheet.warnings.append(
                    _("Terms normally let holders take part only in issues and offers. Check that these do.")
                )
        case "not_equivalent":
            why = _("The board does not find it equivalent to a compulsory reduction.")
        case "not_covered":
            why = _("The terms have no recalculation for it.")
            sheet.warnings.append(_("Consider whether holders are owed a fair adjustment."))
    return Effect(clause=clause, why_unchanged=why)


def _unit_issue(sheet: Sheet, event: RightsIssue, bounds_move: bool) -> list[Effect]:
    sheet.readings.append(
        _("An issue of units fits two clauses. Both results are shown, and the decision names one.")
    )
    return _both_readings(
        sheet,
        event,
        lambda: issues.rights_issue(sheet, event),
        lambda: issues.warrant_issue(sheet, event, bounds_move),
    )


def _partial_demerger(sheet: Sheet, event: PartialDemerger, period: Period, carry: Carry) -> list[Effect]:
    def effect(with_threshold: bool) -> Effect:
        return payouts.partial_demerger(sheet, event, period, carry.dividends, with_threshold)

    if not routes.tests_threshold(sheet.case, event):
        return [effect(False)]
    if sheet.case.terms.recalculation.demerger_threshold == DemergerThreshold.APPLIES:
        return [effect(True)]
    sheet.readings.append(
        _(
            "The terms leave open whether the dividend threshold applies to a demerger. "
            "Both results are shown, and the board chooses."
        )
    )
    return _both_readings(sheet, event, lambda: effect(False), lambda: effect(True))


def _both_readings(sheet: Sheet, event: AnyEvent, *formulas: Callable[[], Effect]) -> list[Effect]:
    readings = READINGS[event.kind]
    effects = []
    for reading, formula in zip(readings, formulas, strict=True):
        try:
            effects.append(replace(formula(), reading=reading))
        except Refusal as refusal:
            # Once the board has chosen, the reading that it turned down must not hold the step up.
            if event.reading in (None, reading):
                raise
            sheet.warnings.append(
                _('The other result, "%(reading)s", cannot be shown. %(problem)s')
                % {"reading": reading_label(reading), "problem": " ".join(refusal.problems)}
            )
    return sorted(effects, key=lambda effect: effect.reading != (event.reading or readings[0]))


def _currency_change(sheet: Sheet, event: CurrencyChange, old_currency: str) -> Effect:
    terms = sheet.case.terms
    if not terms.recalculation.currency_clause:
        sheet.warnings.append(
            _("The terms have no currency clause. The strike is converted like the share capital.")
        )
    if event.currency == old_currency:
        sheet.warnings.append(_("The strike is in %(currency)s already.") % {"currency": old_currency})
    sheet.entered(
        _("Exchange rate, %(new)s per %(old)s") % {"new": event.currency, "old": old_currency},
        event.rate,
        terms.clauses.currency_change,
    )
    return Effect(clause=terms.clauses.currency_change, rate=event.rate)
