"""How every service begins, and how it saves."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import Company, Role, User

M = TypeVar("M", bound=models.Model)


def lock(company: Company) -> None:
    """Queue up behind other writes to the company, until the transaction ends.

    One lock for each company cannot deadlock. SQLite needs none: it admits one writer at a time.
    """
    list(Company.objects.filter(pk=company.pk).select_for_update(no_key=True).values_list("pk"))


def act_on(record: Any, user: User, role: Role = Role.SECRETARY) -> None:
    """Lock the record's company, check the user's role in it, and read the record afresh."""
    lock(record.company)
    if role not in user.roles_in(record.company):
        raise PermissionDenied
    record.refresh_from_db()


def store(record: M, user: User | None, reason: str | None = None) -> M:
    """Validate and save, with the user in the history. Records of other companies cannot be referred to."""
    _check_same_company(record)
    try:
        record.full_clean()
    except ValidationError as error:
        raise _refusal(record, error) from None
    if not record._state.adding and _is_unchanged(record):
        return record
    sign(record, user, reason).save()
    return record


def remove(record: models.Model, user: User, reason: str | None = None) -> None:
    sign(record, user, reason).delete()


def sign(record: M, user: User | None, reason: str | None = None) -> M:
    vars(record).update(_history_user=user, _change_reason=reason)
    return record


def assign(record: M, values: Mapping[str, Any], allowed: Collection[str]) -> M:
    if unknown := values.keys() - set(allowed):
        raise TypeError(f"Cannot set {', '.join(sorted(unknown))} on {record._meta.label}.")
    for name, value in values.items():
        setattr(record, name, value)
    return record


def require_reason(reason: str, field: str = "reason") -> str:
    if not reason.strip():
        raise Refusal(_("Give a reason."), field=field)
    return reason.strip()


def _is_unchanged(record: models.Model) -> bool:
    columns = {field.attname: getattr(record, field.attname) for field in record._meta.concrete_fields}
    return record._meta.model._base_manager.filter(pk=record.pk).values(*columns).first() == columns


def _check_same_company(record: models.Model) -> None:
    for field in record._meta.concrete_fields:
        related = getattr(record, field.name, None) if field.is_relation else None
        if hasattr(related, "company_id") and related.company_id != record.company_id:  # type: ignore[attr-defined,union-attr]
            raise PermissionDenied


def _refusal(record: models.Model, error: ValidationError) -> Refusal:
    problems = error.message_dict
    if len(problems) == 1 and NON_FIELD_ERRORS not in problems:
        return Refusal(*error.messages, field=next(iter(problems)))
    labels = {field.name: f"{capfirst(field.verbose_name)}: " for field in record._meta.concrete_fields}
    return Refusal(*(labels.get(name, "") + text for name, texts in problems.items() for text in texts))
