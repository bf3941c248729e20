"""A series' terms and figures as they stood on any day."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from issuers.base.calendar import add_months
from issuers.models import BoardDecision, CapitalRecord
from warrants.models import Enactment, Series, TermsVersion
from warrants.rules.cases import Case
from warrants.rules.position import Position
from warrants.rules.terms import Terms

VALID = Q(decision=None) | Q(decision__state=BoardDecision.State.APPROVED)


@dataclass(frozen=True)
class Standing:
    """`enactment` is the recalculation that set the figures, if one has."""

    version: TermsVersion
    position: Position
    enactment: Enactment | None

    @property
    def terms(self) -> Terms:
        return self.version.terms


def valid_versions(series: Series) -> list[TermsVersion]:
    """The terms as entered, and then each approved amendment."""
    return _in_order(list(series.versions.filter(VALID)))


def _in_order(versions: list[TermsVersion]) -> list[TermsVersion]:
    entered = [version for version in versions if version.decision_id is None]
    return entered[-1:] + [version for version in versions if version.decision_id]


def version_among(versions: list[TermsVersion], day: date) -> TermsVersion:
    return [version for version in versions if (version.applies_from or date.min) <= day][-1]


def version_on(series: Series, day: date) -> TermsVersion:
    return version_among(valid_versions(series), day)


def first_day(series: Series) -> date:
    """The first day for which the series' figures are known here."""
    return series.opening_on or series.issued_on


def last_day(terms: Terms) -> date:
    return terms.exercise_periods[-1].end


def nearest_capital(history: list[CapitalRecord], day: date) -> CapitalRecord:
    """The record for `day`, or the oldest if the history starts later."""
    return next((record for record in history if record.day <= day), history[-1])


def opening_case(series: Series, terms: Terms, history: list[CapitalRecord] | None = None) -> Case:
    """The series before any step, with nothing to calculate yet. `history` saves reading the company's."""
    company = series.company
    capital = nearest_capital(history or list(company.capitalrecord_set.all()), first_day(series))
    month_end = add_months(date(2001, 1, 31), company.financial_year_end - 1)
    return Case.parse(
        {
            "company": {
                "name": company.name,
                "quota_value": capital.quota_value,
                "currency": capital.currency,
                "listed": company.is_listed,
                "financial_year_end": f"{month_end:%m-%d}",
            },
            "terms": terms,
            "in_force": series.opening,
        }
    )


def valid_enactments(series: Series) -> QuerySet[Enactment]:
    return series.enactments.filter(replaced_by=None)


def standing_on(series: Series, day: date) -> Standing:
    """What applied to a subscription executed on `day`. Later corrections do not rewrite it."""
    version = version_on(series, day)
    enactment = valid_enactments(series).filter(day__lte=day).select_related("recalculation").last()
    if enactment:
        return Standing(version, enactment.recalculation.after, enactment)
    return Standing(version, opening_case(series, version.terms).opening().position, None)


def standings_on(many: Sequence[Series], day: date) -> dict[int, Standing]:
    """`standing_on` by each series' key, in the same few queries however many they are."""
    versions: dict[int, list[TermsVersion]] = defaultdict(list)
    for version in TermsVersion.objects.filter(VALID, series__in=many):
        versions[version.series_id].append(version)
    in_force = Enactment.objects.filter(series__in=many, replaced_by=None, day__lte=day)
    light = in_force.select_related("recalculation").defer("recalculation__workings", "recalculation__case")
    latest = {enactment.series_id: enactment for enactment in light}
    histories: dict[int, list[CapitalRecord]] = defaultdict(list)
    records = CapitalRecord.objects.filter(company__in={series.company_id for series in many})
    for record in records.prefetch_related("counts"):
        histories[record.company_id].append(record)

    def standing(series: Series) -> Standing:
        version = version_among(_in_order(versions[series.pk]), day)
        if enactment := latest.get(series.pk):
            return Standing(version, enactment.recalculation.after, enactment)
        opening = opening_case(series, version.terms, histories[series.company_id]).opening()
        return Standing(version, opening.position, None)

    return {series.pk: standing(series) for series in many}
