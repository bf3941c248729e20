"""Text out of a Word file (.docx), as it reads with tracked changes accepted."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml import ElementTree
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from warrants.readers.terms.limits import MAX_WORD_XML_BYTES, check_length, too_long
from warrants.readers.terms.word_numbering import Numbering, setting

_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_UNSEEN = {"del", "moveFrom", "pPr", "rPr", "Fallback"}


def word_text(content: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            body, numbering, styles = (_part(archive, name) for name in ("document", "numbering", "styles"))
        if body is None:
            raise Refusal(_("This kind of file cannot be read. Use PDF, Word (.docx) or plain text."))
        lines = []
        for line in _lines(body, Numbering(numbering, styles)):
            lines.append(line)
            check_length(lines=len(lines))
        return "\n\n".join(line for line in lines if line.strip())
    except Refusal:
        raise
    except Exception:  # zipfile and the XML parser raise a dozen kinds, and deep nesting one more
        raise Refusal(_("The Word file is damaged or cut short. Save or download it again.")) from None


def _part(archive: zipfile.ZipFile, name: str) -> Element | None:
    path = f"word/{name}.xml"
    if path not in archive.namelist():
        return None
    with archive.open(path) as file:
        xml = file.read(MAX_WORD_XML_BYTES + 1)
    if len(xml) > MAX_WORD_XML_BYTES:
        raise too_long()
    root: Element = ElementTree.fromstring(xml, forbid_dtd=True)
    # Word has two sets of namespaces, and the local names are the same in both.
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if element.attrib:
            element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    return root


def _lines(parent: Element, numbering: Numbering) -> Iterator[str]:
    for element in parent:
        if element.tag == "p":
            if (text := _text(element)).strip() or element.find("pPr/rPr/del") is None:
                yield f"{numbering.next_label(element)} {text}".strip()
        elif element.tag == "tr":
            cells = ["\n\n".join(_lines(cell, numbering)) for cell in element if cell.tag != "trPr"]
            yield "\t".join(cell for cell in cells if cell)
        elif element.tag not in _UNSEEN:
            yield from _lines(element, numbering)


def _text(element: Element) -> str:
    is_hidden = element.tag == "r" and setting(element, "rPr/vanish", "1") in ("1", "true", "on")
    if is_hidden or element.tag in _UNSEEN:
        return ""
    if element.tag == "t":
        return element.text or ""
    inner = "".join(map(_text, element))
    if element.tag == "den":  # of a fraction in an equation
        return f" / ({inner})"
    if element.tag == "d":  # brackets in an equation
        return f"({inner})"
    return _SIGNS.get(element.tag, inner)
