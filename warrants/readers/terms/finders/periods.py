"""Ranges of dates: when holders may subscribe, and when the strike is measured."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from warrants.readers.terms.clauses import Clause
from warrants.readers.terms.dates import DATE, MONTH_NAME, RANGE, SPAN, span_in
from warrants.readers.terms.finders.amounts import price_text
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.keys import AFTER_REPORT
from warrants.readers.terms.numbers import AMOUNT, in_words
from warrants.readers.terms.sentences import Sentence, Text

EXERCISE, MEASURING, BARRED, UNKNOWN = "exercise", "measuring", "barred", "unknown"
# The nearest of these before a range says what the range is for.
_CUES = re.compile(
    r"(?P<barred>(?:får|kan|ska) (?:\w+ ){0,2}inte (?:ske|nyttjas|utnyttjas|äga|påkallas|begäras|göras"
    r"|verkställas|teckna)(?: för teckning(?: av aktier)?)?|ingen teckning|med undantag|\b(?:för)?utom "
    r"|(?:dock|men) inte(?= under| mellan| från| $))"
    r"|(?P<other>(?:rapport|kommuniké)\w* (?:för|avseende|som avser)"
    r"|räkenskapsår|kvartalet|units?\b|teckningslista|tilldel|överlåt"
    r"|tjänas in|anställd|anställning|\bsälja|avyttra|återköp|offentliggörs|leverera"
    r"|intjän|handel (?:med|i) |betalning (?:för|ska)|teckn\w+ (?:av )?teckningsoption"
    r"|teckningsoptionerna ska tecknas)"
    r"|(?P<measuring>procent av|volymvägd|genomsnitt|betalkurs|slutkurs|mätperiod|beräkningsperiod)"
    r"|(?P<exercise>\bteckna|\b(?:aktie|ny)?teckning\b|nyttja|teckningsperiod|teckningstid"
    r"|teckningsfönster|lösas in)"
)
# All that may stand before a range which merely continues a list.
_LIST_WORDS = re.compile(
    r"(?:\W|\b(?:under|\w*period\w*|tiden|från|och|med|mellan|dels|den|en|även|också|därefter|sedan|ytterligare"
    r"|första|andra|sista|är|löper|infaller|pågår|omfattar|gång\w*|på|nytt|nr|\w|[ivx]{2,4})\b)*+"
)
_WITH_WARRANTS = r"(?:med stöd av|nyttjande av) teckningsoption|teckningsoption\w* (?:kan|får) (?:ut)?nyttjas"
_RECURRING = r"(?:varje|respektive|vart|var och en av) (?:\w+ )?\w*(?:år|kvartal|månad|rapport)|årligen"
_OUTER_DATES = (
    rf"(?:tidigast|inte före|börjar|inleds|(?<=första dag))[a-zåäö :]{{0,30}}({DATE})"
    rf"[a-zåäö ,]{{1,50}}(?:senast|inte efter|slutar|avslutas|löper ut|till och med"
    rf"|sista dag)[a-zåäö :]{{0,30}}({DATE})"
)


@dataclass(frozen=True)
class Range:
    purpose: str
    start: str
    end: str
    sentence: Sentence
    text_after: str

    @property
    def days(self) -> dict[str, Any]:
        return {"start": self.start, "end": self.end}


def ranges(text: Text) -> list[Range]:
    """Of a resolution, only sentences on the use of the warrants count: it has periods of its own."""
    result: list[Range] = []
    purpose, clause = "", None
    for sentence in [*text.general, *text.outside.having(_WITH_WARRANTS)]:
        is_list_item = sentence.clause is clause and len(sentence.plain) < 120
        if not is_list_item:
            purpose = _last_cue(sentence.clause.heading.lower()) if len(sentence.plain) < 120 else ""
        clause, read_to = sentence.clause, 0
        matches = _ranges_in(sentence)
        for match, following in pairwise([*matches, None]):
            assert match
            before = sentence.plain[read_to : match.start()]
            after = sentence.plain[match.end() : following.start() if following else None]
            if purpose == "other" and match.re.pattern == _OUTER_DATES:
                before = re.split(r"rapport|kommuniké", sentence.plain)[0]
            if not (cue := _last_cue(before)) and _first_cue(after) == BARRED and not read_to:
                cue = BARRED if re.match(r" (?:får|kan|ska) ", after) else ""
            if not cue and result and result[-1].sentence.clause is clause:
                purpose = _carried_on(purpose, before, after)
            purpose = cue or purpose or _first_cue(after)
            result.append(Range(purpose, match[1], match[2], sentence, after))
            read_to = match.end()
        if not matches:
            purpose = _last_cue(sentence.plain) if sentence.plain.endswith(":") or is_list_item else ""
    # The purpose of a list may be named only after its last range.
    for at in reversed(range(len(result) - 1)):
        each, later = result[at : at + 2]
        if not each.purpose and each.sentence is later.sentence:
            is_listed = _is_listed(each.text_after)
            result[at] = replace(each, purpose=later.purpose if is_listed else UNKNOWN)
    return result


def _carried_on(purpose: str, before: str, after: str) -> str:
    """What a range is for when no cue stands between it and the range before."""
    if re.match(r" (?:får|kan|ska) ", after) and (cue := _first_cue(after)):
        return cue
    return UNKNOWN if purpose == EXERCISE and not _is_listed(before) else purpose


def _is_listed(before: str) -> bool:
    lead = re.split(r"[,;]| (?:samt|eller|respektive|och(?! med)) ", before)[-1]
    return lead.rstrip().endswith(":") or _LIST_WORDS.fullmatch(lead) is not None


def _ranges_in(sentence: Sentence) -> list[re.Match[str]]:
    outer = sentence.matches(_OUTER_DATES)
    plain = [
        match
        for match in sentence.matches(RANGE)
        if not any(other.start() <= match.start() < other.end() for other in outer)
        and (" och 2" not in match[0] or sentence.plain[: match.start()].endswith("mellan "))
    ]
    return sorted([*outer, *plain], key=lambda match: match.start())


def _last_cue(words: str) -> str:
    return next((match.lastgroup or "" for match in reversed(list(_CUES.finditer(words)))), "")


def _first_cue(words: str) -> str:
    return next((match.lastgroup or "" for match in _CUES.finditer(words)), "")


def find(text: Text, found: Findings) -> None:
    every = ranges(text)
    by_clause: dict[Clause, list[Range]] = defaultdict(list)
    for each in every:
        if each.purpose == EXERCISE:
            by_clause[each.sentence.clause].append(each)
    known = {day for each in every for day in (each.start, each.end)}
    doubtful = [each for each in every if each.purpose in (BARRED, UNKNOWN)]
    for stated in by_clause.values():
        sentences = list(dict.fromkeys(each.sentence for each in stated))
        periods = _periods(stated)
        if any(later["start"] <= earlier["end"] for earlier, later in pairwise(periods)):
            for each in stated:
                found.add("exercise_periods", [each.days], each.sentence)
        elif (doubts := _doubts(stated, doubtful)) or _has_loose_dates(sentences, known):
            found.add("exercise_periods", None, *doubts, *sentences)
        else:
            found.add("exercise_periods", periods, *sentences)
        for sentence in sentences:
            _after_report(sentence, found, is_only_period=len(periods) == 1)


def _periods(stated: list[Range]) -> list[dict[str, Any]]:
    distinct = sorted({(each.start, each.end): each for each in stated}.items())
    periods = [each.days for _days, each in distinct]
    prices = [re.findall(AMOUNT, each.text_after) for _days, each in distinct]
    if all(len(amounts) == 1 for amounts in prices) and len({amounts[0] for amounts in prices}) > 1:
        for period, (amount,) in zip(periods, prices, strict=True):
            period["strike"] = price_text(amount) or ""
    return periods


def _doubts(stated: list[Range], doubtful: list[Range]) -> list[Sentence]:
    """A bar that cuts into a period, or a range beside the periods that may be one more."""
    first, last = min(each.start for each in stated), max(each.end for each in stated)
    return [
        each.sentence
        for each in doubtful
        if (each.purpose == BARRED and each.start <= last and first <= each.end)
        or (each.purpose == UNKNOWN and each.sentence.clause is stated[0].sentence.clause)
    ][:1]


def _has_loose_dates(sentences: list[Sentence], known: set[str]) -> bool:
    """A date outside the ranges may belong to a further period, and a range may only frame shorter ones."""
    if any(sentence.has(rf"\d {MONTH_NAME}|{_RECURRING}") for sentence in sentences):
        return True
    pattern = rf"(?:från och med|till och med|samt|eller|och) ({DATE})"
    return any(match[1] not in known for sentence in sentences for match in sentence.matches(pattern))


def _after_report(sentence: Sentence, found: Findings, *, is_only_period: bool) -> None:
    if not sentence.has(r"efter .{0,80}(?:rapport|kommuniké)"):
        return
    length = None
    if compound := sentence.search(r"\b(\w{2,9})[ -]?(veck|dag|månad)(?:or|ar|er)?s[ -]?period"):
        count = compound[1] if compound[1].isdigit() else _spelt(compound[1])
        match = re.match(SPAN, f"{count} {compound[2]}")
        length = match and span_in(match)
    elif match := sentence.search(rf"(?:under|om|på) {SPAN}"):
        length = span_in(match)
    found.add(AFTER_REPORT, length if is_only_period and sentence.has("dagen efter") else None, sentence)


def _spelt(word: str) -> int:
    return (in_words(word) or (0, False))[0]
