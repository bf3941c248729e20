"""An issuing agent's list from upload to notices: a short one at once, and a long one in a job."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import date
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.numbers import exact_text
from issuers.base.tables import Ask, Question
from issuers.base.tables.sizes import text_size
from issuers.base.tables.table import Reading
from issuers.models import Import, Job, User
from issuers.services import jobs
from issuers.services.access import act_on, require_reason, store
from issuers.services.documents import finish_import
from warrants.models import AgentList, Series
from warrants.readers.subscriptions import SubscriptionList, read_subscriptions
from warrants.services.payments import require_past
from warrants.services.subscription_matching import Plan, plan_import
from warrants.services.subscriptions import store_accepted

JOB = "agent_list"
SHORT_FILE_BYTES = 30_000
SHOWN_ROWS = 50
STEPS = 3  # read, check, store


@transaction.atomic
def begin(*, user: User, series: Series, upload: Import, day: date | None = None) -> AgentList:
    act_on(series, user)
    if day:
        require_past(day)
    record = AgentList(company=series.company, series=series, upload=upload, day=day, handled_by=user)
    check(user=user, record=store(record, user))
    return record


@transaction.atomic
def check(*, user: User, record: AgentList) -> None:
    _act_on_open(record, user)
    _request(record, user)


@transaction.atomic
def confirm(*, user: User, record: AgentList, late_reason: str = "") -> None:
    """Enter all the new rows or none. If they differ from what was shown, they are only checked again."""
    _act_on_open(record, user)
    if not record.result.get("new"):
        raise Refusal(_("The list has no new notice."))
    if record.result["late"]:
        require_reason(late_reason, "late_reason")
    _request(record, user, confirmed=record.result["fingerprint"], late_reason=late_reason)


@jobs.handler(JOB)
def _work_in_job(job: Job) -> None:
    options = dict(job.payload)
    record = AgentList.objects.filter(pk=options.pop("list"), request=options.pop("request")).first()
    if record and not record.result:
        with translation.override(record.handled_by.language):
            _work(record, lambda done: jobs.report_progress(job, done=done, total=STEPS), **options)


def _act_on_open(record: AgentList, user: User) -> None:
    act_on(record, user)
    if record.upload.confirmed_at:
        raise Refusal(_("This file has already been imported."))


def _request(record: AgentList, user: User, **options: str) -> None:
    record.handled_by, record.job, record.result = user, None, {}
    record.request += 1
    if text_size(record.upload.document.read()) > SHORT_FILE_BYTES:
        payload = {"list": record.pk, "request": record.request, **options}
        record.job = jobs.enqueue(kind=JOB, company=record.company, payload=payload)
    record.save()
    if record.job is None:
        _work(record, lambda done: None, **options)


def _work(record: AgentList, step: Callable[[int], None], confirmed: str = "", late_reason: str = "") -> None:
    reading = Reading()
    try:
        step(1)
        upload = Import.objects.get(pk=record.upload_id)
        reading = file = read_subscriptions(upload.document.read(), upload.answers)
        step(2)
        if confirmed and _store(record, file, confirmed, late_reason):
            return
        result = _summary(plan_import(record.series, file.rows, record.day), file) | {
            "is_stale": bool(confirmed)
        }
    except Refusal as refusal:
        reading.columns = getattr(refusal, "asks", reading.columns)
        reading.sample = getattr(refusal, "sample", reading.sample)
        result = {"problems": refusal.problems, "is_question": isinstance(refusal, Question)}
    record.result = result | {
        "columns": [_in_plain_text(ask) for ask in reading.columns],
        "sample": [{"number": row.number, "cells": list(map(str, row.cells))} for row in reading.sample],
    }
    _still_wanted(record).update(result=record.result)


@transaction.atomic
def _store(record: AgentList, file: SubscriptionList, confirmed: str, late_reason: str) -> bool:
    user = record.handled_by
    act_on(record.series, user)
    if not _still_wanted(record).exists():
        return True
    plan = plan_import(record.series, file.rows, record.day)
    if (summary := _summary(plan, file))["fingerprint"] != confirmed:
        return False
    finish_import(user=user, upload=record.upload)
    store_accepted(plan.intake, [notice for _row, notice in plan.new], user, late_reason, str(record))
    record.result = {name: summary[name] for name in ("new", "known")}
    record.save()
    return True


def _still_wanted(record: AgentList) -> Any:
    return AgentList.objects.filter(pk=record.pk, request=record.request, upload__confirmed_at=None)


def _summary(plan: Plan, file: SubscriptionList) -> dict[str, Any]:
    notices = [notice for _row, notice in plan.new]
    rows = [
        [number, each.holder.name, str(each.received_on), each.warrants, each.shares, exact_text(each.amount)]
        for number, each in plan.new
    ]
    late = sum(map(plan.intake.is_late, notices))
    return {
        "new": len(notices),
        "known": plan.known,
        "late": late,
        "held": sum(notice.is_held for notice in notices),
        "preliminary": sum(notice.is_preliminary and not notice.is_held for notice in notices),
        "warrants": sum(notice.warrants for notice in notices),
        "shares": sum(notice.shares for notice in notices),
        "amount": exact_text(sum((notice.amount for notice in notices), Fraction(0))),
        "rows": rows[:SHOWN_ROWS],
        "warnings": file.warnings + plan.warnings,
        "unused_columns": file.unused_columns,
        "fingerprint": fingerprint([rows, [notice.holder_id for notice in notices], late]),
    }


def _in_plain_text(ask: Ask) -> dict[str, Any]:
    choices = [(value, str(label)) for value, label in ask.choices]
    return asdict(ask) | {"text": str(ask.text), "choices": choices}
