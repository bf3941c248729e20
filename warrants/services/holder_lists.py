"""A holder list from upload to posting. A short list is dealt with at once, and a long one in a job."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.tables import Question
from issuers.base.tables.sizes import text_size
from issuers.base.tables.table import Reading
from issuers.models import Import, Job, User
from issuers.services import jobs
from issuers.services.access import act_on, lock, store
from issuers.services.documents import finish_import
from warrants.models import Holder, HolderList, Series
from warrants.readers.holders import read_holders
from warrants.services import ledger
from warrants.services.holdings import tally
from warrants.services.list_changes import WAYS_OUT, Changes
from warrants.services.list_matching import Matching

JOB = "holder_list"
SHORT_FILE_BYTES = 100_000
FEW_HOLDERS = 5000
MOST_ASKS = 200  # on one page; the rest follow once these are answered
STEPS = 4  # read, match, compare, store
State = HolderList.State


@transaction.atomic
def begin(*, user: User, series: Series, upload: Import, day: date) -> HolderList:
    act_on(series, user)
    _check_day(series, day)
    record = store(
        HolderList(company=series.company, series=series, upload=upload, day=day, handled_by=user), user
    )
    _request(record, user, State.COMPARING)
    return record


@transaction.atomic
def compare_again(*, user: User, record: HolderList) -> None:
    _act_on_open(record, user)
    _request(record, user, State.COMPARING)


@transaction.atomic
def confirm(*, user: User, record: HolderList, way_out: str = "", updates_details: bool = True) -> None:
    """Post the differences as they were shown. If the register has changed since, it is only compared again.

    `way_out` is the kind of movement for what the register has over the list's total.
    """
    _act_on_open(record, user)
    if record.state != State.COMPARED or not record.summary:
        raise Refusal(_("The list is not ready to be posted."))
    if record.summary["warrants"] < record.summary["registered"] and way_out not in WAYS_OUT:
        raise Refusal(_("Say what became of the warrants that the list lacks."), field="way_out")
    _request(record, user, State.POSTING, way_out=way_out, updates_details=updates_details)


@transaction.atomic
def reverse_list(*, user: User, record: HolderList, reason: str) -> None:
    """Reverse its movements. The holders that it added, and their details, stay."""
    act_on(record, user)
    if record.state != State.POSTED:
        raise Refusal(_("Only a list that has been posted can be reversed."))
    if (latest := _latest(record.series)) != record:
        raise Refusal(_("A later list has been posted. Reverse it first: %(list)s.") % {"list": latest})
    movements = ledger.posted_by(record).only("pk").iterator()
    ledger.reverse_movements(
        user=user, series=record.series, movements=movements, reason=reason, origin=record
    )
    record.state = State.REVERSED
    record.save()


@jobs.handler(JOB)
def work(job: Job) -> None:
    options = dict(job.payload)
    found = HolderList.objects.filter(pk=options.pop("list"), request=options.pop("request")).first()
    if found and found.state in (State.COMPARING, State.POSTING):
        with translation.override(found.handled_by.language):
            _work(found, lambda done: jobs.report_progress(job, done=done, total=STEPS), **options)


def _request(record: HolderList, user: User, state: str, **options: Any) -> None:
    record.state, record.handled_by, record.job, record.differences = state, user, None, []
    record.request += 1
    if _is_long(record):
        payload = {"list": record.pk, "request": record.request, **options}
        record.job = jobs.enqueue(kind=JOB, company=record.company, payload=payload)
    record.save()
    if record.job is None:
        _work(record, lambda done: None, **options)


def _is_long(record: HolderList) -> bool:
    many = record.company.holder_set.order_by()[FEW_HOLDERS:].exists()
    return many or text_size(record.upload.document.read()) > SHORT_FILE_BYTES


def _work(record: HolderList, step: Callable[[int], None], **options: Any) -> None:
    """The slow part runs outside any transaction, so `version` is checked again under the lock."""
    version, reading = _version(record.series), Reading()
    try:
        changes = _compare(record, reading, step)
        if record.state == State.POSTING and _post(record, changes, version, **options):
            return
        is_stale = record.state == State.POSTING
        record.summary, record.differences = changes.summary(), changes.differences()
        record.reading = asdict(reading) | {"sample": _rows(reading.sample), "is_stale": is_stale}
    except Refusal as refusal:
        asks = getattr(refusal, "asks", reading.columns)
        record.summary, record.differences = {}, []
        record.reading = {
            "problems": refusal.problems,
            "is_question": isinstance(refusal, Question),
            "columns": [asdict(ask) for ask in asks],
            "sample": _rows(getattr(refusal, "sample", reading.sample)),
        }
    record.reading["columns"] = [_in_plain_text(ask) for ask in record.reading["columns"]]
    record.state, record.compared_with = State.COMPARED, version
    results = {
        name: getattr(record, name)
        for name in ("state", "compared_with", "summary", "reading", "differences")
    }
    _still_wanted(record).update(**results)


def _compare(record: HolderList, reading: Reading, step: Callable[[int], None]) -> Changes:
    """Fills in `reading` as far as it gets."""
    _check_day(record.series, record.day)
    answers = Import.objects.get(pk=record.upload_id).answers
    file = read_holders(record.upload.document.read(), answers)
    reading.columns, reading.unused_columns, reading.sample = file.columns, file.unused_columns, file.sample
    step(1)
    matching = Matching(record.company, answers)
    parties = matching.parties(file.rows, timezone.localdate())
    if matching.unanswered:
        raise Question(
            _("Some rows cannot be placed for certain. Check the choices below, and confirm them."),
            asks=matching.unanswered[:MOST_ASKS],
        )
    reading.warnings, reading.columns = (
        file.warnings + matching.warnings,
        file.columns + matching.asks[:MOST_ASKS],
    )
    step(2)
    changes = Changes(record, matching, parties)
    changes.check()
    step(3)
    return changes


def _post(record: HolderList, changes: Changes, version: str, *, way_out: str, updates_details: bool) -> bool:
    """One transaction, so all or nothing. On SQLite every other save waits for it: keep it short."""
    if record.compared_with != version:
        return False
    summary = changes.summary() | ({} if updates_details else {"updated": 0})
    changes.prepare()
    with transaction.atomic():
        lock(record.company)
        if not (_still_wanted(record).exists() and version == _version(record.series)):
            return False
        finish_import(user=record.handled_by, upload=record.upload)
        changes.post(record.handled_by, way_out, updates_details)
        record.state, record.summary, record.reading, record.differences = State.POSTED, summary, {}, []
        record.save()
    return True


def _still_wanted(record: HolderList) -> Any:
    return HolderList.objects.filter(
        pk=record.pk, request=record.request, state__in=(State.COMPARING, State.POSTING)
    )


def _version(series: Series) -> str:
    """Changes with every movement in the series, and with every change of one of the company's holders."""
    last = Holder.history.filter(company_id=series.company_id).aggregate(last=Max("history_id"))["last"]
    return f"{tally(series).movements}.{last}"


def _latest(series: Series) -> HolderList | None:
    return series.holder_lists.filter(state=State.POSTED).last()


def _check_day(series: Series, day: date) -> None:
    if not series.issued_on <= day <= timezone.localdate():
        text = _("Give a day between %(first)s, when the series was resolved, and today.")
        raise Refusal(text % {"first": series.issued_on}, field="day")
    if (latest := _latest(series)) and latest.day > day:
        text = _("The list of %(day)s has been posted, and an older one would undo it.")
        raise Refusal(text % {"day": latest.day}, field="day")


def _act_on_open(record: HolderList, user: User) -> None:
    act_on(record, user)
    if record.state in (State.POSTED, State.REVERSED):
        raise Refusal(_("This file has already been imported."))


def _rows(sample: Any) -> list[dict[str, Any]]:
    return [{"number": row.number, "cells": list(map(str, row.cells))} for row in sample]


def _in_plain_text(ask: dict[str, Any]) -> dict[str, Any]:
    return ask | {
        "text": str(ask["text"]),
        "choices": [(value, str(label)) for value, label in ask["choices"]],
    }
