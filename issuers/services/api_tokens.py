"""Making, finding and revoking API tokens."""

import hashlib
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.errors import Refusal
from issuers.models import ApiToken, Company, Role, User
from issuers.models.activity import Topic
from issuers.services import activity
from issuers.services.access import act_on, store

PREFIX = "obk_"  # lets a scanner find a token that has been left in a repository
USE_NOTED_EVERY = timedelta(minutes=1)


class NewToken(NamedTuple):
    token: ApiToken
    secret: str  # not stored, so it cannot be shown again


@transaction.atomic
def create_token(
    *, user: User, company: Company, name: str, role: str = Role.READER, valid_until: date | None = None
) -> NewToken:
    act_on(company, user)
    second_factor = _second_factor(user)
    if company.requires_two_factor and second_factor is None:
        raise PermissionDenied
    if valid_until and valid_until < timezone.localdate():
        raise Refusal(_("That day has passed."), field="valid_until")
    secret = PREFIX + secrets.token_urlsafe(32)
    token = ApiToken(
        company=company,
        name=name.strip(),
        role=role,
        secret_hash=_hash(secret),
        ends_with=secret[-4:],
        created_by=user,
        second_factor=second_factor,
        valid_until=valid_until,
    )
    store(token, user)
    sentence = (
        gettext_lazy("%(who)s made the API token “%(token)s”, which can read and write.")
        if role == Role.SECRETARY
        else gettext_lazy("%(who)s made the API token “%(token)s”, which can only read.")
    )
    activity.log(sentence, company=company, user=user, topic=Topic.ACCESS, token=token)
    return NewToken(token, secret)


@transaction.atomic
def revoke_token(*, user: User, token: ApiToken) -> None:
    act_on(token, user)
    if not token.revoked_at:
        _revoke(token, user)


def revoke_beyond(*, user: User, company: Company, maker: User, roles: Collection[Role]) -> None:
    """For services that take a role away. Should it be given back, the tokens do not come back with it."""
    standing = ApiToken.objects.filter(company=company, created_by=maker, revoked_at=None)
    for token in standing.exclude(role__in=roles):
        _revoke(token, user)


def find_token(secret: str) -> ApiToken | None:
    """Whether it still works is for `why_stopped` to say."""
    return ApiToken.objects.filter(secret_hash=_hash(secret)).select_related("company", "created_by").first()


def why_stopped(token: ApiToken) -> str | None:
    if token.revoked_at:
        return _("The token has been revoked.")
    if token.valid_until and token.valid_until < timezone.localdate():
        return _("The token could be used until %(day)s.") % {"day": token.valid_until}
    if token.role not in token.created_by.roles_in(token.company):
        return _("The person who made the token no longer has its role in the company.")
    # One that was made on a password alone does not gain by a second factor that is added later.
    if token.company.requires_two_factor and (
        token.second_factor is None or token.second_factor != _second_factor(token.created_by)
    ):
        return _(
            "The company requires two-factor sign-in, and the token was not made with its maker's "
            "present second factor. Make a new one."
        )
    return None


def note_use(token: ApiToken) -> None:
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at >= USE_NOTED_EVERY:
        with _unless_someone_writes():
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)


@contextmanager
def _unless_someone_writes() -> Iterator[None]:
    """SQLite has one writer, and a read must not queue behind it. A later request notes the use."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (patience,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            with suppress(OperationalError):
                yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {patience}")


def _revoke(token: ApiToken, user: User) -> None:
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    sentence = gettext_lazy("%(who)s revoked the API token “%(token)s”.")
    activity.log(sentence, company=token.company, user=user, topic=Topic.ACCESS, token=token)


def _hash(secret: str) -> str:
    """The secret is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()


def _second_factor(user: User) -> int | None:
    return user.authenticator_apps.values_list("pk", flat=True).first()
