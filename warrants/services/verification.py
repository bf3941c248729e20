"""A series' checks for `verify`: approved recalculations, the terms and figures in force, and the ledger."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import partial
from itertools import pairwise

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.fingerprints import fingerprint
from issuers.models import BoardDecision, Company, Job
from issuers.services.decisions import FACTS_CHANGED
from issuers.services.verification import Check, check_source
from warrants.models import Enactment, Holder, Movement, Progress, Recalculation, Series
from warrants.rules.cases import Case
from warrants.rules.position import InForce
from warrants.rules.recalculation import calculate
from warrants.services.batches import batches
from warrants.services.chain import Chain
from warrants.services.holdings import audit, merged_holders, standing, tally
from warrants.services.recalculations import NewFigures
from warrants.services.steps import holders_figures
from warrants.services.terms import valid_enactments, valid_versions

# A step takes these from the terms of the day of its proposal, and the rest from those of its own day.
STARTING_FIGURES = ("shares_per_warrant", "exercise_periods", "strike")


@check_source(recalculations=gettext_lazy("Approved recalculations"))
def _recalculations(company: Company) -> Iterator[Check]:
    approved = BoardDecision.objects.filter(
        company=company, matter=NewFigures.name, state=BoardDecision.State.APPROVED
    )
    for decision in approved.order_by("pk"):
        yield Check(decision, {"recalculations": 1}, partial(_recalculation, decision))


@check_source(ledgers=gettext_lazy("Ledgers"), movements=gettext_lazy("Movements in the ledgers"))
def _series(company: Company) -> Iterator[Check]:
    for key, name in company.series_set.values_list("pk", "name"):
        movements = Movement.objects.filter(series=key).count()
        yield Check(
            name, {"ledgers": 1, "movements": movements}, partial(_afresh, key, audit, _movements, _days)
        )
        yield Check(name, {}, partial(_afresh, key, _amendments, _enactments, _figures_in_force))


def _afresh(key: int, *finders: Callable[[Series], Iterable[str]]) -> Iterator[str]:
    series = Series.objects.select_related("company").get(pk=key)
    for find in finders:
        yield from find(series)


def _recalculation(decision: BoardDecision) -> Iterator[str]:
    row = Recalculation.objects.filter(decision=decision).first()
    if row is None:
        yield _("The recalculation that the board approved is gone.")
        return
    corrects = row.corrects and row.corrects.decision.fingerprint
    documents = sorted(row.documents.values_list("sha256", flat=True))
    if fingerprint([row.case, row.result, corrects, documents]) != decision.fingerprint:
        yield _("The stored inputs and result are not those that the board approved.")
    case = Case.parse(row.case)
    if not _gives_its_result(row, case):
        yield _("Calculating again from the stored inputs does not give the stored result.")
    rules = row.version.terms.model_copy(update={key: getattr(case.terms, key) for key in STARTING_FIGURES})
    if rules != case.terms or not any(
        all(getattr(version.terms, key) == getattr(case.terms, key) for key in STARTING_FIGURES)
        for version in valid_versions(row.series)
    ):
        yield _("The series' stored terms are not those that it was calculated by.")


def _gives_its_result(row: Recalculation, case: Case) -> bool:
    if row.is_reversal:  # it calculates nothing, but returns to the figures that its case starts from
        restored = InForce(**{key: getattr(row.after, key) for key in InForce.model_fields})
        return row.before == row.after and restored == case.in_force
    steps = calculate(case, timezone.localdate()).steps
    if not steps:
        return False
    # By the stored keys only, so that a later release may say more about a step.
    shown = steps[0].as_json()
    is_shown_alike = all(shown.get(key) == value for key, value in row.result["step"].items())
    return is_shown_alike and (steps[0].before, steps[0].carry) == (row.before, row.carry)


def _amendments(series: Series) -> Iterator[str]:
    for amended, version in pairwise(valid_versions(series)):
        document = version.document and version.document.sha256
        proposed = [version.data, str(version.applies_from), version.reason, document]
        if not version.decision or fingerprint([amended.pk, series.opening, *proposed]) != (
            version.decision.fingerprint
        ):
            text = _("The terms that apply from %(day)s are not those that the board approved.")
            yield text % {"day": version.applies_from}


def _enactments(series: Series) -> Iterator[str]:
    """Each puts an approved step in force, from the day that followed from those before it."""
    days: dict[int | None, date] = {}
    for enactment in series.enactments.select_related("recalculation__decision").order_by("pk"):
        row, names = enactment.recalculation, {"day": enactment.day}
        if not row.decision.is_approved or row.series_id != series.pk:
            yield _("The figures in force from %(day)s have not been approved for the series.") % names
        elif enactment.day != (due := _due_day(enactment, days.values())):
            text = _("The figures in force from %(day)s were approved to apply from %(due)s.")
            yield text % (names | {"due": due})
        days.pop(enactment.replaces_id, None)
        days[enactment.pk] = enactment.day


def _due_day(enactment: Enactment, earlier: Iterable[date]) -> date | None:
    row = enactment.recalculation
    if enactment.replaces_id:
        return row.tied_day
    is_first_time = row.corrects is None or row.corrects.is_reversal
    own = (is_first_time and row.tied_day) or row.decision.decided_on
    return max(filter(None, (own, *earlier)), default=None)


def _figures_in_force(series: Series) -> Iterator[str]:
    """From today's events and prices. While the board has a correction before it, they may well differ."""
    chain = Chain(series, timezone.localdate())
    steps = [link.approved for link in chain.links if link.approved and link.stands]
    if not steps:
        return
    attempt = chain.next_attempt()
    if attempt and any(link.approved for link in chain.links[_place(chain, attempt.link.action) :]):
        if attempt.step and not attempt.proposal and not _is_about_to_be_looked_at(series):
            yield _(
                "The stored events and prices no longer give the approved figures, "
                "and no correction has been put to the board."
            )
        return
    latest = valid_enactments(series).last()
    if not latest or holders_figures(latest.recalculation.after) != holders_figures(steps[-1].after):
        yield _("The figures in force are not the last that the board approved.")


def _place(chain: Chain, action: object) -> int:
    return [link.action for link in chain.links].index(action)  # type: ignore[arg-type]


def _is_about_to_be_looked_at(series: Series) -> bool:
    queued = series.company.jobs.filter(kind=FACTS_CHANGED, state__in=(Job.State.WAITING, Job.State.RUNNING))
    is_due = Progress.objects.filter(series=series, review_on__lte=timezone.localdate())
    return queued.exists() or is_due.exists()


def _movements(series: Series) -> Iterator[str]:
    """What a replay cannot see: which number is gone, and the pairs that count for nothing."""
    numbers = series.movements.order_by("number").values_list("number", flat=True)
    previous = 0
    for number in numbers.iterator():
        if number != previous + 1:
            yield _("Movement %(number)s is gone.") % {"number": previous + 1}
        previous = number
    if previous < tally(series).movements:
        yield _("Movement %(number)s is gone.") % {"number": previous + 1}
    merged, reversals = merged_holders(series), series.movements.filter(reverses__isnull=False)
    differing = reversals.exclude(day=F("reverses__day"), warrants=F("reverses__warrants"))
    wrong = set(differing.values_list("number", flat=True))
    for pair in (("source", "reverses__target"), ("target", "reverses__source")):
        rows = reversals.values_list("number", *pair).iterator()
        wrong.update(number for number, a, b in rows if merged.get(a, a) != merged.get(b, b))
    for number in sorted(wrong):
        yield _("Movement %(number)s does not mirror the movement that it reverses.") % {"number": number}


def _days(series: Series) -> Iterator[str]:
    """A holding on an earlier day is worked out only if its `changed_on` is later than that day."""
    merged, changed_on = merged_holders(series), dict(series.balances.values_list("holder", "changed_on"))
    late: set[int] = set()
    for day, *sides in standing(series).order_by().values_list("day", "source", "target").iterator():
        holders = (merged.get(side, side) for side in sides)
        late.update(holder for holder in holders if day > changed_on.get(holder, day))
    for batch in batches(sorted(late)):
        for holder in Holder.objects.filter(pk__in=batch):
            yield _("%(name)s has a movement that is dated after the holding's last change.") % {
                "name": holder
            }
