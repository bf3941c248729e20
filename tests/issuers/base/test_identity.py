from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.identity import Identity, mask, parse_identity, parse_organisation_number

TODAY = date(2025, 6, 1)


def with_check_digit(nine):
    products = "".join(str(int(digit) * (2 - index % 2)) for index, digit in enumerate(nine))
    return nine + str(-sum(map(int, products)) % 10)


@pytest.mark.parametrize(
    "text", ["556677-8899", "5566778899", " 556677 8899 ", "16556677-8899", "556677–8899", "SE556677889901"]
)
def test_an_organisation_number_has_one_stored_form(text):
    assert parse_organisation_number(text) == "556677-8899"
    assert parse_identity(text, TODAY) == Identity("organisation", "556677-8899")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8803200016", "not an organisation number"),
        ("19556677-8899", "not an organisation number"),
        ("556677-8898", "check digit"),
        ("556677-889", "10 or 12 digits"),
        ("", "10 or 12 digits"),
    ],
)
def test_what_is_no_organisation_number_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_organisation_number(text)


@pytest.mark.parametrize(
    ("text", "kind", "number"),
    [
        ("880320-0016", "personal", "19880320-0016"),
        ("198803200016", "personal", "19880320-0016"),
        ("880320+0016", "personal", "18880320-0016"),
        ("701063-2391", "coordination", "19701063-2391"),
    ],
)
def test_a_person_is_stored_with_a_four_digit_year(text, kind, number):
    assert parse_identity(text, TODAY) == Identity(kind, number)


def test_the_plus_sign_applies_all_through_the_hundredth_year():
    digits = with_check_digit("251224001")
    assert parse_identity(f"{digits[:6]}+{digits[6:]}", TODAY).number.startswith("19251224")


@pytest.mark.parametrize(
    "text", [with_check_digit("880230001"), with_check_digit("881320001"), "208803200016"]
)
def test_an_impossible_birthday_is_refused(text):
    with pytest.raises(ValueError, match="date of birth"):
        parse_identity(text, TODAY)


@given(st.dates(date(1926, 1, 1), TODAY), st.integers(1, 999), st.sampled_from([0, 60]), st.integers(0, 9))
def test_the_century_is_found_and_a_wrong_digit_is_caught(born, serial, added, place):
    digits = with_check_digit(f"{born:%y%m}{born.day + added:02}{serial:03}")
    identity = parse_identity(digits, TODAY)
    assert identity.number == f"{born.year}{digits[2:6]}-{digits[6:]}"
    assert parse_identity(identity.number, TODAY) == identity
    with pytest.raises(ValueError, match="check digit"):
        parse_identity(f"{digits[:place]}{(int(digits[place]) + 1) % 10}{digits[place + 1 :]}", TODAY)


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        ("19880320-0016", "19880320-****"),
        ("556677-8899", "556677-8899"),
        ("FR12345678", "FR123*****"),
        ("", ""),
    ],
)
def test_masking(number, shown):
    assert mask(number) == shown
