"""Schemathesis on the published schema, through the WSGI application in this process.

For a longer run: FUZZ_ROUNDS=20 FUZZ_SEED=2 pytest tests/faults/test_api_fuzzing.py
"""

import os
import random
import re
from collections import Counter
from copy import deepcopy
from datetime import timedelta

import pytest
import schemathesis
from django.core.wsgi import get_wsgi_application
from django.db import connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.api import Caller, fill_with_one_of_everything
from tests.cast import TODAY
from warrants.api.calculations import EXAMPLE

EXAMPLES = 2 * int(os.environ.get("FUZZ_ROUNDS", 1))  # for each operation, both valid and invalid ones
SEED = os.environ.get("FUZZ_SEED", "0")
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
POINTS_AT = {"series": "series", "issue": "issues", "valuation": "documents"} | dict.fromkeys(
    ("holder", "source", "target"), "holders"
)
AWKWARD = [
    *(None, True, False, 0, 1, 2, -1, 10**15, 10**15 + 1, 0.5, [], {}, [[]], "", " ", "å" * 300, "%(x)s {x}"),
    *("0", "1", "-1", "1/3", "1/0", "0.001", "0." + "0" * 37 + "1", "9" * 15, "1/" + "7" * 38, "1e9"),
    *("1950-01-01", "2099-12-31", "2025-02-29", "2025-06-07", "2025-06-13", "2025-06-17", "2024-09-10"),
]


@pytest.fixture
def api(cast, settings):
    settings.API_REQUESTS_A_MINUTE = 10**9
    fill_with_one_of_everything(cast)
    return Caller(cast)


@pytest.fixture
def application(monkeypatch):
    """As the test client does, it leaves the connection with the test's transaction open."""
    monkeypatch.setattr(connections["default"], "close_if_unusable_or_obsolete", lambda: None)
    return get_wsgi_application()


def undone(send):
    with transaction.atomic():
        response = send()
        transaction.set_rollback(True)
    return response


class Records:
    """A random id or day is turned away at the door, so most are exchanged for one that leads further."""

    def __init__(self, api, paths):
        lists = {path.split("/")[3] for path in paths if "{id}" in path}
        self.ids = {name: [row["id"] for row in api.list(f"{name}/")] for name in lists}
        self.references = [
            row["balance"]["ocr_reference"]
            for name in ("subscriptions/", "allotments/")
            for row in api.list(name)
        ]
        self.chance = random.Random(SEED)

    def aim(self, case):
        if "id" in (case.path_parameters or {}) and self.chance.random() < 0.9:
            case.path_parameters["id"] = self.chance.choice(self.ids[case.path.split("/")[3]])
        if case.media_type == "application/json":
            case.body = self.closer(None, case.body)
        if case.query:
            case.query = self.closer(None, case.query)

    def closer(self, key, value):
        if isinstance(value, dict):
            return {name: self.closer(name, inner) for name, inner in value.items()}
        if isinstance(value, list):
            return [self.closer(key, inner) for inner in value]
        if self.chance.random() < 0.1:
            return value
        if key in POINTS_AT and type(value) is int:
            return self.chance.choice(self.ids[POINTS_AT[key]])
        if key == "ocr_reference":
            return self.chance.choice(self.references)
        if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
            return str(TODAY - timedelta(days=self.chance.randrange(15)))
        return value


@pytest.mark.once
def test_no_generated_request_ends_in_a_server_error_or_an_answer_outside_the_schema(api, application):
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application)
    schema.config.generation.update(with_security_parameters=False)  # the route table tries bad tokens
    operations = [found.ok() for found in schema.get_all_operations()]
    records, statuses = Records(api, [operation.path for operation in operations]), Counter()

    for operation in operations:
        for mode in GenerationMode if operation.path != "/api/v1/token/" else [GenerationMode.POSITIVE]:

            @seed(SEED)
            @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
            @given(operation.as_strategy(generation_mode=mode))
            def send(case):
                records.aim(case)
                response = undone(lambda: case.call(headers={"Authorization": f"Bearer {api.secret}"}))
                statuses[case.method, response.status_code] += 1
                case.validate_response(response, checks=CHECKS)

            send()

    print(statuses)
    assert statuses.keys() >= {
        ("GET", 200),
        ("GET", 400),
        ("POST", 200),
        ("POST", 201),
        ("POST", 400),
        ("POST", 422),
    }
    assert not any(status in (401, 429) for _method, status in statuses)


def places(value):
    """Each container in the value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_no_awkward_value_in_a_good_request_ends_in_a_server_error(api):
    """Generated requests seldom get far into the services and the rules. These start from ones that do."""
    series, (alva, bo, *_others) = api.list("series/")[0]["id"], (row["id"] for row in api.list("holders/"))
    row, today = api.list("allotments/")[0], str(TODAY)
    money = {
        "ocr_reference": api.list("subscriptions/")[0]["balance"]["ocr_reference"],
        "day": today,
        "amount": "1",
    }
    shares = {"shares_before": 2_000_000, "max_new_shares": 1000, "issue_price": "5", "treasury_before": 0}
    quote = {"day": "2025-06-10", "high": "2", "low": "1", "bid": "1", "volume": "1", "turnover": "1"}
    stored_case = api.get(f"recalculations/{api.list('recalculations/')[0]['id']}/")["case"]
    good = [
        ("calculations/", EXAMPLE),
        ("calculations/", stored_case),
        (
            f"securities/{api.list('securities/')[0]['id']}/quotes/",
            {"quotes": [quote], "on_difference": "replace"},
        ),
        (
            "events/",
            {"kind": "rights_issue", "ex_date": today, "period_start": today, "period_end": today, **shares},
        ),
        ("events/", {"kind": "dividend", "ex_date": today, "announced": today, "paid": today, "amount": "1"}),
        ("holders/", {"name": "Cia", "identity_number": "", "foreign_id": "1", "email": "", "country": "NO"}),
        (
            "movements/",
            {
                "series": series,
                "kind": "transfer",
                "day": today,
                "source": alva,
                "target": bo,
                "warrants": 1,
                "price": "1",
                "certificates": [],
            },
        ),
        (
            "subscriptions/",
            {
                "series": series,
                "holder": bo,
                "received_on": today,
                "shares": 2,
                "net_strike": False,
                "market_price": None,
                "certificates": [],
            },
        ),
        ("payments/", money | {"currency": "EUR", "counts_for": "11", "payer": "Alva"}),
        ("payments/refund/", money | {"reason": "Too much"}),
        (
            "allotments/",
            {"issue": row["issue"], "holder": bo, "max_units": 1, "commitment": "1", "reason": "Late"},
        ),
        (f"allotments/{row['id']}/subscribe/", {"subscribed_units": 1, "day": "2025-06-05"}),
    ]
    chance, statuses = random.Random(SEED), Counter()

    for path, body in good:
        assert undone(lambda: api.ask("post", path, body)).status_code < 300, path  # noqa: B023
        for _ in range(5 * EXAMPLES):
            changed = deepcopy(body)
            for container, key in chance.sample(list(places(changed)), chance.choice((1, 1, 2))):
                alike = [value for value in AWKWARD if type(value) is type(container[key])]
                container[key] = deepcopy(chance.choice(alike if chance.random() < 0.7 else AWKWARD))
            status = undone(lambda: api.ask("post", path, changed)).status_code  # noqa: B023
            assert status < 500, (path, changed)
            statuses[status] += 1

    print(statuses)
    assert statuses.keys() >= {200, 201, 400, 422}
