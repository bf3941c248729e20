"""Dates in cells. 01/02/2024 is either of two days, so the whole column decides on the order."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from issuers.base.calendar import FIRST_DAY, LAST_DAY
from issuers.base.tables.grid import Row
from issuers.base.tables.problems import shorten
from issuers.base.tables.questions import Answers, Ask, settle

ORDERS = ("ymd", "dmy", "mdy")

_SERIAL_ZERO = date(1899, 12, 30)
_FIRST_SHORT_YEAR = 70  # 70 is 1970, and 69 is 2069
_MONTH_NAMES = (
    *("januari january", "februari february", "mars march", "april", "maj may", "juni june", "juli july"),
    *("augusti august", "september", "oktober october", "november", "december"),
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
}
_TIME = re.compile(
    r"(,? |t)(kl\.? )?[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[ap]m)?"
    r" ?(?P<zone>z|utc|ces?t|[-+][0-9]{2}:?[0-9]{2})?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun|mån|tis|ons|tor|fre|lör|sön)[a-z]*\.?,? (den )?")
_NUMERIC = re.compile(r"([0-9]{1,4})([-/. ]) ?([0-9]{1,2})\2 ?([0-9]{1,4})")
_COMPACT = re.compile(r"([0-9]{2}|[0-9]{4})([0-9]{2})([0-9]{2})")
_SERIAL = re.compile(r"([0-9]{5})([.,][0-9]+)?")
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|:[ae])?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_YEAR = r"[-/., ]+(?P<year>[0-9]{4}|[0-9]{2})"
_NAMED = (re.compile(f"{_DAY}[-/. ]+{_MONTH}{_YEAR}"), re.compile(f"{_MONTH}[-/. ]+{_DAY}{_YEAR}"))


def read_date(cell: str, order: str) -> date:
    if day := _readings(cell).get(order):
        return day
    raise ValueError(_('"%(text)s" is not a date. Write it like 2024-01-31.') % {"text": shorten(cell)})


def is_date(cell: str) -> bool:
    return bool(_readings(cell))


def find_date_order(cells: Sequence[tuple[int, str]], answers: Answers, sample: Sequence[Row]) -> str:
    """The order that makes dates of the most `cells` (row number, text). A tie that matters is asked."""
    readings = [_readings(cell) for _number, cell in cells]
    valid = {order: sum(order in reading for reading in readings) for order in ORDERS}
    possible = [order for order in ORDERS if valid[order] == max(valid.values())]

    def span(order: str) -> timedelta:
        days = [reading[order] for reading in readings if order in reading]
        return max(days) - min(days)

    for (number, cell), reading in zip(cells, readings, strict=True):
        days = {order: reading[order] for order in possible if order in reading}
        if len(set(days.values())) > 1:
            ask = Ask(
                "date_order",
                _('Which day is "%(text)s"?') % {"text": cell},
                [(order, day.isoformat()) for order, day in days.items()],
                suggested=min(days, key=span),
            )
            why = _('The date "%(text)s" on row %(row)s can be read in more than one way.')
            return settle(ask, answers, why % {"text": cell, "row": number}, sample)
    return possible[0]


def _readings(cell: str) -> dict[str, date]:
    """The day that a cell stands for, under each order that makes it one."""
    text = _WEEKDAY.sub("", cell.lower()) if len(cell) < 60 else ""
    if time := _TIME.search(text):
        text = text[: time.start()]
        if time["zone"] in ("z", "+00:00", "+0000"):
            text = _swedish_day(cell) or text
    if serial := _SERIAL.fullmatch(text):
        day = _SERIAL_ZERO + timedelta(days=int(serial[1]))
        return dict.fromkeys(ORDERS, day) if FIRST_DAY <= day <= LAST_DAY else {}
    if compact := _COMPACT.fullmatch(text):
        return _in_any_order(*compact.groups())
    if numeric := _NUMERIC.fullmatch(text):
        first, mark, second, third = numeric.groups()
        if len(first) == 4:
            return _in_any_order(first, second, third)
        if mark == "." and len(third) == 4 and int(second) <= 12:  # no country writes month.day.year
            return _in_any_order(third, second, first)
        days = _day(first, second, third), _day(third, second, first), _day(third, first, second)
        return {order: day for order, day in zip(ORDERS, days, strict=True) if day}
    for form in _NAMED:
        if (named := form.fullmatch(text)) and named["month"] in _MONTHS:
            return _in_any_order(named["year"], str(_MONTHS[named["month"]]), named["day"])
    return {}


def _swedish_day(moment: str) -> str | None:
    """Midnight in Stockholm, written in UTC, bears the date of the day before."""
    try:
        return datetime.fromisoformat(moment).astimezone(ZoneInfo("Europe/Stockholm")).date().isoformat()
    except (ValueError, OverflowError):
        return None


def _in_any_order(year: str, month: str, day: str) -> dict[str, date]:
    return dict.fromkeys(ORDERS, found) if (found := _day(year, month, day)) else {}


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) == 2:
        year = ("19" if int(year) >= _FIRST_SHORT_YEAR else "20") + year
    try:
        found = date(int(year), int(month), int(day))
    except ValueError:
        return None
    return found if FIRST_DAY <= found <= LAST_DAY else None
