from datetime import date
from fractions import Fraction as F

import pytest

from issuers.base.errors import Refusal
from issuers.models.base import FrozenError
from tests.cast import TODAY
from tests.warrants.unit_issues import DUE, Play
from warrants.services import claims, issue_decisions, issue_filings, payments


def test_part_payment_overpayment_refund_and_reversal(cast):
    play = Play(cast).to_payment()
    wrong = play.pay(0, 216)
    play.pay(1, "1080.50")
    play.pay(2, 32, currency="EUR", counts_for=F("359.99"))
    assert [row.owed for row in play.rows] == [1944, F("-0.50"), F("0.01")]
    assert (play.figures.money.debtors, play.figures.money.to_refund) == (2, F("0.50"))
    with pytest.raises(FrozenError):
        wrong.save()
    reversal = payments.reverse_payment(user=play.user, payment=wrong, reason="A zero was lost")
    for payment in (wrong, reversal):
        with pytest.raises(Refusal, match="already been reversed"):
            payments.reverse_payment(user=play.user, payment=payment, reason="Again")
    refund = {
        "user": play.user,
        "payable": play.rows[1].payable,
        "day": TODAY,
        "payer": "B",
        "reason": "Too much",
    }
    with pytest.raises(Refusal, match=r"Only 1.080\.50 has been paid"):
        payments.record_refund(**refund, amount=F(1081))
    payments.record_refund(**refund, amount=F("0.50"))
    assert [row.owed for row in play.rows] == [2160, 0, F("0.01")]


def test_what_is_not_a_payment(cast):
    play = Play(cast)
    for amount, more, text in [
        (0, {}, "above zero"),
        ("1.001", {}, "two decimals"),
        (10**14, {}, "too large"),
        (1, {"day": date(2025, 6, 17)}, "has not come"),
        (1, {"currency": "EUR"}, "came to in SEK"),
    ]:
        with pytest.raises(Refusal, match=text):
            play.pay(0, amount, **more)
    assert not cast.company.payment_set.exists()


def test_shares_are_paid_before_the_filing_and_stay_paid(cast):
    play = Play(cast).to_payment()
    payment = play.pay(0, 2160, day=TODAY)
    with pytest.raises(Refusal, match=r"1.440\.00 SEK is still unpaid"):
        issue_filings.record_filing(**play.by, day=TODAY)
    play.file()
    with pytest.raises(Refusal, match="paid in full"):
        payments.reverse_payment(user=play.user, payment=payment, reason="Wrong day")
    play.pay(0, 2160)
    payments.reverse_payment(user=play.user, payment=payment, reason="Wrong day")
    assert play.figures.money.cash == 3600


def test_set_off_stays_within_the_claim_the_cap_and_the_debt(cast):
    play = Play(cast, pays_by="both", set_off_cap=F(1300))
    first, last = play.claim(0, 5000, limit=F(1000)), play.claim(2, 5000)
    play.to_payment()

    def set_off(index, claim, amount):
        return claims.set_off(user=play.user, row=play.rows[index], claim=claim, amount=F(amount), day=DUE)

    with pytest.raises(Refusal, match="Set off row by row"):
        claims.set_off_all(**play.by, day=DUE)
    for arguments, text in [
        ((0, first, "1000.01"), "of the claim is left"),
        ((1, first, 1), "own claims"),
        ((2, last, 361), "owes only 360"),
    ]:
        with pytest.raises(Refusal, match=text):
            set_off(*arguments)
    made = set_off(0, first, 1000)
    with pytest.raises(Refusal, match=r"Only 300\.00 is left"):
        set_off(2, last, 301)
    with pytest.raises(Refusal, match="Reverse that first"):
        play.claim(0, 999, claim=first, reason="Less")
    claims.reverse_set_off(user=play.user, made=made, reason="Wrong")
    set_off(2, last, 360)
    assert [row.owed for row in play.rows] == [2160, 1080, 0]
    issue_decisions.reopen_allotment(**play.by, reason="Wrong")
    assert claims.left_of_cap(play.issue) == 1300


def test_an_issue_by_set_off_alone(cast):
    rows = "Namn;Garantiåtagande\nAlfa AB;1 000 000\n"
    play = Play(cast, rows, pays_by="set_off", guarantee_percent=F(15), max_units=41_666)
    claims.claim_for_each_row(**play.by, basis="Fee")
    assert [(each.amount, each.limit) for each in play.issue.claims.all()] == [(150_000, F("149997.60"))]
    cash = play.to_payment().pay(0, "149997.60")
    with pytest.raises(Refusal, match="payment in cash"):
        play.file()
    payments.reverse_payment(user=play.user, payment=cash, reason="It was set off")
    assert claims.set_off_all(**play.by, day=DUE) == F("149997.60")
    assert play.file().issue.state == "filed"
