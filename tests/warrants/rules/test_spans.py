"""Lengths of time as the terms state them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.errors import Refusal
from warrants.rules.spans import TimeSpan, Unit, parse_span

from .window_builders import ZAPLOX, terms_of


@pytest.mark.parametrize("text", ["10", "0 days", "367 days", "2 years", "ten days", "-1 days", 10])
def test_a_faulty_span_is_refused_by_its_key(text):
    with pytest.raises(Refusal, match=r"cut_offs\.before_meeting"):
        terms_of(ZAPLOX, cut_offs={"before_meeting": text})


@given(st.builds(TimeSpan, st.integers(1, 366), st.sampled_from(Unit)))
def test_a_span_survives_its_text(span):
    assert parse_span(span.as_text()) == span
