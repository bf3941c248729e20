"""Each rule on the last day allowed and the first day not. The days are counted by hand from the terms."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from issuers.base.errors import Refusal
from warrants.presets import all_presets
from warrants.rules import cut_offs, procedures
from warrants.rules.cut_offs import EventDays
from warrants.rules.life import Extension
from warrants.rules.procedures import ProcedureDays
from warrants.rules.spans import TimeSpan, Unit, parse_span
from warrants.rules.terms import Terms
from warrants.rules.windows import Facts, execution_on, segments, window_on

SEAMLESS, ZAPLOX, ONEFLOW = "fixed-large-dividends", "fixed-all-dividends", "premium-expert-review"
SENSOR, LOGISTEA = "discount-floor-and-cap", "premium-net-strike"
ALL = [SEAMLESS, ZAPLOX, ONEFLOW, SENSOR, LOGISTEA]
YEAR, NEXT_JUNE = ("2025-01-01", "2025-12-31"), ("2026-06-01", "2026-06-30")
DAY = timedelta(days=1)
d = date.fromisoformat


def by_preset(*values):
    return list(zip(ALL, values, strict=True))


def terms_of(preset, *periods, **changes):
    data = all_presets()[preset].terms.model_dump()
    if periods:
        data["exercise_periods"] = [
            dict(zip(("start", "end", "strike"), each, strict=False)) for each in periods
        ]
    return Terms.parse(data | changes)


def dated(values):
    return {key: d(value) if isinstance(value, str) else value for key, value in values.items()}


def event(kind, ex_date="2025-11-03", record_day="2025-11-04", **days):
    return EventDays(kind=kind, label=kind, ex_date=d(ex_date), record_day=d(record_day), **dated(days))


def procedure(kind, **days):
    return ProcedureDays(kind=kind, label=kind, **dated(days))


def facts(preset, period=None, *happenings, **more):
    return Facts(
        terms=terms_of(preset, *filter(None, [period])),
        events=tuple(each for each in happenings if isinstance(each, EventDays)),
        procedures=tuple(each for each in happenings if isinstance(each, ProcedureDays)),
        **more,
    )


def turn(facts, last_day, *extensions):
    """The state on that day, and on the next."""
    return tuple(window_on(facts, day, extensions).state for day in (d(last_day), d(last_day) + DAY))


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


@pytest.mark.parametrize(("preset", "last"), by_preset("10-09", "10-20", "10-20", "10-13", "10-25"))
class TestCutOffBeforeAMeeting:
    @pytest.mark.parametrize("kind", ["rights_issue", "unit_issue", "warrant_issue"])
    def test_a_later_notice_waits_for_the_recalculation(self, preset, last, kind):
        issue, last = event(kind, resolved="2025-10-30"), f"2025-{last}"
        waiting = facts(preset, YEAR, issue)
        assert turn(waiting, last) == ("open", "held")
        assert window_on(waiting, d(last)).execution.takes_part_in == (issue,)
        late = window_on(waiting, d(last) + DAY).execution
        assert (late.waits_for, late.executable_from, late.takes_part_in) == ((issue,), None, ())
        fixed = facts(preset, YEAR, replace(issue, fixed_on=d("2025-11-25")))
        assert turn(fixed, "2025-11-24") == ("held", "open")
        assert window_on(fixed, d("2025-11-01")).execution.executable_from == d("2025-11-25")

    @pytest.mark.parametrize("kind", ["bonus_issue", "split"])
    def test_a_later_notice_waits_for_the_meeting(self, preset, last, kind):
        known = facts(preset, YEAR, event(kind, resolved="2025-10-30", fixed_on="2025-11-05"))
        assert turn(known, f"2025-{last}") == ("open", "held")
        assert turn(known, "2025-10-30") == ("held", "preliminary")
        assert turn(known, "2025-11-04") == ("preliminary", "open")


@pytest.mark.parametrize(("preset", "earliest"), by_preset(None, None, "10-11", "10-12", "10-16"))
def test_the_last_day_in_a_boards_issue(preset, earliest):
    days = {"resolved": "2025-10-01", "made_public": "2025-10-02", "holders_told": "2025-10-06"}
    issue = event("rights_issue", by_board=True, last_day_to_take_part="2025-10-20", **days)
    assert turn(facts(preset, YEAR, issue), "2025-10-20") == ("open", "preliminary")
    terms, least = terms_of(preset), earliest and d(f"2025-{earliest}")
    assert cut_offs.earliest_last_day(terms, issue) == least
    for day, warnings in [(least, 0), (least - DAY, 1)] if least else [(d("2025-10-01"), 0)]:
        assert len(cut_offs.warnings(terms, replace(issue, last_day_to_take_part=day), day)) == warnings


def test_without_an_announcement_the_ten_days_run_from_the_notice():
    issue = event("rights_issue", by_board=True, resolved="2025-10-01", holders_told="2025-10-06")
    assert cut_offs.earliest_last_day(terms_of(SENSOR), issue) == d("2025-10-16")


def test_a_notice_is_deferred_from_ten_days_before_a_dividends_record_date():
    known = facts(ONEFLOW, YEAR, event("dividend", fixed_on="2025-12-10"))
    assert turn(known, "2025-10-25") == ("open", "held")
    assert turn(known, "2025-11-04") == ("held", "preliminary")
    assert turn(known, "2025-12-09") == ("preliminary", "open")
    assert window_on(known, d("2025-10-26")).clause == "7"


@pytest.mark.parametrize(
    ("preset", "last"), [(SEAMLESS, "11-03"), (LOGISTEA, "11-03"), (ZAPLOX, "11-02"), (SENSOR, "11-02")]
)
def test_other_terms_defer_nothing_for_a_dividend(preset, last):
    assert turn(facts(preset, YEAR, event("dividend")), f"2025-{last}") == ("open", "preliminary")


@pytest.mark.parametrize("kind", ["capital_reduction", "redemption"])
@pytest.mark.parametrize(("preset", "is_held"), by_preset(False, False, True, True, False))
def test_during_a_capital_reduction(preset, is_held, kind):
    known = facts(preset, YEAR, event(kind, resolved="2025-10-30", fixed_on="2025-12-10"))
    if is_held:
        assert turn(known, "2025-10-29") == ("open", "held")
        assert turn(known, "2025-12-10") == ("held", "open")
    else:
        assert turn(known, "2025-11-02") == ("open", "preliminary")
        assert turn(known, "2025-12-09") == ("preliminary", "open")


def test_an_exempt_event_makes_nothing_preliminary():
    known = facts(ZAPLOX, YEAR, event("rights_issue", resolved="2025-10-30", recalculates=False))
    assert turn(known, "2025-10-30") == ("held", "open")


def test_a_held_notice_waits_out_holds_that_follow_each_other_even_after_the_last_day():
    split = event("split", resolved="2025-10-30", fixed_on="2025-11-05")
    dividend = event("dividend", "2025-11-06", "2025-11-07")
    known = facts(ONEFLOW, ("2025-10-01", "2025-10-22"), split, dividend)
    assert window_on(known, d("2025-10-22")).execution.executable_from == d("2025-11-08")
    assert execution_on(known, d("2025-11-08")).preliminary_until == (dividend,)


def test_an_unfixed_strike_holds_a_notice_unless_its_period_has_its_own():
    unfixed = ((date.min, d("2025-02-03")),)
    assert turn(facts(SENSOR, YEAR, unfixed=unfixed), "2025-02-02") == ("held", "open")
    assert window_on(facts(SENSOR, YEAR, unfixed=unfixed), d("2025-02-02")).execution.strike_unfixed
    assert window_on(facts(SENSOR, (*YEAR, "2"), unfixed=unfixed), d("2025-02-02")).state == "open"


@pytest.mark.parametrize(("preset", "due"), by_preset(None, None, None, d("2025-10-09"), None))
def test_notice_of_a_bonus_issue_unless_already_convened(preset, due):
    def told_by(convened):
        return cut_offs.holders_told_by(
            terms_of(preset), event("bonus_issue", resolved="2025-10-30", convened=convened)
        )

    assert (told_by("2025-10-09"), told_by("2025-10-10")) == (None, due)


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


def test_the_reason_is_translated():
    with translation.override("sv"):
        assert window_on(facts(ZAPLOX), d("2024-09-01")).reason == "Teckningen öppnar 2024-09-03."


@pytest.mark.parametrize("text", ["10", "0 days", "367 days", "2 years", "ten days", "-1 days", 10])
def test_a_faulty_span_is_refused_by_its_key(text):
    with pytest.raises(Refusal, match=r"cut_offs\.before_meeting"):
        terms_of(ZAPLOX, cut_offs={"before_meeting": text})


@given(st.builds(TimeSpan, st.integers(1, 366), st.sampled_from(Unit)))
def test_a_span_survives_its_text(span):
    assert parse_span(span.as_text()) == span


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
