"""Subscribing around issues and dividends, on the last day allowed and the first day not."""

from dataclasses import replace
from datetime import date

import pytest

from warrants.rules import cut_offs
from warrants.rules.windows import execution_on, window_on

from .window_builders import (
    DAY,
    LOGISTEA,
    ONEFLOW,
    SEAMLESS,
    SENSOR,
    YEAR,
    ZAPLOX,
    by_preset,
    d,
    event,
    facts,
    terms_of,
    turn,
)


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
