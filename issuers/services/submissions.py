"""A form is carried out once, however often it is sent."""

from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from issuers.models import Submission, User

KEPT_FOR = timedelta(days=7)


@transaction.atomic
def once(*, user: User, key: str, act: Callable[[], str]) -> str:
    """Run `act` unless `key` has been used; either way, return the address that it led to."""
    submission, is_first = Submission.objects.get_or_create(key=f"{user.pk}:{key}", user=user)
    if is_first:
        submission.next_url = act()
        submission.save()
        Submission.objects.filter(user=user, created_at__lt=timezone.now() - KEPT_FOR).delete()
    return submission.next_url
