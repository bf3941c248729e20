"""On an event's pages: what it does, or would do, to each series."""

from typing import Any

from django.utils.translation import gettext as _

from issuers.admin.kit import Page, Section, section
from issuers.models import CorporateAction
from warrants.admin.judgements import for_event
from warrants.admin.progress import next_steps
from warrants.models import Progress, Series
from warrants.rules.wording import in_short
from warrants.services.chain import why_not_reached
from warrants.services.recalculations import is_being_advanced
from warrants.services.trials import try_action


@section("action")
def effect_on_series(action_page: Page) -> Section:
    action = action_page.record
    all_series = list(action.company.series_set.all())
    waiting = Progress.objects.filter(action=action).select_related("series__company")
    context = {
        "effects": [_effect(action_page, series, action) for series in all_series],
        "tasks": [task for progress in waiting for task in next_steps(progress) if task.tone == "bad"],
        "is_working": any(map(is_being_advanced, all_series[:1])),
    }
    return Section("admin/warrants/event_effects.html", context)


def _effect(action_page: Page, series: Series, action: CorporateAction) -> dict[str, Any]:
    latest = series.recalculations.filter(action=action).exclude(decision__state="void").last()
    progress = Progress.objects.filter(series=series).first()
    if why_not := why_not_reached(series, action):
        state = why_not
    elif progress and progress.action == action and progress.state == Progress.State.WAITING:
        state = _("A proposal is made by itself on %(day)s.") % {"day": progress.ready_on}
    elif progress and progress.action == action:
        state = progress.get_state_display()
    else:
        state = _("Waits for an earlier step.")
    buttons = (
        [] if why_not else for_event(action_page.link(_("Enter other figures"), "adjust", series), action)
    )
    return {
        "series": series,
        "latest": latest,
        "result": latest and in_short(latest.after),
        "state": state,
        "buttons": buttons,
    }


@section("action_trial")
def trial(form_page: Any) -> Section:
    trials = try_action(user=form_page.user, action=form_page.trial, assumed_price=form_page.assumed_price)
    return Section("admin/warrants/trial.html", {"trials": trials})
