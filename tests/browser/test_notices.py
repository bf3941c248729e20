"""From an approved recalculation to delivered mail and a print file, with a real worker and mail server."""

import pytest

from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in
from tests.notices import MailServer, pages_of

APPROVED_SPLIT = """
from config.demo.cast import Cast, day, period
from issuers.services.actions import record_action
from warrants.services import holders, ledger

cast = Cast()
company = cast.found("Prov AB", shares=1_000_000, quota_value="0.10")
series = cast.issue_series(
    company, "fixed-large-dividends", "TO 1", period(100, 110), {"price": "9"},
    max_warrants=100_000, issued_on=day(-200),
)
post = {"address": "Provgatan 1", "postcode": "999 99", "city": "Provköping"}
for name, warrants, details in [
    ("Åsa Öberg", 1500, {"email": "asa@example.com", **post}),
    ("Grace Example", 700, {"email": "grace@example.com", "language": "en"}),
    ("Bo Avvisad", 300, {"email": "bo@example.com", **post}),
    ("Påhittade Banken AB", 9000, {"is_nominee": True, "care_of": "Depåavdelningen", **post}),
    ("Gun Okänd", 10, {}),
]:
    holder = holders.create_holder(user=cast.secretary, company=company, name=name, **details)
    ledger.issue(user=cast.secretary, series=series, target=holder, warrants=warrants, day=day(-100))
record_action(
    user=cast.secretary, company=company, kind="split", ex_date=day(-10),
    shares_before=1_000_000, shares_after=2_000_000,
)
cast.approve_at_meeting(company, day(-2))
"""


@pytest.fixture
def smtp(server):
    mail_server = MailServer()
    mail_server.start()
    server.stop()
    server.python(APPROVED_SPLIT)
    server.env |= {
        "EMAIL_URL": f"smtp://127.0.0.1:{mail_server.port}",
        "OPTIONSBOK_SENDER": "optioner@example.com",
    }
    server.serve()
    yield mail_server
    server.stop()
    mail_server.stop()


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return pages_of(download.value.path().read_bytes())


def test_from_an_approved_recalculation_to_delivered_mail_and_a_print_file(server, smtp, page):
    smtp.answers = {"bo@example.com": ["550 No such user"]}
    sign_in(page, "sekreterare@demo.example", "optionsbok-demo")
    press(page, "Läs utkastet")
    sees(page, "4,50")
    shot(page, "notice-draft")

    press(page, "Redigera texten")
    page.get_by_label("Text", exact=True).first.fill("Efter uppdelningen är kursen 4,50 kr.")
    press(page, "Spara")
    sees(page, "Skriv {Teckningskurs} i stället för 4,50")
    shot(page, "notice-wording")
    page.get_by_label("Text", exact=True).first.fill("Efter uppdelningen är kursen {Teckningskurs}.")
    press(page, "Spara")

    press(page, "Förhandsgranska som innehavare")
    fill(page, {"Innehavare": "Åsa Öberg"})
    press(page, "Visa för denna innehavare")
    sees(page, "13 500,00 SEK")  # 3 000 shares at 4.50
    shot(page, "notice-preview")

    press(page, "Granska och skicka")
    sees(page, "med e-post: 3, med brev: 1, går inte att nå: 1")
    shot(page, "notice-send")
    press(page, "Skicka meddelandet")
    sees(page, "Brev att skriva ut och posta: 2")
    shot(page, "notice-sent")
    asa, grace = (smtp.message_to(f"{name}@example.com") for name in ("asa", "grace"))
    assert "Efter uppdelningen är kursen 4,50\xa0SEK." in asa.get_body().get_content()
    assert grace["Subject"] == "Recalculated terms for warrants TO 1"
    assert "6 300.00 SEK" in pages_of(next(grace.iter_attachments()).get_content())[0]

    refused, nominee = downloaded(page, "Hämta utskriftsfilen")
    assert "Bo Avvisad" in refused and "Påhittade Banken AB" in nominee
    assert "Påhittade gatan 1" in refused  # the return address
    press(page, "Markera som postade")
    press(page, "Markera som postade")
    press(page, "Visa mottagarna")
    sees(page, "Gun Okänd")
    press(page, "Anteckna att ingen adress är känd")
    page.get_by_role("textbox").fill("Sökt i folkbokföringen.")
    press(page, "Spara")
    sees(page, "4 / 5")
    sees(page, "Lämnat 20")
    assert "550 No such user" in "".join(downloaded(page, "Leveransrapport (PDF)"))

    press(page, "Pressmeddelande")
    sees(page, "Prov AB räknar om teckningsoptioner av serie TO 1")
    shot(page, "press-release")
