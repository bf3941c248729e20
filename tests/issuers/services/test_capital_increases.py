from datetime import date
from fractions import Fraction as F

import pytest

from issuers.base.errors import Refusal
from issuers.services import capital
from issuers.services.capital import Holding
from issuers.services.companies import add_share_class


def increase(cast, day, shares, **changes):
    values = {"share_class": cast.share_class, "share_capital": F(shares, 10), "currency": "SEK"} | changes
    return capital.record_increase(
        user=cast.secretary, company=cast.company, day=day, shares=shares, **values
    )


def state(cast, day, shares, treasury=0):
    return capital.record_capital(
        user=cast.secretary,
        company=cast.company,
        day=day,
        share_capital=F(shares, 10),
        holdings={cast.share_class: Holding(shares, treasury)},
    )


def totals(cast):
    return [(record.shares, record.share_capital) for record in capital.capital_history(cast.company)][::-1]


def test_increases_add_up_in_whatever_order_they_are_entered(cast):
    increase(cast, date(2025, 5, 1), 300)
    first = increase(cast, date(2025, 3, 1), 1000)
    increase(cast, date(2025, 3, 1), 5)
    assert totals(cast)[1:] == [(1_001_000, 100_100), (1_001_005, F("100100.5")), (1_001_305, F("100130.5"))]
    capital.undo_increase(user=cast.secretary, record=first, reason="Wrong day")
    assert totals(cast)[1:] == [(1_000_005, F("100000.5")), (1_000_305, F("100030.5"))]


def test_stated_totals_stand_and_later_increases_build_on_them(cast):
    increase(cast, date(2025, 5, 1), 300)
    stated = state(cast, date(2025, 4, 1), 2_000_000, treasury=7)
    early = increase(cast, date(2025, 3, 1), 1000)
    assert [shares for shares, _capital in totals(cast)] == [1_000_000, 1_001_000, 2_000_000, 2_000_300]
    assert capital.capital_on(cast.company, date(2025, 5, 1)).treasury_shares == 7
    assert capital.stated_after(early) == stated


def test_an_increase_in_a_class_that_had_no_shares(cast):
    other = add_share_class(user=cast.secretary, company=cast.company, name="A", votes=F(10))
    increase(cast, date(2025, 5, 1), 1)
    increase(cast, date(2025, 3, 1), 100, share_class=other)
    assert capital.capital_on(cast.company, date(2025, 5, 1)).votes == 1_001_001


def test_what_cannot_be_added_up_is_refused(cast):
    with pytest.raises(Refusal, match="needs an earlier entry"):
        increase(cast, date(2019, 1, 1), 1)
    with pytest.raises(Refusal, match="is in EUR"):
        increase(cast, date(2025, 1, 1), 1, currency="EUR")
    record = increase(cast, date(2025, 1, 1), 10)
    with pytest.raises(Refusal, match="follows from a registration"):
        capital.remove_capital(user=cast.secretary, record=record)
    with pytest.raises(Refusal, match="needs an earlier entry"):
        capital.remove_capital(user=cast.secretary, record=cast.company.capitalrecord_set.last())
    assert totals(cast) == [(1_000_000, 100_000), (1_000_010, 100_001)]
