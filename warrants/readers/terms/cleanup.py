"""Pages to clean lines: no markup, page headers, page numbers or table of contents."""

import html
import re
import unicodedata
from collections import Counter

from issuers.base.tables.grid import INVISIBLE
from warrants.readers.terms.markers import ends_open, is_heading, marker_of

_EDGE = 3  # lines at the top and at the bottom of a page that may be its header or footer
_LONGEST_HEADER = 160

_SIGNS = str.maketrans(
    dict.fromkeys("‐‑", "-") | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff") | {"½": " 1/2", "\u2044": "/"}
)
# Converters from PDF write Markdown, with the formulas in TeX.
_MARKUP = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        (r"\xad ?\n?", ""),
        (INVISIBLE.pattern, ""),
        (r"[\x00-\x08\x0b-\x1f\x7f\ue000-\uf8ff\ufffe\uffff]", ""),
        (r"</(?:p|div|h[1-6]|li|tr)>|<br ?/?>", "\n"),
        (r"</t[dh]>", " "),
        (r"</?[a-z][a-z0-9]{0,9}(?: [^<>\n]{0,200})?>", ""),
        (r"\\(?:begin|end)\{\w{1,12}\}(?:\{\w{1,5}\})?", ""),
        (r"\}\}\s?\{|\\hline", " / "),
        (r"\\times|\\cdot", "×"),
        (r"\\[a-z]{1,12}|&(?==|\\)|[\\{}$]", ""),
        (r"(?<=\w) \* (?=[\w(])", " × "),
        (r"^ ?#{1,6} |\*|__", ""),
        (r"\|", " "),
        (r" {2,}", " "),
        (r"^ ?[-•·▪>] (?=\(?\w{1,2}[.)]|[A-ZÅÄÖ§])", ""),
        (r"^[-_=: ]+$", ""),
    )
]
_PAGE_NUMBER = re.compile(
    r"(?:sida|sid\.?|s\.|page) ?\d{1,3}(?: ?(?:av|of|/) ?\d{1,3}| ?\(\d{1,3}\))?"
    r"|\d{1,3} ?(?:\(\d{1,3}\)|(?:av|/) ?\d{1,3})|[-–—] ?\d{1,3} ?[-–—]",
    re.IGNORECASE,
)
_CONTENTS_ENTRY = re.compile(r"(?:\.{4}|(?:\. ){4}|…{2}) ?\d{1,3}$")
_OF_A_HEADER = re.compile(r"\bAB\b|\(publ\)|^Bilaga|^Villkor för|\b[Ss]ida \d|^Docu[Ss]ign")
_OF_A_FORMULA = re.compile(
    r"aktie(?!bolag)|kurs|teckningsrätt|berättigar|värde|=|^teckning(?:soption)?\b", re.I
)


def clean_lines(pages: list[str]) -> list[str]:
    """An empty line stands where the text had one, but not at a page break."""
    paged = [_lines(page) for page in pages]
    lines = _without_page_edges(paged) if len(paged) > 1 else paged[0]
    return _without_running_headers([line for line in lines if not _CONTENTS_ENTRY.search(line)])


def _lines(page: str) -> list[str]:
    text = unicodedata.normalize("NFKC", html.unescape(page).translate(_SIGNS))
    text = "\n".join(" ".join(line.split()) for line in text.splitlines())
    for pattern, replacement in _MARKUP:
        text = pattern.sub(replacement, text)
    return [line.strip() for line in text.strip().split("\n")]


def _shape(line: str) -> str:
    return re.sub(r"\d+", "0", line)


def _without_page_edges(pages: list[list[str]]) -> list[str]:
    def edges(lines: list[str]) -> set[int]:
        filled = [index for index, line in enumerate(lines) if line]
        return {at for at in filled[:_EDGE] + filled[-_EDGE:] if len(lines[at]) <= _LONGEST_HEADER}

    counts = Counter(shape for lines in pages for shape in {_shape(lines[at]) for at in edges(lines)})
    repeated = {shape for shape, count in counts.items() if count >= max(2, len(pages) // 2)}
    # A bare number is the page's if it keeps step with the pages. Otherwise it may be a clause's.
    bare = [{at: int(lines[at]) for at in edges(lines) if _is_number(lines[at])} for lines in pages]
    offsets = Counter(value - number for number, values in enumerate(bare) for value in set(values.values()))
    kept: list[str] = []
    for number, lines in enumerate(pages):
        dropped = {at for at in edges(lines) if _shape(lines[at]) in repeated and _may_be_header(lines[at])}
        if number == 0:  # a header often repeats the title
            dropped = {at for at in dropped if at >= _EDGE}
        dropped |= {at for at, value in bare[number].items() if offsets[value - number] > 1}
        kept += "\n".join(line for at, line in enumerate(lines) if at not in dropped).strip().split("\n")
    return kept


def _may_be_header(line: str) -> bool:
    return not (marker_of(line) or _is_number(line) or re.search(r"\b(?:ska|skall)\b", line))


def _is_number(line: str) -> bool:
    return re.fullmatch(r"\d{1,3}", line) is not None


def _without_running_headers(lines: list[str]) -> list[str]:
    """For text that no longer shows where its pages end."""
    apart = (line for at, line in enumerate(lines) if _stands_apart(lines, at) or _OF_A_HEADER.search(line))
    counts = Counter(_shape(line) for line in apart if _looks_like_header(line))
    seen: set[str] = set()
    kept: list[str] = []
    is_at_break = False
    for line in lines:
        is_header = counts[shape := _shape(line)] >= 3
        is_title = (
            is_header and shape not in seen and "villkor" in line.lower() and not _is_mid_sentence(kept)
        )
        seen.add(shape)
        if (is_header and not is_title) or _PAGE_NUMBER.fullmatch(line):
            is_at_break = True
        elif line or not is_at_break:
            kept.append(line)
            is_at_break = False
    return [line for at, line in enumerate(kept) if not _is_bare_page_number(kept, at)]


def _stands_apart(lines: list[str], at: int) -> bool:
    neighbours = lines[max(at - 1, 0) : at] + lines[at + 1 : at + 2]
    return not any(neighbours) or any(_PAGE_NUMBER.fullmatch(line) or _is_number(line) for line in neighbours)


def _is_mid_sentence(lines: list[str]) -> bool:
    last = next((line for line in reversed(lines[-3:]) if line), "")
    return ends_open(last) or (last[-1:].isalpha() and len(last) > 50 and not is_heading(last))


def _looks_like_header(line: str) -> bool:
    has_words = len(re.findall(r"[^\W\d]{2,}", line[:_LONGEST_HEADER])) >= 2 or line.startswith("Bilaga")
    is_of_a_rule = _OF_A_FORMULA.search(line) and not line.lower().startswith("villkor för")
    is_a_row = re.search(r"\d{4}.{1,30}\d{4}-|\b(?:period|20\d\d (?:–|-|till))", line[:_LONGEST_HEADER], re.I)
    return has_words and is_heading(line) and not (is_of_a_rule or is_a_row or marker_of(line))


def _is_bare_page_number(lines: list[str], at: int) -> bool:
    """A number alone between empty lines, unless it is that of the heading after it."""
    if not _is_number(lines[at]) or (at and lines[at - 1]):
        return False
    following = next((line for line in lines[at + 1 : at + 4] if line), "")
    is_short_heading = is_heading(following) and len(following) < 60
    return not is_short_heading or ends_open(lines[at - 2] if at > 1 else "")
