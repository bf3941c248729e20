"""Recording, correcting and cancelling corporate actions."""

from collections.abc import Callable
from copy import copy
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import (
    ActionKind,
    ClassFigures,
    Company,
    CorporateAction,
    Document,
    Security,
    ShareClass,
    User,
)
from issuers.models.action_fields import SHAPES, VALUATION_FIGURES
from issuers.services.access import act_on, assign, require_reason, store
from issuers.services.decisions import facts_changed
from issuers.services.documents import attach

Check = Callable[[CorporateAction], None]
_checks: list[Check] = []


def action_check(check: Check) -> Check:
    """Lets whoever calculates on actions refuse one whose figures contradict each other."""
    _checks.append(check)
    return check


def draft_action(action: CorporateAction, **figures: Any) -> CorporateAction:
    """A checked copy with these figures, which is not saved."""
    shape = SHAPES[ActionKind(action.kind)]
    draft = assign(copy(action), figures, shape.fields)
    for name in shape.required:
        if getattr(draft, name) in (None, ""):
            raise Refusal(_("This kind of event needs a value here."), field=name)
    if draft.record_date and draft.record_date < draft.ex_date:
        raise Refusal(_("The record date cannot come before the ex-date."), field="record_date")
    if draft.period_start and draft.period_start < draft.ex_date:
        raise Refusal(_("The period cannot start before the ex-date."), field="period_start")
    if draft.paid and draft.paid < draft.ex_date:
        raise Refusal(_("The dividend cannot be paid before the ex-date."), field="paid")
    _check_resolution(draft)
    for check in _checks:
        check(draft)
    return draft


def _check_resolution(action: CorporateAction) -> None:
    has_cut_off = "holders_told" in SHAPES[ActionKind(action.kind)].fields
    if has_cut_off and action.resolved and action.resolved > action.record_day:
        raise Refusal(_("It cannot be resolved after the record date."), field="resolved")
    if action.convened and action.resolved and action.convened > action.resolved:
        raise Refusal(_("The meeting cannot be convened after it is held."), field="convened")
    if action.made_public and action.resolved and action.made_public < action.resolved:
        raise Refusal(_("A resolution cannot be announced before it is made."), field="made_public")
    if day := action.last_day_to_take_part:
        if not action.by_board:
            raise Refusal(_("Only a board's resolution names such a day."), field="last_day_to_take_part")
        if not (action.resolved or day) <= day <= action.record_day:
            text = _("The day must lie between the resolution and the record date, %(day)s.")
            raise Refusal(text % {"day": action.record_day}, field="last_day_to_take_part")


def trial_action(
    action: CorporateAction,
    *,
    right_is_traded: bool = False,
    security_name: str = "",
    valuation_file: File | None = None,
    **figures: Any,
) -> CorporateAction:
    """Like `draft_action`, from what `record_action` takes. A new security has no prices to try on."""
    if security_name:
        known = action.company.security_set.filter(kind=Security.Kind.OTHER, name=security_name).first()
        figures["security"] = known or Security(
            company=action.company, kind=Security.Kind.OTHER, name=security_name
        )
    if action.right and not right_is_traded:
        figures["right"] = None
    return draft_action(action, **figures)


@transaction.atomic
def record_action(*, user: User, company: Company, kind: str, **details: Any) -> CorporateAction:
    """`details` are the kind's fields, and `right_is_traded`, `security_name` and `valuation_file`."""
    act_on(company, user)
    return _save(CorporateAction(company=company, kind=kind), user, None, **details)


@transaction.atomic
def correct_action(*, user: User, action: CorporateAction, reason: str, **details: Any) -> CorporateAction:
    """What the board has approved on the old figures stands until it has approved a correction."""
    act_on(action, user)
    _save(action, user, require_reason(reason), **details)
    action.refresh_from_db()
    return action


@transaction.atomic
def cancel_action(*, user: User, action: CorporateAction, reason: str) -> None:
    _set_cancelled(action, user, reason, True)


@transaction.atomic
def reinstate_action(*, user: User, action: CorporateAction, reason: str) -> None:
    _set_cancelled(action, user, reason, False)


@transaction.atomic
def set_class_figures(
    *, user: User, action: CorporateAction, share_class: ShareClass, **figures: Any
) -> ClassFigures:
    act_on(action, user)
    draft_action(action, **figures)
    row = action.class_figures.filter(share_class=share_class).first() or ClassFigures(
        company=action.company, action=action, share_class=share_class
    )
    store(assign(row, figures, SHAPES[ActionKind(action.kind)].class_fields), user)
    facts_changed(action.company)
    return row


def _set_cancelled(action: CorporateAction, user: User, reason: str, is_cancelled: bool) -> None:
    act_on(action, user)
    action.is_cancelled = is_cancelled
    _refuse_twin(action)
    store(action, user, require_reason(reason))
    facts_changed(action.company)


def _save(
    action: CorporateAction,
    user: User,
    reason: str | None,
    *,
    right_is_traded: bool | None = None,
    security_name: str | None = None,
    valuation_file: File | Document | None = None,
    **figures: Any,
) -> CorporateAction:
    company = action.company
    if right_is_traded is not None:
        name = _("Rights from %(day)s") % {"day": figures.get("ex_date", action.ex_date)}
        kind = Security.Kind.RIGHT
        figures["right"] = (action.right or _security(company, user, name, kind)) if right_is_traded else None
    if security_name is not None:
        figures["security"] = _security(company, user, security_name) if security_name else None
    action = draft_action(action, **figures)
    if isinstance(valuation_file, Document):
        action.valuation = valuation_file
    elif valuation_file:
        action.valuation = attach(user=user, company=company, file=valuation_file)
    if any(getattr(action, name) for name in VALUATION_FIGURES):
        if not action.valued_by:
            raise Refusal(_("Say who valued the share."), field="valued_by")
        if not action.valuation:
            raise Refusal(_("Attach the valuation."), field="valuation_file")
    _refuse_twin(action)
    store(action, user, reason)
    facts_changed(company)
    return action


def _security(company: Company, user: User, name: str, kind: str = Security.Kind.OTHER) -> Security:
    known = Security.objects.filter(company=company, kind=kind, name=name).first()
    return known or store(Security(company=company, kind=kind, name=name), user)


def _refuse_twin(action: CorporateAction) -> None:
    """An event entered twice would compensate the holders twice."""
    names = (*SHAPES[ActionKind(action.kind)].required, "amount", "right_value", "security")
    same = {name: getattr(action, name) for name in names}
    others = action.company.corporateaction_set.filter(kind=action.kind, is_cancelled=False, **same)
    if not action.is_cancelled and others.exclude(pk=action.pk).exists():
        raise Refusal(_("This event has already been recorded, with the same days and figures."))
