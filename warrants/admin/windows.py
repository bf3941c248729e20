"""When a series may be exercised: today's state, the timeline, and any other day or holder."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.admin.kit import Form, Page, Section, Task, page, section, task_source
from issuers.base.forms import DayField
from issuers.models import Company, Procedure, Role, User
from issuers.models.base import page_url
from warrants.admin.holder_field import HolderField
from warrants.models import Holder, InsiderExtension, Series, TermsVersion
from warrants.rules import procedures
from warrants.rules.life import Life
from warrants.rules.terms import ExercisePeriod
from warrants.rules.windows import Segment, State
from warrants.services.windows import Windows, extension_of

REPORT_ASKED_FOR = timedelta(days=31)  # before the period can open at the earliest
TONES = {
    State.NOT_YET_OPEN: "neutral",
    State.OPEN: "good",
    State.OPEN_EARLY: "good",
    State.HELD: "waiting",
    State.PRELIMINARY: "waiting",
    State.STOPPED: "bad",
    State.LAPSED: "neutral",
}
WIDTH = 1000  # of the drawing, in its own units


@dataclass(frozen=True)
class Band:
    segment: Segment
    x: int
    width: int
    tone: str
    mark: int | None  # where the day in question is, if it is in this band


def bands(segments: list[Segment], day: date) -> list[Band]:
    """Roughly to scale: two weeks of exercise must stay visible after three years of waiting."""
    lengths = [(each.last - each.first).days + 1 if each.last else 0 for each in segments]
    total = sum(lengths) or 1
    weights = [min(max(12 * length, total), 5 * total) for length in lengths]
    edges = [WIDTH * reached // sum(weights) for reached in accumulate(weights, initial=0)]
    found = []
    for segment, length, left, right in zip(segments, lengths, edges, edges[1:], strict=False):
        halves, of = (2 * (day - segment.first).days + 1, 2 * length) if length else (1, 2)
        mark = left + (right - left) * halves // of if day in segment else None
        found.append(Band(segment, left, right - left, TONES[segment.state], mark))
    return found


def window_context(windows: Windows, day: date, holder: Holder | None = None) -> dict[str, Any]:
    window = windows.on(day, holder)
    return {"window": window, "tone": TONES[window.state], "bands": bands(windows.segments(holder), day)}


def days_to_record(series: Series, life: Life, today: date) -> Iterator[Task]:
    if today >= (life.lapses_on or date.max):
        return
    for period in life.periods:
        if period.awaits_report and period.start - REPORT_ASKED_FOR <= today <= period.end:
            detail = _("%(series)s: exercise cannot open until it is known.") % {"series": series}
            title, url = _("Record the report date"), page_url(series, "reports")
            tone = "bad" if today >= period.start else "waiting"
            yield Task(series.company, title, detail, title, url, "event", tone)
    for each in life.procedures:
        latest = procedures.latest_new_last_day(life.terms, each, life.ordinary_end)
        if latest and not (each.new_last_day or each.fell_away or each.completed):
            text = _("%(series)s, %(procedure)s: it must be %(day)s at the latest.")
            detail = text % {"series": series, "procedure": each.label, "day": latest}
            url = f"{page_url(series, 'last_day')}?procedure={each.key}"
            yield Task(series.company, _("Set a new last day"), detail, _("Set the day"), url, "event", "bad")


@task_source
def missing_days(user: User) -> Iterator[Task]:
    today, kept = timezone.localdate(), Company.objects.kept_by(user)
    announced = Procedure.objects.filter(
        company__in=kept, announced__isnull=False, is_cancelled=False, fell_away=None, completed=None
    )
    concerned = Q(company__in=announced.values("company")) | Q(pk__in=_near_a_report(kept, today))
    for series in Series.objects.filter(concerned).select_related("company"):
        yield from days_to_record(series, Windows(series).life(), today)


def _near_a_report(companies: QuerySet[Company], today: date) -> set[int]:
    """The series that may await one. Working out the life of every series would take far longer."""
    with_reports = TermsVersion.objects.filter(company__in=companies, follows_reports=True).order_by()
    return {
        series
        for series, periods in with_reports.values_list("series", "data__exercise_periods")
        for period in map(ExercisePeriod.parse, periods)
        if period.after_report and period.start - REPORT_ASKED_FOR <= today <= period.end
    }


@section("series", position=-10)
def exercise(series_page: Page) -> Section:
    series, today = series_page.record, timezone.localdate()
    windows = Windows(series)
    life, is_secretary = windows.life(), Role.SECRETARY in series_page.roles
    buttons = series_page.link(_("Another day or holder"), "window")
    if any(period.after_report for period in life.terms.exercise_periods):
        buttons += series_page.link(_("Report date"), "reports")
    if life.terms.exercise.insider_extension:
        buttons += series_page.link(_("Extend for a holder"), "extend")
    # Who has had inside information is for the secretary alone to see.
    rows = InsiderExtension.objects.filter(series=series).select_related("holder") if is_secretary else []
    context = {
        **window_context(windows, today),
        "tasks": list(days_to_record(series, life, today)) if is_secretary else [],
        "buttons": buttons,
        "extensions": [(row, _granted_until(windows.life(row.holder), row)) for row in rows],
    }
    return Section("admin/warrants/windows.html", context)


def _granted_until(life: Life, row: InsiderExtension) -> date | None:
    end = life.extension_end(extension_of(row))
    return end and min(end, life.last_day or date.max)


class QuestionForm(Form):
    day = DayField(label=gettext_lazy("Day on which the notice is received"))

    def __init__(self, *, company: Company, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["holder"] = HolderField(
            company, label=_("Holder"), help_text=_("Leave empty for holders in general."), required=False
        )


@page("window")
class WindowOnDay(Page):
    model = Series
    title = gettext_lazy("May a holder subscribe?")
    template_name = "admin/warrants/window.html"

    def get_content(self) -> dict[str, Any]:
        asked = self.request.GET if "day" in self.request.GET else {"day": timezone.localdate().isoformat()}
        form = QuestionForm(company=self.record.company, data=asked)
        if Role.SECRETARY not in self.roles:
            del form.fields["holder"]
        if not form.is_valid():
            return {"form": form}
        day, holder = form.cleaned_data["day"], form.cleaned_data.get("holder")
        windows = Windows(self.record)
        terms = windows.terms_on(day)
        return {
            "form": form,
            **window_context(windows, day, holder),
            "payment_due": terms.exercise.payment_due(day),
            "has_several_periods": len(terms.exercise_periods) > 1,
        }
