"""One event's step, from the position before it to the position after it, with the working."""

from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.errors import Refusal
from warrants.rules import adjustments, routes, wording
from warrants.rules.clauses import Clauses
from warrants.rules.effects import Effect
from warrants.rules.events import AnyEvent, CurrencyChange, Dividend, OtherEvent, ShareCountChange
from warrants.rules.formulas import effects_of, reading_label
from warrants.rules.payouts import fully_compensated
from warrants.rules.planning import PlannedStep
from warrants.rules.position import Carry, EarlierDividend, Position
from warrants.rules.quota_floor import make_up_ratio, warn_of_floor
from warrants.rules.rounding import apply
from warrants.rules.sheet import Sheet
from warrants.rules.values import Period
from warrants.rules.working import Alternative, AlternativeText, Step


def take_event(sheet: Sheet, planned: PlannedStep, event: AnyEvent, carry: Carry) -> Step:
    terms, before = sheet.case.terms, carry.position
    wording.note_series(sheet)
    _note_days(sheet, event)
    share = _share_after(event, before)
    effects, problem = _try_formula(sheet, planned, event, carry)
    effect = effects[0]
    result = apply(sheet, effect, before, share)
    alternatives = _alternatives(sheet, effects, before, share)
    clause, adjustment = effect.clause, None
    if event.adjustment:
        by_formula = None if problem else result.position
        result = adjustments.adjust(sheet, event.adjustment, result)
        adjustment = adjustments.describe(sheet, event.adjustment, by_formula, problem, result.position)
        clause = adjustment.clause
    elif not clause and terms.clauses != Clauses() and not isinstance(event, CurrencyChange):
        sheet.warnings.append(_("No clause of the terms is recorded for this. Check that they cover it."))
    after = result.position

    # A dividend under its threshold never comes to an average, so it has no period and no due day.
    period, due = (planned.period, planned.due) if effect.average or problem else (None, None)
    _note_period(sheet, event, period, due)
    wording.warn_of_other_events(sheet, planned.event_index, period)
    warn_of_floor(sheet, result)
    make_up = None if adjustment else make_up_ratio(sheet, result, effect.average or event.average)
    differ = len({wording.in_short(option.position) for option in alternatives}) > 1
    needs_choice = differ and not (event.reading or event.adjustment)
    _warn_of_result(sheet, after, alternatives if needs_choice else ())
    working = sheet.working(
        _("%(event)s, ex-date %(day)s") % {"event": planned.label, "day": event.ex_date},
        wording.summary(before, after, "" if adjustment else effect.why_unchanged),
        changes=wording.changes(before, after),
        adjustment=adjustment,
        alternatives=tuple(map(_alternative_text, alternatives)),
    )
    return Step(
        kind=event.kind,
        event_index=planned.event_index,
        before=before,
        carry=Carry(position=after, dividends=_dividends_after(event, effect, carry)),
        working=working,
        clause=clause,
        period=period,
        average=effect.average,
        due=due,
        under_quota_value=result.under_quota_value,
        breaks_undertaking=result.under_quota_value and terms.recalculation.quota_value_undertaking,
        make_up_ratio=make_up,
        alternatives=alternatives,
        needs_choice=needs_choice,
        price_basis=tuple(dict.fromkeys(sheet.basis)),
    )


def _try_formula(
    sheet: Sheet, planned: PlannedStep, event: AnyEvent, carry: Carry
) -> tuple[list[Effect], str]:
    """The effects; or, where an adjustment can stand in for a formula that fails, why it failed."""
    terms = sheet.case.terms
    try:
        return effects_of(sheet, event, planned.period, carry), ""
    except Refusal as refusal:
        if not event.adjustment:
            raise
        if isinstance(event, OtherEvent):
            return [Effect(clause="")], _("No formula fits this event.")
        if not adjustments.stands_alone(event.adjustment, carry.position, terms.recalculation.strike_only):
            raise
        dividend = None
        if isinstance(event, Dividend) and not routes.is_handed_out(sheet.case, event):
            dividend = fully_compensated(event)
        return [Effect(clause=terms.clauses.of(event.kind), dividend=dividend)], " ".join(refusal.problems)


def _share_after(event: AnyEvent, before: Position) -> Position:
    """`before`, with the quota value and the currency that hold after the event."""
    scale = Fraction(1) if event.kind == "bonus_issue" else _per_share_scale(event)
    currency = event.currency if isinstance(event, CurrencyChange) else before.currency
    quota_value = event.quota_value_after or before.quota_value * scale
    return Position.parse(dict(before) | {"quota_value": quota_value, "currency": currency})


def _per_share_scale(event: AnyEvent) -> Fraction:
    """What an amount per share before the event is to be multiplied by, to be one per share after it."""
    if isinstance(event, ShareCountChange):
        return Fraction(event.shares_before, event.shares_after)
    return event.rate if isinstance(event, CurrencyChange) else Fraction(1)


def _dividends_after(event: AnyEvent, effect: Effect, carry: Carry) -> tuple[EarlierDividend, ...]:
    if effect.dividend:
        return (*carry.dividends, effect.dividend)
    if (scale := _per_share_scale(event)) == 1:
        return carry.dividends
    return tuple(
        EarlierDividend.parse(
            {
                "paid": old.paid,
                "amount": old.amount * scale,
                "compensated": old.compensated * scale,
                "restated": True,
            }
        )
        for old in carry.dividends
    )


def _alternatives(
    sheet: Sheet, effects: list[Effect], before: Position, share: Position
) -> tuple[Alternative, ...]:
    return tuple(
        Alternative(
            label=reading_label(effect.reading),
            reading=effect.reading,
            clause=effect.clause,
            position=apply(Sheet(sheet.case), effect, before, share).position,
            chosen=effect is effects[0],
        )
        for effect in effects
        if effect.reading
    )


def _alternative_text(option: Alternative) -> AlternativeText:
    return AlternativeText(
        label=option.label,
        reading=option.reading,
        clause=option.clause,
        result=wording.in_short(option.position),
        chosen=option.chosen,
    )


def _note_days(sheet: Sheet, event: AnyEvent) -> None:
    sheet.fact(pgettext("working", "Resolved"), event.resolved)
    sheet.fact(pgettext("working", "Ex-date"), event.ex_date)
    sheet.fact(pgettext("working", "Record date"), event.record_date)
    if isinstance(event, ShareCountChange):
        sheet.fact(pgettext("working", "The new terms apply"), _("After the record date"))


def _note_period(sheet: Sheet, event: AnyEvent, period: Period | None, due: date | None) -> None:
    rules = sheet.case.terms.recalculation
    sheet.fact(pgettext("working", "Averaging period"), period)
    sheet.fact(pgettext("working", "New terms due"), due)
    sheet.fact(_("Who recalculates"), rules.recalculated_by.label)
    if period or event.average:
        wording.note_valuer(sheet, event.valued_by)
    if rules.expert_review:
        sheet.fact(
            _("If a holder disagrees"), _("An independent expert rules, and the ruling binds all holders")
        )
    paid = event.paid if isinstance(event, Dividend) else None
    if rules.dividend_due_by_payment and paid and period and paid < (due or period.end):
        sheet.warnings.append(
            _(
                "The terms want the new figures by the payment day, %(paid)s, but the averaging period runs "
                "until %(end)s. They are taken to be due after the period."
            )
            % {"paid": paid, "end": period.end}
        )


def _warn_of_result(sheet: Sheet, after: Position, undecided: tuple[Alternative, ...]) -> None:
    if undecided:
        sheet.warnings.append(
            _('The two readings give different results. "%(reading)s" is used until the board has chosen.')
            % {"reading": undecided[0].label}
        )
    if not after.shares_per_warrant:
        sheet.warnings.append(
            _("After rounding, a warrant gives no shares at all. A fair adjustment is needed.")
        )
