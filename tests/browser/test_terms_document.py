"""A secretary sets up a series from a PDF, a director opens a clause, and two series are compared."""

from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.harness import shot
from tests.browser.steps import press, sees, sign_in
from tests.product import wait_for
from tests.warrants.readers.terms import files
from tests.warrants.readers.terms.sample import TEXT

PASSWORD = "ett-långt-lösenord"
COMPANY = f"""
from datetime import date
from fractions import Fraction
from issuers.models import User
from issuers.services import companies, people
from warrants.presets import all_presets
from warrants.services.series import create_series

user = User.objects.create_superuser("sara@example.com", "Sara Sekreterare", "{PASSWORD}")
User.objects.create_user("olle@example.com", "Olle Ordförande", "{PASSWORD}")
company = companies.create_company(
    user=user, name="Prov AB", organisation_number="559999-0008", market="mtf", share_class="Stamaktier",
    is_public=True, shares=1_000_000, share_capital=Fraction(100_000), since=date(2020, 1, 1),
)
people.add_member(user=user, company=company, email="olle@example.com", name="", is_chair=True)
create_series(
    user=user, company=company, terms=all_presets()["fixed-all-dividends"].terms, max_warrants=1000,
    share_class=company.shareclass_set.get(), issued_on=date(2024, 1, 10),
)
"""
SPLIT = """
from datetime import date
from issuers.models import Company, User
from issuers.services.actions import record_action

record_action(
    user=User.objects.get(email="sara@example.com"), company=Company.objects.get(), kind="split",
    ex_date=date(2025, 6, 2), record_date=date(2025, 6, 3), shares_before=1_000_000, shares_after=2_000_000,
)
"""


def upload(page, content):
    file = {"name": "Villkor TO 6.pdf", "mimeType": "application/pdf", "buffer": content}
    page.get_by_label("Villkorsdokumentet").set_input_files(file)
    press(page, "Läs dokumentet")


def test_from_a_terms_document_to_a_clause_in_a_recalculation(server, open_page):
    server.python(COMPANY)
    page = open_page()
    sign_in(page, "sara@example.com", PASSWORD, "/admin/issuers/company/1/new-series/")
    page.get_by_role("link", name="Utgå från villkorsdokumentet").click()
    upload(page, files.scan())
    sees(page, "är troligen inskannad")
    shot(page, "terms-upload")

    text = TEXT.replace("2026", str(timezone.localdate().year + 2))
    upload(page, files.pdf(text.replace("fyra (4) bankdagar", "fyra (14) bankdagar")))
    sees(page, "delar med teckningskursen")
    percent = page.locator("[data-reviewed=strike__percent]")
    expect(percent.get_by_role("textbox")).to_have_value("75")
    expect(percent).to_contain_text("sjuttiofem (75) procent av aktiens volymviktade")
    payment = page.locator("[data-reviewed=exercise__payment_within]")
    expect(payment).to_contain_text("Oklart")
    shot(page, "terms-review")

    press(page, "Bekräfta och lägg till serien")
    sees(page, "Fyll i detta, eller kryssa i")
    payment.get_by_role("textbox").fill("4")
    payment.get_by_role("combobox").select_option(label="bankdagar")
    page.locator("[name=issued_on]").fill("2025-03-01")
    for choice in page.locator(".field.is-select.has-error select").all():
        choice.select_option(index=1)
    page.locator("[name=strike__earlier_events]").select_option("recalculate_bounds")
    page.get_by_label("Jag har kontrollerat värdena").check()
    press(page, "Bekräfta och lägg till serien")
    expect(page.get_by_role("heading", name="TO 6", exact=True)).to_be_visible()

    press(page, "Villkoren")
    press(page, "Jämför villkor")
    page.get_by_label("Jämför med").select_option(label="Prov AB: TO 3")
    press(page, "Jämför")
    expect(page.locator("tr.differs", has_text="Aktier per option").first).to_contain_text("0,75")
    shot(page, "terms-compared")

    server.python(SPLIT)
    phone = open_page(phone=True)
    wait_for(lambda: any("din röst behövs" in mail["Subject"] for mail in server.mail()), "the call to vote")
    sign_in(phone, "olle@example.com", PASSWORD)
    phone.goto("/admin/warrants/series/2/")
    phone.locator("section", has_text="Omräkningar").locator("td a").first.click()
    press(phone, "§ 3 B")
    sees(phone, "Vid sammanläggning eller uppdelning av aktierna")
    shot(phone, "terms-clause-phone")
