"""Terms and figures in words, for reading and for showing what differs."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from issuers.admin.history import describes
from issuers.base.numbers import show_amount, show_exactly
from warrants.models import Judgement, Series
from warrants.rules.choices import Channel
from warrants.rules.events import Adjustment
from warrants.rules.exercise_terms import CutOffTerms, NoticeTerms
from warrants.rules.position import InForce
from warrants.rules.procedure_terms import FinalDayTerms
from warrants.rules.strike_terms import CountedPeriod, StrikeTerms
from warrants.rules.terms import Terms
from warrants.rules.terms_wording import in_words
from warrants.rules.values import Period, Value

Rows = list[tuple[str, str]]


def describe_terms(terms: Terms) -> Iterator[tuple[str, Rows]]:
    """Each section's heading and rows. What the terms leave empty is left out."""
    yield _("The series"), _rows(terms)
    for name, field in Terms.model_fields.items():
        if _is_section(section := getattr(terms, name)) and (rows := _rows(section)):
            yield str(field.title), rows


def terms_in_words(terms: Terms) -> dict[str, str]:
    return {f"{heading}: {label}": text for heading, rows in describe_terms(terms) for label, text in rows}


def figure_labels(figures: InForce | Adjustment) -> dict[str, str]:
    """By key; `period_N` is the strike of exercise period N."""
    return {
        "strike": _("Strike"),
        "floor": _("Lowest strike"),
        "cap": _("Highest strike"),
        **{f"period_{n}": _("Strike in period %(number)s") % {"number": n} for n in figures.period_strikes},
        "shares_per_warrant": _("Shares per warrant"),
    }


def figure_values(figures: InForce | Adjustment) -> dict[str, Fraction]:
    values = {key: getattr(figures, key, None) for key in figure_labels(figures)}
    values |= {f"period_{number}": strike for number, strike in figures.period_strikes.items()}
    return {key: value for key, value in values.items() if value is not None}


def figures_in_words(figures: InForce | Adjustment) -> dict[str, str]:
    labels = figure_labels(figures)
    return {
        labels[key]: show_exactly(value) if key == "shares_per_warrant" else show_amount(value)
        for key, value in figure_values(figures).items()
    }


@describes(Series, "opening")
def _opening(data: dict[str, Any]) -> dict[str, str]:
    return figures_in_words(InForce.parse(data))


@describes(Judgement, "adjustment")
def _adjustment(data: dict[str, Any]) -> dict[str, str]:
    adjustment = Adjustment.parse(data)
    return figures_in_words(adjustment) | {_("Reason"): adjustment.reason, _("Determined by"): adjustment.by}


@describes(Judgement, "reading")
def _reading(reading: str) -> dict[str, str]:
    names = {
        "rights_issue": _("Rights issue of shares"),
        "warrant_issue": _("Rights issue of warrants or convertibles"),
        "with_threshold": _("With the dividend threshold"),
        "without_threshold": _("Without the dividend threshold"),
    }
    return {_("Clause or reading"): names[reading]}


def _is_section(value: object) -> bool:
    return isinstance(value, Value) and not isinstance(value, Period | CountedPeriod)


def _rows(section: Value) -> Rows:
    is_fixed_price = getattr(section, "price", None) is not None
    return [
        (str(field.title), text)
        for name, field in type(section).model_fields.items()
        if name != "format" and (name == "price" or not is_fixed_price) and name not in _idle_keys(section)
        if not _is_section(value := getattr(section, name)) and (text := in_words(name, value))
    ]


def _idle_keys(section: Value) -> tuple[str, ...]:
    """Keys that only qualify a rule which these terms lack."""
    match section:
        case FinalDayTerms(new_last_day_within=None):
            return ("opens_early", "may_extend")
        case StrikeTerms() if not isinstance(section.period, CountedPeriod):
            return ("fixed_early",)
        case CutOffTerms(board_issue=None):
            return ("board_issue_from",)
        case NoticeTerms() if Channel.NEWSPAPER not in section.channels + section.channels_with_euroclear:
            return ("newspaper",)
    return ()
