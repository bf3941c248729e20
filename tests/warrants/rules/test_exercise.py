import pytest

from issuers.base.errors import Refusal

from .builders import ALL_DIVIDENDS, NET_STRIKE, exactly, outcome, rights_issue, says, split, terms

NET = terms(NET_STRIKE, exercise_periods=[{"start": "2024-11-04", "end": "2024-11-29"}])
NET_KEYS = {"company": {"quota_value": "1"}, "exercises": [{"warrants": 1000, "net_strike": True}]}


def test_shares_go_down_and_the_payment_up():
    [result] = outcome(ALL_DIVIDENDS, strike="0.223", ratio="4/3", exercises=[{"warrants": 11}]).exercises
    assert (result.shares, result.payment, result.share_capital, result.premium) == exactly(
        "14", "3.13", "1.4", "1.73"
    )


def test_net_strike_gives_fewer_shares_at_the_quota_value():
    result = outcome(NET, strike="4", **NET_KEYS)
    assert (result.exercises[0].shares, result.exercises[0].payment) == (666, 666)  # 6 / 9 = 0.6667
    assert result.warnings == []


def test_net_strike_uses_the_current_ratio_and_quota_value_and_warns():
    result = outcome(NET, split(1, 2), strike="8", **NET_KEYS)
    assert (result.exercises[0].shares, result.exercises[0].payment) == exactly(
        "1263", "631.50"
    )  # 2 x 6 / 9.5
    assert says(result.warnings, "valuer")


@pytest.mark.parametrize(
    ("rules", "strike", "as_of", "words"),
    [
        (NET, "10", None, "strike, 10.00"),
        (NET, "4", "2024-11-11", "open from 2024-11-12"),
        (ALL_DIVIDENDS, "4", None, "no net strike. The strike is 4.00"),
    ],
)
def test_a_refused_net_strike_names_the_strike(rules, strike, as_of, words):
    with pytest.raises(Refusal, match=words):
        outcome(rules, strike=strike, as_of=as_of, **NET_KEYS)


def test_no_exercise_before_the_fixing():
    with pytest.raises(Refusal, match="before the strike is fixed"):
        outcome(NET_STRIKE, strike=None, as_of="2024-05-13", exercises=[{"warrants": 1}])


def test_an_exercise_during_a_period_uses_the_old_figures_and_says_so():
    result = outcome(ALL_DIVIDENDS, rights_issue(), as_of="2024-09-10", exercises=[{"warrants": 10}])
    assert result.exercises[0].payment == 120
    assert says(result.warnings, "figures before that step")
