"""Pages, asked for through all middleware, on a new database connection each time as under `serve`."""

import time
from functools import cache
from statistics import median

from django.db import connection
from django.test import Client

from issuers.services.api_tokens import create_token
from tests.benchmarks import stock_admin
from tests.benchmarks.bench import Result, compared
from tests.benchmarks.sides import side
from tests.firm import Firm, main_pages, main_series

WARM_UPS, ROUNDS = 3, 31


def measure(bench):
    usual_firm, large_firm = bench.firm("usual"), bench.firm("large")
    with side(usual_firm) as usual, side(large_firm) as large, side(large_firm) as stock:
        stock(stock_admin.take_over)
        usual_urls, large_urls = usual(main_pages), large(main_pages)
        growths = []
        for name in large_urls:
            medians = _medians((large, large_urls[name]), (usual, usual_urls[name]))
            growths.append(compared("page_growth", *medians, "ms", name))
        for each in growths:
            yield Result(f"· {each.basis.partition(':')[0]}", each.figure, each.basis.partition(": ")[2])
        yield max(growths, key=lambda each: each.figure)
        medians = _medians((large, large_urls["register"]), (stock, stock_admin.URL))
        yield compared("page_vs_stock_admin", *medians, "ms")


def _medians(*requests):
    rounds = [[call(_time, url) for call, url in requests] for _round in range(WARM_UPS + ROUNDS)]
    return [median(times) for times in zip(*rounds[WARM_UPS:], strict=True)]


def signed_in():
    client = Client(SERVER_NAME="localhost")
    client.force_login(Firm().user)
    return client


def api_headers():
    new = create_token(user=Firm().user, company=main_series().company, name="Benchmark")
    return {"Authorization": f"Bearer {new.secret}"}


@cache
def _visitors():
    return signed_in(), Client(SERVER_NAME="localhost", headers=api_headers())


def _time(url):
    client = _visitors()[url.startswith("/api/")]
    began = time.perf_counter()
    response = client.get(url)
    connection.close()
    took = time.perf_counter() - began
    assert response.status_code == 200, (url, response.status_code)
    return took
