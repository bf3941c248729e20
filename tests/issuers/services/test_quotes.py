from datetime import date
from fractions import Fraction as F

import pytest

from issuers.base.errors import Refusal
from issuers.base.prices import DayQuote
from issuers.models import Quote
from issuers.services import quotes

MONDAY, FRIDAY = date(2025, 5, 5), date(2025, 5, 9)


def store(cast, rows, **options):
    return quotes.store_quotes(user=cast.secretary, security=cast.share, rows=rows, source="file", **options)


def test_storing_twice_changes_nothing(cast):
    assert len(cast.prices("10", MONDAY, FRIDAY).new) == 5
    cast.work()
    again = cast.prices("10", MONDAY, FRIDAY)
    assert (again.new, again.changed, again.unchanged) == ([], [], 5)
    assert Quote.history.filter(history_user=cast.secretary).count() == Quote.history.count() == 5
    assert not cast.company.jobs.filter(state="waiting")


def test_figures_come_back_exactly(cast):
    row = DayQuote(MONDAY, high=F("1.0779999494552612"), low=F(1, 3), turnover=F("123456789012345.67"))
    store(cast, [row])
    assert quotes.quotes_between(cast.share, MONDAY, MONDAY) == [row]


def test_a_price_is_replaced_only_after_the_difference_was_seen(cast):
    cast.prices("10", MONDAY, MONDAY)
    rows = [DayQuote(MONDAY, bid=F(12)), DayQuote(FRIDAY, bid=F(12))]
    seen = quotes.compare_quotes(cast.share, rows).fingerprint
    store(cast, rows)
    assert [quote.bid for quote in Quote.objects.all()] == [10, 12]
    cast.prices("11", MONDAY, MONDAY)
    with pytest.raises(Refusal, match="have changed since"):
        store(cast, rows, replacing=seen)
    store(cast, rows, replacing=quotes.compare_quotes(cast.share, rows).fingerprint)
    assert [version.bid for version in Quote.objects.first().history.all()] == [12, 11, 10]


def test_a_file_without_a_column_leaves_that_figure_alone(cast):
    cast.prices("10", MONDAY, MONDAY)
    row = DayQuote(MONDAY, high=F(11), low=F(9), bid_unknown=True)
    assert quotes.compare_quotes(cast.share, [row], ["high", "low"]).unchanged == 1


def test_confirming_no_quote_never_overwrites_a_price(cast):
    cast.prices("10", MONDAY, MONDAY)
    quotes.confirm_no_quote(user=cast.secretary, security=cast.share, days=[MONDAY, FRIDAY])
    assert [quote.is_empty for quote in Quote.objects.all()] == [False, True]
    assert quotes.missing_days(cast.share, MONDAY, FRIDAY) == [date(2025, 5, day) for day in (6, 7, 8)]


@pytest.mark.parametrize(("day", "why"), [(date(2025, 6, 6), "closed"), (date(2025, 6, 17), "future")])
def test_impossible_days_are_refused(cast, day, why):
    with pytest.raises(Refusal, match=why):
        store(cast, [DayQuote(MONDAY, bid=F(1)), DayQuote(day, bid=F(1))])
    assert not Quote.objects.exists()


@pytest.mark.parametrize(
    "figures", [{"high": F(2)}, {"high": F(1), "low": F(2)}, {}, {"bid": F(1), "no_quote": True}]
)
def test_a_typed_day_must_make_sense(figures):
    with pytest.raises(Refusal):
        quotes.typed_quote(MONDAY, **figures)
