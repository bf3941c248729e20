"""The columns that a reader wants, and the headings by which they are known."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from issuers.base.tables.grid import Row

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

HEAD_ROWS = 60  # how far down the headings are looked for
CURRENCIES = "SEK|EUR|USD|NOK|DKK|ISK|GBP|CHF"

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_UNIT = re.compile(rf"[ ,_]+(i |in )?({CURRENCIES}|kr|st)\.?$", re.IGNORECASE)
# A column in thousands, öre or per cent is not the plain figure that its heading otherwise names.
SCALE = re.compile(
    rf"%|000|\b([kmt]({CURRENCIES}|kr)|[km]|mn|mdr?|milj\w*|million\w*|tusen\w*|thousand\w*|öre)\b",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"(grand |sub|del|slut)?(total[ta]?|totals|totalsumma|summa|sum|s:a|sammanlagt|tillsammans)"
    r"( (antal|number|of|units?|tecknade|tilldelade|teckningsoptioner|optioner|warrants|högst|totalt))*"
    r"[ :.]*(\(.*\))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    key: str
    label: "StrOrPromise"
    headings: str  # parted by commas
    vague: str = ""  # headings that count only where none of the others is there
    required: bool = False
    resembles: Callable[[str], object] | None = None  # suggests a column whose heading is unknown


class Layout:
    """`lacks` is given the keys found and those that the user ruled out, and says what is still missing."""

    def __init__(
        self, *columns: Column, lacks: Callable[[Collection[str], Collection[str]], str | None]
    ) -> None:
        self.columns = columns
        self.lacks = lacks
        self._known = {
            fold(heading): (column.key, rank)
            for column in columns
            for rank, headings in enumerate((column.headings, column.vague))
            for heading in headings.split(",")
            if heading
        }

    def match(self, heading: str) -> tuple[str, int] | None:
        """The key of the column that `heading` names, and its rank: 0 if it is plain, 1 if vague."""
        if len(heading) > 100:
            return None
        if found := self._known.get(fold(heading)):
            return None if "%" in heading else found
        if SCALE.search(heading):
            return None
        if found := self._known.get(fold(_UNIT.sub("", _BRACKETS.sub("", heading).strip()))):
            return found
        # In two languages, or two words for one thing: "Namn / Name".
        parts = [self._known.get(fold(part)) for part in heading.split("/")]
        agreed = len(parts) > 1 and all(part and parts[0] and part[0] == parts[0][0] for part in parts)
        return parts[0] if agreed else None

    def known(self, cells: Sequence[str]) -> set[str]:
        return {found[0] for cell in cells if cell and (found := self.match(cell))}

    def count_known(self, cells: Sequence[str]) -> int:
        return len(self.known(cells))

    def fits(self, rows: Sequence[Row]) -> bool:
        found = [self.known(row.cells) for row in rows[:HEAD_ROWS]]
        return any(len(keys) >= 2 and not self.lacks(keys, ()) for keys in found)


@lru_cache(maxsize=4096)
def fold(heading: str) -> str:
    """A heading without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading.casefold())))


def is_total_label(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell))
