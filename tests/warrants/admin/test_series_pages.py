from datetime import date
from fractions import Fraction as F

import pypdfium2
import pytest

from issuers.models import ActionKind, CorporateAction
from issuers.models.base import page_url
from tests.cast import TODAY
from tests.pages import problems, submit
from tests.warrants.services.test_recalculations import END, START, proposed, rights_issue
from warrants.models import Series
from warrants.presets import all_presets
from warrants.services.terms import version_on

NEW = {
    "name": "TO 9",
    "max_warrants": "1 000",
    "issued_on": "2024-01-10",
    "exercise_periods__0__start": "2026-06-01",
    "exercise_periods__0__end": "2026-06-30",
}


@pytest.fixture
def client(cast):
    return cast.client(cast.secretary)


@pytest.mark.parametrize("preset", all_presets())
def test_every_presets_terms_pass_through_the_form_unchanged(cast, client, preset):
    terms = all_presets()[preset].terms
    series = cast.series(preset, **terms.model_dump(), details={"issued_on": date(2020, 1, 2)})
    assert not problems(submit(client, series, "correct"))
    assert [version.terms for version in series.versions.all()] == [terms]
    assert client.get(page_url(series, "terms")).status_code == 200


def test_other_issuers_terms_fit_the_form(cast, client):
    own = {
        "shares_per_warrant": "1/40",
        "strike__price": "0.125",
        "recalculation__strike_rounding": "up",
        "recalculation__strike_only": "on",
        "exercise_periods__2__start": "2027-06-01",
        "exercise_periods__2__end": "2027-06-30",
        "exercise_periods__2__strike": "0.175",
    }
    assert not problems(
        submit(client, cast.company, "new_series", "?preset=fixed-all-dividends", **NEW, **own)
    )
    terms = version_on(Series.objects.get(), TODAY).terms
    assert (terms.shares_per_warrant, terms.strike.price) == (F(1, 40), F("0.125"))
    assert [period.strike for period in terms.exercise_periods] == [None, F("0.175")]


@pytest.mark.parametrize(
    ("preset", "typed", "field"),
    [
        ("fixed-all-dividends", {}, "strike__price"),
        ("premium-net-strike", {"strike__period__end": "2024-05-13"}, "strike__period__start"),
        ("discount-floor-and-cap", {"strike__percent": ""}, "strike__percent"),
        ("discount-floor-and-cap", {"strike__floor": "3", "strike__cap": "2"}, "strike__cap"),
        ("discount-floor-and-cap", {"exercise_periods__3__start": "2027-01-04"}, "exercise_periods__3__end"),
    ],
)
def test_a_fault_in_the_terms_is_shown_at_its_field(cast, client, preset, typed, field):
    assert list(problems(submit(client, cast.company, "new_series", f"?preset={preset}", **NEW | typed))) == [
        field
    ]


def test_an_amendment_shows_the_board_what_changes(cast, client):
    response = submit(client, cast.series(), "amend", reason="Ny lag", exercise_periods__0__end="2026-07-31")
    shown = cast.client(cast.director).get(response.url).text
    assert all(text in shown for text in ("Ny lag", "2026-06-01 – 2026-06-30", "2026-06-01 – 2026-07-31"))


def test_an_opening_position_is_typed_in(cast, client):
    series = cast.series("discount-floor-and-cap")
    submit(client, series, "opening", strike="1.13", shares_per_warrant="1.76", opening_on="2025-01-02")
    assert "1.13 SEK" in client.get(series.get_absolute_url()).text
    assert "Strike: 1.13" in client.get(page_url(series, "history")).text


@pytest.mark.parametrize("kind", ActionKind.values)
def test_every_kind_of_event_can_be_tried_recorded_and_shown(cast, client, kind):
    cast.series()
    cast.prices("16", date(2025, 1, 2), date(2025, 6, 13))
    typed = {
        **{"ex_date": "2025-04-01", "period_start": "2025-04-04", "period_end": "2025-04-17", "note": "Prov"},
        **{"shares_after": "2 000 000", "max_new_shares": "10", "issue_price": "1", "right_value": "1"},
        **{"amount": "20", "announced": "2025-03-03", "paid": "2025-04-07", "shares_per_redeemed": "10"},
        **{"equivalent": "true", "currency": "EUR", "rate": "0.09"},
    }
    tried = submit(client, cast.company, "new_event", f"?kind={kind}", **typed, **{"try": ""})
    assert "If the event goes ahead" in tried.text
    assert not CorporateAction.objects.exists()
    recorded = submit(client, cast.company, "new_event", f"?kind={kind}", **typed)
    decisions = cast.open_decisions()
    assert client.get(recorded.url).status_code == 200
    assert len(decisions) == (kind != "other")
    for decision in decisions:
        assert decision.recalculation.working.summary in client.get(decision.get_absolute_url()).text


def test_a_running_period_shows_a_figure_marked_as_provisional(cast, client):
    series = cast.series()
    cast.go_to(date(2025, 5, 14))
    rights_issue(cast)
    cast.prices("14", START, date(2025, 5, 13))
    text = client.get(series.get_absolute_url()).text
    assert "18.67" in text.partition("Provisional")[2]
    assert "18.67" not in text.partition("Provisional")[0]


def test_the_make_up_is_proposed_with_one_press(cast, client):
    series = cast.series(strike={"price": "0.10"}, recalculation={"compensate_below_quota_value": True})
    action = rights_issue(cast, max_new_shares=1_000_000, issue_price=F("0.10"))
    cast.prices("0.30", START, END)
    # F = 0.50 / 0.30, so 0.06 and 1.67. Made up: 1.67 x (0.30 - 0.06) / (0.30 - 0.10) = 2.004
    assert proposed(cast) == (F("0.10"), F("1.67"))
    submit(client, series, "adjust", f"?event={action.pk}&make_up")
    assert proposed(cast) == (F("0.10"), 2)


def test_the_board_paper_holds_the_working_and_keeps_markup_as_text(cast, client):
    cast.series(name="#TO *1* <b>")
    rights_issue(cast)
    cast.prices("16", START, END)
    paper = client.get(page_url(cast.approve().recalculation, "paper")).content
    text = " ".join(sheet.get_textpage().get_text_range() for sheet in pypdfium2.PdfDocument(paper))
    assert all(part in text for part in ("#TO *1* <b>", "18.29", "2025-05-13", "6.3", "Approves"))
