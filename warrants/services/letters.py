"""Letters as PDF: one at a time for mail and previews, and print files that workers set in parts."""

import io
import tempfile
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base import pdf
from issuers.base.errors import Refusal
from issuers.models import Document, Job, User
from issuers.services import jobs
from issuers.services.access import act_on, lock
from issuers.services.documents import write_file
from warrants.models import Delivery, Dispatch, PrintFile, PrintPart
from warrants.rules.deliveries import State
from warrants.rules.letters import Recipient, letter_for
from warrants.rules.notices import Rate
from warrants.services.batches import batches
from warrants.services.notice_progress import note_if_given

SET_LETTERS, JOIN_LETTERS = "set_letters", "join_letters"
LETTERS_PER_CALL = 20  # Typst's memory grows with the length of a document
LETTERS_PER_JOB = 100


def letter_data(sheet: dict[str, Any], day: date, recipients: Sequence[Recipient]) -> dict[str, Any]:
    rate, texts = Rate.parse(sheet["rate"]), sheet["texts"]
    return {
        "company": sheet["company"],
        "number": sheet["number"],
        "return_address": sheet["return_address"],
        "title": texts[recipients[0].language]["subject"],
        "day": day,
        "texts": texts,
        "letters": [letter_for(each, texts[each.language], rate) for each in recipients],
    }


def render_letters(sheet: dict[str, Any], day: date, recipients: Sequence[Recipient]) -> bytes:
    return pdf.render("letter", letter_data(sheet, day, recipients))


def unprinted(dispatch: Dispatch) -> QuerySet[Delivery]:
    return dispatch.deliveries.filter(state=State.TO_POST, print_file=None)


def letters_in(print_file: PrintFile) -> QuerySet[Delivery]:
    return print_file.dispatch.deliveries.filter(state=State.TO_POST, print_file=print_file)


@transaction.atomic
def make_print_file(*, user: User, dispatch: Dispatch) -> PrintFile:
    """For the letters so far, without waiting for the e-mails that may yet become letters."""
    act_on(dispatch, user)
    if not (print_file := gather_letters(dispatch)):
        raise Refusal(_("No letter is waiting for a print file."))
    return print_file


@transaction.atomic
def gather_letters(dispatch: Dispatch) -> PrintFile | None:
    lock(dispatch.company)
    if not unprinted(dispatch).exists():
        return None
    print_file = PrintFile.objects.create(company=dispatch.company, dispatch=dispatch, letters=0)
    print_file.letters = unprinted(dispatch).update(print_file=print_file)
    print_file.save()
    numbers = batches(letters_in(print_file).values_list("number", flat=True), LETTERS_PER_JOB)
    PrintPart.objects.bulk_create(
        PrintPart(print_file=print_file, first=each[0], last=each[-1]) for each in numbers
    )
    queue_printing(print_file)
    return print_file


def queue_printing(print_file: PrintFile) -> None:
    about = {"dispatch": print_file.dispatch_id, "file": print_file.pk}
    waiting = list(print_file.parts.filter(content=None).values_list("pk", flat=True))
    for part in waiting:
        jobs.enqueue(kind=SET_LETTERS, company=print_file.company, payload={**about, "part": part})
    if not waiting:
        jobs.enqueue(kind=JOIN_LETTERS, company=print_file.company, payload=about)


@jobs.handler(SET_LETTERS)
def _set_part(job: Job) -> None:
    print_file = PrintFile.objects.select_related("dispatch").get(pk=job.payload["file"])
    unset = print_file.parts.filter(pk=job.payload["part"], content=None)
    if part := unset.first():
        dispatch = print_file.dispatch
        rows = dispatch.deliveries.filter(print_file=print_file, number__range=(part.first, part.last))
        recipients = {row.pk: row.recipient for row in rows}
        _note_unprintable(recipients.items())
        content = io.BytesIO()
        groups = batches(recipients.values(), LETTERS_PER_CALL)
        pdf.join((render_letters(dispatch.sheet, dispatch.day, group) for group in groups), content)
        unset.update(content=content.getvalue())
    if not print_file.document_id and not print_file.parts.filter(content=None).exists():
        queue_printing(print_file)


def _note_unprintable(recipients: Iterable[tuple[int, Recipient]]) -> None:
    for key, recipient in recipients:
        if missing := pdf.unprintable(recipient.name + recipient.address + recipient.pledgor):
            Delivery.objects.filter(pk=key).update(unprintable=missing[:50])


@jobs.handler(JOIN_LETTERS)
def _join_parts(job: Job) -> None:
    print_file = PrintFile.objects.select_related("dispatch").get(pk=job.payload["file"])
    if print_file.document_id:
        return
    parts = print_file.parts.values_list("content", flat=True).iterator(chunk_size=1)
    with tempfile.TemporaryFile() as whole:
        pages = pdf.join((bytes(part or b"") for part in parts), whole)
        path, digest = write_file(print_file.company, File(whole))
    with transaction.atomic():
        unjoined = PrintFile.objects.select_for_update().filter(pk=print_file.pk, document=None)
        if list(unjoined):
            name = f"{print_file.dispatch.sheet['series']} {print_file.dispatch.day}.pdf"
            document = Document.objects.create(
                company=print_file.company, name=name, file=path, sha256=digest
            )
            unjoined.update(document=document, pages=pages)
            print_file.parts.only("pk").delete()


@transaction.atomic
def mark_posted(*, user: User, print_file: PrintFile, day: date) -> None:
    act_on(print_file, user)
    if print_file.posted_on:
        raise Refusal(_("These letters are already marked as posted."))
    if not print_file.document:
        raise Refusal(_("The print file is not ready yet."))
    require_day(day, timezone.localdate(print_file.document.created_at))
    print_file.posted_on, print_file.posted_by = day, user
    print_file.save()
    letters_in(print_file).update(state=State.POSTED, told_on=day)
    note_if_given(print_file.dispatch, user)


def require_day(day: date, earliest: date) -> None:
    if day > timezone.localdate():
        raise Refusal(_("Record this once it has happened. The day lies in the future."), field="day")
    if day < earliest:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": earliest}, field="day")
