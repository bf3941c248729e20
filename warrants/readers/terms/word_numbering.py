"""Word's automatic numbers. They are not in the text, so they are counted here as Word counts them."""

import re
from collections import defaultdict
from string import ascii_lowercase
from xml.etree.ElementTree import Element

_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_MOST_INHERITED_STYLES = 10


def setting(element: Element | None, path: str, if_bare: str = "") -> str:
    child = None if element is None else element.find(path)
    return "" if child is None else child.get("val", if_bare)


class Numbering:
    def __init__(self, numbering: Element | None, styles: Element | None) -> None:
        self.styles = _by(styles, "style", "styleId")
        self.lists = _by(numbering, "num", "numId")
        self.levels = {
            key: _by(scheme, "lvl", "ilvl")
            for key, scheme in _by(numbering, "abstractNum", "abstractNumId").items()
        }
        self.counts: dict[str, dict[int, int]] = defaultdict(dict)
        self.begun: set[tuple[str, int]] = set()

    def next_label(self, paragraph: Element) -> str:
        list_id, depth = self._place(paragraph)
        scheme = setting(self.lists.get(list_id), "abstractNumId")
        levels, counts = self.levels.get(scheme, {}), self.counts[scheme]
        if (level := levels.get(str(depth))) is None:
            return ""
        counts[depth] = counts[depth] + 1 if depth in counts else _start(level)
        if (list_id, depth) not in self.begun:
            self.begun.add((list_id, depth))
            override = _by(self.lists[list_id], "lvlOverride", "ilvl").get(str(depth))
            counts[depth] = int(setting(override, "startOverride") or counts[depth])
        for deeper in [other for other in counts if other > depth]:
            del counts[deeper]
        if setting(level, "numFmt") == "bullet":
            return ""

        def number(placeholder: re.Match[str]) -> str:
            shown = levels.get(str(at := int(placeholder[1]) - 1))
            return _formatted(counts.get(at, _start(shown)), setting(shown, "numFmt"))

        return re.sub(r"%([1-9])", number, setting(level, "lvlText")[:40])

    def _place(self, paragraph: Element) -> tuple[str, int]:
        """The list and the depth in it, from the paragraph or else from its style."""
        list_id = depth = ""
        source: Element | None = paragraph
        for _step in range(_MOST_INHERITED_STYLES):
            list_id = list_id or setting(source, "pPr/numPr/numId")
            depth = depth or setting(source, "pPr/numPr/ilvl")
            source = self.styles.get(setting(source, "pPr/pStyle") or setting(source, "basedOn"))
            if source is None:
                break
        return list_id, int(depth or 0)


def _by(parent: Element | None, tag: str, key: str) -> dict[str, Element]:
    return {} if parent is None else {child.get(key, "?"): child for child in parent.findall(tag)}


def _start(level: Element | None) -> int:
    return int(setting(level, "start") or 1)


def _formatted(count: int, style: str) -> str:
    if style.endswith("Letter") and 1 <= count <= len(ascii_lowercase):
        text = ascii_lowercase[count - 1]
    elif style.endswith("Roman") and 1 <= count < 40:
        text = "x" * (count // 10) + _ROMAN_UNITS[count % 10]
    else:
        text = str(count)
    return text.upper() if style.startswith("upper") else text
