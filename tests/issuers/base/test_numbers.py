from fractions import Fraction as F

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.numbers import exact_text, parse_exact, parse_typed, round_to, show, show_amount, show_ratio

figures = st.fractions(min_value=-(10**12), max_value=10**12, max_denominator=10**6)
decimals = st.builds(lambda n, places: F(n, 10**places), st.integers(-(10**15), 10**15), st.integers(0, 8))


@pytest.mark.parametrize(
    ("value", "rounding", "expected"),
    [
        ("1.125", "half_up", "1.13"),
        ("1.125", "half_down", "1.12"),
        ("1.1251", "half_down", "1.13"),
        ("1.1201", "up", "1.13"),
        ("1.12", "up", "1.12"),
        ("1.1299", "down", "1.12"),
    ],
)
def test_rounding_to_the_ore(value, rounding, expected):
    assert round_to(F(value), F("0.01"), rounding) == F(expected)


@given(figures, st.sampled_from([F("0.0001"), F("0.01"), F("0.1")]))
def test_rounding_lands_on_the_nearest_step(value, step):
    rounded = round_to(value, step)
    assert rounded % step == 0
    assert -step / 2 < rounded - value <= step / 2


@given(figures | decimals)
def test_exact_text_is_read_back_whole(value):
    assert parse_exact(exact_text(value)) == value


@given(decimals, st.sampled_from(["sv", "en"]))
def test_what_is_shown_can_be_typed(value, language):
    with translation.override(language):
        assert parse_typed(show(value)) == value


@pytest.mark.parametrize("text", ["", "1e5", "nan", "1/0", "1,5", " 1", "١٢", "9" * 1001])
def test_exact_figures_are_strict(text):
    with pytest.raises(ValueError, match="is not a figure"):
        parse_exact(text)


@pytest.mark.parametrize(("language", "text"), [("sv", "1.000"), ("en", "12,500")])
def test_a_sign_that_may_group_thousands_is_asked_about(language, text):
    with translation.override(language), pytest.raises(ValueError, match=text):
        parse_typed(text)


def test_swedish_figures():
    with translation.override("sv"):
        assert parse_typed("1 234,50") == parse_typed("1234.5") == F("1234.5")
        assert parse_typed("0.223") == F("0.223")
        assert show_amount(F("1234.5")) == "1\xa0234,50"
        assert show_ratio(F(2, 3)) == "0,666666… (2/3)"
        assert show_ratio(F(10_000, 9_999)) == "1,000100…"
