"""What an event does to a warrant, before anything is rounded."""

from dataclasses import dataclass
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import show, show_amount
from warrants.rules.choices import Reading
from warrants.rules.events import AnyEvent
from warrants.rules.position import EarlierDividend
from warrants.rules.sheet import Sheet
from warrants.rules.values import Period


@dataclass(frozen=True, kw_only=True)
class Effect:
    """At most one of `factor`, `rate` and `deduction` is set."""

    clause: str
    factor: Fraction = Fraction(1)
    rate: Fraction | None = None
    deduction: Fraction = Fraction(0)
    average: Fraction | None = None  # the share's, if the formula came to use it
    why_unchanged: str = ""
    dividend: EarlierDividend | None = None  # to add to the year's dividends
    reading: str = ""  # where the event can be read in two ways

    @property
    def changes_nothing(self) -> bool:
        return self.factor == 1 and self.rate is None and not self.deduction


def share_average(sheet: Sheet, event: AnyEvent, period: Period, clause: str) -> Fraction:
    method = sheet.case.terms.recalculation.method
    label = _("The share's average price (A)") if sheet.case.company.listed else _("The share's value (A)")
    return sheet.share_average(label, period, method, event.average, "average", clause)


def value_effect(sheet: Sheet, average: Fraction, symbol: str, value: Fraction, clause: str) -> Effect:
    """F = (A + value) / A: shareholders got `value` per share, and holders did not."""
    factor = (average + value) / average
    sheet.formula(
        _("Factor (F)"),
        f"(A + {symbol}) / A",
        f"({show_amount(average)} + {show_amount(value)}) / {show_amount(average)}",
        show(factor),
        clause,
    )
    sheet.read_as(Reading.MISSING_BRACKETS)
    return Effect(clause=clause, factor=factor, average=average)


def not_below_zero(
    sheet: Sheet, label: str, formula: str, figures: str, value: Fraction, clause: str
) -> Fraction:
    result = show_amount(value)
    if value < 0:
        result = _("%(figure)s, which counts as 0") % {"figure": result}
    sheet.formula(label, formula, figures, result, clause)
    return max(value, Fraction(0))
