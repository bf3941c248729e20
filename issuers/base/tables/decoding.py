"""Bytes to text. A code page is taken for granted only where it gives letters that are usual in Sweden."""

import codecs
import re
from contextlib import suppress

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.tables.grid import clean
from issuers.base.tables.questions import Answers, Ask, settle

_MARKS = (  # UTF-32 first: its mark begins as that of UTF-16 does
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_PAGES = ("mac_roman", "cp850")
_FOREIGN_PAGES = ("cp1250", "cp1257", "cp1254", "cp1251", "cp1253")
_LETTER = r"[^\W\d_]"
_UNLIKE_WINDOWS = re.compile(
    r"[^\x00-\x7f](?:"
    r"(?<![À-ÖØ-öø-ÿ\xa0\xad§´·°½«»–—‘’“”•…€£®©™])"  # an unusual character
    r"|(?<=[À-ÿ])[À-ÿ]{3}"  # a word in another alphabet
    rf"|(?<={_LETTER}[“”•…™§°½«»£®©€]){_LETTER}"  # a sign inside a word
    r"|(?<=[”™…€])(?<![^\s;,].)[a-z]+\b(?![^\n]{0,200}”)"  # Ä or Ö of Mac or DOS, beginning a word
    r"|(?<=[0-9][Êÿ])[0-9]"  # the no-break space of Mac or DOS
    r")"
)
_UNLIKE_SWEDISH = re.compile(r"[^\x00-\x7fåäöÅÄÖéÉüÜ\xa0–]")
_BINARY = re.compile(rb"[\x01-\x08\x0e-\x19]")
_STRAY = re.compile(r"[\udc80-\udcff]")
_PROBE = 4096


def decode(content: bytes, answers: Answers) -> str:
    if encoding := _wide_encoding(content):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            raise Refusal(_("The file is damaged or cut short. Save or download it again.")) from None
    probe = content[:_PROBE]
    if len(_BINARY.findall(probe)) * 50 > len(probe):
        raise Refusal(_("The file is neither text nor a spreadsheet. Use CSV, xlsx, xls or ods."))
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        return _decode_legacy(content, answers, error.start)


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    probe = content[:_PROBE]
    even, odd = probe[::2].count(0), probe[1::2].count(0)
    if abs(even - odd) * 4 > len(probe):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(content: bytes, answers: Answers, first_odd_byte: int) -> str:
    likely = _decodings(content, ("cp1252", *_OTHER_PAGES))
    if mixed := _mostly_utf8(content):
        likely = {"utf-8": mixed} | likely
    if not answers.get("encoding"):
        text = mixed or likely.get("cp1252")
        # A quotation mark with no partner is the ö of DOS.
        if text and not _UNLIKE_WINDOWS.search(text) and (text.count("”") + text.count("“")) % 2 == 0:
            return text
        swedish = {likely[page] for page in _OTHER_PAGES if not _UNLIKE_SWEDISH.search(likely[page])}
        if len(swedish) == 1:
            return swedish.pop()
    line = len(content[: first_odd_byte + 1].splitlines())
    texts = likely | _decodings(content, _FOREIGN_PAGES)
    choices = [(page, f"{_example(text)} ({page})") for page, text in texts.items()]
    ask = Ask("encoding", _("Which of these is spelt right?"), choices, suggested=choices[0][0])
    why = _(
        "The file does not say which character encoding it has, and row %(row)s is not UTF-8. "
        "Saving it as UTF-8 settles that."
    )
    return texts[settle(ask, answers, why % {"row": line})]


def _decodings(content: bytes, pages: tuple[str, ...]) -> dict[str, str]:
    texts = {}
    for page in pages:
        with suppress(UnicodeDecodeError):
            texts[page] = content.decode(page)
    return texts


def _mostly_utf8(content: bytes) -> str | None:
    """The text of a UTF-8 file that has had a few letters added by a Windows program."""
    text = content.decode(errors="surrogateescape")
    strays = _STRAY.subn("", text)[1]
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound < strays:
        return None
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _example(text: str) -> str:
    """A few words in which the encodings differ."""
    words: dict[str, None] = {}
    for letter in re.finditer(r"[^\x00-\x7f]+", text):
        before = re.split(r"[\s;,]", text[max(letter.start() - 12, 0) : letter.start()])[-1]
        after = re.split(r"[\s;,]", text[letter.end() : letter.end() + 12])[0]
        words[clean(before + letter[0][:20] + after)] = None
        if len(words) == 5 or letter.start() > 100 * _PROBE:
            break
    return ", ".join(words)
