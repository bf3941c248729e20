"""Calling the API as another system does. Every answer is also checked against the published schema."""

import json
import re
from datetime import date
from fractions import Fraction
from functools import cache

from django.test import Client
from jsonschema import Draft202012Validator

from issuers.api.kit import throttling
from issuers.services import activity
from issuers.services.api_tokens import create_token
from issuers.services.documents import attach
from tests.cast import a_file
from tests.notices import ADDRESS, WORDING
from tests.register import person_number
from tests.subscriptions import Desk
from tests.warrants.unit_issues import Play
from warrants.services.deliveries import send_notice
from warrants.services.notices import write_notice

ROOT = "/api/v1/"


@cache
def schema():
    return Client().get(f"{ROOT}schema/").json()


def _check_against_the_schema(method, response):
    template = re.sub(r"/\d+/", "/{id}/", response.request["PATH_INFO"])
    if response.status_code >= 400:
        part = {"$ref": "#/components/schemas/Error"}
    else:
        answers = schema()["paths"][template][method]["responses"]
        part = answers[str(response.status_code)]["content"][response["Content-Type"]]["schema"]
    if response["Content-Type"] == "application/json" or response.status_code >= 400:
        Draft202012Validator(part | {"components": schema()["components"]}).validate(response.json())


class Caller:
    def __init__(self, cast, role="secretary", *, user=None, company=None, name="Feed", **options):
        throttling.memory.clear()  # the tests' clock goes back to the same minute
        self.token, self.secret = create_token(
            user=user or cast.secretary, company=company or cast.company, name=name, role=role, **options
        )
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}", "Accept-Language": "en"})

    def ask(self, method, path, body=None, *, key=None, **options):
        """`body` is sent as it is if it is text, as a form if it holds a file, and otherwise as JSON."""
        if method != "get" and not (isinstance(body, dict) and "file" in body):
            body = body if isinstance(body, str | bytes) else json.dumps(body or {})
            options.setdefault("content_type", "application/json")
        if key is not None:
            options["headers"] = {"Idempotency-Key": key}
        address = path if path.startswith(("/", "http")) else ROOT + path
        response = getattr(self.client, method)(address, body, **options)
        _check_against_the_schema(method, response)
        return response

    def _succeed(self, *request, **options):
        response = self.ask(*request, **options)
        assert response.status_code < 300, response.json()
        return response.json()

    def get(self, path, **query):
        return self._succeed("get", path, query or None)

    def list(self, path, **query):
        return self.get(path, **query)["results"]

    def post(self, path, **body):
        return self._succeed("post", path, body)

    def patch(self, path, **body):
        return self._succeed("patch", path, body)

    def fails(self, method, path, body=None, **options):
        """The status, the code, and each problem's message by its field."""
        response = self.ask(method, path, body, **options)
        error = response.json()["error"]
        return (
            response.status_code,
            error["code"],
            {each["field"]: each["message"] for each in error["problems"]},
        )


def logged(company, topic=""):
    """Oldest first."""
    return [str(line) for line in activity.lines(activity.keys(company, topic=topic))][::-1]


def fill_with_one_of_everything(cast):
    desk = Desk(cast, details={"issued_on": date(2024, 1, 10)})
    alva = desk.holder("Alva", 1000, identity_number=person_number(1), **ADDRESS)
    desk.holder("Bo", 500, **ADDRESS)
    cast.event("split", date(2025, 5, 5), shares_before=1_000_000, shares_after=2_000_000)
    cast.prices(Fraction(16), date(2025, 6, 9), date(2025, 6, 11))
    cast.approve()
    desk.pay(desk.enter(alva, 100), 50)
    Play(cast).resolve()
    attach(user=cast.secretary, company=cast.company, file=a_file())
    send_notice(user=cast.secretary, notice=write_notice(**desk.acting, wording=WORDING), channel="letter")
    cast.work()
    return desk
