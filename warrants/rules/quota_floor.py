"""What follows when the quota value stops a strike from falling."""

from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import show, show_amount, show_ratio
from warrants.rules.rounding import Result, price_label, rounded_ratio
from warrants.rules.sheet import Sheet


def warn_of_floor(sheet: Sheet, result: Result) -> None:
    quota_value = show_amount(result.position.quota_value)
    for key, price in result.raised_from.items():
        sheet.warnings.append(
            _("%(figure)s: %(price)s is under the quota value, and is raised to %(quota_value)s.")
            % {"figure": price_label(key), "price": show_amount(price), "quota_value": quota_value}
        )
    if result.under_quota_value and sheet.case.terms.recalculation.quota_value_undertaking:
        sheet.warnings.append(
            _("The company has undertaken to do nothing that takes the strike under the quota value.")
        )


def make_up_ratio(sheet: Sheet, result: Result, average: Fraction | None) -> Fraction | None:
    """The shares per warrant that keep the warrant's value at the raised strike. Proposed, never applied."""
    terms, position = sheet.case.terms, result.position
    computed, quota_value = result.raised_from.get("strike"), position.quota_value
    if computed is None or not terms.recalculation.compensate_below_quota_value:
        return None
    if average is None:
        sheet.warnings.append(_("More shares are to make up for the higher strike. Enter the share's value."))
        return None
    if average <= quota_value:
        sheet.warnings.append(
            _(
                "The share's value, %(value)s, is not above the quota value, so more shares cannot make up "
                "for the higher strike. The board must make a fair adjustment."
            )
            % {"value": show_amount(average)}
        )
        return None
    exact = position.shares_per_warrant * (average - computed) / (average - quota_value)
    label, price = _("Proposed shares per warrant"), show_amount(average)
    sheet.formula(
        label,
        _("shares per warrant × (A − computed strike) / (A − quota value)"),
        f"{show(position.shares_per_warrant)} × ({price} − {show_amount(computed)})"
        f" / ({price} − {show_amount(quota_value)})",
        show(exact),
        terms.clauses.make_up,
    )
    proposal = rounded_ratio(sheet, label, exact)
    sheet.readings.append(
        _('Making up "krona for krona" has no formula in the terms. The proposal keeps the warrant\'s value.')
    )
    sheet.warnings.append(
        _(
            "To make up for the higher strike, %(ratio)s shares per warrant are proposed. "
            "This applies only if it is entered as an adjustment."
        )
        % {"ratio": show_ratio(proposal)}
    )
    return proposal
