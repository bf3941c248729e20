"""The series' name, its number of warrants, and the shares that a warrant gives."""

import re

from warrants.readers.terms.dates import DATE
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.keys import MAX_WARRANTS
from warrants.readers.terms.markers import is_title
from warrants.readers.terms.numbers import NUMBER, figure, whole
from warrants.readers.terms.sentences import Sentence, Sentences, Text

_CODE = (
    r"TO ?20\d\d:\w{1,3}|TO ?\d{1,3}(?: ?[A-H]\b)?(?: \d{4}/\d{4})?"
    r"|20\d\d[/-]20\d\d(?:[:/]\w{1,3}| ?[A-H]\b|,? (?i:serie) (?:[IVX]{1,4}|[A-H]|\d\d?)\b)?"
    r"|\d{4}/\d\d(?::\w{1,3})?"
)
_NAME = re.compile(
    rf"\b({_CODE})\b(?![/-]\d)|(?i:optioner (?:av )?serie) ([A-Z]{{1,3}}\d{{0,4}}|\d{{1,4}}(?::\w)?)\b"
    r"(?![/-]| ?\d)"
)
_NAME_IN_A_SENTENCE = re.compile(rf"(?i:option\w{{0,7}} (?:av )?(?:serie )?)({_CODE})\b")

_WARRANTS = (
    rf"(?:varje (?=\d))?(?P<warrants>varje|vardera|{NUMBER}) (?:st\.? |stycken |innehavda? "
    r"|hel )?teckningsoption(?:er)?\b"
)
_SHARES = rf"(?P<shares>{NUMBER}) (?:st\.? |stycken )?(?:nya? |nyemitterade? )?aktier?\b"
_GAP = rf"(?:{DATE}|punkt \d[\d.]{{0,6}}|§ \d\d?|(?! antal)[^\d=]){{0,170}}?"
_TO_SUBSCRIBE = r"(?:teckna|teckning av|förvärva|till) (?:sig för )?"
_RATIOS = (
    rf"(?:för|med stöd av) {_WARRANTS}{_GAP}{_TO_SUBSCRIBE}{_SHARES}",
    rf"{_WARRANTS}[^\d=]{{0,30}}?(?:\bger?|berättiga|medför|krävs|fordras){_GAP}{_TO_SUBSCRIBE}{_SHARES}",
    rf"{_TO_SUBSCRIBE}{_SHARES}[^\d=]{{0,30}}? (?:för|per|krävs|fordras) {_WARRANTS}",
    rf"(?:krävs|fordras|åtgår) {_WARRANTS} för {_GAP}{_TO_SUBSCRIBE}{_SHARES}",
    rf"{_TO_SUBSCRIBE}{_SHARES}(?: i bolaget)? per teckningsoption",
    rf"^(?:antal )?aktier per teckningsoption:? (?P<shares>{NUMBER})",
)
_AND_OTHER_SHARES = rf"(?: av serie \w)? (?:och|samt) {NUMBER} (?:nya? )?\w*aktier?\b"
_COUNT = r"(?<![\d,.])(\d{1,3}[.,]\d{3}|\d{1,15})(?![,.-]?\d)"
_COUNTS = (
    r"antal(?:et)? (?:utgivna |emitterade )?teckningsoptioner(?::|[^\d]{0,70}?\b(?:uppgår? till|är"
    r"|vara|utgör))?"
    rf"(?: sammanlagt| totalt| högst| maximalt){{0,2}} {_COUNT}(?! kronor| procent| kap)",
    rf"(?:högst|maximalt|sammanlagt|totalt|omfattar) {_COUNT} (?:st\.? |stycken )?(?:nya )?teckningsoptioner",
)


def find(text: Text, found: Findings) -> None:
    _name(text, found)
    _count(text.general, found)
    if not found.sentences(MAX_WARRANTS):
        _count(text.outside, found)
    _ratio(Sentences([*text.general, *text.outside.having("teckningsoption", unless="unit")]), found)


def _name(text: Text, found: Findings) -> None:
    for clause in text.clauses:
        if is_title(clause.heading):
            title = " ".join([clause.heading, *(line for line in clause.paragraphs[:2] if len(line) < 80)])
            for match in _NAME.finditer(title):
                found.add("name", match[1] or match[2], Sentence(title, "", clause, frozenset(), 0))
    if not found.sentences("name"):
        for sentence in text.general:
            for match in _NAME_IN_A_SENTENCE.finditer(sentence.text):
                found.add("name", match[1], sentence)


def _count(sentences: Sentences, found: Findings) -> None:
    about_the_series = sentences.having(
        "teckningsoptioner",
        unless=r"per (?:person|deltagare)|vardera|tilldel|(?:har|sedan) tidigare|utestående",
    )
    for pattern in _COUNTS:
        for sentence, match in about_the_series.matches(pattern):
            found.add(MAX_WARRANTS, whole(match[1].replace(",", ".")), sentence)


def _ratio(sentences: Sentences, found: Findings) -> None:
    for sentence in sentences.having("teckningsoption", "aktie", unless="exempel"):
        for match in filter(None, map(sentence.search, _RATIOS)):
            counted = match.groupdict().get("warrants", "varje")
            warrants, shares = 1 if counted.startswith("var") else figure(counted), figure(match["shares"])
            found.add("shares_per_warrant", shares / warrants if shares and warrants else None, sentence)
            if re.match(_AND_OTHER_SHARES, sentence.plain[match.end() :]):
                found.add("shares_per_warrant", None, sentence)
