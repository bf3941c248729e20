from fractions import Fraction

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from issuers.models.base import page_url
from issuers.services.jobs import run_due
from tests.cast import a_file
from tests.pages import problems, send, submit
from tests.warrants.bank import DAY, Paid, bgmax, owed, owing, take_in
from warrants.models import BankLine
from warrants.services import payments


def test_a_file_is_previewed_asked_about_and_its_rest_matched_by_name(cast):
    asa, bo, cia = owing(cast, {"Åsa Berg": 1000, "Bo Ek": 600, "Cia Alm": 50})
    payments.record_payment(user=cast.secretary, payable=cia, day=DAY, amount=Fraction(50), payer="Cia Alm")
    client = cast.client(cast.secretary)
    content = bgmax([Paid(1200, asa.reference), Paid(600, "<b>", "EK BO"), Paid(50, cia.reference)])
    preview = client.get(submit(client, cast.company, "import_payments", file=a_file("bg.txt", content)).url)
    assert "200.00 too much" in preview.text
    assert "&lt;b&gt;" in preview.text
    assert problems(send(client, preview))
    assert not BankLine.objects.exists()

    waiting = client.get(send(client, preview, repeat_0="same").url)
    assert "Name and amount agree" in waiting.text
    assert "1 payment is not matched" in client.get(reverse("admin:index")).text
    line = BankLine.objects.get(amount=600)
    assert f"?payable={bo.pk}" in client.get(page_url(line)).text
    assert not problems(submit(client, line, "match", f"?payable={bo.pk}"))
    assert owed(asa, bo, cia) == [-200, 0, 0]
    assert "200.00 SEK" in client.get(reverse("admin:refunds_due")).text

    submit(client, line, "unmatch", reason="Not Bo's")
    submit(client, line, "set_aside")
    assert owed(bo) == [600]
    assert "is not matched" not in client.get(reverse("admin:index")).text


def test_the_lists_take_as_many_queries_for_many_as_for_few(cast):
    payables = owing(cast, {f"Holder {n}": 100 for n in range(40)})
    client, counts = cast.client(cast.secretary), []
    for deposit, numbers in enumerate([range(2), range(2, 40)], 1):
        paid = [
            Paid(150, payables[n].reference) if n % 2 else Paid(100, payer=f"Holder {n}") for n in numbers
        ]
        take_in(cast, bgmax(paid, first=deposit))
        with CaptureQueriesContext(connection) as queries:
            for name in ("warrants_paymententry_changelist", "warrants_bankline_changelist", "refunds_due"):
                assert "Holder " in client.get(reverse(f"admin:{name}")).text
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert (
        len(client.get(reverse("admin:warrants_bankline_changelist"), {"q": "150,00"}).context["rows"]) == 20
    )


def test_a_long_file_is_stored_by_a_job_that_can_run_twice(cast, monkeypatch):
    monkeypatch.setattr("warrants.admin.bank_files.MOST_AT_ONCE", 1)
    (asa,), client = owing(cast, {"Åsa Berg": 1000}), cast.client(cast.secretary)
    file = a_file("bg.txt", bgmax([Paid(100, asa.reference)] * 2))
    progress = send(client, client.get(submit(client, cast.company, "import_payments", file=file).url)).url
    assert "being stored" in client.get(progress).text
    run_due()
    assert client.get(progress).status_code == 302
    cast.company.jobs.filter(kind="import_bank_file").update(state="waiting")
    assert run_due()
    assert owed(asa) == [800]
