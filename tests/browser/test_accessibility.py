"""axe-core on the demo's main pages, at the widths of a desktop and of a phone."""

from importlib.resources import files

from config.demo import PASSWORD
from tests.browser.harness import DESKTOP, PHONE
from tests.browser.steps import press, sign_in

AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8")
FIND = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id}: ${nodes[0].html}`)"""
SECRETARY_PAGES = [
    "",
    "warrants/deadline/",
    "issuers/company/1/",
    "warrants/series/",
    "warrants/series/1/",
    "warrants/series/1/register/",
    "warrants/series/1/import-holders/",
    "warrants/unitissue/1/",
    "warrants/holder/1/",
    "issuers/company/1/new-event/?kind=rights_issue",
    "issuers/company/1/new-series/?preset=fixed-all-dividends",
    "issuers/corporateaction/1/",
    "issuers/security/1/",
    "warrants/notice/1/",
    "warrants/subscription/1/",
    "warrants/bankline/",
]


def findings(page):
    # Evaluated, because the content security policy stays on and would refuse a script tag.
    page.evaluate(AXE)
    found = []
    for device in (PHONE, DESKTOP):
        page.set_viewport_size(device["viewport"])
        width = device["viewport"]["width"]
        faults = page.evaluate(FIND)
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append("wider than the screen")
        found += [f"{page.url} at {width} px: {fault}" for fault in faults]
    return found


def test_the_main_pages_have_no_serious_finding(demo_server, page):
    page.goto("/")
    found = findings(page)

    sign_in(page, "sekreterare@demo.example", PASSWORD)
    for path in SECRETARY_PAGES:
        assert page.goto(f"/admin/{path}").ok, path
        found += findings(page)
    press(page, "Logga ut")

    sign_in(page, "ledamot@demo.example", PASSWORD)
    page.locator(".task", has_text="x-dag").get_by_role("link", name="Läs och rösta").first.click()
    page.get_by_role("button", name="Godkänn").wait_for()
    assert found + findings(page) == []

    # The control: the same page with three faults put in.
    page.evaluate("""() => {
        document.querySelector("label[for=id_comment]").remove();
        Object.assign(document.querySelector("h1").style, {color: "#ddd", minWidth: "500px"});
    }""")
    spoilt = " ".join(findings(page))
    assert all(fault in spoilt for fault in ("1366 px: label", "390 px: color-contrast", "390 px: wider"))
