"""A company's warrants over a financial year, from the ledger and the board's decisions."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from django.db.models import Min
from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from issuers.base.numbers import show
from issuers.models import CapitalRecord, Company
from issuers.services.capital import capital_on
from warrants.models import Progress, Series, UnitIssue
from warrants.rules.annual_report import Changes, in_all
from warrants.rules.exercise import whole_shares
from warrants.rules.life import Life
from warrants.rules.position import Position
from warrants.rules.units import Dilution
from warrants.rules.values import Period
from warrants.services.holdings import holdings, standing, totals
from warrants.services.terms import first_day, standing_on, valid_enactments
from warrants.services.windows import Windows

WITHOUT_WARRANTS = {UnitIssue.State.DRAFT, UnitIssue.State.LAPSED, UnitIssue.State.CANCELLED}


@dataclass(frozen=True)
class Line:
    """`position` is None where the year ends before the first day for which the figures are known."""

    series: Series
    changes: Changes
    position: Position | None
    strike: Fraction | None
    remarks: list[str]

    @property
    def new_shares(self) -> int | None:
        """If every outstanding warrant were exercised."""
        if self.position is None:
            return None if self.changes.closing else 0
        return whole_shares(self.changes.closing, self.position.shares_per_warrant)


@dataclass(frozen=True)
class AnnualReport:
    company: Company
    year: Period
    capital: CapitalRecord | None
    lines: list[Line]

    @property
    def changes(self) -> Changes:
        return in_all(line.changes for line in self.lines)

    def new_shares(self, lines: list[Line]) -> int | None:
        counts = [line.new_shares for line in lines]
        return None if None in counts else sum(filter(None, counts))

    def dilution(self, lines: list[Line]) -> tuple[Dilution, Dilution] | None:
        """Of shares and of votes, against all those of the company at the year's end."""
        if self.capital is None or (shares := self.new_shares(lines)) is None:
            return None
        votes = sum((line.new_shares or 0) * line.series.share_class.votes for line in lines)
        return Dilution(self.capital.shares, shares), Dilution(self.capital.votes, votes)


def annual_report(company: Company, year: Period) -> AnnualReport:
    """Every series that had warrants during the year, or could have had."""
    candidates = company.series_set.filter(issued_on__lte=year.end).select_related("share_class")
    lines = [line for series in candidates if (line := _line(series, year))]
    return AnnualReport(company, year, capital_on(company, year.end), lines)


def _line(series: Series, year: Period) -> Line | None:
    before, after = totals(series, year.start - ONE_DAY), totals(series, year.end)
    changes = Changes(
        opening=before.outstanding,
        issued=after.issued - before.issued,
        exercised=after.exercised - before.exercised,
        cancelled=after.cancelled - before.cancelled,
        lapsed=after.lapsed - before.lapsed,
    )
    life = Windows(series).life()
    has_ended = life.last_day is not None and life.last_day < year.start
    if changes == Changes() and (before.issued or has_ended or _is_abandoned(series)):
        return None
    remarks = list(_remarks(series, year, changes, life))
    if year.end < first_day(series):
        return Line(series, changes, None, None, remarks)
    position = standing_on(series, year.end).position
    period = next((each for each in life.periods if each.end >= year.end), life.periods[-1])
    return Line(series, changes, position, position.strike_in(period.number), remarks)


def _is_abandoned(series: Series) -> bool:
    """Its only issues are drafts, or came to nothing."""
    states = set(series.unit_parts.values_list("issue__state", flat=True))
    return bool(states) and states <= WITHOUT_WARRANTS and not standing(series).exists()


def _remarks(series: Series, year: Period, changes: Changes, life: Life) -> Iterator[str]:
    """What an auditor must know before relying on the series' line."""
    begins = standing(series).aggregate(day=Min("day"))["day"]
    if begins is None or begins > year.end:
        yield _("The register holds no warrants of the series by the end of the period.")
    elif begins >= year.start > series.issued_on and not series.unit_parts.filter(enlarges=False).exists():
        yield _(
            "The series was resolved on %(resolved)s, but its register begins on %(day)s. "
            "Warrants that already existed then are counted as issued."
        ) % {"resolved": series.issued_on, "day": begins}
    if year.end < first_day(series):
        yield _("The series' figures are known here from %(known_from)s.") % {"known_from": first_day(series)}
    if not changes.closing:
        return
    if own := sum(row.warrants for row in holdings(series, year.end).filter(holder__is_own=True)):
        text = _("The company or a subsidiary held %(count)s of the outstanding warrants.")
        yield text % {"count": show(own)}
    if life.last_day and life.last_day <= year.end:
        text = _("The last day of exercise was %(day)s. The warrants had not yet been entered as lapsed.")
        yield text % {"day": life.last_day}
    later = valid_enactments(series).filter(day__gt=year.end, recalculation__action__ex_date__lte=year.end)
    for enactment in later.select_related("recalculation__decision"):
        text = _("“%(title)s” concerns an event before the period's end, but applies only from %(day)s.")
        yield text % {"title": enactment.recalculation.decision, "day": enactment.day}
    if waiting := Progress.objects.filter(series=series, action__ex_date__lte=year.end).first():
        yield _("No recalculation has been approved yet for: %(event)s.") % {"event": waiting.action}
