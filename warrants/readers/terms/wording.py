"""One way to say each thing, so that a finder needs one pattern and not one for every synonym."""

import re

from warrants.readers.terms.dates import with_iso_dates
from warrants.readers.terms.numbers import with_digits

_SIGNS = str.maketrans(dict.fromkeys("–—−", "-") | dict.fromkeys("\"”“„»«'’"))
_LOST_SPACE = re.compile(r"(?<=[a-zåäö]{2})(?=[A-ZÅÄÖ][a-zåäö])")  # a PDF may lose one before a capital
_SYNONYMS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bskall\b", "ska"),
        (r"\b(?:ej|icke)\b", "inte"),
        (r"\bfr\.? ?o\.? ?m\b\.?", "från och med"),
        (r"\bt\.? ?o\.? ?m\b\.?", "till och med"),
        (r" ?%", " procent"),
        (
            r"\b(?:sek|kr\.?) ?(\d{1,9}(?: \d{3}){0,3}(?:[,.:]\d{1,8})?)\b(?! ?(?:kr|sek|procent))",
            r"\1 kronor",
        ),
        (r"(?<=\d)(?=kr\b|sek\b|öre\b)", " "),
        (r"\b(?:svenska kronor|kr|sek|krona)\b", "kronor"),
        (r"\belektronisk post\b", "e-post"),
        (r"börsdag", "handelsdag"),
        (r"volymviktad|volymviktat|volymvägt|omsättningsvägd|omsättningsviktad|\bvwap\b", "volymvägd"),
        (r"optionsrätt(?=en\b|er\b|erna\b|\b)", "teckningsoption"),
        (r"\boption(?=en\b|er\b|erna\b|\b)", "teckningsoption"),
        (r"\b(?:lösenpris|teckningspris)et|lösenkursen", "teckningskursen"),
        (r"\b(?:lösenpris|teckningspris|lösenkurs)", "teckningskurs"),
        (r"\b(?:utnyttjande|lösen|anmälnings)period", "nyttjandeperiod"),
        (r"\b(?:stam ?)?[a-d][ -](?:stam)?aktie|\bstamaktie", "aktie"),
        (r"(?: av)?(?: serie)? (?:to ?\d{1,3}[a-d]?|\d{4}/\d{2,4}(?::\w{1,3})?)\b", ""),
        (r"\b(?:10|tio)-tal", "tiotal"),
        (r"\bvarje (\w{2,9}?)-?tal (?=teckningsoption)", r"\1 "),
        (r",? (?:kl\.?|klockan) ?\d\d?[.:]\d\d(?: \(?cet\)?)?", ""),
        (r"\b(?:det|den) hög(?:sta|re)(?: beloppet)? av\b", "det större av"),
        (r"\b(?:det|den) läg(?:sta|re)(?: beloppet)? av\b", "det mindre av"),
        (r"\böverskrid", "överstig"),
        (r"\bunderskrid", "understig"),
        (r"\bnedsättning", "minskning"),
        (r"\bneråt\b|\bned(?= till)|\bner(?= till)", "nedåt"),
        (r"\bupp(?= till när| till hel)", "uppåt"),
        (r"\bi stället\b", "istället"),
    )
]


def plain(text: str, *, trust_words: bool = False) -> str:
    """Small letters, figures as digits, amounts in kronor and dates as ISO text."""
    text = _LOST_SPACE.sub(" ", text).lower().translate(_SIGNS)
    for pattern, replacement in _SYNONYMS:
        text = pattern.sub(replacement, text)
    return with_iso_dates(with_digits(text, trust_words=trust_words))
