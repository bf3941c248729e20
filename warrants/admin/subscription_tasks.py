"""What a series' notices need next: on the home page, and on the series' own pages."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Min, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.admin.kit import Task, task_source
from issuers.base.numbers import show
from issuers.models import Company, User
from issuers.models.base import page_url
from warrants.models import Filing, Series, Subscription
from warrants.models.subscriptions import RESERVING, Stage
from warrants.services import subscription_rows as rows
from warrants.services.filings import deadline_for
from warrants.services.payments import with_balance
from warrants.services.windows import Windows


def next_steps(among: Any) -> Iterator[Task]:
    """`among` is a query of series. Refunds are asked for with the other payments."""
    today = timezone.localdate()
    counts = {
        "late": Q(stage__in=(*RESERVING, Stage.EXECUTED), payable__due__lt=today) & Q(owed__gt=0),
        "to_allot": rows.TO_ALLOT,
        "to_execute": rows.TO_EXECUTE,
        "to_file": rows.TO_FILE,
        "outdated": rows.OUTDATED,
    }
    notices = with_balance(Subscription.objects.filter(series__in=among))
    found: dict[int, dict[str, Any]] = defaultdict(dict)
    for name, condition in counts.items():
        groups = notices.filter(condition).order_by().values_list("series")
        for key, count, first in groups.annotate(Count("pk"), Min("received_on")):
            found[key][name] = (count, first)
    for series in Series.objects.filter(pk__in=found).select_related("company"):
        yield from _for_notices(series, found[series.pk])
    filings = Filing.objects.filter(series__in=among, registered_on=None).select_related("series__company")
    for filing in filings.annotate(first=Min("subscriptions__received_on")):
        company, url = filing.series.company, filing.get_absolute_url()
        if filing.filed_on:
            title = _("Awaiting registration by Bolagsverket")
            yield Task(company, title, str(filing), _("Open the filing"), url, "hourglass_top", "neutral")
        else:
            due = deadline_for(Windows(filing.series), filing.first)
            title, tone = _("File the new shares with Bolagsverket"), "bad" if due < today else "waiting"
            yield Task(company, title, str(filing), _("Open the filing"), url, "send", tone, due)


def _for_notices(series: Series, found: dict[str, Any]) -> Iterator[Task]:
    listed = page_url(series, "subscriptions")
    steps = [
        ("outdated", _("Notices differ from the terms"), _("Show them"), f"{listed}?state=outdated", "error"),
        ("late", _("Payment for shares is late"), _("Show them"), f"{listed}?state=unpaid", "payments"),
        (
            "to_allot",
            _("Paid notices await allotment"),
            _("Put it to the board"),
            page_url(series, "allot_shares"),
            "how_to_vote",
        ),
        (
            "to_execute",
            _("Enter the allotted shares as interim shares"),
            _("Record the execution"),
            page_url(series, "execute"),
            "menu_book",
        ),
        (
            "to_file",
            _("File the new shares with Bolagsverket"),
            _("Prepare the filing"),
            page_url(series, "prepare_filing"),
            "send",
        ),
    ]
    for name, title, button, url, icon in steps:
        if name in found:
            count, first = found[name]
            due = deadline_for(Windows(series), first) if name == "to_file" else None
            is_bad = name in ("outdated", "late") or bool(due and due < timezone.localdate())
            detail = _("%(series)s. Notices: %(count)s.") % {"series": series, "count": show(count)}
            yield Task(series.company, title, detail, button, url, icon, "bad" if is_bad else "waiting", due)


@task_source
def notices_to_move_on(user: User) -> Iterator[Task]:
    return next_steps(
        Series.objects.filter(company__in=Company.objects.kept_by(user)).order_by().values("pk")
    )
