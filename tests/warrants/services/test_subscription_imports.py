"""An issuing agent's list, and steps that take many notices."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from issuers.base.errors import Refusal
from tests.cast import TODAY
from tests.register import JAN, person_number
from tests.subscriptions import Desk
from warrants.models import Holder
from warrants.models.ledger import Kind
from warrants.services import ledger, subscription_corrections, subscription_imports, subscription_jobs
from warrants.services.posting import Entry

HEAD = "Namn;Personnummer;Antal teckningsoptioner;Datum"


@pytest.fixture
def desk(cast):
    return Desk(cast, price="190")


def crowd(desk, count, first=0):
    """The lines of a list from so many new holders."""
    rows = [
        {"name": f"Holder {index}", "identity_number": person_number(index)}
        for index in range(first, first + count)
    ]
    holders = Holder.objects.bulk_create(Holder(company=desk.company, **row) for row in rows)
    ledger.post(**desk.acting, entries=[Entry(Kind.ISSUE, JAN, 10, None, holder) for holder in holders])
    return [HEAD, *(f"{row['name']};{row['identity_number']};10;" for row in rows)]


def test_a_list_that_grows_adds_only_what_is_new(desk):
    alva = desk.holder("Alva", 100, identity_number=person_number(1))
    desk.holder("Bo", 50)
    desk.enter(alva, 7, "2025-06-02")
    lines = [HEAD, *[f"A. Andersson;{person_number(1)};20;2025-06-03"] * 2, "Alva;;7;2025-06-02", "Bo;;5;"]
    record = desk.agent_list(*lines, day="2025-06-04")
    assert "by name alone: 5" in record.result["warnings"][-1]
    assert desk.confirm(record) == {"new": 3, "known": 1}
    subscription_corrections.reject(
        **desk.acting, notices=desk.series.subscriptions.filter(warrants=5), reason="Unpaid."
    )
    again = desk.agent_list(*lines, day="2025-06-04")
    assert (again.result["new"], again.result["known"]) == (0, 4)
    with pytest.raises(Refusal, match="no new notice"):
        desk.confirm(again)
    assert desk.confirm(desk.agent_list(*lines, lines[1], day="2025-06-04")) == {"new": 1, "known": 4}
    assert sum(desk.series.reservations.values_list("warrants", flat=True)) == 67


def test_every_faulty_row_is_named_and_nothing_is_stored(desk):
    for name in ("Alva", "Bo", "Bo"):
        desk.holder(name, 10)
    rows = [
        "Alva;;6;2025-06-03",
        "Alva;;6;2025-06-04",
        "Bo;;1;2025-06-03",
        "Cia;;1;2025-06-03",
        "Alva;;1;2024-12-31",
        "Alva;;1;",
    ]
    problems = desk.agent_list(HEAD, *rows).result["problems"]
    causes = [
        "has 4 that",
        "Several holders",
        "not in the register",
        "not valid",
        "day of receipt is missing",
    ]
    assert [problem[:5] for problem in problems] == [f"Row {number}" for number in range(3, 8)]
    assert all(cause in problem for cause, problem in zip(causes, problems, strict=True))
    assert not desk.series.subscriptions.exists()


def test_a_nominee_subscribes_for_its_clients_and_a_wrong_amount_is_pointed_out(desk):
    bank = desk.holder("Banken AB", 100, is_nominee=True)
    record = desk.agent_list(
        "Tecknare;Förvaltare;Antal aktier;Likvid", "Kund;Banken AB;10;1 800", day="2025-06-03"
    )
    assert "the terms give 1\xa0900.00" in record.result["warnings"][0]
    desk.confirm(record)
    assert desk.series.subscriptions.get().holder == bank


def test_a_list_is_shown_again_if_its_figures_have_changed(desk, cast):
    record = desk.agent_list(*crowd(desk, 1), day="2025-06-16")
    desk.rights_issue()
    desk.fix_new_terms()
    assert desk.confirm(record)["is_stale"]
    assert not desk.series.subscriptions.exists()


def test_long_work_is_done_in_jobs(desk, cast, monkeypatch):
    monkeypatch.setattr(subscription_imports, "SHORT_FILE_BYTES", 0)
    monkeypatch.setattr(subscription_jobs, "AT_ONCE", 2)
    record = desk.agent_list(*crowd(desk, 5), day="2025-06-16")
    assert desk.confirm(record) == {"new": 5, "known": 0}
    subscription_imports._work_in_job(record.job)
    step = {"step": "pay_in_full", "notices": desk.series.subscriptions.all(), "day": TODAY}
    assert subscription_jobs.take_step(**desk.acting, **step) is None
    cast.work()
    assert (desk.series.subscriptions.count(), desk.company.payment_set.count()) == (5, 5)


def test_no_step_asks_more_of_the_database_for_more_notices(cast):
    def queries(act):
        with CaptureQueriesContext(connection) as captured:
            act()
        return len(captured)

    def counts(desk, size, first):
        record = desk.agent_list(*crowd(desk, size, first), day="2025-06-16")
        undo = {**desk.acting, "notices": desk.series.subscriptions.all(), "reason": "Wrong day."}
        steps = [lambda: desk.confirm(record), desk.pay, desk.allot, desk.execute]
        steps += [lambda: subscription_corrections.undo_execution(**undo), desk.execute, desk.register]
        return [queries(step) for step in steps]

    desk = Desk(cast)
    counts(desk, 1, 0)
    few, many = counts(desk, 2, 10), counts(desk, 20, 20)
    assert all(more <= fewer + 10 for fewer, more in zip(few, many, strict=True)), (few, many)


def test_an_agents_numbers_may_start_again_in_the_next_period(cast):
    periods = [{"start": "2025-03-03", "end": "2025-03-10"}, {"start": "2025-06-02", "end": "2025-06-30"}]
    desk = Desk(cast, exercise_periods=periods)
    desk.holder("Alva", 100)
    head = "Namn;Antal aktier;Datum;Anmälningsnummer"
    desk.confirm(desk.agent_list(head, "Alva;10;2025-03-04;1"))
    assert desk.confirm(desk.agent_list(head, "Alva;10;2025-06-03;1"))["new"] == 1
    changed = desk.agent_list(head, "Alva;20;2025-06-03;1").result
    assert (changed["new"], changed["known"]) == (0, 1)
    assert "now differs" in changed["warnings"][0]
