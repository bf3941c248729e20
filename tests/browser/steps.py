"""What people do on every page, in Swedish."""

from playwright.sync_api import expect


def fill(page, values):
    """By label. True ticks a box; a list box takes the text of an option."""
    for label, value in values.items():
        field = page.get_by_label(label, exact=True).locator("visible=true")
        if isinstance(value, bool):
            field.set_checked(value)
        elif field.evaluate("element => element.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(str(value))


def press(page, name):
    """The button or link with this name; the first, if there are several."""
    page.get_by_role("button", name=name, exact=True).or_(
        page.get_by_role("link", name=name, exact=True)
    ).first.click()


def sees(page, text):
    expect(page.get_by_text(text).locator("visible=true").first).to_be_visible()


def sign_in(page, email, password, address="/"):
    page.goto(address)
    fill(page, {"E-postadress": email, "Lösenord": password})
    press(page, "Logga in")
    expect(page.get_by_role("link", name="Optionsbok", exact=True)).to_be_visible()
