"""Names as they are compared and sorted."""

import re
import unicodedata

_SWEDISH = str.maketrans({"æ": "ä", "ø": "ö"})
# The Swedish alphabet ends in å, ä, ö. Plain letters sort the same under every database's collation.
_LAST_LETTERS = str.maketrans({"å": "zzza", "ä": "zzzb", "ö": "zzzc"})
_SAME_WORD = {"aktiebolag": "ab", "aktiebolaget": "ab", "publ": ""}
_WORD = re.compile(r"[^\W_]+")
KEY_LENGTH = 250


def words(name: str) -> list[str]:
    """In lower case, without punctuation or accents. Å, ä and ö are letters of their own."""
    text = name.casefold()
    if not text.isascii():
        text = "".join(map(_plain, unicodedata.normalize("NFKC", text).translate(_SWEDISH)))
    return [same for word in _WORD.findall(text) if (same := _SAME_WORD.get(word, word))]


def name_key(name: str) -> str:
    """The same for "Berg, Åsa" and "ÅSA BERG", and for "Fyr AB (publ)" and "Aktiebolaget Fyr"."""
    return (" ".join(sorted(words(name))) or name.strip())[:KEY_LENGTH]


def sort_key(name: str) -> str:
    return " ".join(words(name)).translate(_LAST_LETTERS)[:KEY_LENGTH]


def _plain(letter: str) -> str:
    if letter.isascii() or letter in "åäö":
        return letter
    base = unicodedata.normalize("NFD", letter)[0]
    return base if base.isascii() else letter
