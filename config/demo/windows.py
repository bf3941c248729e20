"""A company on its way into a merger, with one series opened early and one opened by a report."""

from datetime import timedelta
from typing import Any

from config.demo.cast import Cast, day, period
from issuers.base.calendar import add_months
from issuers.services.procedures import record_procedure
from warrants.services.holders import create_holder
from warrants.services.window_days import grant_extension, set_report_dates


def load(cast: Cast) -> None:
    company = cast.found("Sagoverkstaden AB", shares=12_000_000, quota_value="0.10")
    cast.issue_series(
        company, "fixed-all-dividends", "TO 2", period(150, 160), {"price": "18"},
        max_warrants=500_000, issued_on=day(-120),
    )  # fmt: skip
    fixed = {"price": "24", "percent": None, "period": None, "may_be_postponed": False}
    opened_by_report: dict[str, Any] = {**period(-30, 25), "after_report": "4 weeks"}
    series = cast.issue_series(
        company, "premium-net-strike", "Nyckelpersoner", opened_by_report, fixed,
        max_warrants=90_000, issued_on=day(-400),
    )  # fmt: skip
    set_report_dates(user=cast.secretary, series=series, days={1: day(-12)})
    grant_extension(
        user=cast.secretary,
        series=series,
        holder=create_holder(user=cast.secretary, company=company, name="Ingrid Insynsson"),
        barred_from=day(-14),
        bar_ended=day(-3),
        reason="Medgivet av styrelsen.",
    )
    record_procedure(
        user=cast.secretary,
        company=company,
        kind="merger",
        convening_decided=day(-3),
        holders_told=day(-3),
        meeting=add_months(day(-3), 2) + timedelta(days=7),
        note="Bolaget går upp i Påhittad Industri AB.",
    )
