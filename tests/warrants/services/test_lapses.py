import pytest

from issuers.base.errors import Refusal
from issuers.models.base import page_url
from issuers.services.procedures import record_procedure, update_procedure
from tests.subscriptions import Desk, d
from warrants.services import (
    certificates,
    pledges,
    subscription_corrections,
    subscription_reviews,
    window_days,
)
from warrants.services.holdings import standing, totals

JUNE = [{"start": "2025-06-02", "end": "2025-06-30"}]


@pytest.fixture
def desk(cast):
    return Desk(cast, "premium-net-strike", exercise_periods=JUNE)


def lapses(desk):
    movements = standing(desk.series).filter(kind="lapse")
    return sorted((each.source.name, each.warrants, str(each.day)) for each in movements)


def test_what_is_unused_lapses_the_day_after_the_last_and_only_once(desk, cast):
    notice = desk.enter(desk.holder("Alva", 100), 60)
    desk.go_to("2025-06-30")
    assert lapses(desk) == []
    desk.go_to("2025-07-01")
    desk.go_to("2025-07-02")
    assert (lapses(desk), desk.held()) == ([("Alva", 40, "2025-07-01")], {"Alva": 60})
    desk.carry_through()
    assert (desk.held(), totals(desk.series).exercised) == ({}, 60)
    subscription_corrections.annul(**desk.acting, notices=desk.only(notice), reason="Forged.")
    assert (lapses(desk), desk.held()) == ([("Alva", 40, "2025-07-01"), ("Alva", 60, "2025-07-01")], {})


def test_a_notice_received_in_time_but_entered_late_corrects_the_lapse(desk):
    alva = desk.holder("Alva", 100)
    desk.go_to("2025-07-03")
    with pytest.raises(Refusal, match="not valid"):
        desk.enter(alva, 60, "2025-07-01", late_reason="In the post room.")
    with pytest.raises(Refusal, match="Say why"):
        desk.enter(alva, 60, "2025-06-30")
    desk.enter(alva, 60, "2025-06-30", late_reason="In the post room.")
    assert (lapses(desk), desk.held()) == ([("Alva", 40, "2025-07-01")], {"Alva": 60})
    assert desk.series.movements.get(kind="reversal").note == "In the post room."
    with pytest.raises(Refusal, match="has 40 that"):
        desk.enter(alva, 41, "2025-06-30", late_reason="Another.")


def test_a_late_notice_names_its_lapsed_certificate_and_tells_of_the_pledge(desk, cast):
    alva = desk.holder("Alva", 100)
    certificates.issue_certificates(**desk.acting, holder=alva, parts=[100])
    pledges.record_pledge(**desk.acting, holder=alva, warrants=50, pledgee="Bank", pledged_on=d("2025-06-02"))
    desk.go_to("2025-07-03")
    with pytest.raises(Refusal, match="2 is not one"):
        desk.enter(alva, 60, "2025-06-30", certificates=[2], late_reason="Mislaid.")
    notice = desk.enter(alva, 60, "2025-06-30", certificates=[1], late_reason="Mislaid.")
    shown = cast.client(desk.user).get(page_url(notice)).text
    assert "do not become valid again: 1." in shown
    assert "were pledged to Bank" in shown
    desk.carry_through()
    assert totals(desk.series).exercised == 60


def test_an_extension_keeps_one_holders_warrants_even_if_it_is_recorded_afterwards(desk, cast):
    insider, _other = desk.holder("Insider", 10), desk.holder("Other", 5)
    desk.go_to("2025-07-02")
    days = {"barred_from": d("2025-06-20"), "bar_ended": d("2025-07-01")}
    window_days.grant_extension(**desk.acting, holder=insider, reason="The board.", **days)
    desk.go_to("2025-07-31")
    assert desk.held() == {"Insider": 10}
    desk.enter(insider, 4)
    desk.go_to("2025-08-01")
    assert lapses(desk) == [("Insider", 6, "2025-08-01"), ("Other", 5, "2025-07-01")]


def test_nothing_lapses_during_arbitration_or_for_three_months_after(desk):
    desk.holder("Alva", 10)
    dispute = record_procedure(
        user=desk.user, company=desk.company, kind="buy_out", arbitration_requested=d("2025-06-10")
    )
    desk.go_to("2025-09-01")
    update_procedure(user=desk.user, procedure=dispute, ruling_final=d("2025-09-01"))
    desk.go_to("2025-12-01")
    assert lapses(desk) == []
    desk.go_to("2025-12-02")
    assert lapses(desk) == [("Alva", 10, "2025-12-02")]


def test_a_stop_lapses_nothing_while_the_right_may_return(desk):
    alva = desk.holder("Alva", 10)
    stop = record_procedure(user=desk.user, company=desk.company, kind="bankruptcy", resolved=d("2025-06-10"))
    desk.go_to("2025-06-24")
    with pytest.raises(Refusal, match="not valid"):
        desk.enter(alva, 10)
    update_procedure(user=desk.user, procedure=stop, fell_away=d("2025-06-24"))
    assert desk.enter(alva, 10).shares == 10


def test_holders_entered_after_the_end_lapse_too(desk):
    desk.go_to("2025-08-01")
    desk.holder("Alva", 10)
    desk.go_to("2025-08-02")
    assert lapses(desk) == [("Alva", 10, "2025-07-01")]


def test_an_idle_sweep_is_one_query(desk, cast, django_assert_num_queries):
    for name in "AB":
        Desk(cast, name=name).holder(name, 1)
    cast.work()
    with django_assert_num_queries(1):
        subscription_reviews.sweep()
