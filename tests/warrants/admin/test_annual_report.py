"""Prov AB has 1 000 000 shares of one vote each. Today is 16 June 2025."""

import io
from datetime import date
from fractions import Fraction

import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from issuers.models.base import page_url
from issuers.services.capital import Holding, record_capital
from tests.register import Register
from warrants.rules.annual_report import Changes
from warrants.rules.position import InForce
from warrants.rules.values import Period
from warrants.services import holders, ledger
from warrants.services.annual_report import annual_report
from warrants.services.series import set_opening

EXERCISE = [{"start": date(2025, 3, 1), "end": date(2026, 6, 30)}]
SPRING = {"start": "2025-01-01", "end": "2025-05-31"}


def period(start, end):
    return Period(start=date.fromisoformat(start), end=date.fromisoformat(end))


@pytest.fixture
def register(cast):
    """60 000 at New Year. Then 30 000 are issued, 7 000 exercised, 2 000 cancelled and 1 000 lapse."""
    register = Register(cast, {"exercise_periods": EXERCISE, "name": "TO 1"})
    alva = register.holder("Alva", 60_000, date(2024, 12, 31))
    bo = register.holder("Bo", 30_000, date(2025, 1, 1))
    register.transfer(alva, bo, 500, date(2025, 2, 1))
    register.reverse(ledger.cancel(**register.acting, source=bo, warrants=9_999, day=date(2025, 2, 3)))
    ledger.exercise(**register.acting, source=alva, warrants=7_000, day=date(2025, 3, 10))
    ledger.cancel(**register.acting, source=bo, warrants=2_000, day=date(2025, 4, 10))
    ledger.lapse(**register.acting, source=bo, warrants=1_000, day=date(2025, 5, 31))
    ledger.cancel(**register.acting, source=bo, warrants=40, day=date(2025, 6, 1))
    register.alva = alva
    return register


def split(cast):
    """2:1 on 5 May, which the board approves on the 6th: 20 becomes 10, and one share becomes two."""
    cast.go_to(date(2025, 5, 6))
    cast.event(
        "split", date(2025, 5, 5), record_date=date(2025, 5, 6), shares_before=10**6, shares_after=2 * 10**6
    )
    cast.approve()
    shares = {cast.share_class: Holding(2 * 10**6, 0)}
    record_capital(
        user=cast.secretary,
        company=cast.company,
        day=date(2025, 5, 6),
        share_capital=100_000,
        holdings=shares,
    )
    cast.go_to(date(2025, 6, 16))


def test_both_end_days_count_and_transfers_and_reversed_movements_do_not(cast, register):
    (line,) = annual_report(cast.company, period(**SPRING)).lines
    (before,) = annual_report(cast.company, period("2024-01-01", "2024-12-31")).lines

    assert line.changes == Changes(60_000, 30_000, 7_000, 2_000, 1_000)
    assert (line.changes.closing, line.strike, line.new_shares, line.remarks) == (80_000, 20, 80_000, [])
    assert (before.changes, before.changes.closing) == (Changes(issued=60_000), 60_000)
    assert annual_report(cast.company, period("2023-01-01", "2023-12-31")).lines == []


def test_the_total_dilution_is_not_the_sum_of_the_lines(cast, register):
    Register(cast, {"name": "TO 2", "shares_per_warrant": "1/3"}).holder("Cid", 60_002)
    report = annual_report(cast.company, period(**SPRING))

    shares, votes = report.dilution(report.lines)

    assert [line.new_shares for line in report.lines] == [80_000, 20_000]
    assert shares.of_total_after == votes.of_total_after == Fraction(100_000, 1_100_000)
    assert shares.of_total_before == Fraction(1, 10)


def test_a_reader_gets_the_terms_of_that_day_and_who_approved_them_in_every_form(cast, register):
    split(cast)
    client = cast.client(cast.reader)

    page = client.get(page_url(cast.company, "annual_report"), SPRING).text
    sheet = client.get(page_url(cast.company, "annual_report_export"), SPRING).getvalue()
    paper = client.get(page_url(cast.company, "annual_report_paper"), SPRING).content
    last_year = client.get(page_url(cast.company, "annual_report")).text

    # 80 000 warrants give 160 000 shares: 160 / 2 160 = 7.41 %, and 160 / 2 000 = 8 %.
    rows = CalamineWorkbook.from_filelike(io.BytesIO(sheet)).get_sheet_by_index(0).to_python()
    assert rows[1][:10] == ["TO 1", 60_000, 30_000, 7_000, 2_000, 1_000, 80_000, 10, "SEK", 2]
    assert rows[1][11:] == [160_000, 7.41, 7.41, 8]
    printed = " ".join(each.get_textpage().get_text_range() for each in pypdfium2.PdfDocument(paper))
    for text in (page, printed, str(rows)):
        assert "The board, on 2025-05-06. In favour: Chair, Director." in " ".join(text.split())
    for text in (page, printed):
        assert all(figure in " ".join(text.split()) for figure in ("80 000", "10.00 SEK", "7.41 %", "8.00 %"))
    assert "2024-12-31" in last_year
    assert "20.00\N{NO-BREAK SPACE}SEK" in last_year
    assert "In favour" not in last_year


def test_what_the_figures_do_not_show_is_said(cast, register):
    own = holders.own_holder(user=cast.secretary, company=cast.company)
    ledger.issue(**register.acting, target=own, warrants=300, day=date(2025, 2, 1))
    Register(cast, {"name": "Brought in"}).holder("Cid", 10)
    cast.series(name="Without holders")
    cast.go_to(date(2025, 5, 6))
    cast.event(
        "split", date(2025, 5, 5), record_date=date(2025, 5, 6), shares_before=10**6, shares_after=2 * 10**6
    )
    cast.approve(next(each for each in cast.open_decisions() if each.recalculation.series == register.series))

    first, brought_in, empty = annual_report(cast.company, period("2025-01-01", "2025-05-05")).lines

    assert first.strike == 20
    assert "held 300 of the outstanding" in first.remarks[0]
    assert "applies only from 2025-05-0" in first.remarks[1]
    assert "its register begins on 2025-01-10" in brought_in.remarks[0]
    assert "No recalculation has been approved yet" in brought_in.remarks[1]
    assert len(first.remarks) == 2
    assert "holds no warrants" in empty.remarks[0]


def test_figures_from_before_an_opening_position_are_not_made_up(cast):
    register, position = Register(cast), InForce(strike=15, shares_per_warrant=2)
    set_opening(**register.acting, position=position, opening_on=date(2025, 3, 1))
    register.holder("Alva", 1_000, date(2024, 2, 1))
    report = annual_report(cast.company, period("2024-01-01", "2024-12-31"))

    assert (report.lines[0].strike, report.dilution(report.lines)) == (None, None)
    assert (
        "known here from 2025-03-01"
        in cast.client(cast.reader).get(page_url(cast.company, "annual_report")).text
    )


@pytest.mark.parametrize("name", ["annual_report", "annual_report_export", "annual_report_paper"])
def test_a_period_that_runs_backwards_is_refused(cast, name):
    asked = {"start": "2025-02-01", "end": "2025-01-31"}

    shown = cast.client(cast.reader).get(page_url(cast.company, name), asked, follow=True)

    assert "The last day is before the first." in shown.text
