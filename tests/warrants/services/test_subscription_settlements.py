"""Held and preliminary notices, and what an approval does to them."""

from datetime import timedelta
from fractions import Fraction

import pytest

from issuers.base.errors import Refusal
from issuers.services import actions
from issuers.services.capital import Holding, record_capital
from issuers.services.jobs import run_due
from issuers.services.procedures import record_procedure, update_procedure
from tests.subscriptions import PRESETS, Desk, d
from warrants.services import (
    filings,
    payments,
    subscription_corrections,
    subscription_reviews,
    subscription_steps,
)
from warrants.services import subscription_rows as rows
from warrants.services.terms import version_on


@pytest.fixture
def desk(cast):
    return Desk(cast, price="190")


def preliminary(desk):
    desk.rights_issue()
    desk.go_to("2025-06-25")
    notice = desk.notice(1234)
    desk.carry_through()
    return notice


def test_a_preliminary_notice_is_settled_again_by_itself_and_once(desk):
    notice = preliminary(desk)
    assert (desk.now(notice).is_preliminary, desk.now(notice).paid) == (True, 234_460)
    with pytest.raises(Refusal, match="No shares are ready"):
        filings.prepare_filing(**desk.acting)
    desk.fix_new_terms()
    subscription_reviews.ask_for_review(desk.company)
    run_due()
    now = desk.now(notice)
    assert (now.price, now.shares_per_warrant) == (Fraction("175.17"), Fraction("1.08"))
    assert (now.shares, now.amount, now.is_preliminary) == (1332, Fraction("233326.44"), False)
    assert (now.further_shares, now.owed, now.leftover) == (98, Fraction("-1133.56"), Fraction("0.72"))
    assert [(each.shares, each.recalculation) for each in now.settlements.all()] == [
        (1234, None),
        (1332, desk.series.recalculations.get()),
    ]
    assert desk.register().increase.added_shares == 1332


def test_a_correction_settles_again_and_a_balance_must_be_paid_before_filing(desk, cast):
    notice = preliminary(desk)
    desk.fix_new_terms()
    # At 201 the right is worth 17.43: 190 x 201 / 218.43 = 174.838…, and the ratio is 1.0867…
    desk.fix_new_terms(201)
    now = desk.now(notice)
    assert (now.shares, now.amount, now.owed) == (1345, Fraction("235159.80"), Fraction("699.80"))
    assert (now.payable.due, now.settlements.count()) == (d("2025-07-11"), 3)
    with pytest.raises(Refusal, match="No shares are ready"):
        filings.prepare_filing(**desk.acting)


def test_a_preliminary_execution_can_be_recorded_after_new_terms_that_cost_more(desk):
    desk.rights_issue()
    desk.go_to("2025-06-25")
    notice = desk.notice(1234)
    desk.pay()
    desk.allot()
    desk.fix_new_terms(201)
    with pytest.raises(Refusal, match="not been paid in full"):
        desk.execute()
    desk.execute("2025-06-25")
    now = desk.now(notice)
    assert (now.interim_shares, now.shares, now.owed) == (1234, 1345, Fraction("699.80"))


def test_registered_shares_are_not_rewritten_but_pointed_out(desk):
    notice = preliminary(desk)
    desk.fix_new_terms()
    desk.register()
    desk.fix_new_terms(201)
    assert (desk.now(notice).shares, desk.only(notice).filter(rows.OUTDATED).count()) == (1332, 1)
    subscription_steps.note_difference(**desk.acting, reason="Paid in cash.")
    subscription_reviews.ask_for_review(desk.company)
    run_due()
    assert not desk.only(notice).filter(rows.OUTDATED).exists()


def test_a_cancelled_event_restores_the_old_terms(desk, cast):
    notice = preliminary(desk)
    desk.fix_new_terms()
    actions.cancel_action(user=desk.user, action=desk.company.corporateaction_set.get(), reason="Withdrawn.")
    cast.approve()
    assert (desk.now(notice).shares, desk.now(notice).owed, desk.now(notice).is_preliminary) == (
        1234,
        0,
        False,
    )


def test_the_day_of_execution_decides_between_old_and_new_terms(desk):
    desk.rights_issue()
    in_time, too_late = desk.notice(100), desk.notice(100, "Bo")
    desk.pay()
    desk.allot()
    desk.fix_new_terms()
    assert desk.now(in_time).shares == 108  # nothing says yet that it was executed
    for notice, day in ((in_time, "2025-06-17"), (too_late, "2025-06-18")):
        subscription_steps.execute(**desk.acting, notices=desk.only(notice), day=d(day))
    assert [(desk.now(each).shares, desk.now(each).price) for each in (in_time, too_late)] == [
        (100, 190),
        (108, Fraction("175.17")),
    ]
    subscription_corrections.undo_execution(**desk.acting, notices=desk.only(in_time), reason="Wrong day.")
    assert (desk.now(in_time).shares, desk.now(in_time).stage, desk.held()) == (
        108,
        "allotted",
        {"Alva": 100},
    )


@pytest.mark.parametrize(("preset", "days"), list(zip(PRESETS, (21, 10, 10, 17, 5), strict=True)))
def test_the_cut_off_before_a_meeting_and_the_release(cast, preset, days):
    desk, last = Desk(cast, preset, "190"), d("2025-06-13") - timedelta(days=days)
    cast.go_to(last)
    desk.rights_issue(resolved=d("2025-06-13"))
    in_time = desk.notice(100)
    desk.carry_through()
    held = desk.notice(100, "Bo")
    desk.pay()
    desk.allot()
    desk.go_to(str(last + timedelta(days=1)))
    assert desk.now(held).is_held
    with pytest.raises(Refusal, match="is held until the new terms are fixed"):
        desk.execute()
    desk.fix_new_terms()
    assert (desk.now(in_time).shares, desk.now(in_time).price) == (100, 190)
    assert (desk.now(held).is_held, desk.now(held).shares) == (False, 108)


@pytest.mark.parametrize(
    ("preset", "is_held"), list(zip(PRESETS, (False, False, True, True, False), strict=True))
)
def test_during_a_capital_reduction(cast, preset, is_held):
    desk = Desk(cast, preset)
    cast.event("capital_reduction", d("2025-06-17"), amount=Fraction(2))
    before = desk.notice(10)
    desk.carry_through()
    desk.go_to("2025-06-17")
    during = desk.notice(10, "Bo")
    assert not desk.now(before).is_preliminary
    desk.pay()
    if is_held:
        with pytest.raises(Refusal, match="No notice is ready"):
            desk.allot()
    else:
        desk.allot()
        desk.execute()
    now = desk.now(during)
    assert (now.is_held, now.is_preliminary, now.stage) == (
        is_held,
        True,
        "received" if is_held else "executed",
    )


def test_a_notice_is_deferred_before_a_dividend_and_released_by_the_calendar(cast):
    desk = Desk(cast, "premium-expert-review")
    days = {"announced": d("2025-05-02"), "record_date": d("2025-06-26"), "paid": d("2025-07-01")}
    cast.event("dividend", d("2025-06-25"), amount=Fraction(1), **days)
    notice, found = desk.notice(10), []
    for day in ("2025-06-16", "2025-06-17", "2025-06-26", "2025-06-27"):
        desk.go_to(day)
        found.append(desk.now(notice).is_held)
    assert found == [False, True, True, False]


def test_new_shares_get_dividends_from_execution_or_from_registration(cast):
    desks = [Desk(cast, preset, name=preset) for preset in PRESETS]
    notices = [desk.notice(10) for desk in desks]
    for desk in desks:
        desk.carry_through()
    cast.go_to(d("2025-06-23"))
    found = []
    for desk, notice in zip(desks, notices, strict=True):
        desk.register()
        rule = version_on(desk.series, d("2025-06-23")).terms.exercise.dividends_from
        found.append(desk.now(notice).carries_dividends_after(rule).day)
    assert found == [16, 23, 16, 23, 16]


def test_a_notice_waits_for_an_unfixed_strike(cast):
    desk = Desk(
        cast, "premium-expert-review", None, strike={"period": {"start": "2025-06-02", "end": "2025-06-17"}}
    )
    notice = desk.notice(10)
    assert (notice.is_held, notice.price, notice.payable.due) == (True, None, None)
    with pytest.raises(Refusal, match="No notice is ready"):
        desk.allot()
    cast.go_to(d("2025-06-19"))
    cast.prices(10, d("2025-06-02"), d("2025-06-17"))
    cast.approve()
    now = desk.now(notice)
    assert (now.is_held, now.owed, now.payable.due) == (False, 150, d("2025-06-19"))  # 150 % of 10


def test_after_a_split_the_quota_value_is_halved_once_and_the_notice_is_final_after_the_record_date(cast):
    desk = Desk(cast)
    cast.event("split", d("2025-06-16"), shares_before=1_000_000, shares_after=2_000_000)
    holdings = {cast.share_class: Holding(2_000_000)}
    record_capital(
        user=desk.user,
        company=desk.company,
        day=d("2025-06-12"),
        share_capital=Fraction(100_000),
        holdings=holdings,
    )
    notice = desk.notice(10)
    assert (notice.shares, notice.capital) == (10, 1)
    cast.approve()
    assert (desk.now(notice).shares, desk.now(notice).capital, desk.now(notice).is_preliminary) == (
        20,
        1,
        True,
    )
    desk.go_to("2025-06-18")
    assert not desk.now(notice).is_preliminary


def test_money_in_the_old_currency_never_pays_a_price_in_the_new(cast):
    desk = Desk(cast)
    paid, unpaid = desk.notice(10), desk.notice(10, "Bo")
    desk.pay(paid)
    cast.event("currency_change", d("2025-06-16"), currency="EUR", rate=Fraction(1, 10))
    cast.approve()
    assert (desk.now(unpaid).owed, desk.now(unpaid).payable.currency) == (20, "EUR")
    assert (desk.now(paid).is_outdated, desk.now(paid).currency) == (True, "SEK")
    refund = {"day": d("2025-06-16"), "amount": Fraction(200), "payer": "Alva", "reason": "New currency."}
    payments.record_refund(user=desk.user, payable=paid.payable, **refund)
    cast.work()
    assert (desk.now(paid).is_outdated, desk.now(paid).owed, desk.now(paid).currency) == (False, 20, "EUR")


class TestAStrikeFixedEarly:
    """70 % of 2 is 1.40. The ordinary period, a year later, gives 0.70."""

    @pytest.fixture
    def desk(self, cast):
        desk = Desk(cast, "discount-floor-and-cap", None, exercise_periods=None)
        cast.prices(2, d("2025-05-01"), d("2025-06-13"))
        days = {"holders_told": d("2025-06-16"), "meeting": d("2025-08-20")}
        self.merger = record_procedure(user=desk.user, company=desk.company, kind="merger", **days)
        cast.approve()
        return desk

    def fall_away(self, desk, day):
        update_procedure(user=desk.user, procedure=self.merger, fell_away=d(day))
        desk.cast.work()

    @pytest.mark.parametrize("fell_away", ["2025-06-23", "2025-06-25"])
    def test_it_stands_for_what_was_executed_even_before_the_end_was_known(self, desk, cast, fell_away):
        executed = desk.notice(100)
        desk.go_to("2025-06-24")
        desk.carry_through()
        cast.go_to(d("2025-06-25"))
        self.fall_away(desk, fell_away)
        assert (desk.now(executed).price, desk.now(executed).owed) == (Fraction("1.40"), 0)
        desk.go_to("2026-06-01")
        cast.prices(1, d("2026-04-01"), d("2026-05-29"))
        cast.approve()
        assert desk.notice(100, "Bo").price == Fraction("0.70")
        assert (desk.now(executed).price, desk.now(executed).settlements.count()) == (Fraction("1.40"), 1)

    def test_a_split_that_built_on_it_stands_too(self, desk, cast):
        cast.event("split", d("2025-06-17"), shares_before=1_000_000, shares_after=2_000_000)
        desk.go_to("2025-06-23")
        cast.approve()
        notice = desk.notice(100)
        desk.carry_through()
        desk.go_to("2025-06-25")
        self.fall_away(desk, "2025-06-25")
        assert (desk.now(notice).shares, desk.now(notice).price) == (200, Fraction("0.70"))
