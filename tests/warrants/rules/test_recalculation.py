"""The order of steps, waiting, and what must hold for any chain of events."""

import json
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from warrants.presets import all_presets
from warrants.readers.cases import read_case, write_case
from warrants.rules.cases import Case
from warrants.rules.position import Carry
from warrants.rules.recalculation import calculate, one_step_case, plan, provisional
from warrants.rules.working import Working

from .builders import (
    ALL_DIVIDENDS,
    FLOOR_AND_CAP,
    NET_STRIKE,
    TODAY,
    bonus_issue,
    case,
    checked,
    dividend,
    event,
    exactly,
    figures,
    flat,
    outcome,
    rights_issue,
    says,
    split,
    step,
    terms,
)


@pytest.mark.parametrize(
    ("as_of", "taken"), [("2024-09-01", 0), ("2024-09-02", 1), ("2024-09-13", 1), ("2024-09-14", 3)]
)
def test_a_step_waits_for_its_day_and_for_the_step_before(as_of, taken):
    events = (
        split(2, 1, ex_date="2024-09-04"),
        rights_issue(ex_date="2024-09-03", average="10"),
        split(1, 2),
    )
    steps = outcome(ALL_DIVIDENDS, *events, as_of=as_of).steps
    assert [each.event_index for each in steps] == [2, 1, 0][:taken]


def test_the_plan_needs_no_prices():
    [planned] = plan(case(FLOOR_AND_CAP, dividend("2"), prices={"share": []}))
    assert (planned.earliest_on, planned.ready_on, planned.due) == (
        date(2024, 9, 2),
        date(2024, 10, 5),
        date(2024, 10, 8),
    )
    assert [str(period) for _name, period in planned.price_needs] == [
        "2024-06-27 – 2024-07-31",
        "2024-09-02 – 2024-10-04",
    ]


def test_a_period_that_holds_another_ex_date_is_pointed_out():
    others = [{"kind": "split", "ex_date": "2024-09-11"}, {"kind": "dividend", "ex_date": "2024-09-16"}]
    [warning] = step(ALL_DIVIDENDS, rights_issue(), other_ex_dates=others).warnings
    assert "Split or reverse split, 2024-09-11" in warning


def test_a_split_between_proposal_and_ex_date_is_pointed_out():
    assert says(step(FLOOR_AND_CAP, split(1, 2, ex_date="2024-08-15"), dividend("2")).warnings, "2024-08-15")


def test_a_provisional_figure_uses_the_days_so_far():
    running = case(
        ALL_DIVIDENDS, rights_issue(), prices={"share": flat(8, last="2024-09-10") + flat(99, "2024-09-12")}
    )
    early = provisional(running, date(2024, 9, 11))
    assert (early.provisional, early.average, figures(early)) == (True, 8, exactly("10.67", "1.13"))
    assert provisional(running, date(2024, 9, 8)) is None
    assert provisional(running, TODAY).provisional  # 11 September is missing
    assert provisional(case(ALL_DIVIDENDS, rights_issue()), TODAY) is None


def test_the_working_is_ready_made_text_in_the_active_language():
    with translation.override("sv"):
        working = step(ALL_DIVIDENDS, rights_issue()).working
    assert working.title == "Företrädesemission av aktier, x-dag 2024-09-02"
    factor = next(line for line in working.formulas if line.formula == "(A + R) / A")
    assert (factor.figures, factor.result, factor.clause) == ("(10,00 + 2,00) / 10,00", "1,2", "6.3")
    assert Working.parse(json.loads(working.model_dump_json())) == working


amounts = st.integers(1, 900).map(lambda ore: Fraction(ore, 100))
counts = st.integers(1, 9)
TEMPLATES = st.one_of(
    st.builds(split, counts, counts),
    st.builds(lambda more: bonus_issue(10, 10 + more), counts),
    st.builds(lambda price: rights_issue(issue_price=2 * price), amounts),
    st.builds(lambda value: rights_issue(kind="unit_issue", right_value=value), amounts),
    st.builds(dividend, amounts),
    st.builds(lambda amount: event("capital_reduction", amount=amount), amounts),
    st.builds(lambda amount: event("redemption", amount=3 * amount, shares_per_redeemed=4), amounts),
    st.builds(lambda rate: event("currency_change", currency="EUR", rate=rate), amounts),
)
PRICES = {"share": checked(flat(10, last="2024-09-30") + flat("7.31", first="2024-10-01"))}


@st.composite
def cases(draw):
    """Up to four events on different days, some before the strike is fixed."""
    offsets = draw(st.lists(st.integers(0, 70), min_size=1, max_size=4, unique=True))
    events = [draw(TEMPLATES) | {"ex_date": date(2024, 9, 2) + timedelta(days)} for days in offsets]
    rules = terms(draw(st.sampled_from(list(all_presets()))))
    fixing = {"period": {"start": "2024-10-07", "end": "2024-10-11"}}
    company = {"quota_value": draw(st.sampled_from(["0.01", "0.223", "1"]))}
    return case(rules, *events, strike=None, fixing=fixing, company=company, prices=PRICES)


@given(cases())
def test_the_strike_is_never_under_the_quota_value(any_case):
    for each in calculate(any_case, TODAY).steps:
        assert each.after.strike is None or each.after.strike >= each.after.quota_value


@given(cases())
def test_strike_times_ratio_is_kept_within_rounding(any_case):
    rules = any_case.terms.recalculation
    strike_error, ratio_error = rules.strike_step / 2, (rules.ratio_step or 0) / Fraction(2)
    for each in calculate(any_case, TODAY).steps:
        if each.before.strike and each.kind != "currency_change" and not each.under_quota_value:
            strike, ratio = figures(each)
            lowest = (strike - strike_error) * max(ratio - ratio_error, 0)
            highest = (strike + strike_error) * (ratio + ratio_error)
            assert lowest <= each.before.strike * each.before.shares_per_warrant <= highest


@given(cases(), st.data())
def test_the_order_of_entry_does_not_matter(any_case, data):
    shuffled = any_case.replace(events=data.draw(st.permutations(any_case.events)))
    assert calculate(shuffled, TODAY).as_json() == calculate(any_case, TODAY).as_json()


@settings(max_examples=50)
@given(cases())
def test_a_chain_of_one_step_case_files_gives_the_whole_cases_steps(any_case):
    carry = None
    for planned, expected in zip(plan(any_case), calculate(any_case, TODAY).steps, strict=True):
        single = read_case(write_case(one_step_case(any_case, planned, carry)).encode())
        [taken] = calculate(single, TODAY).steps
        assert replace(taken, event_index=planned.event_index) == expected
        carry = Carry.parse(json.loads(taken.carry.model_dump_json()))


@settings(max_examples=25)
@given(cases())
def test_a_case_survives_json(any_case):
    assert Case.parse(json.loads(any_case.model_dump_json())) == any_case


def test_a_one_step_case_holds_only_the_prices_that_it_may_read():
    whole = case(NET_STRIKE, rights_issue(), dividend("2", ex_date="2024-11-04"))
    assert len(one_step_case(whole, plan(whole)[0]).prices["share"]) == 5
