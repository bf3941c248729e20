"""From a new token to the manual's price feed and a call from the Swagger page."""

import json
import os
import re
import subprocess

from playwright.sync_api import expect

from tests.browser.harness import shot
from tests.browser.steps import fill, press, sees, sign_in
from tests.browser.test_sign_in import COMPANY, PASSWORD
from tests.product import ROOT


def test_a_secretary_lets_a_price_feed_in_and_shuts_it_out(server, page, tmp_path):
    company = server.python(COMPANY)
    sign_in(page, "sara@example.com", PASSWORD, company)
    press(page, "API-nycklar")
    press(page, "Skapa en nyckel")
    fill(page, {"Namn": "Kursflöde", "Vad får den göra?": "Läsa och skriva, som en sekreterare"})
    shot(page, "api-token-form")
    press(page, "Skapa nyckeln")
    secret = page.locator("code.token").inner_text()
    shot(page, "api-token-shown")

    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    find, quotes, feed, answer, *_others = re.findall(r"```\w+\n(.*?)\n```", manual, re.DOTALL)
    (tmp_path / "token").write_text(f"Authorization: Bearer {secret}\n")
    (tmp_path / "quotes.json").write_text(quotes)

    def run(command, **variables):
        env = {"PATH": os.environ["PATH"], "OPTIONSBOK_URL": server.url, **variables}
        return subprocess.run(["sh", "-c", command], env=env, cwd=tmp_path, capture_output=True, text=True)

    security = re.search(r'"id":(\d+)', run(find).stdout)[1]
    assert run(feed, SECURITY=security).stdout == answer

    press(page, "Jag har kopierat den")
    sees(page, "Fungerar")
    shot(page, "api-tokens")
    tokens = page.url
    press(page, "Handbok för utvecklare")
    press(page, "Authorize")
    page.locator(".modal-ux").get_by_role("textbox").fill(secret)
    press(page, "Apply credentials")
    press(page, "Close")
    page.get_by_text("/api/v1/calculations/").click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"strike": "10.00"')
    shot(page, "api-swagger")

    page.goto(tokens)
    press(page, "Återkalla")
    press(page, "Återkalla nyckeln")
    sees(page, "Återkallad")
    refused = run(feed, SECURITY=security)
    assert (
        refused.returncode
        and "Nyckeln har återkallats" in json.loads(refused.stdout)["error"]["problems"][0]["message"]
    )
    page.goto(company)
    sees(page, "Via API:et, med nyckeln ”Kursflöde”.")
    shot(page, "api-company")
