import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import CHROMIUM_FLAGS, watched_page
from tests.plugin import find_chromium
from tests.product import Installation

expect.set_options(timeout=30_000)


@pytest.fixture
def browser():
    # One for each test: while Playwright runs, its event loop makes Django refuse every query.
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def loaded_demo(tmp_path_factory):
    product = Installation(tmp_path_factory.mktemp("demo"))
    product.manage("demo", "--no-serve")
    return product


@pytest.fixture
def demo_server(tmp_path, loaded_demo):
    """`optionsbok demo`, loaded and running."""
    product = Installation(tmp_path)
    shutil.copytree(loaded_demo.home, product.home)
    try:
        product.serve("demo")
        yield product
    finally:
        product.stop()
    print(product.log)
    assert not product.errors()


@pytest.fixture
def open_page(request):
    """Opens another person's page: `open_page(phone=True)`, `open_page(allow=[404])`.

    Paths are relative to `server`, or to `demo_server` in a test that asks for that.
    """
    site = request.getfixturevalue("demo_server" if "demo_server" in request.fixturenames else "server")
    browser = request.getfixturevalue("browser")  # after the site, so that it closes first
    problems = []
    yield lambda **options: watched_page(browser, site.url, problems, **options)
    assert not problems


@pytest.fixture
def page(open_page):
    return open_page()
