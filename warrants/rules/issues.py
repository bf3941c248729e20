"""Formulas for issues and offers: bonus issue, split, rights issues and other offers."""

from dataclasses import replace
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import show, show_amount
from warrants.rules import routes
from warrants.rules.choices import Reading
from warrants.rules.effects import Effect, not_below_zero, share_average, value_effect
from warrants.rules.errors import NeedsInput
from warrants.rules.events import Offer, RightsIssue, ShareCountChange, WarrantIssue
from warrants.rules.sheet import Sheet
from warrants.rules.values import Period


def share_count_change(sheet: Sheet, event: ShareCountChange) -> Effect:
    terms = sheet.case.terms
    clause = terms.clauses.of(event.kind)
    before, before_text = _counted(sheet, event.kind, event.shares_before, event.treasury_before)
    after, after_text = _counted(sheet, event.kind, event.shares_after, event.treasury_after)
    if before != event.shares_before and not event.treasury_after:
        sheet.warnings.append(
            _("The company held own shares before the event, but none are given after it. Check this.")
        )
    factor = Fraction(after, before)
    words = _("shares after / shares before")
    sheet.formula(_("Factor (F)"), words, f"{after_text} / {before_text}", show(factor), clause)
    return Effect(clause=clause, factor=factor)


def _counted(sheet: Sheet, kind: str, shares: int, treasury: int) -> tuple[int, str]:
    """The shares that a formula counts, and how to write them."""
    if not treasury:
        return shares, show(shares)
    label = _("The company's own shares")
    if kind not in sheet.case.terms.recalculation.exclude_treasury_shares:
        sheet.fact(label, _("Counted like other shares under these terms"))
        return shares, show(shares)
    sheet.fact(label, _("Left out of the formula under these terms"))
    return shares - treasury, f"({show(shares)} − {show(treasury)})"


def rights_issue(sheet: Sheet, event: RightsIssue) -> Effect:
    clause = sheet.case.terms.clauses.rights_issue
    average = share_average(sheet, event, event.period, clause)
    value = _traded_subscription_right(sheet, event, clause)
    if value is None:
        shares, shares_text = _counted(sheet, "rights_issue", event.shares_before, event.treasury_before)
        value = not_below_zero(
            sheet,
            _("The right's theoretical value (R)"),
            _("most new shares × (A − issue price) / shares before"),
            f"{show(event.max_new_shares)} × ({show_amount(average)} − {show_amount(event.issue_price)})"
            f" / {shares_text}",
            event.max_new_shares * (average - event.issue_price) / shares,
            clause,
        )
    sheet.read_as(Reading.GARBLED_RIGHTS_FORMULA)
    return replace(value_effect(sheet, average, "R", value, clause), why_unchanged=_worthless())


def _traded_subscription_right(sheet: Sheet, event: RightsIssue, clause: str) -> Fraction | None:
    source, label = routes.subscription_right_source(sheet.case, event), _("The right's value (R)")
    if source == "entered" and event.right_value is not None:
        return sheet.entered(label, event.right_value, clause)
    if source == "right" and event.right_quotes:
        method = sheet.case.terms.recalculation.method
        value = sheet.average(label, event.right_quotes, event.period, method, clause)
        if value is None:
            sheet.warnings.append(
                _("The right has no quote in the period, so its theoretical value is used.")
            )
        return value
    if event.kind == "rights_issue" and (event.right_quotes or event.right_value is not None):
        sheet.fact(_("The right's market price"), _("Not used: these terms use the theoretical value"))
    return None


def warrant_issue(sheet: Sheet, event: WarrantIssue | RightsIssue, bounds_move: bool) -> Effect:
    clause = sheet.case.terms.clauses.warrant_issue
    source = _known(routes.warrant_right_source(sheet.case, event), event)
    average = share_average(sheet, event, event.period, clause)
    value = _right_value(sheet, _("The right's value (R)"), event, source, event.period, clause)
    if bounds_move:
        sheet.read_as(Reading.NO_BOUNDS_FORMULA)
    return replace(value_effect(sheet, average, "R", value, clause), why_unchanged=_worthless())


def offer(sheet: Sheet, event: Offer, period: Period) -> Effect:
    clause, label = sheet.case.terms.clauses.offer, _("The offer's value per share (V)")
    source = _known(routes.offer_source(sheet.case, event), event)
    average = share_average(sheet, event, period, clause)
    if source == "security" and event.security_quotes and event.securities_per_share:
        price = security_average(sheet, event.security_quotes, period, "right_value", clause)
        paid = event.price_paid or Fraction(0)
        value = not_below_zero(
            sheet,
            label,
            _("(S − price paid) × securities per share"),
            f"({show_amount(price)} − {show_amount(paid)}) × {show(event.securities_per_share)}",
            (price - paid) * event.securities_per_share,
            clause,
        )
    else:
        value = _right_value(sheet, label, event, source, period, clause)
    return replace(value_effect(sheet, average, "V", value, clause), why_unchanged=_worthless())


def security_average(sheet: Sheet, name: str, period: Period, key: str, clause: str) -> Fraction:
    method = sheet.case.terms.recalculation.method
    return sheet.required_average(_("The security's average price (S)"), name, period, method, key, clause)


def _known(source: routes.Source | None, event: RightsIssue | WarrantIssue | Offer) -> routes.Source:
    if source:
        return source
    if event.price_names():
        problem = _("These terms do not use the right's market price. Enter its value.")
    else:
        problem = _("Enter the right's value, or give its prices.")
    raise NeedsInput(problem, field="right_value")


def _right_value(
    sheet: Sheet,
    label: str,
    event: RightsIssue | WarrantIssue | Offer,
    source: routes.Source,
    period: Period,
    clause: str,
) -> Fraction:
    if source == "right" and event.right_quotes:
        method = sheet.case.terms.recalculation.method
        traded = sheet.average(label, event.right_quotes, period, method, clause)
        if traded is not None:
            return traded
    if event.right_value is None:
        raise NeedsInput(
            _("The right has no quote in %(period)s. Enter its value.") % {"period": period},
            field="right_value",
        )
    return not_below_zero(sheet, label, _("as entered"), "", event.right_value, clause)


def _worthless() -> str:
    return _("The right to take part has no value.")
