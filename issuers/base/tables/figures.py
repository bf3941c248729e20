"""Numbers in cells. "1,234" is either of two numbers, so the whole file decides on the decimal sign."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.numbers import MAX_COUNT, MAX_TYPED_LENGTH
from issuers.base.tables.grid import Row, StoredNumber
from issuers.base.tables.headings import CURRENCIES
from issuers.base.tables.problems import shorten
from issuers.base.tables.questions import Answers, Ask, settle

OTHER_SIGN = {".": ",", ",": "."}
DASHES = frozenset(("-", "--", "–", "—", "−"))

_PLAIN = re.compile(r"[0-9]{1,15}")
_TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_UNIT = re.compile(
    rf"^({CURRENCIES}|kr|[€$£]) ?| ?({CURRENCIES}|kr\.?|kronor|[€$£]|:-|st\.?|units?)$", re.IGNORECASE
)
_CURRENCY = re.compile(f"{CURRENCIES}|kr|[€$£]|:-", re.IGNORECASE)
_FORMS = {
    sign: re.compile(
        rf"(?P<minus>[-+]?)(?=[{sign}]?[0-9])"
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{sign}](?P<places>[0-9]+))?(?:[eE](?P<power>[-+]?[0-9]{{1,2}}))?"
    )
    for sign, other in OTHER_SIGN.items()
}


def read_figure(cell: str, sign: str) -> Fraction:
    """The number in a cell. `sign` is the decimal sign wherever the cell itself leaves that open."""
    if _PLAIN.fullmatch(cell):
        return Fraction(int(cell))
    text = _bare(cell)
    if isinstance(cell, StoredNumber):
        sign = "."
    elif "e" in text.lower():  # 1.234E+03 has no thousands to mark
        sign = "," if "," in text else "."
    match = _match(text, sign) or _match(text, OTHER_SIGN[sign])
    if not match:
        raise ValueError(_('"%(text)s" is not a number.') % {"text": shorten(cell)})
    places = match["places"] or ""
    whole = match["whole"].replace(match["gap"], "") if match["gap"] else match["whole"]
    value = Fraction(int(match["minus"] + whole + places), 10 ** len(places))
    if match["power"]:
        value *= Fraction(10) ** int(match["power"])
    if abs(value.numerator) > MAX_COUNT * value.denominator:
        raise ValueError(_('"%(text)s" is too large.') % {"text": shorten(cell)})
    return value


def read_amount(cell: str, sign: str) -> Fraction:
    value = read_figure(cell, sign)
    if value.numerator < 0:
        raise ValueError(_('"%(text)s" is negative.') % {"text": shorten(cell)})
    return value


def read_count(cell: str, sign: str) -> int:
    if _PLAIN.fullmatch(cell):
        return int(cell)
    value = read_amount(cell, sign)
    if has_currency(cell):
        raise ValueError(_('"%(text)s" is a sum of money, not a number of securities.') % {"text": cell})
    if value.denominator != 1:
        raise ValueError(_('"%(text)s" is not a whole number.') % {"text": shorten(cell)})
    return int(value)


def has_currency(cell: str) -> bool:
    return bool(_CURRENCY.search(cell))


def is_figure(cell: str) -> bool:
    text = _bare(cell)
    return bool(_match(text, ".") or _match(text, ","))


def is_cut_short(cell: str) -> bool:
    """Whether a spreadsheet has dropped digits to fit the number in its column, as in 1.35E+08."""
    if isinstance(cell, StoredNumber) or "e" not in cell.lower():
        return False
    match = _match(_bare(cell).replace(",", "."), ".")
    return bool(match and match["power"] and int(match["power"]) > len(match["places"] or ""))


def open_sign(cell: str) -> str | None:
    """The comma or point in a cell that can be read in two ways."""
    if isinstance(cell, StoredNumber) or ("," not in cell and "." not in cell):
        return None
    return match[1] if (match := _TWO_WAYS.fullmatch(_bare(cell))) else None


def sign_shown(cell: str) -> str:
    """The decimal sign that the cell itself proves, if any."""
    if isinstance(cell, StoredNumber) or ("," not in cell and "." not in cell):
        return ""
    text = _bare(cell)
    possible = [sign for sign in OTHER_SIGN if _match(text, sign)]
    return possible[0] if len(possible) == 1 else ""


def find_decimal_sign(
    cells: Sequence[tuple[int, str]],
    answers: Answers,
    sample: Sequence[Row],
    cross_check: Callable[[], str | None],
    *,
    witnesses: Iterable[str] = (),
    counts: bool = False,
) -> str:
    """The decimal sign for `cells` (row number, text): answered, shown by other cells, or cross-checked.

    `witnesses` are cells that are not read but may show the sign. `counts` says that whole numbers
    are expected, which decides what is suggested.
    """
    doubtful = next(((number, cell) for number, cell in cells if open_sign(cell)), None)
    if not doubtful:
        return "."
    if answers.get("decimal") not in ("point", "comma"):
        shown = {sign_shown(cell) for cell in [*(cell for _number, cell in cells), *witnesses]} - {""}
        if len(shown) == 1:
            return shown.pop()
        if sign := cross_check():
            return sign
    number, cell = doubtful
    mark = open_sign(cell) or "."
    names = {",": "comma", ".": "point"}
    whole, places = _bare(cell).split(mark)
    readings = {
        names[mark]: _("A number with decimals, between %(low)s and %(high)s")
        % {"low": whole, "high": int(whole) + 1},
        names[OTHER_SIGN[mark]]: _("The whole number %(number)s") % {"number": f"{whole} {places}"},
    }
    ask = Ask(
        "decimal",
        _('What does "%(text)s" mean?') % {"text": cell},
        list(readings.items()),
        suggested=names[OTHER_SIGN[mark] if counts else mark],
    )
    why = _('"%(text)s" on row %(row)s can be read in two ways: the file does not show its decimal sign.')
    return "," if settle(ask, answers, why % {"text": cell, "row": number}, sample) == "comma" else "."


def sign_of_counts(cells: Iterable[str]) -> str | None:
    """The decimal sign, where a column of whole numbers marks every thousand with the other one."""
    marks, fractional = [], False
    for cell in cells:
        if mark := open_sign(cell):
            marks.append(mark)
            fractional = fractional or not _bare(cell).endswith("000")
        elif is_figure(cell) and len(_bare(cell)) > 3:
            return None
    return OTHER_SIGN[marks[0]] if fractional and len(marks) > 1 and len(set(marks)) == 1 else None


def _bare(cell: str) -> str:
    if not cell.isascii():
        # Full-width digits only: a raised digit is a footnote, and must not join the number.
        cell = re.sub("[\uff0b-\uff19]", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
        cell = cell.replace("−", "-").replace("’", "'")
    return cell if cell[:1].isdigit() and cell[-1].isdigit() else _UNIT.sub("", cell)


def _match(text: str, sign: str) -> re.Match[str] | None:
    return _FORMS[sign].fullmatch(text) if len(text) <= MAX_TYPED_LENGTH else None
