"""The parts of a working that every kind of step shares."""

from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.numbers import SPACE, show_amount, show_ratio
from warrants.rules.averages import NOTHING
from warrants.rules.cases import Case
from warrants.rules.clauses import STEP_LABELS
from warrants.rules.position import Position
from warrants.rules.rounding import price_label, prices_of, ratio_label
from warrants.rules.sheet import Sheet
from warrants.rules.values import Period
from warrants.rules.working import Change


def money(amount: Fraction, currency: str) -> str:
    return f"{show_amount(amount)}{SPACE}{currency}"


def figures_of(position: Position) -> dict[str, str]:
    """A position's figures by their labels."""
    prices = {price_label(key): money(price, position.currency) for key, price in prices_of(position).items()}
    return {
        price_label("strike"): _("not yet fixed"),
        **prices,
        ratio_label(): show_ratio(position.shares_per_warrant),
    }


def in_short(position: Position) -> str:
    return "; ".join(f"{label}: {figure}" for label, figure in figures_of(position).items())


def changes(before: Position, after: Position) -> tuple[Change, ...]:
    quota_label = pgettext("working", "Quota value")
    old, new = (
        figures_of(position) | {quota_label: money(position.quota_value, position.currency)}
        for position in (before, after)
    )
    return tuple(
        Change(label=label, before=figure, after=new.get(label, NOTHING), changed=figure != new.get(label))
        for label, figure in old.items()
    )


def summary(before: Position, after: Position, why_unchanged: str = "") -> str:
    words = {
        "old_ratio": show_ratio(before.shares_per_warrant),
        "ratio": show_ratio(after.shares_per_warrant),
        "old_strike": money(before.strike or Fraction(0), before.currency),
        "strike": money(after.strike or Fraction(0), after.currency),
    }
    if figures_of(before) == figures_of(after):
        return " ".join(filter(None, (_("The terms are unchanged."), why_unchanged)))
    if after.strike is None:
        sentence = _(
            "The strike is not yet fixed, and shares per warrant go from %(old_ratio)s to %(ratio)s."
        )
    elif before.shares_per_warrant == after.shares_per_warrant:
        sentence = _(
            "The strike goes from %(old_strike)s to %(strike)s, and shares per warrant stay at %(ratio)s."
        )
    elif words["old_strike"] == words["strike"]:
        sentence = _(
            "The strike stays at %(strike)s, and shares per warrant go from %(old_ratio)s to %(ratio)s."
        )
    else:
        sentence = _(
            "The strike goes from %(old_strike)s to %(strike)s, "
            "and shares per warrant from %(old_ratio)s to %(ratio)s."
        )
    return sentence % words


def note_series(sheet: Sheet) -> None:
    sheet.fact(pgettext("working", "Company"), sheet.case.company.name)
    sheet.fact(pgettext("working", "Series"), sheet.case.terms.name)
    if sheet.so_far:
        sheet.warnings.append(
            _("Provisional: worked out on the prices that there are on %(day)s. The result may change.")
            % {"day": sheet.so_far}
        )


def note_valuer(sheet: Sheet, valued_by: str) -> None:
    sheet.fact(pgettext("working", "Valued by"), valued_by)
    if not sheet.case.company.listed:
        sheet.fact(_("Who values an unlisted share"), sheet.case.terms.recalculation.unlisted_valuer.label)


def other_ex_dates(case: Case, event_index: int | None) -> list[tuple[date, str]]:
    """The day and kind of every event but one."""
    others = [event for index, event in enumerate(case.events) if index != event_index]
    return sorted({(other.ex_date, other.kind) for other in (*others, *case.other_ex_dates)})


def warn_of_other_events(sheet: Sheet, event_index: int | None, period: Period | None) -> None:
    periods = dict.fromkeys(filter(None, [*(read for _name, read in sheet.basis), period]))
    for day, kind in other_ex_dates(sheet.case, event_index):
        words = {"day": day, "event": STEP_LABELS[kind]}
        for measured in periods:
            if day in measured:
                sentence = _(
                    "The period %(period)s holds the ex-date of another event (%(event)s, %(day)s), "
                    "so its prices are not comparable."
                )
            elif period and measured.end < day < period.start and kind in ("split", "bonus_issue"):
                sentence = _(
                    "The number of shares changed after the period %(period)s (%(event)s, %(day)s), "
                    "so its prices are not comparable with later figures."
                )
            else:
                continue
            sheet.warnings.append(sentence % (words | {"period": measured}))
