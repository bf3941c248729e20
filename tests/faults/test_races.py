"""Each race has one outcome. Its controls strike out the company's lock, to show what the lock prevents.

Where a constraint is a second guard, one control shows it stop the loser with a database error.
"""

from datetime import date
from fractions import Fraction
from functools import partial

import pytest

from issuers.models import Job, PriceAlert, Stance
from issuers.services import jobs, voting
from tests.faults.racing import DONE, OwnCast, drop_constraints, race
from tests.subscriptions import Desk
from tests.warrants.bank import Paid, bgmax, owed, owing, take_in
from warrants.models import BankLine, BankMark, Enactment, Payable, Subscription
from warrants.services import recalculations
from warrants.services.terms import standing_on

pytestmark = pytest.mark.postgres

COMPANY_LOCK = "FOR NO KEY UPDATE"
START, END = date(2025, 5, 8), date(2025, 5, 22)
# At a price of 16 the right is worth (16 - 10) / 4, and at 20 it is worth (20 - 10) / 4.
AT_16, AT_20 = Fraction("18.29"), Fraction("17.78")  # 20 x 16 / 17.50 and 20 x 20 / 22.50


@pytest.fixture
def cast(product, time_machine):
    return OwnCast(time_machine)


class TestTwoNoticesForTheSameWarrants:
    @pytest.fixture(autouse=True)
    def holder_of_100(self, cast):
        self.desk = Desk(cast)
        self.enter = partial(self.desk.enter, self.desk.holder("Alva", 100), 100)
        cast.work()

    def reserved(self):
        assert Subscription.objects.count() == Payable.objects.count()
        return list(self.desk.series.reservations.values_list("warrants", flat=True))

    def test_the_later_is_refused(self):
        refusal = "That takes 100 warrants, and Alva has 0 that are not reserved or pledged."
        assert race(self.enter, self.enter) == (DONE, refusal)
        assert self.reserved() == [100]

    def test_control_a_constraint_stops_it(self):
        assert race(self.enter, self.enter, without=COMPANY_LOCK) == (DONE, "references_differ")
        assert self.reserved() == [100]

    def test_control_with_no_constraint_the_warrants_are_used_twice(self):
        drop_constraints(Payable, "references_differ")
        drop_constraints(Subscription, "subscription_numbers_differ")
        assert race(self.enter, self.enter, without=COMPANY_LOCK) == (DONE, DONE)
        assert self.reserved() == [100, 100]


class RightsIssue:
    @pytest.fixture(autouse=True)
    def rights_issue(self, cast):
        self.cast, self.series = cast, self.series_at_20(cast)
        figures = {"shares_before": 1_000_000, "max_new_shares": 250_000, "issue_price": Fraction(10)}
        cast.event("rights_issue", date(2025, 5, 5), period_start=START, period_end=END, **figures)
        cast.prices(16, START, END)

    def series_at_20(self, cast):
        return cast.series()

    def strike(self):
        return standing_on(self.series, date(2025, 6, 16)).position.strike

    def mails(self, template):
        return Job.objects.filter(kind="decision_mail", payload__template=template).count()


class BeforeTheBoard(RightsIssue):
    """Two of the three directors carry it."""

    @pytest.fixture(autouse=True)
    def proposal(self, rights_issue, cast):
        self.decision = cast.open_decision()

    def vote(self, director):
        return partial(voting.vote, user=director, decision=self.decision, stance=Stance.APPROVE)

    def state(self):
        self.decision.refresh_from_db()
        return self.decision.state


class TestTwoVotesThatEachWouldDecide(BeforeTheBoard):
    def race(self, **options):
        self.vote(self.cast.chair)()
        return race(self.vote(self.cast.director), self.vote(self.cast.other_director), **options)

    def test_the_later_is_refused(self):
        assert self.race() == (DONE, "The board has already decided this.")
        assert (self.state(), self.decision.votes.count(), self.strike()) == ("approved", 2, AT_16)
        assert (Enactment.objects.count(), self.mails("decision_closed")) == (1, 1)

    def test_control_a_constraint_stops_the_second_enactment(self):
        assert self.race(without=COMPANY_LOCK) == (DONE, "warrants_enactment_recalculation_id_key")


class TestTwoVotesThatDecideTogether(BeforeTheBoard):
    def race(self, **options):
        return race(self.vote(self.cast.chair), self.vote(self.cast.director), **options)

    def test_the_later_decides(self):
        assert self.race() == (DONE, DONE)
        assert (self.state(), self.strike()) == ("approved", AT_16)

    def test_control_neither_sees_the_other_and_nothing_is_decided(self):
        assert self.race(without=COMPANY_LOCK) == (DONE, DONE)
        assert (self.state(), self.decision.votes.count(), self.strike()) == ("open", 2, 20)


class TestAVoteAgainstAPriceChange(BeforeTheBoard):
    @pytest.fixture(autouse=True)
    def one_vote_is_lacking(self, proposal, cast):
        self.vote(cast.chair)()
        self.deciding_vote, self.new_prices = self.vote(cast.director), partial(cast.prices, 20, START, END)

    def series_at_20(self, cast):
        """By an earlier step, whose day the last control's void proposal can be put in force from."""
        series = cast.series(strike={"price": "40"})
        cast.event("split", date(2025, 3, 3), shares_before=500_000, shares_after=1_000_000)
        cast.approve()
        return series

    def test_after_the_vote_the_prices_must_be_looked_at_again(self):
        refusal = "The stored prices have changed since you saw the differences. Look at them again."
        assert race(self.deciding_vote, self.new_prices) == (DONE, refusal)
        self.new_prices()
        assert (self.state(), self.strike()) == ("approved", AT_16)
        assert PriceAlert.objects.get().decision == self.decision

    def test_control_the_prices_change_under_the_approval_with_no_alert(self):
        assert race(self.deciding_vote, self.new_prices, without=COMPANY_LOCK) == (DONE, DONE)
        assert {quote.bid for quote in self.cast.share.quotes.all()} == {20}
        assert (self.state(), self.strike(), PriceAlert.objects.count()) == ("approved", AT_16, 0)

    def test_after_the_prices_the_vote_is_refused(self):
        refusal = "This proposal is void, so nothing was recorded."
        assert race(self.new_prices, self.deciding_vote) == (DONE, refusal)
        assert (self.state(), self.decision.votes.count(), self.strike()) == ("void", 1, 20)
        assert self.cast.open_decision().recalculation.after.strike == AT_20

    def test_control_a_void_proposal_is_put_in_force(self):
        assert race(self.new_prices, self.deciding_vote, without=COMPANY_LOCK) == (DONE, DONE)
        assert (self.state(), self.strike()) == ("void", AT_16)


class TestTwoSweepsOnTheDayAfterThePeriod(RightsIssue):
    def race(self, **options):
        def sweep_and_work():
            recalculations.sweep()
            jobs.run(Job.objects.filter(state="waiting").get().pk)

        self.cast.go_to(END)
        assert self.cast.open_decisions() == []
        self.cast.go_to(date(2025, 5, 23))
        assert race(sweep_and_work, sweep_and_work, **options) == (DONE, DONE)
        assert not Job.objects.exclude(error="").exists()
        return [row.after.strike for row in self.series.recalculations.all()]

    def test_the_board_gets_one_proposal(self):
        assert (self.race(), self.mails("decision_opened")) == ([AT_16], 3)

    def test_control_it_gets_two(self):
        assert (self.race(without=COMPANY_LOCK), self.mails("decision_opened")) == ([AT_16, AT_16], 6)


class TestTwoImportsOfOneBankFile:
    @pytest.fixture(autouse=True)
    def payment_of_400(self, cast):
        (self.debt,) = owing(cast, {"Åsa Berg": 1000})
        self.take_in = partial(take_in, cast, bgmax([Paid(400, self.debt.reference, serial=7)]))

    def test_the_later_finds_only_a_repeat(self):
        assert race(self.take_in, self.take_in) == (DONE, DONE)
        assert (owed(self.debt), BankLine.objects.count()) == ([600], 1)

    def test_control_a_constraint_stops_it(self):
        assert race(self.take_in, self.take_in, without=COMPANY_LOCK) == (DONE, "a_bank_payment_counts_once")
        assert (owed(self.debt), BankLine.objects.count()) == ([600], 1)

    def test_control_with_no_constraint_the_money_counts_twice(self):
        drop_constraints(BankMark, "a_bank_payment_counts_once")
        assert race(self.take_in, self.take_in, without=COMPANY_LOCK) == (DONE, DONE)
        assert (owed(self.debt), BankLine.objects.count()) == ([200], 2)
