"""Drafting an issue, recording its resolution, and ending one that comes to nothing."""

from copy import copy
from datetime import date
from fractions import Fraction
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import Company, Document, User
from issuers.services.access import act_on, assign, remove, require_reason, store
from issuers.services.decisions import facts_changed
from issuers.services.documents import attach
from warrants.models import Series, UnitIssue, UnitPart
from warrants.services.allotments import derive_from_commitments, update_payables
from warrants.services.batches import refuse_any
from warrants.services.claims import reverse_all_set_offs
from warrants.services.issue_checks import has_warrants, obstacles, other_issues, require_state, size_problems
from warrants.services.issue_figures import Figures, company_before
from warrants.services.payments import require_past
from warrants.services.series import correct_series, is_settled, update_series
from warrants.services.terms import valid_versions

Route, State = UnitIssue.Route, UnitIssue.State

UNIT = ("name", "shares_per_unit", "share_class", "unit_price", "max_units", "min_units")
AUTHORISATION = (
    "authorised_on",
    "authorisation_registered_on",
    "authorisation_ends",
    "authorises_departure",
    "authorises_set_off",
)
RESOLUTION = (
    "route",
    "resolved_on",
    *AUTHORISATION,
    "proposer",
    "includes_insiders",
    "has_public_parent",
    "amends_articles",
)
WORDING = ("eligible", "reasons", "price_basis")
PERIODS = (
    "subscription_start",
    "subscription_end",
    "subscription_bank_days",
    "payment_end",
    "payment_bank_days",
    "may_extend",
)
PAYMENT = ("pays_by", "set_off_cap", "account", "guarantee_percent")
UNUSUAL = ("restricted_percent", "stated_quota_value", "allotment_basis", "dividend_terms", "other_terms")
DETAILS = (*UNIT, *RESOLUTION, *WORDING, *PERIODS, *PAYMENT, *UNUSUAL)
ALWAYS_EDITABLE = ("name", "account")
VOTE = ("votes_cast", "votes_for", "shares_represented", "shares_for")
MOST_BANK_DAYS = 250


@transaction.atomic
def create_issue(*, user: User, company: Company, **details: Any) -> UnitIssue:
    act_on(company, user)
    return _save(assign(UnitIssue(company=company), details, DETAILS), user)


@transaction.atomic
def update_issue(*, user: User, issue: UnitIssue, **details: Any) -> UnitIssue:
    act_on(issue, user)
    if details.keys() - set(ALWAYS_EDITABLE):
        require_state(issue, State.DRAFT)
    earlier = copy(issue)
    _save(assign(issue, details, DETAILS), user)
    if issue.is_draft:
        derive_from_commitments(issue, earlier, user)
    return issue


@transaction.atomic
def set_part(
    *,
    user: User,
    issue: UnitIssue,
    series: Series,
    per_unit: int,
    price: Fraction = Fraction(0),
    enlarges: bool = False,
) -> UnitPart:
    """Put a series' warrants in the unit, or change them."""
    act_on(issue, user)
    require_state(issue, State.DRAFT)
    part = issue.parts.filter(series=series).first() or UnitPart(
        company=issue.company, issue=issue, series=series
    )
    part.per_unit, part.price, part.enlarges = per_unit, price, enlarges
    store(part, user)
    refuse_any(size_problems(issue))
    return part


@transaction.atomic
def remove_part(*, user: User, part: UnitPart) -> None:
    act_on(part.issue, user)
    require_state(part.issue, State.DRAFT)
    remove(part, user)


@transaction.atomic
def resolve(
    *,
    user: User,
    issue: UnitIssue,
    day: date,
    minutes: File | None = None,
    **vote: Any,
) -> None:
    """Record that it was resolved as drafted. `vote` holds `VOTE`, if a general meeting resolved."""
    act_on(issue, user)
    require_state(issue, State.DRAFT)
    require_past(day)
    issue.resolved_on = day
    _check_periods(issue)
    before = company_before(issue)
    issue.quota_value, issue.shares_before, issue.votes_before = (
        before.quota_value,
        before.shares,
        before.votes,
    )
    issue.capital_before, issue.currency = before.capital, before.currency
    figures = Figures(issue)
    refuse_any([obstacle.text for obstacle in obstacles(figures)])
    if issue.route == Route.MEETING:
        _take_vote(figures, vote)
    issue.state, issue.minutes = State.RESOLVED, _keep(minutes, issue, user) or issue.minutes
    store(issue, user)
    for part in figures.parts:
        _make_room(part, user)
    _follow_up(issue)


@transaction.atomic
def approve(
    *,
    user: User,
    issue: UnitIssue,
    day: date,
    minutes: File | None = None,
    **vote: Any,
) -> None:
    """Record that the general meeting has approved the board's resolution."""
    act_on(issue, user)
    require_state(issue, State.RESOLVED, State.ALLOTTED)
    if issue.route != Route.APPROVAL:
        raise Refusal(_("This resolution needs no approval by a general meeting."))
    require_day(issue, day, issue.resolved_on)
    _take_vote(Figures(issue), vote)
    issue.approved_on, issue.approval_minutes = day, _keep(minutes, issue, user) or issue.approval_minutes
    store(issue, user)


@transaction.atomic
def reopen(*, user: User, issue: UnitIssue, reason: str) -> None:
    """Back to a draft, for a resolution that was entered wrongly. The list and its subscriptions stay."""
    act_on(issue, user)
    require_state(issue, State.RESOLVED)
    frozen = ("quota_value", "shares_before", "votes_before", "capital_before", *VOTE)
    days = ("approved_on", "parent_approved_on", "extended_subscription_end", "extended_payment_end")
    for name in (*frozen, *days):
        setattr(issue, name, None)
    _leave(issue, State.DRAFT, user, require_reason(reason))


@transaction.atomic
def cancel(*, user: User, issue: UnitIssue, reason: str) -> None:
    act_on(issue, user)
    require_state(issue, State.DRAFT)
    if Figures(issue).money.to_refund:
        raise Refusal(_("Subscribers have paid. Refund or reverse their payments first."))
    issue.state, issue.ended_on, issue.end_reason = (
        State.CANCELLED,
        timezone.localdate(),
        require_reason(reason),
    )
    store(issue, user)


@transaction.atomic
def record_lapse(*, user: User, issue: UnitIssue, day: date, reason: str) -> None:
    """Claims that were set off revive, and all that was paid is to be refunded (ABL 13:17 and 14:19)."""
    act_on(issue, user)
    require_state(issue, State.RESOLVED, State.ALLOTTED, State.FILED)
    require_past(day)
    if day < issue.resolved_on:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": issue.resolved_on}, field="day")
    issue.ended_on, issue.end_reason = day, require_reason(reason)
    _leave(issue, State.LAPSED, user, issue.end_reason)
    reverse_all_set_offs(issue, user, issue.end_reason)


@transaction.atomic
def restore(*, user: User, issue: UnitIssue, reason: str) -> None:
    """For a cancellation or a lapse that was a mistake. Set-offs and the filing are recorded again."""
    act_on(issue, user)
    require_state(issue, State.CANCELLED, State.LAPSED)
    if issue.state == State.CANCELLED:
        issue.state = State.DRAFT
    else:
        issue.state = State.ALLOTTED if issue.allotted_on else State.RESOLVED
    issue.ended_on, issue.end_reason, issue.filed_on = None, "", None
    store(issue, user, require_reason(reason))
    if not issue.is_draft:
        for part in issue.parts.select_related("series"):
            # Another issue may have taken the series over in the meantime.
            part.enlarges = part.enlarges or has_warrants(part)
            _make_room(store(part, user), user)
    _follow_up(issue)


def require_day(issue: UnitIssue, day: date, earliest: date) -> None:
    """A step that has been taken, and that had to come before the resolution lapsed."""
    require_past(day)
    if day < earliest:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": earliest}, field="day")
    if day > issue.filing_deadline:
        text = _("That is too late. The resolution lapses unless the filing reaches Bolagsverket by %(day)s.")
        raise Refusal(text % {"day": issue.filing_deadline}, field="day")


def _save(issue: UnitIssue, user: User) -> UnitIssue:
    if UnitIssue.objects.filter(company=issue.company, name=issue.name).exclude(pk=issue.pk).exists():
        raise Refusal(_("The company already has an issue with this name."), field="name")
    if not issue.is_draft:
        return store(issue, user)
    issue.currency = company_before(issue).currency
    if not issue.shares_per_unit:
        issue.share_class = None
    elif issue.share_class is None:
        raise Refusal(_("Choose the class of the new shares."), field="share_class")
    if (issue.min_units or 0) > issue.max_units:
        raise Refusal(_("The minimum cannot be above the maximum."), field="min_units")
    if issue.restricted_percent > 100:
        raise Refusal(_("It cannot be more than 100."), field="restricted_percent")
    if issue.guarantee_percent and not issue.unit_price:
        raise Refusal(_("A fee cannot be paid in units that have no price."), field="guarantee_percent")
    if issue.pays_by == UnitIssue.PaysBy.CASH:
        issue.set_off_cap = None
    refuse_any(size_problems(issue))
    _check_periods(issue)
    return store(issue, user)


def _check_periods(issue: UnitIssue) -> None:
    for period in ("subscription", "payment"):
        day, bank_days = getattr(issue, f"{period}_end"), getattr(issue, field := f"{period}_bank_days")
        if day and bank_days is not None:
            raise Refusal(_("Give either a day or a number of bank days, not both."), field=field)
        if (bank_days or 0) > MOST_BANK_DAYS:
            raise Refusal(_("The period ends after the filing deadline."), field=field)
    if issue.subscription_end is None and issue.subscription_bank_days is None:
        raise Refusal(
            _("Give the last day to subscribe, or a number of bank days."), field="subscription_end"
        )
    if issue.first_day < issue.resolved_on:
        raise Refusal(_("Subscription cannot begin before the resolution."), field="subscription_start")
    if issue.resolved_last_day < issue.first_day:
        raise Refusal(_("Subscription would end before it begins."), field="subscription_end")
    if issue.resolved_due_day < issue.resolved_last_day:
        raise Refusal(_("Payment would be due before subscription ends."), field="payment_end")
    if issue.resolved_last_day > issue.filing_deadline:
        raise Refusal(_("The period ends after the filing deadline."), field="subscription_end")
    if issue.shares_per_unit and issue.resolved_due_day > issue.filing_deadline:
        raise Refusal(_("The period ends after the filing deadline."), field="payment_end")


def _take_vote(figures: Figures, counts: dict[str, Any]) -> None:
    issue = assign(figures.issue, counts, VOTE)
    if (vote := issue.vote) is None:
        raise Refusal(_("Give the votes cast and the shares represented at the meeting."))
    if vote.votes_for > vote.votes_cast:
        raise Refusal(_("More votes cannot be in favour than were cast."), field="votes_for")
    if vote.shares_for > vote.shares_represented:
        raise Refusal(_("More shares cannot be in favour than were represented."), field="shares_for")
    if issue.route == Route.MEETING:
        for field, given, most in [
            ("shares_represented", Fraction(vote.shares_represented), Fraction(figures.before.shares)),
            ("votes_cast", vote.votes_cast, figures.before.votes),
        ]:
            if given > most:
                raise Refusal(_("The company has only %(most)s.") % {"most": show(most)}, field=field)
    refuse_any(vote.shortfalls(figures.majority))


def _keep(minutes: File | None, issue: UnitIssue, user: User) -> Document | None:
    return attach(user=user, company=issue.company, file=minutes) if minutes else None


def _make_room(part: UnitPart, user: User) -> None:
    series, issue = part.series, part.issue
    series.refresh_from_db()
    if part.enlarges or is_settled(series):
        most = part.most_warrants + (series.max_warrants if part.enlarges else 0)
        update_series(user=user, series=series, max_warrants=most, reason=issue.name)
    else:
        terms = valid_versions(series)[0].terms
        correct_series(
            user=user,
            series=series,
            terms=terms,
            max_warrants=part.most_warrants,
            issued_on=issue.resolved_on,
        )


def _leave(issue: UnitIssue, state: str, user: User, reason: str) -> None:
    """The resolution no longer stands, and neither does what it added to a series."""
    issue.state = state
    store(issue, user, reason)
    for part in issue.parts.select_related("series"):
        most = part.series.max_warrants - part.most_warrants
        # What is left belongs to other issues. If nothing is, the series is this issue's alone.
        part.enlarges = most > 0 and (part.enlarges or bool(other_issues(part)))
        store(part, user)
        if part.enlarges:
            update_series(user=user, series=part.series, max_warrants=most, reason=reason)
    _follow_up(issue)


def _follow_up(issue: UnitIssue) -> None:
    update_payables(issue)
    facts_changed(issue.company)
