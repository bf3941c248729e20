"""Taking one step of a series' chain, from where the steps before it left the series."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.models import ActionKind, BoardDecision, CorporateAction, Document
from warrants.models import FixingInput, Recalculation, TermsVersion
from warrants.rules import wording
from warrants.rules.cases import Case, Fixing
from warrants.rules.position import Carry, Position
from warrants.rules.recalculation import PlannedStep, calculate, plan
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.terms import Terms
from warrants.rules.values import Period
from warrants.rules.working import Step, Working
from warrants.services.cases import Records, trimmed
from warrants.services.events import event_for
from warrants.services.terms import version_among

State = BoardDecision.State


@dataclass(frozen=True)
class Link:
    """One step: an event, or with no action the fixing of the strike."""

    action: CorporateAction | None
    day: date
    approved: Recalculation | None
    latest: Recalculation | None
    is_reversal: bool = False

    @property
    def tied_day(self) -> date | None:
        """The day from which the new figures apply, where the terms tie it to the event."""
        action = self.action
        if action is None or self.is_reversal:
            return None
        if action.kind in (ActionKind.BONUS_ISSUE, ActionKind.SPLIT):
            has_record_date = action.record_date or action.company.with_euroclear
            return action.record_day + ONE_DAY if has_record_date else action.ex_date
        return action.ex_date if action.kind == ActionKind.CURRENCY_CHANGE else None

    @property
    def stands(self) -> bool:
        """The board has approved the step, and has not undone it."""
        return bool(self.approved and not self.approved.is_reversal)


@dataclass(frozen=True)
class Attempt:
    """A step as far as it could be taken today: with a `step`, a `refusal`, or neither while it waits."""

    link: Link
    version: TermsVersion
    case: Case | None = None
    planned: PlannedStep | None = None
    step: Step | None = None
    refusal: Refusal | None = None
    documents: tuple[Document, ...] = ()

    @cached_property
    def result(self) -> dict[str, Any]:
        assert self.step
        before, carry = self.step.before.model_dump(mode="json"), self.step.carry.model_dump(mode="json")
        tied_day = self.link.tied_day.isoformat() if self.link.tied_day else None
        return {"before": before, "carry": carry, "step": self.step.as_json(), "tied_day": tied_day}

    @property
    def is_as_approved(self) -> bool:
        old, new = self.link.approved, self.step
        return bool(
            old
            and new
            and holders_figures(old.before) == holders_figures(new.before)
            and holders_figures(old.after) == holders_figures(new.after)
            and (not new.changed or old.tied_day == self.link.tied_day)
        )

    @cached_property
    def fingerprint(self) -> str | None:
        if not (self.case and self.step):
            return None
        corrects = self.link.approved and self.link.approved.decision.fingerprint
        documents = sorted(document.sha256 for document in self.documents)
        return fingerprint([self.case.model_dump(mode="json"), self.result, corrects, documents])

    @property
    def proposal(self) -> Recalculation | None:
        """The open or rejected proposal of exactly this, if there is one."""
        latest = self.link.latest
        if latest and latest.decision.state in (State.OPEN, State.REJECTED):
            return latest if latest.decision.fingerprint == self.fingerprint else None
        return None


def holders_figures(position: Position) -> dict[str, Any]:
    return position.model_dump(exclude={"quota_value"})


class Walk:
    """Where a series stands, part of the way along its chain."""

    def __init__(self, records: Records, opening: Case, links: list[Link], today: date) -> None:
        self.records, self.opening, self.links, self.today = records, opening, links, today
        self.carry = opening.opening()
        self.last_event_day: date | None = None

    def move_on(self, link: Link, carry: Carry) -> None:
        self.carry = carry
        if link.action and not link.is_reversal:
            self.last_event_day = link.day

    def attempt(self, link: Link) -> Attempt:
        attempt = Attempt(link, self.version_for(link), documents=tuple(self._documents(link)))
        if link.is_reversal:
            return self._reversal(attempt)
        try:
            case = self.case_for(link)
            attempt = replace(attempt, case=case, planned=(planned := plan(case)[0]))
            steps = calculate(case, self.today).steps
        except Refusal as refusal:
            return replace(attempt, refusal=refusal)
        if not steps:
            # An approved event that has been postponed must not stay in force meanwhile.
            is_postponed = link.stands and link.action and link.action.ex_date > self.today
            return self.attempt(replace(link, is_reversal=True)) if is_postponed else attempt
        # The case names the first day on which it could be taken, so it is the same whenever it is made.
        as_of = planned.ready_on if steps[0].period else planned.earliest_on
        return replace(attempt, case=trimmed(case, steps[0]).replace(as_of=as_of), step=steps[0])

    def version_for(self, link: Link) -> TermsVersion:
        return version_among(self.records.versions, link.day if link.action else self.today)

    def case_for(self, link: Link) -> Case:
        case = self._start(link)
        if link.action:
            event = event_for(self.records.series, case.terms, link.action)
            case = case.replace(fixing=Fixing(later=self.carry.position.strike is None), events=[event])
        elif link.approved and link.stands and not case.fixing.period:
            case = self._with_the_approved_period(case, link.approved)
        return self.records.with_prices(case, link.action)

    def _with_the_approved_period(self, case: Case, approved: Recalculation) -> Case:
        """Moving the exercise period does not move a measuring period that has already given the strike."""
        was_moved = approved.version.terms.exercise_periods[0].start != case.terms.exercise_periods[0].start
        if was_moved and isinstance(case.terms.strike.period, CountedPeriod):
            period = Period.parse(approved.result["step"]["period"])
            return case.replace(fixing=case.fixing.model_copy(update={"period": period}))
        return case

    def _terms_for(self, link: Link) -> Terms:
        """The rules of the step's own day, on today's starting figures, which the whole chain shares."""
        shared = ("shares_per_warrant", "exercise_periods", "strike")
        return self.version_for(link).terms.model_copy(
            update={key: getattr(self.opening.terms, key) for key in shared}
        )

    def _start(self, link: Link) -> Case:
        ahead = self.links[[each.action for each in self.links].index(link.action) :]
        to_come = [each.action for each in ahead if each.action and not each.is_reversal]
        quota_value = self.records.quota_value(link.day, to_come, self.carry, self.last_event_day)
        position = self.carry.position.model_copy(update={"quota_value": quota_value})
        # A later listing or change of financial year does not reach back to what was approved.
        then = link.approved.case["company"] if link.approved else {}
        kept = {key: then[key] for key in ("listed", "financial_year_end") if key in then}
        company = self.opening.company.model_copy(update=kept)
        case = self.opening.model_copy(update={"terms": self._terms_for(link), "company": company})
        return case.starting_from(self.carry.model_copy(update={"position": position}))

    def _reversal(self, attempt: Attempt) -> Attempt:
        link = attempt.link
        assert link.approved
        case = self._start(link).replace(quotes=None, fixing=Fixing(later=True))
        working = Working(
            title=_("Undoing of an approved step"),
            summary=_("The step no longer applies to the series, so the figures before it are restored."),
            changes=wording.changes(link.approved.after, self.carry.position),
        )
        kind = link.approved.result["step"]["kind"]
        step = Step(
            kind=kind,
            event_index=None,
            before=self.carry.position,
            carry=self.carry,
            working=working,
            clause="",
        )
        return replace(attempt, case=case, step=step)

    def _documents(self, link: Link) -> Iterator[Document]:
        series, action = self.records.series, link.action
        if action and action.valuation:
            yield action.valuation
        entered = (
            series.judgements.filter(action=action.pk)
            if action
            else FixingInput.objects.filter(series=series)
        )
        yield from (row.document for row in entered if row.document)
