import re

import pytest
from allauth.mfa.models import Authenticator
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from icalendar import Calendar

from issuers.admin.kit.sections import tasks_for
from issuers.models import Company, Membership, User
from issuers.models.base import page_url
from issuers.services.procedures import update_procedure
from tests.deadlines import d, derived, disclosure, procedure, the
from tests.notices import Office
from tests.pages import problems, send, submit
from tests.subscriptions import FIXED, Desk
from tests.warrants.unit_issues import Play
from warrants.admin.deadline_tasks import pressing_deadlines
from warrants.models import Feed
from warrants.services import deadline_mail, feeds

CALENDAR = "/admin/warrants/deadline/"


def events(address):
    response = Client().get(address)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return Calendar.from_ical(response.content).walk("VEVENT")


def test_too_little_notice_before_a_bonus_issue_warns_before_any_job_has_run(cast):
    cast.series("discount-floor-and-cap", strike=FIXED | {"price": "20"})
    figures = {"shares_before": "1000000", "shares_after": "2000000", "ex_date": "2025-07-04"}
    client = cast.client(cast.secretary)

    saved = submit(client, cast.company, "new_event", "?kind=bonus_issue", resolved="2025-06-27", **figures)

    assert not problems(saved)
    assert "Too little notice: the holders had to be told by 2025-06-06." in client.get(saved.url).text


def test_the_home_page_lists_a_deadline_and_makes_it_a_task_when_it_is_near(cast):
    disclosure(cast)
    home = cast.client(cast.secretary).get("/admin/")
    assert (home.context["tasks"], home.text.count("Publish the number of shares")) == ([], 1)

    cast.go_to(d("2025-06-23"))
    home = cast.client(cast.secretary).get("/admin/")
    assert [task.due for task in home.context["tasks"]] == [d("2025-06-30")]
    assert home.text.count("Publish the number of shares") == 1

    as_reader = cast.client(cast.reader).get("/admin/")
    assert (as_reader.context["tasks"], as_reader.text.count("Publish the number of shares")) == ([], 1)


def test_the_home_page_does_not_repeat_a_task_of_another_subject(cast):
    Office(cast, name="Held").person("Alva")
    desk = Desk(cast, name="Open")
    desk.enter(desk.holder("Bo", 100), 100, day="2025-06-02")
    Play(cast, series=desk.series).to_payment()
    cast.series(name="Empty")
    procedure(cast, meeting="2025-08-18")
    assert len([each for each in derived(cast, "payment") if each.is_late]) == 2

    # No draft is offered for a series without holders, so its duty is the only one left to say.
    assert [task.detail for task in pressing_deadlines(cast.secretary)] == [
        "Empty, Merger · The terms, clause 6.10"
    ]
    assert [task.due for task in tasks_for(cast.secretary)].count(d("2025-06-18")) == 3


def test_the_month_spans_companies_caps_a_day_and_keeps_its_queries_flat(cast):
    client = cast.client(cast.reader)

    def look(query):
        with CaptureQueriesContext(connection) as queries:
            return client.get(CALENDAR + query).text, len(queries)

    cast.series(name="TO 0")
    derived(cast)
    look("")
    _text, few = look("?month=2026-06")
    for number in range(1, 6):
        cast.series(name=f"TO {number}")
    derived(cast)

    text, many = look("?month=2026-06")
    assert (many, text.count("Exercise opens"), text.count("2 more that day")) == (few, 4, 2)
    assert look("?day=2026-06-01")[0].count("Exercise opens") == 6
    assert "The next one is on 2026-06-01." in look("")[0]
    assert (
        "TO 0"
        not in cast.client(cast.outsider()).get(f"{CALENDAR}?month=2026-06&company={cast.company.pk}").text
    )


@pytest.mark.parametrize("query", ["month=2026-13", "month=9999-12", "day=x", "day=0001-01-01"])
def test_a_day_that_does_not_exist_is_not_found(cast, query):
    assert cast.client(cast.reader).get(f"{CALENDAR}?{query}").status_code == 404


def test_a_secretary_ticks_off_a_late_disclosure_and_reopens_it(cast):
    deadline = disclosure(cast)
    cast.go_to(d("2025-08-01"))
    client = cast.client(cast.secretary)
    assert page_url(deadline) in client.get(f"{CALENDAR}?late=1").text

    submit(client, deadline, "tick_off", remark="<b>Sent</b>")

    text = client.get(page_url(deadline)).text
    assert "Closed by Sara Secretary on 2025-08-01 12:00" in text
    assert "&lt;b&gt;Sent" in text
    assert page_url(deadline) not in client.get(CALENDAR).text
    submit(client, deadline, "reopen")
    assert the(cast, "disclosure").is_late


def test_the_daily_mail_is_switched_off_on_the_page(cast):
    client = cast.client(cast.secretary)

    send(client, client.get(reverse("admin:deadline_settings")), on="")

    assert not deadline_mail.is_on(cast.secretary)


def test_the_address_is_shown_once_stored_hashed_and_can_be_replaced_and_revoked(cast):
    disclosure(cast)
    client = cast.client(cast.reader)
    form = client.get(reverse("admin:new_feed_address"))
    assert "inside information" in form.text

    address, secret = re.search(r"(/calendar/(.+)\.ics)<", send(client, form).text).groups()

    assert secret not in str(list(Feed.objects.values()))
    assert secret not in client.get(send(client, form).url).text
    assert len(events(address)) == 1

    replacement = feeds.create_address(user=cast.reader)
    assert (Client().get(address).status_code, len(events(replacement))) == (404, 1)

    send(client, client.get(reverse("admin:revoke_feed_address")))
    assert Client().get(replacement).status_code == 404


def test_an_entry_keeps_its_uid_when_its_day_moves_and_text_stays_text(cast):
    cast.series(name="Åsa; a,b <i>")
    Company.objects.update(name="Prov\r\nEND:VEVENT")
    merger = procedure(cast, meeting="2025-09-01")
    derived(cast)
    address = feeds.create_address(user=cast.reader)
    before, *others = events(address)

    update_procedure(user=cast.secretary, procedure=merger, meeting=d("2025-09-22"), reason="Moved.")
    derived(cast)

    after = events(address)[0]
    assert (before.start, after.start, after.end) == (d("2025-07-01"), d("2025-07-22"), d("2025-07-23"))
    assert (after["uid"], after["sequence"]) == (before["uid"], before["sequence"] + 1)
    assert len({each["uid"] for each in (before, *others)}) == 3
    assert after["summary"] == "Prov END:VEVENT: Tell the holders (Åsa; a,b <i>, Merger)"


def test_the_feed_follows_roles_and_the_second_factor(cast):
    disclosure(cast)
    address = feeds.create_address(user=cast.reader)
    Company.objects.update(requires_two_factor=True)
    assert events(address) == []

    factor = Authenticator.objects.create(user=cast.reader, type="totp", data={})
    assert events(address) == []  # it was made on a password alone
    address = feeds.create_address(user=cast.reader)
    assert len(events(address)) == 1

    factor.delete()
    assert events(address) == []
    assert (
        "Left out of the feed: Prov AB."
        in cast.client(cast.reader).get(reverse("admin:deadline_settings")).text
    )

    Company.objects.update(requires_two_factor=False)
    assert len(events(address)) == 1
    Membership.objects.filter(user=cast.reader).delete()
    assert events(address) == []
    User.objects.filter(pk=cast.reader.pk).update(is_active=False)
    assert Client().get(address).status_code == 404


def test_a_draft_without_a_day_does_not_hide_the_duty(cast):
    Office(cast, "fixed-large-dividends").person("Alva")
    procedure(cast, "liquidation", meeting="2025-07-10")
    derived(cast)
    assert d("2025-06-12") in [task.due for task in tasks_for(cast.secretary)]  # four weeks before
