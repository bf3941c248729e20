"""The end of an issue's road: paid, filed with Bolagsverket, and registered."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show, show_amount
from issuers.models import User
from issuers.services.access import act_on, require_reason, store
from issuers.services.capital import capital_on, record_increase, stated_after, undo_increase
from issuers.services.decisions import facts_changed
from warrants.models import UnitIssue
from warrants.models.ledger import Kind
from warrants.services import ledger
from warrants.services.allotments import debtors, update_payables
from warrants.services.batches import refuse_any
from warrants.services.claims import PAYABLE
from warrants.services.issue_checks import require_state
from warrants.services.issue_figures import Figures, holding_rows
from warrants.services.issues import require_day
from warrants.services.payments import record_in_full, require_past, with_balance
from warrants.services.posting import Entry

State = UnitIssue.State


@transaction.atomic
def pay_in_full(*, user: User, issue: UnitIssue, day: date) -> None:
    """One payment from each subscriber who owes, of just what they owe."""
    act_on(issue, user)
    require_state(issue, *PAYABLE)
    if not issue.allows_cash:
        raise Refusal(_("The resolution does not provide for payment in cash."))
    if day < issue.resolved_on:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": issue.resolved_on}, field="day")
    debts = [(row.payable, row.owed, row.subscriber.name) for row in debtors(issue)]
    if not debts:
        raise Refusal(_("Nobody owes anything."))
    record_in_full(user=user, company=issue.company, day=day, debts=debts)


def filing_obstacles(figures: Figures) -> list[str]:
    """Shares must be paid before the filing (ABL 13:28). Warrants alone need not be (14:22)."""
    issue, money, found = figures.issue, figures.money, []
    if issue.awaits_approval:
        found.append(_("The general meeting has not approved the board's resolution (ABL 13:34)."))
    if figures.open_decisions:
        found.append(_("A proposal about the issue still awaits the board."))
    if issue.shares_per_unit and money.owed:
        text = _("%(amount)s %(currency)s is still unpaid. Shares must be paid in full, or forfeited.")
        found.append(text % {"amount": show_amount(money.owed), "currency": issue.currency})
    if money.cash > 0 and not issue.allows_cash:
        found.append(_("The resolution does not provide for payment in cash."))
    if figures.totals.held < (least := issue.min_units or 1):
        text = _("The resolution lapses unless at least %(least)s units are subscribed for and allotted.")
        found.append(text % {"least": show(least)})
    return found


def needs_parent(figures: Figures) -> bool:
    return figures.issue.has_public_parent and figures.under_chapter_16


@transaction.atomic
def record_filing(
    *, user: User, issue: UnitIssue, day: date, case_number: str = "", parent_approved_on: date | None = None
) -> None:
    """`day` is when the filing arrived, which is what the deadline is about."""
    act_on(issue, user)
    require_state(issue, State.ALLOTTED)
    figures = Figures(issue)
    refuse_any(filing_obstacles(figures))
    if needs_parent(figures) and not parent_approved_on:
        text = _("The public parent company's general meeting must approve the issue too (ABL 16:3).")
        raise Refusal(text, field="parent_approved_on")
    earlier = [issue.allotted_on, issue.approved_on, parent_approved_on]
    require_day(issue, day, max(filter(None, earlier)))
    if issue.shares_per_unit and with_balance(issue.rows.all(), until=day).filter(owed__gt=0).exists():
        raise Refusal(_("The shares had not been paid in full by that day."), field="day")
    issue.state, issue.filed_on, issue.case_number = State.FILED, day, case_number
    issue.parent_approved_on = parent_approved_on
    _save(issue, user)


@transaction.atomic
def undo_filing(*, user: User, issue: UnitIssue, reason: str) -> None:
    act_on(issue, user)
    require_state(issue, State.FILED)
    issue.state, issue.filed_on = State.ALLOTTED, None
    _save(issue, user, require_reason(reason))


@transaction.atomic
def register(*, user: User, issue: UnitIssue, day: date) -> list[str]:
    """Add the shares and their capital, and enter the warrants in the register. Returns what to check.

    Both are dated the day of registration. It fixes the increase (ABL 13:29), and until then the
    resolution can lapse and no warrant can be exercised.
    """
    act_on(issue, user)
    require_state(issue, State.FILED)
    require_past(day)
    if issue.filed_on and day < issue.filed_on:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": issue.filed_on}, field="day")
    figures, rows = Figures(issue), list(holding_rows(issue))
    for part in figures.parts:
        entries = [
            Entry(
                Kind.ISSUE,
                day,
                row.units * part.per_unit,
                None,
                row.holder_id,
                part.price or None,
                issue.name,
            )
            for row in rows
        ]
        ledger.post(user=user, series=part.series, entries=entries, origin=issue)
    remarks = _increase_capital(figures, day, user)
    issue.state, issue.registered_on = State.REGISTERED, day
    _save(issue, user)
    return remarks


@transaction.atomic
def undo_registration(*, user: User, issue: UnitIssue, reason: str) -> None:
    """For a wrong day or a wrong issue. The ledger refuses if the warrants have moved on since."""
    act_on(issue, user)
    require_state(issue, State.REGISTERED)
    reason = require_reason(reason)
    for part in issue.parts.select_related("series"):
        movements = ledger.posted_by(issue).filter(series=part.series)
        ledger.reverse_movements(
            user=user, series=part.series, movements=movements, reason=reason, origin=issue
        )
    increase = issue.increase
    issue.state, issue.registered_on, issue.increase = State.FILED, None, None
    _save(issue, user, reason)
    if increase:
        undo_increase(user=user, record=increase, reason=reason)


def _increase_capital(figures: Figures, day: date, user: User) -> list[str]:
    issue, remarks = figures.issue, []
    if not issue.share_class:
        return []
    before = capital_on(issue.company, day)
    issue.increase = record_increase(
        user=user,
        company=issue.company,
        day=day,
        share_class=issue.share_class,
        shares=figures.result.shares,
        share_capital=figures.result.capital,
        currency=issue.currency,
        note=issue.name,
    )
    if before and before.quota_value != figures.before.quota_value:
        text = _(
            "The issue was resolved at a quota value of %(resolved)s, but the company's was %(found)s on "
            "that day. Record the change in shares or capital that lies between, dated before %(day)s."
        )
        names = {
            "resolved": show_amount(figures.before.quota_value),
            "found": show_amount(before.quota_value),
        }
        remarks.append(text % {**names, "day": day})
    if later := stated_after(issue.increase):
        text = _("Shares and capital were entered by hand for %(day)s. Check that they include this issue.")
        remarks.append(text % {"day": later.day})
    return remarks


def _save(issue: UnitIssue, user: User, reason: str | None = None) -> None:
    store(issue, user, reason)
    update_payables(issue)
    facts_changed(issue.company)
