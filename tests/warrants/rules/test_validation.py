import re
from datetime import date, datetime

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from issuers.base.errors import Refusal
from warrants.rules.cases import Case, Company
from warrants.rules.clauses import Clauses
from warrants.rules.events import parse_event
from warrants.rules.recalculation import calculate
from warrants.rules.recalculation_terms import RecalculationTerms
from warrants.rules.strike_terms import CountedPeriod, NetStrikeTerms, StrikeTerms
from warrants.rules.terms import Terms
from warrants.rules.values import explain

from .builders import (
    ALL_DIVIDENDS,
    FLOOR_AND_CAP,
    TODAY,
    WEEK,
    bonus_issue,
    case,
    dividend,
    event,
    flat,
    rights_issue,
    terms,
)


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (dividend(1.5), "events[1].amount: Write the figure in quotes"),
        (dividend("1,5"), 'events[1].amount: "1,5" is not a figure'),
        (dividend("-1"), "events[1].amount: Must be at least 0"),
        (dividend("1", ammount="1"), "events[1].ammount: There is no such key"),
        (dividend("1", paid="2024-02-30"), "events[1].paid: There is no such day"),
        (dividend("1", paid=datetime.fromisoformat("2024-02-01T10:00")), "events[1].paid: Must be a date"),
        (dividend("1", announced="2024-09-03"), "events[1].announced"),
        (dividend("1", reading="rights_issue"), "events[1].reading"),
        (dividend("1", ex_date="0224-09-02"), "outside the years"),
        (event("merger"), 'events[1].kind: "merger" is not a kind of event'),
        (bonus_issue(2, 1), "events[1].shares_after"),
        (bonus_issue(0, 1), "events[1].shares_before: Must be at least 1"),
        (bonus_issue(True, 2), "events[1].shares_before: Must be a whole number"),
        (rights_issue(treasury_before=1000), "events[1].treasury_before"),
        (rights_issue(period={"start": "2024-09-13", "end": "2024-09-09"}), "events[1].period.end"),
        (rights_issue(period={"start": "2024-09-07", "end": "2024-09-08"}), "no trading day"),
        (rights_issue(period={"start": "2024-09-07", "end": "2042-09-08"}), "at most 366 days"),
        (event("redemption", amount="1", shares_per_redeemed=1), "events[1].shares_per_redeemed"),
        (event("offer", security_quotes="new", period=WEEK), "events[1].first_listed"),
        (event("other", adjustment={"reason": "None."}), "at least one figure"),
    ],
)
def test_a_faulty_event_is_refused_by_its_key(faulty, words):
    with pytest.raises(Refusal, match=re.escape(words)):
        case(ALL_DIVIDENDS, faulty)


@pytest.mark.parametrize(
    ("changes", "location"),
    [
        ({"strike": {"price": "1"}}, ("strike", "price")),
        ({"strike": {"cap": "0.05"}}, ("strike", "cap")),
        ({"strike": {"period": None}}, ("strike", "period")),
        ({"strike": {"period": {"trading_days": 5}}}, ("strike", "period", "bank_days_before_exercise")),
        ({"recalculation": {"strike_step": "0"}}, ("recalculation", "strike_step")),
        ({"exercise_periods": [WEEK, WEEK]}, ("exercise_periods", 1)),
        ({"exercise_periods": []}, ("exercise_periods",)),
        ({"format": 2}, ("format",)),
    ],
)
def test_a_form_learns_which_field_is_at_fault(changes, location):
    with pytest.raises(ValidationError) as caught:
        Terms.model_validate(terms(FLOOR_AND_CAP, **changes))
    assert [at for at, _sentence in explain(caught.value)] == [location]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"in_force": {"shares_per_warrant": "1", "floor": "1"}}, "in_force.cap"),
        (
            {"in_force": {"shares_per_warrant": "1", "strike": "1", "period_strikes": {"2": "1"}}},
            "period_strikes",
        ),
        ({"prices": {"share": flat(1, last="2024-06-03") * 2}}, "more than one row for 2024-06-03"),
        ({"company": {"financial_year_end": "31-12"}}, "company.financial_year_end"),
        ({"exercises": [{"warrants": 1, "period": 2}]}, "exercises[1].period"),
    ],
)
def test_a_faulty_case_is_refused_by_its_key(keys, words):
    with pytest.raises(Refusal, match=re.escape(words)):
        case(FLOOR_AND_CAP, **keys)


def test_every_fault_is_named_at_once_in_the_active_language():
    with translation.override("sv"), pytest.raises(Refusal) as caught:
        parse_event({"kind": "capital_reduction"})
    assert caught.value.problems == ["ex_date: Här behövs ett värde.", "amount: Här behövs ett värde."]


def test_a_financial_year_that_ends_in_february_holds_the_leap_day():
    assert Company(quota_value="1", financial_year_end="02-28").financial_year(date(2024, 2, 29)) == 2024


@pytest.mark.parametrize(
    "model", [Terms, StrikeTerms, CountedPeriod, RecalculationTerms, NetStrikeTerms, Clauses]
)
def test_every_field_of_the_terms_explains_itself_in_both_languages(model):
    for field in model.model_fields.values():
        english = str(field.title), str(field.description)
        with translation.override("sv"):
            assert str(field.title) != english[0]
            assert str(field.description) != english[1]


ODD_VALUES = [
    None,
    True,
    0,
    -1,
    10**30,
    1.5,
    "",
    "0",
    "1/0",
    "1/" + "7" * 900,
    "x",
    [],
    [{}],
    {},
    "2099-12-31",
    "1950-01-01",
]
SOUND = case(
    FLOOR_AND_CAP,
    dividend("2"),
    rights_issue(),
    exercises=[{"warrants": 5}],
    prices={"share": flat(10, last="2024-10-04")},
).model_dump_json()


@given(st.data())
def test_any_odd_value_gives_a_result_or_a_refusal(data):
    document = node = Case.model_validate_json(SOUND).model_dump(mode="json")
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key]):
            break
        node = node[key]
    node[key] = data.draw(st.sampled_from(ODD_VALUES))
    try:
        said = calculate(Case.parse(document), TODAY).as_json()
    except Refusal as refusal:
        said = refusal.problems
    assert said
