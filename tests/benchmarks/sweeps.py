"""The periodic sweeps: with nothing due, and with a recalculation due in every series."""

from statistics import median

from django.db import connection
from django.utils.module_loading import import_string

from config.celery import SWEEPS
from issuers.models import Company, Job
from issuers.services.jobs import run_due
from tests.benchmarks.bench import SIZES, Result, compared
from tests.benchmarks.sides import seconds, side
from tests.firm import Firm, in_days
from warrants.models import Progress, Recalculation

ROUNDS = 51


def idle(bench):
    usual_firm, large_firm = bench.firm("usual"), bench.firm("large")
    with side(large_firm) as large, side(usual_firm) as usual:
        large(catch_up)
        usual(catch_up)
        rounds = [(large(_idle_sweep), usual(_idle_sweep)) for _round in range(ROUNDS)]
    yield compared("idle_sweep_growth", *map(median, zip(*rounds, strict=True)), "ms")


def due(bench):
    with bench.installation(like=bench.firm("large")) as product, side(product) as call:
        took, proposed = call(_due_sweep)
    assert proposed == SIZES["large"][1]
    yield Result("due_recalculations_seconds", took, f"{proposed} proposals, by one worker")


def _sweep():
    for task in SWEEPS:
        import_string(task).run()
        connection.close()  # as Celery does after each task


def catch_up():
    _sweep()
    while run_due():
        _sweep()


def _idle_sweep():
    took = seconds(_sweep)
    assert not Job.objects.filter(state=Job.State.WAITING).exists()
    return took


def _due_sweep():
    firm = Firm()
    catch_up()
    for company in Company.objects.all():
        firm.add_prices(company, firm.rights_issue(company))
    # As on the morning after the periods' end: nothing is queued, and every series is to be looked at.
    Job.objects.filter(state=Job.State.WAITING).delete()
    Progress.objects.update(review_on=in_days(0))
    before = Recalculation.objects.count()
    return seconds(lambda: (_sweep(), run_due())), Recalculation.objects.count() - before
