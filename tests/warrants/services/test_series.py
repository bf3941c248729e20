from datetime import date
from fractions import Fraction as F

import pytest

from issuers.base.errors import Refusal
from issuers.models import Stance
from issuers.services.decisions import withdraw
from tests.cast import TODAY, preset_terms
from tests.warrants.services.test_recalculations import dividend, in_force, proposed, split
from warrants.rules.position import InForce
from warrants.services import series as service
from warrants.services.terms import version_on

COARSE = {"recalculation": {"strike_step": "1"}}


def amend(cast, series, applies_from=TODAY, **changes):
    terms = preset_terms(**changes)
    return service.propose_amendment(
        user=cast.secretary,
        series=series,
        terms=terms,
        applies_from=applies_from,
        reason="The law requires it.",
    )


def test_a_series_can_be_corrected_until_the_board_has_approved_something(cast):
    series = cast.series()
    split(cast, date(2025, 5, 5))
    service.correct_series(user=cast.secretary, series=series, terms=preset_terms(strike={"price": "30"}))
    assert proposed(cast) == (15, 2)
    cast.approve()
    with pytest.raises(Refusal, match="amendment"):
        service.correct_series(user=cast.secretary, series=series, terms=preset_terms())
    with pytest.raises(Refusal, match="amendment"):
        service.set_opening(user=cast.secretary, series=series, position=None)


def test_a_strike_under_the_quota_value_is_refused(cast):
    with pytest.raises(Refusal, match=r"quota value, 0\.10"):
        cast.series(strike={"price": "0.09"})


def test_an_opening_position_replaces_the_fixing_and_the_events_before_it(cast):
    series = cast.series("premium-expert-review")
    split(cast, date(2025, 1, 2), after=5_000_000)
    split(cast, date(2025, 5, 5))
    position = InForce(strike=F("66.02"), shares_per_warrant=F("1.1"))
    service.set_opening(user=cast.secretary, series=series, position=position, opening_on=date(2025, 1, 2))
    assert in_force(series) == (F("66.02"), F("1.1"))
    assert proposed(cast) == (33, F("2.2"))


def test_dividends_before_the_opening_position_count_but_are_not_compensated_twice(cast):
    series = cast.series("fixed-large-dividends")
    service.set_opening(
        user=cast.secretary,
        series=series,
        position=InForce(strike=F(20), shares_per_warrant=F(1)),
        opening_on=date(2025, 2, 1),
        opening_dividends=F(5),
        opening_compensated=F(2),
    )
    cast.prices("10", date(2025, 2, 3), date(2025, 6, 13))
    dividend(cast, "1", date(2025, 3, 20), date(2025, 4, 1))
    assert proposed(cast) == (F("18.18"), F("1.1"))  # 6 - 3 - 2 = 1


def test_an_amendment_applies_from_its_day_once_approved(cast):
    series = cast.series()
    version = amend(cast, series, date(2025, 6, 1), **COARSE)
    assert version_on(series, TODAY) != version
    cast.approve()
    assert [version_on(series, date(2025, *day)) == version for day in ((5, 31), (6, 1))] == [False, True]
    split(cast, date(2025, 5, 5), 2, 3)
    split(cast, date(2025, 6, 2), 2, 3)
    assert cast.approve().recalculation.after.strike == F("13.33")
    assert proposed(cast)[0] == 9  # 8.886… to whole kronor


def test_a_rejected_or_withdrawn_amendment_changes_nothing(cast):
    series = cast.series()
    cast.decide(Stance.REJECT, amend(cast, series, **COARSE).decision)
    pending = amend(cast, series, **COARSE)
    with pytest.raises(Refusal, match="already awaits"):
        amend(cast, series, strike={"price": "1"})
    withdraw(user=cast.secretary, decision=pending.decision, reason="Second thoughts")
    assert version_on(series, TODAY).terms == preset_terms()


def test_correcting_the_series_voids_an_amendment_to_the_earlier_entry(cast):
    series = cast.series()
    amend(cast, series, **COARSE)
    service.correct_series(user=cast.secretary, series=series, terms=preset_terms(strike={"price": "30"}))
    assert not cast.open_decisions()


def test_an_amendment_and_an_opening_position_cannot_contradict_each_other(cast):
    series = cast.series()
    amend(cast, series, strike={"price": "16"})
    position = InForce(strike=F(10), shares_per_warrant=F(2))
    service.set_opening(user=cast.secretary, series=series, position=position, opening_on=date(2025, 1, 2))
    assert not cast.open_decisions()
    with pytest.raises(Refusal, match="opening position"):
        amend(cast, series, strike={"price": "16"})
