"""From an empty installation, by the checklist, to approved terms, with a real worker recalculating."""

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
HOLDERS = "Namn\tPersonnummer\tAntal\nTolvan Tolvansson\t19121212-1212\t60 000\nÅsa Öberg\t\t40 000"
# The right is worth (16 - 10) / 4 = 1.50. 20 x 16 / 17.50 = 18.285…, and 17.50 / 16 = 1.09375.
NEW_FIGURES = re.compile(r"18,29.*1,09", re.DOTALL)


def day(offset):
    return add_bank_days(timezone.localdate(), offset)


def link_in(message):
    return re.search(r"http://\S+", message.get_content())[0]


def nasdaq_file(days, price):
    """Each day's mean of highest and lowest is `price`, and the closing price would give another result."""
    heading = (
        "Date;Bid;Ask;Opening price;High price;Low price;Closing price;"
        "Average price;Total volume;Turnover;Trades;"
    )
    figures = "{0},10;{0},20;{1},80;{0},50;{1},50;{0},40;{0},10;1000;{0}100;12;".format(price, price - 1)
    content = "\r\n".join(["sep=;", heading, *(f"{each};{figures}" for each in sorted(days, reverse=True))])
    return {"name": "PROV.csv", "mimeType": "text/csv", "buffer": content.encode()}


def take_the_next_step(page, button, *, done):
    press(page, "Start")
    expect(page.locator(".checklist")).to_contain_text(f"{done} av 5 klara")
    shot(page, f"checklist-{done}")
    page.locator(".checklist [aria-current]").get_by_role("link", name=button).click()


def add_the_company(page):
    fill(
        page,
        {
            "Namn": "Prov AB",
            "Organisationsnummer": "5599990008",
            "Publikt bolag (publ)": True,
            "Aktierna handlas": "På en reglerad marknad",
            "Utdelningsadress": "Provgatan 1",
            "Postnummer": "999 99",
            "Ort": "Provköping",
            "Antal aktier": "4 000 000",
            "Aktiekapital": "500 000",
            "Gäller från": day(-300),
        },
    )
    press(page, "Spara")


def invite_the_board(page):
    for name, email in BOARD.items():
        fill(page, {"Namn": name, "E-postadress": email, "Styrelsens ordförande": "Ordförande" in name})
        press(page, "Spara" if name == "Lars Ledamot" else "Spara och lägg till en till")
        sees(page, f"Ge {name} den här länken")
    sees(page, "Nästa steg: En optionsserie")


def add_the_series(page):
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
    sees(page, "Serien är tillagd.")


def paste_the_holders(page):
    fill(page, {"Förteckningen visar innehaven den": day(-100), "Eller klistra in tabellen här": HOLDERS})
    press(page, "Läs in och granska")
    press(page, "För in skillnaderna")
    sees(page, "Förteckningen har förts in")


def upload_prices(page, days, price=16):
    page.get_by_label("Fil", exact=True).set_input_files(nasdaq_file(days, price))
    press(page, "Läs in och granska")
    shot(page, "prices-preview")
    press(page, "Importera kurserna")


def record_a_rights_issue(page):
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
        },
    )
    press(page, "Provräkna utan att spara")
    shot(page, "event-trial")
    sees(page, "18,29")
    page.get_by_role("button", name="Registrera händelsen").dblclick()


def vote_on_a_phone(server, phone, email):
    """Returns the address of the proposal."""
    welcome, request = server.mail(to=email, at_least=2)
    assert request["Subject"] == "Prov AB: din röst behövs"
    phone.goto(link_in(welcome))
    fill(phone, {"Nytt lösenord": PASSWORD, "Bekräfta nytt lösenord": PASSWORD})
    press(phone, "Spara och logga in")
    sees(phone, "Din röst behövs")
    phone.context.clear_cookies()

    sign_in(phone, email, PASSWORD, link_in(request))
    expect(phone.locator(".key-figures")).to_contain_text(NEW_FIGURES)
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
    shot(phone, "proposal-phone")
    press(phone, "Godkänn")
    sees(phone, "Ditt svar är registrerat.")
    return link_in(request)


def check_the_papers(server, page, folder):
    for button, name in (("Beslutsunderlag (PDF)", "paper.pdf"), ("Beräkningsfil", "case.toml")):
        with page.expect_download() as download:
            press(page, button)
        download.value.save_as(folder / name)
    paper = "".join(
        sheet.get_textpage().get_text_range() for sheet in pypdfium2.PdfDocument(folder / "paper.pdf")
    )
    assert all(text in paper for text in ("18,29", "Olle Ordförande", str(day(-4))))
    checked = json.loads(server.manage("calculate", folder / "case.toml", "--json"))
    assert (checked["strike"], checked["shares_per_warrant"]) == ("18.29", "1.09")


@pytest.mark.main_road
def test_from_an_empty_installation_to_approved_terms(server, page, open_page, tmp_path):
    period = set(bank_days(day(-10), day(-1)))
    page.goto(server.setup_link)
    fill(page, {"Namn": "Sara Sekreterare", "E-postadress": "sara@example.com", "Lösenord": PASSWORD})
    press(page, "Skapa och logga in")

    take_the_next_step(page, "Lägg till ett bolag", done=0)
    add_the_company(page)
    take_the_next_step(page, "Bjud in en ledamot", done=1)
    invite_the_board(page)
    take_the_next_step(page, "Lägg till en optionsserie", done=2)
    add_the_series(page)
    series_url = page.url
    take_the_next_step(page, "Importera en förteckning", done=3)
    paste_the_holders(page)
    take_the_next_step(page, "Ladda upp kurser", done=4)
    upload_prices(page, period, price=61)  # another company's file
    press(page, "Ångra importen")
    fill(page, {"Skäl": "Fel bolag."})
    shot(page, "prices-undo")
    press(page, "Ångra importen")
    sees(page, "Borttagna dagar: 10.")
    take_the_next_step(page, "Ladda upp kurser", done=4)
    upload_prices(page, period - {day(-4)})
    press(page, "Start")
    sees(page, "Du har inget att göra just nu.")
    expect(page.locator(".checklist")).to_have_count(0)

    page.goto(series_url)
    record_a_rights_issue(page)
    sees(page, f"saknar kurser för {day(-4)}.")
    press(page, "Lägg till kurserna")
    press(page, "Ladda upp kurser")
    upload_prices(page, period)
    sees(page, "Nya dagar: 1. Ersatta: 0.")
    press(page, "Händelser")
    expect(page.locator("tbody tr")).to_have_count(1)  # in spite of the double click

    for name in ("Olle Ordförande", "Lena Ledamot"):
        proposal_url = vote_on_a_phone(server, open_page(phone=True), BOARD[name])

    page.goto(series_url)
    expect(page.locator(".key-figures").first).to_contain_text(NEW_FIGURES)
    sees(page, "Tolvan Tolvansson")
    shot(page, "series")
    press(page, "Villkoren")
    fill(page, {"Visa villkoren den": timezone.localdate() - timedelta(days=1)})
    press(page, "Visa")
    expect(page.locator(".key-figures")).to_contain_text("20,00")

    page.goto(proposal_url)
    shot(page, "proposal")
    check_the_papers(server, page, tmp_path)
