"""Liquidation, merger, demerger, buy-out and insolvency, on the last day allowed and the first day not."""

from dataclasses import replace
from datetime import date

import pytest

from warrants.rules import procedures
from warrants.rules.windows import Facts, window_on

from .window_builders import (
    ALL,
    DAY,
    LOGISTEA,
    NEXT_JUNE,
    ONEFLOW,
    SEAMLESS,
    SENSOR,
    YEAR,
    ZAPLOX,
    by_preset,
    d,
    facts,
    procedure,
    terms_of,
    turn,
)

PLANNED = {"convening_decided": "2025-09-24", "convened": "2025-09-26", "meeting": "2025-10-30"}


@pytest.mark.parametrize(
    ("kind", "preset", "notice", "last"),
    [
        ("liquidation", SEAMLESS, "09-26", "10-20"),
        ("liquidation", ZAPLOX, "08-30", "10-20"),
        ("liquidation", ONEFLOW, "08-30", "10-20"),
        ("liquidation", SENSOR, "08-30", "10-20"),
        ("liquidation", LOGISTEA, "09-24", "10-20"),
        ("merger", SEAMLESS, "08-30", "10-09"),
        ("merger", ZAPLOX, "08-30", "10-20"),
        ("merger", ONEFLOW, "08-30", "10-20"),
        ("merger", SENSOR, "08-30", "09-25"),
        ("merger", LOGISTEA, "09-24", "10-20"),
        ("demerger", SEAMLESS, "08-30", "10-20"),
        ("demerger", ZAPLOX, "08-30", "10-20"),
        ("demerger", ONEFLOW, "08-30", "10-20"),
        ("demerger", SENSOR, "09-30", "10-20"),
        ("demerger", LOGISTEA, "09-24", "10-20"),
    ],
)
def test_notice_and_early_exercise_before_a_meeting(kind, preset, notice, last):
    terms, due = terms_of(preset), d(f"2025-{notice}")
    planned = procedure(kind, **PLANNED, holders_told=due)
    assert procedures.notice_due(terms, planned) == due
    assert procedures.warnings(terms, planned, date.max, due) == []
    (warning,) = procedures.warnings(terms, replace(planned, holders_told=due + DAY), date.max, due)
    assert str(due) in warning
    early = facts(preset, NEXT_JUNE, planned)
    assert turn(early, str(due - DAY)) == ("not_yet_open", "open_early")
    assert turn(early, f"2025-{last}") == ("open_early", "not_yet_open")
    assert window_on(early, due).clause == terms.clauses.of(kind) != ""
    assert turn(facts(preset, YEAR, planned), f"2025-{last}") == ("open", "open")


@pytest.mark.parametrize("kind", ["merger", "demerger"])
def test_six_weeks_notice_before_all_shareholders_sign(kind):
    signed = procedure(kind, meeting="2025-10-30", by_signing=True, resolved="2025-10-30")
    assert procedures.notice_due(terms_of(LOGISTEA), signed) == d("2025-09-18")
    assert turn(facts(LOGISTEA, YEAR, signed), "2025-10-29") == ("open", "stopped")
    assert turn(facts(ONEFLOW, YEAR, signed), "2025-10-29") == ("open", "open")


@pytest.mark.parametrize("preset", ALL)
@pytest.mark.parametrize("kind", ["liquidation", "merger", "bankruptcy"])
def test_a_stop_and_the_return_of_the_right(preset, kind):
    known = facts(preset, YEAR, procedure(kind, resolved="2025-10-30", fell_away="2025-12-01"))
    assert turn(known, "2025-10-29") == ("open", "stopped")
    assert turn(known, "2025-11-30") == ("stopped", "open")
    assert "has returned" in window_on(known, d("2025-12-01")).reason
    assert turn(known, "2025-12-31") == ("open", "lapsed")


@pytest.mark.parametrize(("preset", "last"), by_preset("11-30", "10-29", "10-29", "11-30", "10-29"))
def test_a_full_demerger_ends_exercise_at_the_resolution_or_the_registration(preset, last):
    known = facts(preset, YEAR, procedure("demerger", resolved="2025-10-30", completed="2025-12-01"))
    assert [window_on(known, day).may_subscribe for day in (d(f"2025-{last}"), d(f"2025-{last}") + DAY)] == [
        True,
        False,
    ]
    assert (known.life().last_day, known.life().lapses_on) == (d(f"2025-{last}"), d("2025-12-01"))


@pytest.mark.parametrize(("preset", "needs_consent"), by_preset(True, False, False, False, False))
def test_a_reconstruction_does_not_stop_exercise(preset, needs_consent):
    known = facts(preset, YEAR, procedure("reconstruction", resolved="2025-10-30"))
    window = window_on(known, d("2025-10-30"))
    assert (window.state, window.needs_consent) == ("open", needs_consent)


def test_terms_may_let_a_reconstruction_stop_exercise_while_it_lasts():
    terms = terms_of(ZAPLOX, YEAR, exercise={"during_reconstruction": "stops"})
    known = Facts(
        terms=terms, procedures=(procedure("reconstruction", resolved="2025-10-30", completed="2025-12-01"),)
    )
    assert (turn(known, "2025-10-29"), turn(known, "2025-11-30")) == (
        ("open", "stopped"),
        ("stopped", "open"),
    )


@pytest.mark.parametrize(
    ("kind", "preset", "latest", "reminder", "opens"),
    [
        ("parent_merger", SEAMLESS, "11-01", None, "not_yet_open"),
        ("parent_merger", ZAPLOX, "10-31", "10-03", "open_early"),
        ("parent_merger", ONEFLOW, "10-31", "10-10", "open_early"),
        ("parent_merger", SENSOR, "10-31", "10-03", "open_early"),
        ("parent_merger", LOGISTEA, "10-01", "09-10", "open_early"),
        ("buy_out", SEAMLESS, "11-01", "09-27", "open_early"),
        ("buy_out", LOGISTEA, "10-01", "09-10", "open_early"),
    ],
)
def test_a_new_last_day(kind, preset, latest, reminder, opens):
    terms, last = terms_of(preset), f"2025-{latest}"
    announced = procedure(kind, announced="2025-09-01", new_last_day=last)
    assert procedures.latest_new_last_day(terms, announced, d("2026-06-30")) == d(last)
    assert procedures.reminder_due(terms, announced) == (reminder and d(f"2025-{reminder}"))
    assert turn(facts(preset, NEXT_JUNE, announced), "2025-08-31") == ("not_yet_open", opens)
    assert turn(facts(preset, NEXT_JUNE, announced), last) == (opens, "stopped")
    known = facts(preset, YEAR, announced)
    assert (turn(known, last), known.life().last_day) == (("open", "stopped"), d(last))
    assert turn(known, "2025-12-31") == ("stopped", "lapsed")
    assert turn(facts(preset, YEAR, replace(announced, completed=d("2025-12-01"))), "2025-11-30") == (
        "stopped",
        "lapsed",
    )
    called_off = facts(preset, YEAR, replace(announced, fell_away=d("2025-12-01")))
    assert (turn(called_off, "2025-11-30"), called_off.life().last_day) == (
        ("stopped", "open"),
        d("2025-12-31"),
    )


def test_only_some_terms_let_the_new_last_day_come_later():
    late = procedure("parent_merger", announced="2025-12-15", new_last_day="2026-02-10")
    assert turn(facts(SEAMLESS, YEAR, late), "2026-02-10") == ("open", "lapsed")
    assert turn(facts(ZAPLOX, YEAR, late), "2025-12-31") == ("open", "lapsed")


def test_until_a_new_last_day_is_set_the_holders_lose_nothing():
    known = facts(ZAPLOX, NEXT_JUNE, procedure("parent_merger", announced="2025-09-01"))
    assert turn(known, "2025-10-31") == ("open_early", "not_yet_open")
    assert known.life().last_day == d("2026-06-30")


@pytest.mark.parametrize("preset", [ZAPLOX, ONEFLOW, SENSOR])
def test_a_buy_out_under_the_act_alone_opens_nothing(preset):
    known = facts(preset, NEXT_JUNE, procedure("buy_out", announced="2025-09-01"))
    assert turn(known, "2025-09-01") == ("not_yet_open", "not_yet_open")


@pytest.mark.parametrize("preset", ALL)
class TestArbitration:
    def test_blocks_exercise_and_the_lapse(self, preset):
        known = facts(preset, YEAR, procedure("buy_out", arbitration_requested="2025-06-02"))
        assert turn(known, "2025-06-01") == ("open", "stopped")
        assert (turn(known, "2025-12-31"), known.life().last_day) == (("stopped", "stopped"), None)

    @pytest.mark.parametrize(
        ("ruling", "last"),
        [
            ("2025-09-30", "2025-12-31"),  # three months end on 30 December, before the period does
            ("2025-10-02", "2026-01-02"),
            ("2026-09-30", "2026-12-30"),
            ("2027-03-25", "2027-06-28"),  # past Midsummer Eve
        ],
    )
    def test_leaves_three_months_after_the_ruling(self, preset, ruling, last):
        known = facts(
            preset, YEAR, procedure("buy_out", arbitration_requested="2025-06-02", ruling_final=ruling)
        )
        assert turn(known, str(d(ruling) - DAY)) == ("stopped", "open")
        assert turn(known, last) == ("open", "lapsed")

    def test_does_not_revive_a_lapsed_series(self, preset):
        known = facts(preset, YEAR, procedure("buy_out", arbitration_requested="2026-01-01"))
        assert turn(known, "2025-12-31") == ("open", "lapsed")


def test_the_acts_three_months_go_before_a_new_last_day():
    days = {"new_last_day": "2025-10-01", "arbitration_requested": "2025-09-20", "ruling_final": "2026-09-30"}
    known = facts(LOGISTEA, YEAR, procedure("buy_out", announced="2025-09-01", **days))
    assert turn(known, "2026-12-30") == ("open", "lapsed")
