"""Terms, events and procedures for the tests of when holders may subscribe."""

from datetime import date, timedelta

from warrants.presets import all_presets
from warrants.rules.cut_offs import EventDays
from warrants.rules.procedures import ProcedureDays
from warrants.rules.terms import Terms
from warrants.rules.windows import Facts, window_on

SEAMLESS, ZAPLOX, ONEFLOW = "fixed-large-dividends", "fixed-all-dividends", "premium-expert-review"
SENSOR, LOGISTEA = "discount-floor-and-cap", "premium-net-strike"
ALL = [SEAMLESS, ZAPLOX, ONEFLOW, SENSOR, LOGISTEA]
YEAR, NEXT_JUNE = ("2025-01-01", "2025-12-31"), ("2026-06-01", "2026-06-30")
DAY = timedelta(days=1)
d = date.fromisoformat


def by_preset(*values):
    return list(zip(ALL, values, strict=True))


def terms_of(preset, *periods, **changes):
    data = all_presets()[preset].terms.model_dump()
    if periods:
        data["exercise_periods"] = [
            dict(zip(("start", "end", "strike"), each, strict=False)) for each in periods
        ]
    return Terms.parse(data | changes)


def dated(values):
    return {key: d(value) if isinstance(value, str) else value for key, value in values.items()}


def event(kind, ex_date="2025-11-03", record_day="2025-11-04", **days):
    return EventDays(kind=kind, label=kind, ex_date=d(ex_date), record_day=d(record_day), **dated(days))


def procedure(kind, **days):
    return ProcedureDays(kind=kind, label=kind, **dated(days))


def facts(preset, period=None, *happenings, **more):
    return Facts(
        terms=terms_of(preset, *filter(None, [period])),
        events=tuple(each for each in happenings if isinstance(each, EventDays)),
        procedures=tuple(each for each in happenings if isinstance(each, ProcedureDays)),
        **more,
    )


def turn(facts, last_day, *extensions):
    """The state on that day, and on the next."""
    return tuple(window_on(facts, day, extensions).state for day in (d(last_day), d(last_day) + DAY))
