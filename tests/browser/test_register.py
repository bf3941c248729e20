"""A secretary keeps the register of one of the demo's series."""

from datetime import timedelta

import pypdfium2
from django.utils import timezone
from playwright.sync_api import expect

from config.demo import PASSWORD
from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in
from tests.register import person_number

SECRETARY = "sekreterare@demo.example"


def days_ago(days):
    return timezone.localdate() - timedelta(days)


def open_register(page, series):
    page.goto("/admin/warrants/series/")
    press(page, series)
    press(page, "Öppna optionsboken")


def row(page, text):
    return page.get_by_role("row").filter(has_text=text).first


def test_a_register_from_a_pasted_list_to_certificates_and_a_long_list(demo_server, open_page):
    page = open_page()
    sign_in(page, SECRETARY, PASSWORD)
    open_register(page, "Ledningsprogram")
    known = page.locator("tbody a").first.inner_text()

    press(page, "Importera en förteckning")
    pasted = f"Namn\tPersonnummer\tAntal\n{known}\t\t300 000\nTolvan Tolvansson\t19121212-1212\t200 000"
    fill(page, {"Förteckningen visar innehaven den": days_ago(20), "Eller klistra in tabellen här": pasted})
    page.locator("form .primary").click()
    sees(page, f"Rad 2: vem är {known}?")
    shot(page, "register-list-question")
    page.locator("form .primary").click()
    sees(page, "50 000 teckningsoptioner fler än optionsboken")
    shot(page, "register-list-preview")
    press(page, "För in skillnaderna")
    sees(page, "Förteckningen har förts in")

    press(page, "Öppna optionsboken")
    press(page, "Optionsbevis")
    press(page, "Utfärda till alla innehavare")
    press(page, "Utfärda till alla innehavare")
    press(page, "Innehav")
    press(page, "För in en transaktion")
    fill(page, {"Från": "tolv", "Eller till en ny innehavare, med namnet": "Nya Exempel AB"})
    page.get_by_label("Tolvan Tolvansson · 19121212-****").check()
    fill(page, {"Vilken dag?": days_ago(10), "Antal teckningsoptioner": "200 001"})
    press(page, "För in transaktionen")
    sees(page, "skulle ha för få teckningsoptioner")
    shot(page, "register-movement")
    fill(page, {"Antal teckningsoptioner": "50 000"})
    press(page, "För in transaktionen")
    expect(row(page, "Nya Exempel AB")).to_contain_text("10,0 %")
    shot(page, "register-holdings")
    fill(page, {"Innehav den": days_ago(11)})
    press(page, "Visa")
    expect(row(page, "Tolvan")).to_contain_text("200 000")

    press(page, "Tolvan Tolvansson")
    press(page, "Dela eller byt")
    fill(page, {"Teckningsoptioner på varje nytt bevis": "100 000 + 50 000"})
    press(page, "Byt ut")
    press(page, "Anteckna pant")
    fill(page, {"Antal teckningsoptioner": "1 000", "Panthavare": "Påhittade Banken AB"})
    press(page, "Spara")
    sees(page, "Pantsättningen har antecknats")
    shot(page, "register-holder")
    with page.expect_download() as download:
        press(page, "PDF")
    text = pypdfium2.PdfDocument(download.value.path())[0].get_textpage().get_text_range()
    assert "Teckningsoptionsbevis" in text and "19121212-1212" in text
    press(page, "Återför")
    fill(page, {"Skäl": "Köpet gick tillbaka."})
    press(page, "Återför transaktionen")
    sees(page, "Återföring av nr")
    shot(page, "register-movements")

    page.goto("/admin/warrants/holder/")
    shot(page, "register-holders", full_page=False)
    press(page, "Sök dubbletter")
    page.get_by_role("link", name="Fiktiv Mjukvara AB").click()
    press(page, "Slå samman med den första")
    fill(
        page, {"Skäl": "Samma person.", "De är samma innehavare, och jag vet att detta inte kan ångras": True}
    )
    press(page, "Slå samman")
    sees(page, "Sammanslagna dubbletter")

    open_register(page, "TO 1")
    press(page, "Importera en förteckning")
    lines = [
        "Namn;Personnummer;Antal",
        *(f"Påhittad Person {n};{person_number(n)};2000" for n in range(3000)),
    ]
    file = {"name": "lång.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
    page.locator("input[type=file]").set_input_files(file)
    fill(page, {"Förteckningen visar innehaven den": days_ago(1)})
    page.locator("form .primary").click()
    press(page, "För in skillnaderna")
    sees(page, "Förteckningen har förts in")
    sees(page, "hos 3 000 innehavare")

    phone = open_page(phone=True)
    sign_in(phone, SECRETARY, PASSWORD)
    open_register(phone, "TO A")
    sees(phone, "Imaginary Capital Ltd")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
    shot(phone, "register-phone")
