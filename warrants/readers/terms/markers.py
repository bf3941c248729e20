"""What the start of a line says: a clause's number, a heading, or the title of the terms."""

import re
from dataclasses import dataclass
from enum import Enum, auto


class Style(Enum):
    SECTION = auto()  # § 7
    NUMBER = auto()  # 7.
    DECIMAL = auto()  # 7.2
    CAPITAL = auto()  # C.
    SMALL = auto()  # (c)
    ROMAN = auto()  # II.


@dataclass(frozen=True)
class Marker:
    style: Style
    label: str
    rest: str


_MARKERS = [
    (style, re.compile(pattern + r"(?: [-–] | |$)(?=[A-ZÅÄÖ\"”“]|$)"))
    for style, pattern in (
        (Style.SECTION, r"(§ ?\d{1,2}|\d{1,2} ?§)[.:]?"),
        (Style.DECIMAL, r"(?:§ ?)?(\d{1,2}(?:\.\d{1,2}){1,3})\.?"),
        (Style.NUMBER, r"(?:Punkt |Artikel )?(\d{1,2})[.)]?"),
        (Style.CAPITAL, r"\(?([A-Z])[.)]"),
        (Style.SMALL, r"\(?([a-z])[.)]"),
        (Style.ROMAN, r"\(?([IVX]{2,4}|[ivx]{2,4})[.)]"),
    )
]
_VERB = re.compile(
    r"\b(?:ska|skall|skulle|har|får|är|äger|kan|må|genomför|beslutas|beslutar|upprättar|uppgår|sker|ger|avser"
    r"|betyder|gäller|medför|berättigar|förbinder|fastställs|tillämpas|verkställs|avrundas|utgör|blir)\b",
    re.IGNORECASE,
)
_OPEN_END = re.compile(
    r"(?:,|\b(?:punkt(?:en|erna)?|moment(?:et|en)?|mom\.|p\.|kap\.?|avsnitt|serie|TO|talet|enligt|och|eller|samt|i"
    r"|av|till|på|om|den|det|de|en|ett|med|för|under|som|att|varje|än|ny|nya|[Ss]tam|högst|lägst|inom|senast|från"
    r"|vid|ska|skall|fr\.o\.m\.?|t\.o\.m\.?)|[§–-])$"
)
_TITLE = re.compile(
    r"(?:bilaga \w{1,3}\W{1,4}|.{1,50} AB(?: \(publ\))?(?: [-–]|:s|:)? )?(?:fullständiga "
    r"|särskilda |allmänna )?"
    r"(?:villkor (?:för|avseende)\b.{0,100}?(?:option|\bTO ?\d)|(?:tecknings)?optionsvillkor\b"
    r"|teckningsoptioner\b.{0,80} [-–] (?:fullständiga )?villkor$)",
    re.IGNORECASE,
)
_MOST_WORDS_IN_A_HEADING = 18


def marker_of(line: str) -> Marker | None:
    for style, pattern in _MARKERS:
        if match := pattern.match(line):
            return Marker(style, re.sub(r"§(?=\d)", "§ ", match[1]), line[match.end() :])
    return None


def is_heading(text: str) -> bool:
    if not text[:1].isupper() or len(text) > 200 or len(text.split()) > _MOST_WORDS_IN_A_HEADING:
        return False
    is_ended = text.endswith((".", ";", ":")) and not re.search(r"m\. ?m\.$|etc\.$|^\S+$", text, re.I)
    return not (is_ended or _VERB.search(text) or ends_open(text))


def ends_open(text: str) -> bool:
    """Whether the text stops at a word that cannot end a sentence."""
    return _OPEN_END.search(text[-20:]) is not None


def is_title(text: str) -> bool:
    return text[:1].isupper() and len(text) < 300 and bool(_TITLE.match(text)) and not _VERB.search(text)
