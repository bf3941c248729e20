"""On the pages of a procedure, an event and a fixing: what they mean for exercise in each series."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.admin.kit import Link, Page, Section, section
from warrants.admin.windows import TONES
from warrants.models import Recalculation, Series
from warrants.rules import cut_offs, procedures
from warrants.rules.choices import DuringReconstruction, NoticeTime
from warrants.rules.life import Life
from warrants.rules.procedure_terms import PlanTerms
from warrants.rules.procedures import ProcedureDays
from warrants.rules.values import Period
from warrants.services.recalculations import NewFigures
from warrants.services.windows import Windows


@section("procedure")
def effect_of_procedure(procedure_page: Page) -> Section | None:
    if procedure_page.record.is_cancelled:
        return None
    effects = [_effect(procedure_page, series) for series in procedure_page.record.company.series_set.all()]
    return Section("admin/warrants/procedure_effects.html", {"effects": effects})


def _effect(procedure_page: Page, series: Series) -> dict[str, Any]:
    windows, today = Windows(series), timezone.localdate()
    life, window = windows.life(), windows.on(today)
    days = next(each for each in life.procedures if each.key == procedure_page.record.pk)
    effect = {"series": series, "window": window, "tone": TONES[window.state]}
    began = min(procedure_page.record.dated_stages()[0][0], today)
    if began > (windows.last_day_of_anyone or date.max) and began > life.ordinary_end:
        return effect
    buttons: list[Link] = []
    if procedures.latest_new_last_day(life.terms, days, life.ordinary_end) and not days.fell_away:
        label = _("Change the last day") if days.new_last_day else _("Set a new last day")
        buttons = procedure_page.link(label, "last_day", series, is_primary=not days.new_last_day)
    return effect | {
        "clause": life.terms.clauses.of(days.kind),
        "facts": [(label, text) for label, text in _facts(life, days) if text],
        "warnings": procedures.warnings(life.terms, days, life.ordinary_end, today),
        "buttons": [replace(button, url=f"{button.url}?procedure={days.key}") for button in buttons],
    }


def _facts(life: Life, days: ProcedureDays) -> Iterator[tuple[str, Any]]:
    terms, end = life.terms, life.ordinary_end
    rule = procedures.meeting_rule(terms, days)
    follows_convening = rule and days.meeting and rule.notice_time != NoticeTime.BEFORE_MEETING
    when = rule.notice_time.label if rule and follows_convening else None
    yield _("The holders must be told by"), procedures.notice_due(terms, days) or when
    if early := procedures.early_exercise(terms, days, end):
        yield (
            _("Early exercise"),
            Period(start=early[0], end=early[1]) if early[0] < life.periods[-1].start else None,
        )
    elif not days.holders_told and (until := procedures.early_until(terms, days, end)):
        yield _("Early exercise"), _("From the day the holders are told, until %(day)s") % {"day": until}
    yield _("The strike is fixed from the prices of"), None if days.fell_away else life.early_fixing(days)
    if latest := procedures.latest_new_last_day(terms, days, end):
        yield _("New last day"), days.new_last_day or _("Not set; %(day)s at the latest") % {"day": latest}
    yield _("The holders must be reminded by"), procedures.reminder_due(terms, days)
    yield _("Exercise stops"), _stop_in_words(life, days)
    yield _("Extra time after the dispute"), life.after_ruling(days)


def _stop_in_words(life: Life, days: ProcedureDays) -> Any:
    if day := procedures.stops_on(life.terms, days) or days.arbitration_requested:
        return day
    if days.fell_away or days.completed:
        return None
    if days.kind == "reconstruction":
        return DuringReconstruction(life.terms.exercise.during_reconstruction).label
    if days.kind == "buy_out":
        return _("When arbitration is requested")
    rule = procedures.meeting_rule(life.terms, days)
    if isinstance(rule, PlanTerms) and procedures.stops_at_registration(rule, days):
        return _("When Bolagsverket registers it")
    return _("When it is resolved") if rule else None


@section("action", position=10)
def cut_offs_of_event(action_page: Page) -> Section | None:
    rows, today = [], timezone.localdate()
    for series in action_page.record.company.series_set.all():
        facts = Windows(series).facts
        if event := next((each for each in facts.events if each.key == action_page.record.pk), None):
            terms = facts.terms_on(event.ex_date)
            hold = cut_offs.hold_for(terms, event)
            later = _("Executed preliminarily") if event.recalculates else _("Executed as usual")
            rows.append(
                {
                    "series": series,
                    "last_day": cut_offs.last_day_to_take_part(terms, event),
                    "later": pgettext("a later notice", "Held") if hold else later,
                    "clause": hold.clause if hold else cut_offs.clause_of(terms, event),
                    "told_by": cut_offs.holders_told_by(terms, event),
                    "warnings": [] if event.fixed_on else cut_offs.warnings(terms, event, today),
                }
            )
    return Section("admin/warrants/cut_offs.html", {"rows": rows}) if rows else None


@section(f"decision:{NewFigures.name}", position=-1)
def why_fixed_early(decision_page: Page) -> Section | None:
    row: Recalculation = decision_page.record.recalculation
    if row.action_id or not (measured := row.case["fixing"]["period"]):
        return None
    life = Windows(row.series).life()
    cause = next(
        (each for each in life.procedures if life.early_fixing(each) == Period.parse(measured)), None
    )
    context = {"cause": cause, "clause": cause and life.terms.clauses.of(cause.kind)}
    return Section("admin/warrants/fixed_early.html", context) if cause else None
