"""Figures of the real `optionsbok serve`, over HTTP."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from itertools import cycle, islice
from statistics import median, quantiles
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from django.conf import settings

from issuers.models.base import page_url
from issuers.services.jobs import run_due
from tests.benchmarks.bench import Result
from tests.benchmarks.pages import api_headers, signed_in
from tests.benchmarks.sides import seconds, side
from tests.benchmarks.sweeps import catch_up
from tests.firm import Firm, main_pages
from tests.product import wait_for
from warrants.models import Recalculation

USERS, LOAD_SECONDS, STARTS, UPLOADS = 20, 15, 3, 3
HIDDEN_FIELD = re.compile(r'<input type="hidden" name="([^"]+)"(?: value="([^"]*)")?')


class Visitor:
    def __init__(self, site, session):
        self.site, self.cookies = site, {settings.SESSION_COOKIE_NAME: session}
        self.opener = build_opener(ProxyHandler({}))

    def open(self, url, fields=None, headers=None):
        """Follows redirects, and gives the path that it came to and the page's text."""
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        request = Request(
            self.site + url, fields and urlencode(fields).encode(), headers or {"Cookie": cookies}
        )
        with self.opener.open(request) as response:
            for cookie in response.headers.get_all("Set-Cookie", ()):
                self.cookies.update([cookie.partition(";")[0].split("=", 1)])
            assert "/login/" not in response.url
            return response.url.removeprefix(self.site), response.read().decode()

    def submit(self, shown, **fields):
        url, page = shown
        (form,) = (each for each in page.split("<form") if 'name="submission"' in each)
        return self.open(url, {name: unescape(value) for name, value in HIDDEN_FIELD.findall(form)} | fields)


def measure(bench):
    with bench.installation(like=bench.firm("large")) as product, side(product) as call:
        product.env["OPTIONSBOK_API_REQUESTS"] = str(10**6)  # the users share one token
        call(catch_up)
        sessions, headers, urls = call(_sessions), call(api_headers), list(call(main_pages).values())
        uploads = [call(_awaiting_prices) for _round in range(UPLOADS)]
        starts = []
        for _round in range(STARTS):
            product.stop()
            starts.append(seconds(lambda: (product.serve(), Visitor(product.url, sessions[0]).open(urls[0]))))
        yield Result("start_up_seconds", median(starts), "until the home page has been shown")

        visitors = [Visitor(product.url, session) for session in sessions]
        rate, times = _load(visitors, urls, headers)
        waits = f"median {median(times):.2f} s, 95th percentile {quantiles(times, n=20)[-1]:.2f} s"
        yield Result("requests_per_second", rate, f"{USERS} users who never pause: {waits}")

        times = [_upload(call, visitors[0], *upload) for upload in uploads]
        yield Result(
            "price_upload_to_proposal_seconds", median(times), "upload, preview, confirmation and job"
        )
        assert not product.errors(), product.log

    with bench.installation() as new:
        yield Result("first_start_seconds", seconds(new.serve), "with the database to be created")


def _load(visitors, urls, headers):
    def browse(place):
        times, pages = [], islice(cycle(urls), place, None)
        while time.perf_counter() < began + LOAD_SECONDS:
            url = next(pages)
            times.append(seconds(visitors[place].open, url, None, url.startswith("/api/") and headers))
        return times

    began = time.perf_counter()
    with ThreadPoolExecutor(len(visitors)) as threads:
        times = [took for own in threads.map(browse, range(len(visitors))) for took in own]
    return len(times) / (time.perf_counter() - began), times


def _upload(call, visitor, series, url, table):
    form = visitor.open(url)
    began = time.perf_counter()
    visitor.submit(visitor.submit(form, text=table))
    wait_for(lambda: call(_is_proposed, series), "the proposal")
    return time.perf_counter() - began


def _sessions():
    return [signed_in().session.session_key for _user in range(USERS)]


def _awaiting_prices():
    firm = Firm()
    series = firm.series(firm.company())
    rows = [f"{day};26,00;24,00;25,00;25,00;100;2500" for day in firm.rights_issue(series.company)]
    run_due()
    table = "\n".join(["Datum;Högsta;Lägsta;Stängningskurs;Köpkurs;Volym;Omsättning", *rows])
    return series.pk, page_url(series.share_class.security, "upload"), table


def _is_proposed(series):
    return Recalculation.objects.filter(series=series).exists()
