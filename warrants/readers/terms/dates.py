"""Swedish dates, rewritten as ISO text, and lengths of time."""

import re
from calendar import monthrange
from datetime import date

from warrants.readers.terms.numbers import whole
from warrants.rules.spans import TimeSpan, Unit

_MONTHS = "januari februari mars april maj juni juli augusti september oktober november december"
_MONTH_NUMBERS = {name[:3]: number for number, name in enumerate(_MONTHS.split(), 1)}
_MONTH = rf"(?:{_MONTHS.replace(' ', '|')}|(?:{'|'.join(_MONTH_NUMBERS)}|sept)\.?)"
_DAY = r"(?:(?:mån|tis|ons|tors|fre|lör|sön)dagen )?(?:\bden )?\b(\d{1,2}|första|andra)(?::[ae])?"
_UNTIL = r"(?: ?- ?|,? (?:och )?(?:fram |intill )?till och med | (?:fram )?till | och (?:senast )?)"

DATE = r"\d{4}-\d\d-\d\d"
_OR_ANOTHER_DAY = r"(?:,? \(?eller (?:den|sådan) (?:tidigare|senare) [^-]{0,70}?(?=,? till och med))?"
RANGE = rf"({DATE}){_OR_ANOTHER_DAY}{_UNTIL}({DATE})"
MONTH_NAME = rf"\b(?:{_MONTHS.replace(' ', '|')})\b"
SPAN = (
    r"\b(\d{1,4}|en|ett|andra|första)(?::[ae])? "
    r"((?:kalender|bank|handels|var|arbets)?dag|(?:kalender)?veck|(?:kalender)?månad)\w{0,5}"
)
_UNITS = {"dag": Unit.DAYS, "bankdag": Unit.BANK_DAYS, "veck": Unit.WEEKS, "månad": Unit.MONTHS}

_WRITTEN = re.compile(rf"{_DAY} ({_MONTH}),? (?:år )?(\d{{4}})\b")
_NUMERIC = re.compile(r"(?:\bden )?\b(\d{4})[-. ](\d\d)[-. ](\d\d)\b")
_DAY_FIRST = re.compile(r"(?:\bden )?\b(\d{1,2})(?:/|\.(?=\d\d?\.))(\d{1,2})[ ./](\d{4})\b")
_WHOLE_MONTHS = re.compile(
    rf"\b(under|och|samt) (?:({MONTH_NAME})( ?- ?| och | till och med ))?({MONTH_NAME})(?: månad)? "
    r"([12]\d{3})\b"
)
_NOT_A_DAY = r"(?<![\d,.-])(?<!§ )(?<!§)(?<!punkt )(?<!punkten )(?<!moment )(?<!avsnitt )(?<!period )"
_SHORT_START = re.compile(rf"{_NOT_A_DAY}{_DAY}(?: ({_MONTH}))?({_UNTIL})(\d{{4}})-(\d\d)-(\d\d)")


def with_iso_dates(text: str) -> str:
    """A day that does not exist is rewritten too, so that it can be pointed out."""
    text = _NUMERIC.sub(r"\1-\2-\3", text)
    text = _DAY_FIRST.sub(lambda m: _iso(int(m[3]), int(m[2]), int(m[1])), text)
    text = _WRITTEN.sub(lambda m: _iso(int(m[3]), _MONTH_NUMBERS[m[2][:3]], _count(m[1])), text)
    return _WHOLE_MONTHS.sub(_first_to_last, _SHORT_START.sub(_completed, text))


def _first_to_last(match: re.Match[str]) -> str:
    year, last = int(match[5]), _MONTH_NUMBERS[match[4][:3]]
    first = _MONTH_NUMBERS[match[2][:3]] if match[2] else last
    are_apart = match[3] == " och " and (last - first) % 12 != 1
    days = (
        f"{_iso(year - (start > last), start, 1)} - {_iso(year, end, monthrange(year, end)[1])}"
        for start, end in ([(first, first), (last, last)] if are_apart else [(first, last)])
    )
    return match[0] if are_apart and first > last else f"{match[1]} {' samt '.join(days)}"


def _completed(match: re.Match[str]) -> str:
    """In "3-17 september 2024" the first day borrows what it lacks from the last."""
    year, last_month = int(match[4]), int(match[5])
    month = _MONTH_NUMBERS[match[2][:3]] if match[2] else last_month
    return f"{_iso(year - (month > last_month), month, _count(match[1]))}{match[3]}{match[0][-10:]}"


def _iso(year: int, month: int, day: int) -> str:
    return f"{year:04}-{month:02}-{day:02}"


def _count(text: str) -> int:
    return {"första": 1, "andra": 2}.get(text) or whole(text) or 0


def exists(day: str) -> bool:
    try:
        date.fromisoformat(day)
    except ValueError:
        return False
    return True


def span_in(match: re.Match[str]) -> str | None:
    """From the first two groups, those of `SPAN`. Weekdays ("vardagar") are no unit of `Terms`."""
    unit = _UNITS.get(match[2].removeprefix("kalender"))
    return TimeSpan(_count(match[1]), unit).as_text() if unit else None
