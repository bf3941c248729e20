"""Checking that the stored records still are what was approved, posted and uploaded.

No service can make them differ. A difference means a change made directly in the database or on the disk,
a damaged disk, or a bug.
"""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.languages import in_every_language
from issuers.base.snapshots import snapshot
from issuers.models import Company, Document, Job, User, Verification
from issuers.services import jobs
from issuers.services.access import act_on

JOB = "verify"
NIGHT_BEGINS = timedelta(hours=3)
MOST_KEPT = 100


@dataclass(frozen=True)
class Check:
    """`find` gives a sentence for each difference. It reads the records itself, all as of one moment."""

    subject: Any
    counts: dict[str, int]
    find: Callable[[], Iterable[str]]


@dataclass
class Report:
    counts: Counter[str] = field(default_factory=Counter)
    differences: dict[str, list[str]] = field(  # by language
        default_factory=lambda: {code: [] for code, _name in settings.LANGUAGES}
    )


Source = Callable[[Company], Iterable[Check]]

counted: dict[str, Any] = {}  # a label for each key of `counts`
_sources: list[Source] = []


def check_source(**labels: Any) -> Callable[[Source], Source]:
    """Register a function that lists checks of a company, and name what they count."""

    def register(source: Source) -> Source:
        counted.update(labels)
        _sources.append(source)
        return source

    return register


def verify(company: Company) -> Report:
    """Run every check, and keep the outcome for the home page."""
    report = Report(Counter(dict.fromkeys(counted, 0)))
    for source in _sources:
        for check in source(company):
            report.counts.update(check.counts)
            if _differences(check):  # rare, so it may cost a run for each language
                for code, found in in_every_language(partial(_differences, check)).items():
                    report.differences[code] += found
    outcome = {
        "finished_at": timezone.now(),
        "counts": report.counts,
        "difference_count": len(report.differences[settings.LANGUAGE_CODE]),
        "differences": {code: found[:MOST_KEPT] for code, found in report.differences.items()},
    }
    Verification.objects.update_or_create(
        company=company, defaults=outcome, create_defaults=outcome | {"night": _last_night()}
    )
    return report


@transaction.atomic
def verify_soon(*, user: User, company: Company) -> None:
    act_on(company, user)
    jobs.enqueue(kind=JOB, company=company)


def reword_findings(company: Company) -> None:
    """For when a name is erased. Their count stands until a new check has put them in words again."""
    found = Verification.objects.filter(company=company, difference_count__gt=0)
    if found.update(differences=Report().differences):
        jobs.enqueue(kind=JOB, company=company)


def sweep() -> None:
    """Each company is checked once a night, or at the first sweep after a night that the server slept."""
    night = _last_night()
    for company in Company.objects.exclude(verification__night__gte=night):
        with transaction.atomic():
            Verification.objects.get_or_create(company=company, defaults={"night": night})
            if Verification.objects.filter(company=company, night__lt=night).update(night=night):
                jobs.enqueue(kind=JOB, company=company)


@jobs.handler(JOB)
def _verify_company(job: Job) -> None:
    assert job.company
    verify(job.company)


def _last_night() -> date:
    return (timezone.localtime() - NIGHT_BEGINS).date()


def _differences(check: Check) -> list[str]:
    found: list[str] = []
    try:
        with snapshot():
            found.extend(check.find())
    except (InterfaceError, OperationalError):
        raise
    except Exception as error:  # an altered row can break any code that reads it
        found.append(_("The stored records cannot be read (%(error)s).") % {"error": error})
    return [f"{check.subject}: {sentence}" for sentence in found]


@check_source(documents=gettext_lazy("Documents"))
def _documents(company: Company) -> Iterator[Check]:
    # An anonymised holder's documents have no file.
    for document in company.document_set.exclude(file="").order_by("pk"):
        yield Check(document, {"documents": 1}, partial(_file_differences, document))


def _file_differences(document: Document) -> Iterator[str]:
    path = document.file.name or ""
    try:
        with document.file.storage.open(path) as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except FileNotFoundError:
        if Document.objects.filter(pk=document.pk, file=path).exists():  # not erased a moment ago
            yield _("The file documents/%(path)s is missing.") % {"path": path}
    else:
        if digest != document.sha256:
            yield _("The file documents/%(path)s is not the one that was stored.") % {"path": path}
