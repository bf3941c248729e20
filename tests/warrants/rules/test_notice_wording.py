from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.languages import in_every_language
from warrants.rules.deliveries import postal_address
from warrants.rules.filings import Outcome
from warrants.rules.notice_wording import Wording, as_stored, as_typed, one_line
from warrants.rules.notices import PLACEHOLDERS, Content, Rate
from warrants.rules.press_releases import for_outcome


def test_every_placeholder_is_read_back_in_every_language():
    stored = " ".join(PLACEHOLDERS.values())
    assert {as_stored(typed) for typed in in_every_language(lambda: as_typed(stored)).values()} == {stored}


@given(st.text())
def test_any_text_becomes_one_line(text):
    assert len(one_line(text).splitlines()) <= 1
    assert "\0" not in one_line(text)


@given(st.text(alphabet="{}%ab \n0,strike"))
def test_a_name_is_never_read_as_a_placeholder(name):
    content = Content(subject="", text="{company}", facts={"strike": "9.00 SEK"})
    assert Wording(content, {}, name, "TO 1").finished()["text"] == one_line(name) or not name


def test_the_figure_in_a_series_name_is_not_a_typed_one():
    own = {"text": "TO 3 ger {strike}. Ring 08-12 345."}
    assert Wording(Content(subject="", text="", facts={}), own, "AB", "TO 3").typed_figures() == [
        "08",
        "12 345",
    ]


def test_a_holders_shares_round_down_and_payment_up():
    rate = Rate(strike=Fraction("1.085"), ratio=Fraction("1.11"), currency="SEK")
    assert (rate.shares(101), rate.payment(102)) == (112, Fraction("122.61"))  # 113 x 1.085 = 122.605


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (("Bo", "Gatan 1\nLgh 2", "999 99", "Ort", ""), "c/o Bo\nGatan 1\nLgh 2\n999 99 Ort"),
        (("", "", "999 99", "Ort", ""), "999 99 Ort"),
        (("", "Gatan 1, 999 99 Ort", "", "", ""), "Gatan 1, 999 99 Ort"),
        (("", "Gatan 1", "", "", ""), ""),
        (("", "", "", "Ort", "Norge"), ""),
    ],
)
def test_an_address_must_be_one_that_the_post_can_find(parts, expected):
    assert postal_address(*parts) == expected


def test_the_outcome_says_how_dilution_is_counted():
    outcome = Outcome(
        notices=2, warrants=250, warrants_issued=1000, shares=250, shares_before=1000,
        proceeds=Fraction(5000), set_off=Fraction(0), capital=Fraction(25), capital_before=Fraction(100),
        currency="SEK",
    )  # fmt: skip
    text = str(for_outcome(outcome, company="Prov AB", series="TO 1", is_preliminary=False)).replace(
        "\xa0", " "
    )
    assert "25.0 % of those issued" in text
    assert "from 1 000 to 1 250" in text
    assert "dilution is 20.0 %, counted as new shares over all shares afterwards" in text
    assert "preliminary" not in text and "set-off" not in text
