"""Requests that a job carries out."""

import io
import re
from datetime import timedelta

import pytest
from django.test import Client
from python_calamine import CalamineWorkbook

from issuers.admin.kit import exports
from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.models import Activity, Errand, Job
from issuers.models.base import page_url
from issuers.services import errands
from issuers.services.decisions import FACTS_CHANGED
from issuers.services.jobs import enqueue, run_due
from issuers.tasks import run_job
from tests.cast import a_file
from tests.pages import submit
from tests.register import Register
from tests.subscriptions import Desk
from tests.warrants.bank import Paid, bgmax, take_in
from warrants.admin.certificates import CertifyAll
from warrants.services.anonymising import anonymise
from warrants.services.subscription_steps import AllotShares, propose_allotment


@pytest.fixture
def register(cast, monkeypatch):
    monkeypatch.setattr(CertifyAll, "most_at_once", 1)
    monkeypatch.setattr(exports, "XLSX_ROWS_AT_ONCE", 2)
    monkeypatch.setattr(exports, "ROWS_PER_REPORT", 2)
    register = Register(cast, with_euroclear=False)
    register.holder("Ann", 200), register.holder("Bo", 100)
    return register


def hidden_fields(response):
    return dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', response.text))


def test_a_long_save_is_done_once_by_a_job_and_leads_where_it_would_have(register, cast):
    client, address = cast.client(cast.secretary), page_url(register.series, "certify_all")
    form = hidden_fields(client.get(address))
    waiting = client.post(address, form).url
    assert client.post(address, form).url == waiting
    assert "<progress" in client.get(waiting).text
    assert "The work is under way." in client.get("/admin/").text
    assert not register.series.certificates.exists()

    run_due()
    Errand.objects.update(outcome="")  # the worker died after the save, before it stored the answer
    Job.objects.filter(kind=errands.JOB).update(state="waiting")
    run_due()
    assert [one.history.get().history_user for one in register.series.certificates.all()] == [
        cast.secretary
    ] * 2
    assert Activity.objects.filter(sentences__icontains="Issue to every holder").count() == 1
    assert client.get(waiting).url == page_url(register.series, "certificates")


def test_the_message_is_given_once_and_a_refused_form_can_be_sent_again(register, cast):
    client = cast.client(cast.secretary)
    done = submit(client, register.series, "certify_all").url
    run_due()
    assert "See how it went." in client.get("/admin/").text
    assert "have the board sign them" in client.get(done, follow=True).text
    assert "have the board sign them" not in client.get(done, follow=True).text

    refused = submit(client, register.series, "certify_all").url
    run_due()
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(cast.secretary)
    shown = strict.get(refused)
    assert "Every warrant already has a certificate." in shown.text
    register.holder("Cia", 50)
    assert strict.post(refused, hidden_fields(shown)).url.count("errand=") == 1
    run_due()
    assert register.series.certificates.count() == 3
    assert "See how it went." in client.get("/admin/").text


def test_a_long_spreadsheet_is_made_by_a_job_for_the_one_who_asked(register, cast):
    client, address = cast.client(cast.reader), page_url(register.series, "register_export")
    assert client.get(address, {"format": "csv"}).streaming
    downloads = Activity.objects.filter(topic="download")
    waiting = client.get(address, {"format": "xlsx"}).url
    run_due()
    assert Job.objects.filter(kind=errands.JOB).values_list("progress_done", "progress_total").get() == (2, 3)
    assert "The file is ready." in client.get(waiting).text
    assert downloads.count() == 1

    file = client.get(f"{waiting}&download=1")
    rows = CalamineWorkbook.from_filelike(io.BytesIO(file.getvalue())).get_sheet_by_index(0).to_python()
    assert [(row[0], row[-1]) for row in rows] == [("Name", "Number of warrants"), ("Ann", 200), ("Bo", 100)]
    assert re.fullmatch(r'attachment; filename=".*holdings.*\.xlsx"', file["Content-Disposition"])
    assert downloads.count() == 2

    assert cast.client(cast.secretary).get(f"{waiting}&download=1").url != waiting  # one of her own
    assert cast.client(cast.outsider()).get(f"{waiting}&download=1").status_code == 404
    cast.clock.shift(timedelta(minutes=61))
    errands.sweep()
    assert Errand.objects.get().user == cast.secretary


def test_an_errand_goes_before_the_jobs_that_nobody_is_watching(register, cast):
    earlier = enqueue(kind=FACTS_CHANGED, company=cast.company)
    submit(cast.client(cast.secretary), register.series, "certify_all")
    run_job(earlier.pk)
    assert Errand.objects.get().outcome == "redirect"


def test_a_user_who_has_lost_the_role_gets_nothing_done(register, cast):
    colleague = cast.appoint("colleague", is_secretary=True)
    client = cast.client(colleague)
    waiting = submit(client, register.series, "certify_all").url
    colleague.membership_set.update(is_secretary=False)
    assert client.get(waiting).status_code == 403
    run_due()
    assert not register.series.certificates.exists()
    assert not Errand.objects.exists()


def test_a_file_made_for_a_secretary_is_not_given_to_the_reader_that_she_has_become(register, cast):
    colleague = cast.appoint("colleague", is_secretary=True)
    client = cast.client(colleague)
    waiting = client.get(page_url(cast.company, "holders_export")).url
    run_due()
    colleague.membership_set.update(is_secretary=False)

    assert "The file is ready." not in client.get("/admin/").text
    assert "Content-Disposition" not in client.get(f"{waiting}&download=1")


def test_a_form_without_its_key_is_still_saved_once(register, cast):
    cast.client(cast.secretary).post(page_url(register.series, "certify_all"))
    run_due()
    register.holder("Cia", 50)
    Errand.objects.update(outcome="")
    Job.objects.filter(kind=errands.JOB).update(state="waiting")
    run_due()
    assert register.series.certificates.count() == 2


def test_a_long_file_is_previewed_and_stored_by_jobs(cast, monkeypatch):
    monkeypatch.setattr("issuers.admin.quotes.UploadPrices.most_at_once", 10)
    client = cast.client(cast.secretary)
    file = a_file("prices.csv", b"Date;High;Low;Close\n2025-06-12;11;9;10\n2025-06-13;12;10;11\n")
    preview = client.get(submit(client, cast.share, "upload", file=file).url).url
    assert "errand=" in preview
    run_due()
    shown = client.get(preview)
    assert "2025-06-13" in shown.text
    confirming = client.post(preview, {"submission": hidden_fields(shown)["submission"]}).url
    assert not cast.share.quotes.exists()
    run_due()
    assert "New days: 2" in client.get(confirming, follow=True).text


def test_a_form_with_a_file_is_carried_out_whole(cast, monkeypatch):
    monkeypatch.setattr(AllotShares, "is_long", lambda matter, decision: True)
    desk = Desk(cast)
    desk.notice(100)
    desk.pay()
    decision, client = propose_allotment(**desk.acting), cast.client(cast.secretary)
    stances = {f"director_{seat.user_id}": "approve" for seat in cast.company.directors()}
    details = {"held_on": "2025-06-16", "reference": "4/2025", "minutes": a_file("protokoll.txt", b"Beslut")}
    waiting = submit(client, decision, "meeting", **stances, **details).url
    assert not decision.meetings.exists()
    run_due()
    assert client.get(waiting).url == decision.get_absolute_url()
    minutes = decision.meetings.get().minutes
    assert (minutes.name, minutes.read(), bytes(Errand.objects.get().file_content)) == (
        "protokoll.txt",
        b"Beslut",
        b"",
    )


def test_anonymising_a_holder_takes_the_files_that_wait(register, cast):
    former = register.holder("Tidigare Innehavare")
    cast.client(cast.reader).get(page_url(cast.company, "holders_export"))
    run_due()
    assert Errand.objects.get().outcome == "file"
    anonymise(user=cast.secretary, holder=former)
    assert not Errand.objects.exists()


def test_a_file_cannot_add_more_than_others_can_wait_for(cast, monkeypatch):
    monkeypatch.setattr(limits, "MAX_NEW_RECORDS", 2)
    desk = Desk(cast)
    desk.holder("Ann", 100)
    lines = ["Namn;Antal teckningsoptioner", "Ann;1", "Ann;2", "Ann;3"]
    assert "more than 2 new notices" in desk.agent_list(*lines, day="2025-06-02").result["problems"][0]
    assert desk.confirm(desk.agent_list(*lines[:3], day="2025-06-02")) == {"new": 2, "known": 0}
    assert desk.confirm(desk.agent_list(*lines, day="2025-06-02")) == {"new": 1, "known": 2}
    with pytest.raises(Refusal, match="more than 2 payments"):
        take_in(cast, bgmax([Paid(1), Paid(2), Paid(3)]))
    assert len(take_in(cast, bgmax([Paid(1), Paid(2)])).new) == 2
