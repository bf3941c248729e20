"""From the board's votes on new terms until every preliminary notice is settled by them."""

import time
from statistics import median

import time_machine
from django.utils import timezone

from issuers.services.jobs import run_due
from tests.benchmarks.bench import compared, settle_statistics
from tests.benchmarks.sides import side
from tests.firm import Firm, in_days
from warrants.models import Series, Settlement

FEW, MANY = 1000, 10_000


def measure(bench):
    with (
        bench.installation(like=bench.empty()) as small,
        bench.installation(like=bench.empty()) as large,
        side(small) as few,
        side(large) as many,
    ):
        first, second, third = (few(_prepare, FEW) for _round in range(3))
        only = many(_prepare, MANY)
        before, at_large = [few(_approve, first), few(_approve, second)], many(_approve, only)
        yield compared("settlement_growth", at_large, median([*before, few(_approve, third)]))


def _prepare(count):
    """Notices that were paid, allotted and executed during a rights issue, which has now ended."""
    firm = Firm()
    with time_machine.travel(timezone.now() + (in_days(-10) - in_days(0))):
        series = firm.series(firm.company())
        holders = firm.add_holders(series, count)
        days = firm.rights_issue(series.company, ends_in=3)
        firm.carry_on(series, firm.subscribe(series, holders), "executed")
    firm.add_prices(series.company, days)
    run_due()
    settle_statistics()
    assert series.subscriptions.filter(is_preliminary=True).count() == count
    return series.pk


def _approve(key):
    firm, series = Firm(), Series.objects.get(pk=key)
    recalculation = series.recalculations.get()
    began = time.perf_counter()
    firm.approve(recalculation.decision)
    run_due()
    took = time.perf_counter() - began
    assert Settlement.objects.filter(recalculation=recalculation).count() == series.subscriptions.count()
    return took
