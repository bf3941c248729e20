"""Recording a liquidation, merger, demerger, buy-out or insolvency, stage by stage."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import Company, Procedure, User
from issuers.models.procedures import ProcedureKind
from issuers.services.access import act_on, assign, require_reason, store
from issuers.services.decisions import facts_changed

# Each first stage comes no later than the second.
IN_ORDER = [
    ("convening_decided", "convened"),
    ("convening_decided", "meeting"),
    ("convened", "meeting"),
    ("meeting", "resolved"),
    ("announced", "holders_told"),
    ("announced", "arbitration_requested"),
    ("arbitration_requested", "ruling_final"),
    *(
        (stage, end)
        for stage in ("announced", "resolved", "arbitration_requested")
        for end in ("completed", "fell_away")
    ),
    ("ruling_final", "completed"),
    ("holders_told", "fell_away"),
]
# The first stage cannot be recorded without the second.
PRESUPPOSES = [("ruling_final", "arbitration_requested"), ("completed", "resolved")]


@transaction.atomic
def record_procedure(*, user: User, company: Company, kind: str, **stages: Any) -> Procedure:
    act_on(company, user)
    return _save(Procedure(company=company, kind=ProcedureKind(kind).value), user, stages)


@transaction.atomic
def update_procedure(*, user: User, procedure: Procedure, reason: str = "", **stages: Any) -> Procedure:
    """A new stage needs no reason. Changing or clearing a recorded day does."""
    act_on(procedure, user)
    if procedure.is_cancelled:
        raise Refusal(_("The procedure is cancelled."))
    recorded = {name: day for name in procedure.day_fields if (day := getattr(procedure, name))}
    if any(stages.get(name, day) != day for name, day in recorded.items()) and not reason.strip():
        raise Refusal(_("Give a reason for changing a day that was already recorded."), field="reason")
    return _save(procedure, user, stages, reason.strip() or None)


@transaction.atomic
def cancel_procedure(*, user: User, procedure: Procedure, reason: str) -> None:
    """For one that was entered by mistake. One that is called off falls away instead."""
    act_on(procedure, user)
    procedure.is_cancelled = True
    store(procedure, user, require_reason(reason))
    facts_changed(procedure.company)


def _save(procedure: Procedure, user: User, stages: dict[str, Any], reason: str | None = None) -> Procedure:
    assign(procedure, stages, procedure.own_fields)
    _check_days(procedure)
    running = Procedure.objects.filter(
        company=procedure.company, kind=procedure.kind, is_cancelled=False, completed=None, fell_away=None
    )
    if not procedure.is_over and running.exclude(pk=procedure.pk).exists():
        raise Refusal(_("Such a procedure is already under way. Record the new stage on that one."))
    store(procedure, user, reason)
    facts_changed(procedure.company)
    return procedure


def _check_days(procedure: Procedure) -> None:
    days = {name: day for name in procedure.day_fields if (day := getattr(procedure, name))}
    if not days.keys() & set(procedure.course.starts):
        raise Refusal(_("Give this day, to start the procedure."), field=procedure.course.starts[0])
    for name, day in days.items():
        if name != "meeting" and day > timezone.localdate():
            raise Refusal(_("Record this once it has happened. The day lies in the future."), field=name)
    if "completed" in days and "fell_away" in days:
        raise Refusal(_("A procedure is either completed or falls away, not both."), field="fell_away")
    for stage, needed in PRESUPPOSES:
        if stage in days and needed in procedure.day_fields and needed not in days:
            raise Refusal(_("Give this day too, since a later stage is recorded."), field=needed)
    for earlier, later in IN_ORDER:
        if earlier in days and later in days and days[later] < days[earlier]:
            names = {"stage": procedure.label_of(earlier), "day": days[earlier]}
            raise Refusal(_('This cannot come before "%(stage)s", %(day)s.') % names, field=later)
