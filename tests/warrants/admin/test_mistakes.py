"""What the pages do to keep a secretary from a mistake, or to show one."""

from datetime import date
from fractions import Fraction as F

from issuers.models import Stance
from issuers.models.base import page_url
from issuers.services import actions, voting
from issuers.services.capital import Holding, record_capital
from tests.pages import problems, send, submit
from warrants.models import Series


def rights_issue(cast, shares_before=1_000_000):
    period = {"period_start": date(2025, 5, 5), "period_end": date(2025, 5, 9)}
    cast.series()
    cast.prices(16, *period.values())
    figures = {"shares_before": shares_before, "max_new_shares": 250_000, "issue_price": F(10)}
    return cast.event("rights_issue", date(2025, 4, 29), **period, **figures)


def test_todays_number_of_shares_on_an_older_event_is_questioned_before_the_vote(cast):
    record_capital(
        user=cast.secretary,
        company=cast.company,
        day=date(2025, 6, 2),
        share_capital=F(125_000),
        holdings={cast.share_class: Holding(1_250_000, 0)},
    )
    action, client = rights_issue(cast, shares_before=1_250_000), cast.client(cast.chair)
    doubt = "record has 1\xa0000\xa0000 on 2025-04-28"
    assert all(doubt in client.get(page_url(each)).text for each in (action, cast.open_decision()))

    actions.correct_action(user=cast.secretary, action=action, shares_before=1_000_000, reason="Too many.")
    assert not any(doubt in client.get(page_url(each)).text for each in (action, cast.open_decision()))


def test_the_overtaken_editor_and_then_the_board_see_what_was_corrected(cast):
    action, client = rights_issue(cast), cast.client(cast.secretary)
    cast.approve()
    opened = client.get(page_url(action, "correct"))
    change = "<del>2025-04-29</del> → 2025-04-28"
    assert not problems(
        submit(client, action, "correct", ex_date="2025-04-28", issue_price="9", reason="Typo.")
    )

    stopped = send(client, opened, issue_price="11", reason="Another typo.")
    assert problems(stopped) and change in stopped.text and change not in opened.text

    proposal = cast.client(cast.chair).get(page_url(cast.open_decision())).text
    assert change in proposal and "Typo." in proposal and "Another typo." not in proposal


def test_a_board_without_a_quorum_leads_to_the_ways_out(cast):
    rights_issue(cast)
    decision, client = cast.open_decision(), cast.client(cast.secretary)
    for director in (cast.chair, cast.director):
        voting.vote(user=director, decision=decision, stance=Stance.CONFLICT, comment="")

    (task,) = client.get("/admin/").context["tasks"]

    assert all(way in client.get(task.url).text for way in ("change the answer", "Check the roles"))


def test_a_preset_does_not_lend_the_faults_of_its_own_document(cast):
    values = {"name": "TO 1", "max_warrants": "100", "issued_on": "2025-01-02", "strike__price": "20"}
    period = {"exercise_periods__0__start": "2026-06-01", "exercise_periods__0__end": "2026-06-30"}
    client = cast.client(cast.secretary)

    submit(client, cast.company, "new_series", "?preset=fixed-all-dividends", **values, **period)

    terms = Series.objects.get().versions.get().terms
    assert not terms.readings and not terms.exercise.resolution_differs_on_dividends
