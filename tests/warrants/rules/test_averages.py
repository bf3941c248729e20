from datetime import date
from fractions import Fraction

import pytest

from issuers.base.prices import DayQuote
from warrants.rules.recalculation import MissingPrices, NeedsInput

from .builders import (
    ALL_DIVIDENDS,
    FLOOR_AND_CAP,
    NET_STRIKE,
    dividend,
    flat,
    rights_issue,
    says,
    step,
    terms,
)

MIXED_WEEK = [
    {
        "date": "2024-09-09",
        "high": "12",
        "low": "10",
        "bid": "1",
        "average": "11.5",
        "volume": 100,
        "turnover": 1150,
    },
    {"date": "2024-09-10", "high": "0", "low": "0", "bid": "9"},
    {"date": "2024-09-11"},
    {"date": "2024-09-12", "volume": 100, "turnover": 800},  # traded outside the order book
    {"date": "2024-09-13", "high": "11", "low": "10", "average": "10.5", "volume": 200, "turnover": 2100},
    {"date": "2024-09-16", "high": "99", "low": "99"},
]


def measured(rows, method="high_low"):
    return step(
        terms(ALL_DIVIDENDS, recalculation={"method": method}), rights_issue(), prices={"share": rows}
    )


@pytest.mark.parametrize(
    ("method", "average"),
    [
        ("high_low", (11 + 9 + Fraction("10.5")) / 3),
        ("daily_vwap", (Fraction("11.5") + 9 + Fraction("10.5")) / 3),
        ("vwap", Fraction(1150 + 800 + 2100, 400)),
    ],
)
def test_each_method_counts_the_days_in_its_own_way(method, average):
    assert measured(MIXED_WEEK, method).average == average


def test_the_table_says_why_each_day_counted():
    [table] = measured(MIXED_WEEK).working.tables
    assert [row.exact for row in table.rows] == ["11", "9", None, None, "10.5"]
    assert table.rows[1].cells == ("2024-09-10", "–", "–", "9.00", "9.00", "No paid price: the closing bid")
    assert len(table.headings) == 6
    assert table.exact_average == "61/6"


def test_every_missing_day_of_a_step_is_named_at_once():
    share = flat(10, "2024-09-10", "2024-09-12")
    with pytest.raises(MissingPrices, match="2024-09-09, 2024-09-13") as caught:
        step(
            NET_STRIKE,
            rights_issue(right_quotes="right"),
            prices={"share": share, "right": flat(1, last="2024-09-12")},
        )
    assert caught.value.days == {"share": [date(2024, 9, 9), date(2024, 9, 13)], "right": [date(2024, 9, 13)]}


def test_gaps_before_the_proposal_and_after_the_ex_date_are_named_together():
    gaps = [date(2024, 7, 31), date(2024, 10, 4)]
    with pytest.raises(MissingPrices) as caught:
        step(
            FLOOR_AND_CAP,
            dividend("3"),
            prices={"share": [row for row in flat(10) if row["date"] not in gaps]},
        )
    assert caught.value.days == {"share": gaps}


def test_a_row_on_a_closed_day_is_ignored_with_a_warning():
    rows = [*flat(10), {"date": "2024-09-07", "bid": "99"}, {"date": "2024-09-14", "bid": "99"}]
    event = rights_issue(period={"start": "2024-09-06", "end": "2024-09-13"})
    taken = step(ALL_DIVIDENDS, event, prices={"share": rows})
    assert taken.average == 10
    assert says(taken.warnings, "closed on 2024-09-07,")


def test_a_day_that_may_have_had_a_bid_is_named():
    rows = [*flat(10, last="2024-09-12"), DayQuote(date(2024, 9, 13), bid_unknown=True)]
    assert says(measured(rows).warnings, "no paid price on 2024-09-13")


def test_a_high_below_the_low_is_named():
    rows = [*flat(10, last="2024-09-12"), {"date": "2024-09-13", "high": "9", "low": "11"}]
    assert says(measured(rows).warnings, "below the lowest on 2024-09-13")


@pytest.mark.parametrize(
    ("method", "row"),
    [
        ("high_low", {"high": "10", "bid": "9"}),
        ("daily_vwap", {"high": "10", "low": "10", "bid": "9"}),
        ("vwap", {"high": "10", "low": "10", "volume": 5}),
    ],
)
def test_a_traded_day_without_the_figures_never_drops_out_silently(method, row):
    with pytest.raises(NeedsInput, match="trade on 2024-09-13"):
        measured([*flat(10, last="2024-09-12"), {"date": "2024-09-13", **row}], method)


def test_a_period_without_any_quote_needs_a_person():
    with pytest.raises(NeedsInput, match="no price that counts"):
        measured([{"date": row["date"]} for row in flat(10)])


def test_an_unlisted_share_needs_a_valuation_whatever_prices_there_are():
    with pytest.raises(NeedsInput) as caught:
        step(ALL_DIVIDENDS, rights_issue(), company={"listed": False})
    assert caught.value.field == "average"

    valued = step(
        ALL_DIVIDENDS, rights_issue(average="8", valued_by="Värdering AB"), company={"listed": False}
    )
    assert valued.after.strike == Fraction("10.67")  # R = 1, so 12 x 8 / 9
    assert valued.price_basis == ()
    assert "Värdering AB" in [fact.value for fact in valued.working.facts]
