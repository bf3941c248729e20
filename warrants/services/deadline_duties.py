"""The duties of a series and of a company, from the records. Nothing here writes."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import takewhile

from django.db.models import Count
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.numbers import show
from issuers.models import Company, Market, Procedure
from issuers.models.base import page_url
from issuers.models.procedures import ProcedureKind
from issuers.services.capital import capital_history
from warrants.models import Notice, Series, UnitIssue
from warrants.models.subscriptions import RESERVING, STANDING, Stage
from warrants.rules import cut_offs, deadlines, resolutions
from warrants.rules.deadlines import Duty, Kind, ShareTotals, Subscribed
from warrants.rules.recalculation import plan
from warrants.rules.windows import State
from warrants.services.chain import Chain
from warrants.services.payments import with_balance

shown = lazy(show, str)  # figures are written differently in each language


class SeriesDuties:
    def __init__(self, series: Series) -> None:
        self.series = series
        self.chain = Chain(series, timezone.localdate())
        self.windows = self.chain.records.windows
        self.life = self.windows.life()

    def __iter__(self) -> Iterator[Duty]:
        yield from self._exercise_days()
        yield from self._before_events()
        yield from self._in_procedures()
        yield from self._new_terms()
        yield from self._payments()
        yield from self._filings()

    def _exercise_days(self) -> Iterator[Duty]:
        for duty in deadlines.exercise_days(self.life):
            if duty.kind != Kind.OPENS or self.windows.on(duty.day).state != State.STOPPED:
                yield replace(duty, url=page_url(self.series))

    def _before_events(self) -> Iterator[Duty]:
        actions, facts = {action.pk: action for action in self.chain.actions}, self.windows.facts
        for event in facts.events:
            action = actions[event.key]
            if duty := deadlines.before_event(facts.terms_on(event.ex_date), event):
                if action.holders_participate:  # they are then told by the notice of their own right
                    duty = replace(duty, key=f"pre_emption:{action.pk}")
                yield self._as_told(replace(duty, about=action, url=page_url(action)), event.holders_told)

    def _in_procedures(self) -> Iterator[Duty]:
        for each in self.life.procedures:
            if (each.completed or each.fell_away or date.max) < self.series.issued_on:
                continue
            for duty in deadlines.in_procedure(self.life, each):
                duty = replace(
                    duty, about=ProcedureKind(each.kind).label, url=page_url(Procedure(pk=each.key))
                )
                if duty.kind in (Kind.NOTICE, Kind.REMINDER):
                    duty = self._as_told(duty, each.holders_told)
                is_over = each.fell_away or (each.completed and duty.kind == Kind.NEW_LAST_DAY)
                is_moot = is_over or duty.day >= (self.life.lapses_on or date.max)
                if duty.is_done or not is_moot:
                    yield duty

    @cached_property
    def _notices(self) -> list[Notice]:
        """Of the whole company, oldest first."""
        states = (Notice.State.DRAFT, Notice.State.SENT, Notice.State.SET_ASIDE)
        live = Notice.objects.filter(company=self.series.company_id, state__in=states)
        causes = live.filter(procedure__isnull=False) | live.filter(action__isnull=False, recalculation=None)
        return list(causes.only("series", "cause", "given_on").order_by("pk"))

    def _as_told(self, duty: Duty, recorded: date | None) -> Duty:
        """The day on an event or a procedure says nothing of this series if another's notice put it there."""
        notices = [each for each in self._notices if each.cause == duty.key]
        own = [each for each in notices if each.series_id == self.series.pk]
        # A reminder of a day that has since been moved is no reminder.
        days = [each.given_on for each in (own[-1:] if duty.kind == Kind.REMINDER else own)]
        if not any(each.given_on for each in notices):
            days.append(recorded)
        duty = replace(duty, url=page_url(own[-1])) if own else duty
        return duty.done(min(filter(None, days), default=None))

    def _new_terms(self) -> Iterator[Duty]:
        walk = self.chain.walk()
        for link in self.chain.links:
            if not link.action or link.is_reversal:
                continue
            try:
                case = walk.case_for(link)
                day = plan(case)[0].due
            except Refusal:
                continue  # the home page asks for what is missing
            if day:
                first = link.approved if link.stands else None
                while first and first.corrects and not first.corrects.is_reversal:
                    first = first.corrects
                yield Duty(
                    key=f"new_terms:{link.action.pk}",
                    kind=Kind.NEW_TERMS,
                    day=day,
                    clause=cut_offs.clause_of(case.terms, self.windows.days_of(link.action)),
                    about=link.action,
                    url=page_url(link.action),
                    links={"action_id": link.action.pk},
                ).done(first.decision.decided_on if first else None)

    def _payments(self) -> Iterator[Duty]:
        notices = self.series.subscriptions.filter(stage__in=STANDING, payable__due__isnull=False).order_by()
        owing = with_balance(notices.filter(stage__in=(*RESERVING, Stage.EXECUTED))).filter(owed__gt=0)
        unpaid = dict(owing.values_list("payable__due").annotate(Count("pk")))
        for day in filter(None, notices.values_list("payable__due", flat=True).distinct()):
            yield Duty(
                key=f"payment:{day}",
                kind=Kind.PAYMENT,
                day=day,
                clause=self.life.terms.clauses.payment,
                is_done=day not in unpaid,
                note=_("Unpaid subscription notices: %(count)s.") if day in unpaid else "",
                names={"count": shown(unpaid.get(day, 0))},
                url=page_url(self.series, "subscriptions") + ("?state=unpaid" if day in unpaid else ""),
            )

    def _filings(self) -> Iterator[Duty]:
        notices = self.series.subscriptions.filter(stage__in=STANDING, shares__gt=0).order_by()
        rows = map(
            Subscribed._make, notices.values_list("received_on", "period", "filing__filed_on").distinct()
        )
        for duty in deadlines.exercise_filings(self.life, rows, self.series.company.financial_year_end):
            yield replace(duty, url=page_url(self.series, "subscriptions"))


def company_duties(company: Company) -> Iterator[Duty]:
    unresolved = (UnitIssue.State.DRAFT, UnitIssue.State.CANCELLED, UnitIssue.State.LAPSED)
    for issue in UnitIssue.objects.filter(company=company).exclude(state__in=unresolved):
        for duty in _in_issue(issue):
            yield replace(duty, about=issue.name, links={"issue_id": issue.pk})
    yield from _rights_issue_filings(company)
    yield from _disclosures(company)


def _in_issue(issue: UnitIssue) -> Iterator[Duty]:
    shares, url = bool(issue.shares_per_unit), page_url(issue)
    yield Duty(
        key=f"issue_filing:{issue.pk}",
        kind=Kind.FILING,
        day=issue.filing_deadline,
        section=deadlines.filing_sections(issue.route, shares=shares, warrants=issue.parts.exists()),
        note=_("The filing must have arrived by this day, or the resolution lapses."),
        url=url,
    ).done(issue.filed_on)
    by_resolution = "ABL 13:4" if shares else "ABL 14:4"
    yield Duty(
        key=f"issue_closes:{issue.pk}",
        kind=Kind.CLOSES,
        day=issue.last_day,
        section=by_resolution,
        is_done=issue.is_allotted,
        url=url,
    )
    if issue.unit_price:
        debtors = with_balance(issue.rows.all()).filter(owed__gt=0).count() if issue.is_allotted else 0
        yield Duty(
            key=f"issue_payment:{issue.pk}",
            kind=Kind.PAYMENT,
            day=issue.due_day,
            section=by_resolution,
            is_done=issue.is_allotted and not debtors,
            note=_("Subscribers who owe: %(count)s.") if debtors else "",
            names={"count": shown(debtors)},
            url=url,
        )


def _rights_issue_filings(company: Company) -> Iterator[Duty]:
    """Not those that fell due before the company was entered here."""
    entered = company.history.last()
    since = timezone.localdate(entered.history_date) if entered else date.min
    for action in company.corporateaction_set.filter(kind__in=cut_offs.ISSUES, is_cancelled=False):
        if not action.resolved:
            continue
        if (day := resolutions.filing_deadline(action.resolved, needs_approval=False)) >= since:
            yield Duty(
                key=f"event_filing:{action.pk}",
                kind=Kind.EVENT_FILING,
                day=day,
                section=deadlines.filing_sections(
                    "authorisation" if action.by_board else "meeting",
                    shares=action.kind != "warrant_issue",
                    warrants=action.kind != "rights_issue",
                ),
                about=action,
                note=_("The filing must have arrived by this day, or the resolution lapses."),
                links={"action_id": action.pk},
            )


def _disclosures(company: Company) -> Iterator[Duty]:
    """From the month in which the company was recorded as traded on a regulated market."""
    if company.market != Market.REGULATED:
        return
    regulated = list(takewhile(lambda version: version.market == Market.REGULATED, company.history.all()))
    since = timezone.localdate(regulated[-1].history_date).replace(day=1) if regulated else date.min
    history = (ShareTotals(each.day, each.shares, each.votes) for each in capital_history(company).reverse())
    for day, totals in deadlines.disclosures(history).items():
        if day >= since:
            yield Duty(
                key=f"disclosure:{day:%Y-%m}",
                kind=Kind.DISCLOSURE,
                day=day,
                section="LHF 4:9",
                basis=fingerprint([totals.shares, str(totals.votes)]),
                about=f"{day:%Y-%m}",
                note=_(
                    "Shares: %(shares)s. Votes: %(votes)s. "
                    "Publish them on this very day, and send them to Finansinspektionen at the same time."
                ),
                names={"shares": shown(totals.shares), "votes": shown(totals.votes)},
            )
