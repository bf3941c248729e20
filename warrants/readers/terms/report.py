"""A reading as `preview terms` prints it."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.languages import in_active_language
from issuers.base.tables.problems import shorten
from warrants.readers.terms.keys import in_words, title_of
from warrants.readers.terms.result import TermsReading


def terms_as_json(reading: TermsReading) -> dict[str, Any]:
    return {
        "terms": reading.terms,
        "evidence": {key: asdict(evidence) for key, evidence in reading.evidence.items()},
        "warnings": in_active_language(reading.warnings),
    }


def terms_lines(reading: TermsReading) -> Iterator[str]:
    for key, evidence in reading.evidence.items():
        yield f"{title_of(key)} = {in_words(key, evidence.value) or '?'}"
        for passage in evidence.passages[: None if evidence.value is None else 1]:
            yield f"    {passage.clause} {shorten(passage.text, 200)}"
    for warning in in_active_language(reading.warnings):
        yield _("Warning: %(text)s") % {"text": warning}
