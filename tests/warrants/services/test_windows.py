from datetime import date
from fractions import Fraction

import pytest
from django.core.exceptions import PermissionDenied

from issuers.base.errors import Refusal
from issuers.services.procedures import cancel_procedure, record_procedure, update_procedure
from warrants.services import window_days
from warrants.services.chain import why_not_reached
from warrants.services.holders import create_holder
from warrants.services.terms import standing_on
from warrants.services.windows import Windows, last_exercise_day, window_on

d = date.fromisoformat
YEAR = [{"start": "2025-01-01", "end": "2025-12-31"}]
AFTER_REPORT = [{"start": "2025-04-01", "end": "2025-06-10", "after_report": "4 weeks"}]
SPLIT = {"shares_before": 1_000_000, "shares_after": 2_000_000}


def dated(days):
    return {name: d(day) for name, day in days.items()}


def record(cast, kind, **days):
    return record_procedure(user=cast.secretary, company=cast.company, kind=kind, **dated(days))


def update(cast, procedure, reason="", **days):
    return update_procedure(user=cast.secretary, procedure=procedure, reason=reason, **dated(days))


def after_report(cast):
    series = cast.series(
        "fixed-all-dividends", exercise_periods=AFTER_REPORT, exercise={"insider_extension": "30 days"}
    )
    window_days.set_report_dates(user=cast.secretary, series=series, days={1: d("2025-04-28")})
    return series


def test_a_held_notice_is_released_by_the_boards_approval(cast):
    series = cast.series(exercise_periods=YEAR)
    issue = cast.event(
        "rights_issue", d("2025-05-20"), resolved=d("2025-05-15"), period_start=d("2025-05-22"),
        period_end=d("2025-06-05"), shares_before=1_000_000, max_new_shares=500_000, issue_price=Fraction(10),
    )  # fmt: skip
    cast.prices(20, d("2025-05-22"), d("2025-06-05"))
    assert window_on(series, d("2025-05-05")).state == "open"
    held = window_on(series, d("2025-05-06"))
    assert (held.state, held.clause, held.execution.executable_from) == ("held", "6.3", None)
    assert [event.key for event in held.execution.waits_for] == [issue.pk]
    cast.approve()
    assert window_on(series, d("2025-05-06")).execution.executable_from == d("2025-06-16")
    assert [window_on(series, d(day)).state for day in ("2025-06-15", "2025-06-16")] == ["held", "open"]


def test_a_split_is_preliminary_until_after_its_record_date(cast):
    series = cast.series(exercise_periods=YEAR)
    cast.event("split", d("2025-06-16"), **SPLIT)
    cast.approve()
    states = [window_on(series, d(f"2025-06-{day}")).state for day in (15, 16, 17, 18)]
    assert states == ["open", "preliminary", "preliminary", "open"]


def test_an_event_entered_late_is_preliminary_until_the_corrections_after_it_are_approved(cast):
    series = cast.series(exercise_periods=YEAR)
    cast.event("split", d("2025-06-02"), **SPLIT)
    cast.approve()
    cast.event("bonus_issue", d("2025-05-02"), shares_before=500_000, shares_after=1_000_000)
    cast.approve()
    assert window_on(series, d("2025-06-16")).state == "preliminary"
    cast.approve()
    assert window_on(series, d("2025-06-16")).state == "open"


class TestEarlyFixing:
    """Told on Monday 16 June. With 12 and 13 June between, the 20 days are 13 May to 11 June."""

    @pytest.fixture
    def merger(self, cast):
        self.series = cast.series("discount-floor-and-cap")
        cast.prices(9, d("2025-05-01"), d("2025-06-13"))
        cast.prices(2, d("2025-05-13"), d("2025-06-11"))
        return record(cast, "merger", holders_told="2025-06-16", meeting="2025-08-20")

    def test_the_board_fixes_the_strike_from_the_days_before_the_notice(self, cast, merger):
        window = window_on(self.series, d("2025-06-16"))
        assert (window.state, window.is_early, window.execution.strike_unfixed) == ("held", True, True)
        decision = cast.approve()
        assert standing_on(self.series, d("2025-06-16")).position.strike == Fraction("1.40")
        assert window_on(self.series, d("2025-06-16")).state == "open_early"
        assert (
            "Merger opened exercise early" in cast.client(cast.reader).get(decision.get_absolute_url()).text
        )

    @pytest.mark.parametrize(("price", "strike", "corrections"), [(1, "0.70", 1), (2, "1.40", 0)])
    def test_it_is_fixed_anew_if_the_merger_falls_away(self, cast, merger, price, strike, corrections):
        cast.approve()
        cast.go_to(d("2025-09-01"))
        update(cast, merger, fell_away="2025-08-20")
        cast.go_to(d("2026-06-01"))
        cast.work()
        assert window_on(self.series, d("2026-06-01")).state == "held"
        cast.prices(price, d("2026-04-01"), d("2026-05-29"))
        assert len([cast.approve(each) for each in cast.open_decisions()]) == corrections
        assert window_on(self.series, d("2026-06-01")).state == "open"
        assert standing_on(self.series, d("2026-06-01")).position.strike == Fraction(strike)


class TestReach:
    def test_a_report_date_shortens_the_life(self, cast):
        series = after_report(cast)
        assert last_exercise_day(series) == d("2025-05-26")
        assert why_not_reached(series, cast.event("split", d("2025-05-26"), **SPLIT)) is None
        assert "2025-05-26" in why_not_reached(series, cast.event("split", d("2025-05-27"), **SPLIT))

    def test_a_new_last_day_shortens_it_until_the_merger_falls_away(self, cast):
        series, merger = cast.series(), record(cast, "parent_merger", announced="2025-04-01")
        window_days.set_new_last_day(
            user=cast.secretary, series=series, procedure=merger, day=d("2025-05-31")
        )
        cast.event("split", d("2025-06-02"), **SPLIT)
        assert cast.open_decisions() == []
        update(cast, merger, fell_away="2025-06-16")
        assert len(cast.open_decisions()) == 1

    def test_arbitration_extends_it_unless_it_was_entered_by_mistake(self, cast):
        series = after_report(cast)
        split = cast.event("split", d("2025-06-12"), **SPLIT)
        buy_out = record(cast, "buy_out", arbitration_requested="2025-05-20")
        assert (last_exercise_day(series), why_not_reached(series, split)) == (None, None)
        cancel_procedure(user=cast.secretary, procedure=buy_out, reason="Another company.")
        assert why_not_reached(series, split)

    def test_one_holders_extension_extends_it(self, cast):
        series = after_report(cast)
        one, other = (create_holder(user=cast.secretary, company=cast.company, name=name) for name in "AB")
        bar = dated({"barred_from": "2025-05-01", "bar_ended": "2025-06-10"})
        window_days.grant_extension(
            user=cast.secretary, series=series, holder=one, reason="The board.", **bar
        )
        assert [last_exercise_day(series, each) for each in (one, other)] == [
            d("2025-07-10"),
            d("2025-05-26"),
        ]
        assert why_not_reached(series, cast.event("split", d("2025-07-10"), **SPLIT)) is None

    def test_a_notice_held_at_the_end_of_the_period_gets_the_new_terms(self, cast):
        series = after_report(cast)
        assert (
            why_not_reached(series, cast.event("split", d("2025-06-10"), resolved=d("2025-06-04"), **SPLIT))
            is None
        )
        assert why_not_reached(
            series, cast.event("split", d("2025-06-11"), resolved=d("2025-06-05"), **SPLIT)
        )


def test_many_days_are_answered_from_one_reading(cast, django_assert_max_num_queries):
    series = cast.series(exercise_periods=YEAR)
    for month in range(1, 9):
        cast.event("split", date(2025, month, 10), **SPLIT)
    record(cast, "liquidation", meeting="2025-12-01")
    with django_assert_max_num_queries(11):
        windows = Windows(series)
        states = {windows.on(date(2025, month, 5)).state for month in range(1, 13)}
    assert states == {"open", "preliminary"}


@pytest.mark.parametrize(
    ("kind", "days", "field"),
    [
        ("merger", {"holders_told": "2025-06-01"}, "meeting"),
        ("merger", {"meeting": "2025-09-01", "resolved": "2025-09-01"}, "resolved"),
        ("merger", {"meeting": "2025-06-02", "resolved": "2025-06-01"}, "resolved"),
        ("merger", {"meeting": "2025-06-02", "completed": "2025-06-03"}, "resolved"),
        ("buy_out", {"announced": "2025-06-01", "ruling_final": "2025-06-02"}, "arbitration_requested"),
        ("bankruptcy", {"resolved": "2025-06-02", "fell_away": "2025-06-01"}, "fell_away"),
        (
            "bankruptcy",
            {"resolved": "2025-06-01", "completed": "2025-06-02", "fell_away": "2025-06-02"},
            "fell_away",
        ),
    ],
)
def test_impossible_stages_are_refused_at_their_field(cast, kind, days, field):
    with pytest.raises(Refusal) as refusal:
        record(cast, kind, **days)
    assert refusal.value.field == field


def test_a_procedure_is_recorded_once_by_a_secretary_and_changed_with_a_reason(cast):
    merger = record(cast, "merger", meeting="2025-09-01")
    with pytest.raises(Refusal, match="already under way"):
        record(cast, "merger", meeting="2025-10-01")
    with pytest.raises(PermissionDenied):
        update_procedure(user=cast.chair, procedure=merger)
    with pytest.raises(Refusal, match="Give a reason"):
        update(cast, merger, meeting="2025-10-01")
    update(cast, merger, "Postponed.", meeting="2025-10-01")
    assert merger.history.first().history_change_reason == "Postponed."


def test_days_outside_the_terms_are_refused(cast):
    series, merger = after_report(cast), record(cast, "parent_merger", announced="2025-03-01")
    own = {"user": cast.secretary, "series": series}
    with pytest.raises(Refusal, match="no day to subscribe"):
        window_days.set_report_dates(**own, days={1: d("2025-06-10")}, reason="Moved.")
    with pytest.raises(Refusal, match="2025-04-30 at the latest"):
        window_days.set_new_last_day(**own, procedure=merger, day=d("2025-05-01"))
    holder = create_holder(user=cast.secretary, company=cast.company, name="A")
    bar = {
        "holder": holder,
        "reason": "The board.",
        "barred_from": d("2025-05-01"),
        "bar_ended": d("2025-06-10"),
    }
    with pytest.raises(Refusal, match="to 2025-07-10"):
        window_days.grant_extension(**own, **bar, until=d("2025-07-11"))
    window_days.grant_extension(**own, **bar, until=d("2025-07-10"))
    with pytest.raises(Refusal, match="already recorded"):
        window_days.grant_extension(**own, **bar)


@pytest.mark.parametrize(
    ("days", "field"),
    [
        ({"resolved": d("2025-05-22")}, "resolved"),
        ({"last_day_to_take_part": d("2025-05-15")}, "last_day_to_take_part"),
        ({"by_board": True, "last_day_to_take_part": d("2025-05-22")}, "last_day_to_take_part"),
    ],
)
def test_an_events_resolution_must_fit_its_days(cast, days, field):
    with pytest.raises(Refusal) as refusal:
        cast.event(
            "warrant_issue", d("2025-05-20"), period_start=d("2025-05-22"), period_end=d("2025-06-05"), **days
        )
    assert refusal.value.field == field
