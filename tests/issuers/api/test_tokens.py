import re
from datetime import date, timedelta

import pytest
from allauth.mfa.models import Authenticator
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.utils import timezone

from issuers.base.errors import Refusal
from issuers.models import ApiToken, Company, Membership, User
from issuers.models.base import page_url
from issuers.services import api_tokens, api_writes, people
from tests.api import Caller, logged
from tests.cast import TODAY
from tests.pages import problems, send, submit
from tests.warrants.services.test_anonymising import where_is


def why_refused(caller):
    status, code, reasons = caller.fails("get", "token/")
    assert (status, code) == (401, "unauthenticated")
    return reasons["Authorization"]


def second_factor(user):
    Authenticator.objects.filter(user=user).delete()
    Authenticator.objects.create(user=user, type="totp", data={})


def test_a_secretary_is_shown_a_token_once_and_can_revoke_it(cast):
    browser = cast.client(cast.secretary)
    form = browser.get(page_url(cast.company, "new_api_token"))

    assert (
        "passed"
        in problems(send(browser, form, name="Feed", role="reader", valid_until="2025-06-15"))["valid_until"][
            0
        ]
    )
    assert "role" in problems(send(browser, form, name="Feed", role="director"))
    secret = re.search(r"obk_[\w-]{43}", send(browser, form, name="Feed", role="reader").text)[0]
    again = send(browser, form, name="Feed", role="reader")

    assert again.status_code == 302
    assert secret not in browser.get(again["Location"]).text
    assert where_is(secret) == set()
    system = Client(headers={"Authorization": f"bearer {secret}"})
    shown = system.get("/api/v1/token/").json()
    assert (shown["company"], shown["role"], shown["valid_until"]) == (
        cast.company.pk,
        "reader",
        "2026-06-16",
    )
    assert "Other systems" not in cast.client(cast.chair).get(cast.company.get_absolute_url()).text

    submit(browser, ApiToken.objects.get(), "revoke")
    assert system.get("/api/v1/token/").status_code == 401
    assert logged(cast.company)[-2:] == [
        "Sara Secretary made the API token “Feed”, which can only read.",
        "Sara Secretary revoked the API token “Feed”.",
    ]


def test_only_a_secretary_makes_a_token_and_none_is_a_director(cast):
    with pytest.raises(PermissionDenied):
        Caller(cast, "reader", user=cast.chair)
    with pytest.raises(Refusal):
        Caller(cast, "director")


def test_a_token_works_through_its_last_day_and_its_use_is_noted_once_a_minute(cast):
    caller = Caller(cast, valid_until=TODAY)

    def last_use_after(seconds):
        cast.clock.shift(timedelta(seconds=seconds))
        caller.get("token/")
        return ApiToken.objects.get().last_used_at

    first = last_use_after(0)
    assert timezone.now() - first < timedelta(seconds=30)
    assert last_use_after(5) == first
    assert last_use_after(11 * 3600 + 1800) > first  # half past eleven at night in Stockholm
    cast.go_to(date(2025, 6, 17))
    assert why_refused(caller) == "The token could be used until 2025-06-16."


def test_a_token_never_has_more_than_its_maker_and_does_not_come_back_with_the_role(cast):
    maker = cast.appoint("colleague", is_secretary=True)
    writer, reader = Caller(cast, user=maker), Caller(cast, "reader", user=maker)
    by = {"user": cast.secretary, "membership": maker.membership_set.get()}

    User.objects.filter(pk=maker.pk).update(is_active=False)
    assert "no longer has its role" in why_refused(reader)
    User.objects.filter(pk=maker.pk).update(is_active=True)
    Membership.objects.filter(user=maker).update(is_secretary=False)
    assert "no longer has its role" in why_refused(writer)

    people.change_roles(**by, is_secretary=False)
    people.change_roles(**by, is_secretary=True)
    assert why_refused(writer) == "The token has been revoked."
    assert reader.get("token/")["role"] == "reader"

    people.remove_member(**by)
    people.add_member(user=cast.secretary, company=cast.company, email=maker.email, name="")
    assert why_refused(reader) == "The token has been revoked."


def test_no_token_gets_round_a_required_second_factor(cast):
    on_a_password = Caller(cast)
    Company.objects.update(requires_two_factor=True)
    assert "two-factor" in why_refused(on_a_password)
    with pytest.raises(PermissionDenied):
        Caller(cast)

    second_factor(cast.secretary)
    with_a_code = Caller(cast)
    assert with_a_code.get("token/")
    assert "two-factor" in why_refused(on_a_password)

    second_factor(cast.secretary)  # the phone was lost
    assert "two-factor" in why_refused(with_a_code)


def test_a_write_that_waited_for_the_lock_stops_if_its_token_was_revoked_meanwhile(cast):
    token = Caller(cast).token
    api_tokens.revoke_token(user=cast.secretary, token=ApiToken.objects.get())

    with pytest.raises(PermissionDenied):
        api_writes.write_once(token=token, key=None, request="", act=pytest.fail)


def test_requests_are_limited_for_each_token(cast, settings):
    settings.API_REQUESTS_A_MINUTE = 2
    busy, other = Caller(cast), Caller(cast)

    assert [busy.ask("get", "token/").status_code for _ in range(3)] == [200, 200, 429]
    assert other.get("token/")
    cast.clock.shift(timedelta(seconds=int(busy.ask("get", "token/")["Retry-After"])))
    assert busy.get("token/")


def test_unknown_tokens_are_limited_for_each_address(cast, settings):
    caller = Caller(cast)
    mistyped = {"headers": {"Authorization": f"Bearer {caller.secret[:-1]}"}}

    def statuses(count, **options):
        return [caller.ask("get", "token/", **options).status_code for _ in range(count)]

    assert statuses(31, **mistyped) == [401] * 30 + [429]
    assert statuses(1) + statuses(1, REMOTE_ADDR="192.0.2.1") == [429, 200]

    settings.SITE_URL = "https://optioner.example.se"  # behind a proxy, which does not say who calls
    assert statuses(31, **mistyped)[-1:] + statuses(1) == [401, 200]
