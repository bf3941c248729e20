from fractions import Fraction

import pypdfium2
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from issuers.admin.kit.sections import tasks_for
from issuers.models.base import page_url
from tests.cast import a_file
from tests.pages import problems, send, submit
from tests.subscriptions import Desk, d
from warrants.services import subscription_steps

NAME = '=Åsa <b>"#Öberg"</b>'


@pytest.fixture
def desk(cast):
    return Desk(cast, shares_per_warrant="1.5")


@pytest.fixture
def client(cast):
    return cast.client(cast.secretary)


def text_of(response):
    return " ".join(response.content.decode().split())


def test_the_calculation_needs_no_script_and_stores_nothing(desk, client):
    desk.holder("Alva", 100)
    shown = submit(client, desk.series, "subscribe", holder="Alva", warrants="7", calculate="")
    assert all(words in text_of(shown) for words in ("200.00", "0.5 of a share is left over", "2025-06-19"))
    assert not desk.series.subscriptions.exists()
    url, given = (
        page_url(desk.series, "calculate_subscription"),
        {"holder": "Alva", "received_on": "2025-06-16"},
    )
    assert "has 100 that are not reserved" in text_of(client.get(url, given | {"warrants": "101"}))
    assert "Enter a whole number" in text_of(client.get(url, given | {"shares": "1,5"}))
    assert "Choose the holder" in text_of(client.get(url, {"holder": "Nobody"}))


def test_a_notice_is_entered_and_corrected(desk, client):
    desk.holder("Alva", 100)
    bo = desk.holder("Bo", 100)
    assert "shares" in problems(submit(client, desk.series, "subscribe", holder="Alva", shares="2"))
    submit(client, desk.series, "subscribe", holder="Alva", shares="9", form=a_file("form.pdf"))
    notice = desk.series.subscriptions.get()
    assert (notice.warrants, notice.form.name) == (6, "form.pdf")
    assert not problems(submit(client, notice, "correct", holder="Bo", reason="Wrong row."))
    assert desk.now(notice).holder == bo
    assert "Wrong row." in text_of(client.get(page_url(notice, "history")))


def test_a_step_takes_the_ticked_notices_and_only_those_that_were_seen(desk, client):
    first, second = desk.notice(2), desk.notice(2, "Bo")
    assert "Tick the notices first" in text_of(client.get(page_url(desk.series, "annul_notices")))
    shown = client.get(page_url(desk.series, "pay_notices"))
    third = desk.notice(2, "Cia")
    assert "have changed" in str(problems(send(client, shown)))
    submit(client, desk.series, "pay_notices", "?n=1&n=3&n=x")
    submit(client, desk.series, "reject_notices", "?state=unpaid", reason="Unpaid.")
    assert [(desk.now(each).stage, desk.now(each).paid) for each in (first, second, third)] == [
        ("received", 60),
        ("rejected", 0),
        ("received", 60),
    ]


def test_a_list_is_imported_from_its_page(desk, client):
    desk.holder("Alva", 100)
    url = submit(
        client, desk.series, "import_subscriptions", text="Namn\tAntal aktier\nAlva\t30", day="2025-06-13"
    ).url
    preview = client.get(url)
    assert "600.00" in text_of(preview)
    send(client, preview)
    assert (desk.series.subscriptions.get().warrants, client.get(url).url) == (
        20,
        page_url(desk.series, "subscriptions"),
    )


def test_the_home_page_names_each_next_step(desk, cast):
    def titles():
        return [task.title for task in tasks_for(cast.secretary)]

    desk.notice(2, day="2025-06-11")
    assert "Payment for shares is late" not in titles()
    cast.go_to(d("2025-06-17"))
    for title, step in [
        ("Payment for shares is late", desk.pay),
        ("Paid notices await allotment", desk.allot),
        ("Enter the allotted shares as interim shares", desk.execute),
        ("File the new shares with Bolagsverket", desk.register),
    ]:
        assert title in titles()
        step()
        assert title not in titles()


@pytest.mark.parametrize(
    ("language", "amount", "word"), [("sv", "300,00", "Teckning"), ("en", "300.00", "Subscri")]
)
def test_the_documents_hold_the_figures_and_names_stay_text(desk, client, language, amount, word):
    notice = desk.notice(10, NAME)
    subscription_steps.set_off(user=desk.user, notice=notice, amount=Fraction(100), claim="A loan")
    desk.carry_through()
    filing = desk.register()

    def read(record, page):
        content = client.get(page_url(record, page), {"language": language}).content
        return " ".join(
            "".join(each.get_textpage().get_text_range() for each in pypdfium2.PdfDocument(content)).split()
        )

    for record, page in [
        (notice, "form"),
        (filing, "subscription_list"),
        (desk.now(notice).allotment, "minutes"),
    ]:
        assert all(words in read(record, page) for words in (NAME, amount, word)), page
    assert all(words in read(filing, "data_sheet") for words in ("2026-03-31", "1 000 015", "14:49"))
    assert "2025-12-31" in read(desk.series, "subscription_form")
    export = b"".join(
        client.get(page_url(desk.series, "subscriptions_export"), {"format": "csv"}).streaming_content
    )
    assert "\"'=Åsa" in export.decode()
    assert "<b>" not in text_of(client.get(notice.get_absolute_url()))


def test_pages_ask_no_more_of_the_database_for_more_notices(desk, client):
    notice = desk.notice(2)
    urls = [page_url(desk.series, name) for name in ("subscriptions", "outcome", "pay_notices")]
    urls += [
        reverse("admin:warrants_subscription_changelist") + "?state=unpaid&q=alva",
        notice.get_absolute_url(),
    ]

    def counts():
        found = []
        for url in urls:
            with CaptureQueriesContext(connection) as captured:
                assert client.get(url).status_code == 200
            found.append(len(captured))
        return found

    few = counts()
    for index in range(5):
        desk.notice(2, f"Alva {'x' * (index + 1)}")
    assert counts() == few
