from datetime import timedelta

import pytest
from django.core.cache import caches
from django.core.cache.backends.db import DatabaseCache
from django.test import Client
from django.urls import reverse

from issuers.models import User
from issuers.services import people
from issuers.services.jobs import run_due
from tests.access.people import choose_password, is_signed_in, link_in, sign_in
from tests.pages import problems, submit


def invite(cast, mailoutbox, **more):
    seat = people.add_member(
        user=cast.secretary, company=cast.company, email="Ny@Example.com", name="Ny", **more
    )
    run_due()
    return seat, link_in(mailoutbox[-1])


def ask_for_reset(email):
    response = Client().post(reverse("forgot_password"), {"email": email}, follow=True)
    run_due()
    return response


def test_signing_in_leads_on_to_the_page_asked_for_but_never_off_the_site(cast):
    for asked, reached in [(cast.company.get_absolute_url(),) * 2, ("https://example.org/", "/admin/")]:
        form = {"login": "CHAIR@example.com ", "password": "x", "next": asked}
        assert Client().post(reverse("admin:login"), form)["Location"] == reached


def test_a_closed_account_cannot_sign_in(cast):
    User.objects.filter(pk=cast.chair.pk).update(is_active=False)

    assert not is_signed_in(sign_in(cast.chair))


def test_the_sign_in_page_is_swedish_until_english_is_chosen(cast, client):
    assert "Lösenord" in client.get(reverse("admin:login"), headers={"Accept-Language": "en"}).text
    client.get(reverse("admin:login"), {"language": "en"})
    assert "Forgotten your password?" in client.get(reverse("admin:login")).text


def test_an_invitation_works_once_and_in_the_language_chosen(cast, mailoutbox):
    seat, link = invite(cast, mailoutbox, language="en")

    assert "Choose a password" in Client().get(link, follow=True).text
    assert is_signed_in(choose_password(link))
    assert not is_signed_in(choose_password(link, "somebody else's secret"))
    assert is_signed_in(sign_in(seat.user, "a long new secret"))


@pytest.mark.parametrize("what", ["three days pass", "sent again", "removed"])
def test_an_invitation_stops_working(cast, mailoutbox, what):
    seat, link = invite(cast, mailoutbox)
    if what == "three days pass":
        cast.clock.shift(timedelta(days=3, minutes=1))
    else:
        act = people.send_welcome if what == "sent again" else people.remove_member
        act(user=cast.secretary, membership=seat)
        run_due()

    assert not is_signed_in(choose_password(link))
    assert is_signed_in(choose_password(link_in(mailoutbox[-1]))) == (what == "sent again")


def test_the_link_is_shown_to_a_superuser_only_when_there_is_no_mail_server(cast, settings):
    client = cast.client(cast.secretary)
    for backend, is_shown in [
        ("django.core.mail.backends.smtp.EmailBackend", False),
        ("issuers.base.mail.FolderBackend", True),
    ]:
        settings.EMAIL_BACKEND = backend
        answer = submit(client, cast.company, "new_person", name="Ny", email=f"{is_shown}@example.com")
        assert ("/welcome/" in client.get(answer["Location"]).text) == is_shown


def test_a_reset_changes_the_password_ends_other_sessions_and_is_reported(cast, mailoutbox):
    elsewhere = sign_in(cast.chair)
    ask_for_reset("Chair@example.com")

    assert is_signed_in(choose_password(link_in(mailoutbox[0])))
    assert not is_signed_in(elsewhere)
    assert not is_signed_in(sign_in(cast.chair))
    run_due()
    assert "Your password has been changed." in mailoutbox[1].body


def test_a_reset_link_lasts_an_hour_on_any_route(cast, mailoutbox):
    ask_for_reset(cast.chair.email)
    link = link_in(mailoutbox[0])
    cast.clock.shift(timedelta(minutes=61))

    assert not is_signed_in(choose_password(link))
    assert not is_signed_in(choose_password(link.replace("/account/reset/", "/welcome/")))


def test_a_reset_does_not_tell_who_has_an_account_and_cannot_flood_a_mailbox(cast, mailoutbox):
    for email in (cast.chair.email, "nobody@example.com"):
        answers = [ask_for_reset(email).text for _ in range(4)]
        assert ["är en länk på väg" in answer for answer in answers] == [True, True, True, False]

    assert [message.to for message in mailoutbox] == [[cast.chair.email]] * 3


def test_five_failures_lock_an_account_for_a_quarter_of_an_hour_from_anywhere(cast):
    for n in range(5):
        sign_in(cast.chair, "wrong", REMOTE_ADDR=f"192.0.2.{n}", HTTP_HOST=f"localhost:{8000 + n}")

    assert isinstance(caches["default"], DatabaseCache)
    assert "För många försök" in sign_in(cast.chair).answer.text
    assert is_signed_in(sign_in(cast.director))
    cast.clock.shift(timedelta(minutes=16))
    assert is_signed_in(sign_in(cast.chair))


@pytest.mark.parametrize(
    ("site", "guesser", "other", "is_let_in"),
    [
        ("https://bok.example", "192.0.2.1", "192.0.2.1", False),
        ("https://bok.example", "192.0.2.1", "192.0.2.2", True),
        ("https://bok.example", "", "", True),  # the proxy names nobody, and must not be locked out itself
        ("http://localhost", "192.0.2.1", "192.0.2.2", False),  # no proxy, so the header is the caller's own
    ],
)
def test_failures_are_counted_for_each_caller_behind_the_proxy(
    cast, settings, site, guesser, other, is_let_in
):
    settings.SITE_URL = site
    settings.ACCOUNT_RATE_LIMITS = settings.ACCOUNT_RATE_LIMITS | {"login_failed": "2/15m/ip"}
    for person in (cast.director, cast.reader):
        sign_in(person, "wrong", HTTP_X_REAL_IP=guesser)

    assert is_signed_in(sign_in(cast.chair, HTTP_X_REAL_IP=other)) == is_let_in


def test_the_old_password_cannot_be_guessed_from_an_open_session(cast):
    client = cast.client(cast.chair)
    new = {"new_password1": "a long new secret", "new_password2": "a long new secret"}
    for _ in range(10):
        client.post(reverse("admin:password_change"), {"old_password": "wrong", **new})

    answer = client.post(reverse("admin:password_change"), {"old_password": "x", **new})
    assert "Too many attempts" in problems(answer)["old_password"][0]


def test_a_session_ends_after_thirty_idle_minutes_but_not_while_it_is_used(cast):
    client = sign_in(cast.chair)
    for _ in range(3):
        cast.clock.shift(timedelta(minutes=29))
        assert client.get(reverse("admin:still_here")).status_code == 204

    cast.clock.shift(timedelta(minutes=31))
    answer = client.get(cast.company.get_absolute_url(), follow=True)
    assert "signed out after 30 minutes" in answer.text
    assert f'name="next" value="{cast.company.get_absolute_url()}"' in answer.text


def test_a_page_that_reloads_by_itself_does_not_keep_the_session_alive(cast):
    series = cast.series()
    cast.event(
        "split", series.issued_on + timedelta(days=30), shares_before=1_000_000, shares_after=2_000_000
    )
    client = sign_in(cast.secretary)
    for _ in range(2):
        cast.clock.shift(timedelta(minutes=14))
        assert "data-reload" in client.get(series.get_absolute_url()).text

    cast.clock.shift(timedelta(minutes=3))
    assert not is_signed_in(client)
