"""A series' life as it really is: its periods once the reports are known, and its last day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from issuers.base.calendar import ONE_DAY, add_months
from warrants.rules import procedures
from warrants.rules.planning import counted_period
from warrants.rules.procedures import ProcedureDays
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.terms import ExercisePeriod, Terms
from warrants.rules.values import Period


@dataclass(frozen=True)
class Extension:
    """What the company has granted one holder who was barred by inside information."""

    barred_from: date
    bar_ended: date | None = None  # the first day on which the holder is free again
    until: date | None = None  # if sooner than the terms allow


@dataclass(frozen=True)
class RealPeriod:
    """While `awaits_report`, the days are the outer ones. A report too early or late leaves it no day."""

    number: int
    start: date
    end: date
    awaits_report: bool = False

    @property
    def is_usable(self) -> bool:
        return not self.awaits_report and self.start <= self.end


def real_period(number: int, period: ExercisePeriod, report: date | None) -> RealPeriod:
    if not (period.after_report and report):
        return RealPeriod(number, period.start, period.end, awaits_report=bool(period.after_report))
    start, end = report + ONE_DAY, period.after_report.after(report)
    return RealPeriod(number, max(start, period.start), min(end, period.end))


@dataclass(frozen=True)
class Life:
    terms: Terms
    reports: Mapping[int, date] = field(default_factory=dict)  # by the period's number, from 1
    procedures: tuple[ProcedureDays, ...] = ()
    extensions: tuple[Extension, ...] = ()

    @property
    def periods(self) -> list[RealPeriod]:
        stated = enumerate(self.terms.exercise_periods, 1)
        return [real_period(number, period, self.reports.get(number)) for number, period in stated]

    @property
    def ordinary_end(self) -> date:
        return self.periods[-1].end

    @property
    def real_terms(self) -> Terms:
        """With the days that the reports have given, for whatever counts from a period's first day."""
        periods = tuple(
            stated.model_copy(update={"start": real.start, "end": real.end}) if real.is_usable else stated
            for stated, real in zip(self.terms.exercise_periods, self.periods, strict=True)
        )
        return self.terms.model_copy(update={"exercise_periods": periods})

    def period_barred(self, extension: Extension) -> RealPeriod | None:
        """The last period that the bar touched. Without one, or without the clause, nothing is extended."""
        touched = [
            period
            for period in self.periods
            if extension.barred_from <= period.end and period.start < (extension.bar_ended or date.max)
        ]
        return touched[-1] if touched and self.terms.exercise.insider_extension else None

    def extension_end(self, extension: Extension) -> date | None:
        """None while the bar lasts."""
        length = self.terms.exercise.insider_extension
        if not (length and extension.bar_ended):
            return None
        return min(length.after(extension.bar_ended), extension.until or date.max)

    def new_last_day(self, procedure: ProcedureDays) -> date | None:
        return procedures.new_last_day(self.terms, procedure, self.ordinary_end)

    def after_ruling(self, procedure: ProcedureDays) -> Period | None:
        """The three months that the Companies Act gives when a buy-out dispute has eaten the period."""
        requested, ended = procedure.arbitration_requested, procedure.dispute_ended
        end = self._end_by_terms()
        if requested and ended and requested <= end <= add_months(ended, procedures.MONTHS_AFTER_RULING):
            return Period(start=ended, end=procedures.last_day_after_ruling(ended))
        return None

    @property
    def last_day(self) -> date | None:
        """None while it cannot be known: during buy-out arbitration, or while a holder is still barred."""
        end = self._end_by_terms()
        ends = [end]
        for each in self.procedures:
            if each.arbitration_requested and each.arbitration_requested <= end and not each.dispute_ended:
                ends.append(date.max)
            elif extra := self.after_ruling(each):
                ends.append(extra.end)
        end = max(ends)
        for each in self.procedures:
            if dissolved := procedures.dissolved_on(each):
                end = min(end, (procedures.stops_on(self.terms, each) or dissolved) - ONE_DAY)
        return None if end == date.max else end

    @property
    def lapses_on(self) -> date | None:
        """The day after the last, or later if the right could still return."""
        if (last := self.last_day) is None:
            return None
        over = [each.completed for each in self.procedures if procedures.dissolved_on(each)]
        cut_short = [each for each in self.procedures if self.new_last_day(each) and not each.fell_away]
        over += [each.completed for each in cut_short]
        if not over:
            return last + ONE_DAY
        eve = min([self._end_with_extensions(), *(day - ONE_DAY for day in over if day)])
        return None if eve == date.max else max(last, eve) + ONE_DAY

    def early_fixing(self, procedure: ProcedureDays) -> Period | None:
        """The days that fix the strike if this opens exercise before the ordinary ones have been measured."""
        rule = self.terms.strike
        early = procedures.early_exercise(self.terms, procedure, self.ordinary_end)
        if not (early and rule.fixed_early and isinstance(rule.period, CountedPeriod)):
            return None
        is_unfixed = early[0] <= counted_period(rule.period, self.periods[0].start).end
        return counted_period(rule.period, early[0]) if is_unfixed else None

    @property
    def fixes_strike_early(self) -> ProcedureDays | None:
        """The terms fix the strike early for that case alone, so not once it has fallen away."""
        starts = {
            each: period.start
            for each in self.procedures
            if not each.fell_away and (period := self.early_fixing(each))
        }
        return min(starts, key=lambda each: starts[each], default=None)

    @property
    def moved_fixing_period(self) -> Period | None:
        """A counted measuring period, if early exercise or a report has moved it."""
        if procedure := self.fixes_strike_early:
            return self.early_fixing(procedure)
        rule, opens = self.terms.strike.period, self.periods[0].start
        is_moved = opens != self.terms.exercise_periods[0].start
        return counted_period(rule, opens) if is_moved and isinstance(rule, CountedPeriod) else None

    def _end_with_extensions(self) -> date:
        granted = (each for each in self.extensions if self.period_barred(each))
        return max([self.ordinary_end, *(self.extension_end(each) or date.max for each in granted)])

    def _end_by_terms(self) -> date:
        ends = [self._end_with_extensions()]
        set_days = {each: day for each in self.procedures if (day := self.new_last_day(each))}
        ends += [each.while_it_stands(day) for each, day in set_days.items()]
        return min([max(ends), *(day for each, day in set_days.items() if not each.fell_away)])
