"""Pages, asked for through all middleware, on a new database connection each time as under `serve`."""

import time
from functools import cache
from statistics import median

from django.conf import settings
from django.db import connection
from django.test import Client

from issuers.services.api_tokens import create_token
from tests.benchmarks import stock_admin
from tests.benchmarks.bench import Result, compared
from tests.benchmarks.sides import side
from tests.firm import Firm, main_pages, main_series
from warrants.services.feeds import create_address

WARM_UPS, ROUNDS = 3, 31


def measure(bench):
    usual_firm, large_firm = bench.firm("usual"), bench.firm("large")
    with side(usual_firm) as usual, side(large_firm) as large, side(large_firm) as stock:
        stock(stock_admin.take_over)
        usual_urls, large_urls = usual(main_pages), large(main_pages)
        growths = [
            compared(f"· {name}", *_medians((large, url), (usual, usual_urls[name])), "ms")
            for name, url in large_urls.items()
        ]
        yield Result("page_growth", max(each.figure for each in growths), "the worst of these pages")
        yield from growths
        medians = _medians((large, large_urls["register"]), (stock, stock_admin.URL))
        yield compared("page_vs_stock_admin", *medians, "ms")
        feed = large(_feed_address)
        yield Result(
            "calendar_feed_seconds", median(large(_time, feed) for _round in range(5)), "at the large size"
        )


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


def _feed_address():
    return create_address(user=Firm().user).removeprefix(settings.SITE_URL)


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
