from datetime import date

import pytest

from issuers.models import Procedure
from issuers.models.base import page_url
from issuers.models.procedures import ProcedureKind
from tests.pages import problems, submit
from tests.warrants.services.test_windows import AFTER_REPORT, SPLIT, after_report, record
from warrants.models import InsiderExtension
from warrants.services.holders import create_holder
from warrants.services.terms import valid_versions
from warrants.services.windows import last_exercise_day


@pytest.fixture
def client(cast):
    return cast.client(cast.secretary)


def test_every_kind_of_procedure_can_be_recorded_shown_and_called_off(cast, client):
    for preset in ("fixed-large-dividends", "discount-floor-and-cap"):
        cast.series(preset)
    for kind in ProcedureKind:
        first = Procedure(kind=kind).course.starts[0]
        url = submit(client, cast.company, "new_procedure", f"?kind={kind}", **{first: "2025-06-02"}).url
        assert "Under way" in client.get(url).text
        assert not problems(submit(client, Procedure.objects.last(), "update", fell_away="2025-06-10"))
        assert "Fell away" in client.get(url).text


def test_a_meeting_that_leaves_too_little_notice_warns_at_once(cast, client):
    cast.series()
    url = submit(client, cast.company, "new_procedure", "?kind=merger", meeting="2025-08-16").url
    assert "Too little notice" not in client.get(url).text
    submit(client, Procedure.objects.get(), "update", meeting="2025-08-15", reason="Brought forward.")
    assert "had to be told by 2025-06-15" in client.get(url).text


def test_an_events_page_shows_the_cut_off_and_a_missed_notice(cast, client):
    cast.series("discount-floor-and-cap")
    bonus = cast.event("bonus_issue", date(2025, 7, 10), resolved=date(2025, 7, 1), **SPLIT)
    shown = client.get(bonus.get_absolute_url()).text
    assert "2025-06-14" in shown
    assert "had to be told by 2025-06-10" in shown


def test_home_asks_for_each_missing_day_until_it_is_given(cast, client):
    cast.go_to(date(2025, 4, 10))
    series = cast.series(exercise_periods=AFTER_REPORT)
    assert "Record the report date" in client.get("/", follow=True).text
    submit(client, series, "reports", period_1="2025-04-28")
    merger = record(cast, "parent_merger", announced="2025-04-01")
    record(cast, "liquidation", meeting="2025-04-10")
    home = client.get("/", follow=True).text
    assert ["Record the report date" in home, "Set a new last day" in home, "Record the outcome" in home] == [
        False,
        True,
        True,
    ]
    submit(client, series, "last_day", f"?procedure={merger.pk}", day="2025-05-20")
    assert last_exercise_day(series) == date(2025, 5, 20)
    assert "<dd>2025-05-20</dd>" in client.get(series.get_absolute_url()).text
    assert "Set a new last day" not in client.get("/", follow=True).text


def test_an_extension_is_the_secretarys_to_see_and_withdraw(cast, client):
    series = after_report(cast)
    holder = create_holder(user=cast.secretary, company=cast.company, name="Ina <b>Insyn")
    bar = {"barred_from": "2025-05-01", "bar_ended": "2025-06-10", "reason": "The board."}
    assert not problems(submit(client, series, "extend", holder=holder.name, **bar))
    question = page_url(series, "window"), {"day": "2025-07-10", "holder": holder.name}
    assert client.get(*question).context["window"].state == "open"
    assert "Ina &lt;b&gt;Insyn" in client.get(series.get_absolute_url()).text
    reader = cast.client(cast.reader)
    assert reader.get(*question).context["window"].state == "lapsed"
    assert "Insyn" not in reader.get(series.get_absolute_url()).text
    assert "The board." not in reader.get(page_url(cast.company, "history")).text
    assert "The board." in client.get(page_url(series, "extensions")).text
    submit(client, InsiderExtension.objects.get(), "withdraw", reason="Wrong holder.")
    assert last_exercise_day(series, holder) == date(2025, 5, 26)


def test_a_length_of_time_is_typed_as_a_number_and_a_unit(cast, client):
    series = cast.series()
    typed = {"cut_offs__before_meeting": "1,5", "cut_offs__before_meeting_unit": "weeks"}
    assert list(problems(submit(client, series, "correct", **typed))) == ["cut_offs__before_meeting"]
    submit(client, series, "correct", **typed | {"cut_offs__before_meeting": " 3 "})
    assert valid_versions(series)[0].terms.cut_offs.before_meeting.as_text() == "3 weeks"
