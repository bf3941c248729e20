"""A company on a regulated market, with a changed share count to publish and a bonus issue to tell of."""

from fractions import Fraction

from django.utils import timezone

from config.demo.cast import Cast, day, period
from issuers.services.actions import record_action
from issuers.services.capital import Holding, record_capital


def load(cast: Cast) -> None:
    company = cast.found("Låtsasbruket AB", shares=8_000_000, quota_value="0.50", market="regulated")
    record_capital(
        user=cast.secretary,
        company=company,
        day=timezone.localdate(),
        share_capital=Fraction(4_200_000),
        holdings={company.shareclass_set.get(): Holding(8_400_000)},
        note="Konvertering av lån",
    )
    fixed = {"price": "42", "percent": None, "period": None, "floor": None, "cap": None}
    cast.issue_series(
        company, "discount-floor-and-cap", "TO 7", period(35, 45),
        {**fixed, "may_be_postponed": False, "fixed_early": False},
        max_warrants=300_000, issued_on=day(-200),
    )  # fmt: skip
    record_action(
        user=cast.secretary,
        company=company,
        kind="bonus_issue",
        resolved=day(18),
        ex_date=day(23),
        shares_before=8_400_000,
        shares_after=10_500_000,
    )
