"""Reading a terms document, and setting up the series once the secretary has checked the values."""

from dataclasses import asdict
from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.languages import in_active_language
from issuers.base.limits import MAX_UPLOAD_BYTES
from issuers.models import Company, User
from issuers.services.access import act_on, store
from issuers.services.documents import attach
from warrants.models import Series, TermsDocument, TermsVersion, UnitIssue
from warrants.readers.terms.clauses import clause_key
from warrants.readers.terms.reader import read_terms
from warrants.readers.terms.result import TermsReading
from warrants.rules.terms import Terms
from warrants.services.series import create_series


def read_file(file: File) -> TermsReading:
    """Stores nothing. Call it before the transaction, so that nobody waits for the reading."""
    file.seek(0)
    reading = read_terms(file.read(MAX_UPLOAD_BYTES + 1))
    if not reading.is_warrant_terms:
        raise Refusal(*in_active_language(reading.warnings))
    return reading


@transaction.atomic
def keep_reading(
    *, user: User, company: Company, file: File, reading: TermsReading, issue: UnitIssue | None = None
) -> TermsDocument:
    act_on(company, user)
    clauses = [
        {
            "number": clause.number,
            "heading": clause.heading,
            "paragraphs": clause.paragraphs,
            "within": [above.number for above in clause.lineage()[1:]],
            "in_terms": clause.in_terms,
        }
        for clause in reading.clauses
    ]
    record = TermsDocument(
        company=company,
        document=attach(user=user, company=company, file=file),
        clauses=clauses,
        evidence={key: asdict(evidence) for key, evidence in reading.evidence.items()},
        warnings=reading.warnings,
        issue=issue,
    )
    return store(record, user)


@transaction.atomic
def confirm(*, user: User, terms_document: TermsDocument, terms: Terms, **details: Any) -> Series:
    """`terms` are those that the secretary has checked and completed, not those that were read."""
    act_on(terms_document, user)
    if terms_document.series:
        raise Refusal(_("A series has already been set up from this document."))
    file = ContentFile(terms_document.document.read(), name=terms_document.document.name)
    series = create_series(user=user, company=terms_document.company, terms=terms, document=file, **details)
    terms_document.series, terms_document.confirmed_by = series, user
    terms_document.confirmed_at = timezone.now()
    store(terms_document, user)
    return series


def read_document_of(version: TermsVersion) -> TermsDocument | None:
    """None if the series began from a preset, or if this version has another document."""
    if version.document is None:
        return None
    read = TermsDocument.objects.filter(series=version.series_id, document__sha256=version.document.sha256)
    return read.defer("evidence", "warnings").first()


def cited_clauses(terms_document: TermsDocument, reference: str) -> list[dict[str, Any]]:
    """The clauses that a reference such as "§ 7, § 8 C" names, each with its subclauses."""
    keys = {clause_key(number) for number in reference.split(",")} - {""}
    return [
        clause
        for clause in terms_document.clauses
        if not keys.isdisjoint(map(clause_key, [clause["number"], *clause["within"]]))
    ]
