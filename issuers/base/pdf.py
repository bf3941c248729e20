"""PDF documents, typeset by Typst from templates/documents/."""

import json
import threading
import unicodedata
from collections.abc import Iterable
from contextlib import closing
from functools import cache
from typing import IO, Any

import pypdfium2
import typst
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.utils.translation import get_language

LAST_SURE_LETTER = "\N{LATIN SMALL LETTER Z WITH CARON}"
PDFIUM_LOCK = threading.Lock()  # the library is not safe for two threads


def render(template: str, data: dict[str, Any]) -> bytes:
    """Typeset NAME.typ in the active language. It reads `data` from base.typ, as values and never as markup.

    Dates become ISO text and lazy translations are resolved. Give figures as the text to print.
    """
    folder = settings.DOCUMENT_TEMPLATES
    inputs = {
        "data": json.dumps(data, cls=DjangoJSONEncoder, allow_nan=False),
        "language": (get_language() or settings.LANGUAGE_CODE).partition("-")[0],
    }
    # Each call has a compiler of its own, so threads share nothing but the fonts.
    return typst.compile(
        str(folder / f"{template}.typ"),
        root=str(folder),
        font_paths=_fonts(),
        sys_inputs=inputs,
        format="pdf",
    )


def join(documents: Iterable[bytes], target: IO[bytes]) -> int:
    """Write them as one PDF, and return its number of pages. Only one is open at a time."""
    with PDFIUM_LOCK, closing(pypdfium2.PdfDocument.new()) as whole:
        for content in documents:
            with closing(pypdfium2.PdfDocument(content)) as part:
                whole.import_pages(part)
        whole.save(target)
        return len(whole)


def unprintable(text: str) -> str:
    """The characters that no font has. A document shows each of them as an empty box."""
    unusual = (
        letter for letter in text if letter > LAST_SURE_LETTER and unicodedata.category(letter)[0] in "LNPS"
    )
    return "".join(letter for letter in dict.fromkeys(unusual) if not _has_glyph(letter))


@cache
def _has_glyph(letter: str) -> bool:
    # Typst refuses to write PDF/A with a missing glyph, and has no other way to tell of one.
    try:
        typst.compile(
            b"#sys.inputs.letter", font_paths=_fonts(), sys_inputs={"letter": letter}, pdf_standards=["a-2b"]
        )
    except typst.TypstError:
        return False
    return True


@cache
def _fonts() -> typst.Fonts:
    """Documents name only fonts inside Typst. The system's stand in for the scripts that those lack."""
    return typst.Fonts(include_system_fonts=True)
