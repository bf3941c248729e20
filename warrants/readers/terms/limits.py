"""How long a terms document may be. Real ones have some 15 pages and 45 000 characters."""

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MEGABYTE
from issuers.base.numbers import show

MAX_PAGES = 150
MAX_CHARACTERS = 300_000
MAX_LINES = 15_000
MAX_WORD_XML_BYTES = 12 * MEGABYTE
MAX_SENTENCE_LENGTH = 1500  # a longer one is cut up, which bounds the work of every pattern


def check_length(*, characters: int = 0, pages: int = 0, lines: int = 0) -> None:
    if characters > MAX_CHARACTERS or pages > MAX_PAGES or lines > MAX_LINES:
        raise too_long()


def too_long() -> Refusal:
    text = _(
        "The document is too long: the limits are %(pages)s pages, %(lines)s lines and %(characters)s "
        "characters. Save the pages with the terms as a file of their own."
    )
    return Refusal(text % {"pages": MAX_PAGES, "lines": show(MAX_LINES), "characters": show(MAX_CHARACTERS)})
