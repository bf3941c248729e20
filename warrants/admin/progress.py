"""What a series is waiting for, as the one next step: on the home page, and on its own pages."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from issuers.admin.kit import Task, badge, task_source
from issuers.base.languages import in_active_language
from issuers.models import Company, Security, User
from issuers.models.base import page_url
from warrants.models import Progress, Series

State = Progress.State
MOST_DAYS_NAMED = 3
NEEDS_THE_SECRETARY = (State.MISSING_PRICES, State.NEEDS_INPUT, State.REJECTED)


def progress_badge(series: Series) -> str:
    if not (progress := getattr(series, "progress", None)):
        return ""
    tone = "bad" if progress.state in NEEDS_THE_SECRETARY else "waiting"
    return badge(progress.get_state_display(), "good" if progress.state == State.UP_TO_DATE else tone)


def _in_short(days: list[str]) -> str:
    if len(days) <= MOST_DAYS_NAMED:
        return ", ".join(days)
    names = {"count": len(days), "first": days[0], "last": days[-1]}
    return _("%(count)s trading days between %(first)s and %(last)s") % names


def next_steps(progress: Progress) -> Iterator[Task]:
    series, action = progress.series, progress.action
    subject = f"{series}: {action or _('Fixing of the strike')}"
    task = Task(series.company, progress.get_state_display(), subject, "", "", tone="bad", due=progress.due)
    if progress.state == State.WAITING:
        detail = _("%(subject)s. A proposal is made by itself on %(day)s.") % {
            "subject": subject,
            "day": progress.ready_on,
        }
        yield replace(task, detail=detail, icon="hourglass_top", tone="neutral", due=None)
    elif progress.state == State.MISSING_PRICES:
        for security in Security.objects.filter(pk__in=progress.missing):
            days = progress.missing[str(security.pk)]
            names = {"subject": subject, "security": security, "days": _in_short(days)}
            url = f"{page_url(security, 'missing')}?from={days[0]}&to={days[-1]}"
            detail = _("%(subject)s. %(security)s has no prices for %(days)s.") % names
            yield replace(task, detail=detail, button=_("Add the prices"), url=url, icon="show_chart")
    elif progress.state == State.NEEDS_INPUT:
        url = action.get_absolute_url() if action else page_url(series, "fixing")
        detail = f"{series}: {in_active_language(progress.problems)}"
        yield replace(task, detail=detail, button=_("Enter it"), url=url)
    elif (
        proposal := progress.state != State.UP_TO_DATE and series.recalculations.filter(action=action).last()
    ):
        tone = "bad" if progress.state == State.REJECTED else "waiting"
        yield replace(
            task,
            button=_("Open the proposal"),
            url=proposal.get_absolute_url(),
            icon="how_to_vote",
            tone=tone,
        )


@task_source
def blocked_series(user: User) -> Iterator[Task]:
    blocked = Progress.objects.filter(
        company__in=Company.objects.kept_by(user), state__in=NEEDS_THE_SECRETARY
    )
    for progress in blocked.select_related("series__company", "action"):
        yield from next_steps(progress)
