"""Drafts follow the facts, and hold what their clauses require."""

from datetime import date
from fractions import Fraction

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.services import actions
from issuers.services.procedures import record_procedure, update_procedure
from tests.cast import TODAY, preset_terms
from tests.notices import Office, said, states
from warrants.models import Progress
from warrants.services import deliveries, press_releases
from warrants.services.letters import mark_posted
from warrants.services.notices import draft_of, reword, set_aside, take_up
from warrants.services.series import propose_amendment
from warrants.services.subscriptions import set_exercise_details
from warrants.services.window_days import set_new_last_day
from warrants.services.windows import window_on

MEETING = date(2025, 9, 30)
RIGHTS_ISSUE = {
    "period_start": date(2026, 6, 26),
    "period_end": date(2026, 7, 9),
    "shares_before": 1_000_000,
    "max_new_shares": 500_000,
    "issue_price": Fraction(8),
}


@pytest.fixture
def office(cast):
    office = Office(cast)
    office.anna = office.person("Anna", 1001)
    return office


def procedure(cast, kind, **stages):
    return record_procedure(user=cast.secretary, company=cast.company, kind=kind, **stages)


def move(cast, record, **stages):
    update_procedure(user=cast.secretary, procedure=record, reason="Moved.", **stages)


def split(cast):
    event = cast.event("split", date(2025, 5, 5), shares_before=1_000_000, shares_after=2_000_000)
    cast.approve()
    return event


def give(office, notice):
    dispatch = office.send(notice, figures_checked=True)
    office.cast.work()
    mark_posted(user=office.user, print_file=dispatch.print_files.get(), day=dispatch.day)
    office.cast.work()
    notice.refresh_from_db()
    return dispatch


def with_summary(office, notice):
    return reword(user=office.user, notice=notice, wording={"sv": {"summary": "Tre aktier ger två."}})


def test_an_approved_recalculation_is_drafted_once_and_a_proposal_not_at_all(cast, office):
    cast.event("split", date(2025, 5, 5), shares_before=1_000_000, shares_after=2_000_000)
    assert office.drafts() == []
    cast.approve()
    notice = office.draft("recalculated")
    assert "Earlier strike: 20.00 SEK\nStrike: 10.00 SEK" in said(notice)
    assert "Tidigare antal aktier per teckningsoption: 1\nAktier per teckningsoption: 2" in said(notice, "sv")
    cast.company.jobs.all().delete()
    actions.facts_changed(cast.company)
    assert office.drafts() == [notice]
    assert notice.history.count() == 1


def test_a_fixed_strike_is_drafted_with_a_press_release(cast):
    measured = {"period": {"start": date(2025, 5, 5), "end": date(2025, 5, 16)}}
    office = Office(cast, "premium-expert-review", strike=measured)
    office.person("Anna", 1000)
    cast.prices(10, date(2025, 5, 5), date(2025, 5, 16))
    cast.approve()
    assert "at 15.00 SEK." in said(office.draft("strike_fixed"))  # 150 % of 10
    release = str(press_releases.on_new_figures(office.series.enactments.get())).replace("\xa0", " ")
    assert "at most 1 000 new shares are issued, and the company receives at most 15 000.00 SEK" in release
    assert "Anna" not in release


def test_corrected_figures_refresh_a_draft_and_keep_its_wording(cast, office):
    event = split(cast)
    notice = office.draft("recalculated")
    reword(user=office.user, notice=notice, wording={"sv": {"text": "Ny kurs: {teckningskurs}."}})
    actions.correct_action(user=office.user, action=event, reason="Four, not two.", shares_after=4_000_000)
    cast.approve()
    assert office.drafts() == [notice]
    assert "Ny kurs: 5,00 SEK." in said(office.draft("recalculated"), "sv")


def test_corrected_figures_leave_a_sent_notice_alone_and_draft_a_correction(cast, office):
    event = split(cast)
    dispatch = give(office, first := office.draft("recalculated"))
    actions.correct_action(user=office.user, action=event, reason="Four, not two.", shares_after=4_000_000)
    cast.approve()
    correction = office.draft("recalculated")
    assert correction.corrects == first
    assert "This notice replaces the one of 2025-06-16." in said(correction)
    dispatch.refresh_from_db()
    assert dispatch.sheet["rate"]["strike"] == "10"
    with pytest.raises(Refusal, match="has been sent"):
        reword(user=office.user, notice=first, wording={})


def test_exercise_is_announced_by_the_calendar_alone(cast, office):
    assert office.drafts() == []
    assert Progress.objects.get().review_on == date(2026, 5, 18)
    for day, kinds in [
        (date(2026, 5, 17), []),
        (date(2026, 5, 18), ["exercise_opens"]),
        (date(2026, 6, 23), ["last_days"]),
        (date(2026, 7, 1), []),
    ]:
        cast.go_to(day)
        drafts = office.drafts()
        assert [notice.kind for notice in drafts] == kinds
        assert all("by 2026-06-30. Warrants that have not been used by then lapse" in said(n) for n in drafts)


def test_a_board_issue_gives_its_last_day_and_a_cancelled_one_withdraws_the_draft(cast, office):
    cast.go_to(date(2026, 6, 2))
    days = {"by_board": True, "resolved": date(2026, 6, 2), "last_day_to_take_part": date(2026, 6, 15)}
    event = cast.event("rights_issue", date(2026, 6, 22), **days, **RIGHTS_ISSUE)
    notice = office.draft("take_part")
    assert "your subscription must be executed by 2026-06-15" in said(notice)
    reword(user=office.user, notice=notice, wording={"sv": {"text": "Egna ord."}})
    actions.cancel_action(user=office.user, action=event, reason="Called off.")
    assert notice not in office.drafts()
    actions.reinstate_action(user=office.user, action=event, reason="On again.")
    assert "Egna ord." in said(office.draft("take_part"), "sv")


def test_pre_emption_goes_to_the_holders_of_the_record_date(cast, office):
    cast.go_to(date(2026, 6, 25))
    cast.event("rights_issue", date(2026, 6, 22), holders_participate=True, **RIGHTS_ISSUE)
    office.transfer(office.anna, office.person("Bo", 0), 1001, day=date(2026, 6, 24))
    dispatch = office.send(office.draft("pre_emption"))
    assert (dispatch.register_day, states(dispatch)) == (date(2026, 6, 23), {"Anna": "to_post"})
    assert dispatch.sheet["rate"]["is_deemed"]


def test_a_bonus_issue_is_drafted_only_where_it_is_required_or_of_use(cast, office):
    required = Office(cast, "discount-floor-and-cap", name="TO 1")
    cast.event(
        "bonus_issue", date(2025, 10, 6), resolved=MEETING, shares_before=10**6, shares_after=2 * 10**6
    )
    assert office.drafts() == []
    notice = required.draft("bonus_issue")
    assert notice.due == date(2025, 9, 9)  # three weeks before
    assert "Shares in the company after: 2 000 000" in said(notice)
    assert "must be executed by 2025-09-13" in said(notice)  # 17 days before


@pytest.mark.parametrize(
    ("preset", "kind", "stop", "early_until"),
    [
        ("fixed-all-dividends", "liquidation", "general meeting has resolved on liquidation", "2025-09-20"),
        ("fixed-large-dividends", "merger", "plan has been finally approved", "2025-09-09"),
        ("fixed-large-dividends", "demerger", "Bolagsverket has registered", "2025-09-20"),
    ],
)
def test_a_procedure_reminds_of_the_stop_and_of_early_exercise(cast, preset, kind, stop, early_until):
    office = Office(cast, preset)
    procedure(cast, kind, meeting=MEETING)
    notice = office.draft(kind)
    assert notice.due == date(2025, 7, 30)  # two months before
    assert stop in said(notice)
    assert f"can be executed by {early_until}" in said(notice)


def test_a_merger_needs_its_plan_and_once_given_opens_early_exercise(cast, office):
    other = Office(cast, name="TO 9")
    merger = procedure(cast, "merger", meeting=MEETING)
    notice = office.draft("merger")
    with pytest.raises(Refusal, match="Main content of the merger plan"):
        office.send(notice)
    assert not window_on(office.series, TODAY).may_subscribe
    give(office, with_summary(office, notice))
    merger.refresh_from_db()
    assert notice.given_on == merger.holders_told == TODAY
    assert window_on(office.series, TODAY).is_early
    assert office.drafts() == []
    assert other.draft("merger")  # its holders have not been told

    move(cast, merger, meeting=date(2025, 10, 15))
    assert "Tre aktier ger två." in said(office.draft("merger"), "sv")
    move(cast, merger, fell_away=TODAY)
    assert [each.kind for each in office.drafts()] == ["restored"]
    assert "This fell away on 2025-06-16." in said(office.draft("restored"))


def test_no_draft_for_holders_who_were_told_in_another_way(cast, office):
    procedure(cast, "merger", meeting=MEETING, holders_told=TODAY)
    assert office.drafts() == []


def test_a_new_last_day_replaces_the_announcement(cast, office):
    merger = procedure(cast, "parent_merger", announced=TODAY)
    assert "which is 2025-08-15 at the latest" in said(office.draft("merger"))  # 60 days
    set_new_last_day(**office.acting, procedure=merger, day=date(2025, 8, 1))
    (notice,) = office.drafts()
    assert (notice.kind, notice.due) == ("new_last_day", date(2025, 7, 4))  # four weeks before
    assert "No subscription may be made after 2025-08-01." in said(notice)


def test_a_buy_out_tells_of_arbitration_and_of_its_end(cast, office):
    buy_out = procedure(cast, "buy_out", announced=date(2025, 6, 2), arbitration_requested=TODAY)
    assert "Arbitration was requested on 2025-06-16." in said(office.draft("buy_out"))
    cast.go_to(date(2026, 8, 3))
    move(cast, buy_out, ruling_final=date(2026, 8, 3))
    assert "you may subscribe until 2026-11-03" in said(office.draft("restored"))


def test_an_amendment_lists_what_changed(cast, office):
    terms = preset_terms(exercise_periods=[{"start": date(2026, 6, 1), "end": date(2026, 7, 15)}])
    propose_amendment(**office.acting, terms=terms, applies_from=TODAY, reason="More time.")
    assert office.drafts() == []
    cast.approve()
    assert "2026-06-01 – 2026-07-15 (before: 2026-06-01 – 2026-06-30)" in said(office.draft("amended"))


def test_a_draft_set_aside_stays_so_until_its_facts_change(cast, office):
    merger = procedure(cast, "merger", meeting=MEETING)
    set_aside(user=office.user, notice=(notice := office.draft("merger")), reason="Not yet.")
    move(cast, merger, convened=TODAY)
    assert office.drafts() == []
    take_up(user=office.user, notice=notice)
    set_aside(user=office.user, notice=notice, reason="Not yet.")
    move(cast, merger, meeting=date(2025, 10, 15))
    assert office.drafts() == [notice]


def test_figures_come_from_the_record_and_others_must_be_confirmed(cast, office):
    split(cast)
    notice = office.draft("recalculated")
    for text, problem in [("Kursen är 10,00 kr.", r"Write \{Strike\} instead"), ("{kurs}", "not one of")]:
        with pytest.raises(Refusal, match=problem):
            reword(user=office.user, notice=notice, wording={"sv": {"text": text}})
    reword(user=office.user, notice=notice, wording={"sv": {"text": "Kursen är 11,00 kr."}})
    with pytest.raises(Refusal, match="checked the figures"):
        office.send(notice)


def test_what_is_sent_is_what_was_read(cast, office):
    liquidation = procedure(cast, "liquidation", meeting=MEETING)
    notice = office.draft("liquidation")
    seen = fingerprint(draft_of(notice).sheet)
    move(cast, liquidation, meeting=date(2025, 10, 15))  # and no worker has run since
    with pytest.raises(Refusal, match="has changed since"):
        office.send(notice, seen=seen)
    with pytest.raises(PermissionDenied):
        reword(user=cast.chair, notice=notice, wording={})


def test_early_exercise_opens_when_the_notice_is_sent_though_a_letter_is_still_to_post(cast, office):
    procedure(cast, "liquidation", meeting=MEETING)
    office.send(office.draft("liquidation"))
    assert window_on(office.series, TODAY).is_early


def test_a_notice_that_reaches_nobody_cannot_be_counted_as_given(cast):
    office = Office(cast)
    office.holder("Gun", 5)
    with pytest.raises(Refusal, match="Nobody has been told"):
        deliveries.accept_unreachable(user=office.user, dispatch=office.send(), reason="Searched.")


def test_a_letter_in_an_unposted_print_file_is_not_sent_again(cast, office):
    dispatch = office.send()
    cast.work()
    with pytest.raises(Refusal, match="just now"):
        deliveries.send_again(
            user=office.user, dispatch=dispatch, deliveries=dispatch.deliveries.all(), channel="letter"
        )


def test_a_corrected_account_drafts_a_correction(cast, office):
    cast.go_to(date(2026, 5, 18))
    give(office, office.draft("exercise_opens"))
    set_exercise_details(**office.acting, account="Bankgiro 991-2346")
    assert office.draft("exercise_opens").corrects
