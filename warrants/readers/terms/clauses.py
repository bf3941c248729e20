"""Paragraphs to numbered clauses. What stands around the terms, such as a resolution, is kept apart."""

import re
from dataclasses import dataclass, field

from warrants.readers.terms.markers import Marker, Style, is_heading, is_title, marker_of

_DEFINITIONS = re.compile(r"definition", re.IGNORECASE)
_OTHER_DOCUMENT = re.compile(r"bilaga \w{1,3}\b|.{0,60}förslag till beslut|anmälningssedel", re.IGNORECASE)
_TITLE_TO_FIRST_CLAUSE = 5  # paragraphs


@dataclass(eq=False)
class Clause:
    """`number` is as one would cite it, such as "§ 8 C". A title or an unnumbered clause has none."""

    number: str = ""
    heading: str = ""
    paragraphs: list[str] = field(default_factory=list)
    parent: "Clause | None" = None
    marker: Marker | None = None
    in_terms: bool = True

    def lineage(self) -> list["Clause"]:
        """Itself, and then the clauses that it is part of."""
        return [self, *self.parent.lineage()] if self.parent else [self]


def clause_key(number: str) -> str:
    """The same for "§ 8 C", "8 §  c" and "8.C"."""
    return ".".join(re.findall(r"\d+|[a-z]+", number.lower()))


def clauses_of(paragraphs: list[str]) -> list[Clause]:
    start = _start(paragraphs)
    end = _end(paragraphs, start)
    before, after = (
        Clause(paragraphs=part, in_terms=False) for part in (paragraphs[:start], paragraphs[end:])
    )
    clauses = [before, *_Outline(paragraphs[start:end]).clauses, after]
    return [clause for clause in clauses if clause.paragraphs or clause.heading]


def _start(paragraphs: list[str]) -> int:
    headings = {at: heading for at, text in enumerate(paragraphs) if (heading := _numbered_heading(text))}
    titles = [at for at, text in enumerate(paragraphs) if is_title(text)]
    for at in titles:
        following = range(at + 1, min(at + 1 + _TITLE_TO_FIRST_CLAUSE, len(paragraphs)))
        if any(later in headings or _DEFINITIONS.match(paragraphs[later]) for later in following):
            return at
    definitions = [at for at, heading in headings.items() if _DEFINITIONS.match(heading)]
    return min(titles[:1] + definitions[:1], default=0)


def _end(paragraphs: list[str], start: int) -> int:
    recalculations = [at for at, text in enumerate(paragraphs) if "omräkna" in text.lower()]
    for at in range(max(start, *recalculations[-1:] or [len(paragraphs)]) + 1, len(paragraphs)):
        if _OTHER_DOCUMENT.match(paragraphs[at]) and is_heading(paragraphs[at]):
            return at
    return len(paragraphs)


def _numbered_heading(text: str) -> str:
    marker = marker_of(text)
    return marker.rest if marker and is_heading(marker.rest) else ""


class _Outline:
    """Tells a clause's number from that of an item in a list, by the numbers that came before."""

    def __init__(self, paragraphs: list[str]) -> None:
        self.clauses = [Clause()]
        self.last_item = ""
        markers = [marker_of(text) for text in paragraphs]
        marked = [marker for marker in markers if marker]
        self.has_section_signs = sum(marker.style == Style.SECTION for marker in marked) > 1
        following = iter([*marked[1:], None])
        for text, marker in zip(paragraphs, markers, strict=True):
            if marker and (clause := self._opened_by(marker, next(following))):
                self.clauses.append(clause)
                self.last_item = ""
            elif is_title(text) or (not marked and is_heading(text) and len(text) < 60):
                self.clauses.append(Clause(heading=text))
            else:
                self.clauses[-1].paragraphs.append(text)
                self.last_item = marker.label if marker else self.last_item

    def _opened_by(self, marker: Marker, following: Marker | None) -> Clause | None:
        open_clauses = self.clauses[-1].lineage()
        number, parent = marker.label, None
        if marker.style == Style.DECIMAL:
            above = (c for c in open_clauses if c.number and number.startswith(f"{clause_key(c.number)}."))
            parent = next(above, None)
        elif marker.style in (Style.CAPITAL, Style.SMALL):
            if not self._is_lettered_clause(marker, following):
                return None
            parent = next((clause for clause in open_clauses if not _letter(clause)), None)
            letter = number if marker.style == Style.CAPITAL else f"({number})"
            number = f"{parent.number if parent else ''} {letter}".strip()
        elif marker.style == Style.ROMAN or (marker.style == Style.NUMBER and not self._is_section(marker)):
            return None
        if is_heading(marker.rest):
            return Clause(number, marker.rest, [], parent, marker)
        return Clause(number, "", [marker.rest], parent, marker)

    def _is_section(self, marker: Marker) -> bool:
        if self.has_section_signs:
            return False
        previous = str(int(marker.label) - 1)
        section = clause_key(self.clauses[-1].lineage()[-1].number).partition(".")[0]
        if is_heading(marker.rest):
            return True
        return self.last_item != previous and previous == (section or "0")

    def _is_lettered_clause(self, marker: Marker, following: Marker | None) -> bool:
        current = self.clauses[-1]
        letter = _letter(current)
        if marker.label in "Ii" and (not letter or (following and following.label.lower() == "ii")):
            return False
        if letter and letter.isupper() != marker.label.isupper():
            return False
        if marker.style == Style.CAPITAL:
            return True
        if letter:
            is_in_a_list = self.last_item == chr(ord(marker.label) - 1) and not is_heading(marker.rest)
            return ord(marker.label) == ord(letter) + 1 and not is_in_a_list
        is_of_events = re.search(r"omräkning|justering", current.heading, re.IGNORECASE)
        return marker.label == "a" and bool(is_of_events)


def _letter(clause: Clause) -> str:
    return clause.marker.label if clause.marker and clause.marker.label.isalpha() else ""
