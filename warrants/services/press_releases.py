"""Drafts of press releases, from the records. Nothing here writes."""

from django.utils import timezone

from warrants.models import Enactment, Series
from warrants.models.subscriptions import RESERVING, STANDING
from warrants.rules import press_releases
from warrants.rules.press_releases import Release
from warrants.services.filings import outcomes_by_period
from warrants.services.holdings import totals
from warrants.services.notice_causes import Causes
from warrants.services.windows import Windows


def on_new_figures(enactment: Enactment) -> Release:
    series = enactment.series
    causes = Causes(series, timezone.localdate())
    return press_releases.for_new_figures(
        causes.step_of(enactment),
        company=series.company.name,
        series=series.name,
        period=causes.period,
        days=causes.days,
        outstanding=totals(series).outstanding,
    )


def on_outcomes(series: Series) -> list[Release]:
    """One for each exercise period in which anyone has subscribed, the latest first."""
    windows, today = Windows(series), timezone.localdate()
    running = windows.on(today).period if windows.on(today).may_subscribe else None
    standing = series.subscriptions.filter(stage__in=STANDING)
    unsettled = standing.filter(stage__in=RESERVING) | standing.filter(is_preliminary=True)
    return [
        press_releases.for_outcome(
            outcome,
            company=series.company.name,
            series=series.name,
            is_preliminary=period == running or unsettled.filter(period=period).exists(),
        )
        for period, outcome in reversed(outcomes_by_period(series))
    ]
