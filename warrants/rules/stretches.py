"""The stretches of days on which a notice may, or may not, be given."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models.enums import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from issuers.base.calendar import ONE_DAY
from warrants.rules import procedures
from warrants.rules.life import Life
from warrants.rules.procedures import ProcedureDays


class State(TextChoices):
    NOT_YET_OPEN = "not_yet_open", pgettext_lazy("window", "Not yet open")
    OPEN = "open", pgettext_lazy("window", "Open")
    OPEN_EARLY = "open_early", pgettext_lazy("window", "Open early")
    HELD = "held", pgettext_lazy("window", "Notices are held")
    PRELIMINARY = "preliminary", pgettext_lazy("window", "Preliminary subscription")
    STOPPED = "stopped", pgettext_lazy("window", "Stopped")
    LAPSED = "lapsed", pgettext_lazy("window", "Lapsed")


@dataclass(frozen=True)
class Stretch:
    """From `first` up to, but not including, `until`."""

    first: date
    until: date | None
    state: State
    reason: str
    clause: str
    period: int | None = None  # where it is not simply the next one
    procedure: ProcedureDays | None = None

    def __contains__(self, day: date) -> bool:
        return self.first <= day and (self.until is None or day < self.until)


def stretches(life: Life, issued_on: date) -> list[Stretch]:
    """They overlap, and the first that holds a day decides it. Together they hold every day."""
    not_issued = _("The series is not issued until %(day)s.") % {"day": issued_on}
    return [
        Stretch(date.min, issued_on, State.NOT_YET_OPEN, not_issued, ""),
        *_lapse(life),
        *_stops(life),
        *_after_arbitration(life),
        *_after_new_last_day(life),
        *_periods(life),
        *_extensions(life),
        *_early(life),
        *_waiting(life),
    ]


def _lapse(life: Life) -> Iterator[Stretch]:
    if life.lapses_on:
        text = _("The last day to subscribe is %(day)s. Unused warrants then lapse.")
        yield Stretch(
            life.lapses_on, None, State.LAPSED, text % {"day": life.last_day}, life.terms.clauses.lapse
        )


def _stops(life: Life) -> Iterator[Stretch]:
    clauses = life.terms.clauses
    for each in life.procedures:
        if first := procedures.stops_on(life.terms, each):
            text = _("%(procedure)s: no subscription from %(day)s. The right returns if it falls away.")
            until = each.fell_away or (None if procedures.dissolved_on(each) else each.completed)
            reason = text % {"procedure": each.label, "day": first}
            yield Stretch(first, until, State.STOPPED, reason, clauses.of(each.kind), procedure=each)
        if first := each.arbitration_requested:
            text = _(
                "Arbitration on the buy-out was requested on %(day)s, and blocks exercise until it ends."
            )
            clause = clauses.buy_out or _("Companies Act 22:26")
            yield Stretch(
                first, each.dispute_ended, State.STOPPED, text % {"day": first}, clause, procedure=each
            )
    for bar in filter(life.period_barred, life.extensions):
        reason = _("The holder is barred by inside information, and may subscribe once the bar has ended.")
        yield Stretch(bar.barred_from, bar.bar_ended, State.STOPPED, reason, clauses.insider_extension)


def _after_arbitration(life: Life) -> Iterator[Stretch]:
    for each in life.procedures:
        if extra := life.after_ruling(each):
            reason = _("The buy-out dispute has ended, and holders may subscribe until %(day)s.") % {
                "day": extra.end
            }
            clause = life.terms.clauses.buy_out or _("Companies Act 22:26")
            yield Stretch(
                extra.start, extra.end + ONE_DAY, State.OPEN, reason, clause, len(life.periods), each
            )


def _after_new_last_day(life: Life) -> Iterator[Stretch]:
    for each in life.procedures:
        if day := life.new_last_day(each):
            text = _("%(procedure)s: no subscription after %(day)s. The right returns if it falls away.")
            reason, clause = text % {"procedure": each.label, "day": day}, life.terms.clauses.of(each.kind)
            yield Stretch(day + ONE_DAY, each.fell_away, State.STOPPED, reason, clause, procedure=each)


def _periods(life: Life) -> Iterator[Stretch]:
    for period in life.periods:
        if period.is_usable:
            reason = _("The exercise period is %(start)s – %(end)s.") % {
                "start": period.start,
                "end": period.end,
            }
            for each in life.procedures:
                if (day := life.new_last_day(each)) and day < period.end and not each.fell_away:
                    names = {"procedure": each.label, "day": day}
                    reason += " " + _("%(procedure)s: the new last day is %(day)s.") % names
            clause = life.terms.clauses.exercise_period
            yield Stretch(period.start, period.end + ONE_DAY, State.OPEN, reason, clause, period.number)


def _extensions(life: Life) -> Iterator[Stretch]:
    clauses = life.terms.clauses
    for bar in life.extensions:
        if (period := life.period_barred(bar)) and bar.bar_ended and (end := life.extension_end(bar)):
            reason = _("The company has let this holder subscribe until %(day)s.") % {"day": end}
            yield Stretch(
                bar.bar_ended, end + ONE_DAY, State.OPEN, reason, clauses.insider_extension, period.number
            )
    for each in life.procedures:
        if day := life.new_last_day(each):
            reason = _("%(procedure)s: the new last day is %(day)s.") % {"procedure": each.label, "day": day}
            first, until = life.ordinary_end + ONE_DAY, each.while_it_stands(day) + ONE_DAY
            yield Stretch(first, until, State.OPEN, reason, clauses.of(each.kind), procedure=each)


def _early(life: Life) -> Iterator[Stretch]:
    for each in life.procedures:
        if early := procedures.early_exercise(life.terms, each, life.ordinary_end):
            first, last = early[0], min(early[1], life.ordinary_end)
            text = _("%(procedure)s: holders may subscribe early, until %(day)s.")
            reason, clause = text % {"procedure": each.label, "day": last}, life.terms.clauses.of(each.kind)
            yield Stretch(first, last + ONE_DAY, State.OPEN_EARLY, reason, clause, procedure=each)


def _waiting(life: Life) -> Iterator[Stretch]:
    clause = life.terms.clauses.exercise_period
    for period in life.periods:
        if period.awaits_report:
            text = _("No report date is recorded. Exercise opens the day after, %(day)s at the earliest.")
        elif period.is_usable:
            text = _("Exercise opens on %(day)s.")
        else:
            continue
        yield Stretch(
            date.min, period.end + ONE_DAY, State.NOT_YET_OPEN, text % {"day": period.start}, clause
        )
    yield Stretch(date.min, None, State.STOPPED, _("No exercise period remains."), clause)
