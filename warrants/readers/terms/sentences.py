"""Clauses to sentences, each with the event that it is about. The finders read these."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from warrants.readers.terms import topics
from warrants.readers.terms.clauses import Clause
from warrants.readers.terms.limits import MAX_SENTENCE_LENGTH, check_length
from warrants.readers.terms.markers import is_heading, is_title
from warrants.readers.terms.topics import Topics
from warrants.readers.terms.wording import plain

_SENTENCE_END = re.compile(
    r"(?<!\bkap\.)(?<!\bmom\.)(?<!\.o\.m\.)(?<!\bbl\.a\.)(?<!\bs\.k\.)(?<!\bdvs\.)(?<!\bt\.ex\.)(?<!\bresp\.)"
    r"(?<!^\w\.)(?<!^\w\w\.)(?<=[.!?]) (?=[A-ZÅÄÖ\"”“])|(?<=;) (?=[\"”“])"
    # A formula or a heading has no full stop, so the next sentence is known by how it begins.
    r"|(?<=[a-zåäö)])(?<!^\w\))(?<!^\(\w\)) (?=(?:Om|Vid|För det|Enligt|Den enligt|En ny|Uppstår|Genomför"
    r"|Beslutas|Skulle) "
    r"|(?<!\bav )(?<!\bpå )(?<!\bän )(?<!\batt )(?<!\boch )"
    r"(?:Aktiens genomsnittskurs|Teckningsrättens värde) (?:ska|beräknas))"
)
_WORDS_AND_DIGITS = re.compile(r"\(\d|\d[^(]{0,10}\(")
_compiled = cache(re.compile)


@dataclass(frozen=True, eq=False)
class Sentence:
    """`text` is as printed, and `plain` is what the patterns are matched against."""

    text: str
    plain: str
    clause: Clause
    topics: Topics
    position: int

    def search(self, pattern: str) -> re.Match[str] | None:
        return _compiled(pattern).search(self.plain)

    def matches(self, pattern: str) -> list[re.Match[str]]:
        return list(_compiled(pattern).finditer(self.plain))

    def has(self, *patterns: str, unless: str = "") -> bool:
        return all(map(self.search, patterns)) and not (unless and self.search(unless))


class Sentences(list[Sentence]):
    def having(self, *patterns: str, unless: str = "") -> "Sentences":
        return Sentences(sentence for sentence in self if sentence.has(*patterns, unless=unless))

    def about(self, *names: str) -> "Sentences":
        return Sentences(sentence for sentence in self if not sentence.topics.isdisjoint(names))

    def matches(self, pattern: str) -> Iterator[tuple[Sentence, re.Match[str]]]:
        return ((sentence, match) for sentence in self for match in sentence.matches(pattern))


class Text:
    """A sentence whose words and digits disagree is here twice, so that both values are found."""

    def __init__(self, clauses: list[Clause]) -> None:
        self.clauses = clauses
        self.everything, self.two_faced = Sentences(), Sentences()
        self.openings: list[tuple[Topics, Sentence]] = []
        self._left_at: dict[Clause | None, Topics] = {}
        for clause in clauses:
            self._add(clause)
        self.terms = Sentences(sentence for sentence in self.everything if sentence.clause.in_terms)
        self.outside = Sentences(sentence for sentence in self.everything if not sentence.clause.in_terms)
        self.general = Sentences(sentence for sentence in self.terms if not sentence.topics)

    def about(self, *names: str) -> Sentences:
        return self.terms.about(*names)

    def following(self, sentence: Sentence, count: int) -> Sentences:
        """The next few sentences, as far as they are in the same section and on the same topic."""
        section = sentence.clause.lineage()[-1]
        return Sentences(
            later
            for later in self.everything[sentence.position + 1 : sentence.position + 1 + count]
            if later.topics == sentence.topics and later.clause.lineage()[-1] is section
        )

    def _add(self, clause: Clause) -> None:
        section = clause.lineage()[-1].heading.lower()
        named = None if is_title(clause.heading) else topics.named_by(plain(clause.heading), section)
        inherited = self._left_at.get(clause.parent, frozenset())
        current = announced = named or inherited
        for at, text in enumerate(_split(clause)):
            words = plain(text)
            opened = _opened_by(text, words) if clause.in_terms else frozenset()
            # "Skulle bolaget lämna meddelande om fusion" stays within a clause on merger and demerger.
            is_new = bool(opened) and not opened <= current
            current = opened if is_new else current
            sentence = Sentence(text, words, clause, current, len(self.everything))
            if is_new or (at == 0 and named):
                self.openings.append((current, sentence))
            self._keep(sentence)
        if named and not clause.paragraphs:
            self.openings.append((named, Sentence(clause.heading, "", clause, named, len(self.everything))))
        self._left_at[clause] = announced

    def _keep(self, sentence: Sentence) -> None:
        check_length(lines=len(self.everything))
        self.everything.append(sentence)
        if (
            _WORDS_AND_DIGITS.search(sentence.text)
            and (other := plain(sentence.text, trust_words=True)) != sentence.plain
        ):
            self.two_faced.append(sentence)
            self.everything.append(replace(sentence, plain=other, position=len(self.everything)))


def _opened_by(text: str, words: str) -> Topics:
    """A subheading without a number opens a topic too."""
    is_subheading = len(text) < 60 and is_heading(text) and not re.search(r"kurs|antal|belopp|ökad|\d", words)
    return topics.named_by(words) if is_subheading else topics.opened_by(words)


def _split(clause: Clause) -> Iterator[str]:
    for paragraph in clause.paragraphs:
        for sentence in _SENTENCE_END.split(paragraph):
            is_long = len(sentence) > MAX_SENTENCE_LENGTH
            yield from textwrap.wrap(sentence, MAX_SENTENCE_LENGTH) if is_long else [sentence]
