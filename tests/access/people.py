"""Signing in as a person does, with an authenticator app of the tests' own."""

import base64
import hmac
import re
import time

from django.test import Client
from django.urls import reverse

PASSWORD = "x"  # the cast's


def code_for(secret, at=None):
    """RFC 6238, with SHA-1, six digits and steps of 30 seconds."""
    step = int(time.time() if at is None else at) // 30
    digest = hmac.digest(base64.b32decode(secret.replace(" ", "")), step.to_bytes(8), "sha1")
    start = digest[-1] % 16
    return f"{int.from_bytes(digest[start : start + 4]) % 2**31 % 10**6:06}"


def sign_in(person, password=PASSWORD, *, client=None, **request):
    client = client or Client()
    client.answer = client.post(
        reverse("admin:login"), {"login": person.email, "password": password}, **request
    )
    return client


def is_signed_in(client):
    return client.get(reverse("admin:profile")).status_code == 200


def turn_on(person):
    """The client that did it, and the app's secret."""
    client = sign_in(person)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    client.post(reverse("mfa_activate_totp"), {"code": code_for(secret)})
    assert person.authenticator_apps.exists()
    return client, secret


def give_code(client, code):
    return client.post(reverse("mfa_authenticate"), {"code": code})


def link_in(message):
    return re.search(r"https?://[^/]+(/\S+)", message.body)[1]


def choose_password(link, password="a long new secret", client=None):
    """The client, whether or not the link worked."""
    client = client or Client()
    address = client.get(link).get("Location", link)
    client.post(address, {"new_password1": password, "new_password2": password})
    return client
