"""Every route in the URL configuration against every role, on the demo's records.

routes/*.txt give each route's name, without `admin:`, and what it asks for: a role in the record's company,
`any-secretary`, `anyone` who is signed in, or nothing at all (`open`). Routes under /api/ take tokens,
and are listed in routes/api/*.txt.
"""

import re
from pathlib import Path
from typing import NamedTuple

import pytest
from django.apps import apps
from django.conf import settings
from django.db import transaction
from django.template import Template
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from config import demo
from issuers.models import Company, Document, PriceAlert, Security, User
from issuers.services.companies import create_company
from issuers.services.documents import is_for_secretaries
from tests.pages import filled_in

TABLES = Path(__file__).parent / "routes"
MEMBERS = {"secretary": "sekreterare", "director": "ordforande", "reader": "revisor"}
FORBIDDEN_BY_THE_POLICY = re.compile(
    r"<style|<script(?![^>]* (?:src=|type=\"application/json))|<[^<>]* (?:style|on[a-z]+)=\"|"
    r"(?:src|action)=\"(?:https?:)?//|href=\"javascript:"
)


class Route(NamedTuple):
    name: str
    path: str
    pattern: object

    @property
    def key(self):
        return self.name.removeprefix("admin:")


def routes(resolver=None, namespace="", prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        path = prefix + str(entry.pattern).removeprefix("^")
        if isinstance(entry, URLResolver):
            yield from routes(entry, namespace + (f"{entry.namespace}:" if entry.namespace else ""), path)
        else:
            yield Route(namespace + (entry.name or f"the unnamed /{path}"), path, entry)


def page_routes():
    return [route for route in routes() if not route.path.startswith("api/")]


def table(folder=TABLES):
    lines = [line for path in folder.glob("*.txt") for line in path.read_text().splitlines()]
    return dict(line.split(maxsplit=1) for line in lines if line and not line.startswith("#"))


def address(route):
    """An address of the route, and the record that it is about."""
    model = getattr(getattr(route.pattern.callback, "view_class", None), "model", None)
    if model is None:
        return reverse(route.name, kwargs=dict.fromkeys(route.pattern.pattern.regex.groupindex, 1)), None
    records = model.objects.all()
    if model is Document:  # some kinds are for secretaries only, which has tests of its own
        records = records.filter(pk__in=[d.pk for d in records if not is_for_secretaries(d)])
    record = records.order_by("pk").first()
    assert record, f"The demo has no {model.__name__} to try {route.name} on"
    return reverse(route.name, args=[record.pk]), record


class Visitor:
    """One client for all requests, each of which leaves the database and the session as they were."""

    def __init__(self, user=None):
        self.client = Client(raise_request_exception=False)
        if user:
            self.client.force_login(user)
        self.session = user and self.client.session.session_key

    def ask(self, method, url, *data, **options):
        self.client.cookies[settings.SESSION_COOKIE_NAME] = self.session or ""
        with transaction.atomic():
            response = getattr(self.client, method)(url, *data, **options)
            is_page = "text/html" in response.get("Content-Type", "")
            response.body = response.getvalue().decode(errors="replace")
            response.page = response.body if is_page else ""
            transaction.set_rollback(True)
        return response


@pytest.fixture
def outsider(db, monkeypatch):
    """The demo is loaded. This superuser keeps a company of their own, and has no role in the demo's."""
    # The test client copies the context of every template that is rendered, and nothing here reads it.
    monkeypatch.setattr(Template, "_render", lambda self, context: self.nodelist.render(context))
    demo.load()
    security = Security.objects.first()
    decision = security.company.boarddecision_set.first()
    PriceAlert.objects.create(
        company=security.company,
        decision=decision,
        security=security,
        days=[],
        created_by=User.objects.first(),
    )
    user = User.objects.create_superuser("outsider@example.com", "Outsider", "x")
    create_company(
        user=user, name="Annat AB", organisation_number="559999-0990", market="unlisted", share_class="A",
        shares=1, share_capital=25_000, since=decision.not_before,
    )  # fmt: skip
    return user


def test_every_route_is_in_a_table():
    api = {route.key for route in routes() if route.path.startswith("api/")}

    assert sorted(route.key for route in page_routes()) == sorted(table())
    assert api == table(TABLES / "api").keys()
    assert set(table().values()) <= {"open", "anyone", "any-secretary", *MEMBERS}


@pytest.mark.once
def test_each_role_reaches_its_own_routes_and_an_outsider_none(outsider):
    members = {role: Visitor(User.objects.get(email=f"{key}@demo.example")) for role, key in MEMBERS.items()}
    anonymous, stranger, secrets = Visitor(), Visitor(outsider), _names_in_the_demo(outsider)
    queries = ({}, {"company": Company.objects.order_by("pk")[0].pk}, {"q": "a"})
    asks_for, faults = table(), []

    def look_for_secrets(visitor, who, url):
        for query in queries:
            answer = visitor.ask("get", url, query, follow=True)
            if answer.status_code >= 500:
                faults.append(f"{url} fails for {who}")
            faults.extend(f"{url} shows {secret} to {who}" for secret in secrets if secret in answer.body)

    for route in page_routes():
        name, needed = route.key, asks_for.get(route.key)
        url, record = address(route)
        if needed == "open":
            if anonymous.ask("post", url).status_code >= 500:
                faults.append(f"post {name} fails")
            look_for_secrets(anonymous, "anybody", url)
            continue
        for method in ("get", "post"):
            sent_to = anonymous.ask(method, url).get("Location", "")
            # Django sends a visitor who is already signed out from the sign-out page to the home page.
            if not sent_to.startswith(reverse("admin:index" if name == "logout" else "admin:login")):
                faults.append(f"{method} {name} needs no sign-in")
            for role, member in members.items():
                is_allowed = needed in ("anyone", "reader", role, f"any-{role}")
                answer = member.ask(method, url)
                if (answer.status_code == 403) == is_allowed:
                    faults.append(f"{method} {name} {'refuses' if is_allowed else 'admits'} a {role}")
                if answer.status_code >= 500:
                    faults.append(f"{method} {name} fails for a {role}: {answer.exc_info[1]!r}")
                if answer.get("Location", "").startswith(f"{reverse('admin:login')}?"):
                    faults.append(f"{method} {name} found the {role} signed out")
                if found := FORBIDDEN_BY_THE_POLICY.search(answer.page):
                    faults.append(f"{method} {name} breaks the content security policy with {found[0]}")
                form = (getattr(answer, "context_data", None) or {}).get("form")
                if form and (method, role) == ("get", "secretary"):
                    saved = member.ask("post", url, filled_in(form))
                    if saved.status_code >= 500:
                        faults.append(f"saving {name} fails: {saved.exc_info[1]!r}")
            if record and stranger.ask(method, url).status_code != 404:
                faults.append(f"{method} {name} answers an outsider")
        if not record:
            look_for_secrets(stranger, "an outsider", url)
    assert faults == []


def _names_in_the_demo(outsider):
    series = apps.get_model("warrants", "Series").objects.values_list("name", flat=True)
    companies = Company.objects.exclude(membership__user=outsider).values_list("name", flat=True)
    return [
        *companies,
        *(f">{name}<" for name in series),
        *User.objects.exclude(pk=outsider.pk).values_list("name", flat=True),
    ]
