from datetime import date
from fractions import Fraction

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from django.utils import translation

from issuers.base.forms import CountField, DayField
from issuers.models import CapitalRecord, Company, Quote, User
from issuers.models.base import page_url
from issuers.services.documents import keep
from issuers.services.people import setup_code
from tests.pages import problems, send, submit

PRICES = "Date;High price;Low price;Bid\n2025-05-05;10,50;9,50;10,00\n2025-05-06;{high};9,50;10,00\n"


@pytest.fixture
def client(cast):
    return cast.client(cast.secretary)


def preview(client, cast, text):
    return client.get(submit(client, cast.share, "upload", text=text).url)


@pytest.mark.parametrize("text", ["1,000", "1.000", "1,5", "-1", "4/2", "²"])
def test_a_count_is_digits_only(text):
    with translation.override("sv"), pytest.raises(ValidationError):
        CountField().clean(text)


def test_days_are_iso_with_or_without_hyphens():
    assert DayField().clean("20250506") == DayField().clean(" 2025-05-06") == date(2025, 5, 6)
    for text in ("05/06/2025", "250506", "2025-02-30", "0025-05-06"):
        with pytest.raises(ValidationError):
            DayField().clean(text)


def test_a_double_click_saves_once(cast, client):
    shown = client.get(page_url(cast.company, "new_capital"))
    first, second = (send(client, shown, day="2025-01-02") for _ in range(2))
    assert first.url == second.url
    assert CapitalRecord.objects.count() == 2


def test_the_second_of_two_editors_is_stopped_and_told_by_whom(cast, client):
    colleague = cast.client(cast.appoint("colleague", is_secretary=True))
    shown = client.get(page_url(cast.company, "edit"))
    submit(colleague, cast.company, "edit", marketplace="Först")
    stopped = send(client, shown, name="Sist AB")
    assert "Colleague changed this" in stopped.text
    assert Company.objects.get().marketplace == "Först"
    assert send(client, stopped).status_code == 302
    assert Company.objects.get().name == "Sist AB"


def test_history_shows_who_changed_what_as_text(cast, client):
    submit(client, cast.company, "edit", name="<b>Ny</b> AB")
    text = client.get(page_url(cast.company, "history")).text
    assert "Name: <del>Prov AB</del> → &lt;b&gt;Ny&lt;/b&gt; AB" in text
    assert "Sara Secretary" in text


def test_an_import_stores_nothing_until_it_is_confirmed_and_asks_before_replacing(cast, client):
    shown = preview(client, cast, PRICES.format(high="10,50"))
    assert not Quote.objects.exists()
    send(client, shown)
    assert "already stored" in preview(client, cast, PRICES.format(high="10,50")).text
    changed = preview(client, cast, PRICES.format(high="12,25"))
    assert "12.25" in changed.text
    assert "replace" in problems(send(client, changed))
    send(client, changed, replace="yes")
    assert Quote.objects.last().high == Fraction("12.25")


def test_unknown_columns_are_mapped_by_the_user(cast, client):
    asked = preview(client, cast, "När;Topp;Botten\n2025-05-05;10,50;9,50\n")
    assert asked.context["is_question"]
    answers = {"answer-column.date": "1", "answer-column.high": "2", "answer-column.low": "3", "answer": "1"}
    send(client, client.post(asked.wsgi_request.get_full_path(), answers, follow=True))
    assert (Quote.objects.get().low, Quote.objects.get().bid_unknown) == (Fraction("9.50"), True)


def test_a_faulty_file_names_its_row_and_cannot_be_confirmed(cast, client):
    file = SimpleUploadedFile("kurser.csv", PRICES.format(high="tolv").encode())
    refused = client.get(submit(client, cast.share, "upload", file=file).url)
    assert "Row 3" in refused.text
    send(client, refused)
    assert not Quote.objects.exists()


def test_a_typed_day_is_compared_before_it_replaces_another(cast, client):
    cast.prices("10", date(2025, 5, 5), date(2025, 5, 5))
    compared = submit(client, cast.share, "day", "?day=2025-05-05", high="12")
    assert Quote.objects.get().high == 11
    send(client, compared, replacing=compared.context["comparison"].fingerprint)
    assert Quote.objects.get().high == 12


def test_an_uploaded_page_is_never_shown_as_ours(cast, client):
    document = keep(company=cast.company, name='a"\r\n.html', content=b"<script>")
    response = client.get(document.get_absolute_url())
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="a\\".html"'


@pytest.mark.django_db
def test_the_first_user_needs_the_code_and_there_is_only_one():
    person = {"name": "Först", "email": "Forst@Example.com", "password": "ett-långt-lösenord"}
    assert "code" in problems(Client().post(reverse("setup"), {**person, "code": "guess"}))
    Client().post(reverse("setup"), {**person, "code": setup_code()})
    Client().post(reverse("setup"), {**person, "email": "sist@example.com", "code": setup_code()})
    assert [user.email for user in User.objects.all()] == ["forst@example.com"]
    assert Client().login(username="FORST@example.com", password=person["password"])


def test_a_null_character_in_a_lists_address_is_a_bad_request(client):
    assert client.get(reverse("admin:issuers_security_changelist") + "?kind__exact=%00").status_code == 400
