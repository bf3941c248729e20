"""Every route under /api/ in the URL configuration, with every method, against every kind of caller."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import reverse

from issuers.models import Company
from tests.access.test_routes import TABLES, routes, table
from tests.api import Caller, fill_with_one_of_everything, schema
from warrants.models import Notice

METHODS = ("GET", "POST", "PATCH", "PUT", "DELETE", "OPTIONS")


def api_routes():
    return [route for route in routes() if route.path.startswith("api/") and route.key != "api:unknown"]


def needs(route):
    return dict(part.split("=") for part in table(TABLES / "api")[route.key].split())


def address(route, company):
    """An address of the route, and whether it names one of the company's records."""
    if "<int:id>" not in route.path:
        return reverse(route.name), False
    view = route.pattern.callback.cls
    model = view.under[0] if view.under else view.queryset.model
    records = model.objects.filter(**{"pk" if model is Company else "company": company.pk})
    record = (records.filter(state="sent") if model is Notice else records).earliest("pk")
    return reverse(route.name, args=[record.pk]), True


def ask(client, method, url):
    with transaction.atomic():
        response = client.generic(method, url)
        transaction.set_rollback(True)
    return response


@pytest.mark.once
def test_each_token_reaches_its_own_routes_in_its_own_company_and_a_session_reaches_none(cast):
    fill_with_one_of_everything(cast)
    tokens = {role: Caller(cast, role) for role in ("reader", "secretary")}
    # Its maker is the secretary of both companies, so nothing but the token keeps them apart.
    other = cast.found("Annat AB", "559999-0016", cast.secretary)
    elsewhere, faults = Caller(cast, company=other), []
    without_a_token = {"anybody": Client(), "a session": cast.client(cast.secretary)}

    for route in api_routes():
        (url, names_a_record), needed = address(route, cast.company), needs(route)

        def expect(method, who, client, *statuses, url=url):
            if (status := ask(client, method, url).status_code) not in statuses:
                faults.append(f"{method} {url} gives {who} {status}")

        for method in METHODS:
            if method not in needed:
                expect(method, "a secretary", tokens["secretary"].client, 405)
                continue
            for who, client in without_a_token.items():
                expect(method, who, client, 200 if needed[method] == "open" else 401)
            admitted = (200,) if method == "GET" else (200, 400, 422)  # the body is empty
            expect(method, "a secretary", tokens["secretary"].client, *admitted)
            expect(
                method,
                "a reader",
                tokens["reader"].client,
                *(403,) if needed[method] == "secretary" else admitted,
            )
            if names_a_record:
                expect(method, "another company", elsewhere.client, 404)
        if needed.get("GET") == "reader":
            answer = tokens["reader"].ask("get", url)
            if route.key.endswith("-list"):
                assert answer.json()["results"], url
            if route.key.endswith("-list") and not names_a_record:
                ours, theirs = (
                    {row["id"] for row in each.list(url)} for each in (tokens["secretary"], elsewhere)
                )
                assert not ours & theirs, url
    assert faults == []


def test_the_schema_has_every_route_and_gives_every_write_an_idempotency_key(db):
    def takes_a_key(operation):
        return any(parameter["name"] == "Idempotency-Key" for parameter in operation.get("parameters", ()))

    published = {
        (path, method.upper()): "secretary" if takes_a_key(operation) else "reader"
        for path, operations in schema()["paths"].items()
        for method, operation in operations.items()
    }

    assert published == {
        ("/" + route.path.replace("<int:id>", "{id}"), method): role
        for route in api_routes()
        for method, role in needs(route).items()
        if role != "open"
    }
