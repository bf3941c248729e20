"""What holds on every route: the error format, limits, pages, languages and idempotency keys."""

import base64
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.test import Client
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from issuers.api.kit.schema import make_schema
from issuers.models import ApiWrite
from issuers.services import sign_in
from tests.api import Caller, logged, schema
from tests.cast import a_file
from tests.register import person_number
from tests.warrants.services.test_anonymising import where_is
from warrants.models import Holder
from warrants.services import holders
from warrants.services.anonymising import anonymise


@pytest.fixture
def api(cast):
    return Caller(cast)


def test_the_schema_is_valid_and_free_of_warnings(db):
    GENERATOR_STATS.reset()
    make_schema()

    assert not GENERATOR_STATS
    validate_schema(schema())


def test_a_key_is_described_by_its_label_and_warrants_are_always_a_count(db):
    parts = {name: part.get("properties", {}) for name, part in schema()["components"]["schemas"].items()}

    assert parts["Event"]["announced"]["description"] == "The board announced its proposal on."
    assert parts["Event"]["holders_participate"]["description"].endswith(
        "as the shareholders. Their warrants are then not recalculated."
    )
    assert {keys["warrants"].get("type") for keys in parts.values() if "warrants" in keys} == {"integer"}


def test_every_error_has_the_one_format(api):
    assert api.fails("get", "no-such-thing/")[:2] == (404, "not_found")
    assert api.fails("post", "/api/v2/holders/")[:2] == (404, "not_found")
    assert "slash" in api.fails("post", "holders")[2][None]
    assert api.fails("get", f"holders/{10**30}/")[:2] == (404, "not_found")
    assert api.fails("get", f"series/{10**30}/holdings/")[:2] == (404, "not_found")
    assert api.fails("delete", "holders/")[:2] == (405, "method_not_allowed")
    assert api.fails("post", "schema/")[:2] == (405, "method_not_allowed")
    assert api.ask("put", "holders/")["Allow"] == "GET, HEAD, POST"
    assert api.fails("get", "holders/", headers={"Accept": "text/html"})[:2] == (406, "not_acceptable")
    assert api.fails("post", "holders/", "name=A", content_type="text/plain")[:2] == (
        415,
        "unsupported_media_type",
    )
    assert api.fails("post", "documents/", {"name": "A"})[:2] == (415, "unsupported_media_type")
    assert api.fails("post", "documents/", "x", content_type="multipart/form-data")[:2] == (400, "malformed")
    assert api.fails("get", "holders/?" + "a=1&" * 1100)[:2] == (400, "malformed")
    part = '--x\r\nContent-Disposition: form-data; name="a"\r\n\r\nb\r\n--x--\r\n'
    odd_charset = "multipart/form-data; boundary=x; charset=hex"
    assert api.client.generic("POST", "/api/v1/documents/", part, odd_charset).status_code == 400
    assert Client().get("/api/v1/holders/")["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize(
    ("error", "status"), [(KeyError("a secret"), 500), (OperationalError("a secret"), 503)]
)
def test_a_failure_of_the_server_is_logged_and_neither_shown_nor_half_stored(
    api, monkeypatch, caplog, error, status
):
    def create_and_fail(create=holders.create_holder, **details):
        create(**details)
        raise error

    monkeypatch.setattr(holders, "create_holder", create_and_fail)
    response = api.ask("post", "holders/", {"name": "Alva"}, key="k")

    assert (response.status_code, "a secret" in response.text, "a secret" in caplog.text) == (
        status,
        False,
        True,
    )
    assert (Holder.objects.count(), ApiWrite.objects.count()) == (0, 0)


def test_a_body_that_cannot_be_read_or_is_past_a_limit_is_refused(api):
    for body, cause in {
        '{"name": ': "line 1 column 10",
        b'{"name": "\xe5"}': "UTF-8",
        '{"name": NaN}': "NaN",
        '{"name": "A", "name": "B"}': '"name" stands more than once',
        r'{"name": "A\u0000"}': "null character",
        r'{"\ud800": 1}': "surrogate",
        '{"name": %s}' % ("9" * 41): "too many digits",
        "[" * 21 + "]" * 21: "20 levels",
        "[" * 100_000: "20 levels",
    }.items():
        status, code, problems = api.fails("post", "holders/", body)
        assert (status, code, cause in problems[None]) == (400, "malformed", True), problems
    for body in ("[" * 20 + "]" * 20, "null", "1"):
        assert api.fails("post", "holders/", body)[:2] == (400, "invalid")
    assert api.fails("post", "holders/", {"name": "x" * 2**21}) == (
        413,
        "too_large",
        {None: "The limit is 2 MB."},
    )
    upload = api.fails("post", "documents/", {"file": a_file()}, CONTENT_LENGTH=str(41 * 2**20))
    assert upload == (413, "too_large", {None: "The limit is 40 MB."})


def test_two_files_in_one_field_are_refused_and_neither_is_dropped_in_silence(api):
    status, code, problems = api.fails("post", "documents/", {"file": [a_file(), a_file(content=b"two")]})

    assert (status, code, problems) == (400, "malformed", {None: 'The key "file" stands more than once.'})


def test_every_fault_in_a_body_is_named_and_no_value_is_converted(api):
    body = {"emial": "a@example.se", "city": 5, "is_own": "true", "language": "de", "postcode": "1" * 21}

    assert api.fails("post", "holders/", body) == (
        400,
        "invalid",
        {
            "emial": "There is no such key. Check the spelling.",
            "name": "A value is needed here.",
            "is_own": "Must be true or false, without quotes.",
            "postcode": "May have at most 20 characters.",
            "city": "Must be a text in quotes.",
            "language": "Must be one of: sv, en.",
        },
    )


def test_an_unknown_or_bad_parameter_is_an_error(api):
    def cursor(text):
        return "cursor=" + base64.b64encode(text.encode()).decode()

    for path, queries in {
        "movements/": [
            "serie=1",
            "series=x",
            "series=",
            "series=1&series=2",
            f"series={10**20}",
            "kind=gift",
        ],
        "events/": ["is_cancelled=yes", "first_day=2025-02-30", "last_day=20250101", "as_of=2025-01-01"],
        "series/": ["as_of=today", "as_of=0001-01-01", "format=json"],
        "holders/": [
            "limit=0",
            "limit=1001",
            "limit=x",
            "cursor=!",
            cursor("p=x"),
            cursor(f"p={10**30}"),
            "search=%00",
        ],
        "token/": ["limit=1"],
    }.items():
        for query in queries:
            status, code, problems = api.fails("get", f"{path}?{query}")
            assert (status, code, list(problems)) == (400, "invalid", [query.partition("=")[0]]), query


def test_pages_lead_both_ways_and_miss_nothing_that_is_added_meanwhile(api):
    def names(page):
        return "".join(holder["name"] for holder in page["results"])

    for name in "EDCB":
        api.post("holders/", name=name)
    first = api.get("holders/", limit=3)
    api.post("holders/", name="A")
    second = api.get(first["next"])

    assert (names(first), names(second), first["previous"], second["next"]) == ("EDC", "BA", None, None)
    assert names(api.get(second["previous"])) == "EDC"


def test_messages_are_in_the_language_asked_for_or_else_the_makers(api):
    def message(languages):
        return api.fails("post", "holders/", headers={"Accept-Language": languages})[2]["name"]

    assert message("de, en-GB;q=0.8, sv;q=0.5") == "A value is needed here."
    assert message("") == message("sv-SE") != message("en")


class TestIdempotencyKey:
    def test_the_same_request_is_answered_again_and_carried_out_once(self, api, cast):
        first = api.ask("post", "holders/", '{"name": "Alva", "city": "Lund"}', key="k")
        api.patch(f"holders/{first.json()['id']}/", city="Ystad")
        again = api.ask("post", "holders/", '{"city":"Lund","name":"Alva"}', key="k")

        assert (again.status_code, again.content) == (201, first.content)
        assert [each.get("Idempotent-Replayed") for each in (first, again)] == [None, "true"]
        assert Holder.objects.count() == sum("added the holder" in line for line in logged(cast.company)) == 1

    def test_it_belongs_to_one_request_of_one_token_for_a_day(self, api, cast):
        def add(name, caller=api):
            return caller.ask("post", "holders/", {"name": name}, key="k").status_code

        assert [add(""), add("Alva"), add("Bo"), add("Bo", Caller(cast))] == [400, 201, 409, 201]
        assert (
            api.fails("patch", f"holders/{Holder.objects.first().pk}/", {"name": "Alva"}, key="k")[1]
            == "key_spent"
        )
        assert "Idempotency-Key" in api.fails("post", "holders/", {"name": "Cia"}, key="two words")[2]
        cast.clock.shift(timedelta(hours=23))
        assert add("Bo") == 409
        cast.clock.shift(timedelta(hours=2))
        assert add("Bo") == 201
        cast.clock.shift(timedelta(hours=25))
        sign_in.forget_expired()
        assert not ApiWrite.objects.exists()

    def test_an_upload_is_told_by_its_content(self, api):
        def upload(content):
            return api.ask("post", "documents/", {"file": a_file(content=content)}, key="k")

        assert upload(b"one").json() == upload(b"one").json()
        assert upload(b"two").status_code == 409

    def test_a_stored_answer_does_not_outlive_anonymising_and_its_key_stays_spent(self, api, cast):
        zeta = {"name": "Zeta Förr", "identity_number": person_number(7)}
        api.ask("post", "holders/", zeta, key="zeta")
        assert "ApiWrite" in where_is(*zeta.values())

        anonymise(user=cast.secretary, holder=Holder.objects.get())

        assert where_is("Zeta", person_number(7)) == set()
        status, _code, problems = api.fails("post", "holders/", zeta, key="zeta")
        assert (status, "was carried out" in problems["Idempotency-Key"], Holder.objects.count()) == (
            409,
            True,
            1,
        )
