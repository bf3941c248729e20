"""Swedish numbers and amounts, in words, digits or both, rewritten as digits."""

import re
from fractions import Fraction

from issuers.base.numbers import exact_text

_SMALL = (
    "noll ett två tre fyra fem sex sju åtta nio tio elva tolv tretton fjorton femton sexton "
    "sjutton arton nitton"
)
_TENS = "tjugo trettio fyrtio femtio sextio sjuttio åttio nittio"
_SMALL_ORDINALS = "första andra tredje fjärde femte sjätte sjunde åttonde nionde tionde elfte tolfte"
_CARDINALS = (
    {word: value for value, word in enumerate(_SMALL.split())}
    | {word: 10 * value for value, word in enumerate(_TENS.split(), 2)}
    | {"en": 1, "aderton": 18, "tjugu": 20, "förtio": 40}
)
_ORDINALS = {word: value for value, word in enumerate(_SMALL_ORDINALS.split(), 1)} | {
    word + ("de" if value < 20 else "nde"): value for word, value in _CARDINALS.items() if value > 12
}
_SCALES = {"hundra": 100, "tusen": 1000, "miljon": 10**6, "miljoner": 10**6}
_PART = "|".join(sorted([*_CARDINALS, *_ORDINALS, *_SCALES], key=len, reverse=True))
_PARTS = re.compile(_PART)
_WORD = rf"(?:{_PART}|ettusen){{1,12}}"
_WORDS = (
    rf"\b{_WORD}(?:(?:(?<=hundra)|(?<=tusen)|(?<=miljon)|(?<=miljoner)) {_WORD}"
    rf"| (?:hundra|tusen|miljon(?:er)?)){{0,6}}\b"
)
_DIGITS = r"\d{1,15}(?:,\d{1,8})?(?::[ae])?"
_UNIT = r"(?: procent| kronor| öre)?"

_IN_WORDS = re.compile(_WORDS)
_WORDS_THEN_DIGITS = re.compile(
    rf"(?P<words>{_WORDS})(?P<unit>{_UNIT}) ?\((?P<digits>{_DIGITS})(?P<inner>{_UNIT})\)"
)
_DIGITS_THEN_WORDS = re.compile(
    rf"\b(?P<digits>{_DIGITS})(?P<unit>{_UNIT}) ?\((?P<words>{_WORDS})(?P<inner>{_UNIT})\)"
)
_SPELT_OUT_AMOUNT = re.compile(
    r"\b[a-zåäö]{2,40} kronor och [a-zåäö]{2,20} öre \((\d{1,9},\d\d)(?: kronor)?\)(?: kronor)?"
)
_GROUPED = re.compile(r"(?<![\d,./:-])\d{1,3}(?:(?: \d{3}){1,4}|(?:[.,]\d{3}){2,4}|\.\d{3}(?=,\d))(?!\d)")
_SCALED = re.compile(r"(?<![\d,.])\b(\d{1,6}(?:,\d{1,3})?) (tusen|miljon(?:er)?)\b")
_PART_OF_A_SHARE = re.compile(r"\ben (\w{4,12}?)dels?(?: av en)?(?= (?:ny )?aktie)")
_DECIMAL_TWICE = re.compile(r"(?<![\d,])(\d{1,6},\d{1,6}) \((\d{1,6},\d{1,6})\)")
# Mostly an article or "other", so these are numbers only beside their digits.
_ALSO_PLAIN_WORDS = {"en", "ett", "första", "andra"}

NUMBER = r"(?<![\d,./:-])(?:\d{1,15}(?:[,.]\d{1,8}|/\d{1,6})?(?![,.]?\d)|\ben\b|\bett\b)"
AMOUNT = rf"({NUMBER}) kronor"


def in_words(words: str) -> tuple[int, bool] | None:
    """The value of "tjugofem" or "sjuttonde", and whether it is an ordinal."""
    parts = _PARTS.findall(words.replace("ettusen", "etttusen"))
    if "".join(parts) != words.replace("ettusen", "etttusen").replace(" ", ""):
        return None
    total = group = 0
    for at, part in enumerate(parts):
        if part == "hundra":
            group = (group or 1) * 100
        elif part in _SCALES:
            total, group = total + (group or 1) * _SCALES[part], 0
        else:
            value = _CARDINALS.get(part, _ORDINALS.get(part, 0))
            fits = group % 100 == 0 or (value < 10 and group % 10 == 0 and group % 100 >= 20)
            if not fits or (part in _ORDINALS and at < len(parts) - 1):
                return None
            group += value
    return total + group, parts[-1] in _ORDINALS


def with_digits(text: str, *, trust_words: bool = False) -> str:
    """Where words and digits disagree, as in "tjugo (25)", `trust_words` says which to keep."""

    def both(match: re.Match[str]) -> str:
        if not (spelt := in_words(match["words"])):
            return match[0]
        if match["unit"] and match["inner"] and match["unit"] != match["inner"]:
            return _in_two_units(match, spelt[0], trust_words=trust_words)
        digits = str(spelt[0]) if trust_words else match["digits"].partition(":")[0]
        return digits + ":e" * spelt[1] + (match["unit"] or match["inner"])

    def words(match: re.Match[str]) -> str:
        spelt = None if match[0] in _ALSO_PLAIN_WORDS else in_words(match[0])
        return f"{spelt[0]}{':e' * spelt[1]}" if spelt else match[0]

    text = _GROUPED.sub(lambda match: re.sub(r"\D", "", match[0]), text)
    text = re.sub(
        r"\b\w{2,20} (?:komma \w{2,20}|\w{3,12}dels?|\w{3,12}delar) \((\d{1,6}[,/]\d{1,6})\)", r"\1", text
    )
    text = _SPELT_OUT_AMOUNT.sub(r"\1 kronor", text)
    text = _DIGITS_THEN_WORDS.sub(both, _WORDS_THEN_DIGITS.sub(both, text))
    text = _SCALED.sub(lambda m: _with_comma(Fraction(m[1].replace(",", ".")) * _SCALES[m[2]]), text)
    text = _IN_WORDS.sub(words, _PART_OF_A_SHARE.sub(_fraction, text))
    text = re.sub(r"\b(\d{1,6}|en|ett) komma ((?:0 ){0,4}(?:\d{1,4}|en|ett))\b", _decimal, text)
    text = re.sub(r"\b(\d{1,6}|en|ett) och (?:en halv|ett halvt)\b", lambda m: f"{figure(m[1])},5", text)
    text = re.sub(r"\b(?:en halv|ett halvt)\b(?: \((?:0,5|1/2)\))?", "0,5", text)
    text = _DECIMAL_TWICE.sub(lambda m: m[1] if trust_words or figure(m[1]) == figure(m[2]) else m[2], text)
    return _in_kronor(text)


def _in_two_units(match: re.Match[str], spelt: int, *, trust_words: bool) -> str:
    """As in "femtio öre (0,50 kronor)"."""
    units = match["unit"], match["inner"]
    of_words, of_digits = units if match.re is _WORDS_THEN_DIGITS else units[::-1]
    digits = match["digits"].partition(":")[0]
    worth = {" kronor": 100, " öre": 1}
    agree = spelt * worth.get(of_words, 0) == Fraction(digits.replace(",", ".")) * worth.get(of_digits, 0)
    return f"{spelt}{of_words}" if agree or trust_words else digits + of_digits


def _fraction(match: re.Match[str]) -> str:
    parts = _ORDINALS.get(match[1]) or _ORDINALS.get(f"{match[1]}de") or _SCALES.get(match[1])
    return f"1/{parts}" if parts else match[0]


def _decimal(match: re.Match[str]) -> str:
    return re.sub(r"en|ett", "1", f"{match[1]},{match[2]}").replace(" ", "")


def _with_comma(value: Fraction) -> str:
    return exact_text(value).replace(".", ",")


def _in_kronor(text: str) -> str:
    def converted(match: re.Match[str]) -> str:
        kronor, ore = figure(match[1] or "0"), figure(match[2])
        if kronor is None or ore is None:
            return match[0]
        return f"{_with_comma(kronor + ore / 100)} kronor"

    text = re.sub(r"\b(\d{1,9}):(\d\d) kronor", r"\1,\2 kronor", text)
    text = re.sub(r"\b(\d{1,9}):-(?: kronor)?", r"\1 kronor", text)
    return re.sub(rf"(?:\b(\d{{1,9}}|en) kronor (?:och )?)?({NUMBER}) öre\b", converted, text)


def figure(text: str) -> Fraction | None:
    """The value of what `NUMBER` matched. "1.200" may be a thousand or not, and so has none."""
    if text in ("en", "ett"):
        return Fraction(1)
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}|\d+/0+", text):
        return None
    return Fraction(text.replace(",", "."))


def whole(text: str) -> int | None:
    """A count has no decimals, so "250.000" is read with a thousands point."""
    value = figure(re.sub(r"\.(?=\d{3}$)", "", text))
    return int(value) if value is not None and value.denominator == 1 else None
