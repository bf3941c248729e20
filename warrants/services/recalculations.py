"""Proposing each series' next step to the board, and putting an approved one in force."""

from datetime import date
from itertools import dropwhile

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from issuers.base.errors import Refusal
from issuers.base.languages import in_active_language, in_every_language
from issuers.models import BoardDecision, Company, Job, PriceBasis, Quote, User
from issuers.services import jobs
from issuers.services.access import act_on, lock
from issuers.services.decisions import FACTS_CHANGED, Matter, facts_changed, put_to_board, void_as_outdated
from warrants.models import Enactment, FixingInput, Judgement, Progress, Recalculation, Series
from warrants.rules.errors import MissingPrices
from warrants.services.chain import Chain
from warrants.services.followers import follow
from warrants.services.steps import Attempt
from warrants.services.subscription_reviews import ask_for_review
from warrants.services.terms import valid_enactments

State = Progress.State


def sweep() -> None:
    """Have every company looked at that has a series whose day has come."""
    due = Series.objects.filter(Q(progress=None) | Q(progress__review_on__lte=timezone.localdate()))
    for company in Company.objects.filter(pk__in=due.values("company")):
        jobs.enqueue(kind=FACTS_CHANGED, company=company)


def is_being_advanced(series: Series) -> bool:
    """Whether a worker is about to bring the series up to date."""
    busy = (Job.State.WAITING, Job.State.RUNNING)
    return Job.objects.filter(kind=FACTS_CHANGED, company=series.company, state__in=busy, error="").exists()


@jobs.handler(FACTS_CHANGED)
def _advance_company(job: Job) -> None:
    for series in Series.objects.filter(company=job.company):
        advance(series=series)
        follow(series)
    if job.company:
        ask_for_review(job.company)  # settles the notices that a new step reaches


@transaction.atomic
def advance(*, series: Series) -> None:
    """Bring the series up to date with the records and the day. Doing it again changes nothing."""
    lock(series.company)
    series = Series.objects.select_related("company").get(pk=series.pk)
    chain = Chain(series, timezone.localdate())
    attempt = chain.next_attempt()
    proposal = attempt.proposal if attempt else None
    for row in series.recalculations.filter(decision__state=BoardDecision.State.OPEN):
        if row != proposal:
            void_as_outdated(row.decision)
    if attempt and attempt.step and not proposal:
        proposal = _propose(chain, attempt)
    _note_progress(chain, attempt, proposal)


@transaction.atomic
def resubmit(*, user: User, recalculation: Recalculation) -> Recalculation:
    """Put a rejected proposal to the board again, unchanged."""
    act_on(recalculation, user)
    chain = Chain(recalculation.series, timezone.localdate())
    attempt = chain.next_attempt(reopening=recalculation)
    if not attempt or attempt.proposal != recalculation or recalculation.decision.is_open:
        raise Refusal(_("This proposal has been overtaken, and cannot be put to the board again."))
    proposal = _propose(chain, attempt, user)
    facts_changed(recalculation.company)
    return proposal


def state_of(attempt: Attempt | None, proposal: Recalculation | None) -> Progress.State:
    if attempt is None:
        return State.UP_TO_DATE
    if attempt.refusal:
        return State.MISSING_PRICES if isinstance(attempt.refusal, MissingPrices) else State.NEEDS_INPUT
    if attempt.step is None:
        return State.WAITING
    return State.REJECTED if proposal and not proposal.decision.is_open else State.WITH_BOARD


def missing_prices(chain: Chain, attempt: Attempt | None) -> dict[int, list[str]]:
    """ISO days, by security's id."""
    refusal = attempt and attempt.refusal
    days = refusal.days if isinstance(refusal, MissingPrices) else {}
    return {chain.records.securities[name].pk: [day.isoformat() for day in days[name]] for name in days}


class NewFigures(Matter):
    name = "recalculation"
    can_be_withdrawn = False

    def fingerprint(self, decision: BoardDecision) -> str | None:
        attempt = Chain(decision.recalculation.series, timezone.localdate()).next_attempt()
        return attempt.fingerprint if attempt and attempt.link.latest == decision.recalculation else None

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        row = decision.recalculation
        links = Chain(row.series, timezone.localdate()).links
        ahead = dropwhile(lambda link: link.approved != row, links)
        if not _redate(row) and not any(link.stands for link in list(ahead)[1:]):
            # With steps standing after it, its own figures would leave their effect out.
            _enact(row)


def _enact(row: Recalculation) -> None:
    """New figures apply once they are determined, unless the terms tie them to a day of the event."""
    is_first_time = row.corrects is None or row.corrects.is_reversal
    days = [(is_first_time and row.tied_day) or row.decision.decided_on]
    days += valid_enactments(row.series).values_list("day", flat=True)
    Enactment.objects.create(
        company=row.company, series=row.series, recalculation=row, day=max(filter(None, days))
    )


def _redate(row: Recalculation) -> bool:
    """A correction of nothing but the day moves the figures to it, unless that passes another step."""
    old = row.corrects
    if not (old and row.tied_day and (old.before, old.after) == (row.before, row.after)):
        return False
    valid = list(valid_enactments(row.series))
    if not (replaced := next((each for each in valid if each.recalculation_id == old.pk), None)):
        return False
    place = valid.index(replaced)
    if any(each.day > row.tied_day for each in valid[:place]) or any(
        each.day <= row.tied_day for each in valid[place + 1 :]
    ):
        return False
    Enactment.objects.create(
        company=row.company, series=row.series, recalculation=row, day=row.tied_day, replaces=replaced
    )
    return True


def _propose(chain: Chain, attempt: Attempt, *also_prepared_by: User) -> Recalculation:
    series, link, step, case = chain.series, attempt.link, attempt.step, attempt.case
    assert step and case and attempt.fingerprint
    workings = in_every_language(lambda: _retaken(chain, attempt).step.working)  # type: ignore[union-attr]

    def title() -> str:
        names = {"series": series, "step": in_active_language(workings).title}
        is_correction = link.stands and not link.is_reversal
        return (_("%(series)s: %(step)s (correction)") if is_correction else "%(series)s: %(step)s") % names

    decision = put_to_board(
        company=series.company,
        matter=NewFigures,
        title=title,
        fingerprint=attempt.fingerprint,
        prepared_by=User.objects.filter(
            pk__in=_preparers(chain, attempt) | {user.pk for user in also_prepared_by}
        ),
        not_before=chain.today if link.approved else _first_day_to_decide(series, case.as_of),
        due=None if link.approved else step.due,
    )
    for name, period in dict.fromkeys(step.price_basis):
        PriceBasis.objects.create(
            company=series.company,
            decision=decision,
            security=chain.records.securities[name],
            first_day=period.start,
            last_day=period.end,
        )
    row = Recalculation.objects.create(
        company=series.company,
        series=series,
        action=link.action,
        decision=decision,
        version=attempt.version,
        corrects=link.approved,
        is_reversal=link.is_reversal,
        case=case.model_dump(mode="json"),
        result=attempt.result,
        workings={code: working.model_dump(mode="json") for code, working in workings.items()},
    )
    row.documents.set(attempt.documents)
    return row


def _retaken(chain: Chain, attempt: Attempt) -> Attempt:
    """The same attempt, worded in the active language."""
    again = chain.next_attempt(reopening=attempt.proposal)
    assert again
    return again


def _first_day_to_decide(series: Series, ready_on: date | None) -> date:
    """One meeting can take several steps, but not a later step before an earlier one."""
    decided = series.recalculations.filter(decision__state=BoardDecision.State.APPROVED)
    return max([ready_on or date.min, *filter(None, decided.values_list("decision__decided_on", flat=True))])


def _preparers(chain: Chain, attempt: Attempt) -> set[int]:
    """Everyone who has entered or changed something that the step rests on."""
    series, action = chain.series, attempt.link.action
    histories = [series.history.all(), FixingInput.history.filter(series_id=series.pk)]
    if action:
        histories += [
            action.history.all(),
            action.class_figures.model.history.filter(action_id=action.pk),
            Judgement.history.filter(series_id=series.pk, action_id=action.pk),
        ]
    for name, period in attempt.step.price_basis if attempt.step else ():
        security = chain.records.securities[name]
        histories.append(Quote.history.filter(security_id=security.pk, day__range=(period.start, period.end)))
    changed_by = {user for history in histories for user in history.values_list("history_user", flat=True)}
    return (changed_by - {None}) | {attempt.version.created_by_id}


def _note_progress(chain: Chain, attempt: Attempt | None, proposal: Recalculation | None) -> None:
    planned = attempt.planned if attempt else None
    days = [version.applies_from for version in chain.records.versions]
    if attempt:
        # Looking again tomorrow costs little, and mends whatever a lost job has left undone.
        days.append(chain.today + ONE_DAY)
    problems = {}
    if attempt and attempt.refusal:
        problems = in_every_language(lambda: str(_retaken(chain, attempt).refusal))
    Progress.objects.update_or_create(
        series=chain.series,
        defaults={
            "company": chain.series.company,
            "state": state_of(attempt, proposal),
            "action": attempt.link.action if attempt else None,
            "problems": problems,
            "missing": missing_prices(chain, attempt),
            "ready_on": planned.ready_on if planned else None,
            "due": planned.due if planned else None,
            "review_on": min((day for day in days if day and day > chain.today), default=None),
        },
    )
