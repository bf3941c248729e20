"""From a pasted list to a filled register. The figures are those of a published issue; the names are not."""

import re

import pypdfium2
from django.utils import timezone
from playwright.sync_api import expect

from issuers.base.calendar import add_bank_days
from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in

PASSWORD = "optionsbok-demo"
COMPANY = """
from config.demo.cast import Cast
print(Cast().found("Prov AB", shares=10_000_000, quota_value="0.223").get_absolute_url())
"""
PASTED = """Bilaga A
Teckningsberättigad\tAntal units
Påhittat Kapital AB\t218 914
Gunnar Garant\t45 395
Låtsas & Co AB\t41 604
Lena Ledamot\t4 166
Totalt\t310 079
"""


def day(offset):
    return add_bank_days(timezone.localdate(), offset)


def draft(page):
    press(page, "Starta en emission")
    fill(
        page,
        {
            "Emissionens namn": "Ersättningsemission",
            "Aktier per unit": "3",
            "Pris per unit": "3,60",
            "Högsta antal units": "310 079",
            "Beslutsdag": day(-5),
            "Skäl till avvikelsen från företrädesrätten": "Garanterna ska få sin ersättning.",
            "Grund för teckningskursen": "Samma kurs som i företrädesemissionen.",
            "Eller bankdagar för teckning": "3",
            "Eller bankdagar för betalning": "7",
            "Betalning sker": "Kontant eller genom kvittning",
        },
    )
    shot(page, "issue-form")
    press(page, "Spara utkastet")
    press(page, "Lägg till teckningsoptioner")
    page.get_by_role("link", name="En ny serie").click()
    page.locator("a[href='?preset=fixed-all-dividends']").click()
    fill(
        page,
        {
            "Seriens namn": "TO 3",
            "Teckningsoptioner per unit": "2",
            "Första dag för teckning": day(100),
            "Sista dag för teckning": day(110),
            "Fast teckningskurs": "1,20",
        },
    )
    press(page, "Spara")
    for figure in ("930 237", "620 158", "207 442,851", "138 295,234"):
        sees(page, figure)

    press(page, "Klistra in eller ladda upp listan")
    fill(page, {"Eller klistra in tabellen här": PASTED})
    press(page, "Läs in och granska")
    sees(page, "Är det ledamoten Lena Ledamot?")
    shot(page, "issue-list-preview")
    press(page, "Spara listan")

    press(page, "Lägg in fordringarna")
    press(page, "Lägg till en fordran")
    fill(
        page,
        {
            "En innehavare som redan finns": "Gunnar Garant",
            "Grund för fordran": "Garantiavtal",
            "Fordrans belopp": "150 000",
        },
    )
    shot(page, "issue-claim")
    press(page, "Spara")
    page.locator(".trail").get_by_role("link", name="Ersättningsemission").click()
    shot(page, "issue-draft")


def resolve(page):
    press(page, "Registrera beslutet")
    counts = {
        "Avgivna röster": "5 000 000",
        "Företrädda aktier": "5 000 000",
        "Röster för förslaget": "4 500 000",
    }
    fill(page, counts | {"Aktier för förslaget": "4 499 999"})
    press(page, "Registrera beslutet")
    sees(page, "Det krävs minst 9/10")
    fill(page, {"Aktier för förslaget": "4 500 000"})
    press(page, "Registrera beslutet")


def test_from_a_pasted_list_to_a_filled_register(server, page, open_page, tmp_path):
    company_url = server.python(COMPANY)
    sign_in(page, "sekreterare@demo.example", PASSWORD, company_url)
    draft(page)
    issue_url = page.url
    resolve(page)

    press(page, "Öppna listan")
    press(page, "Alla har tecknat fullt")
    press(page, "Spara")
    press(page, "Föreslå tilldelning")
    sees(page, "jäviga och deltar inte: Lena Ledamot")
    press(page, "Lägg fram för styrelsen")
    sees(page, "Väntar på styrelsen")
    for director in ("ordforande", "ledamot2"):
        phone = open_page(phone=True)
        sign_in(phone, f"{director}@demo.example", PASSWORD, page.url)
        sees(phone, "1 116 284,40")
        shot(phone, "issue-allotment-phone")
        press(phone, "Godkänn")
        sees(phone, "Ditt svar är registrerat.")
    phone.goto(issue_url)
    shot(phone, "issue-phone")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390

    page.goto(issue_url)
    press(page, "Öppna listan")
    press(page, "Kvitta alla fordringar")
    press(page, "Kvitta alla fordringar")
    sees(page, "966 284,40")
    press(page, "Öppna listan")
    page.get_by_role("row", name="Gunnar Garant").get_by_role("link", name="Registrera betalning").click()
    expect(page.get_by_label("Belopp", exact=True)).to_have_value(re.compile(r"13\s422,00"))
    press(page, "Spara")
    shot(page, "issue-row")
    press(page, "Öppna listan")
    shot(page, "issue-list")
    press(page, "Alla har betalat fullt")
    press(page, "Spara")

    with page.expect_download() as download:
        page.get_by_role("row", name="Underlag till Bolagsverket").get_by_text("På svenska").click()
    download.value.save_as(tmp_path / "sheet.pdf")
    sheets = pypdfium2.PdfDocument(tmp_path / "sheet.pdf")
    text = " ".join(" ".join(sheet.get_textpage().get_text_range() for sheet in sheets).split())
    assert all(figure in text for figure in ("207 442,851", "966 284,40", "150 000,00"))
    for step in ("Registrera anmälan", "Lägg in registreringen"):
        press(page, step)
        press(page, step)
    sees(page, "Emissionen är registrerad.")
    shot(page, "issue-registered")

    press(page, "Öppna optionsboken")
    expect(page.get_by_role("row", name="Gunnar Garant")).to_contain_text("90 790")
    sees(page, "620 158")
    page.goto(company_url)
    expect(page.locator(".key-figures").first).to_contain_text(
        re.compile(r"10\s930\s237.*2\s437\s442,851", re.DOTALL)
    )
