"""May a holder subscribe on a day, and is the result final?"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from warrants.rules import cut_offs
from warrants.rules.choices import DuringReconstruction
from warrants.rules.cut_offs import EventDays, Hold
from warrants.rules.life import Extension, Life
from warrants.rules.procedures import ProcedureDays
from warrants.rules.stretches import State, Stretch, stretches
from warrants.rules.terms import Terms

__all__ = ["Execution", "Facts", "Segment", "State", "Window", "execution_on", "segments", "window_on"]

Extensions = tuple[Extension, ...]


@dataclass(frozen=True, kw_only=True)
class Facts:
    """All that decides a series' windows. `terms` are as entered, and `amendments` in date order."""

    terms: Terms
    amendments: tuple[tuple[date, Terms], ...] = ()
    issued_on: date = date.min
    reports: Mapping[int, date] = field(default_factory=dict)
    procedures: tuple[ProcedureDays, ...] = ()
    events: tuple[EventDays, ...] = ()
    # From a day, until the day on which a fixing came into force, if one has.
    unfixed: tuple[tuple[date, date | None], ...] = ()

    def terms_on(self, day: date) -> Terms:
        return [self.terms, *(terms for first, terms in self.amendments if first <= day)][-1]

    def life(self, day: date = date.max, extensions: Extensions = ()) -> Life:
        """Under the terms of `day`; by default the newest."""
        return Life(self.terms_on(day), self.reports, self.procedures, extensions)


@dataclass(frozen=True)
class Execution:
    """What becomes of a valid notice that is ready to be executed on a day, even one after the last."""

    holds: tuple[Hold, ...]
    executable_from: date | None  # None while it depends on a decision of the board
    strike_unfixed: bool
    takes_part_in: tuple[EventDays, ...]  # it keeps the terms from before these
    preliminary_until: tuple[EventDays, ...]  # it is settled again as each of these is approved

    @property
    def waits_for(self) -> tuple[EventDays, ...]:
        return tuple(hold.event for hold in self.holds if hold.event)


@dataclass(frozen=True)
class Window:
    day: date
    state: State
    reason: str
    clause: str
    period: int  # the number of the exercise period whose strike applies, from 1
    is_early: bool
    procedure: ProcedureDays | None  # that opens, extends or stops exercise
    needs_consent: bool  # of the administrator in a reconstruction, possibly
    execution: Execution
    last_day: date | None  # None while it cannot be known

    @property
    def may_subscribe(self) -> bool:
        """Whether a notice received on the day is valid."""
        return self.state not in (State.NOT_YET_OPEN, State.STOPPED, State.LAPSED)


@dataclass(frozen=True)
class Segment:
    first: date
    last: date | None  # None for the last one, which goes on
    state: State
    reason: str
    clause: str

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= (self.last or date.max)


def window_on(facts: Facts, day: date, extensions: Extensions = ()) -> Window:
    """`extensions` are one holder's. Without any, the answer is that for holders in general."""
    life = facts.life(day, extensions)
    all_stretches = stretches(life, facts.issued_on)
    stretch = _with_return(
        next(each for each in all_stretches if day in each), all_stretches, day, life.terms
    )
    period = stretch.period or next(
        (each.number for each in life.periods if day <= each.end), len(life.periods)
    )
    execution = execution_on(facts, day, period)
    state, reason, clause = stretch.state, stretch.reason, stretch.clause
    if state in (State.OPEN, State.OPEN_EARLY) and execution.holds:
        state, reason, clause = State.HELD, execution.holds[0].reason, execution.holds[0].clause
    elif state in (State.OPEN, State.OPEN_EARLY) and execution.preliminary_until:
        event = execution.preliminary_until[0]
        text = _("%(event)s: shares are interim at the old terms, and settled again once the new ones apply.")
        state, reason = State.PRELIMINARY, text % {"event": event.label}
        clause = cut_offs.clause_of(life.terms, event)
    return Window(
        day=day,
        state=state,
        reason=reason,
        clause=clause,
        period=period,
        is_early=stretch.state == State.OPEN_EARLY,
        procedure=stretch.procedure,
        needs_consent=_needs_consent(life, day),
        execution=execution,
        last_day=facts.life(extensions=extensions).last_day,
    )


def execution_on(facts: Facts, day: date, period: int = 1) -> Execution:
    """`period` is the one in which the notice was given: it may have a strike of its own."""
    terms = facts.terms_on(day)
    all_holds = _holds(facts, terms, period)
    holds = tuple(hold for hold in all_holds if day in hold)
    free: date | None = day
    while free and (hold := next((each for each in all_holds if free in each), None)):
        free = hold.released
    pending = [event for event in facts.events if day < (event.fixed_on or date.max)]
    missed = [event for event in pending if day > cut_offs.last_day_to_take_part(terms, event)]
    return Execution(
        holds=holds,
        executable_from=free,
        strike_unfixed=any(hold.event is None for hold in holds),
        takes_part_in=tuple(event for event in pending if event not in missed),
        preliminary_until=tuple(event for event in missed if event.recalculates),
    )


def segments(facts: Facts, first: date, extensions: Extensions = ()) -> list[Segment]:
    """The states from `first` on. Neighbours that say the same are one segment."""
    found: list[Segment] = []
    for day in [first, *sorted(day for day in _turning_days(facts, extensions) if day > first)]:
        window = window_on(facts, day, extensions)
        segment = Segment(day, None, window.state, window.reason, window.clause)
        if not found:
            found.append(segment)
        elif replace(found[-1], first=day) != segment:
            found[-1:] = [replace(found[-1], last=day - ONE_DAY), segment]
    return found


def _holds(facts: Facts, terms: Terms, period: int) -> list[Hold]:
    has_own_strike = any(each.strike for each in terms.exercise_periods[period - 1 : period])
    reason = _("A notice is valid, but is held until the board has fixed the strike.")
    unfixed = [
        Hold(*days, reason, terms.clauses.strike_fixing) for days in facts.unfixed if not has_own_strike
    ]
    return unfixed + [hold for event in facts.events if (hold := cut_offs.hold_for(terms, event))]


def _with_return(stretch: Stretch, all_stretches: list[Stretch], day: date, terms: Terms) -> Stretch:
    """Says so, if a stop has been lifted within this open stretch."""
    for stop in all_stretches if stretch.state == State.OPEN and not stretch.procedure else ():
        lifted = stop.state == State.STOPPED and stop.procedure and stop.procedure.fell_away
        if stop.procedure and lifted and stop.first < lifted and stretch.first < lifted <= day:
            text = _("%(procedure)s fell away on %(day)s, and the right to subscribe has returned.")
            reason = text % {"procedure": stop.procedure.label, "day": lifted}
            clause = stop.clause if stop.procedure.kind == "bankruptcy" else terms.clauses.restored
            return replace(stretch, reason=f"{reason} {stretch.reason}", clause=clause or stop.clause)
    return stretch


def _needs_consent(life: Life, day: date) -> bool:
    return life.terms.exercise.during_reconstruction == DuringReconstruction.WITH_CONSENT and any(
        (each.resolved or date.max) <= day < (each.completed or each.fell_away or date.max)
        for each in life.procedures
        if each.kind == "reconstruction"
    )


def _turning_days(facts: Facts, extensions: Extensions) -> set[date]:
    """Every day on which the state can differ from that of the day before."""
    days: set[date | None] = {day for pair in facts.unfixed for day in pair}
    days |= {each.fell_away for each in facts.procedures}
    for applies_from in (date.min, *(day for day, _terms in facts.amendments)):
        life = facts.life(applies_from, extensions)
        days |= {applies_from, *(period.end + ONE_DAY for period in life.periods)}
        days |= {day for each in stretches(life, facts.issued_on) for day in (each.first, each.until)}
        for event in facts.events:
            hold = cut_offs.hold_for(life.terms, event)
            days |= {cut_offs.last_day_to_take_part(life.terms, event) + ONE_DAY, event.fixed_on}
            days.add(hold.released if hold else None)
    return {day for day in days if day}
