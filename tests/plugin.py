"""Which tests run where (the `postgres`, `browser` and `database` markers), and the `server` fixture."""

import shutil

import pytest

from tests.product import installation

SAME_QUERIES_IN_EACH_CASE = ("tests/warrants/services/", "tests/warrants/admin/")
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def find_chromium():
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    from django.db import connection

    seen = set()
    for item in items:
        function = item.nodeid.partition("[")[0]
        if function in seen and function.startswith(SAME_QUERIES_IN_EACH_CASE):
            item.add_marker("further_case")
        seen.add(function)
        if {"browser", "open_page"} & {*item.fixturenames}:
            item.add_marker("browser")
        if item.get_closest_marker("django_db") or {"db", "transactional_db", "server"} & {
            *item.fixturenames
        }:
            item.add_marker("database")
        if item.get_closest_marker("postgres") and connection.vendor != "postgresql":
            item.add_marker(pytest.mark.skip(reason="needs PostgreSQL: run pytest with DATABASE_URL set"))
        if item.get_closest_marker("browser") and not find_chromium():
            item.add_marker(pytest.mark.skip(reason="needs Chromium on PATH"))


def _refuse_skip(config, report):
    if config.getoption("--no-skips") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"{report.longrepr[2]} (--no-skips makes this a failure)"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return _refuse_skip(item.config, (yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return _refuse_skip(collector.config, (yield))


@pytest.fixture(scope="session")
def migrated_installation(tmp_path_factory):
    with installation(tmp_path_factory.mktemp("migrated")) as product:
        product.manage("migrate")
        yield product


@pytest.fixture
def server(tmp_path_factory, migrated_installation):
    """`optionsbok serve` on an empty database. An error in its log fails the test."""
    with installation(tmp_path_factory.mktemp("server"), like=migrated_installation) as product:
        product.serve()
        yield product
    print(product.log)
    assert not product.errors()
