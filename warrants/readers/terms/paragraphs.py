"""Lines to paragraphs: what line ends, page breaks and hyphenation took apart is put together."""

import re

from warrants.readers.terms.markers import ends_open, is_heading, is_title, marker_of

_WIDEST_WRAPPED_LINE = 170
_FORMULA = re.compile(r"(?:omräkna[dt]|beräknat|teckningsrättens) [^=.]{0,120}=", re.IGNORECASE)
# "fusions- eller delningsplan" keeps its hyphen and its space, and "B-aktie" its hyphen.
_HYPHENATED = re.compile(r"(?<=[^\W\d][a-zåäöé])- (?!(?:och|eller|samt|respektive|som)\b)(?=[a-zåäö])")
_HYPHENATED_CAPITALS = re.compile(r"(?<=[A-ZÅÄÖ]{3})- (?!OCH\b|ELLER\b)(?=[A-ZÅÄÖ]{2})")
_BROKEN_COMPOUND = re.compile(r"(?<=\b\w-) (?=[a-zåäö])|(?<=\d-) (?=\d)|(?<=\d/) (?=\d)")


def paragraphs_of(lines: list[str]) -> list[str]:
    lengths = sorted(len(line) for line in lines if line) or [0]
    width = lengths[len(lengths) * 9 // 10]
    wrapped_at = width if width <= _WIDEST_WRAPPED_LINE and len(lengths) > 1 else None
    paragraphs: list[list[str]] = []
    after_gap = False
    for line in lines:
        if line and paragraphs and _continues(paragraphs[-1], line, after_gap, wrapped_at):
            paragraphs[-1].append(line)
        elif line:
            paragraphs.append([line])
        after_gap = not line
    return [_mended(" ".join(paragraph)) for paragraph in paragraphs]


def _continues(paragraph: list[str], line: str, after_gap: bool, wrapped_at: int | None) -> bool:
    last, opening = paragraph[-1], marker_of(paragraph[0])
    if opening and not opening.rest and len(paragraph) == 1:
        return marker_of(line) is None
    if _FORMULA.match(line) and not ends_open(last):
        return False
    marker = marker_of(line)
    if ends_open(last):
        return not (marker and after_gap and is_heading(marker.rest))
    is_ended = last.endswith((".", ":", ";"))
    if marker:
        return not (marker.rest or is_ended or after_gap) and not _is_headline(paragraph)
    if is_title(line):
        return False
    if not line[0].isupper() and line[0] not in '"”“':
        return not (is_ended and after_gap)
    if _is_headline(paragraph) or wrapped_at is None:
        return False
    if is_ended:
        return not after_gap and line[0].isupper() and len(last) > 0.85 * wrapped_at and not is_heading(line)
    return len(last) > 0.6 * wrapped_at and not (after_gap and is_heading(last))


def _is_headline(paragraph: list[str]) -> bool:
    if len(paragraph) > 3:
        return False
    text = " ".join(paragraph)
    marker = marker_of(text)
    return is_heading(marker.rest) if marker else is_title(text) or (is_heading(text) and len(text) < 50)


def _mended(text: str) -> str:
    return _BROKEN_COMPOUND.sub("", _HYPHENATED_CAPITALS.sub("", _HYPHENATED.sub("", text)))
