"""Recording the days that move a series' exercise."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import Procedure, User
from issuers.services.access import act_on, assign, remove, require_reason, store
from issuers.services.decisions import facts_changed
from warrants.models import Holder, InsiderExtension, NewLastDay, ReportDate, Series
from warrants.rules.life import real_period
from warrants.rules.procedures import latest_new_last_day
from warrants.services.windows import Windows, extension_of

EXTENSION_DAYS = ("barred_from", "bar_ended", "until")


@transaction.atomic
def set_report_dates(
    *, user: User, series: Series, days: Mapping[int, date | None], reason: str = ""
) -> None:
    """By the period's number. A planned day may be given, and None takes a day away."""
    act_on(series, user)
    periods = dict(enumerate(Windows(series).life().terms.exercise_periods, 1))
    for number, day in days.items():
        if number not in periods or not periods[number].after_report:
            raise Refusal(_("No report opens this exercise period."))
        if day and not real_period(number, periods[number], day).is_usable:
            text = _("Such a report leaves no day to subscribe within %(period)s. Amend the terms first.")
            raise Refusal(text % {"period": periods[number]}, field=f"period_{number}")
        row = ReportDate.objects.filter(series=series, period=number).first()
        why = require_reason(reason) if row and row.published != day else None
        if day:
            row = row or ReportDate(company=series.company, series=series, period=number)
            row.published = day
            store(row, user, why)
        elif row:
            remove(row, user, why)
    facts_changed(series.company)


@transaction.atomic
def set_new_last_day(
    *, user: User, series: Series, procedure: Procedure, day: date, reason: str = ""
) -> NewLastDay:
    act_on(series, user)
    life = Windows(series).life()
    days = next((each for each in life.procedures if each.key == procedure.pk and not each.fell_away), None)
    latest = days and latest_new_last_day(life.terms, days, life.ordinary_end)
    if not (days and days.announced and latest):
        raise Refusal(_("The terms of this series give no new last day for this procedure."))
    if not days.announced < day <= latest:
        text = _(
            "The day must come after the announcement on %(announced)s, and be %(latest)s at the latest."
        )
        raise Refusal(text % {"announced": days.announced, "latest": latest}, field="day")
    row = NewLastDay.objects.filter(series=series, procedure=procedure).first()
    why = require_reason(reason) if row and row.day != day else None
    row = row or NewLastDay(company=series.company, series=series, procedure=procedure)
    row.day = day
    store(row, user, why)
    facts_changed(series.company)
    return row


@transaction.atomic
def grant_extension(
    *, user: User, series: Series, holder: Holder, reason: str, **days: Any
) -> InsiderExtension:
    """`reason` is who granted it and when. The inside information itself does not belong here."""
    act_on(series, user)
    return _save(
        InsiderExtension(company=series.company, series=series, holder=holder.current), user, reason, days
    )


@transaction.atomic
def update_extension(
    *, user: User, extension: InsiderExtension, reason: str, **days: Any
) -> InsiderExtension:
    act_on(extension, user)
    return _save(extension, user, reason, days)


@transaction.atomic
def withdraw_extension(*, user: User, extension: InsiderExtension, reason: str) -> None:
    act_on(extension, user)
    remove(extension, user, require_reason(reason))
    facts_changed(extension.company)


def _save(row: InsiderExtension, user: User, reason: str, days: dict[str, Any]) -> InsiderExtension:
    assign(row, days, EXTENSION_DAYS)
    life = Windows(row.series).life()
    if not (length := life.terms.exercise.insider_extension):
        raise Refusal(_("The terms of this series give no extension for inside information."))
    for name in ("barred_from", "bar_ended"):
        if (getattr(row, name) or date.min) > timezone.localdate():
            raise Refusal(_("Record this once it has happened. The day lies in the future."), field=name)
    if row.bar_ended and row.bar_ended <= row.barred_from:
        raise Refusal(_("The bar must end after it began."), field="bar_ended")
    if not life.period_barred(extension_of(row)):
        raise Refusal(_("The bar does not touch any exercise period."), field="barred_from")
    if row.until and not row.bar_ended:
        raise Refusal(_("The last day can be set only once the bar has ended."), field="until")
    if row.until and row.bar_ended and not row.bar_ended <= row.until <= length.after(row.bar_ended):
        limits = {"first": row.bar_ended, "last": length.after(row.bar_ended)}
        raise Refusal(_("The terms allow a day from %(first)s to %(last)s.") % limits, field="until")
    others = InsiderExtension.objects.filter(series=row.series, holder__in=row.holder.aliases()).exclude(
        pk=row.pk
    )
    if any(
        other.barred_from < (row.bar_ended or date.max) and row.barred_from < (other.bar_ended or date.max)
        for other in others
    ):
        raise Refusal(_("A bar is already recorded for this holder on some of these days."))
    store(row, user, require_reason(reason))
    facts_changed(row.company)
    return row
