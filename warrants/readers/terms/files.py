"""The text of a file, page by page. Its kind is told from its content, never from its name."""

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_UPLOAD_BYTES, MEGABYTE
from issuers.base.tables import Answers, Question
from issuers.base.tables.decoding import decode
from issuers.base.tables.workbooks import OLD_OFFICE, ZIP
from warrants.readers.terms.limits import check_length
from warrants.readers.terms.pdf import pdf_pages
from warrants.readers.terms.word import word_text

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"GIF8")
_MOST_BYTES_A_CHARACTER = 4


def pages_of(content: bytes, answers: Answers) -> list[str]:
    if len(content) > MAX_UPLOAD_BYTES:
        raise Refusal(_("The document is larger than %(most)s MB.") % {"most": MAX_UPLOAD_BYTES // MEGABYTE})
    if content.startswith(OLD_OFFICE):
        raise Refusal(
            _(
                "This is an old Word file (.doc), or one with a password. "
                "Open it in Word, and save it as .docx or PDF without a password."
            )
        )
    if content.startswith(_PICTURES):
        raise Refusal(_("This is a picture, and holds no text to read. Use the original PDF or Word file."))
    if content.startswith(ZIP):
        pages = [word_text(content)]
    elif b"%PDF-" in content[:1024]:
        pages = pdf_pages(content)
    else:
        pages = _plain_text(content, answers).split("\f")
    check_length(characters=sum(map(len, pages)), lines=sum(len(page.splitlines()) for page in pages))
    if not any(page.strip() for page in pages):
        raise Refusal(_("The document holds no text. If its pages are pictures, use the original file."))
    return pages


def _plain_text(content: bytes, answers: Answers) -> str:
    wrong_kind = Refusal(_("This kind of file cannot be read. Use PDF, Word (.docx) or plain text."))
    if content.startswith(b"{\\rtf"):
        raise wrong_kind
    check_length(characters=len(content) // _MOST_BYTES_A_CHARACTER)
    try:
        return decode(content, answers)
    except Question:
        # Terms are full of words whose spelling shows which code page is the right one.
        for page in () if answers else ("utf-8", "cp1252", "mac_roman", "cp850"):
            if all(word in (text := content.decode(page, "replace")) for word in ("för", "rätt")):
                return text
        raise
    except Refusal:
        raise wrong_kind from None
