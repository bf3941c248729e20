"""How a subject keeps up with a series' facts, and with the calendar, without a sweep of its own."""

from collections.abc import Callable
from datetime import date

from django.db import transaction

from issuers.services.access import lock
from warrants.models import Progress, Series

Follower = Callable[[Series], date | None]
_followers: list[Follower] = []


def follower(function: Follower) -> Follower:
    """It is called under the company's lock, whenever the facts have changed, and must be safe to repeat.

    It returns the next day on which it must be called even if nothing changes, or None.
    """
    _followers.append(function)
    return function


def follow(series: Series) -> None:
    for function in _followers:
        with transaction.atomic():
            lock(series.company)
            if day := function(Series.objects.select_related("company").get(pk=series.pk)):
                Progress.objects.filter(series=series).exclude(review_on__lte=day).update(review_on=day)
