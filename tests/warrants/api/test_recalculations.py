from copy import deepcopy
from datetime import date
from fractions import Fraction

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.api import Caller
from tests.cast import preset_terms
from warrants.api.calculations import EXAMPLE
from warrants.services.series import propose_amendment


def test_a_recalculation_is_followed_from_missing_prices_to_new_figures(cast):
    series, api = cast.series(), Caller(cast, "reader")
    address, period = f"series/{series.pk}/", (date(2025, 5, 8), date(2025, 5, 9))
    event = cast.event(
        "rights_issue", date(2025, 5, 6), period_start=period[0], period_end=period[1],
        shares_before=1_000_000, max_new_shares=250_000, issue_price=Fraction(10),
    )  # fmt: skip
    cast.work()
    assert api.get(address)["progress"]["missing_prices"] == {
        str(cast.share.pk): ["2025-05-08", "2025-05-09"]
    }

    cast.prices(16, *period)
    cast.work()
    (proposed,) = api.list("recalculations/", state="open", event=event.pk)
    # The right is worth (16 - 10) / 4, so the strike becomes 20 x 16 / 17.50.
    assert (proposed["before"]["strike"], proposed["after"]["strike"]) == ("20.00", "18.29")
    assert (proposed["in_force_from"], api.get(address)["figures"]["strike"]) == (None, "20.00")

    cast.approve()
    approved = api.get(f"recalculations/{proposed['id']}/")
    assert [row["exact"] for row in approved["working"]["tables"][0]["rows"]] == ["16", "16"]
    assert api.post("calculations/", **approved["case"])["strike"] == "18.29"
    terms = api.get(f"{address}terms/", as_of=approved["in_force_from"])
    assert (terms["figures"], terms["recalculation"]) == (approved["after"], approved["id"])
    assert api.get(address, as_of="2025-05-05")["figures"] == approved["before"]
    assert api.get(address, as_of="2024-01-09")["figures"] is None
    states = [
        api.get(address, as_of=day)["window"]["state"] for day in ("2026-05-31", "2026-06-01", "2026-07-01")
    ]
    assert states == ["not_yet_open", "open", "lapsed"]


def test_amended_terms_apply_from_their_day(cast):
    series, api = cast.series(), Caller(cast, "reader")
    longer = preset_terms(exercise_periods=[{"start": "2026-06-01", "end": "2026-07-31"}])
    propose_amendment(
        user=cast.secretary, series=series, terms=longer, applies_from=date(2025, 7, 1), reason="More time"
    )
    cast.approve()

    def last_day(as_of):
        return api.get(f"series/{series.pk}/terms/", as_of=as_of)["terms"]["exercise_periods"][0]["end"]

    assert (last_day("2025-06-30"), last_day("2025-07-01")) == ("2026-06-30", "2026-07-31")


def test_a_calculation_gives_its_working_and_touches_no_record(cast):
    api = Caller(cast, "reader")
    api.get("token/")

    with CaptureQueriesContext(connection) as queries:
        outcome = api.post("calculations/", **EXAMPLE)

    # The average of 11 and 9 is 10, and the right is worth (10 - 6) / 2, so 12 becomes 12 x 10 / 12.
    assert (outcome["strike"], outcome["shares_per_warrant"], outcome["steps"][0]["average"]) == (
        "10.00",
        "1.2",
        "10",
    )
    assert [row["exact"] for row in outcome["steps"][0]["working"]["tables"][0]["rows"]] == ["11", "9", None]
    assert (outcome["exercises"][0]["shares"], outcome["exercises"][0]["payment"]) == (1200, "12000.00")
    assert all(query["sql"].startswith("SELECT") and "warrants_" not in query["sql"] for query in queries)


def test_a_calculation_reads_no_file_and_names_what_is_wrong(cast, tmp_path):
    api, file = Caller(cast, "reader"), tmp_path / "prices.csv"
    file.write_text("Date;High;Low\n2024-09-09;11;9\n2024-09-10;11;9\n2024-09-11;11;9\n")
    inexact = deepcopy(EXAMPLE)
    inexact["events"][0]["issue_price"] = 6.0

    status, _code, problems = api.fails(
        "post", "calculations/", EXAMPLE | {"quotes": str(file), "prices": {}}
    )
    assert (status, "No file is read" in problems["prices"]) == (400, True)
    assert "in quotes" in api.fails("post", "calculations/", inexact)[2]["events.0.issue_price"]
    status, _code, problems = api.fails("post", "calculations/", EXAMPLE | {"prices": {"share": []}})
    assert (status, "no row for 2024-09-09" in problems[None]) == (422, True)
