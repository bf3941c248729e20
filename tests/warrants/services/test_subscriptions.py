"""From receipt to interim shares, and putting a notice right."""

from fractions import Fraction

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models import Company, Stance
from issuers.services import voting
from tests.cast import TODAY, a_file
from tests.register import JAN
from tests.subscriptions import PRESETS, Desk, d
from warrants.services import certificates, filings, payments, subscription_corrections, subscription_steps
from warrants.services.pledges import record_pledge
from warrants.services.subscriptions import enter_rejected, enter_subscription


@pytest.fixture
def desk(cast):
    return Desk(cast)


def test_a_notice_reserves_its_warrants_and_gets_a_reference(desk):
    alva, bo = desk.holder("Alva", 100), desk.holder("Bo")
    notice = desk.enter(alva, 60, form=a_file("form.pdf"))
    assert (notice.shares, notice.payable.amount, notice.payable.reference) == (60, 1200, "10000180")
    assert (notice.form.name, notice.history.get().history_user) == ("form.pdf", desk.user)
    with pytest.raises(Refusal, match="Alva has 40 that are not reserved"):
        desk.enter(alva, 41)
    with pytest.raises(Refusal, match="reserved"):
        desk.transfer(alva, bo, 41)


def test_only_a_secretary_enters_and_only_for_the_companys_holders(desk, cast):
    alva = desk.holder("Alva", 10)
    with pytest.raises(PermissionDenied):
        enter_subscription(user=cast.chair, series=desk.series, holder=alva, warrants=1, received_on=TODAY)
    stranger = cast.outsider().memberships.get().company.holder_set.create(name="Stranger")
    with pytest.raises(PermissionDenied):
        desk.enter(stranger, 1)


def test_what_cannot_be_subscribed_with(desk):
    alva, bo = desk.holder("Alva", 100), desk.holder("Bo")
    desk.transfer(alva, bo, 30, d("2025-06-10"))
    record_pledge(**desk.acting, holder=alva, warrants=50, pledgee="Bank", pledged_on=JAN)
    for holder, warrants, day, problem in [
        (bo, 1, "2025-06-09", "had 0 to use on 2025-06-09"),
        (alva, 21, None, "has 20 that are not reserved or pledged"),
        (desk.holder("Dotter AB", 5, is_own=True), 5, None, "ABL 19"),
        (bo, 1, "2025-06-17", "has not come yet"),
        (bo, 0, None, "Give the number"),
    ]:
        with pytest.raises(Refusal, match=problem):
            desk.enter(holder, warrants, day)
    assert desk.enter(bo, 30, "2025-06-10").number == 1


def test_the_day_of_receipt_decides(cast):
    desk = Desk(
        cast,
        exercise_periods=[
            {"start": "2025-05-05", "end": "2025-05-09", "strike": "25"},
            {"start": "2025-06-02", "end": "2025-06-30"},
        ],
    )
    alva = desk.holder("Alva", 10)
    for day in ("2025-05-04", "2025-05-10"):
        with pytest.raises(Refusal, match="is not valid"):
            desk.enter(alva, 1, day)
    assert [desk.enter(alva, 1, day).price for day in ("2025-05-05", "2025-05-09", "2025-06-02")] == [
        25,
        25,
        20,
    ]
    rejected = enter_rejected(**desk.acting, holder=alva, warrants=7, received_on=d("2025-05-10"))
    desk.pay(rejected, 140)
    assert (rejected.stage, desk.now(rejected).owed, desk.enter(alva, 7).shares) == ("rejected", -140, 7)


def test_the_time_to_pay_and_the_leftover_follow_each_form_of_terms(cast):
    found = []
    for preset in PRESETS:
        desk = Desk(cast, preset, shares_per_warrant="1.5", name=preset, details={"with_euroclear": True})
        notice = desk.notice(3, day="2025-06-04")
        assert (notice.shares, notice.settlements.get().leftover) == (4, Fraction(1, 2))
        found.append((str(notice.payable.due), notice.leftover_rule))
    assert found == [
        ("2025-06-04", "unstated"),
        ("2025-06-10", "whole_shares"),  # three bank days, past the National Day and a weekend
        ("2025-06-04", "disregarded"),
        ("2025-06-04", "sold"),
        ("2025-06-04", "unstated"),
    ]


def test_shares_are_rounded_down_over_all_that_a_holder_uses_at_once(cast):
    desk = Desk(cast, shares_per_warrant="1.5")
    alva = desk.holder("Alva", 100)
    first, second, other_day = desk.enter(alva, 3), desk.enter(alva, 3), desk.enter(alva, 3, "2025-06-13")
    assert [notice.shares for notice in (first, second, other_day)] == [4, 5, 4]
    subscription_corrections.reject(**desk.acting, notices=desk.only(first), reason="Unsigned.")
    assert (desk.now(second).shares, desk.now(second).owed) == (4, 80)


@pytest.mark.parametrize(
    ("with_euroclear", "shares", "rule"), [(True, 4, "sold"), (False, 5, "whole_shares")]
)
def test_accounts_are_counted_apart_where_the_terms_say_so(cast, with_euroclear, shares, rule):
    desk = Desk(
        cast, "discount-floor-and-cap", shares_per_warrant="1.5", details={"with_euroclear": with_euroclear}
    )
    alva = desk.holder("Alva", 100)
    desk.enter(alva, 3, account="0001")
    second = desk.enter(alva, 3, account="0002")
    assert (second.shares, second.leftover_rule) == (shares, rule)


def test_by_shares_wanted(cast):
    desk = Desk(cast, shares_per_warrant="1/40")
    alva = desk.holder("Alva", 200)
    with pytest.raises(Refusal, match=r"no whole share\. It takes 40 warrants"):
        desk.enter(alva, 39)
    with pytest.raises(Refusal, match="80 warrants give 2 shares, not 3"):
        desk.enter(alva, 80, shares=3)
    assert desk.enter(alva, shares=3).warrants == 120


def test_net_strike_and_why_it_is_refused(cast):
    desk = Desk(cast, "premium-net-strike", exercise_periods=[{"start": "2025-06-02", "end": "2025-06-30"}])
    alva = desk.holder("Alva", 1000)
    with pytest.raises(Refusal, match="2025-06-02"):
        desk.enter(alva, 100, net_strike=True)  # no prices yet
    cast.prices(20, d("2025-06-02"), d("2025-06-09"))
    with pytest.raises(Refusal, match="is not below the market price"):
        desk.enter(alva, 100, net_strike=True)
    cast.prices("40.10", d("2025-06-02"), d("2025-06-09"))
    with pytest.raises(Refusal, match="open from 2025-06-11"):
        desk.enter(alva, 100, "2025-06-10", net_strike=True)
    notice = desk.enter(alva, 1000, "2025-06-11", net_strike=True)
    assert (notice.shares, notice.amount) == (502, Fraction("50.20"))  # 20.10 / 40 = 0.5025, at 0.10 each


def test_certificates_are_handed_in_and_the_rest_gets_a_new_one(desk):
    alva = desk.holder("Alva", 100)
    certificates.issue_certificates(**desk.acting, holder=alva, parts=[70, 30])
    for numbers, problem in [
        ((), "still has: 1 \\(70\\), 2 \\(30\\)"),
        ([2], "still has: 1"),
        ([9], "no. 9"),
    ]:
        with pytest.raises(Refusal, match=problem):
            desk.enter(alva, 40, certificates=numbers)
    desk.enter(alva, 40, certificates=[1])
    desk.enter(alva, 10)
    desk.carry_through()
    assert sorted(alva.certificates.filter(ended_on=None).values_list("warrants", flat=True)) == [20, 30]
    assert (alva.certificates.get(number=1).ending, desk.held()) == ("exercised", {"Alva": 50})


def test_only_what_is_paid_in_full_is_allotted_and_executed(desk):
    short, over = desk.notice(10), desk.notice(10, "Bo")
    desk.pay(short, "199.99")
    desk.pay(over, 250)
    with pytest.raises(Refusal, match="must allot"):
        desk.execute()
    assert "allotment of 10 new shares" in str(desk.allot())
    with pytest.raises(Refusal, match="cannot be earlier"):
        desk.execute("2025-06-13")
    assert desk.execute() == 1
    assert [(desk.now(each).stage, desk.now(each).owed) for each in (short, over)] == [
        ("received", Fraction("0.01")),
        ("executed", -50),
    ]
    assert desk.held() == {"Alva": 10}
    assert [version.stage for version in over.history.all()] == [
        "executed",
        "allotted",
        "received",
        "received",
    ]


def test_the_vote_is_void_if_a_payment_is_taken_back(desk, cast):
    payment = desk.pay(notice := desk.notice(10))
    decision = subscription_steps.propose_allotment(**desk.acting)
    with pytest.raises(Refusal, match="No notice is ready"):
        subscription_steps.propose_allotment(**desk.acting)
    payments.reverse_payment(user=desk.user, payment=payment, reason="Wrong notice.")
    decision.refresh_from_db()
    assert decision.state == "void"
    desk.pay(notice)
    cast.decide(Stance.REJECT, subscription_steps.propose_allotment(**desk.acting))
    assert desk.now(notice).stage == "received"
    desk.allot()
    assert desk.now(notice).stage == "allotted"


def test_a_director_who_subscribes_cannot_vote(desk, cast):
    desk.pay(desk.notice(10, cast.other_director.name.upper()))
    decision = subscription_steps.propose_allotment(**desk.acting)
    with pytest.raises(Refusal, match="conflict of interest"):
        voting.vote(user=cast.other_director, decision=decision, stance=Stance.APPROVE)
    assert list(decision.conflicted.all()) == [cast.other_director]


def test_set_off_is_for_public_companies_alone(desk):
    notice = desk.notice(10)
    claim = {"user": desk.user, "notice": notice, "claim": "Loan of 2024"}
    Company.objects.update(is_public=False)
    with pytest.raises(Refusal, match="ABL 14:40"):
        subscription_steps.set_off(**claim, amount=Fraction(150))
    Company.objects.update(is_public=True)
    with pytest.raises(Refusal, match="between 0 and"):
        subscription_steps.set_off(**claim, amount=Fraction(201))
    subscription_steps.set_off(**claim, amount=Fraction(150))
    assert desk.now(notice).owed == 50
    desk.carry_through()
    outcome = filings.outcome_of(desk.series, desk.only(notice))
    assert (outcome.proceeds, outcome.cash, outcome.set_off) == (200, 50, 150)
    with pytest.raises(Refusal, match="before the allotment"):
        subscription_steps.set_off(**claim, amount=Fraction(0))


def test_annulling_needs_a_reason_and_gives_back_warrants_and_money(desk):
    notice = desk.notice(10)
    desk.carry_through()
    acting = {**desk.acting, "notices": desk.only(notice)}
    with pytest.raises(Refusal, match="not been executed"):
        subscription_corrections.reject(**acting, reason="No.")
    with pytest.raises(Refusal, match="Give a reason"):
        subscription_corrections.annul(**acting, reason=" ")
    subscription_corrections.annul(**acting, reason="Entered twice.")
    assert (desk.now(notice).stage, desk.now(notice).owed, desk.held()) == ("annulled", -200, {"Alva": 10})
    assert notice.history.first().history_change_reason == "Entered twice."


@pytest.mark.parametrize(
    ("steps", "stage"), [(0, "received"), (2, "received"), (3, "executed"), (4, "registered")]
)
def test_the_wrong_holder_is_put_right_at_any_stage(desk, steps, stage):
    notice, right = desk.notice(10, "Wrong"), desk.holder("Right", 25)
    for step in [desk.pay, desk.allot, desk.execute, desk.register][:steps]:
        step()
    with pytest.raises(Refusal, match="has 9 that"):
        subscription_corrections.correct(
            user=desk.user, notice=notice, reason="Typo.", holder=desk.holder("Poor", 9)
        )
    subscription_corrections.correct(user=desk.user, notice=notice, reason="Namesake.", holder=right)
    now = desk.now(notice)
    assert (now.holder, now.stage, now.paid) == (right, stage, 200 if steps else 0)
    assert desk.held() == {"Wrong": 10, "Poor": 9, "Right": 15 if steps > 2 else 25}
    assert [each.holder for each in desk.series.reservations.all()] == ([] if steps > 2 else [right])


def test_a_wrong_number_starts_over_unless_the_shares_are_registered(desk):
    notice = desk.enter(desk.holder("Alva", 100), 10)
    desk.carry_through()
    subscription_corrections.correct(user=desk.user, notice=notice, reason="It says 70.", warrants=70)
    assert (desk.now(notice).stage, desk.now(notice).owed, desk.held()) == ("received", 1200, {"Alva": 100})
    desk.carry_through()
    desk.register()
    with pytest.raises(Refusal, match="ABL 14:45"):
        subscription_corrections.correct(user=desk.user, notice=notice, reason="No.", warrants=10)
    with pytest.raises(Refusal, match="ABL 14:45"):
        subscription_corrections.annul(**desk.acting, notices=desk.only(notice), reason="No.")
    assert desk.held() == {"Alva": 30}
