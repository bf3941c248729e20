"""Text out of a PDF."""

from contextlib import closing

import pypdfium2
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.pdf import PDFIUM_LOCK
from warrants.readers.terms.limits import check_length

# A scanner's stamp or a page number is text too, so a scan is not quite empty.
_LEAST_LETTERS_A_PAGE = 40


def pdf_pages(content: bytes) -> list[str]:
    try:
        with PDFIUM_LOCK, closing(pypdfium2.PdfDocument(content)) as document:
            pages = _pages(document)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise Refusal(_("The PDF is protected by a password. Save a copy without one.")) from None
        raise Refusal(_("The PDF is damaged or cut short. Save or download it again.")) from None
    if all(map(is_blank, pages)):
        raise Refusal(
            _(
                "The PDF holds no text, so it is probably a scan. Use the original PDF or Word file, "
                "run the scan through text recognition (OCR), or start from a preset."
            )
        )
    return pages


def is_blank(page: str) -> bool:
    return sum(map(str.isalpha, page)) < _LEAST_LETTERS_A_PAGE


def _pages(document: pypdfium2.PdfDocument) -> list[str]:
    check_length(pages=len(document))
    pages, characters = [], 0
    for number in range(len(document)):
        with closing(document[number]) as page, closing(page.get_textpage()) as text:
            check_length(characters=(characters := characters + text.count_chars()))
            # PDFium joins a hyphenated line to the next, and leaves a mark of its own for the hyphen.
            pages.append(text.get_text_range().replace("\ufffe", "-\n").replace("\x02", "-\n"))
    return pages
