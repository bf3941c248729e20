"""Bank files, told apart by their content."""

import re
from contextlib import suppress

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables import NO_ANSWERS, Answers
from issuers.base.tables.decoding import decode
from warrants.readers import bgmax
from warrants.readers.bank_rows import BankFile
from warrants.readers.camt import read_camt

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']((?:iso-8859|windows)-[0-9]+)""", re.IGNORECASE)
_NOT_TEXT = (b"PK\x03\x04", b"\x1f\x8b", b"%PDF", b"\xd0\xcf\x11\xe0")
_NOT_LATIN_1 = re.compile(rb"[\x80-\x9f]|\xc3[\xa0-\xbf]")  # DOS, Mac, or UTF-8 in part
_PROBE = 4096


def read_bank_file(content: bytes, answers: Answers = NO_ANSWERS) -> BankFile:
    if len(content) > limits.MAX_UPLOAD_BYTES:
        most = limits.MAX_UPLOAD_BYTES // limits.MEGABYTE
        raise Refusal(_("The file is larger than %(most)s MB.") % {"most": most})
    if not content.strip():
        raise Refusal(_("The file is empty."))
    text = "" if content.startswith(_NOT_TEXT) else _text(content, answers)
    if bgmax.START.search(text[:_PROBE].replace("\r", "\n").replace("\ufeff", "")):
        file = bgmax.read_bgmax(text)
    elif text[:_PROBE].lstrip("\ufeff \t\r\n").startswith("<"):
        file = read_camt(text.rstrip("\x1a\x00"))
    else:
        raise Refusal(
            _(
                "This is not a BgMax, camt.053 or camt.054 file. Download one of those from the bank, "
                "and unpack it if it comes as a zip file."
            )
        )
    if not file.rows:
        file.warnings.append(_("The file has no incoming payments."))
    return file


def _text(content: bytes, answers: Answers) -> str:
    """The encoding that the format gives counts only where UTF-8 fails: editors save as that unasked."""
    given = None
    if declared := _DECLARED.match(content[:_PROBE]):
        given = declared[1].decode()
    elif content.startswith(b"01BGMAX") and not _NOT_LATIN_1.search(content):
        given = "latin-1"
    for encoding in ("utf-8", given) if given else ():
        with suppress(UnicodeDecodeError, LookupError):
            return content.decode(encoding)
    return decode(content, answers)
