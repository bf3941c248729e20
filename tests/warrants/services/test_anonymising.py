import json
from datetime import date

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.db import models

from config.demo.notices import WORDING
from config.demo.payments import ENTRY, STATEMENT
from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.models import Document, Job, Verification
from issuers.models.base import page_url
from issuers.services import documents, errands, jobs, verification
from tests.cast import TODAY, a_file
from tests.pages import submit
from tests.register import MAR, Register, person_number
from tests.subscriptions import Desk
from tests.warrants.unit_issues import Play
from warrants.models import Balance, BankLine, Holder, IssueProposal, Movement
from warrants.readers.bank_files import read_bank_file
from warrants.services import (
    allotments,
    bank_files,
    certificates,
    holders,
    issue_forfeitures,
    payments,
    pledges,
)
from warrants.services.anonymising import anonymise
from warrants.services.deliveries import send_notice
from warrants.services.holdings import audit
from warrants.services.letters import mark_posted
from warrants.services.merging import merge_holders
from warrants.services.notices import write_notice
from warrants.services.personal_data import RULES

TEXT = (models.CharField, models.TextField, models.JSONField, models.BinaryField)
NUMBER, BO = person_number(7), person_number(8)


def where_is(*words):
    """The tables in which any of the words is stored."""
    return {
        model.__name__
        for model in apps.get_models()
        if not model._meta.proxy
        and (text := json.dumps(list(model._base_manager.values()), default=str, ensure_ascii=False))
        and any(word.casefold() in text.casefold() for word in words)
    }


def figures():
    return list(Movement.objects.values_list("number", "day", "source", "target", "warrants", "price"))


def test_every_model_that_leads_to_a_holder_says_how_it_is_anonymised():
    own = [m for m in apps.get_models() if not (m._meta.proxy or hasattr(m, "instance_type"))]
    pointing = {m for m in own if any(field.related_model in RULES for field in m._meta.concrete_fields)}

    assert pointing - RULES.keys() == set()
    for model, rule in RULES.items():
        texts = {f.name for f in model._meta.concrete_fields if isinstance(f, TEXT) and not f.choices}
        assert texts == {*rule.renamed, *rule.emptied, *rule.struck, *rule.kept}, model


def test_nothing_names_a_former_holder_and_the_ledger_is_whole(cast):
    desk, client = Desk(cast), cast.client(cast.secretary)
    by = {"user": cast.secretary}
    details = {"address": "Zetagatan 1", "postcode": "111 11", "city": "Zetastad", "account": "ZETA-1"}
    zeta = desk.holder("Zeta Förr", 100, identity_number=NUMBER, email="zeta@example.com", **details)
    other = desk.holder("Bo Berg", 50, identity_number=BO, address="Vägen 2", postcode="222 22", city="Lund")
    submit(client, zeta, "edit", name="Zeta Nu")
    merge_holders(**by, keep=zeta, duplicate=desk.holder("Z. Zetasson", 10), reason="Zeta twice")
    listed = desk.upload("Namn;Personnummer;Antal", f"Zeta Nu;{NUMBER};110", f"Bo Berg;{BO};50")
    assert listed.summary, listed.reading
    desk.post(listed)
    waiting = desk.upload("Namn;Personnummer;Antal", f"Zeta Nu;{NUMBER};100", f"Bo Berg;{BO};60", day=TODAY)
    pledge = pledges.record_pledge(
        **desk.acting, holder=zeta, warrants=5, pledgee="Zetas bror", pledged_on=MAR
    )
    pledges.release_pledge(**by, pledge=pledge, day=TODAY, reason="Zeta has paid")
    certificates.certify_all(**desk.acting)
    certificates.withdraw_all(**desk.acting, reason="No longer used")
    dispatch = send_notice(**by, notice=write_notice(**desk.acting, wording=WORDING), channel="letter")
    cast.work()
    mark_posted(**by, print_file=dispatch.print_files.get(), day=TODAY)
    desk.transfer(zeta, other, 10, note="Gåva från Zeta")
    notice = desk.enter(zeta, 100, account="ZETA-2", form=a_file("zeta.pdf", b"Signed by Zeta"))
    message = f"{notice.payable.reference} Zeta"
    entry = ENTRY.format(amount="2000.00", day=TODAY, number=1, payer="ZETA NU", message=message)
    content = STATEMENT.format(entries=entry).encode()
    statement = documents.keep(company=cast.company, name="bank.xml", content=content)
    bank_files.import_file(**by, company=cast.company, document=statement, file=read_bank_file(content))
    desk.allot()
    desk.execute()
    with pytest.raises(Refusal, match="not yet been registered"):
        anonymise(**by, holder=zeta)
    desk.register()
    client.get(page_url(zeta, "extract"))
    failed = jobs.enqueue(kind="mail", company=cast.company)
    cast.company.jobs.filter(pk=failed.pk).update(state="failed", error="550 zeta@example.com")
    cast.work()
    scan = notice.form.get_absolute_url()
    assert cast.client(cast.reader).get(scan).status_code == 403
    before, paths = figures(), dict(Document.objects.values_list("pk", "file"))
    named_in = {"HistoricalHolder", "Pledge", "Certificate", "Delivery", "BankLine", "Payment", "HolderList"}
    assert where_is("zeta") >= named_in

    submit(client, zeta, "anonymise", is_sure="on")
    cast.work()

    assert where_is("zeta", NUMBER[2:8]) == set()
    assert [pk for pk, path in paths.items() if default_storage.exists(path)] == [statement.pk]
    assert (figures(), audit(desk.series), desk.held()) == (before, [], {"Bo Berg": 60})
    assert desk.held(MAR) == {"Anonymiserad innehavare 1": 110, "Bo Berg": 50}
    assert (payments.balance_of(notice.payable).paid, BankLine.objects.get().amount) == (2000, 2000)
    assert dispatch.deliveries.get(holder=other).name == "Bo Berg"
    assert (
        fingerprint(desk.series.share_allotments.get().rows)
        == desk.now(notice).allotment.decision.fingerprint
    )
    assert "was deleted when a holder" in client.get(scan, follow=True).text
    assert client.get(f"{waiting.upload.target}?upload={waiting.upload_id}").status_code == 404
    for record in (zeta, notice, listed, dispatch, BankLine.objects.get()):
        assert client.get(record.get_absolute_url()).status_code == 200
    log = client.get(page_url(cast.company, "activity")).text
    assert "Zeta" not in log
    assert f'details of <a href="{zeta.get_absolute_url()}">Anonymiserad innehavare 1' in log
    printed = cast.client(cast.secretary).get(page_url(dispatch.print_files.get(), "download"), follow=True)
    assert "was deleted" in printed.text


def test_an_approved_decision_keeps_what_was_voted_on_and_loses_the_name_in_its_title(cast):
    play = Play(cast).to_payment()
    row = play.rows[1]
    ask = {"user": play.user, "row": row, "units": row.units, "demanded_on": date(2025, 6, 13)}
    decision, name = issue_forfeitures.propose_forfeiture(**ask), row.holder.name
    play.carry(decision)
    with pytest.raises(Refusal, match="issue that is not finished"):
        anonymise(user=play.user, holder=row.holder)
    for index in (0, 2):
        if play.rows[index].owed:
            play.pay(index, play.rows[index].owed)
    play.file().register()

    anonymise(user=play.user, holder=row.holder)

    assert where_is(name) == set()
    assert "Anonymiserad innehavare 1" in cast.client(play.user).get(decision.get_absolute_url()).text
    for proposal in IssueProposal.objects.all():
        assert fingerprint(proposal.content) == proposal.decision.fingerprint


def test_a_present_holder_and_the_company_itself_are_refused(cast):
    present = Register(cast).holder("Alva", 1)
    own = holders.own_holder(user=cast.secretary, company=cast.company)

    for holder, why in [(present, "still has warrants"), (own, "company itself")]:
        with pytest.raises(Refusal, match=why):
            anonymise(user=cast.secretary, holder=holder)
    assert "still has warrants" in cast.client(cast.secretary).get(page_url(present, "anonymise")).text


def test_one_who_is_owed_a_refund_is_refused(cast):
    desk = Desk(cast)
    notice = desk.notice(10)
    desk.pay(notice, 250)
    desk.allot()
    desk.execute()
    desk.register()

    with pytest.raises(Refusal, match="to be refunded"):
        anonymise(user=cast.secretary, holder=notice.holder)


def test_a_namesake_is_left_alone_and_each_keeps_a_number_of_their_own(cast):
    register = Register(cast)
    first, namesake, second = (register.holder(name) for name in ("Alva Ek", "Alva Ek", "Bo Berg"))

    for holder in (first, second, first):
        anonymise(user=cast.secretary, holder=holder)

    assert [Holder.objects.get(pk=one.pk).name for one in (first, namesake, second)] == [
        "Anonymiserad innehavare 1",
        "Alva Ek",
        "Anonymiserad innehavare 2",
    ]


def test_the_payments_of_a_row_that_was_removed_lose_the_payer_too(cast):
    play, by = Play(cast, rows=""), {"user": cast.secretary}
    zeta = holders.create_holder(**by, company=cast.company, name="Zeta Förr")
    row = allotments.add_row(**by, issue=play.issue, holder=zeta, max_units=10)
    money = {"payable": row.payable, "day": TODAY, "amount": 36, "payer": "ZETA FÖRR"}
    payments.record_payment(**by, **money)
    payments.record_refund(**by, **money, reason="Zeta withdrew")
    allotments.remove_row(**by, row=row)

    anonymise(**by, holder=zeta)

    assert where_is("zeta") == set()


def test_a_request_that_a_job_has_in_hand_is_waited_for_and_a_failed_one_is_erased(cast):
    zeta = Register(cast).holder("Zeta Förr")
    errand = errands.begin(
        user=cast.secretary, company=cast.company, subject="Zeta Förr", form="q=Zeta", file_content=b"Zeta"
    )
    with pytest.raises(Refusal, match="under way"):
        anonymise(user=cast.secretary, holder=zeta)
    Job.objects.filter(pk=errand.job_id).update(state="failed")

    anonymise(user=cast.secretary, holder=zeta)

    assert where_is("zeta") == set()


def test_a_jobs_error_loses_the_name_and_no_work_is_lost(cast):
    bo = Register(cast).holder("Bo", email="zeta@example.com")
    cast.work()
    for state, error, reason in [
        ("waiting", "450 <zeta@example.com>", ""),
        ("failed", "550 <zeta@example.com>", "Too late"),
        ("failed", "Bolagsverket is closed", "The board said no"),
        ("done", "", "Bo did not pay"),
    ]:
        Job.objects.create(
            kind="some", company=cast.company, state=state, error=error, payload={"reason": reason}
        )

    anonymise(user=cast.secretary, holder=bo)

    assert list(Job.objects.filter(kind="some").order_by("pk").values_list("state", "error")) == [
        ("waiting", "(raderat)"),
        ("failed", "(raderat)"),
        ("failed", "Bolagsverket is closed"),
    ]


def test_a_finding_of_the_nightly_check_loses_the_name_and_still_stands(cast):
    register = Register(cast)
    zeta = register.holder("Zeta Förr", 5)
    Balance.objects.update(current=0)
    verification.verify(cast.company)
    assert "Verification" in where_is("zeta")

    anonymise(user=cast.secretary, holder=zeta)

    assert (where_is("zeta"), Verification.objects.get().difference_count > 0) == (set(), True)
    assert cast.client(cast.reader).get(page_url(cast.company, "verification")).status_code == 200
    cast.work()
    assert "Anonymiserad innehavare 1 is shown with 0" in str(Verification.objects.get().differences["en"])
