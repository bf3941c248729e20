"""The annual report's figures and decisions, laid out as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, astuple, dataclass, field
from datetime import date
from fractions import Fraction
from operator import itemgetter
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base.numbers import round_to, show, show_percent, show_ratio
from issuers.base.tables.export import Cell
from issuers.models import BoardDecision, Stance
from issuers.models.base import page_url
from warrants.models import Series, UnitIssue
from warrants.rules.annual_report import Changes
from warrants.rules.wording import in_short, money
from warrants.services.annual_report import AnnualReport, Line
from warrants.services.terms import standing_on, valid_enactments, valid_versions

NOTHING = "–"
PERCENT_PLACES = 2


@dataclass(frozen=True)
class Row:
    cells: list[str]
    url: str = ""


@dataclass(frozen=True)
class Table:
    """The last `figures` columns hold figures."""

    heading: str
    header: list[str]
    rows: list[Row]
    figures: int = 0
    total: list[str] | None = None
    notes: list[str] = field(default_factory=list)


def in_words(report: AnnualReport) -> dict[str, Any]:
    """For the page and the PDF."""
    if not report.lines:
        return {"tables": [], "notes": [_("The company had no warrants in this period.")]}
    tables = [_changes(report), _outstanding(report), _decisions(report)]
    return {"tables": [asdict(table) for table in tables], "notes": list(_remarks(report))}


def as_cells(report: AnnualReport) -> Iterator[Sequence[Cell]]:
    """One row for each series, with figures that a spreadsheet can add up. Notes and decisions follow."""
    yield [
        *_changes_header(),
        *(
            _("Strike"),
            _("currency").capitalize(),
            _("Shares per warrant"),
            pgettext("terms", "Exercise periods"),
        ),
        _("New shares on full exercise"),
        *(f"{label}, %" for label in _dilution_header()),
    ]
    for line in report.lines:
        known = line.position
        terms: list[Cell] = [line.strike, known.currency, known.shares_per_warrant] if known else [None] * 3
        periods = ", ".join(_periods(line, report.year.end))
        yield [line.series.name, *_counts(line.changes), *terms, periods, *_diluting_cells(report, [line])]
    yield [_("In all"), *_counts(report.changes), "", "", "", "", *_diluting_cells(report, report.lines)]
    yield []
    yield [f"{report.company}, {report.year}"]
    yield from ([note] for note in (*_remarks(report), *_dilution_notes(report)))
    yield []
    decisions = _decisions(report)
    yield decisions.header
    yield from (row.cells for row in decisions.rows)


def _changes_header() -> list[str]:
    return [
        pgettext("one", "Series"),
        _("Opening balance"),
        pgettext("register total", "Issued"),
        pgettext("register total", "Exercised"),
        pgettext("register total", "Cancelled"),
        pgettext("register total", "Lapsed"),
        _("Closing balance"),
    ]


def _counts(changes: Changes) -> list[int]:
    return [*astuple(changes), changes.closing]


def _changes(report: AnnualReport) -> Table:
    rows = [
        Row([line.series.name, *map(show, _counts(line.changes))], line.series.get_absolute_url())
        for line in report.lines
    ]
    total = [_("In all"), *map(show, _counts(report.changes))]
    return Table(_("Changes in the number of warrants"), _changes_header(), rows, 6, total)


def _dilution_header() -> list[str]:
    return [_("Dilution of shares"), _("Dilution of votes"), _("Increase in shares")]


def _dilution(report: AnnualReport, lines: list[Line]) -> list[Fraction | None]:
    if not (found := report.dilution(lines)):
        return [None] * 3
    shares, votes = found
    return [shares.of_total_after, votes.of_total_after, shares.of_total_before]


def _diluting_cells(report: AnnualReport, lines: list[Line]) -> list[Cell]:
    step = Fraction(1, 10**PERCENT_PLACES)
    percents = (None if share is None else round_to(100 * share, step) for share in _dilution(report, lines))
    return [report.new_shares(lines), *percents]


def _diluting_words(report: AnnualReport, lines: list[Line]) -> list[str]:
    shares = report.new_shares(lines)
    return [
        NOTHING if shares is None else show(shares),
        *(
            NOTHING if part is None else show_percent(part, PERCENT_PLACES)
            for part in _dilution(report, lines)
        ),
    ]


def _dilution_notes(report: AnnualReport) -> list[str]:
    if report.capital is None:
        return [_("No number of shares is recorded for that day, so the dilution cannot be worked out.")]
    text = _(
        "The company had %(shares)s shares and %(votes)s votes on %(day)s. Dilution is new / (old + new), "
        "and the increase is new / old. Every outstanding warrant is counted, whatever the share price."
    )
    capital = report.capital
    return [text % {"shares": show(capital.shares), "votes": show(capital.votes), "day": report.year.end}]


def _periods(line: Line, day: date) -> list[str]:
    return [str(period) for period in standing_on(line.series, day).terms.exercise_periods]


def _terms(line: Line) -> list[str]:
    if line.position is None:
        return [NOTHING, NOTHING]
    strike = money(line.strike, line.position.currency) if line.strike else _("Not fixed yet")
    return [strike, show_ratio(line.position.shares_per_warrant)]


def _outstanding(report: AnnualReport) -> Table:
    header = [pgettext("one", "Series"), _("Exercise"), _("Strike"), _("Shares per warrant")]
    rows = [
        Row(
            [
                line.series.name,
                "\n".join(_periods(line, report.year.end)),
                *_terms(line),
                *_diluting_words(report, [line]),
            ],
            f"{page_url(line.series, 'terms')}?day={report.year.end}",
        )
        for line in report.lines
    ]
    return Table(
        _("Terms and dilution on %(day)s") % {"day": report.year.end},
        [*header, _("New shares on full exercise"), *_dilution_header()],
        rows,
        figures=6,
        total=[_("In all"), "", "", "", *_diluting_words(report, report.lines)],
        notes=_dilution_notes(report),
    )


def _remarks(report: AnnualReport) -> Iterator[str]:
    if report.year.end >= (today := timezone.localdate()):
        yield _("The period has not ended. The figures are those recorded by %(day)s.") % {"day": today}
    for line in report.lines:
        yield from (f"{line.series}: {remark}" for remark in line.remarks)


def _decisions(report: AnnualReport) -> Table:
    rows = [
        Row([line.series.name, str(day), what, who], url)
        for line in report.lines
        for day, what, who, url in sorted(_steps(line.series), key=itemgetter(0))
        if day <= report.year.end
    ]
    header = [pgettext("one", "Series"), _("Applies from"), _("What set the terms"), _("Decided by")]
    return Table(_("Who approved the terms"), header, rows)


def _steps(series: Series) -> Iterator[tuple[date, str, str, str]]:
    """All that the series' terms rest on: the day, what it was, who stands behind it, and its page."""
    entered, *amendments = valid_versions(series)
    issue = UnitIssue.objects.filter(parts__series=series, parts__enlarges=False).first()
    typist = _("The terms were entered by %(name)s.") % {"name": entered.created_by}
    who = f"{issue.get_route_display()}. {typist}" if issue else typist
    yield series.issued_on, _("The issue was resolved"), who, (issue or series).get_absolute_url()
    if series.opening_on:
        what = f"{_('Opening position')}\n{in_short(standing_on(series, series.opening_on).position)}"
        yield series.opening_on, what, _("Decided before the series was kept here."), ""
    for version in amendments:
        assert version.decision and version.applies_from
        what = f"{_('The terms were amended')}\n{version.reason}"
        yield version.applies_from, what, _approvers(version.decision), version.decision.get_absolute_url()
    for enactment in valid_enactments(series).select_related("recalculation__decision"):
        row = enactment.recalculation
        what = f"{row.working.title}\n{in_short(row.after)}"
        yield enactment.day, what, _approvers(row.decision), row.get_absolute_url()


def _approvers(decision: BoardDecision) -> str:
    names = ", ".join(seat["name"] for seat in decision.roll if seat["stance"] == Stance.APPROVE)
    return _("The board, on %(day)s. In favour: %(names)s.") % {"day": decision.decided_on, "names": names}
