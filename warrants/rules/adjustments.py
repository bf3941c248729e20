"""Entered figures in place of the formula's: a fair adjustment, or an expert's ruling."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from warrants.rules import wording
from warrants.rules.averages import NOTHING
from warrants.rules.errors import NeedsInput
from warrants.rules.events import Adjustment
from warrants.rules.position import Position
from warrants.rules.rounding import PriceKey, Result, price_label, prices_of, settle
from warrants.rules.sheet import Sheet
from warrants.rules.working import AdjustedFigure, AdjustmentText


def stands_alone(adjustment: Adjustment, before: Position, strike_only: bool) -> bool:
    """Whether it gives every figure, so that it holds without the formula."""
    has_ratio = strike_only or adjustment.shares_per_warrant is not None
    return has_ratio and prices_of(before).keys() <= prices_of(adjustment).keys()


def adjust(sheet: Sheet, adjustment: Adjustment, by_formula: Result) -> Result:
    """The formula's result with the entered figures, which are not rounded."""
    start, entered = by_formula.position, prices_of(adjustment)
    may_be_set: set[PriceKey] = {*prices_of(start), *(() if start.strike else ("floor", "cap"))}
    if stray := [price_label(key) for key in entered if key not in may_be_set]:
        raise NeedsInput(
            _("The adjustment gives a figure that the series does not have at this point: %(figures)s.")
            % {"figures": ", ".join(stray)},
            field="adjustment",
        )
    ratio = adjustment.shares_per_warrant or start.shares_per_warrant
    result = settle(sheet, prices_of(start) | entered, ratio, start)
    floor, cap = result.position.floor, result.position.cap
    if floor and cap and cap < floor:
        raise NeedsInput(_("The highest strike is below the lowest."), field="adjustment")
    still_raised = {key: price for key, price in by_formula.raised_from.items() if key not in entered}
    return Result(result.position, still_raised | result.raised_from)


def describe(
    sheet: Sheet, adjustment: Adjustment, by_formula: Position | None, problem: str, after: Position
) -> AdjustmentText:
    terms = sheet.case.terms
    if adjustment.kind == "expert":
        title, clause = pgettext("clause", "Expert's ruling"), terms.clauses.expert
        if not terms.recalculation.expert_review:
            sheet.warnings.append(_("The terms do not provide for an expert's ruling."))
    else:
        title, clause = pgettext("clause", "Fair adjustment"), terms.clauses.fair_adjustment
        if terms.recalculation.adjustment_needs_written_consent:
            sheet.warnings.append(_("Under these terms a fair adjustment needs the board's written consent."))
    formula_figures = wording.figures_of(by_formula) if by_formula else {}
    return AdjustmentText(
        title=title,
        reason=adjustment.reason,
        by=adjustment.by,
        clause=clause,
        rows=tuple(
            AdjustedFigure(label=label, by_formula=formula_figures.get(label, NOTHING), entered=figure)
            for label, figure in wording.figures_of(after).items()
        ),
        formula_problem=problem,
    )
