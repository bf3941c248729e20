from datetime import date
from fractions import Fraction

import pytest

from issuers.base.prices import DayQuote
from issuers.models import PriceAlert, Quote
from issuers.services.quotes import store_quotes
from tests.api import Caller, logged

THURSDAY = {"day": "2025-06-12", "high": "12.40", "low": "11.9", "volume": "8000", "turnover": "97200"}
FRIDAY = {"day": "2025-06-13", "no_quote": True}


@pytest.fixture
def api(cast):
    caller = Caller(cast)
    caller.quotes = f"securities/{caller.list('securities/', kind='share')[0]['id']}/quotes/"
    return caller


def test_a_feed_can_send_the_same_days_every_night(api, cast):
    first = api.post(api.quotes, quotes=[FRIDAY, THURSDAY], source="Nightly")
    again = api.post(api.quotes, quotes=[THURSDAY | {"high": "12.4", "bid": "0"}, FRIDAY])

    assert [(each["added"], each["unchanged"]) for each in (first, again)] == [(2, 0), (0, 2)]
    page = api.get(api.quotes, limit=1)
    absent = {"bid": None, "average": None, "no_quote": False, "bid_unknown": False}
    assert page["results"] == [THURSDAY | {"low": "11.90", "turnover": "97200.00"} | absent]
    assert api.list(page["next"]) == api.list(api.quotes, first_day="2025-06-13")
    assert api.list(page["next"])[0]["no_quote"]
    assert set(Quote.history.values_list("history_user", "history_change_reason")) == {
        (cast.secretary.pk, "Nightly")
    }
    assert [line for line in logged(cast.company) if "prices" in line] == [
        f"Sara Secretary imported prices for {cast.share}. Through the API, with the token “Feed”."
    ]


def test_every_faulty_row_is_named_and_nothing_is_stored(api):
    rows = [
        THURSDAY,
        {"day": "2025-06-02", "high": 12.4, "low": 12},
        {"day": "2025-06-03", "high": "11", "low": "12"},
        {"day": "2025-06-04"},
        {"day": "2025-06-05", "bid": "12,40", "volume": "-1", "turnover": "1" * 41, "close": "12"},
        "2025-06-09",
    ]
    status, _code, problems = api.fails("post", api.quotes, {"quotes": rows})

    assert status == 400
    assert {field.removeprefix("quotes.") for field in problems} == {
        *("1.high", "1.low", "2.high", "3", "4.bid", "4.volume", "4.turnover", "4.close", "5")
    }
    assert "in quotes" in problems["quotes.1.high"]
    assert list(api.fails("post", api.quotes, {"quotes": [FRIDAY, THURSDAY, FRIDAY]})[2]) == [
        "quotes.0.day",
        "quotes.2.day",
    ]
    assert api.fails("post", api.quotes, {"quotes": [THURSDAY, FRIDAY | {"day": "2025-06-06"}]}) == (
        422,
        "refused",
        {"quotes": "The exchange was closed on 2025-06-06."},
    )
    assert api.fails("post", api.quotes, {"quotes": [{}] * 5001})[2] == {
        "quotes": "May have at most 5000 entries."
    }
    assert not Quote.objects.exists()


def test_a_stored_price_changes_only_when_asked_and_an_approval_that_rests_on_it_is_flagged(api, cast):
    cast.series()
    period = {"period_start": date(2025, 5, 8), "period_end": date(2025, 5, 9)}
    cast.event(
        "rights_issue",
        date(2025, 5, 6),
        **period,
        shares_before=10**6,
        max_new_shares=1000,
        issue_price=Fraction(1),
    )
    api.post(api.quotes, quotes=[{"day": "2025-05-08", "bid": "16"}, {"day": "2025-05-09", "bid": "16"}])
    decision = cast.approve()
    body = {"quotes": [THURSDAY, {"day": "2025-05-09", "bid": "17"}]}

    def bids():
        return [row["bid"] for row in api.list(api.quotes)]

    assert api.fails("post", api.quotes, body) == (
        409,
        "quotes_differ",
        {"quotes.1": "2025-05-09 is stored with: bid 16."},
    )
    assert bids() == ["16.00", "16.00"]
    kept = api.post(api.quotes, **body, on_difference="keep")
    assert kept == {"added": 1, "unchanged": 0, "kept": ["2025-05-09"], "replaced": [], "alerts": 0}
    assert bids() == ["16.00", "16.00", None]
    replaced = api.post(api.quotes, **body, on_difference="replace")
    assert replaced == {"added": 0, "unchanged": 1, "kept": [], "replaced": ["2025-05-09"], "alerts": 1}
    assert (bids(), PriceAlert.objects.get().decision) == (["16.00", "17.00", None], decision)


def test_a_feed_can_take_over_from_a_file_that_had_no_bid_column(api, cast):
    traded = DayQuote(date(2025, 6, 12), high=Fraction(12), low=Fraction(11), bid_unknown=True)
    rows = [traded, DayQuote(date(2025, 6, 13), bid_unknown=True)]
    store_quotes(user=cast.secretary, security=cast.share, rows=rows, source="A file")

    assert api.post(api.quotes, quotes=[{"day": "2025-06-12", "high": "12", "low": "11"}])["unchanged"] == 1
    # That a day without trades had no bid either is news.
    assert api.fails("post", api.quotes, {"quotes": [FRIDAY]})[2] == {
        "quotes.0": "2025-06-13 is stored with: bid_unknown."
    }
