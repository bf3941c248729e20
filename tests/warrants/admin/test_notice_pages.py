from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from issuers.admin.kit.sections import tasks_for
from issuers.models import Job
from issuers.models.base import page_url
from issuers.services.jobs import run_due
from issuers.services.procedures import record_procedure
from tests.notices import BY_MAIL, Office, pages_of, states
from tests.pages import problems, submit
from warrants.services.deliveries import jobs_of


@pytest.fixture
def office(cast):
    office = Office(cast, BY_MAIL)
    office.person("Anna", 300)
    office.client = cast.client(cast.secretary)
    return office


def text_of(client, url):
    response = client.get(url)
    assert response.status_code == 200
    return response.content.decode().replace("\xa0", " ")


def titles(user):
    return [str(task.title) for task in tasks_for(user) if task.icon == "mail"]


def test_an_untouched_form_stores_no_wording_and_a_preview_is_one_holders(cast, office):
    office.person("Grace", 7, language="en")
    office.person("Nils", 0)
    record_procedure(user=office.user, company=cast.company, kind="liquidation", meeting=date(2025, 9, 30))
    notice = office.draft("liquidation")
    assert titles(cast.secretary) == [f"A notice to the holders of {office.series} is drafted"]
    assert titles(cast.chair) == []
    assert not problems(submit(office.client, notice, "edit"))
    notice.refresh_from_db()
    assert notice.wording == {}
    preview = page_url(notice, "preview")
    assert "6 000,00 SEK" in text_of(office.client, preview)
    assert "140.00 SEK" in pages_of(office.client.get(f"{preview}?holder=Grace&format=pdf").content)[0]
    assert "has no warrants in the series" in text_of(office.client, f"{preview}?holder=Nils")


def test_a_notice_of_ones_own_must_be_written_in_the_holders_languages(office):
    office.person("Grace", 7, language="en")
    assert problems(submit(office.client, office.series, "new_notice"))
    submit(office.client, office.series, "new_notice", subject_sv="Om {Serie}", text_sv="Hej.")
    notice = office.series.notices.get()
    assert f"Om {office.series}" in text_of(office.client, reverse("admin:warrants_notice_changelist"))
    assert "Text (English): It has not been written." in str(problems(submit(office.client, notice, "send")))
    submit(office.client, notice, "edit", subject_en="Hello", text_en="Hello.")
    shown = text_of(office.client, page_url(notice, "send"))
    assert "nobody can be e-mailed" in shown and 'value="email"' not in shown
    assert not problems(submit(office.client, notice, "send"))
    assert states(notice.dispatch) == {"Anna": "to_post", "Grace": "to_post"}
    assert "Hello." in text_of(office.client, page_url(notice, "history"))
    assert office.client.get(page_url(notice, "edit")).url == page_url(notice)


def test_a_notice_written_in_one_language_is_never_shown_empty_in_the_other(office):
    submit(office.client, office.series, "new_notice", subject_sv="Hej", text_sv="Bara på svenska.")
    dispatch = office.send(office.series.notices.get())
    assert "Bara på svenska." in text_of(office.client, page_url(dispatch.notice))
    assert text_of(office.client, page_url(dispatch, "text")).count("Bara på svenska.") == 1


def test_the_home_page_asks_until_nothing_is_left(cast, office):
    office.holder("Gun", 5)
    dispatch = office.send()
    jobs_of(dispatch).update(state=Job.State.FAILED)
    assert "The sending of a notice has stopped" in titles(cast.secretary)
    submit(office.client, dispatch, "resume")
    run_due()
    assert titles(cast.secretary) == ["Recipients who cannot be reached: 1", "Letters to print and post: 1"]
    assert "no such address" in str(problems(submit(office.client, dispatch, "again")))
    assert problems(submit(office.client, dispatch.print_files.get(), "posted", day="2025-06-17"))
    submit(office.client, dispatch.print_files.get(), "posted")
    submit(office.client, dispatch, "accept", reason="Searched.")
    assert titles(cast.secretary) == []
    assert "Searched." in "".join(pages_of(office.client.get(page_url(dispatch, "report")).content))


def test_the_marketplace_is_asked_for_where_the_terms_require_it(cast):
    measured = {"period": {"start": date(2026, 5, 4), "end": date(2026, 5, 8)}}
    office, client = (
        Office(cast, "premium-expert-review", strike=measured),
        cast.client(cast.secretary),
    )
    office.person("Anna")
    dispatch = office.send()
    assert "The notice is to go to the marketplace" in titles(cast.secretary)
    assert "Anna" not in text_of(client, page_url(dispatch, "text"))
    assert not problems(submit(client, dispatch, "publish", name="Provbörsen"))
    assert "The notice is to go to the marketplace" not in titles(cast.secretary)


def test_query_counts_do_not_grow_with_the_recipients(office):
    def counts():
        dispatch, found = office.send(), []
        run_due()
        for url in (
            page_url(dispatch.notice),
            *(page_url(dispatch, name) for name in ("recipients", "report")),
        ):
            with CaptureQueriesContext(connection) as queries:
                office.client.get(url)
            found.append(len(queries))
        with CaptureQueriesContext(connection) as queries:
            office.client.get(reverse("admin:warrants_notice_changelist"))
        return [*found, len(queries)]

    office.client.get(reverse("admin:index"))
    few = counts()
    for index in range(8):
        office.person(f"Holder{index}")
    assert counts() == few
