from fractions import Fraction

import pytest

from issuers.base.errors import Refusal
from issuers.base.numbers import show_percent
from issuers.services.capital import Holding, capital_on, record_capital
from tests.cast import TODAY
from tests.subscriptions import Desk, d
from warrants.services import filings, payments
from warrants.services.windows import Windows


def company_has(cast, shares, quota_value):
    holdings, capital = {cast.share_class: Holding(shares)}, shares * Fraction(quota_value)
    record_capital(
        user=cast.secretary,
        company=cast.company,
        day=d("2023-01-01"),
        share_capital=capital,
        holdings=holdings,
    )


def test_sensor_alarms_published_proceeds(cast):
    desk = Desk(cast, price="0.45", details={"max_warrants": 2_846_375})
    desk.notice(200_000)
    desk.notice(3944, "Bo")
    desk.holder("The rest", 2_846_375 - 203_944)
    ((_period, outcome),) = filings.outcomes_by_period(desk.series)
    assert (outcome.warrants, outcome.shares, outcome.proceeds) == (203_944, 203_944, Fraction("91774.80"))
    assert outcome.share_of_series == Fraction(203_944, 2_846_375)


def test_ortomas_published_capital_and_dilution_before_and_after_registration(cast):
    company_has(cast, 31_604_611, "0.11")
    desk = Desk(cast, price="2", details={"max_warrants": 6_000_000})
    notice = desk.notice(5_479_120)
    desk.carry_through()
    before = filings.outcome_of(desk.series, desk.only(notice))
    assert (before.capital, before.premium) == (Fraction("602703.20"), Fraction("10355536.80"))
    assert (show_percent(before.dilution)[:4], show_percent(before.increase)[:4]) == ("14.8", "17.3")
    filing = desk.register()
    assert filings.outcome_of(desk.series, desk.only(notice)) == before
    with pytest.raises(Refusal, match="already registered"):
        filings.register(user=desk.user, filing=filing, day=TODAY)
    record = capital_on(cast.company, TODAY)
    assert (record.shares, record.share_capital) == (37_083_731, Fraction("4079210.41"))


def test_a_filing_goes_forward_and_back_in_order(cast):
    desk = Desk(cast)
    payment = desk.pay(notice := desk.notice(10))
    desk.allot()
    desk.execute()
    acting = {"user": desk.user, "filing": filings.prepare_filing(**desk.acting)}
    with pytest.raises(Refusal, match="Record first"):
        filings.register(**acting, day=TODAY)
    with pytest.raises(Refusal, match="cannot be earlier"):
        filings.record_filing(**acting, day=d("2025-06-13"))
    filings.record_filing(**acting, day=TODAY)
    with pytest.raises(Refusal, match="Bolagsverket has been told"):
        payments.reverse_payment(user=desk.user, payment=payment, reason="No.")
    filings.register(**acting, day=TODAY)
    filings.undo_registration(**acting, reason="Wrong day.")
    assert (capital_on(cast.company, TODAY).shares, desk.now(notice).stage) == (1_000_000, "executed")
    filings.undo_filing(**acting, reason="Not sent.")
    payments.reverse_payment(user=desk.user, payment=payment, reason="Bounced.")
    with pytest.raises(Refusal, match="not paid in full: 1"):
        filings.record_filing(**acting, day=TODAY)
    filings.discard_filing(**acting)
    assert desk.now(notice).filing is None


def test_each_period_has_its_outcome_and_a_reminder_before_the_statutory_deadline(cast):
    desk = Desk(
        cast,
        exercise_periods=[
            {"start": "2025-03-03", "end": "2025-03-10"},
            {"start": "2025-06-02", "end": "2025-06-30"},
        ],
    )
    early = desk.notice(10, day="2025-03-04")
    desk.notice(5, "Bo")
    assert [(period, outcome.shares) for period, outcome in filings.outcomes_by_period(desk.series)] == [
        (1, 10),
        (2, 5),
    ]
    assert filings.deadlines(Windows(desk.series), desk.only(early)) == (d("2025-09-30"), d("2025-06-10"))


@pytest.mark.parametrize(("kind", "last_day"), [("bonus_issue", "2025-12-31"), ("split", "2025-06-16")])
def test_interim_shares_that_take_part_in_a_split_or_a_bonus_issue_are_pointed_out(cast, kind, last_day):
    desk = Desk(cast, exercise_periods=[{"start": "2025-01-01", "end": last_day}])
    desk.notice(10)
    desk.carry_through()
    cast.event(kind, d("2025-06-24"), shares_before=1_000_000, shares_after=2_000_000)
    desk.go_to("2025-06-27")
    filing = desk.register()
    (warning,) = filings.warnings(filing, filings.outcome_of(desk.series, filing.subscriptions.all()))
    assert "10 of these shares took part" in warning
