from datetime import date
from fractions import Fraction as F

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from issuers.base.errors import Refusal
from issuers.models import Stance
from issuers.services import voting
from tests.cast import TODAY
from tests.warrants.unit_issues import LAST_DAY, Play
from warrants.models import Allotment
from warrants.services import allotments, claims, issue_decisions, issue_forfeitures, issues
from warrants.services.holders import create_holder


def holder(cast, name, number=""):
    return create_holder(user=cast.secretary, company=cast.company, name=name, identity_number=number)


def answer(play, index, units, **more):
    allotments.record_subscription(
        user=play.user, row=play.rows[index], subscribed_units=units, day=LAST_DAY, **more
    )


def test_a_number_finds_the_holder_and_a_name_alone_is_asked_about(cast):
    by_number, by_name = holder(cast, "Alfa AB", "559999-0016"), holder(cast, "Berg, Berit")
    holder(cast, "Gamma AB", "559999-0024")
    play = Play(cast, rows="")
    text = "Namn;Orgnr;Antal units\nAlfa Invest;5599990016;5\nBerit Berg;;6\nGamma AB;559999-0032;7\n"
    with pytest.raises(Refusal, match="Row 3: Say whether Berit Berg"):
        play.paste(text)
    assert not play.rows
    play.paste(text, chosen={3: by_name.pk})
    assert [row.holder for row in play.rows[:2]] == [by_number, by_name]
    assert play.rows[2].holder.identity_number == "559999-0032"


def test_through_a_company_and_from_a_guarantee(cast):
    rows = "Namn;Genom bolag;Garantiåtagande\nDirector;Ledamot Holding AB;1 000 000\n"
    with pytest.raises(Refusal, match=r"Row 2: .* guarantee fee"):
        Play(cast, rows, name="Without a fee")
    play = Play(cast, rows, guarantee_percent=F(15), max_units=50_000, pays_by="set_off")
    (row,) = play.rows
    assert (row.holder.name, row.person_behind, row.max_units) == ("Ledamot Holding AB", "Director", 41_666)
    assert (row.is_insider, list(row.directors.all())) == (True, [cast.director])
    issues.update_issue(**play.by, unit_price=F(4))
    assert play.rows[0].max_units == 37_500


def test_faulty_rows_are_all_named(cast):
    with pytest.raises(Refusal) as refused:
        Play(cast, "Namn;Orgnr;Antal units\nAlfa AB;;1001\nProv AB;559999-0008;5\n")
    assert [text[:6] for text in refused.value.problems] == ["Row 2:", "Row 3:"]
    assert not cast.company.holder_set.exists()


def test_a_wrong_list_is_replaced_and_stays_in_the_history(cast):
    play = Play(cast).resolve().subscribe()
    references = {row.payable.reference for row in play.rows}
    with pytest.raises(Refusal, match="Give a reason"):
        play.paste("Doris Dahl 5", replace=True)
    play.paste("Doris Dahl 5", replace=True, reason="Old version")
    assert [(str(row), row.payable.reference in references) for row in play.rows] == [("Doris Dahl", False)]
    removed = Allotment.history.filter(history_type="-")
    assert [(each.history_user, each.history_change_reason) for each in removed] == [
        (play.user, "Old version")
    ] * 3
    play.pay(0, 1)
    with pytest.raises(Refusal, match="Doris Dahl has paid"):
        allotments.remove_row(user=play.user, row=play.rows[0], reason="Wrong")


def test_oversubscription_is_shared_and_a_change_voids_the_vote(cast):
    play = Play(cast, "Alfa AB 700\nBerit Berg 500\nDirector 300").resolve()
    with pytest.raises(Refusal, match="at most 300"):
        answer(play, 2, 301)
    decision = issue_decisions.propose_allotment(**play.subscribe().by)
    with pytest.raises(Refusal, match="conflict of interest"):
        voting.vote(user=cast.director, decision=decision, stance=Stance.APPROVE)
    with pytest.raises(Refusal, match="already awaits"):
        issue_decisions.propose_allotment(**play.by)
    assert [row["units"] for row in decision.issueproposal.content["rows"]] == [467, 333, 200]

    answer(play, 2, 300, fixed_units=100)
    decision.refresh_from_db()
    assert decision.state == "void"
    play.allot()
    assert [(row.units, row.owed) for row in play.rows] == [(525, 1890), (375, 1350), (100, 360)]
    with pytest.raises(Refusal, match="now stands"):
        answer(play, 0, 1)
    issue_decisions.reopen_allotment(**play.by, reason="Wrong row")
    answer(play, 2, 0)
    assert [row.units for row in play.allot().rows] == [583, 417, 0]


def test_allotment_waits_for_the_answers_and_the_minimum(cast):
    play = Play(cast, min_units=601).resolve()
    cast.go_to(LAST_DAY)
    answer(play, 0, 600)
    with pytest.raises(Refusal, match="not everyone has answered"):
        play.allot()
    cast.go_to(TODAY)
    with pytest.raises(Refusal, match="at least 601"):
        play.allot()
    answer(play, 1, 1)
    assert play.allot().figures.result.units == 601


def test_unpaid_units_are_forfeited_and_passed_on(cast):
    play = Play(cast).to_payment()
    play.pay(1, 1000)  # 277 units cost 997.20
    ask = {"user": play.user, "row": play.rows[1], "demanded_on": date(2025, 6, 13)}
    for units in (0, 24):
        with pytest.raises(Refusal, match="has 23"):
            issue_forfeitures.propose_forfeiture(**ask, units=units)
    with pytest.raises(Refusal, match="not late until"):
        issue_forfeitures.propose_forfeiture(**ask | {"demanded_on": date(2025, 6, 12)}, units=23)
    overtaken = issue_forfeitures.propose_forfeiture(**ask, units=23)
    play.pay(1, "0.80")
    overtaken.refresh_from_db()
    assert overtaken.state == "void"
    play.carry(issue_forfeitures.propose_forfeiture(**ask, units=22))
    assert (play.rows[1].units, play.rows[1].owed) == (278, 0)

    taker = {"holder": holder(cast, "Doris Dahl"), "due": date(2025, 6, 30)}
    with pytest.raises(Refusal, match="22 forfeited"):
        issue_forfeitures.propose_takeover(**play.by, **taker, units=23)
    play.carry(issue_forfeitures.propose_takeover(**play.by, **taker, units=20))
    assert (play.rows[3].owed, play.rows[3].payable.due) == (72, date(2025, 6, 30))
    play.file().register()
    assert (play.issue.increase.added_shares, play.issue.increase.added_capital) == (2994, F("299.40"))


def test_a_longer_list_takes_no_more_queries(cast):
    def queries(rows):
        play = Play(cast, rows="", name=f"Of {rows}")
        with CaptureQueriesContext(connection) as captured:
            play.paste("\n".join(f"Tecknare {chr(65 + n)}{'x' * rows} {n + 1}" for n in range(rows)))
            play.to_payment().file().register()
        return len(captured)

    queries(1)
    few = queries(3)
    assert queries(24) <= few + 5  # each registration adds up one more earlier increase


def test_what_was_set_off_for_a_forfeited_unit_is_a_claim_again(cast):
    play = Play(cast, pays_by="both")
    loan, interest = play.claim(1, 999), play.claim(1, 1)
    claims.set_off_all(**play.to_payment().by, day=LAST_DAY)
    ask = {"user": play.user, "row": play.rows[1], "demanded_on": date(2025, 6, 13)}
    play.carry(issue_forfeitures.propose_forfeiture(**ask, units=23))  # 277 units cost 997.20
    used = {claim: claim.used for claim in claims.claims_of(play.issue)}
    assert used == {loan: F("997.20"), interest: 0}
    money = play.file().figures.money
    assert (money.cash, money.set_off, money.to_refund) == (2520, F("997.20"), 0)


def test_a_director_who_could_subscribe_late_does_not_vote_on_the_extension(cast):
    play = Play(cast, "Alfa AB 600\nDirector 400").resolve()
    decision = issue_decisions.propose_extension(**play.by, reason="Late answers", last_day=TODAY)
    assert list(decision.conflicted.all()) == [cast.director]
    row = play.rows[0]
    allotments.update_row(
        user=play.user, row=row, holder=row.holder, max_units=600, directors=[cast.chair], reason="Its chair"
    )
    decision.refresh_from_db()
    assert decision.state == "void"
