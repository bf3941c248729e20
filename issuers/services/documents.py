"""Keeping uploaded files."""

import hashlib
import io
from collections.abc import Callable, Mapping

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_UPLOAD_BYTES, MEGABYTE
from issuers.models import Company, Document, Import, User
from issuers.services.access import act_on

Condition = Callable[[Company], Q]
_only_for_secretaries: list[Condition] = []


def only_for_secretaries(condition: Condition) -> Condition:
    """Marks documents that hold the identity numbers which are masked for other roles."""
    _only_for_secretaries.append(condition)
    return condition


@only_for_secretaries
def _imported_files(company: Company) -> Q:
    return Q(pk__in=Import.objects.filter(company=company).values("document"))


def for_secretaries(company: Company) -> Q:
    return Q(*(condition(company) for condition in _only_for_secretaries), _connector=Q.OR)


def is_for_secretaries(document: Document) -> bool:
    return Document.objects.filter(for_secretaries(document.company), pk=document.pk).exists()


@transaction.atomic
def attach(*, user: User, company: Company, file: File) -> Document:
    act_on(company, user)
    if file.size > MAX_UPLOAD_BYTES:
        raise Refusal(
            _("%(name)s is larger than the limit of %(limit)s MB.")
            % {"name": file.name, "limit": MAX_UPLOAD_BYTES // MEGABYTE}
        )
    file.seek(0)
    return keep(company=company, name=file.name or "", content=file.read(), user=user)


def keep(*, company: Company, name: str, content: bytes, user: User | None = None) -> Document:
    path, digest = write_file(company, File(io.BytesIO(content)))
    shown = "".join(letter for letter in name if letter.isprintable())[-200:]
    return Document.objects.create(company=company, name=shown, file=path, sha256=digest, created_by=user)


def write_file(company: Company, file: File) -> tuple[str, str]:
    """Its path and its hash, which names it: a user's file name never reaches the disk."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    path, size = f"{company.pk}/{digest.hexdigest()}", file.tell()
    if not default_storage.exists(path) or default_storage.size(path) != size:
        path = default_storage.save(path, file)
    return path, digest.hexdigest()


@transaction.atomic
def begin_import(*, user: User, company: Company, target: str, file: File) -> Import:
    document = attach(user=user, company=company, file=file)
    return Import.objects.create(company=company, target=target, document=document)


@transaction.atomic
def answer_import(*, user: User, upload: Import, answers: Mapping[str, str]) -> None:
    _act_on_open(upload, user)
    upload.answers = {**upload.answers, **answers}
    upload.save()


@transaction.atomic
def forget_answers(*, user: User, upload: Import) -> None:
    _act_on_open(upload, user)
    upload.answers = {}
    upload.save()


@transaction.atomic
def finish_import(*, user: User, upload: Import) -> None:
    _act_on_open(upload, user)
    upload.confirmed_at = timezone.now()
    upload.save()


def _act_on_open(upload: Import, user: User) -> None:
    act_on(upload, user)
    if upload.confirmed_at:
        raise Refusal(_("This file has already been imported."))
