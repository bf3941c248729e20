"""A user's deadlines as an iCalendar feed, at a secret address that can be revoked."""

import hashlib
import secrets
import uuid
from datetime import UTC, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base import ical
from issuers.base.calendar import ONE_DAY
from issuers.models import Company, User
from issuers.models.activity import Topic
from issuers.services import activity
from warrants.models import Deadline, Feed
from warrants.rules.notice_wording import one_line

KEPT_FOR = timedelta(days=90)  # a deadline that is late stays for as long as it is
UID_NAMESPACE = uuid.UUID("6f0b7c1e-52d4-4a39-9d0c-3b8e1a47c5f2")
NO_MARKUP = str.maketrans("<>", "‹›")  # some calendar programs read a description as HTML


@transaction.atomic
def create_address(*, user: User) -> str:
    """Any earlier address stops working. The new one is not stored, so it cannot be shown again."""
    secret = secrets.token_urlsafe(32)
    values = {"secret_hash": _hash(secret), "second_factor": _second_factor(user)}
    Feed.objects.update_or_create(user=user, defaults={**values, "created_at": timezone.now()})
    _log(gettext_lazy("%(who)s made a secret address for their calendar feed."), user)
    return settings.SITE_URL + reverse("deadline_feed", args=[secret])


@transaction.atomic
def revoke(*, user: User) -> None:
    if Feed.objects.filter(user=user).delete()[0]:
        _log(gettext_lazy("%(who)s revoked the address of their calendar feed."), user)


def find(secret: str) -> Feed | None:
    return Feed.objects.filter(secret_hash=_hash(secret), user__is_active=True).select_related("user").first()


def companies_in(feed: Feed) -> QuerySet[Company]:
    """An address that was made on a password alone does not gain by a second factor that is added later."""
    companies = Company.objects.visible_to(feed.user)
    is_vouched_for = feed.second_factor == _second_factor(feed.user)
    return companies if is_vouched_for else companies.filter(requires_two_factor=False)


def left_out_of(feed: Feed) -> QuerySet[Company]:
    return Company.objects.filter(membership__user=feed.user).exclude(pk__in=companies_in(feed))


def as_icalendar(feed: Feed) -> bytes:
    today, own = timezone.localdate(), Deadline.objects.filter(company__in=companies_in(feed))
    deadlines = own.filter(day__gte=today - KEPT_FOR) | own.late(today)
    with translation.override(feed.user.language):
        lines = [
            "BEGIN:VCALENDAR",
            "VERSION:2.0",
            "PRODID:-//Optionsbok//Deadlines//EN",
            "X-WR-CALNAME:" + ical.text(_("Deadlines in Optionsbok")),
            "REFRESH-INTERVAL;VALUE=DURATION:PT1H",
        ]
        for deadline in deadlines.to_show():
            lines += _event(deadline)
    return ical.content([*lines, "END:VCALENDAR"])


def _event(deadline: Deadline) -> list[str]:
    summary = f"{deadline.company}: {deadline}"
    if not deadline.is_open:
        summary = f"[{deadline.status[0]}] {summary}"
    url = settings.SITE_URL + deadline.target
    notes = [one_line(text).translate(NO_MARKUP) for text in (deadline.note, deadline.source) if text]
    description = "\n".join([*notes, url])
    return [
        "BEGIN:VEVENT",
        f"UID:{uuid.uuid5(UID_NAMESPACE, f'{deadline.company_id}/{deadline.series_id}/{deadline.key}')}",
        f"SEQUENCE:{deadline.revision}",
        f"DTSTAMP:{deadline.changed_at.astimezone(UTC):%Y%m%dT%H%M%SZ}",
        f"DTSTART;VALUE=DATE:{deadline.day:%Y%m%d}",
        f"DTEND;VALUE=DATE:{deadline.day + ONE_DAY:%Y%m%d}",
        f"SUMMARY:{ical.text(one_line(summary))}",
        f"DESCRIPTION:{ical.text(description)}",
        f"URL:{url}",
        f"STATUS:{'TENTATIVE' if deadline.is_provisional else 'CONFIRMED'}",
        "CLASS:CONFIDENTIAL",
        "TRANSP:TRANSPARENT",
        "END:VEVENT",
    ]


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def _second_factor(user: User) -> int | None:
    return user.authenticator_apps.values_list("pk", flat=True).first()


def _log(sentence: object, user: User) -> None:
    for company in Company.objects.filter(membership__user=user):
        activity.log(sentence, company=company, user=user, topic=Topic.ACCESS)
