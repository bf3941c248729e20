"""What the holders of a series have cause to be told, from the records. Nothing here writes."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from issuers.base.numbers import show
from issuers.models import CorporateAction
from issuers.models.procedures import ProcedureKind
from warrants.models import Enactment, ExerciseDetails, Series, TermsVersion
from warrants.rules import cut_offs, notice_texts, notice_warnings, procedures
from warrants.rules.cut_offs import EventDays
from warrants.rules.notice_texts import NewFigures
from warrants.rules.notices import Cause, Content, Rate
from warrants.rules.notices import NoticeKind as Kind
from warrants.rules.position import Position
from warrants.rules.procedures import ProcedureDays
from warrants.rules.values import Period
from warrants.rules.windows import Segment, State
from warrants.rules.wording import money
from warrants.services.steps import holders_figures
from warrants.services.terms import opening_case, standing_on, valid_enactments, version_among
from warrants.services.windows import Windows

# No terms require these two notices, so their timing is ours.
BEFORE_OPENING = timedelta(days=14)
BEFORE_LAST_DAY = timedelta(days=7)


class Causes:
    def __init__(self, series: Series, today: date) -> None:
        self.series, self.today = series, today
        self.windows = Windows(series)
        self.life = self.windows.life()
        self.terms = self.life.terms

    @cached_property
    def all(self) -> list[Cause]:
        """Also those whose day has not come. A series that has lapsed has none."""
        if self.today >= (self.life.lapses_on or date.max):
            return []
        return [*self._steps(), *self._periods(), *self._events(), *self._procedures(), *self._amendments()]

    @cached_property
    def standing(self) -> dict[str, Cause]:
        return {cause.key: cause for cause in self.all if cause.first <= self.today <= cause.last}

    @property
    def next_change(self) -> date | None:
        """The next day on which a cause arises or ends by the calendar alone."""
        days = [cause.first for cause in self.all]
        days += [cause.last + ONE_DAY for cause in self.all if cause.last < date.max]
        days += [self.life.lapses_on] if self.all and self.life.lapses_on else []
        return min((day for day in days if day > self.today), default=None)

    def free_text(self) -> Cause:
        return self._cause("", Kind.FREE_TEXT, lambda: notice_texts.free_text(self._figures()))

    @cached_property
    def period(self) -> int:
        """The number of the exercise period that is running, or comes next."""
        periods = self.life.periods
        return next((each.number for each in periods if self.today <= each.end), len(periods))

    @property
    def days(self) -> Period:
        stated = self.life.real_terms.exercise_periods[self.period - 1]
        is_last = self.period == len(self.life.periods) and self.life.last_day
        end = self.life.last_day if is_last and self.life.last_day else stated.end
        return Period(start=min(stated.start, end), end=end)

    def step_of(self, enactment: Enactment) -> NewFigures:
        """What it changed for the holders, who never had the figures of a step in the middle of a chain."""
        row, step = enactment.recalculation, enactment.recalculation.result["step"]
        index = self._enactments.index(enactment)
        return NewFigures(
            event=str(row.action or ""),
            before=self._enactments[index - 1].recalculation.after if index else self._opening,
            after=row.after,
            decided=row.decision.decided_on,
            applies_from=enactment.day,
            clause=step["clause"],
            average=Fraction(step["average"]) if step["average"] else None,
            measured=Period.parse(step["period"]) if step["period"] else None,
            replaces=row.corrects.decision.decided_on if row.corrects else None,
            is_reversal=row.is_reversal,
            by_formula=row.working.adjustment is None,
        )

    @cached_property
    def _enactments(self) -> list[Enactment]:
        related = ("recalculation__decision", "recalculation__action", "recalculation__corrects__decision")
        return list(valid_enactments(self.series).select_related(*related).defer("recalculation__case"))

    @cached_property
    def _opening(self) -> Position:
        terms = version_among(self.windows.versions, self.today).terms
        return opening_case(self.series, terms).opening().position

    @cached_property
    def _position(self) -> Position:
        return standing_on(self.series, self.today).position

    def _figures(self) -> dict[str, object]:
        return notice_texts.figures(self._position, self.period)

    def _cause(self, key: str, kind: str, describe: Callable[[], Content], **more: Any) -> Cause:
        more.setdefault("rate", Rate.of(self._position, self.period))
        return Cause(key=key, kind=kind, describe=describe, **more)

    def _is_open(self, first: date, last: date) -> bool:
        closed = (State.NOT_YET_OPEN, State.STOPPED, State.LAPSED)
        return first <= last and any(
            each.state not in closed and each.first <= last and first <= (each.last or date.max)
            for each in self._segments
        )

    @cached_property
    def _segments(self) -> list[Segment]:
        return self.windows.segments()

    def _steps(self) -> Iterator[Cause]:
        approved = self.series.recalculations.filter(decision__state="approved", corrects__isnull=False)
        corrected = set(approved.values_list("corrects", flat=True))
        for enactment in self._enactments:
            row, step = enactment.recalculation, self.step_of(enactment)
            is_news = holders_figures(step.before) != holders_figures(step.after) or row.corrects_id
            if is_news and row.pk not in corrected:
                now = self._enactments[-1].recalculation.after
                yield self._cause(
                    f"step:{row.action_id or 'strike'}",
                    Kind.RECALCULATED if row.action_id else Kind.STRIKE_FIXED,
                    partial(self._describe_step, enactment, now),
                    rate=Rate.of(now, self.period),
                    essence=row.pk,
                    links={"recalculation_id": row.pk, "action_id": row.action_id},
                )

    def _describe_step(self, enactment: Enactment, now: Position) -> Content:
        step = self.step_of(enactment)
        later = now if holders_figures(now) != holders_figures(step.after) else None
        return notice_texts.new_figures(step, self.period, self.days, later)

    def _periods(self) -> Iterator[Cause]:
        last_day = self.life.last_day or date.max
        for period in self.life.periods:
            # The last period goes on for as long as a new last day, or the Act, has let it.
            is_last = period.number == len(self.life.periods) and last_day < date.max
            end = last_day if is_last else min(period.end, last_day)
            if not period.is_usable or end < max(period.start, self.today):
                continue
            days, turn = (
                Period(start=period.start, end=end),
                max(end - BEFORE_LAST_DAY, period.start + ONE_DAY),
            )
            for kind, first, last in (
                (Kind.EXERCISE_OPENS, period.start - BEFORE_OPENING, turn - ONE_DAY),
                (Kind.LAST_DAYS, turn, end),
            ):
                day = max(period.start, first, self.today)
                if self.windows.on(day).may_subscribe:
                    position = standing_on(self.series, day).position
                    yield self._cause(
                        f"{kind}:{period.number}",
                        kind,
                        partial(self._describe_period, kind, period.number, days, day, position),
                        rate=Rate.of(position, period.number),
                        essence=[str(days), self._details.account],
                        links={"period": period.number},
                        first=first,
                        last=last,
                    )

    @cached_property
    def _details(self) -> ExerciseDetails:
        return ExerciseDetails.objects.filter(series=self.series).first() or ExerciseDetails()

    def _describe_period(
        self, kind: str, number: int, days: Period, day: date, position: Position
    ) -> Content:
        details = self._details
        facts = {
            **notice_texts.figures(position, number),
            "account": details.account,
            "send_to": ", ".join(details.send_to.splitlines()),
        }
        caveats = {
            State.HELD: _("For now, a subscription is not executed at once, and the figures may change."),
            State.PRELIMINARY: _("A recalculation is under way, so a subscription is preliminary for now."),
        }
        return notice_texts.exercise(
            self.windows.terms_on(day),
            days,
            facts,
            is_ending=kind == Kind.LAST_DAYS,
            is_final=days.end >= min(self.life.last_day or date.max, self.life.ordinary_end),
            caveat=caveats.get(self.windows.on(day).state, ""),
        )

    def _events(self) -> Iterator[Cause]:
        events = self.windows.facts.events
        actions = CorporateAction.objects.in_bulk([event.key for event in events])
        for event in events:
            action = actions[event.key]
            if action.holders_participate:
                yield self._pre_emption(action, event)
            elif event.meeting or (event.by_board and event.last_day_to_take_part):
                terms = self.windows.terms_on(event.ex_date)
                cut_off, due = (
                    cut_offs.last_day_to_take_part(terms, event),
                    cut_offs.holders_told_by(terms, event),
                )
                # Unless the terms require it, there is no point in telling those who cannot subscribe.
                may_subscribe = self._is_open(min(self.today, cut_off), cut_off)
                if due or may_subscribe:
                    yield self._cause(
                        f"cut_off:{action.pk}",
                        Kind.TAKE_PART if event.kind in cut_offs.ISSUES else Kind.BONUS_ISSUE,
                        partial(self._describe_issue, action, event, may_subscribe),
                        essence=[str(cut_off), str(event.meeting), *_figures_of(action)],
                        links={"action_id": action.pk},
                        last=max(cut_off, event.meeting or cut_off) if due else cut_off,
                        due=due,
                        is_told=bool(action.holders_told),
                    )

    def _describe_issue(self, action: CorporateAction, event: EventDays, may_subscribe: bool) -> Content:
        facts = {**_event_facts(action, event), **self._figures()}
        terms = self.windows.terms_on(event.ex_date)
        return notice_warnings.before_issue(terms, event, facts, may_subscribe=may_subscribe)

    def _pre_emption(self, action: CorporateAction, event: EventDays) -> Cause:
        position = standing_on(self.series, action.resolved or action.ex_date - ONE_DAY).position

        def describe() -> Content:
            facts = {**_event_facts(action, event), "ratio": notice_texts.figures(position, 1)["ratio"]}
            return notice_warnings.pre_emption(self.terms, event, facts)

        return self._cause(
            f"pre_emption:{action.pk}",
            Kind.PRE_EMPTION,
            describe,
            rate=Rate.of(position, self.period).model_copy(update={"is_deemed": True}),
            essence=[
                *map(str, (event.record_day, action.period_start, action.period_end)),
                *_figures_of(action),
            ],
            links={"action_id": action.pk},
            last=action.period_end or event.record_day,
            is_told=bool(action.holders_told),
            register_day=event.record_day,
        )

    def _procedures(self) -> Iterator[Cause]:
        for each in self.life.procedures:
            if ended := self._restored_on(each):
                yield self._of(
                    each, "restored", Kind.RESTORED, notice_warnings.restored, ended, essence=str(ended)
                )
            elif each.fell_away or each.completed:
                continue
            elif procedures.meeting_rule(self.terms, each):
                yield self._of(
                    each,
                    "intention",
                    each.kind,
                    partial(notice_warnings.before_meeting, today=self.today),
                    essence=[str(each.meeting), each.by_signing],
                    due=procedures.notice_due(self.terms, each),
                    is_told=bool(each.holders_told),
                )
            elif each.kind in (ProcedureKind.PARENT_MERGER, ProcedureKind.BUY_OUT):
                yield from self._announced(each)

    def _announced(self, each: ProcedureDays) -> Iterator[Cause]:
        if day := self.life.new_last_day(each):
            yield self._of(
                each,
                "new_last_day",
                Kind.NEW_LAST_DAY,
                notice_warnings.new_last_day,
                essence=str(day),
                last=day,
                due=procedures.reminder_due(self.terms, each),
                is_told=bool(each.holders_told),
            )
        if each.arbitration_requested or not day:
            kind = Kind.BUY_OUT if each.kind == ProcedureKind.BUY_OUT else Kind.MERGER
            stage = "arbitration" if each.arbitration_requested else "announced"
            yield self._of(each, stage, kind, notice_warnings.announcement)

    def _of(
        self,
        each: ProcedureDays,
        stage: str,
        kind: str,
        text: Callable[..., Content],
        *days: date,
        **more: Any,
    ) -> Cause:
        def describe() -> Content:
            named = {"event": ProcedureKind(each.kind).label} if kind == Kind.RESTORED else {}
            period = {"exercise_period": self.days} if kind == Kind.RESTORED else {}
            return text(self.life, each, *days, {**named, **period, **self._figures()})

        return self._cause(f"{stage}:{each.key}", kind, describe, links={"procedure_id": each.key}, **more)

    def _restored_on(self, each: ProcedureDays) -> date | None:
        """The day on which it ceased to bar exercise, or fell away after the holders had been warned."""
        stop = procedures.stops_on(self.terms, each)
        if each.arbitration_requested:
            ended = each.dispute_ended
        elif each.kind == ProcedureKind.RECONSTRUCTION:
            ended = stop and (each.completed or each.fell_away)
        else:
            was_felt = stop or each.new_last_day or each.holders_told or each.key in self._warned_of
            ended = each.fell_away if was_felt else None
        return ended if ended and ended > self.series.issued_on else None

    @cached_property
    def _warned_of(self) -> set[int | None]:
        return set(self.series.notices.filter(state="sent").values_list("procedure", flat=True))

    def _amendments(self) -> Iterator[Cause]:
        for before, after in pairwise(self.windows.versions):
            position = standing_on(self.series, max(self.today, after.applies_from or self.today)).position
            yield self._cause(
                f"amended:{after.pk}",
                Kind.AMENDED,
                partial(self._describe_amendment, before, after, position),
                rate=Rate.of(position, self.period),
                links={"version_id": after.pk},
            )

    def _describe_amendment(self, before: TermsVersion, after: TermsVersion, position: Position) -> Content:
        facts = notice_texts.figures(position, self.period)
        return notice_texts.amended(before.terms, after.terms, after.applies_from or self.today, facts)


def _figures_of(action: CorporateAction) -> list[str]:
    return [*map(str, (action.shares_before, action.shares_after, action.max_new_shares, action.issue_price))]


def _event_facts(action: CorporateAction, event: EventDays) -> dict[str, object]:
    start, end, price = action.period_start, action.period_end, action.issue_price
    return {
        "event": action.get_kind_display(),
        "shares_before": action.shares_before and show(action.shares_before),
        "shares_after": action.shares_after and show(action.shares_after),
        "new_shares": action.max_new_shares and show(action.max_new_shares),
        "issue_price": price is not None and money(price, action.company.currency),
        "issue_period": start and end and Period(start=start, end=end),
        "record_day": event.record_day,
    }
