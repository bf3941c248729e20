"""From a notice, through a bank file and a recalculation, to registered shares, with a real worker."""

import re
from fractions import Fraction

import pypdfium2
from django.utils import timezone
from playwright.sync_api import expect

from config.demo.cast import PASSWORD
from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in
from tests.warrants.bank import Paid, bgmax

SET_UP = """
from fractions import Fraction
from config.demo.cast import Cast, day, period
from issuers.services.actions import record_action
from warrants.services import holders, ledger
cast = Cast()
company = cast.found("Prov AB", shares=1_000_000, quota_value="0.50")
series = cast.issue_series(
    company, "fixed-all-dividends", "TO 1", period(-30, 30), {"price": "190"},
    max_warrants=10_000, issued_on=day(-200),
)
for name, warrants in (("Åsa Öberg", 2000), ("Bo Provgren", 8000)):
    holder = holders.create_holder(user=cast.secretary, company=company, name=name)
    ledger.issue(user=cast.secretary, series=series, target=holder, warrants=warrants, day=day(-100))
record_action(
    user=cast.secretary, company=company, kind="rights_issue", ex_date=day(-14), period_start=day(-10),
    period_end=day(-1), shares_before=1_000_000, max_new_shares=500_000, issue_price=Fraction("166.14"),
)
"""
# At an average of 200 the right is worth 16.93, which gives a strike of 175.17 and 1.08 shares a warrant.
PRICES = """
from fractions import Fraction
from config.demo.cast import day
from issuers.base.calendar import bank_days
from issuers.base.prices import DayQuote
from issuers.models import Security, User
from issuers.services.quotes import store_quotes
rows = [DayQuote(each, Fraction(201), Fraction(199)) for each in bank_days(day(-10), day(-1))]
store_quotes(user=User.objects.get(is_superuser=True), security=Security.objects.get(), rows=rows, source="")
"""


def figures(page, *texts):
    pattern = ".*".join(text.replace(" ", r"\s") for text in texts)
    expect(page.locator(".key-figures").first).to_contain_text(re.compile(pattern, re.DOTALL))


def until_shown(page, address, text):
    """What a worker does shows on the next visit."""
    for _attempt in range(120):
        page.goto(address)
        if page.get_by_text(text).count():
            return
        page.wait_for_timeout(500)
    sees(page, text)


def approve(phones, name):
    for phone in phones:
        until_shown(phone, "/admin/", "Din röst behövs")
        phone.locator(".task", has_text="Din röst behövs").get_by_role("link").click()
        shot(phone, name)
        assert phone.evaluate("document.documentElement.scrollWidth") <= 390
        press(phone, "Godkänn")
        sees(phone, "Ditt svar är registrerat.")


def next_step(page, button):
    press(page, "Start")
    press(page, button)


def test_from_a_notice_to_registered_shares(server, page, open_page, tmp_path):
    server.python(SET_UP)
    phones = [open_page(phone=True), open_page(phone=True)]
    for desk, name in zip([page, *phones], ("sekreterare", "ordforande", "ledamot"), strict=True):
        sign_in(desk, f"{name}@demo.example", PASSWORD)

    press(page, "Teckningsanmälningar")
    press(page, "För in en anmälan")
    fill(page, {"Innehavare": "Åsa Öberg", "Antal teckningsoptioner": "2 001"})
    sees(page, "som inte är reserverade eller pantsatta")
    fill(page, {"Antal teckningsoptioner": "1 234"})
    figures(page, "1 234", "234 460,00")
    sees(page, "uppgifterna är preliminära")
    scan = {"name": "anmälan.pdf", "mimeType": "application/pdf", "buffer": b"Invented for a test."}
    page.get_by_label("Undertecknad anmälningssedel").set_input_files(scan)
    shot(page, "subscription-entry")
    press(page, "Spara anmälan")
    sees(page, "Anmälan har förts in.")
    notice_url = page.url
    reference = page.locator(".facts div", has_text="OCR").locator("dd").inner_text()

    press(page, "Betalningar")
    press(page, "Läs in en bankfil")
    content = bgmax([Paid(Fraction(234_460), reference)], day=timezone.localdate())
    page.get_by_label("Fil", exact=True).set_input_files(
        {"name": "bg.txt", "mimeType": "text/plain", "buffer": content}
    )
    press(page, "Läs in och granska")
    press(page, "Importera")

    next_step(page, "Lägg fram för styrelsen")
    shot(page, "subscription-step")
    press(page, "Lägg fram för styrelsen")
    sees(page, "Tilldelningen har lagts fram")
    approve(phones, "subscription-allotment-phone")
    next_step(page, "För in verkställandet")
    press(page, "För in verkställandet")
    sees(page, "Preliminär (1)")
    shot(page, "subscription-list")

    server.python(PRICES)
    approve(phones, "subscription-recalculation-phone")
    until_shown(page, notice_url, "Ytterligare aktier: 98")
    figures(page, "1 332", "233 326,44", "Att återbetala", "1 133,56")
    shot(page, "subscription")
    phones[0].goto(notice_url)
    shot(phones[0], "subscription-phone")
    assert phones[0].evaluate("document.documentElement.scrollWidth") <= 390
    press(page, "Registrera återbetalning")
    expect(page.get_by_label("Belopp")).to_have_value(re.compile(r"1\s133,56"))
    fill(page, {"Skäl": "Omräkning."})
    press(page, "Spara")
    figures(page, "233 326,44", "0,00")

    next_step(page, "Förbered registreringsanmälan")
    press(page, "Förbered registreringsanmälan")
    with page.expect_download() as download:
        press(page, "På svenska")
    download.value.save_as(tmp_path / "sheet.pdf")
    sheet = " ".join(pypdfium2.PdfDocument(tmp_path / "sheet.pdf")[0].get_textpage().get_text_range().split())
    assert all(text in sheet for text in ("1 332", "666,00 SEK", "233 326,44 SEK"))
    for button in ("Registrera anmälan", "Lägg in registreringen"):
        press(page, button)
        page.get_by_role("button", name=button).click()
    sees(page, "Aktierna är registrerade")
    shot(page, "subscription-filing")
    press(page, "Prov AB")
    figures(page, "1 001 332", "500 666")
