from datetime import date
from fractions import Fraction as F

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models import Stance
from issuers.services import voting
from issuers.services.capital import capital_on
from tests.cast import TODAY, a_file
from tests.register import Register
from tests.warrants.unit_issues import DEADLINE, DUE, LAST_DAY, RESOLVED, Play, votes
from warrants.services import allotments, claims, issue_decisions, issue_filings, issues, ledger
from warrants.services.issue_checks import cautions, obstacles

AUTHORISED = {
    "route": "authorisation",
    "authorised_on": date(2025, 4, 1),
    "authorisation_registered_on": date(2025, 4, 10),
    "authorisation_ends": date(2026, 3, 31),
    "authorises_departure": True,
}


def held(series):
    return {row.holder.name: row.warrants for row in ledger.holdings(series)}


def found(play):
    return " ".join(obstacle.text for obstacle in obstacles(play.figures))


def test_from_draft_to_register_and_back(cast):
    play = Play(cast).to_payment().file()
    assert (play.issue.last_day, play.issue.due_day, play.issue.filing_deadline) == (LAST_DAY, DUE, DEADLINE)
    play.series.refresh_from_db()
    assert (play.series.max_warrants, play.series.issued_on, held(play.series)) == (2000, RESOLVED, {})

    assert play.register() == []
    assert held(play.series) == {"Alfa Invest AB": 1200, "Berit Berg": 600, "Carl Cederlund": 200}
    assert {movement.day for movement in play.series.movements.all()} == {TODAY}
    after = capital_on(cast.company, TODAY)
    assert (after.shares, after.share_capital) == (1_003_000, 100_300)
    assert not cast.company.corporateaction_set.exists()
    assert not cast.open_decisions()
    with pytest.raises(Refusal, match=r"now stands \(registered\)"):
        play.register()

    issue_filings.undo_registration(**play.by, reason="Wrong day")
    assert (held(play.series), capital_on(cast.company, TODAY).shares) == ({}, 1_000_000)
    play.register()
    assert (sum(held(play.series).values()), capital_on(cast.company, TODAY).shares) == (2000, 1_003_000)


def test_two_series_of_warrants_alone_are_registered_unpaid(cast):
    play = Play(cast, shares_per_unit=0, unit_price=F("1.50"))
    assert "costs what its warrants cost" in found(play)
    other = cast.series(name="Other")
    issues.set_part(**play.by, series=other, per_unit=1, price=F("1.50"))
    play.to_payment().file().register()
    assert (held(play.series)["Berit Berg"], held(other)["Berit Berg"]) == (600, 300)
    assert other.movements.first().price == F("1.50")
    assert cast.company.capitalrecord_set.count() == 1
    play.pay(0, 900)
    assert play.figures.money.owed == 600


def test_a_later_issue_enlarges_a_series_for_as_long_as_it_stands(cast):
    first = Play(cast).resolve()
    second = Play(cast, "Doris Dahl 50", series=first.series, name="Second", max_units=50)
    issues.set_part(**second.by, series=first.series, per_unit=2)
    assert "already has warrants" in found(second)
    issues.set_part(**second.by, series=first.series, per_unit=2, enlarges=True)

    def most():
        first.series.refresh_from_db()
        return first.series.max_warrants

    second.resolve()
    assert most() == 2100
    issues.reopen(**second.by, reason="Typo")
    assert most() == 2000
    second.resolve()
    issues.record_lapse(**first.by, day=TODAY, reason="Refused")
    assert most() == 100
    issues.restore(**first.by, reason="It was not")
    assert most() == 2100
    for play in (first, second):
        issues.record_lapse(**play.by, day=TODAY, reason="Refused")
    issues.restore(**second.by, reason="It was not")
    assert most() == 100


def test_a_restored_issue_gets_its_room_back_in_a_series_that_another_took_over(cast):
    first = Play(cast).resolve()
    issues.record_lapse(**first.by, day=TODAY, reason="Refused")
    second = Play(cast, "Doris Dahl 50", series=first.series, name="Second", max_units=50)
    assert "from 2 000 to 2 100" in " ".join(" ".join(cautions(second.figures)).split())
    issues.set_part(**second.by, series=first.series, per_unit=2)
    assert not list(cautions(second.figures))
    second.resolve()
    issues.restore(**first.by, reason="It was not")
    first.series.refresh_from_db()
    assert first.series.max_warrants == 2100


def test_warrants_that_await_registration_cannot_be_entered_another_way(cast):
    register = Register(cast, max_warrants=10)
    play = Play(cast, series=register.series).to_payment().file()
    earlier = register.holder("Earlier holder", 10)
    with pytest.raises(Refusal, match="are kept for Issue"):
        ledger.issue(**register.acting, target=earlier, warrants=1, day=TODAY)
    too_early = register.upload("Namn;Antal", "Doris Dahl;2010", day=TODAY)
    assert "are kept for Issue" in too_early.reading["problems"][0]
    play.register()
    assert sum(register.held().values()) == 2010


def test_a_director_on_a_row_outside_chapter_16_is_pointed_out(cast):
    play = Play(cast, has_public_parent=True)
    row = {"user": play.user, "row": play.rows[0], "holder": play.rows[0].holder, "max_units": 600}
    allotments.update_row(**row, directors=[cast.director])
    assert "nine tenths" in " ".join(cautions(play.figures))
    allotments.update_row(**row, directors=[cast.director], is_insider=True)
    assert not list(cautions(play.figures))


def test_a_draft_is_not_cancelled_with_the_subscribers_money_in_it(cast):
    play = Play(cast).resolve().subscribe()
    play.pay(0, 100)
    issues.reopen(**play.by, reason="Typo")
    with pytest.raises(Refusal, match="have paid"):
        issues.cancel(**play.by, reason="Not needed")


@pytest.mark.parametrize(
    ("details", "text"),
    [
        ({"unit_price": F("0.29")}, "below the quota value"),
        ({"stated_quota_value": F(21), "unit_price": F(63)}, "strike of TO Issue is below"),
        ({"reasons": ""}, "reasons for departing"),
        ({"pays_by": "both"}, "statement of the claims"),
        (AUTHORISED | {"authorisation_registered_on": date(2025, 6, 3)}, "given and registered"),
        (AUTHORISED | {"authorisation_ends": date(2025, 6, 1)}, "before the resolution"),
        (AUTHORISED | {"includes_insiders": True}, "authorisation is not enough"),
    ],
)
def test_what_stops_a_resolution(cast, details, text):
    play = Play(cast, **details)
    with pytest.raises(Refusal, match=text):
        play.resolve()
    assert play.figures.issue.is_draft


def test_the_articles_are_tested_now_and_on_exercise(cast):
    play = Play(cast)
    for most, expected in [
        (1_002_999, "After the issue"),
        (1_004_999, "After full exercise"),
        (1_005_000, ""),
    ]:
        cast.company.max_shares = most
        cast.company.save()
        assert found(play).partition(":")[0] == expected


def test_periods_that_cannot_be_are_refused(cast):
    play = Play(cast, rows="")
    for details, text in [
        ({"subscription_end": LAST_DAY}, "not both"),
        ({"subscription_start": date(2025, 6, 1)}, "before the resolution"),
        ({"payment_bank_days": 2}, "before subscription ends"),
        ({"payment_bank_days": 10**9}, "after the filing deadline"),
        ({"max_units": 10**15}, "too large"),
    ]:
        with pytest.raises(Refusal, match=text):
            issues.update_issue(**play.by, **details)


def test_chapter_16_asks_for_nine_tenths_in_a_public_company_only(cast):
    play = Play(cast, "Director 100\nBerit Berg 300")
    with pytest.raises(Refusal, match="At least 9/10"):
        play.resolve(899)
    cast.company.is_public = False
    cast.company.save()
    assert play.figures.majority == F(2, 3)
    issues.update_issue(**play.by, has_public_parent=True)
    play.resolve(900).subscribe().allot()
    with pytest.raises(Refusal, match="parent company"):
        play.file()


def test_an_insider_cannot_join_after_a_two_thirds_vote(cast):
    play = Play(cast).resolve(667)
    with pytest.raises(Refusal, match="Chapter 16 applies"):
        play.paste("Director 100", reason="Late")
    assert len(play.rows) == 3
    with pytest.raises(Refusal, match="now stands"):
        issues.update_issue(**play.by, max_units=2000)


def test_a_board_resolution_has_a_year_and_waits_for_the_meeting(cast):
    play = Play(cast, route="approval").to_payment()
    assert play.issue.filing_deadline == date(2026, 6, 2)
    with pytest.raises(Refusal, match="has not approved"):
        play.file()
    with pytest.raises(Refusal, match="At least 2/3"):
        issues.approve(**play.by, day=TODAY, **votes(666))
    issues.approve(**play.by, day=TODAY, **votes(667))
    assert play.file().issue.filed_on == TODAY


def test_a_late_filing_is_refused_and_a_lapse_gives_everything_back(cast):
    play = Play(cast, pays_by="both")
    play.claim(0, 1000)
    play.to_payment()
    claims.set_off_all(**play.by, day=DUE)
    cast.go_to(DEADLINE)
    assert not play.issue.is_overdue
    cast.go_to(date(2025, 12, 3))
    assert play.issue.is_overdue
    with pytest.raises(Refusal, match="too late"):
        play.file(date(2025, 12, 3))
    play.file(DEADLINE)
    assert not play.issue.is_overdue
    issues.record_lapse(**play.by, day=date(2025, 12, 3), reason="Refused")
    money = play.figures.money
    assert (money.to_refund, money.set_off, money.owed) == (2600, 0, 0)


def test_after_the_deadline_only_an_earlier_meeting_can_allot(cast):
    play = Play(cast).resolve().subscribe()
    cast.go_to(date(2026, 1, 15))
    decision = issue_decisions.propose_allotment(**play.by)
    with pytest.raises(Refusal, match="lapsed after 2025-12-02"):
        play.carry(decision)
    stances = dict.fromkeys([cast.chair, cast.director], Stance.APPROVE)
    meeting = voting.record_meeting(
        user=cast.secretary, decision=decision, held_on=LAST_DAY, stances=stances, minutes=a_file()
    )
    voting.answer_meeting(user=cast.chair, meeting=meeting, confirms=True)
    assert play.figures.issue.allotted_on == LAST_DAY


def test_the_board_extends_the_periods(cast):
    play = Play(cast).resolve()
    late = {"user": cast.secretary, "row": play.rows[0], "subscribed_units": 5, "day": TODAY}
    with pytest.raises(Refusal, match="after the filing deadline"):
        issue_decisions.propose_extension(**play.by, last_day=date(2025, 12, 3), reason="Slow")
    decision = issue_decisions.propose_extension(**play.by, last_day=TODAY, reason="Slow")
    with pytest.raises(Refusal, match="in the subscription period"):
        allotments.record_subscription(**late)
    play.carry(decision)
    allotments.record_subscription(**late)
    assert (play.rows[0].payable.due, play.issue.filing_deadline) == (TODAY, DEADLINE)


def test_only_a_secretary_acts_and_only_a_draft_is_cancelled(cast):
    play = Play(cast)
    with pytest.raises(PermissionDenied):
        issues.cancel(user=cast.chair, issue=play.issue, reason="No")
    issues.cancel(**play.by, reason="Not needed")
    with pytest.raises(Refusal, match="cancelled"):
        play.resolve()
    issues.restore(**play.by, reason="It was")
    with pytest.raises(Refusal, match="resolved"):
        issues.cancel(**play.resolve().by, reason="Too late")
