"""A series' windows, from the records. Nothing here writes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date
from functools import cached_property

from issuers.base.calendar import ONE_DAY
from issuers.models import BoardDecision, CorporateAction, Procedure
from warrants.models import (
    Holder,
    InsiderExtension,
    NewLastDay,
    Progress,
    Recalculation,
    ReportDate,
    Series,
    TermsVersion,
)
from warrants.rules import cut_offs, routes, windows
from warrants.rules.cases import Case
from warrants.rules.cut_offs import EventDays
from warrants.rules.life import Extension, Life
from warrants.rules.planning import fixing_period
from warrants.rules.procedures import ProcedureDays
from warrants.rules.terms import Terms
from warrants.rules.values import Period
from warrants.rules.windows import Execution, Facts, Segment, Window
from warrants.services.events import event_days, event_of
from warrants.services.terms import first_day, opening_case, valid_enactments, valid_versions


def window_on(series: Series, day: date, holder: Holder | None = None) -> Window:
    return Windows(series).on(day, holder)


def last_exercise_day(series: Series, holder: Holder | None = None) -> date | None:
    """None while it cannot be known: during buy-out arbitration, or while the holder is barred."""
    return Windows(series).life(holder).last_day


def extension_of(row: InsiderExtension) -> Extension:
    return Extension(row.barred_from, row.bar_ended, row.until)


class Windows:
    """Reads each kind of record once, when first needed, and then answers for any day and holder."""

    def __init__(self, series: Series, versions: list[TermsVersion] | None = None) -> None:
        self.series = series
        self.versions = versions or valid_versions(series)
        self._answers: dict[tuple[date, windows.Extensions], Window] = {}

    def on(self, day: date, holder: Holder | None = None) -> Window:
        """For a notice received on `day`."""
        key = (day, self.extensions_of(holder))
        if key not in self._answers:
            self._answers[key] = windows.window_on(self.facts, *key)
        return self._answers[key]

    def execution_on(self, day: date, period: int = 1) -> Execution:
        """For a valid notice from `period` that is to be executed on `day`, even after the last day."""
        return windows.execution_on(self.facts, day, period)

    def segments(self, holder: Holder | None = None) -> list[Segment]:
        return windows.segments(self.facts, self.series.issued_on, self.extensions_of(holder))

    def life(self, holder: Holder | None = None) -> Life:
        """`periods`, `last_day`, `lapses_on` and `procedures`, under the newest terms."""
        return self._calendar.life(extensions=self.extensions_of(holder))

    def terms_on(self, day: date) -> Terms:
        """With each period's real days, which a net strike counts from."""
        return self._calendar.life(day).real_terms

    def extensions_of(self, holder: Holder | None) -> windows.Extensions:
        return self.extensions.get(holder.merged_into_id or holder.pk, ()) if holder else ()

    @cached_property
    def extensions(self) -> dict[int, windows.Extensions]:
        """By the current holder's id."""
        found: dict[int, windows.Extensions] = defaultdict(tuple)
        for row in InsiderExtension.objects.filter(series=self.series).select_related("holder"):
            found[row.holder.merged_into_id or row.holder_id] += (extension_of(row),)
        return dict(found)

    @cached_property
    def last_day_of_anyone(self) -> date | None:
        everyone = tuple(each for own in self.extensions.values() for each in own)
        return self._calendar.life(extensions=everyone).last_day

    def ends_before(self, action: CorporateAction) -> bool:
        """Whether every notice is in time to take part, so that no holder needs compensating."""
        first = cut_offs.first_day_affected(self._calendar.terms_on(action.ex_date), self.days_of(action))
        return first > (self.last_day_of_anyone or date.max)

    def days_of(self, action: CorporateAction) -> EventDays:
        return event_days(action, with_euroclear=self.series.company.with_euroclear)

    @cached_property
    def facts(self) -> Facts:
        return replace(self._calendar, events=tuple(self._events()), unfixed=tuple(self._unfixed()))

    @cached_property
    def _calendar(self) -> Facts:
        """The facts that decide the series' life. Events and approvals do not."""
        series, (entered, *amended) = self.series, self.versions
        rows = list(Procedure.objects.filter(company=series.company_id, is_cancelled=False))
        set_days = NewLastDay.objects.filter(series=series).values_list("procedure", "day")
        new_last_days = dict(set_days) if rows else {}
        sent = series.notices.filter(state="sent", cause__startswith="intention:").order_by("-pk")
        first_sent = dict(sent.values_list("procedure", "dispatch__day")) if rows else {}
        reports = ReportDate.objects.filter(series=series).values_list("period", "published")
        has_reports = any(
            each.after_report for version in self.versions for each in version.terms.exercise_periods
        )
        return Facts(
            terms=entered.terms,
            amendments=tuple((each.applies_from, each.terms) for each in amended if each.applies_from),
            issued_on=series.issued_on,
            reports=dict(reports) if has_reports else {},
            procedures=tuple(
                replace(_procedure_days(row, new_last_days.get(row.pk)), notice_sent=first_sent.get(row.pk))
                for row in rows
            ),
        )

    @cached_property
    def _opening(self) -> Case:
        return opening_case(self.series, self.versions[-1].terms)

    @cached_property
    def _approved(self) -> dict[int | None, list[tuple[Recalculation, date | None]]]:
        """By action: the steps approved since it was last undone, each with its first day in force."""
        enacted = sorted(valid_enactments(self.series).values_list("recalculation", "day"))
        rows = self.series.recalculations.filter(decision__state=BoardDecision.State.APPROVED)
        found: dict[int | None, list[tuple[Recalculation, date | None]]] = defaultdict(list)
        for row in rows.select_related("decision").defer("workings"):
            # A step in the middle of a chain comes into force with the last of the corrections after it.
            days = [day for key, day in enacted if key >= row.pk][:1]
            if row.result["before"] == row.result["carry"]["position"] and row.decision.decided_on:
                days.append(row.decision.decided_on)
            found[row.action_id] = (
                [] if row.is_reversal else [*found[row.action_id], (row, min(days, default=None))]
            )
        return found

    def _events(self) -> Iterator[EventDays]:
        actions = self.series.company.corporateaction_set.filter(
            is_cancelled=False, ex_date__gt=first_day(self.series)
        )
        for action in actions.select_related("right", "security"):
            if not self.ends_before(action):
                case = self._opening.model_copy(update={"terms": self._calendar.terms_on(action.ex_date)})
                steps = self._approved[action.pk]
                yield replace(
                    self.days_of(action),
                    recalculates=routes.exemption(case, event_of(action)) is None,
                    fixed_on=steps[0][1] if steps else None,
                )

    def _unfixed(self) -> Iterator[tuple[date, date | None]]:
        if self._opening.opening().position.strike is not None:
            return
        fixings = self._approved[None]
        yield date.min, fixings[0][1] if fixings else None
        life = self.life()
        # A strike that was fixed early holds for that case alone.
        for index, (row, _day) in enumerate(fixings):
            measured = row.case["fixing"]["period"] and Period.parse(row.case["fixing"]["period"])
            for procedure in life.procedures:
                if procedure.fell_away and measured and measured == life.early_fixing(procedure):
                    later = fixings[index + 1 :]
                    yield procedure.fell_away, later[0][1] if later else self._stood_again_on(life)

    def _stood_again_on(self, life: Life) -> date | None:
        """The ordinary period may give the same strike, and then no correction is put to the board."""
        progress = Progress.objects.filter(series=self.series).first()
        if not progress or (progress.action_id is None and progress.state != Progress.State.UP_TO_DATE):
            return None
        entered = getattr(self.series, "fixing_input", None)
        ordinary = life.moved_fixing_period or fixing_period(self._opening)
        return ((entered and entered.period_end) or ordinary.end) + ONE_DAY


def _procedure_days(row: Procedure, new_last_day: date | None) -> ProcedureDays:
    stages = {each.name: getattr(row, each.name) for each in fields(ProcedureDays) if hasattr(row, each.name)}
    return ProcedureDays(**stages, key=row.pk, label=str(row), new_last_day=new_last_day)
