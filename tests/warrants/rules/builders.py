"""Cases on prices of our own making.

August to November 2024 has no holiday on a weekday. From Monday 2 September, ten trading days end on
13 September and twenty-five on 4 October.
"""

from datetime import date
from fractions import Fraction

from issuers.base.calendar import bank_days
from warrants.presets import all_presets
from warrants.rules.cases import Case, PriceRow
from warrants.rules.recalculation import calculate

LARGE_DIVIDENDS = "fixed-large-dividends"
ALL_DIVIDENDS = "fixed-all-dividends"
EXPERT_REVIEW = "premium-expert-review"
FLOOR_AND_CAP = "discount-floor-and-cap"
NET_STRIKE = "premium-net-strike"

TODAY = date(2030, 1, 1)
EX_DATE = "2024-09-02"
WEEK = {"start": "2024-09-09", "end": "2024-09-13"}


def flat(price, first="2024-06-01", last="2024-12-31"):
    """Rows whose every average is `price`, and whose bid is not."""
    price = Fraction(price)
    figures = {"high": price * 11 / 10, "low": price * 9 / 10, "bid": price / 2, "average": price}
    days = bank_days(date.fromisoformat(first), date.fromisoformat(last))
    return [{"date": day, "volume": 100, "turnover": 100 * price, **figures} for day in days]


def checked(rows):
    """For rows that many cases share: a case takes these as they are."""
    return tuple(map(PriceRow.parse, rows))


TEN = checked(flat(10))


def terms(preset, **changes):
    data = all_presets()[preset].terms.model_dump(mode="json")
    for key, value in changes.items():
        data[key] = (data[key] or {}) | value if isinstance(value, dict) else value
    return data


def case(preset_or_terms, *events, strike="12", ratio="1", company=None, prices=None, **keys):
    """A series that stands at `strike` (None: as in the terms), on a share that costs 10."""
    data = {
        "quotes": "share",
        "company": {"quota_value": "0.10"} | (company or {}),
        "terms": terms(preset_or_terms) if isinstance(preset_or_terms, str) else preset_or_terms,
        "in_force": strike and {"strike": strike, "shares_per_warrant": ratio},
        "events": events,
        "prices": {"share": TEN} | (prices or {}),
    }
    return Case.parse(data | keys)


def outcome(*args, **keys):
    return calculate(case(*args, **keys), TODAY)


def step(*args, **keys):
    return outcome(*args, **keys).steps[-1]


def figures(result):
    """Strike and shares per warrant, after a step or of a position."""
    position = getattr(result, "after", result)
    return position.strike, position.shares_per_warrant


def exactly(*texts):
    return tuple(text and Fraction(text) for text in texts)


def says(sentences, words):
    return any(words in sentence for sentence in sentences)


def event(kind, **keys):
    return {"kind": kind, "ex_date": EX_DATE} | keys


def split(before, after, **keys):
    return event("split", shares_before=before, shares_after=after) | keys


def bonus_issue(before, after, **keys):
    return split(before, after, kind="bonus_issue", **keys)


def rights_issue(**keys):
    """One new share for two at 6: on a price of 10 the right is worth 2, and F is 1.2."""
    return event("rights_issue", period=WEEK, shares_before=1000, max_new_shares=500, issue_price="6") | keys


def dividend(amount, **keys):
    return event("dividend", amount=amount, announced="2024-08-01", paid="2024-09-06") | keys
