from hypothesis import given
from hypothesis import strategies as st
from icalendar import Event

from issuers.base import ical


@given(st.text('aå€𝄞 ,;:\n"', max_size=300))
def test_any_text_is_read_back_as_it_was_from_lines_of_whole_characters(summary):
    content = ical.content(["BEGIN:VEVENT", f"SUMMARY:{ical.text(summary)}", "END:VEVENT"])

    assert Event.from_ical(content)["summary"] == summary
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in content.split(b"\r\n"))


def test_text_cannot_begin_a_line_of_its_own():
    assert ical.text("a\\b\r\nEND:VEVENT\0") == r"a\\b\nEND:VEVENT"
    assert ical.content(["x" * 74 + r"\n" + "y" * 73]) == b"x" * 74 + b"\r\n \\n" + b"y" * 72 + b"\r\n y\r\n"
