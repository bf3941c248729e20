"""From an invitation to a company that requires a second factor, on a phone."""

import re

from playwright.sync_api import expect

from tests.access.people import code_for
from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in

PASSWORD = "ett långt lösenord"
COMPANY = f"""
from datetime import date
from issuers.models import User
from issuers.services import companies
user = User.objects.create_superuser("sara@example.com", "Sara Sekreterare", "{PASSWORD}")
print(companies.create_company(
    user=user, name="Prov AB", organisation_number="559999-0008", market="unlisted", share_class="Aktier",
    shares=1000, share_capital=25_000, since=date(2020, 1, 1),
).get_absolute_url())
"""


def follow_link(page, message):
    page.goto(re.search(r"http\S+", message.get_content())[0])
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    press(page, "Spara och logga in")


def set_up_the_app(page, name):
    press(page, "Aktivera tvåfaktorsinloggning")
    fill(page, {"Lösenord": PASSWORD})
    press(page, "Fortsätt")
    secret = page.locator(".secret").inner_text()
    shot(page, f"two-factor-{name}")
    fill(page, {"Kod": code_for(secret)})
    press(page, "Aktivera")
    expect(page.locator(".codes li")).to_have_count(10)
    shot(page, f"recovery-codes-{name}")
    return secret


def test_an_invited_director_is_led_to_the_second_factor_and_cannot_get_round_it(server, open_page):
    company = server.python(COMPANY)
    desk, phone = open_page(), open_page(phone=True)
    sign_in(desk, "sara@example.com", PASSWORD, company)
    press(desk, "Ändra kravet på inloggning")
    set_up_the_app(desk, "desk")
    desk.goto(company + "two-factor/")
    fill(desk, {"Kräv tvåfaktorsinloggning": True})
    press(desk, "Spara")
    press(desk, "Lägg till en person")
    fill(desk, {"Namn": "Lena Ledamot", "E-postadress": "lena@example.com", "Styrelseledamot": True})
    press(desk, "Spara")

    follow_link(phone, server.mail(to="lena@example.com", at_least=1)[0])
    sees(phone, "Du behöver tvåfaktorsinloggning för att nå Prov AB.")
    secret = set_up_the_app(phone, "phone")
    phone.goto(company)
    sees(phone, "Lena Ledamot aktiverade tvåfaktorsinloggning.")

    phone.context.clear_cookies()
    phone.goto("/")
    shot(phone, "sign-in")
    press(phone, "Har du glömt lösenordet?")
    fill(phone, {"E-postadress": "lena@example.com"})
    press(phone, "Skicka länken")
    follow_link(phone, server.mail(to="lena@example.com", at_least=3)[-1])
    sees(phone, "Ange din kod")
    shot(phone, "sign-in-code")
    fill(phone, {"Kod": code_for(secret)})
    press(phone, "Logga in")
    sees(phone, "Att göra nu")

    press(desk, "Aktivitetslogg")
    fill(desk, {"Vem": "Sara Sekreterare"})
    press(desk, "Filtrera loggen")
    sees(desk, "Sara Sekreterare införde krav på tvåfaktorsinloggning.")
    expect(desk.get_by_text("Lena Ledamot aktiverade")).to_have_count(0)
    shot(desk, "activity")
