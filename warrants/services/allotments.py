"""Keeping the allotment list, and recording who has subscribed."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _
from simple_history.utils import bulk_create_with_history

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import User
from issuers.services.access import act_on, sign, store
from issuers.services.decisions import facts_changed
from warrants.models import Allotment, Holder, Payable, UnitIssue
from warrants.rules.units import amount_due, units_for_guarantee
from warrants.services.batches import among, copy_to_history, refuse_any, save_columns
from warrants.services.issue_checks import chapter_16_problems, reason_once_resolved, require_state
from warrants.services.issue_figures import Figures, rows_of
from warrants.services.payments import BATCH, open_payables, require_past, with_balance

State = UnitIssue.State
BEFORE_ALLOTMENT = (State.DRAFT, State.RESOLVED)
MAX_ROWS = 5000


@dataclass(frozen=True)
class NewRow:
    holder: Holder
    max_units: int
    commitment: Fraction | None = None
    person_behind: str = ""
    is_insider: bool = False
    directors: Collection[User] = ()


def units_of(issue: UnitIssue, units: int | None, commitment: Fraction | None) -> int:
    """What a row may subscribe for: as it is stated, or else what its guarantee fee pays for."""
    if units is None:
        if commitment is None:
            raise Refusal(_("Give the number of units, or a guarantee commitment."), field="max_units")
        if not issue.guarantee_percent:
            text = _("Units follow from a commitment only if the issue has a guarantee fee. Enter it first.")
            raise Refusal(text, field="commitment")
        units = units_for_guarantee(commitment, issue.guarantee_percent, issue.unit_price)
    if units < 1:
        raise Refusal(_("That does not come to one whole unit."), field="max_units")
    if units > issue.max_units:
        text = _("%(units)s units are more than the whole issue, which has %(most)s.")
        raise Refusal(text % {"units": show(units), "most": show(issue.max_units)}, field="max_units")
    return units


@transaction.atomic
def add_row(
    *, user: User, issue: UnitIssue, max_units: int | None = None, reason: str = "", **details: Any
) -> Allotment:
    """`details` are those of a `NewRow`."""
    act_on(issue, user)
    require_state(issue, *BEFORE_ALLOTMENT)
    new = NewRow(max_units=units_of(issue, max_units, details.get("commitment")), **details)
    (row,) = insert_rows(issue, [new], user, reason_once_resolved(issue, reason))
    store(row, user)  # only validates
    list_changed(issue)
    return row


def insert_rows(issue: UnitIssue, new: Sequence[NewRow], user: User, reason: str | None) -> list[Allotment]:
    """For services that hold the company's lock."""
    require_room(issue.rows.count() + len(new))
    for each in new:
        require_may_subscribe(issue, each.holder)
    _require_directors(issue, {director for each in new for director in each.directors})
    payables = open_payables(issue.company, len(new), currency=issue.currency)
    rows = [
        Allotment(
            company=issue.company,
            issue=issue,
            payable=payable,
            **{name: value for name, value in vars(each).items() if name != "directors"},
        )
        for each, payable in zip(new, payables, strict=True)
    ]
    rows = bulk_create_with_history(rows, Allotment, BATCH, default_user=user, default_change_reason=reason)
    mark = Allotment.directors.through
    mark.objects.bulk_create(
        mark(allotment=row, user=director)
        for row, each in zip(rows, new, strict=True)
        for director in each.directors
    )
    return rows


@transaction.atomic
def update_row(
    *,
    user: User,
    row: Allotment,
    holder: Holder,
    max_units: int | None,
    commitment: Fraction | None = None,
    person_behind: str = "",
    is_insider: bool = False,
    directors: Collection[User] = (),
    reason: str = "",
) -> None:
    issue = act_on_row(row, user, *BEFORE_ALLOTMENT)
    require_may_subscribe(issue, holder)
    _require_directors(issue, directors)
    row.holder, row.max_units, row.commitment = holder, units_of(issue, max_units, commitment), commitment
    row.person_behind, row.is_insider = person_behind, is_insider
    if (row.subscribed_units or 0) > row.max_units:
        text = _("%(units)s units have been subscribed for. Correct the subscription first.")
        raise Refusal(text % {"units": show(row.subscribed_units or 0)}, field="max_units")
    why, marked = reason_once_resolved(issue, reason), set(row.directors.all())
    store(row, user, why)
    if marked != set(directors):
        row.directors.set(directors)
        # The marks are not among the row's columns, so its history would not show them.
        before, after = (", ".join(sorted(map(str, people))) or "–" for people in (marked, directors))
        change = _("Conflict: %(director)s") % {"director": f"{before} → {after}"}
        sign(row, user, "\n".join(filter(None, [why, change]))).save()
    list_changed(issue)


@transaction.atomic
def remove_row(*, user: User, row: Allotment, reason: str = "") -> None:
    issue = act_on_row(row, user, *BEFORE_ALLOTMENT)
    delete_rows(issue.rows.filter(pk=row.pk), user, reason_once_resolved(issue, reason))
    list_changed(issue)


def delete_rows(rows: QuerySet[Allotment], user: User, reason: str | None) -> None:
    """For services that hold the company's lock. The rows stay in the history."""
    text = _("%(name)s has paid. Reverse or refund the payment before the row is removed.")
    refuse_any([text % {"name": row} for row in with_balance(rows).exclude(paid=0)])
    Payable.objects.filter(allotment__in=rows).update(amount=Fraction(0), due=None)
    # The collector takes the signed instances, which a queryset's `delete` would fetch anew.
    collector = Collector(using=rows.db)
    collector.collect([sign(row, user, reason) for row in rows])
    collector.delete()


def derive_from_commitments(issue: UnitIssue, earlier: UnitIssue, user: User) -> None:
    """After a change of the draft's price or fee, for rows whose units followed from the earlier ones."""
    if not (earlier.guarantee_percent and issue.guarantee_percent):
        return
    changed = []
    for row in issue.rows.exclude(commitment=None).filter(subscribed_units=None):
        assert row.commitment
        was = units_for_guarantee(row.commitment, earlier.guarantee_percent, earlier.unit_price)
        now = units_for_guarantee(row.commitment, issue.guarantee_percent, issue.unit_price)
        if row.max_units == was != now:
            row.max_units = now
            changed.append(row)
    save_rows(changed, ["max_units"], user)


@transaction.atomic
def record_subscription(
    *,
    user: User,
    row: Allotment,
    subscribed_units: int | None,
    day: date | None = None,
    fixed_units: int | None = None,
) -> None:
    """0 is a refusal to subscribe, and None takes back what was recorded."""
    issue = act_on_row(row, user, State.RESOLVED)
    if (subscribed_units or 0) > row.max_units:
        text = _("%(name)s may subscribe for at most %(most)s units.")
        raise Refusal(text % {"name": row, "most": show(row.max_units)}, field="subscribed_units")
    if (fixed_units or 0) > (subscribed_units or 0):
        raise Refusal(_("Nobody can be allotted more than they subscribed for."), field="fixed_units")
    if subscribed_units:
        _require_in_period(issue, day)
    row.subscribed_units, row.fixed_units = subscribed_units, fixed_units
    row.subscribed_on = day if subscribed_units else None
    store(row, user)
    list_changed(issue)


@transaction.atomic
def subscribe_in_full(*, user: User, issue: UnitIssue, day: date) -> int:
    """For every row that has no answer yet. Returns how many they were."""
    act_on(issue, user)
    require_state(issue, State.RESOLVED)
    _require_in_period(issue, day)
    rows = list(issue.rows.filter(subscribed_units=None))
    if not rows:
        raise Refusal(_("Every row already has its answer."))
    for row in rows:
        row.subscribed_units, row.subscribed_on = row.max_units, day
    save_rows(rows, ["subscribed_units", "subscribed_on"], user)
    list_changed(issue)
    return len(rows)


def act_on_row(row: Allotment, user: User, *states: str) -> UnitIssue:
    act_on(row, user)
    row.issue.refresh_from_db()
    require_state(row.issue, *states)
    return row.issue


def save_rows(rows: list[Allotment], fields: list[str], user: User, reason: str | None = None) -> None:
    save_columns(rows, fields)
    for these in among("pk", (row.pk for row in rows)):
        copy_to_history(Allotment.objects.filter(these), "~", user, reason)


def list_changed(issue: UnitIssue) -> None:
    if not issue.is_draft:
        refuse_any(list(chapter_16_problems(Figures(issue))))
    update_payables(issue)
    facts_changed(issue.company)


def to_pay(issue: UnitIssue, row: Allotment) -> Fraction:
    """Until the board has allotted, what is subscribed for is to be paid."""
    if issue.is_draft or issue.has_ended:
        return Fraction(0)
    return amount_due(row.units if issue.is_allotted else row.subscribed_units or 0, issue.unit_price)


def update_payables(issue: UnitIssue) -> None:
    changed = []
    for row in issue.rows.select_related("payable"):
        if (amount := to_pay(issue, row)) != row.payable.amount:
            row.payable.amount = amount
            changed.append(row.payable)
    save_columns(changed, ["amount"])
    payables = Payable.objects.filter(allotment__issue=issue)
    is_attested = bool(issue.shares_per_unit) and issue.state in (State.FILED, State.REGISTERED)
    payables.update(currency=issue.currency, is_attested=is_attested)
    # One who has taken over forfeited units may have been given a later day.
    payables.filter(Q(allotment__taken_over_units=0) | Q(due__lt=issue.due_day)).update(due=issue.due_day)


def debtors(issue: UnitIssue) -> QuerySet[Any]:
    return rows_of(issue).filter(owed__gt=0)


def require_room(rows: int) -> None:
    if rows > MAX_ROWS:
        raise Refusal(_("An allotment list can have at most %(most)s rows.") % {"most": show(MAX_ROWS)})


def require_may_subscribe(issue: UnitIssue, holder: Holder) -> None:
    if holder.company_id != issue.company_id:
        raise PermissionDenied
    holder = holder.current
    if issue.shares_per_unit and (
        holder.is_own or holder.identity_number == issue.company.organisation_number
    ):
        text = _(
            "%(name)s is the company or a subsidiary, and may not subscribe for its shares (ABL 19:1-2)."
        )
        raise Refusal(text % {"name": holder}, field="holder")


def _require_directors(issue: UnitIssue, people: Iterable[User]) -> None:
    board = {seat.user for seat in issue.company.directors()}
    refuse_any([_("%(name)s is not on the board.") % {"name": person} for person in set(people) - board])


def _require_in_period(issue: UnitIssue, day: date | None) -> None:
    if day is None or not issue.first_day <= day <= issue.last_day:
        text = _("Give a day in the subscription period, %(first)s – %(last)s.")
        raise Refusal(text % {"first": issue.first_day, "last": issue.last_day}, field="day")
    require_past(day)
