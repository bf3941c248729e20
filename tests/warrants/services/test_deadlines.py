from fractions import Fraction

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.models import Job
from issuers.services import actions
from issuers.services.procedures import update_procedure
from tests.deadlines import d, days, derived, disclosure, list_on, procedure, shares_become, the
from tests.notices import Office
from tests.subscriptions import FIXED, PRESETS, Desk
from tests.warrants.unit_issues import Play, votes
from warrants.models import Deadline, PrintFile
from warrants.services import deadline_mail, deadlines, filings, issues, subscription_corrections, window_days
from warrants.services.letters import mark_posted
from warrants.services.notices import set_aside

LATER = {"start": "2028-06-01", "end": "2028-06-30"}
BONUS = {"shares_before": 1_000_000, "shares_after": 2_000_000}


def each_preset(cast):
    return [cast.series(preset, name=preset, strike=FIXED | {"price": "20"}) for preset in PRESETS]


def by_series(cast, kind):
    return {each.series.name: str(each.day) for each in derived(cast, kind)}


def update(cast, record, **stages):
    stages = {name: d(day) for name, day in stages.items()}
    update_procedure(user=cast.secretary, procedure=record, reason="Moved.", **stages)


def give(office, kind):
    dispatch = office.send(office.draft(kind))
    office.cast.work()
    mark_posted(user=office.user, print_file=PrintFile.objects.get(dispatch=dispatch), day=dispatch.day)


@pytest.mark.parametrize(("resolved", "due"), [("2026-06-24", "2026-12-28"), ("2026-08-31", "2027-03-01")])
def test_six_months_to_file_an_issue_roll_past_holidays(cast, resolved, due):
    cast.go_to(d(resolved))
    play = Play(cast, resolved_on=d(resolved), series=cast.series(exercise_periods=[LATER]))
    issues.resolve(**play.by, day=d(resolved), **votes())

    filing = the(cast, "filing")

    assert (filing.day, filing.source, filing.subject) == (d(due), "ABL 13:27, 14:21", "Issue")


@pytest.mark.parametrize(("last_day", "due"), [("2026-09-30", "2026-12-30"), ("2027-03-25", "2027-06-28")])
def test_three_months_to_file_an_exercise_roll_past_holidays(cast, last_day, due):
    desk = Desk(cast, exercise_periods=[{"start": "2026-09-01", "end": last_day}])
    desk.go_to("2026-09-15")
    assert derived(cast, "filing") == []

    desk.notice(100)

    filing = the(cast, "filing")
    assert (filing.day, filing.source) == (d(due), "ABL 14:43")


def test_the_due_days_of_all_five_presets_for_one_merger(cast):
    each_preset(cast)
    cast.go_to(d("2025-12-19"))
    merger = procedure(cast, convening_decided="2025-12-19", meeting="2026-03-06")

    # Two months before is Epiphany, and stays there. The last terms count from the board's decision.
    assert [(each.series.name, str(each.day), each.clause) for each in derived(cast, "notice")] == [
        ("premium-net-strike", "2025-12-19", "8.10"),
        ("fixed-large-dividends", "2026-01-06", "§ 8 L"),
        ("fixed-all-dividends", "2026-01-06", "6.10"),
        ("premium-expert-review", "2026-01-06", "8.2.15"),
        ("discount-floor-and-cap", "2026-01-06", "§ 7 L"),
    ]

    update(cast, merger, holders_told="2025-12-19")

    assert {each.done_on for each in derived(cast, "notice")} == {d("2025-12-19")}
    assert by_series(cast, "early_closes") == {
        "fixed-large-dividends": "2026-02-13",
        "fixed-all-dividends": "2026-02-24",
        "premium-expert-review": "2026-02-24",
        "discount-floor-and-cap": "2026-01-30",
        "premium-net-strike": "2026-02-24",
    }


def test_the_new_last_day_and_its_reminder_under_all_five_presets(cast):
    all_series = each_preset(cast)
    merger = procedure(cast, "parent_merger", announced="2025-06-16")
    latest = ["2025-08-16", "2025-08-15", "2025-08-15", "2025-08-15", "2025-07-16"]
    assert by_series(cast, "new_last_day") == dict(zip(PRESETS, latest, strict=True))

    for series in all_series:
        window_days.set_new_last_day(
            user=cast.secretary, series=series, procedure=merger, day=d("2025-07-11")
        )

    assert all(each.is_done for each in derived(cast, "new_last_day"))
    assert set(days(cast, "closes")) == {"2025-07-11"}
    # Three weeks before is Midsummer Eve.
    reminders = ["2025-06-13", "2025-06-20", "2025-06-13", "2025-06-20"]
    assert by_series(cast, "reminder") == dict(zip(PRESETS[1:], reminders, strict=True))


def test_a_duty_moves_with_the_meeting_and_goes_when_the_matter_falls_away(cast):
    cast.series()
    liquidation = procedure(cast, "liquidation", meeting="2025-09-01")
    before = the(cast, "notice")

    update(cast, liquidation, meeting="2025-09-22")
    after = the(cast, "notice")
    assert (before.day, after.day) == (d("2025-07-01"), d("2025-07-22"))
    assert (after.pk, after.revision) == (before.pk, before.revision + 1)

    update(cast, liquidation, fell_away="2025-06-16")
    assert derived(cast, "notice") == []


def test_a_notice_that_goes_with_the_convening_has_a_provisional_day_until_then(cast):
    cast.series("fixed-large-dividends")
    liquidation = procedure(cast, "liquidation", meeting="2025-07-28")
    assert [(each.day, each.is_provisional) for each in derived(cast, "notice")] == [(d("2025-06-30"), True)]

    update(cast, liquidation, convened="2025-06-16")

    assert [(each.day, each.is_provisional) for each in derived(cast, "notice")] == [(d("2025-06-16"), False)]


def test_a_given_notice_closes_the_duty_of_its_own_series_alone(cast):
    office, other = Office(cast), cast.series(name="Other")
    office.person("Alva")
    procedure(cast, "liquidation", meeting="2025-09-01")
    assert the(cast, "notice", series=office.series).url == office.draft("liquidation").get_absolute_url()

    give(office, "liquidation")

    assert the(cast, "notice", series=office.series).done_on == d("2025-06-16")
    assert the(cast, "notice", series=other).is_open


def test_moving_the_new_last_day_calls_for_a_new_reminder(cast):
    office = Office(cast)
    office.person("Alva")
    acting = {**office.acting, "procedure": procedure(cast, "parent_merger", announced="2025-06-16")}
    window_days.set_new_last_day(**acting, day=d("2025-08-15"))
    give(office, "new_last_day")
    assert the(cast, "reminder").is_done

    window_days.set_new_last_day(**acting, day=d("2025-08-01"), reason="Sooner.")

    assert [(each.day, each.is_open) for each in derived(cast, "reminder")] == [(d("2025-07-04"), True)]
    set_aside(user=office.user, notice=office.draft("new_last_day"), reason="Later.")
    actions.facts_changed(cast.company)
    assert the(cast, "reminder").is_open


def test_a_bonus_issue_needs_notice_only_where_the_terms_say_so(cast):
    each_preset(cast)
    action = cast.event("bonus_issue", d("2025-07-18"), resolved=d("2025-07-11"), **BONUS)
    assert by_series(cast, "notice") == {"discount-floor-and-cap": "2025-06-20"}

    actions.cancel_action(user=cast.secretary, action=action, reason="Called off.")

    assert derived(cast, "notice") == []


def test_a_series_that_has_ended_has_nobody_to_tell(cast):
    cast.series(exercise_periods=[{"start": "2025-02-03", "end": "2025-02-28"}])
    procedure(cast, meeting="2025-09-01")

    assert derived(cast, "notice") == []


def test_new_terms_are_due_for_every_event_and_close_on_approval(cast):
    desk = Desk(cast, price="190", recalculation={"due_bank_days": 2})
    desk.rights_issue()
    later = {"period_start": d("2025-12-10"), "period_end": d("2025-12-23")}
    figures = {"shares_before": 1_500_000, "max_new_shares": 1, "issue_price": Fraction(1)}
    cast.event("rights_issue", d("2025-12-05"), **figures, **later)
    assert days(cast, "new_terms") == ["2025-07-08", "2025-12-30"]

    desk.fix_new_terms()

    assert [each.done_on for each in derived(cast, "new_terms")] == [d("2025-07-08"), None]


def test_payments_are_grouped_by_day_and_close_when_all_have_paid(cast):
    desk = Desk(cast)
    derived(cast)
    alva, bo = desk.notice(100), desk.notice(100, "Bo")
    payment = the(cast, "payment")
    assert (payment.day, payment.note) == (d("2025-06-19"), "Unpaid subscription notices: 2.")

    desk.pay(alva)
    assert the(cast, "payment").note == "Unpaid subscription notices: 1."

    subscription_corrections.reject(**desk.acting, reason="Unpaid.", notices=desk.only(bo))
    assert the(cast, "payment").is_done


def test_a_filing_closes_on_arrival_and_opens_if_it_is_taken_back(cast):
    desk = Desk(cast)
    desk.notice(100)
    desk.carry_through()
    filing = filings.prepare_filing(**desk.acting)
    assert the(cast, "filing").is_open

    filings.record_filing(user=desk.user, filing=filing, day=d("2025-06-16"))
    assert the(cast, "filing").done_on == d("2025-06-16")

    filings.undo_filing(user=desk.user, filing=filing, reason="It never arrived.")
    assert the(cast, "filing").is_open


def test_an_issue_has_duties_from_its_resolution_until_it_is_filed(cast):
    play = Play(cast)
    assert derived(cast, issue=play.issue) == []

    play.to_payment()
    assert [(each.kind, str(each.day), each.is_done) for each in derived(cast, issue=play.issue)] == [
        ("closes", "2025-06-05", True),
        ("payment", "2025-06-12", False),
        ("filing", "2025-12-02", False),
    ]

    play.file()
    assert all(each.is_done for each in derived(cast, issue=play.issue))


def test_a_rights_issue_is_to_be_filed_within_six_months(cast):
    Desk(cast).rights_issue(resolved=d("2025-06-13"))

    filing = the(cast, "event_filing")

    assert (filing.day, filing.source) == (d("2025-12-15"), "ABL 13:27")


def test_a_report_date_turns_the_outer_dates_into_real_ones(cast):
    period = {"start": "2026-04-01", "end": "2026-06-10", "after_report": "4 weeks"}
    series = cast.series(exercise_periods=[period])
    assert [(str(each.day), each.is_provisional) for each in derived(cast)] == [
        ("2026-04-01", True),
        ("2026-06-10", True),
    ]

    window_days.set_report_dates(user=cast.secretary, series=series, days={1: d("2026-04-28")})

    assert [(str(each.day), each.is_provisional, each.note) for each in derived(cast)] == [
        ("2026-04-29", False, ""),
        ("2026-05-26", False, ""),
    ]


def test_a_changed_share_count_is_disclosed_on_a_regulated_market_only(cast):
    shares_become(cast, 1_100_000, "2024-03-05")
    shares_become(cast, 1_200_000, "2025-06-10")
    assert derived(cast) == []

    list_on(cast)

    assert days(cast, "disclosure") == ["2025-06-30"]


def test_a_tick_says_who_and_when_and_holds_until_the_figures_change(cast):
    deadline = disclosure(cast)
    with pytest.raises(PermissionDenied):
        deadlines.tick_off(user=cast.director, deadline=deadline)

    deadlines.tick_off(user=cast.secretary, deadline=deadline)
    cast.series()
    ticked = the(cast, "disclosure")
    assert (ticked.ticked_by, ticked.ticked_at.date(), ticked.status[0]) == (
        cast.secretary,
        d("2025-06-16"),
        "Done",
    )

    shares_become(cast, 1_300_000, "2025-06-16")
    assert the(cast, "disclosure").is_open


def test_only_a_missed_duty_can_be_set_aside_and_none_that_is_seen_can_be_ticked(cast):
    cast.series()
    procedure(cast, meeting="2025-09-01")
    acting = {"user": cast.secretary, "deadline": the(cast, "notice")}
    with pytest.raises(Refusal, match="closes by itself"):
        deadlines.tick_off(**acting)
    with pytest.raises(Refusal, match="Only a missed"):
        deadlines.set_aside(**acting, reason="Too soon.")

    cast.go_to(d("2025-07-02"))
    deadlines.set_aside(**acting, reason="The only holder has waived it.")
    assert the(cast, "notice").status[0] == "Set aside"

    deadlines.reopen(**acting)
    assert the(cast, "notice").is_late


def test_deriving_again_changes_nothing_and_an_idle_sweep_does_nothing(cast, django_assert_num_queries):
    each_preset(cast)
    procedure(cast, meeting="2025-09-01")
    deadline_mail.sweep()
    derived(cast)
    before = list(Deadline.objects.values())

    for series in cast.company.series_set.all():
        deadlines.follow_series(series)
    cast.work()
    assert list(Deadline.objects.values()) == before

    with django_assert_num_queries(2):
        deadlines.sweep()
        deadline_mail.sweep()
    assert not Job.objects.filter(state="waiting").exists()


def test_no_new_last_day_is_asked_for_once_the_merger_is_completed(cast):
    cast.series()
    merger = procedure(cast, "parent_merger", announced="2025-03-03")
    assert the(cast, "new_last_day").is_late

    update(cast, merger, completed="2025-06-16")

    assert derived(cast, "new_last_day") == []
