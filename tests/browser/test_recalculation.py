"""From an empty installation to approved terms, with a real worker doing the recalculation."""

import json
import re
from datetime import timedelta

import pypdfium2
import pytest
from django.utils import timezone
from playwright.sync_api import expect

from issuers.base.calendar import add_bank_days, bank_days
from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in

PASSWORD = "ett-långt-lösenord"
BOARD = {
    "Olle Ordförande": "olle@example.com",
    "Lena Ledamot": "lena@example.com",
    "Lars Ledamot": "lars@example.com",
}


def day(offset):
    return add_bank_days(timezone.localdate(), offset)


def link_in(message):
    return re.search(r"http://\S+", message.get_content())[0]


def nasdaq_file(days):
    """Each day's mean of highest and lowest is 16, and the closing price would give another result."""
    heading = (
        "Date;Bid;Ask;Opening price;High price;Low price;Closing price;"
        "Average price;Total volume;Turnover;Trades;"
    )
    rows = [
        f"{each};16,10;16,20;15,80;16,50;15,50;16,40;16,10;1000;16100;12;"
        for each in sorted(days, reverse=True)
    ]
    content = "\r\n".join(["sep=;", heading, *rows])
    return {"name": "PROV.csv", "mimeType": "text/csv", "buffer": content.encode()}


def set_up_the_company(page, server):
    page.goto(server.setup_link)
    fill(page, {"Namn": "Sara Sekreterare", "E-postadress": "sara@example.com", "Lösenord": PASSWORD})
    press(page, "Skapa och logga in")
    press(page, "Lägg till ett bolag")
    fill(
        page,
        {
            "Namn": "Prov AB",
            "Organisationsnummer": "5599990008",
            "Publikt bolag (publ)": True,
            "Aktierna handlas": "På en reglerad marknad",
            "Antal aktier": "4 000 000",
            "Aktiekapital": "500 000",
            "Gäller från": day(-300),
        },
    )
    press(page, "Spara")
    for name, email in BOARD.items():
        press(page, "Lägg till en person")
        fill(page, {"Namn": name, "E-postadress": email, "Styrelseledamot": True})
        press(page, "Spara")


def add_a_series_and_a_rights_issue(page):
    press(page, "Lägg till en optionsserie")
    page.locator("a[href='?preset=fixed-all-dividends']").click()
    fill(
        page,
        {
            "Seriens namn": "TO 1",
            "Högsta antal optioner i serien": "100 000",
            "Emissionen beslutades": day(-200),
            "Första dag för teckning": day(100),
            "Sista dag för teckning": day(110),
            "Fast teckningskurs": "20,00",
        },
    )
    shot(page, "series-form")
    press(page, "Spara")
    series_url = page.url
    press(page, "Registrera en händelse")
    page.get_by_role("link", name="Företrädesemission av aktier").click()
    fill(
        page,
        {
            "X-dag": day(-14),
            "Första dag för teckning eller anmälan": day(-10),
            "Sista dag för teckning eller anmälan": day(-1),
            "Högsta antal nya aktier": "1 000 000",
            "Teckningskurs per ny aktie": "10",
            "Aktiekurs att anta vid en provräkning": "14",
        },
    )
    press(page, "Provräkna utan att spara")
    sees(page, "18,67")  # the right is worth (14 - 10) / 4 = 1, and 20 x 14 / 15 = 18.666…
    shot(page, "event-trial")
    press(page, "Registrera händelsen")
    sees(page, "Kurser saknas")
    return series_url


def upload_prices(page, days):
    press(page, "Start")
    press(page, "Lägg till kurserna")
    press(page, "Ladda upp kurser")
    page.get_by_label("Fil", exact=True).set_input_files(nasdaq_file(days))
    press(page, "Läs in och granska")
    shot(page, "prices-preview")
    press(page, "Importera kurserna")


@pytest.mark.main_road
def test_from_upload_to_approved_terms(server, page, open_page, tmp_path):
    set_up_the_company(page, server)
    series_url = add_a_series_and_a_rights_issue(page)

    period = list(bank_days(day(-10), day(-1)))
    upload_prices(page, set(period) - {day(-4)})
    page.goto(series_url)
    sees(page, f"saknar kurser för {day(-4)}.")
    upload_prices(page, period)
    sees(page, "Nya dagar: 1. Ersatta: 0.")

    for name in ("Olle Ordförande", "Lena Ledamot"):
        welcome, request = server.mail(to=BOARD[name], at_least=2)
        assert request["Subject"] == "Prov AB: din röst behövs"
        desk = open_page()
        desk.goto(link_in(welcome))
        fill(desk, {"Nytt lösenord": PASSWORD, "Bekräfta nytt lösenord": PASSWORD})
        press(desk, "Spara och logga in")
        sees(desk, "Din röst behövs")

        phone = open_page(phone=True)
        sign_in(phone, BOARD[name], PASSWORD, link_in(request))
        # The right is worth (16 - 10) / 4 = 1.50. 20 x 16 / 17.50 = 18.285…, and 17.50 / 16 = 1.09375.
        expect(phone.locator(".key-figures")).to_contain_text(re.compile(r"18,29.*1,09", re.DOTALL))
        assert phone.evaluate("document.documentElement.scrollWidth") <= 390
        shot(phone, "proposal-phone")
        press(phone, "Godkänn")
        sees(phone, "Ditt svar är registrerat.")

    page.goto(series_url)
    expect(page.locator(".key-figures").first).to_contain_text(re.compile(r"18,29.*1,09", re.DOTALL))
    shot(page, "series")
    press(page, "Villkoren")
    fill(page, {"Visa villkoren den": timezone.localdate() - timedelta(days=1)})
    press(page, "Visa")
    expect(page.locator(".key-figures")).to_contain_text("20,00")

    page.goto(link_in(request))
    shot(page, "proposal")
    for button, name in (("Beslutsunderlag (PDF)", "paper.pdf"), ("Beräkningsfil", "case.toml")):
        with page.expect_download() as download:
            press(page, button)
        download.value.save_as(tmp_path / name)
    paper = "".join(
        sheet.get_textpage().get_text_range() for sheet in pypdfium2.PdfDocument(tmp_path / "paper.pdf")
    )
    assert all(text in paper for text in ("18,29", "Olle Ordförande", str(day(-4))))
    checked = json.loads(server.manage("calculate", tmp_path / "case.toml", "--json"))
    assert (checked["strike"], checked["shares_per_warrant"]) == ("18.29", "1.09")
