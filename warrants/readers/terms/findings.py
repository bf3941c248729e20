"""What the finders have found. A key gets a value only if every passage on it gives the same one."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from issuers.base.numbers import exact_text
from warrants.readers.terms.keys import is_valid
from warrants.readers.terms.result import Evidence, Passage
from warrants.readers.terms.sentences import Sentence

_MOST_PASSAGES = 6


class Findings:
    def __init__(self) -> None:
        self._found: dict[str, list[tuple[Any, Sentence]]] = defaultdict(list)

    def add(self, key: str, value: Any, *sentences: Sentence) -> None:
        """None says that the passage is about the key, in words that give no value. The key stays blank."""
        if isinstance(value, Fraction):
            value = exact_text(value)
        if sentences and value is not None and not is_valid(key, value):
            value = None
        self._found[key] += [(value, sentence) for sentence in sentences]

    def value(self, key: str) -> Any:
        values = [value for value, _sentence in self._found.get(key, [])]
        return values[0] if values and all(value == values[0] for value in values) else None

    def sentences(self, key: str) -> list[Sentence]:
        return [sentence for _value, sentence in self._found.get(key, [])]

    def copy(self, source: str, key: str, reference: Sentence) -> None:
        """For a clause that only says that another one applies."""
        if (value := self.value(source)) is not None:
            self.add(key, value, reference, self.sentences(source)[0])

    def evidence(self) -> dict[str, Evidence]:
        return {
            key: Evidence(self.value(key), _passages(found)) for key, found in self._found.items() if found
        }


def _passages(found: Iterable[tuple[Any, Sentence]]) -> list[Passage]:
    """The first passage for each value comes first, so that a disagreement is never cut off."""
    firsts: dict[str, Passage] = {}
    others: dict[tuple[str, str], Passage] = {}
    for value, sentence in found:
        passage = Passage(sentence.clause.number, sentence.text, value, sentence.clause.in_terms)
        if firsts.setdefault(repr(value), passage).text != passage.text:
            others.setdefault((repr(value), passage.text), passage)
    return [*firsts.values(), *others.values()][:_MOST_PASSAGES]
