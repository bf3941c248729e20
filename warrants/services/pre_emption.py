"""When holders get the shareholders' pre-emption right: how many shares each is deemed to own."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from django.db.models import QuerySet

from issuers.models import CorporateAction
from warrants.models import Series
from warrants.rules.exercise import whole_shares
from warrants.services.chain import why_not_reached
from warrants.services.holdings import holdings
from warrants.services.terms import standing_on


@dataclass(frozen=True)
class DeemedShares:
    """The terms take the ratio at the resolution. As for shares, the record date decides who takes part."""

    series: Series
    ratio: Fraction
    ratio_day: date
    record_day: date

    def holdings(self) -> QuerySet[Any]:
        """The company and its subsidiaries cannot subscribe, and are left out."""
        return holdings(self.series, self.record_day).filter(holder__is_own=False)

    def shares(self, warrants: int) -> int:
        return whole_shares(warrants, self.ratio)

    def totals(self) -> tuple[int, int]:
        """Warrants and shares. Each holder's shares are rounded down by themselves."""
        held = list(self.holdings().order_by().values_list("warrants", flat=True))
        return sum(held), sum(map(self.shares, held))


def deemed_shares(action: CorporateAction) -> Iterator[DeemedShares]:
    day = action.resolved or action.ex_date - timedelta(days=1)
    for series in action.company.series_set.all() if action.holders_participate else ():
        if not why_not_reached(series, action):
            yield DeemedShares(
                series, standing_on(series, day).position.shares_per_warrant, day, action.record_day
            )
