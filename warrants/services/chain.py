"""A series' steps in date order, and the first of them that is not yet as the board approved it.

Nothing here writes. Approved steps are calculated again each time, which is how a corrected event, a
changed price or an event entered late comes to light, and leads to a correction.
"""

from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _

from issuers.models import CorporateAction
from warrants.models import Recalculation, Series
from warrants.rules.cases import Case
from warrants.rules.planning import FIXING
from warrants.rules.recalculation import plan
from warrants.services.cases import Records
from warrants.services.events import event_of
from warrants.services.steps import Attempt, Link, Walk
from warrants.services.terms import first_day, version_among
from warrants.services.windows import Windows


def why_not_reached(series: Series, action: CorporateAction, windows: Windows | None = None) -> str | None:
    if action.is_cancelled:
        return _("The event is cancelled.")
    if series.opening_on and action.ex_date <= series.opening_on:
        return _("Already part of the opening position of %(day)s.") % {"day": series.opening_on}
    if action.ex_date <= series.issued_on:
        return _("The series was not issued until %(day)s.") % {"day": series.issued_on}
    if (windows := windows or Windows(series)).ends_before(action):
        return _("The series ends on %(day)s, before the ex-date.") % {"day": windows.last_day_of_anyone}
    return None


class Chain:
    def __init__(self, series: Series, today: date, trial: CorporateAction | None = None) -> None:
        """`trial` is an action that is not saved, or a changed copy of one that is."""
        self.series, self.today = series, today
        stored = series.company.corporateaction_set.select_related("right", "security", "valuation")
        self.actions = [action for action in stored if not trial or action.pk != trial.pk] + (
            [trial] if trial else []
        )
        self.records = Records(series, self.actions)

    @cached_property
    def opening(self) -> Case:
        return self.records.opening(version_among(self.records.versions, self.today).terms)

    @cached_property
    def links(self) -> list[Link]:
        approved: dict[int | None, Recalculation] = {}
        latest: dict[int | None, Recalculation] = {}
        for row in self.series.recalculations.select_related("decision"):
            latest[row.action_id] = row
            if row.decision.is_approved:
                approved[row.action_id] = row

        def link(action: CorporateAction | None, day: date, is_reversal: bool = False) -> Link:
            key = (action.pk or 0) if action else None
            return Link(action, day, approved.get(key), latest.get(key), is_reversal)

        steps = [
            (link(action, action.ex_date, is_reversal), event_of(action))
            for action in self.actions
            if not (is_reversal := bool(why_not_reached(self.series, action, self.records.windows)))
            or (action.pk and action.pk in approved)
        ]
        # Events of one day are ordered by what they are, so that the order of entry cannot matter.
        steps.sort(key=lambda step: (step[1].ex_date, step[1].kind, step[1].model_dump_json()))
        planned = plan(self.opening.replace(events=[event for _link, event in steps]))
        links = [
            link(None, step.ready_on) if step.event_index is None else steps[step.event_index][0]
            for step in planned
        ]
        if None in approved and all(step.kind != FIXING for step in planned):
            links.insert(0, link(None, first_day(self.series), is_reversal=True))
        return _without_what_is_undone(links)

    def walk(self) -> Walk:
        return Walk(self.records, self.opening, self.links, self.today)

    def next_attempt(self, reopening: Recalculation | None = None) -> Attempt | None:
        """None when every step stands as approved.

        A correction that the board has rejected holds up nothing, unless it is the one in `reopening`.
        If nothing else is left to do it is returned, since the records and the figures still disagree.
        """
        walk, declined = self.walk(), None
        for link in self.links:
            attempt = walk.attempt(link)
            rejected = (
                attempt.proposal if attempt.proposal and not attempt.proposal.decision.is_open else None
            )
            if attempt.step and attempt.is_as_approved:
                walk.move_on(link, attempt.step.carry)
            elif link.approved and rejected and rejected != reopening:
                walk.move_on(link, link.approved.carry)
                declined = declined or attempt
            else:
                return attempt
        return declined


def _without_what_is_undone(links: list[Link]) -> list[Link]:
    """While no step stands, the last undoing holds the figures in force, and so stays in the chain."""
    undone = [link for link in links if link.is_reversal and not link.stands]
    if undone and not any(link.stands for link in links):
        undone.remove(max(undone, key=lambda link: link.approved.pk if link.approved else 0))
    return [link for link in links if link not in undone]
