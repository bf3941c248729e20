"""A print file that is set by one Celery worker and by two, on Redis and PostgreSQL."""

import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from unittest.mock import patch

from django.db import connection

from issuers.models import Job
from tests.benchmarks.bench import NotMeasured, compared
from tests.benchmarks.letters import bare_typst, require_whole, series_with
from tests.benchmarks.servers import postgres_server, redis_server
from tests.benchmarks.sides import side
from tests.firm import Firm
from tests.product import installation, wait_for
from warrants.models import Series

LETTERS, TO_WARM_UP, ROUNDS = 2000, 200, 3


def measure(bench):
    if (os.cpu_count() or 1) < 2:
        raise NotMeasured("the machine has one processor")
    with ExitStack() as stack:
        urls = {
            name: os.environ.get(name) or stack.enter_context(start())
            for name, start in (("DATABASE_URL", postgres_server), ("REDIS_URL", redis_server))
        }
        stack.enter_context(patch.dict(os.environ, urls))
        product = stack.enter_context(installation(Path(stack.enter_context(tempfile.TemporaryDirectory()))))
        product.manage("migrate", "--skip-checks")
        with side(product) as call:
            warm_up, series = call(series_with, TO_WARM_UP, LETTERS)
        secretary, times = stack.enter_context(side(product, nudges=True)), {1: [], 2: []}
        for workers in (1, 2) * ROUNDS:
            for _each in range(workers):
                product.start("worker", "--concurrency", 1)
            secretary(_print, warm_up)
            times[workers].append(secretary(_print, series))
            product.stop()
        assert not product.errors(), product.log
        yield compared("two_workers_time", median(times[2]), median(times[1]))
        yield compared(
            "· bare Typst, two processes / one", _side_by_side(product, 2), _side_by_side(product, 1)
        )


def _side_by_side(product, processes):
    """The time for each print file with nothing of the product in it: the best that the machine allows."""

    def set_letters(_number):
        with side(product) as call:
            return call(bare_typst)

    with ThreadPoolExecutor(processes) as threads:
        return max(threads.map(set_letters, range(processes))) / processes


def _print(key):
    firm, series = Firm(), Series.objects.get(pk=key)
    unfinished = Job.objects.filter(state__in=(Job.State.WAITING, Job.State.RUNNING))
    began = time.perf_counter()
    dispatch = firm.send_letters(series)
    wait_for(lambda: not unfinished.exists(), "the print file")
    took = time.perf_counter() - began
    require_whole(dispatch)
    connection.close()
    return took
