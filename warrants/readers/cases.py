"""Case files: reading one with the price files that it names, and writing one that stands alone."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomli_w
from django.utils.translation import gettext as _

from issuers.base.calendar import show_days
from issuers.base.errors import Refusal
from issuers.base.limits import MAX_UPLOAD_BYTES, MEGABYTE
from issuers.base.prices import DayQuote
from issuers.base.tables import NO_ANSWERS
from issuers.base.tables.decoding import decode
from issuers.readers.quotes import read_quotes
from warrants.rules.cases import Case
from warrants.rules.recalculation import price_needs, with_needed_prices
from warrants.rules.values import Period

MAX_CASE_BYTES = 2 * MEGABYTE
MAX_PRICE_FILES = 20


@dataclass(frozen=True)
class CaseFile:
    case: Case  # with every price inline
    warnings: list[str]  # about the price files


def read_case_file(path: Path) -> CaseFile:
    """A price series that is not inline is read from the file of that name, relative to the case."""
    case = read_case(_content(path, MAX_CASE_BYTES))
    names = [name for name in case.price_names() if name not in case.prices]
    if len(names) > MAX_PRICE_FILES:
        raise Refusal(_("A case may name at most %(limit)s price files.") % {"limit": MAX_PRICE_FILES})
    needs, prices, warnings = price_needs(case), {}, []
    for name in names:
        periods = {period for series, period in needs if series == name}
        prices[name], notes = _read_prices(path.parent, name, periods)
        warnings += notes
    return CaseFile(case.replace(prices={**case.prices, **prices}), warnings)


def read_case(content: bytes) -> Case:
    text = re.sub(r"\r\n?", "\n", decode(content, NO_ANSWERS)).removeprefix("\N{BYTE ORDER MARK}")
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise Refusal(_not_toml(text, error)) from None
    if not data:
        raise Refusal(_("The case file is empty."))
    return Case.parse(data)


def write_case(case: Case) -> str:
    """The case as a file that needs no other: the prices that it may read are inline."""
    case = with_needed_prices(case)
    data = case.model_dump(exclude={"events", "prices"})
    # The terms are written out in full, so that the file shows every rule that was applied.
    data |= case.model_dump(include={"events"}, exclude_defaults=True)
    prices = {
        name: [row.model_dump(exclude_defaults=True) for row in rows] for name, rows in case.prices.items()
    }
    heading = _("A case file from Optionsbok. To check the calculation, run: optionsbok calculate FILE")
    return f"# {heading}\n\n" + tomli_w.dumps(_for_toml(data) | ({"prices": prices} if prices else {}))


def _for_toml(value: Any) -> Any:
    """TOML has no null and no keys but text."""
    if isinstance(value, dict):
        items = ((str(key), _for_toml(item)) for key, item in value.items())
        return {key: item for key, item in items if item not in (None, "", [], {})}
    if isinstance(value, list | tuple):
        return [_for_toml(item) for item in value]
    return value


def _not_toml(text: str, error: Exception) -> str:
    problem = _("The case file is not valid TOML: %(error)s") % {"error": str(error)[:200]}
    if place := re.search(r"at line (\d+)", str(error)):
        problem += "\n  " + text.split("\n")[int(place[1]) - 1][:120]
    return problem


def _read_prices(folder: Path, name: str, periods: set[Period]) -> tuple[list[DayQuote], list[str]]:
    path = folder / name.replace("\\", "/")
    content = _content(path, MAX_UPLOAD_BYTES)
    try:
        file = read_quotes(content)
    except Refusal as refusal:
        raise Refusal(*(f"{name}: {problem}" for problem in refusal.problems)) from None
    rows = [*file.rows, *map(DayQuote, file.closed_days)]
    # A step warns of the closed days in its own period; the rest of them do not matter.
    closed = show_days(file.closed_days, most=len(file.closed_days))
    warnings = [f"{name}: {warning}" for warning in file.warnings if not (closed and closed in warning)]
    return [row for row in rows if any(row.date in period for period in periods)], warnings if periods else []


def _content(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            raise Refusal(_("There is no file %(path)s.") % {"path": path})
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise Refusal(
            _("%(path)s cannot be read: %(error)s.") % {"path": path, "error": error.strerror}
        ) from None
    if len(content) > limit:
        raise Refusal(_("%(path)s is larger than %(limit)s MB.") % {"path": path, "limit": limit // MEGABYTE})
    return content
