import base64
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from issuers.base.errors import Refusal
from issuers.models import Company, Role, User
from issuers.models.base import page_url
from issuers.services import sign_in as service
from issuers.services.jobs import run_due
from issuers.services.people import setup_code
from tests.access.people import choose_password, code_for, give_code, is_signed_in, sign_in, turn_on
from tests.pages import submit


def require(cast):
    client, _secret = turn_on(cast.secretary)
    submit(client, cast.company, "two_factor", requires_two_factor="on")
    return client


def test_the_tests_own_app_follows_the_standard():
    # RFC 6238, appendix B: 94287082 at 59 seconds.
    assert code_for(base64.b32encode(b"12345678901234567890").decode(), at=59) == "287082"


def test_the_password_alone_is_not_enough_and_a_code_works_once(cast):
    _client, secret = turn_on(cast.chair)
    client, code = sign_in(cast.chair), code_for(secret)

    assert client.answer["Location"] == reverse("mfa_authenticate")
    for wrong in ({"code": code_for(secret, at=0)}, {"code": "åäö"}, {"code": ""}, {}):
        assert client.post(reverse("mfa_authenticate"), wrong).context["form"].errors
    assert not is_signed_in(client)
    give_code(client, f"{code[:3]} {code[3:]}")
    assert is_signed_in(client)
    give_code(onlooker := sign_in(cast.chair), code)
    assert not is_signed_in(onlooker)


def test_five_wrong_codes_lock_the_account_though_the_password_is_given_anew(cast):
    _client, secret = turn_on(cast.chair)
    for _ in range(5):
        give_code(sign_in(cast.chair), code_for(secret, at=0))

    give_code(client := sign_in(cast.chair), code_for(secret))
    assert not is_signed_in(client)


def test_a_recovery_code_works_once_and_new_ones_replace_the_old(cast):
    client, _secret = turn_on(cast.chair)
    codes = client.get(reverse("mfa_view_recovery_codes")).context["unused_codes"]

    def works(code):
        give_code(other := sign_in(cast.chair), code)
        return is_signed_in(other)

    assert [works(codes[0]), works(codes[0])] == [True, False]
    client.post(reverse("mfa_generate_recovery_codes"))
    assert not works(codes[1])
    assert works(client.get(reverse("mfa_view_recovery_codes")).context["unused_codes"][0])


@pytest.mark.parametrize("links", [service.invitations, service.resets], ids=lambda links: links.route)
def test_a_password_link_does_not_get_round_the_second_factor(cast, links):
    _client, secret = turn_on(cast.chair)
    cast.chair.refresh_from_db()

    client = choose_password(links.make_link(cast.chair), client=sign_in(cast.reader))

    assert not is_signed_in(client)
    give_code(client, code_for(secret))
    assert client.get(reverse("admin:profile")).context["user"] == cast.chair


def test_neither_the_set_up_page_nor_djangos_own_form_gets_round_it(cast, client):
    turn_on(cast.secretary)
    person = {"email": cast.secretary.email, "name": "S", "password": "a long new secret"}

    client.post(reverse("setup"), {**person, "code": setup_code()})
    client.post(reverse("admin:login"), {"username": cast.secretary.email, "password": "x"})

    assert not is_signed_in(client)


def test_a_session_that_has_not_passed_the_factor_is_ended_however_it_began(cast):
    earlier = sign_in(cast.chair)
    own, _secret = turn_on(cast.chair)

    assert [is_signed_in(c) for c in (own, earlier, cast.client(cast.chair))] == [True, False, False]


def test_changing_the_factor_needs_the_password_again_and_is_reported(cast, mailoutbox):
    client, _secret = turn_on(cast.chair)
    cast.clock.shift(timedelta(minutes=6))
    for name in ("mfa_deactivate_totp", "mfa_view_recovery_codes", "mfa_generate_recovery_codes"):
        assert client.get(reverse(name))["Location"].startswith(reverse("account_reauthenticate"))
    client.post(reverse("mfa_deactivate_totp"))
    assert cast.chair.authenticator_apps.exists()

    client.post(reverse("account_reauthenticate"), {"password": "x", "next": reverse("mfa_deactivate_totp")})

    assert is_signed_in(client)
    assert is_signed_in(sign_in(cast.chair))
    run_due()
    assert ["turned on" in mailoutbox[0].body, "turned off" in mailoutbox[1].body] == [True, True]


def test_a_secretary_cannot_lock_themselves_out(cast):
    with pytest.raises(Refusal, match="for yourself first"):
        service.set_requirement(user=cast.secretary, company=cast.company, requires_two_factor=True)


def test_a_member_without_the_required_factor_reaches_nothing_and_is_led_to_it(cast):
    series = cast.series()
    User.objects.filter(pk=cast.chair.pk).update(is_superuser=True)
    cast.chair.refresh_from_db()
    other = cast.found("Annat AB", "559999-0016", cast.chair)
    require(cast)
    client = sign_in(cast.chair)

    assert client.answer["Location"] == reverse("mfa_index")
    assert client.get(series.get_absolute_url())["Location"] == reverse("mfa_index")
    assert reverse("mfa_activate_totp") in client.get(reverse("admin:index")).text
    assert list(Company.objects.visible_to(cast.chair)) == [other]
    assert client.get(other.get_absolute_url()).status_code == 200
    assert Role.DIRECTOR in cast.chair.roles_in(cast.company)  # and so still counts towards the quorum

    client, _secret = turn_on(cast.chair)
    assert client.get(series.get_absolute_url()).status_code == 200
    client.post(reverse("mfa_deactivate_totp"))
    assert client.get(series.get_absolute_url())["Location"] == reverse("mfa_index")


def test_an_operator_removes_a_lost_factor(cast, mailoutbox):
    on_the_lost_phone = require(cast)

    call_command("remove_second_factor", "Secretary@example.com")

    assert not is_signed_in(on_the_lost_phone)
    assert is_signed_in(client := sign_in(cast.secretary))
    assert client.get(cast.company.get_absolute_url())["Location"] == reverse("mfa_index")
    run_due()
    assert mailoutbox[-1].to == [cast.secretary.email]
    log = turn_on(cast.reader)[0].get(page_url(cast.company, "activity")).text
    assert "removed the second factor of <strong>Sara Secretary" in log
    for email, why in [(cast.secretary.email, "no second factor"), ("nobody@example.com", "No user")]:
        with pytest.raises(CommandError, match=why):
            call_command("remove_second_factor", email)


def test_nobody_can_sign_up(cast):
    assert (
        Client().get("/accounts/signup/").status_code == Client().get("/account/signup/").status_code == 404
    )
