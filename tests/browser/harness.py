"""Chromium as a Swedish user has it, watched for anything that a page should never do."""

import os
from urllib.parse import urlsplit

from tests.product import ROOT

SCREENSHOTS = ROOT / "build" / "screenshots"
DESKTOP = {"viewport": {"width": 1366, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    # No request leaves the machine. Playwright's own blocking would turn the browser's cache off.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--lang=sv-SE",
]


def shot(page, name, *, full_page=True):
    """Save the page as build/screenshots/NAME.png. Not in CI, where nobody would look at it."""
    if not os.environ.get("CI"):
        page.screenshot(path=SCREENSHOTS / f"{name}.png", full_page=full_page, animations="disabled")


def watched_page(browser, url, problems, *, phone=False, allow=()):
    """A page with cookies of its own. What goes wrong in it is added to `problems`.

    `allow` lists the error statuses, such as 404, that the test means to meet.
    """
    context = browser.new_context(
        base_url=url, locale="sv-SE", timezone_id="Europe/Stockholm", **(PHONE if phone else DESKTOP)
    )

    def on_request(request):
        parts = urlsplit(request.url)
        if parts.scheme in {"http", "https"} and parts.netloc != urlsplit(url).netloc:
            problems.append(f"request to an outside host: {request.url}")

    def on_console(message):
        if message.type == "error" and not any(f"status of {status}" in message.text for status in allow):
            problems.append(f"console error: {message.text} ({message.location['url']})")

    def on_response(response):
        if response.status >= 500:
            problems.append(f"status {response.status}: {response.url}")

    context.on("request", on_request)
    context.on("console", on_console)
    context.on("response", on_response)
    context.on("weberror", lambda event: problems.append(f"script error: {event.error}"))
    return context.new_page()
