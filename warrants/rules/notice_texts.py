"""What a notice says about a series' figures, its exercise and its terms."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import show_ratio
from warrants.rules.notices import PLACEHOLDERS, Content
from warrants.rules.position import Position
from warrants.rules.terms import Terms
from warrants.rules.terms_wording import in_words
from warrants.rules.values import Period, Value
from warrants.rules.wording import money


@dataclass(frozen=True, kw_only=True)
class NewFigures:
    """A step that the board has approved. Without an `event` it fixed the strike."""

    event: str
    before: Position
    after: Position
    decided: date | None
    applies_from: date
    clause: str
    average: Fraction | None = None
    measured: Period | None = None
    replaces: date | None = None  # the day of the decision that it corrects
    is_reversal: bool = False
    by_formula: bool = True


def figures(position: Position, period: int) -> dict[str, object]:
    strike, unit = position.strike_in(period), position.currency
    return {
        "strike": money(strike, unit) if strike else _("not yet fixed"),
        "floor": position.floor and not strike and money(position.floor, unit),
        "cap": position.cap and not strike and money(position.cap, unit),
        "ratio": show_ratio(position.shares_per_warrant),
    }


def new_figures(step: NewFigures, period: int, days: Period, later: Position | None = None) -> Content:
    """`later` is the position now, if a further step has been approved since."""
    before, after = figures(step.before, period), figures(step.after, period)
    if step.event:
        subject = _("Recalculated terms for warrants %(series)s")
        text = _(
            "%(company)s has recalculated the warrants of series %(series)s, as their terms provide. "
            "You do not need to do anything because of this."
        )
    else:
        subject = _("The strike for warrants %(series)s has been fixed")
        text = _("%(company)s has fixed the strike for the warrants of series %(series)s at %(strike)s.")
    statements = [_("The figures apply to subscriptions executed from %(day)s.") % {"day": step.applies_from}]
    if step.is_reversal:
        statements.insert(0, _("The event was cancelled, so its recalculation has been undone."))
    elif step.replaces:
        statements.insert(0, _("The figures replace those decided on %(day)s.") % {"day": step.replaces})
    if not step.by_formula:
        statements.append(_("The figures were set by an assessment under the terms, and not by the formula."))
    if later:
        statements.append(
            _(
                "The terms have since been recalculated again. The strike is now %(strike)s, and the number "
                "of shares per warrant is %(ratio)s."
            )
            % figures(later, period)
        )
    return Content(
        subject=subject % PLACEHOLDERS,
        text=text % PLACEHOLDERS,
        facts={
            "event": step.event,
            "strike_before": step.before.strike_in(period) and before["strike"],
            **{key: after[key] for key in ("strike", "floor", "cap")},
            "ratio_before": before["ratio"] != after["ratio"] and before["ratio"],
            "ratio": after["ratio"],
            "average": step.average and money(step.average, step.before.currency),
            "measured": step.measured,
            "decided": step.decided,
            "exercise_period": days,
            "clause": step.clause,
        },
        more_facts=[
            (_("Strike in period %(number)s") % {"number": number}, money(strike, step.after.currency))
            for number, strike in step.after.period_strikes.items()
            if number > period
        ],
        statements=statements,
    )


def exercise(
    terms: Terms, days: Period, facts: dict[str, object], *, is_ending: bool, is_final: bool, caveat: str
) -> Content:
    """`caveat` tells of an event that makes subscriptions wait, or preliminary."""
    if is_ending:
        subject = _("Last days to subscribe with warrants %(series)s")
        text = _(
            "The period for subscribing for shares in %(company)s with warrants of series %(series)s "
            "ends on %(last_day)s."
        )
    else:
        subject = _("Exercise of warrants %(series)s")
        text = _(
            "You can subscribe for shares in %(company)s with your warrants of series %(series)s "
            "during the period %(exercise_period)s."
        )
    rules = terms.exercise
    statements = [
        _("Your subscription notice must have arrived by %(day)s.") % {"day": days.end},
        _("Warrants that have not been used by then lapse without compensation.")
        if is_final
        else _("Warrants that are not used now can be used in a later exercise period."),
        _("Payment is due within %(time)s of the subscription notice.") % {"time": rules.payment_within}
        if rules.payment_within
        else _("Payment is due together with the subscription notice."),
        _("A subscription notice is binding, and cannot be taken back.") if rules.binding else "",
        _("Only whole shares can be subscribed for."),
        _("The terms also let you ask for net strike: fewer shares, at the quota value.")
        if terms.net_strike
        else "",
        caveat,
    ]
    return Content(
        subject=subject % PLACEHOLDERS,
        text=text % PLACEHOLDERS,
        facts={
            "exercise_period": days,
            "last_day": days.end,
            **facts,
            "clause": terms.clauses.exercise_period,
        },
        statements=[" ".join(filter(None, group)) for group in (statements[:2], statements[2:])],
    )


def amended(before: Terms, after: Terms, applies_from: date, facts: dict[str, object]) -> Content:
    return Content(
        subject=_("Amended terms for warrants %(series)s") % PLACEHOLDERS,
        text=_("%(company)s has amended the terms of the warrants of series %(series)s, as set out below.")
        % PLACEHOLDERS,
        more_facts=list(_changes(before, after)),
        facts={"applies_from": applies_from, **facts, "clause": after.clauses.amendment},
        statements=[_("In all other respects the terms apply as before.")],
    )


def free_text(facts: dict[str, object]) -> Content:
    return Content(subject="", text="", facts=facts)


def _changes(before: Value, after: Value, heading: str = "") -> Iterator[tuple[str, str]]:
    for name, field in type(after).model_fields.items():
        old, new, label = getattr(before, name), getattr(after, name), f"{heading}{field.title}"
        if old == new:
            continue
        if type(old) is type(new) and isinstance(new, Value) and not isinstance(new, Period):
            yield from _changes(old, new, f"{label}: ")
        else:
            words = {"old": in_words(name, old, ", ") or "–", "new": in_words(name, new, ", ") or "–"}
            yield label, _("%(new)s (before: %(old)s)") % words
