"""A series' overview, its terms on any day, and its history."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from django.contrib import admin
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage, differences
from issuers.admin.kit import (
    Form,
    Link,
    ListAdmin,
    Page,
    Section,
    column,
    company_button,
    page,
    section,
    site,
)
from issuers.base.forms import DayField
from issuers.base.numbers import show_amount, show_ratio
from warrants.admin.progress import next_steps, progress_badge
from warrants.admin.terms_text import describe_terms, terms_in_words
from warrants.admin.workings import working_context
from warrants.models import FixingInput, Judgement, Progress, Series
from warrants.rules.position import Position
from warrants.rules.recalculation import provisional
from warrants.rules.wording import in_short
from warrants.services.chain import Chain
from warrants.services.judgements import needs_fixing
from warrants.services.recalculations import is_being_advanced
from warrants.services.series import is_settled
from warrants.services.terms import first_day, standing_on, standings_on, valid_enactments, valid_versions
from warrants.services.terms_documents import read_document_of
from warrants.services.windows import Windows, last_exercise_day


def strike_text(position: Position) -> str:
    return (
        f"{show_amount(position.strike)} {position.currency}" if position.strike else str(_("Not fixed yet"))
    )


def summaries(series: QuerySet[Series]) -> list[dict[str, Any]]:
    rows = list(series.select_related("company", "progress"))
    standings = standings_on(rows, timezone.localdate())
    return [
        {
            "series": each,
            "standing": standings[each.pk],
            "strike": strike_text(standings[each.pk].position),
            "state": progress_badge(each),
        }
        for each in rows
    ]


@admin.register(Series, site=site)
class SeriesList(ListAdmin):
    menu_position = 20
    menu_icon = "stacks"
    when_empty = _("No warrant series yet. Add one from a preset.")
    list_display = ["name", "company", "strike", "ratio", "ends", "state"]
    list_select_related = ["company", "progress"]
    search_fields = ["name", "company__name"]

    def prepare(self, records: list[Any]) -> None:
        standings = standings_on(records, timezone.localdate())
        for series in records:
            series.standing = standings[series.pk]

    @column(_("strike"), is_figure=True)
    def strike(self, series: Any) -> str:
        return strike_text(series.standing.position)

    @column(_("shares per warrant"), is_figure=True)
    def ratio(self, series: Any) -> str:
        return show_ratio(series.standing.position.shares_per_warrant)

    @column(_("last day"))
    def ends(self, series: Any) -> date | None:
        return last_exercise_day(series)

    @column(_("recalculation"))
    def state(self, series: Series) -> str:
        return progress_badge(series)

    def get_buttons(self, request: Any) -> list[Link]:
        return company_button(request, _("Add a warrant series"), "new_series")


@section("company")
def company_series(company_page: Page) -> Section:
    buttons = company_page.link(_("Add a warrant series"), "new_series")
    rows = summaries(company_page.record.series_set.all())
    return Section(
        "admin/warrants/series_table.html", {"heading": _("Warrant series"), "rows": rows, "buttons": buttons}
    )


@section("home")
def series_under_way(home: Page) -> Section | None:
    rows = summaries(Series.objects.visible_to(home.user).filter(progress__state=Progress.State.WAITING)[:20])
    context = {
        "heading": _("Periods that have not ended"),
        "rows": rows,
        "buttons": [],
        "across_companies": True,
    }
    return Section("admin/warrants/series_table.html", context) if rows else None


class Moment(NamedTuple):
    day: date
    text: Any
    detail: str = ""
    url: str = ""


def timeline(series: Series) -> Iterator[Moment]:
    yield Moment(series.issued_on, _("The issue was resolved"))
    if series.opening_on:
        yield Moment(
            series.opening_on,
            _("Opening position"),
            in_short(standing_on(series, series.opening_on).position),
        )
    versions = valid_versions(series)
    for version in versions:
        if version.decision and version.applies_from:
            yield Moment(
                version.applies_from,
                _("The terms were amended"),
                version.reason,
                version.decision.get_absolute_url(),
            )
    for enactment in valid_enactments(series).select_related("recalculation__decision"):
        row = enactment.recalculation
        yield Moment(enactment.day, row.working.title, in_short(row.after), row.get_absolute_url())
    life = Windows(series, versions).life()
    for period in life.periods:
        yield Moment(period.start, _("First day of exercise"))
        if end := life.last_day if period.number == len(life.periods) else period.end:
            yield Moment(end, _("Last day of exercise"))


@page("change", route="")
class Overview(Page):
    model = Series
    template_name = "admin/warrants/series.html"

    def get_buttons(self) -> list[Link]:
        return [*self.link(_("History"), "history"), *self.link(_("The terms"), "terms")]

    def get_content(self) -> dict[str, Any]:
        series, today = self.record, timezone.localdate()
        standing = standing_on(series, today)
        attempt = Chain(series, today).next_attempt()
        so_far = attempt and attempt.case and not attempt.step and provisional(attempt.case, today)
        progress = Progress.objects.filter(series=series).first()
        return {
            "today": today,
            "standing": standing,
            "strike": strike_text(standing.position),
            "last_day": last_exercise_day(series),
            "is_working": is_being_advanced(series),
            "tasks": list(next_steps(progress)) if progress else [],
            "provisional": working_context(so_far.working) if so_far else None,
            "may_be_older": not (series.opening_on or series.unit_parts.exists() or is_settled(series)),
            "may_set_fixing": needs_fixing(series),
            "timeline": sorted(timeline(series), key=lambda moment: moment.day),
            "recalculations": series.recalculations.select_related("decision").reverse(),
            "open_amendment": series.versions.filter(decision__state="open").first(),
        }


class DayForm(Form):
    day = DayField(label=_("Show the terms on"), required=False)


@page("terms")
class TermsOnDay(Page):
    model = Series
    title = _("The terms")
    template_name = "admin/warrants/terms.html"

    def get_buttons(self) -> list[Link]:
        if is_settled(self.record):
            buttons = self.link(_("Edit details"), "edit")
        else:
            buttons = self.link(_("Correct the series"), "correct") + self.link(
                _("Opening position"), "opening"
            )
        if terms_document := read_document_of(valid_versions(self.record)[-1]):
            buttons.append(Link(_("The text of the terms"), terms_document.get_absolute_url()))
        return (
            buttons + self.link(_("Compare terms"), "compare") + self.link(_("Propose an amendment"), "amend")
        )

    def get_content(self) -> dict[str, Any]:
        form = DayForm(self.request.GET if self.request.GET.get("day") else None)
        day = form.cleaned_data["day"] if form.is_valid() else timezone.localdate()
        form.initial["day"] = day
        standing = standing_on(self.record, day)
        return {
            "form": form,
            "day": day,
            "known_from": first_day(self.record),
            "standing": standing,
            "strike": strike_text(standing.position),
            "last_day": last_exercise_day(self.record),
            "sections": list(describe_terms(standing.terms)),
        }


@page("history")
class SeriesHistory(HistoryPage):
    model = Series
    template_name = "admin/warrants/series_history.html"

    def get_versions(self) -> list[QuerySet[Any]]:
        entered = (model.history.filter(series_id=self.record.pk) for model in (FixingInput, Judgement))
        return [self.record.history.all(), *entered]

    def get_content(self) -> dict[str, Any]:
        versions = list(self.record.versions.select_related("decision", "created_by", "amends", "document"))
        changes = [
            differences(terms_in_words((new.amends or old).terms), terms_in_words(new.terms))
            for old, new in pairwise(versions)
        ]
        return {**super().get_content(), "versions": list(zip(versions, [[], *changes], strict=True))[::-1]}
