"""From a file to proposed terms, each with the passage that it came from."""

from itertools import islice

from django.utils.translation import gettext as _

from issuers.base.languages import in_every_language
from issuers.base.limits import MAX_PROBLEMS
from issuers.base.tables.questions import NO_ANSWERS, Answers
from warrants.readers.terms.clauses import clauses_of
from warrants.readers.terms.cleanup import clean_lines
from warrants.readers.terms.files import pages_of
from warrants.readers.terms.finders import (
    averages,
    dividends,
    exercise,
    faults,
    notices,
    periods,
    procedures,
    recalculation,
    references,
    rounding,
    series,
    strike,
)
from warrants.readers.terms.findings import Findings
from warrants.readers.terms.paragraphs import paragraphs_of
from warrants.readers.terms.pdf import is_blank
from warrants.readers.terms.result import TermsReading
from warrants.readers.terms.sentences import Text
from warrants.readers.terms.warnings import warnings_for
from warrants.readers.terms.wording import plain

# A finder may build on what those before it have found.
_FINDERS = (
    *(series, periods, strike, rounding, averages, dividends, recalculation),
    *(exercise, procedures, notices, faults, references),
)


def read_terms(content: bytes, answers: Answers = NO_ANSWERS) -> TermsReading:
    """Raises `Refusal` if the file gives no text. Text that is not warrant terms gives no values."""
    pages = pages_of(content, answers)
    text = Text(clauses_of(paragraphs_of(clean_lines(pages))))
    if not _is_about_warrants(text):
        return TermsReading(False, text.clauses, {}, in_every_language(lambda: [_not_terms()]))
    found = Findings()
    for finder in _FINDERS:
        finder.find(text, found)

    def warnings() -> list[str]:
        return list(islice(dict.fromkeys([*_unread(pages), *warnings_for(text, found)]), MAX_PROBLEMS))

    return TermsReading(True, text.clauses, found.evidence(), in_every_language(warnings))


def _is_about_warrants(text: Text) -> bool:
    """Terms for convertibles and call options have much the same clauses, and must not be taken for these."""
    words = " ".join([*(s.plain for s in text.terms), *(plain(clause.heading) for clause in text.clauses)])
    ours = words.count("teckningsoption") + (words.count("teckningskurs") if "omräkn" in words else 0)
    return ours > sum(map(words.count, ("konverteringskurs", "köpoption", "personaloption")))


def _not_terms() -> str:
    return _("This does not look like Swedish warrant terms (villkor för teckningsoptioner).")


def _unread(pages: list[str]) -> list[str]:
    blank = [str(number) for number, page in enumerate(pages[:-1], 1) if is_blank(page)]
    message = _("These pages hold no text and may be scanned, so they were not read: %(pages)s.")
    return [message % {"pages": ", ".join(blank[:MAX_PROBLEMS])}] if blank else []
