"""The series starts at 20 and 1. At a price of 16, the rights issue's right is worth (16 - 10) / 4 = 1.50."""

from datetime import date
from fractions import Fraction as F
from itertools import permutations

import pytest
from django.db import transaction

from issuers.base.errors import Refusal
from issuers.models import PriceAlert, Quote, Stance
from issuers.services import actions, capital, companies, quotes, voting
from tests.cast import TODAY, a_file
from warrants.models import Progress, Recalculation
from warrants.readers.cases import read_case, write_case
from warrants.rules.cases import Case
from warrants.rules.recalculation import calculate
from warrants.services import recalculations
from warrants.services.terms import standing_on

START, END = date(2025, 5, 8), date(2025, 5, 22)
AFTER_RIGHTS = (F("18.29"), F("1.09"))  # 20 x 16 / 17.50 and 17.50 / 16


def rights_issue(cast, kind="rights_issue", **changes):
    figures = {"shares_before": 1_000_000, "max_new_shares": 250_000, "issue_price": F(10)}
    return cast.event(kind, date(2025, 5, 5), period_start=START, period_end=END, **figures | changes)


def split(cast, ex_date, before=1_000_000, after=2_000_000):
    return cast.event("split", ex_date, shares_before=before, shares_after=after)


def dividend(cast, amount, announced, ex_date):
    return cast.event("dividend", ex_date, amount=F(amount), announced=announced, paid=ex_date)


def register(cast, day, shares):
    holdings = {share_class: capital.Holding(count) for share_class, count in shares.items()}
    capital.record_capital(
        user=cast.secretary, company=cast.company, day=day, share_capital=F(100_000), holdings=holdings
    )


def figures(position):
    return position.strike, position.shares_per_warrant


def in_force(series, day=TODAY):
    return figures(standing_on(series, day).position)


def proposed(cast):
    return figures(cast.open_decision().recalculation.after)


def approve_all(cast):
    while decisions := cast.open_decisions():
        cast.approve(decisions[0])


@pytest.fixture
def series(cast):
    return cast.series()


@pytest.fixture
def approved(cast, series):
    action = rights_issue(cast)
    cast.prices("16", START, END)
    cast.approve()
    return action


def test_the_sweep_proposes_on_the_day_after_the_period_and_only_once(cast, series):
    cast.go_to(END)
    rights_issue(cast)
    cast.prices("16", START, END)
    assert not cast.open_decisions()
    assert Progress.objects.get().state == "waiting"
    cast.go_to(date(2025, 5, 23))
    assert proposed(cast) == AFTER_RIGHTS
    cast.go_to(date(2025, 5, 26))
    recalculations.advance(series=series)
    assert cast.open_decision().due == date(2025, 5, 26)
    assert Recalculation.objects.count() == 1


def test_new_figures_apply_from_the_decision_and_earlier_days_keep_theirs(series, approved):
    assert in_force(series, date(2025, 6, 15)) == (20, 1)
    assert in_force(series) == AFTER_RIGHTS


def test_a_split_applies_from_the_day_after_its_record_date(cast, series):
    split(cast, date(2025, 5, 5))
    cast.approve()
    assert [in_force(series, date(2025, 5, day)) for day in (6, 7)] == [(20, 1), (10, 2)]


def test_a_missing_day_blocks_until_it_is_confirmed(cast, series):
    rights_issue(cast)
    cast.prices("16", START, END, without=[date(2025, 5, 13)])
    assert not cast.open_decisions()
    assert "no prices for 2025-05-13" in cast.client(cast.secretary).get("/admin/").text
    quotes.confirm_no_quote(user=cast.secretary, security=cast.share, days=[date(2025, 5, 13)])
    assert proposed(cast) == AFTER_RIGHTS


def test_one_event_reaches_each_live_series_by_its_own_terms(cast, series):
    cast.series("fixed-large-dividends", name="Exact")
    cast.series(name="Later", details={"issued_on": date(2025, 5, 5)})
    cast.series(name="Over", exercise_periods=[{"start": date(2025, 1, 1), "end": date(2025, 5, 4)}])
    rights_issue(cast, treasury_before=200_000)
    cast.prices("16", START, END)
    results = {
        each.recalculation.series.name: figures(each.recalculation.after) for each in cast.open_decisions()
    }
    # Without the treasury shares the right is worth 6 x 250 / 800 = 1.875: 20 x 16 / 17.875 = 17.902…
    assert results == {"TO 3": (F("17.90"), F("1.12")), "Exact": (F("18.29"), F(35, 32))}


def test_a_later_step_waits_and_starts_from_the_rounded_figures(cast, series):
    split(cast, date(2025, 5, 26))
    rights_issue(cast)
    assert not cast.open_decisions()
    cast.prices("16", START, END)
    cast.approve()
    assert proposed(cast) == (F("9.15"), F("2.18"))  # 18.29 / 2 = 9.145; unrounded it would be 9.14


def test_the_order_of_entry_does_not_matter_even_within_a_day(cast, series):
    cast.prices("16", START, END)
    entries = [
        lambda: rights_issue(cast),
        lambda: split(cast, date(2025, 5, 26), 7, 9),
        lambda: cast.event("bonus_issue", date(2025, 5, 26), shares_before=2, shares_after=3),
    ]
    for order in list(permutations(entries))[::2]:
        with transaction.atomic():
            for enter in order:
                enter()
            approve_all(cast)
            # 18.29 and 1.09; by 3/2, 12.19 and 1.64; by 9/7, 9.48 and 2.11
            assert in_force(series) == (F("9.48"), F("2.11"))
            transaction.set_rollback(True)


def test_changed_inputs_void_the_votes_at_once_but_other_days_do_not(cast, series):
    rights_issue(cast)
    cast.prices("16", START, END)
    decision = cast.open_decision()
    voting.vote(user=cast.chair, decision=decision, stance=Stance.APPROVE)
    cast.prices("15", date(2025, 5, 23), date(2025, 6, 13))
    split(cast, date(2025, 9, 1))
    assert cast.open_decision() == decision
    cast.prices("16.001", END, END)
    with pytest.raises(Refusal, match="void"):
        voting.vote(user=cast.director, decision=decision, stance=Stance.APPROVE)
    assert proposed(cast) == AFTER_RIGHTS
    assert not cast.open_decision().votes.exists()


def test_a_vote_is_refused_when_an_input_was_changed_behind_the_services(cast, series):
    rights_issue(cast)
    cast.prices("16", START, END)
    decision = cast.open_decision()
    Quote.objects.filter(day=END).update(high=F(99))
    with pytest.raises(Refusal, match="have changed"):
        voting.vote(user=cast.chair, decision=decision, stance=Stance.APPROVE)


def test_a_rejected_proposal_rests_until_it_is_resubmitted(cast, series):
    split(cast, date(2025, 5, 5))
    rejected = cast.decide(Stance.REJECT).recalculation
    assert (cast.open_decisions(), Progress.objects.get().state, in_force(series)) == (
        [],
        "rejected",
        (20, 1),
    )
    recalculations.resubmit(user=cast.secretary, recalculation=rejected)
    with pytest.raises(Refusal, match="overtaken"):
        recalculations.resubmit(user=cast.secretary, recalculation=rejected)
    assert proposed(cast) == (10, 2)


def test_a_changed_price_behind_an_approval_raises_an_alert_and_a_correction(cast, series, approved):
    cast.go_to(date(2025, 6, 18))
    assert cast.prices("14", START, END).approvals
    assert PriceAlert.objects.get().days[0] == "2025-05-08"
    assert in_force(series, date(2025, 6, 18)) == AFTER_RIGHTS
    assert cast.approve().recalculation.corrects == Recalculation.objects.first()
    assert in_force(series, date(2025, 6, 17)) == AFTER_RIGHTS
    assert in_force(series, date(2025, 6, 18)) == (
        F("18.67"),
        F("1.07"),
    )  # the right is worth 1: 20 x 14 / 15


def test_a_change_that_leaves_the_result_alone_needs_no_decision(cast, approved):
    cast.prices("16.001", END, END)
    assert (cast.open_decisions(), PriceAlert.objects.count()) == ([], 1)


def test_if_the_board_declines_a_correction_the_chain_goes_on_from_what_it_approved(cast, approved):
    cast.prices("14", START, END)
    cast.decide(Stance.REJECT)
    split(cast, date(2025, 6, 2))
    assert proposed(cast) == (F("9.15"), F("2.18"))


def test_a_correction_early_in_the_chain_takes_effect_with_the_last_step(cast, series, approved):
    split(cast, date(2025, 6, 2))
    cast.approve()
    actions.correct_action(user=cast.secretary, action=approved, reason="Typo", issue_price=F(12))
    cast.approve()  # 20 x 16 / 17 = 18.82, and 1.06
    assert in_force(series) == (F("9.15"), F("2.18"))
    cast.approve()
    assert in_force(series) == (F("9.41"), F("2.12"))


def test_an_event_entered_late_is_taken_in_its_place(cast, series, approved):
    split(cast, date(2025, 2, 3))
    approve_all(cast)
    assert in_force(series) == (F("9.14"), F("2.19"))  # 10 x 16 / 17.50 = 9.142…, and 2 x 1.09375


def test_a_cancelled_event_is_undone_by_the_board_and_can_come_back(cast, series, approved):
    actions.cancel_action(user=cast.secretary, action=approved, reason="Withdrawn")
    assert in_force(series) == AFTER_RIGHTS
    assert cast.approve().recalculation.is_reversal
    assert (in_force(series), cast.open_decisions()) == ((20, 1), [])
    actions.reinstate_action(user=cast.secretary, action=approved, reason="After all")
    cast.approve()
    assert in_force(series) == AFTER_RIGHTS


def test_a_later_delisting_does_not_disturb_what_was_approved(cast, approved):
    companies.update_company(user=cast.secretary, company=cast.company, market="unlisted", name="Ny AB")
    assert (cast.open_decisions(), Progress.objects.get().state) == ([], "up_to_date")


def test_an_unlisted_share_waits_for_its_valuation(cast, series):
    companies.update_company(user=cast.secretary, company=cast.company, market="unlisted")
    action = rights_issue(cast)
    assert (cast.open_decisions(), Progress.objects.get().state) == ([], "needs_input")
    valuation = {"average": F(16), "valued_by": "Värdera AB", "valuation_file": a_file("värdering.pdf")}
    actions.correct_action(user=cast.secretary, action=action, reason="Valued", **valuation)
    assert proposed(cast) == AFTER_RIGHTS
    assert cast.open_decision().recalculation.documents.get().name == "värdering.pdf"


@pytest.mark.parametrize("registered", [None, date(2025, 4, 28), date(2025, 5, 7)])
def test_the_quota_value_follows_a_split_once_whenever_it_is_registered(cast, registered):
    series = cast.series(strike={"price": "0.15"})
    split(cast, date(2025, 5, 5), after=100_000)  # 1.50, with a quota value of 1
    cast.event("bonus_issue", date(2025, 6, 2), shares_before=100_000, shares_after=300_000)
    if registered:
        register(cast, registered, {cast.share_class: 100_000})
    approve_all(cast)
    assert [row.after.strike for row in series.recalculations.all()] == [F("1.50"), 1]


def test_terms_that_count_one_class_wait_for_its_figures(cast):
    cast.series(recalculation={"own_class_only": True})
    class_a = companies.add_share_class(user=cast.secretary, company=cast.company, name="A", votes=F(10))
    split(cast, date(2025, 2, 3), 2, 2)
    cast.approve()  # from when there was one class
    register(cast, date(2025, 3, 3), {cast.share_class: 500_000, class_a: 500_000})
    action = cast.event("bonus_issue", date(2025, 5, 5), shares_before=1_000_000, shares_after=1_500_000)
    assert not cast.open_decisions()
    actions.set_class_figures(
        user=cast.secretary,
        action=action,
        share_class=cast.share_class,
        shares_before=500_000,
        shares_after=1_000_000,
    )
    assert proposed(cast) == (10, 2)


def test_dividends_add_up_over_the_year_also_one_from_before_the_series(cast):
    cast.series("fixed-large-dividends", details={"issued_on": date(2025, 2, 10)})
    cast.prices("10", date(2024, 11, 1), date(2025, 6, 13))
    dividend(cast, "2", date(2025, 1, 15), date(2025, 2, 3))
    dividend(cast, "0.50", date(2025, 2, 20), date(2025, 3, 3))
    dividend(cast, "1.50", date(2025, 3, 20), date(2025, 4, 1))
    assert proposed(cast) == (20, 1)  # 2.50 is under 30 % of 10
    cast.approve()
    assert proposed(cast) == (F("18.18"), F("1.1"))  # 4 - 3 = 1, and 20 x 10 / 11


def test_a_dividend_under_its_threshold_is_not_voided_by_later_prices(cast):
    cast.series("fixed-large-dividends")
    cast.prices("10", date(2025, 3, 3), date(2025, 6, 10))
    dividend(cast, "1", date(2025, 5, 5), date(2025, 6, 9))
    decision = cast.open_decision()
    cast.go_to(date(2025, 8, 1))
    cast.prices("9", date(2025, 6, 11), date(2025, 7, 31))
    assert cast.open_decision() == decision


def test_the_case_file_gives_the_approved_result_without_the_database(cast, approved):
    split(cast, date(2025, 6, 2))
    cast.approve()
    for row in Recalculation.objects.all():
        case = read_case(write_case(Case.parse(row.case)).encode())
        assert calculate(case, date(2000, 1, 1)).position == row.after
