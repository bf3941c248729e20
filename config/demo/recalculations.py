"""Five companies, one on each form of terms, each at its own point on the way to new terms."""

from fractions import Fraction

from config.demo.cast import Cast, day, period
from issuers.models import Stance
from issuers.services import voting
from issuers.services.actions import record_action
from issuers.services.capital import Holding, record_capital
from issuers.services.companies import add_share_class


def load(cast: Cast) -> None:
    for story in (awaiting_a_vote, period_still_running, missing_a_price, fixed_and_split, two_share_classes):
        story(cast)


def awaiting_a_vote(cast: Cast) -> None:
    company = cast.found("Exempelgruvan AB", shares=20_000_000, quota_value="0.25", treasury_shares=500_000)
    series = cast.issue_series(
        company, "fixed-all-dividends", "TO 3", period(60, 70), {"price": "14.50"},
        max_warrants=1_200_000, issued_on=day(-200), with_euroclear=True,
    )  # fmt: skip
    cast.trade(series.share_class.security, "12.40", -120)
    record_action(
        user=cast.secretary,
        company=company,
        kind="rights_issue",
        ex_date=day(-15),
        period_start=day(-11),
        period_end=day(-1),
        shares_before=20_000_000,
        treasury_before=500_000,
        max_new_shares=6_500_000,
        issue_price=Fraction(8),
    )
    voting.vote(user=cast.other_director, decision=cast.open_decision(company), stance=Stance.APPROVE)


def period_still_running(cast: Cast) -> None:
    company = cast.found("Påhittad Bioteknik AB", shares=48_000_000, quota_value="0.05")
    series = cast.issue_series(
        company, "discount-floor-and-cap", "TO 1", period(90, 100), {"floor": "0.50", "cap": "2.40"},
        max_warrants=8_000_000, issued_on=day(-150), with_euroclear=True,
    )  # fmt: skip
    cast.trade(series.share_class.security, "1.85", -80)
    record_action(
        user=cast.secretary,
        company=company,
        kind="rights_issue",
        ex_date=day(-10),
        period_start=day(-6),
        period_end=day(5),
        shares_before=48_000_000,
        max_new_shares=24_000_000,
        issue_price=Fraction("1.20"),
    )


def missing_a_price(cast: Cast) -> None:
    company = cast.found("Provkraft AB", shares=9_000_000, quota_value="0.10")
    series = cast.issue_series(
        company, "fixed-large-dividends", "TO A", period(-40, 200), {"price": "31"},
        max_warrants=350_000, issued_on=day(-180),
    )  # fmt: skip
    cast.trade(series.share_class.security, "34", -100, without=day(-9))
    record_action(
        user=cast.secretary,
        company=company,
        kind="capital_reduction",
        ex_date=day(-25),
        amount=Fraction("2.50"),
    )


def fixed_and_split(cast: Cast) -> None:
    company = cast.found("Fiktiv Mjukvara AB", shares=17_000_000, quota_value="0.03")
    series = cast.issue_series(
        company, "premium-expert-review", "Personalprogram", period(-10, 35), {"period": period(-400, -391)},
        max_warrants=250_000, issued_on=day(-390),
    )  # fmt: skip
    share = series.share_class.security
    cast.trade(share, "44", -410, -121)
    cast.trade(share, "38", -120)
    cast.approve_at_meeting(company, day(-389))
    counts = {"shares_before": 17_000_000, "shares_after": 34_000_000}
    record_action(user=cast.secretary, company=company, kind="split", ex_date=day(-120), **counts)
    record_capital(
        user=cast.secretary,
        company=company,
        day=day(-119),
        share_capital=Fraction(510_000),
        holdings={series.share_class: Holding(34_000_000)},
        note="Uppdelning 2:1",
    )
    cast.approve_at_meeting(company, day(-119))


def two_share_classes(cast: Cast) -> None:
    company = cast.found(
        "Låtsasfastigheter AB", shares=60_000_000, quota_value="0.50", market="regulated",
        share_class="Stam B", votes=Fraction(1, 10),
    )  # fmt: skip
    series = cast.issue_series(
        company, "premium-net-strike", "Ledningsprogram", period(120, 165), {"period": period(-300, -295)},
        max_warrants=600_000, issued_on=day(-302),
    )  # fmt: skip
    class_a = add_share_class(user=cast.secretary, company=company, name="Stam A", votes=Fraction(1))
    record_capital(
        user=cast.secretary,
        company=company,
        day=day(-500),
        share_capital=Fraction(32_000_000),
        holdings={series.share_class: Holding(60_000_000), class_a: Holding(4_000_000)},
        note="Nyemission av A-aktier",
    )
    cast.trade(series.share_class.security, "16", -310)
    cast.approve_at_meeting(company, day(-293))
    record_action(
        user=cast.secretary,
        company=company,
        kind="dividend",
        announced=day(-110),
        ex_date=day(-70),
        paid=day(-66),
        amount=Fraction("0.90"),
    )
    cast.approve_at_meeting(company, day(-58))
