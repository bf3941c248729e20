from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.tables import Question
from issuers.base.tables.dates import find_date_order, read_date
from issuers.base.tables.figures import read_figure


@given(
    st.integers(0, 10**12),
    st.text("0123456789", max_size=6),
    st.sampled_from([".", ". ", ".,", ".'", ",", ", ", ",."]),
)
def test_a_figure_is_read_exactly_in_any_style(whole, places, style):
    sign, gap = style[0], style[1:]
    text = f"{whole:_}".replace("_", gap) + (sign + places if places else "")
    assert read_figure(text, sign) == Fraction(f"{whole}.{places or 0}")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.234E+03", "1234"),
        ("1,5e-2", "0.015"),
        ("3,72 kr", "3.72"),
        ("SEK 4", "4"),
        ("１２", "12"),
        (",5", "0.5"),
    ],
)
def test_other_spellings_of_figures(text, value):
    assert read_figure(text, ",") == read_figure(text, ".") == Fraction(value)


@pytest.mark.parametrize(
    "text", ["1 23", "1,2,3", "12²", "ca 5", "1.2M", "inf", "1e999", "1e99", "1_000", "kr", "9" * 99]
)
def test_what_is_no_figure(text):
    with pytest.raises(ValueError, match=r"not a number|too large"):
        read_figure(text, ".")


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-05", "2024/3/5", "20240305", "240305", "5.3.2024", "5 mars 2024", "05-Mar-24", "45356"),
        *("March 5th, 2024", "tis 5 mar. 2024", "2024-03-05 00:00:00+02:00", "2024-03-04T23:00:00Z"),
    ],
)
def test_spellings_of_a_day(text):
    assert read_date(text, find_date_order([(1, text)], {}, [])) == date(2024, 3, 5)


@pytest.mark.parametrize("text", ["2024-02-30", "0224-01-01", "2024-01", "igår", "12", "2024-01-123"])
def test_what_is_no_day(text):
    with pytest.raises(ValueError, match="not a date"):
        read_date(text, "ymd")


@pytest.mark.parametrize(("other", "order"), [("13/02/2024", "dmy"), ("2/13/2024", "mdy")])
def test_one_cell_settles_the_order_of_all(other, order):
    assert find_date_order([(1, "01/02/2024"), (2, other)], {}, []) == order


def test_an_open_order_is_asked():
    cells = [(2, "02/01/2024"), (3, "02/02/2024")]
    with pytest.raises(Question, match='"02/01/2024" on row 2') as raised:
        find_date_order(cells, {}, [])
    ask = raised.value.asks[0]
    assert (ask.choices, ask.suggested) == ([("dmy", "2024-01-02"), ("mdy", "2024-02-01")], "mdy")
    assert find_date_order(cells, {"date_order": "dmy"}, []) == "dmy"
