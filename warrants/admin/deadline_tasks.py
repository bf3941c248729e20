"""Deadlines on the home page: the pressing ones as tasks, and those after them as a short list."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.admin.kit import Page, Section, Task, section, task_source
from issuers.models import Company, User
from warrants.models import Deadline, Notice, Progress, Subscription, Tally, UnitIssue
from warrants.models.deadlines import OPEN
from warrants.models.subscriptions import Stage
from warrants.rules.deadlines import MILESTONES, NEAR, Kind

MOST_TASKS = 20
MOST_LISTED = 10
AHEAD = timedelta(days=60)


def _without_a_task_elsewhere(user: User, today: date, until: date) -> QuerySet[Any]:
    """Other subjects give a secretary a task for some duties, and those are not said twice."""
    of_series = {"series": OuterRef("series")}
    under_way = Notice.objects.filter(
        # A draft without the duty's day has a task that would never turn late.
        Q(state=Notice.State.DRAFT, due=OuterRef("day")) | Q(state=Notice.State.SENT, given_on=None),
        **of_series,
        cause=OuterRef("key"),
    )
    has_holders = Exists(Tally.objects.filter(**of_series, holders__gt=0))
    being_taken = Progress.objects.filter(**of_series, action=OuterRef("action")).exclude(
        state=Progress.State.WAITING
    )
    to_file = Subscription.objects.filter(
        **of_series, stage=Stage.EXECUTED, is_preliminary=False, is_outdated=False, filing__filed_on=None
    )
    unpaid = Deadline.objects.filter(OPEN, issue=OuterRef("issue"), kind=Kind.PAYMENT)
    allotted, is_late = Q(issue__state=UnitIssue.State.ALLOTTED), Q(day__lt=today)
    has_a_task = (
        (Q(kind__in=(Kind.NOTICE, Kind.REMINDER)) & Exists(under_way) & has_holders)
        | Q(kind=Kind.NEW_LAST_DAY)
        | (Q(kind=Kind.NEW_TERMS) & Exists(being_taken))
        | (Q(kind=Kind.PAYMENT, issue=None) & is_late)
        | (Q(kind=Kind.PAYMENT, issue__shares_per_unit__gt=0) & allotted)
        | (Q(kind=Kind.FILING) & Exists(to_file))
        | (Q(kind=Kind.FILING, issue__isnull=False) & (is_late | (allotted & ~Exists(unpaid))))
        | Q(
            kind=Kind.CLOSES,
            issue__isnull=False,
            issue__resolved_on__lte=today,
            issue__subscription_start=None,
        )
        | Q(kind=Kind.CLOSES, issue__subscription_start__lte=today)
    )
    own = Deadline.objects.visible_to(user).outstanding(today, until)
    repeated = own.filter(has_a_task, company__in=Company.objects.kept_by(user))
    return own.exclude(pk__in=repeated.values("pk")).to_show()


def _is_pressing(user: User, today: date) -> Q:
    return Q(company__in=Company.objects.kept_by(user), day__lte=today + NEAR) & ~Q(kind__in=MILESTONES)


@task_source
def pressing_deadlines(user: User) -> Iterator[Task]:
    today = timezone.localdate()
    pressing = _without_a_task_elsewhere(user, today, today + NEAR).filter(_is_pressing(user, today))
    # The latest first, so that old misses cannot crowd out what can still be done in time.
    rows = list(pressing.reverse()[: MOST_TASKS + 1])
    for deadline in rows[:MOST_TASKS]:
        yield Task(
            company=deadline.company,
            title=deadline.get_kind_display(),
            detail=f"{deadline.subject} · {deadline.source}",
            button=_("Open the deadline"),
            url=deadline.get_absolute_url(),
            icon="calendar_month",
            tone="bad" if deadline.is_late else "waiting",
            due=deadline.day,
        )
    if rows[MOST_TASKS:]:
        title, detail = _("More deadlines are near or late"), _("The calendar has all of them.")
        url = reverse("admin:warrants_deadline_changelist")
        yield Task(rows[-1].company, title, detail, _("Open the calendar"), url, "calendar_month", "bad")


@section("home", position=-10)
def coming_deadlines(home: Page) -> Section | None:
    today = timezone.localdate()
    rest = _without_a_task_elsewhere(home.user, today, today + AHEAD).filter(day__gte=today)
    rows = list(rest.exclude(_is_pressing(home.user, today))[:MOST_LISTED])
    return Section("admin/warrants/deadlines/home.html", {"deadlines": rows}) if rows else None
