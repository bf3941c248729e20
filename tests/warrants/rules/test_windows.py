"""Exercise periods, on the last day allowed and the first day not. The days are counted from the terms."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from warrants.rules.cut_offs import EventDays
from warrants.rules.life import Extension
from warrants.rules.procedures import ProcedureDays
from warrants.rules.windows import Facts, segments, window_on

from .window_builders import (
    ALL,
    DAY,
    LOGISTEA,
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


@pytest.mark.parametrize(
    ("preset", "eve", "last", "clause"),
    [
        (SEAMLESS, "2024-12-31", "2025-12-31", "§ 3"),
        (ZAPLOX, "2024-09-02", "2024-09-17", "4"),
        (ONEFLOW, "2026-05-31", "2026-07-31", "3.1"),
        (SENSOR, "2022-08-30", "2022-09-14", "§ 4"),
    ],
)
def test_the_published_periods(preset, eve, last, clause):
    assert turn(facts(preset), eve) == ("not_yet_open", "open")
    assert turn(facts(preset), last) == ("open", "lapsed")
    assert window_on(facts(preset), d(last)).clause == clause


@pytest.mark.parametrize(
    ("report", "eve", "last"),
    [
        ("2027-04-28", "2027-04-28", "2027-05-26"),
        ("2027-05-20", "2027-05-20", "2027-06-10"),
        ("2027-03-20", "2027-03-31", "2027-04-17"),
    ],
)
def test_a_report_opens_four_weeks_within_the_outer_dates(report, eve, last):
    known = facts(LOGISTEA, reports={1: d(report)})
    assert turn(known, eve) == ("not_yet_open", "open")
    assert turn(known, last) == ("open", "lapsed")
    assert known.life().last_day == d(last)
    assert known.life().real_terms.exercise_periods[0].start == d(eve) + DAY


def test_without_a_report_date_the_period_does_not_open():
    assert turn(facts(LOGISTEA), "2027-06-10") == ("not_yet_open", "lapsed")
    assert "No report date" in window_on(facts(LOGISTEA), d("2027-05-01")).reason


def test_several_periods_each_have_their_number():
    two = Facts(terms=terms_of(ZAPLOX, ("2025-03-01", "2025-03-15"), ("2025-09-01", "2025-09-15", "2")))
    assert turn(two, "2025-03-15") == ("open", "not_yet_open")
    assert turn(two, "2025-08-31") == ("not_yet_open", "open")
    assert [window_on(two, d(day)).period for day in ("2025-03-15", "2025-06-01", "2025-09-15")] == [1, 2, 2]


def test_an_amendment_counts_from_its_day():
    longer = terms_of(ZAPLOX, ("2024-09-03", "2024-10-31"))
    amended = facts(ZAPLOX, amendments=((d("2024-09-10"), longer),))
    assert turn(amended, "2024-10-31") == ("open", "lapsed")
    assert "2024-09-17" in window_on(amended, d("2024-09-09")).reason


class TestInsideInformation:
    known = facts(LOGISTEA, reports={1: d("2027-04-28")})
    bar = Extension(d("2027-05-10"), d("2027-06-15"))

    def test_the_holder_has_thirty_days_after_the_bar(self):
        assert turn(self.known, "2027-05-09", self.bar) == ("open", "stopped")
        assert turn(self.known, "2027-06-14", self.bar) == ("stopped", "open")
        assert turn(self.known, "2027-07-15", self.bar) == ("open", "lapsed")
        assert turn(self.known, "2027-05-26") == ("open", "lapsed")

    def test_the_company_may_give_less(self):
        assert turn(self.known, "2027-06-20", replace(self.bar, until=d("2027-06-20"))) == ("open", "lapsed")

    def test_the_extension_outlives_a_new_last_day_that_may_fall_away(self):
        merger = procedure("parent_merger", announced="2027-05-01", new_last_day="2027-05-25")
        assert turn(replace(self.known, procedures=(merger,)), "2027-07-15", self.bar) == (
            "stopped",
            "lapsed",
        )

    def test_nothing_lapses_while_the_bar_lasts(self):
        window = window_on(self.known, d("2028-01-01"), (Extension(d("2027-05-10")),))
        assert (window.state, window.last_day) == ("stopped", None)

    def test_a_bar_outside_the_period_or_other_terms_give_nothing(self):
        assert turn(self.known, "2027-05-26", Extension(d("2027-05-27"), d("2027-06-15")))[1] == "lapsed"
        assert turn(facts(ZAPLOX, ("2027-05-01", "2027-05-26")), "2027-05-26", self.bar) == ("open", "lapsed")


@pytest.mark.parametrize(("preset", "due"), by_preset("06-18", "06-24", "06-18", "06-18", "06-18"))
def test_time_to_pay_over_midsummer(preset, due):
    assert terms_of(preset).exercise.payment_due(d("2025-06-18")) == d(f"2025-{due}")


def test_the_reason_is_translated():
    with translation.override("sv"):
        assert window_on(facts(ZAPLOX), d("2024-09-01")).reason == "Teckningen öppnar 2024-09-03."


FIRST, LAST = d("2025-03-01"), d("2025-08-31")
days = st.dates(FIRST, LAST)
maybe = st.none() | days
some_events = st.builds(
    EventDays,
    kind=st.sampled_from(["split", "rights_issue", "dividend", "redemption", "offer"]),
    label=st.sampled_from("AB"),
    by_board=st.booleans(),
    recalculates=st.booleans(),
    **dict.fromkeys(["ex_date", "record_day"], days),
    **dict.fromkeys(["resolved", "last_day_to_take_part", "fixed_on"], maybe),
)
STAGES = "announced holders_told meeting resolved completed fell_away new_last_day"
some_procedures = st.builds(
    ProcedureDays,
    kind=st.sampled_from(
        ["liquidation", "merger", "demerger", "parent_merger", "buy_out", "bankruptcy", "reconstruction"]
    ),
    **dict.fromkeys([*STAGES.split(), "arbitration_requested", "ruling_final"], maybe),
)


@st.composite
def any_facts(draw):
    preset = draw(st.sampled_from(ALL))
    first = {
        "start": "2025-04-01",
        "end": "2025-05-10",
        "after_report": draw(st.sampled_from([None, "2 weeks"])),
    }
    terms = terms_of(preset, exercise_periods=[first, {"start": "2025-06-10", "end": "2025-07-10"}])
    return Facts(
        terms=terms,
        amendments=draw(st.just(()) | st.tuples(st.tuples(days, st.just(terms_of(preset, YEAR))))),
        reports=draw(st.dictionaries(st.just(1), days)),
        events=tuple(draw(st.lists(some_events, max_size=2))),
        procedures=tuple(draw(st.lists(some_procedures, max_size=2))),
        unfixed=tuple(draw(st.lists(st.tuples(days, maybe), max_size=1))),
    )


@settings(max_examples=30)
@given(any_facts(), st.lists(st.builds(Extension, days, maybe, maybe), max_size=1).map(tuple))
def test_segments_tile_the_days_and_agree_with_each_day(facts, extensions):
    found = segments(facts, FIRST, extensions)
    assert (found[0].first, found[-1].last) == (FIRST, None)
    assert all(one.first <= one.last == other.first - DAY for one, other in pairwise(found))
    for day in (FIRST + DAY * offset for offset in range(190)):
        window, (segment,) = window_on(facts, day, extensions), [each for each in found if day in each]
        assert (window.state, window.reason, window.clause) == (segment.state, segment.reason, segment.clause)
        assert not (window.may_subscribe and day > (window.last_day or date.max) and not facts.amendments)
        assert (window.execution.executable_from == day) == (not window.execution.holds)
