"""Adding, changing and finding holders."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from operator import itemgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.identity import parse_identity
from issuers.models import Company, User
from issuers.services.access import act_on, assign, store
from warrants.models import Holder
from warrants.models.holders import ADDRESS
from warrants.rules.names import name_key, sort_key
from warrants.services.batches import (
    BATCH,
    among,
    batches,
    copy_to_history,
    insert_numbered,
    refuse_any,
    update,
)
from warrants.services.holder_search import INDEXED, index, index_again, index_later
from warrants.services.holder_search import search as search

CONTACT = (*ADDRESS, "email", "language", "account")
DETAILS = ("name", "identity_number", "foreign_id", "is_nominee", "is_own", *CONTACT)
_COLUMNS = (*DETAILS, "name_key", "sort_key")
_FIELDS: dict[str, Any] = {name: Holder._meta.get_field(name) for name in DETAILS}
DEFAULTS = {name: field.get_default() for name, field in _FIELDS.items()}
_SWEDEN = ("se", "sverige", "sweden")
Rows = Mapping[int, Mapping[str, Any]]  # by the holders' keys


@transaction.atomic
def create_holder(
    *, user: User, company: Company, name: str, identity_number: str = "", **details: Any
) -> Holder:
    """`details` are any of `DETAILS`."""
    act_on(company, user)
    return _save(Holder(company=company), {"name": name, "identity_number": identity_number, **details}, user)


@transaction.atomic
def update_holder(*, user: User, holder: Holder, reason: str | None = None, **details: Any) -> Holder:
    act_on(holder, user)
    require_unmerged(holder)
    return _save(holder, details, user, reason)


@transaction.atomic
def create_holders(
    *, user: User, company: Company, rows: Sequence[Mapping[str, Any]], reason: str | None = None
) -> list[Holder]:
    """All or none, in the order given. Each row holds what `create_holder` takes."""
    act_on(company, user)
    today, cleaned, problems = timezone.localdate(), [], []
    for row in rows:
        try:
            cleaned.append(clean_details(row, today))
        except Refusal as refusal:
            problems.append(f"{row.get('name', '')[:60]}: {refusal}")
    if problems:
        refuse_any([*problems, *_clashes(company, cleaned)])
    keys = add_cleaned(user=user, company=company, cleaned=cleaned, reason=reason)
    return list(company.holder_set.filter(pk__gte=keys[0]).order_by("pk")) if keys else []


@transaction.atomic
def add_cleaned(
    *, user: User, company: Company, cleaned: Sequence[Mapping[str, Any]], reason: str | None = None
) -> list[int]:
    """Store rows from `clean_details`, and give their keys. A long list is cleaned outside the lock."""
    act_on(company, user)
    refuse_any(_clashes(company, cleaned))
    keys = insert_numbered(Holder, {"company": company.pk}, _COLUMNS, map(itemgetter(*_COLUMNS), cleaned))
    _write_history(keys, "+", user, reason)
    if len(keys) > BATCH:
        index_later(company, keys)
    else:
        index(zip(keys, cleaned, strict=True))
    return keys


@transaction.atomic
def update_holders(
    *, user: User, company: Company, changes: Mapping[int, Mapping[str, Any]], reason: str | None = None
) -> None:
    """Change many holders, given by their keys. All or none."""
    act_on(company, user)
    today = timezone.localdate()
    for batch in batches(changes):
        rows = current_holders(company).filter(pk__in=batch).order_by().values("pk", *_COLUMNS)
        stored = {row.pop("pk"): row for row in rows}
        cleaned = {
            key: clean_details({name: stored[key][name] for name in DETAILS} | {**changes[key]}, today)
            for key in batch
        }
        if renumbered := _changed(stored, cleaned, ("identity_number", "foreign_id", "country")):
            refuse_any(_clashes(company, list(renumbered.values()), list(renumbered)))
        columns = [name for name in _COLUMNS if _changed(stored, cleaned, [name])]
        if columns:
            update(Holder, columns, ([*(row[name] for name in columns), key] for key, row in cleaned.items()))
        _write_history(batch, "~", user, reason)
        index_again(_changed(stored, cleaned, INDEXED))


@transaction.atomic
def own_holder(*, user: User, company: Company) -> Holder:
    """The company itself, as the holder of what it buys back."""
    act_on(company, user)
    number = company.organisation_number
    if holder := find_by_identity(company, [number]).get(number):
        return update_holder(user=user, holder=holder, is_own=True)
    return create_holder(user=user, company=company, name=company.name, identity_number=number, is_own=True)


def require_unmerged(holder: Holder) -> None:
    if holder.merged_into:
        raise Refusal(
            _("%(name)s has been merged into %(other)s.") % {"name": holder, "other": holder.merged_into}
        )


def clean_details(details: Mapping[str, Any], today: date) -> dict[str, Any]:
    """Every column of a holder, as it is stored. It asks the database nothing."""
    if unknown := details.keys() - _FIELDS.keys():
        raise TypeError(f"A holder has no {', '.join(sorted(unknown))}.")
    values = dict(DEFAULTS)
    for name, value in details.items():
        if value and isinstance(value, str):
            value = " ".join(value.replace("\0", "").split())
            if name != "language" and len(value) > (most := _FIELDS[name].max_length):
                text = _("%(field)s can have at most %(most)s characters.")
                raise Refusal(
                    text % {"field": capfirst(_FIELDS[name].verbose_name), "most": most}, field=name
                )
        values[name] = value or DEFAULTS[name]
    if not values["name"]:
        raise Refusal(_("The name is missing."), field="name")
    if values["language"] not in dict(_FIELDS["language"].choices):
        raise Refusal(_("Choose Swedish or English."), field="language")
    try:
        if values["identity_number"]:
            values["identity_number"] = parse_identity(values["identity_number"], today).number
        if values["email"]:
            validate_email(values["email"])
    except ValueError as error:
        raise Refusal(error, field="identity_number") from None
    except ValidationError as error:
        raise Refusal(*error.messages, field="email") from None
    if values["country"].casefold() in _SWEDEN:
        values["country"] = ""
    values["foreign_id"] = values["foreign_id"].upper()
    return values | {"name_key": name_key(values["name"]), "sort_key": sort_key(values["name"])}


def current_holders(company: Company) -> QuerySet[Holder]:
    return company.holder_set.filter(merged_into=None)


def find_by_identity(company: Company, numbers: Iterable[str]) -> dict[str, Holder]:
    """The holder for each known Swedish number, however it is written, under the number as given."""
    today, stored = timezone.localdate(), {}
    for number in numbers:
        with suppress(ValueError):
            stored[number] = parse_identity(number, today).number
    found = {
        holder.identity_number: holder.current
        for batch in batches(set(stored.values()))
        for holder in company.holder_set.filter(identity_number__in=batch)
        .select_related("merged_into")
        .order_by()
    }
    return {number: found[form] for number, form in stored.items() if form in found}


def find_by_name(company: Company, names: Iterable[str]) -> dict[str, list[Holder]]:
    """Candidates, whatever the case, punctuation and order of words. A name with none is left out."""
    keys = {name: name_key(name) for name in names}
    found: dict[str, dict[int, Holder]] = defaultdict(dict)
    for batch in batches(set(keys.values())):
        for holder in (
            company.holder_set.filter(name_key__in=batch).select_related("merged_into").order_by("pk")
        ):
            found[holder.name_key][holder.current.pk] = holder.current
    return {name: list(found[key].values()) for name, key in keys.items() if key in found}


def _save(holder: Holder, details: Mapping[str, Any], user: User, reason: str | None = None) -> Holder:
    values = clean_details(
        {name: getattr(holder, name) for name in DETAILS} | {**details}, timezone.localdate()
    )
    if problems := _clashes(holder.company, [values], [holder.pk] if holder.pk else []):
        raise Refusal(*problems, field="identity_number" if values["identity_number"] else "foreign_id")
    store(assign(holder, values, _COLUMNS), user, reason)
    index_again({holder.pk: values})
    return holder


def _changed(before: Rows, after: Rows, columns: Sequence[str]) -> Rows:
    values = itemgetter(*columns)
    return {key: row for key, row in after.items() if values(row) != values(before[key])}


def _write_history(keys: Iterable[int], act: str, user: User, reason: str | None) -> None:
    for these in among("pk", keys):
        copy_to_history(Holder.objects.filter(these), act, user, reason)


def _clashes(company: Company, rows: Sequence[Mapping[str, Any]], own_keys: Sequence[int] = ()) -> list[str]:
    """`own_keys` are the holders that the rows describe, if they exist."""
    problems, own = [], set(own_keys)
    for columns in (("identity_number",), ("foreign_id", "country")):
        numbered, taken = [row for row in rows if row[columns[0]]], {}
        number_of, numbers = itemgetter(*columns), {row[columns[0]] for row in numbered}
        for batch in batches(numbers) if company.holder_set.exists() else ():
            others = Holder.objects.filter(company=company, **{f"{columns[0]}__in": batch}).order_by()
            for other in others.values("pk", "merged_into", "name", *columns):
                if (other["merged_into"] or other["pk"]) not in own:
                    taken[number_of(other)] = other["name"]
        for row in numbered:
            if (key := number_of(row)) in taken:
                text = _("%(name)s has the same identity number as the holder %(other)s.")
                problems.append(text % {"name": row["name"], "other": taken[key]})
            taken.setdefault(key, row["name"])
    return problems
