"""Input past each stated limit, sent as a user would send it."""

import zipfile

from issuers.base import limits
from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in
from tests.browser.test_sign_in import COMPANY, PASSWORD

HEADINGS = "Date;High price;Low price;Bid\n"


def test_input_past_a_limit_is_refused_with_the_limit_named(server, page, tmp_path):
    company = server.python(COMPANY)
    sign_in(page, "sara@example.com", PASSWORD, company)
    upload = page.locator("a[href*='/security/']").last.get_attribute("href") + "upload/"

    def send(name, write, *, checked_by_the_page=True):
        write(path := tmp_path / name)
        page.goto(upload)
        if not checked_by_the_page:
            page.evaluate("document.addEventListener('submit', (e) => e.stopPropagation(), true)")
        page.locator("[type=file]").set_input_files(path)
        press(page, "Läs in och granska")

    def of_size(megabytes):
        def write(path):
            with path.open("wb") as file:
                file.truncate(megabytes * limits.MEGABYTE)

        return write

    def bomb(path):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for number in range(251):
                archive.writestr(f"xl/worksheets/sheet{number}.xml", bytes(limits.MEGABYTE))

    send("past-the-servers-own-limit.csv", of_size(300))
    sees(page, "större än gränsen på 40 MB, så ingenting skickades")
    shot(page, "too-large")
    send("large.csv", of_size(41), checked_by_the_page=False)
    sees(page, "large.csv är större än gränsen på 40 MB")
    send("packed.xlsx", bomb)
    sees(page, "250 MB")
    send("long.csv", lambda path: path.write_text(HEADINGS + "2025-06-02;1;1;1\n" * 250_001))
    sees(page, "fler än 250 000 rader")
    send("deep.json", lambda path: path.write_text("[" * 100_000 + "]" * 100_000))
    sees(page, "fler än 20 nivåer")
    send("figure.csv", lambda path: path.write_text(f"{HEADINGS}2025-06-02;{'9' * 41};1;1\n"))
    sees(page, "Rad 2")

    page.goto(company + "new-class/")
    fill(page, {"Namn": "B", "Röster per aktie": "9" * 41})
    press(page, "Spara")
    sees(page, "är inte ett tal")
