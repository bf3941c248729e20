from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from issuers.services import activity
from tests.api import Caller, logged
from tests.register import FEB, JAN, Register, person_number
from warrants.services.holders import create_holder
from warrants.services.merging import merge_holders

NUMBER = person_number(1)


@pytest.fixture
def register(cast):
    made = Register(cast)
    made.alva, made.bo = (
        made.holder("Alva Alm", 100, identity_number=NUMBER),
        made.holder("Bo", foreign_id="AB123456"),
    )
    made.address = f"series/{made.series.pk}/holdings/"
    return made


def held(api, register, **query):
    return {row["holder"]["name"]: row["warrants"] for row in api.list(register.address, **query)}


def test_movements_make_the_register_of_each_day(cast, register):
    api, alva = Caller(cast), {"series": register.series.pk, "source": register.alva.pk}
    sale = api.post(
        "movements/", **alva, kind="transfer", day=str(FEB), target=register.bo.pk, warrants=30, price="1.5"
    )
    bought = api.post("movements/", **alva, kind="buy_back", day="2025-03-10", warrants=70)

    assert (sale["number"], sale["price"], api.get(f"holders/{bought['target']}/")["is_own"]) == (
        2,
        "1.50",
        True,
    )
    assert held(api, register) == {"Bo": 30, "Prov AB": 70}
    assert held(api, register, as_of=FEB) == {"Alva Alm": 70, "Bo": 30}
    assert held(api, register, as_of=FEB, holder=register.bo.pk) == {"Bo": 30}
    assert held(api, register, as_of=JAN - timedelta(days=1)) == {}
    for day, outstanding in ((JAN - timedelta(days=1), 0), (JAN, 100)):
        assert api.get(f"series/{register.series.pk}/", as_of=day)["totals"]["outstanding"] == outstanding

    reversal = api.post(f"movements/{sale['id']}/reverse/", reason="Never sold")
    assert [
        (row["reverses"], row["reversed_by"]) for row in api.list("movements/", holder=register.bo.pk)
    ] == [
        (None, reversal["id"]),
        (sale["id"], None),
    ]
    assert held(api, register) == register.held() == {"Alva Alm": 30, "Prov AB": 70}


def test_a_movement_is_refused_with_the_key_to_mend(cast, register):
    api, other = Caller(cast), cast.found("Annat AB", "559999-0016", cast.secretary)
    stranger = create_holder(user=cast.secretary, company=other, name="Cia")
    sale = {"series": register.series.pk, "kind": "transfer", "day": str(FEB), "warrants": 1}
    sale |= {"source": register.alva.pk, "target": register.bo.pk}

    for changes, status, field in [
        ({"target": stranger.pk}, 400, "target"),
        ({"series": True}, 400, "series"),
        ({"warrants": 1.0}, 400, "warrants"),
        ({"warrants": "1"}, 400, "warrants"),
        ({"kind": "reversal"}, 400, "kind"),
        ({"warrants": 0}, 422, "warrants"),
        ({"target": None}, 422, "target"),
        ({"source": None}, 422, "source"),
        ({"kind": "issue"}, 422, "source"),
        ({"kind": "lapse"}, 422, "target"),
        ({"kind": "lapse", "target": None}, 422, "note"),
        ({"warrants": 101}, 422, None),
    ]:
        answer = api.fails("post", "movements/", sale | changes)
        assert (answer[0], list(answer[2])) == (status, [field]), changes
    assert register.held() == {"Alva Alm": 100}


def test_identity_numbers_are_whole_only_for_a_secretarys_token(cast, register):
    def numbers(api):
        alva, bo = api.list("holders/")
        assert api.list(register.address)[0]["holder"] == api.get(f"holders/{alva['id']}/") == alva
        return alva["identity_number"], bo["foreign_id"]

    assert numbers(Caller(cast)) == (NUMBER, "AB123456")
    assert numbers(Caller(cast, "reader")) == (NUMBER[:9] + "****", "AB12****")


def test_holders_are_changed_found_and_followed_through_a_merge(cast, register):
    api = Caller(cast)
    twin = register.holder("A. Alm", 5)

    assert (
        "same identity number"
        in api.fails("post", "holders/", {"name": "A", "identity_number": NUMBER})[2]["identity_number"]
    )
    assert list(api.fails("patch", f"holders/{twin.pk}/", {"email": "alva"})[2]) == ["email"]
    changed = api.patch(f"holders/{register.alva.pk}/", city=" Lund ", reason="Moved")
    assert (changed["city"], changed["identity_number"]) == ("Lund", NUMBER)
    merge_holders(user=cast.secretary, keep=register.alva, duplicate=twin, reason="The same")

    assert api.list("holders/", search="alm") == api.list("holders/", search=NUMBER) == [changed]
    assert [row["merged_into"] for row in api.list("holders/", is_merged="true")] == [register.alva.pk]
    assert len(api.list("holders/", is_merged="false")) == 2
    assert [row["target"] for row in api.list("movements/", holder=register.alva.pk)] == [
        register.alva.pk
    ] * 2
    # Another system may have stored the duplicate's id before the merge.
    assert held(api, register, holder=twin.pk) == {"Alva Alm": 105}
    assert api.list("movements/", holder=twin.pk) == api.list("movements/", holder=register.alva.pk)


def test_a_readers_token_cannot_try_out_what_is_masked(cast, register):
    reader, company = Caller(cast, "reader"), register.holder("Kapital AB", identity_number="559999-0016")
    merge_holders(
        user=cast.secretary,
        keep=register.alva,
        duplicate=register.holder("A", foreign_id="X9876"),
        reason="One",
    )

    def found(api, text):
        return [row["id"] for row in api.list("holders/", search=text)]

    for guess in (NUMBER, person_number(2)):
        status, _code, problems = reader.fails("get", "holders/", {"search": guess})
        assert (status, list(problems)) == (403, ["search"])
    assert found(reader, " ab123456") == found(reader, "X9876") == []
    assert found(Caller(cast), "ab123456") == [register.bo.pk]
    assert (found(reader, NUMBER[:8]), found(reader, "5599990016")) == ([register.alva.pk], [company.pk])


def test_reading_holder_data_is_logged_once_an_hour(cast, register):
    api = Caller(cast, "reader")
    line = f"Sara Secretary read the register of holders of {register.series}."
    line += " Through the API, with the token “Feed”."

    for path in ("series/", register.address, register.address):
        api.get(path)
    assert logged(cast.company, "download") == [line]
    cast.clock.shift(timedelta(minutes=61))
    api.get(register.address)
    assert logged(cast.company, "download") == [line, line]


def test_holder_data_is_not_handed_out_if_the_log_cannot_be_written(cast, register, monkeypatch):
    api = Caller(cast, "reader")
    monkeypatch.setattr(activity, "log", Mock(side_effect=OperationalError("database is locked")))

    assert api.fails("get", register.address)[:2] == (503, "unavailable")


def test_a_page_of_the_register_takes_the_same_queries_however_long_and_counts_nothing(cast, register):
    api = Caller(cast)

    def queries():
        with CaptureQueriesContext(connection) as made:
            api.get(register.address)
        return [query["sql"] for query in made]

    api.get(register.address)
    few = queries()
    for name in "CDE":
        register.holder(name, 1)

    assert len(queries()) == len(few)
    assert not any("COUNT(" in sql for sql in few)
    if connection.vendor == "sqlite":  # PostgreSQL plans by the size of the table
        plan = str(connection.cursor().execute(f"EXPLAIN QUERY PLAN {few[-1]}").fetchall())
        assert "balance_by_holder" in plan and "TEMP B-TREE" not in plan, plan
