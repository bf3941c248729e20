"""Notices against what is recorded elsewhere: procedures, bank files and deadlines."""

import pytest
from django.urls import reverse

from issuers.base.errors import Refusal
from issuers.models.base import page_url
from issuers.services.jobs import run_due
from issuers.services.procedures import record_procedure
from tests.cast import TODAY, a_file
from tests.pages import problems, send, submit
from tests.subscriptions import Desk, d
from tests.warrants.bank import Paid, bgmax, take_in
from warrants.models import BankLine, Deadline, Payable
from warrants.services import bank_lines, subscription_corrections
from warrants.services import subscription_rows as rows


def test_a_stop_that_is_recorded_afterwards_bars_allotment_and_execution(cast):
    desk = Desk(cast)
    in_time, allotted = desk.notice(10, day="2025-06-09"), desk.notice(10, "Bo", day="2025-06-10")
    desk.pay()
    desk.allot()
    desk.pay(desk.notice(10, "Cia"))
    record_procedure(user=desk.user, company=desk.company, kind="bankruptcy", resolved=d("2025-06-10"))
    with pytest.raises(Refusal, match="3: A notice received on 2025-06-16 is not valid"):
        desk.allot()
    desk.execute()
    assert (desk.now(in_time).stage, desk.now(allotted).stage) == ("executed", "allotted")
    assert "2025-06-10 is not valid" in cast.client(desk.user).get(page_url(allotted)).text


def test_a_bank_file_pays_notices_once_by_reference_and_by_name(cast):
    desk, client = Desk(cast), cast.client(cast.secretary)
    asa, bo = desk.notice(10, "Åsa Berg"), desk.notice(30, "Bo Ek")
    content = bgmax([Paid(250, asa.payable.reference), Paid(600, payer="EK BO")], day=TODAY)
    preview = client.get(submit(client, cast.company, "import_payments", file=a_file("bg.txt", content)).url)
    assert "50.00 too much" in preview.text
    assert "Name and amount agree" in client.get(send(client, preview).url).text
    line = BankLine.objects.get(amount=600)
    assert f"?payable={bo.payable_id}" in client.get(page_url(line)).text
    assert not problems(submit(client, line, "match", f"?payable={bo.payable_id}"))
    take_in(cast, content)
    assert (desk.now(asa).owed, desk.now(bo).owed) == (-50, 0)
    for name in ("refunds_due", "warrants_paymententry_changelist"):
        assert "Åsa Berg" in client.get(reverse(f"admin:{name}")).text


def test_money_that_waits_for_the_strike_is_not_a_refund(cast):
    period = {"start": "2025-06-02", "end": "2025-06-17"}
    desk = Desk(cast, "premium-expert-review", None, strike={"period": period})
    notice = desk.notice(10)
    take_in(cast, bgmax([Paid(150, notice.payable.reference)], day=TODAY))

    def refunds():
        shown = "To be refunded" in cast.client(desk.user).get(page_url(notice)).text
        listed = rows.having(desk.only(notice), rows.TO_REFUND).exists()
        return {shown, listed, bank_lines.refunds_due(Payable.objects.all()).exists()}

    assert refunds() == {False}
    subscription_corrections.reject(**desk.acting, notices=desk.only(notice), reason="Unsigned.")
    assert refunds() == {True}


def test_a_new_notice_gets_its_deadlines_without_a_sweep(cast):
    desk = Desk(cast)
    alva = desk.holder("Alva", 10)
    cast.work()
    before = Deadline.objects.count()
    desk.enter(alva, 10)
    run_due()
    assert Deadline.objects.count() > before


@pytest.mark.parametrize(("executed_on", "is_missed"), [("2025-06-23", False), ("2025-06-24", True)])
def test_an_event_between_the_last_day_and_the_execution_is_pointed_out(cast, executed_on, is_missed):
    desk = Desk(cast, exercise_periods=[{"start": "2025-06-02", "end": "2025-06-16"}])
    notice = desk.notice(10)
    cast.event("split", d("2025-06-24"), shares_before=1_000_000, shares_after=2_000_000)
    desk.go_to(executed_on)
    desk.carry_through()
    assert ("must be compensated" in cast.client(desk.user).get(page_url(notice)).text) == is_missed
