"""A write through the API is carried out once, however often it is sent with the same key."""

from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.models import ApiToken, ApiWrite, Company, Role
from issuers.services.access import act_on
from issuers.services.api_tokens import why_stopped

KEPT_FOR = timedelta(hours=24)


class KeyIsSpent(Refusal):
    """The key belongs to a write whose answer this request cannot be given."""


class Answer(NamedTuple):
    text: str
    is_replayed: bool


@transaction.atomic
def write_once(*, token: ApiToken, key: str | None, request: str, act: Callable[[], str]) -> Answer:
    """`request` is all that was asked for, as text. A write that fails leaves its key unspent.

    A second use of the key waits for the company's lock, and then finds what the first one stored.
    """
    act_on(token, token.created_by)
    if token.role != Role.SECRETARY or why_stopped(token):  # it may have been revoked during the wait
        raise PermissionDenied
    _expired().filter(company=token.company_id).delete()
    if key is None:
        return Answer(act(), False)
    # Keyed, so that a personal number cannot be found by hashing guesses.
    key_hash, request_hash = fingerprint(key), salted_hmac(__name__, request, algorithm="sha256").hexdigest()
    if earlier := token.writes.filter(key_hash=key_hash).first():
        if not earlier.answer:
            raise KeyIsSpent(
                _("This write was carried out. Its answer was erased when a holder was anonymised.")
            )
        if earlier.request_hash != request_hash:
            raise KeyIsSpent(_("This key has been used for another request."))
        return Answer(earlier.answer, True)
    answer = act()
    token.writes.create(company=token.company, key_hash=key_hash, request_hash=request_hash, answer=answer)
    return Answer(answer, False)


def erase_answers(company: Company) -> None:
    """All of them, since a note or a payer's name may point to a holder in any words."""
    ApiWrite.objects.filter(company=company).update(request_hash="", answer="")


def forget_expired() -> None:
    _expired().delete()


def _expired() -> QuerySet[ApiWrite]:
    return ApiWrite.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
