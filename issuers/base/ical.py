"""Writing iCalendar (RFC 5545). The icalendar package takes seconds over a law firm's deadlines."""

import re
from collections.abc import Iterable

LINE_OCTETS = 75
_ESCAPES = str.maketrans({"\\": "\\\\", ";": r"\;", ",": r"\,", "\n": r"\n"})
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def text(value: str) -> str:
    return _CONTROL.sub("", value).translate(_ESCAPES)


def content(lines: Iterable[str]) -> bytes:
    return b"".join(_folded(line.encode()) for line in lines)


def _folded(line: bytes) -> bytes:
    parts, start, room = [], 0, LINE_OCTETS
    while len(line) - start > room:
        end = start + room
        while line[end] & 0xC0 == 0x80:  # inside a character
            end -= 1
        if line.endswith(b"\\", start, end):  # some programs unescape before they unfold
            end -= 1
        parts.append(line[start:end])
        start, room = end, LINE_OCTETS - 1
    return b"\r\n ".join([*parts, line[start:]]) + b"\r\n"
