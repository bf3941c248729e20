"""Claims on the company, and paying for units by setting them off."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.db.models import QuerySet, Sum
from django.utils.translation import gettext as _
from simple_history.utils import bulk_create_with_history

from issuers.base.errors import Refusal
from issuers.base.numbers import ORE, round_to, show_amount
from issuers.models import User
from issuers.services.access import act_on, remove, require_reason, store
from issuers.services.decisions import facts_changed
from warrants.models import Allotment, Claim, Holder, SetOff, UnitIssue
from warrants.models.payments import MAX_MONEY
from warrants.rules.units import ZERO, amount_due
from warrants.services.allotments import act_on_row, debtors
from warrants.services.issue_checks import reason_once_resolved, require_state
from warrants.services.payments import BATCH, balance_of, money_sum, require_attested_is_paid, require_past

State = UnitIssue.State
BEFORE_FILING = (State.DRAFT, State.RESOLVED, State.ALLOTTED)
# An issue of warrants alone can be registered before it is paid.
PAYABLE = (State.ALLOTTED, State.FILED, State.REGISTERED)


def claims_of(issue: UnitIssue) -> QuerySet[Any]:
    """With `used`, the part that has been set off."""
    used = money_sum(SetOff.objects.all(), "claim", "pk")
    return issue.claims.select_related("holder__merged_into").annotate(used=used)


def left_of_cap(issue: UnitIssue) -> Fraction:
    used = SetOff.objects.filter(claim__issue=issue).aggregate(sum=Sum("amount"))["sum"] or ZERO
    return (issue.set_off_cap or MAX_MONEY) - used


@transaction.atomic
def save_claim(
    *,
    user: User,
    issue: UnitIssue,
    holder: Holder,
    basis: str,
    amount: Fraction,
    limit: Fraction | None = None,
    claim: Claim | None = None,
    reason: str = "",
) -> Claim:
    """Add a claim, or correct `claim`. With no `limit`, all of it may be set off."""
    _act_on_claims(issue, user)
    limit = amount if limit is None else limit
    if limit > amount:
        raise Refusal(_("No more can be set off than the claim."), field="limit")
    if claim:
        claim = claims_of(issue).get(pk=claim.pk)
        used: Fraction = vars(claim)["used"]
        if limit < used or (used and holder.current != claim.holder.current):
            text = _("%(amount)s of the claim has been set off. Reverse that first.")
            raise Refusal(text % {"amount": show_amount(used)})
    claim = claim or Claim(company=issue.company, issue=issue)
    claim.holder, claim.basis, claim.amount, claim.limit = holder, basis, amount, limit
    return store(claim, user, reason_once_resolved(issue, reason))


@transaction.atomic
def claim_for_each_row(*, user: User, issue: UnitIssue, basis: str, reason: str = "") -> None:
    """For subscribers who have none yet: the guarantee fee, or else the price of the row's units."""
    _act_on_claims(issue, user)
    creditors = {claim.holder.current.pk for claim in claims_of(issue)}
    claims = []
    for row in issue.rows.select_related("holder__merged_into"):
        amount = price = amount_due(row.max_units, issue.unit_price)
        if row.commitment and issue.guarantee_percent:
            amount = round_to(row.commitment * issue.guarantee_percent / 100, ORE, "up")
        if row.subscriber.pk not in creditors and 0 < amount <= MAX_MONEY:
            details = {
                "holder": row.subscriber,
                "basis": basis,
                "amount": amount,
                "limit": min(amount, price),
            }
            claims.append(Claim(company=issue.company, issue=issue, **details))
    if not claims:
        raise Refusal(_("Nobody on the list is without a claim."))
    why = reason_once_resolved(issue, reason)
    bulk_create_with_history(claims, Claim, BATCH, default_user=user, default_change_reason=why)


@transaction.atomic
def remove_claim(*, user: User, claim: Claim, reason: str = "") -> None:
    act_on(claim.issue, user)
    require_state(claim.issue, *BEFORE_FILING)
    if claim.set_offs.exists():
        raise Refusal(_("A claim that has been used for set-off stays. Change what may be set off to 0."))
    remove(claim, user, reason_once_resolved(claim.issue, reason))


@transaction.atomic
def set_off(*, user: User, row: Allotment, claim: Claim, amount: Fraction, day: date) -> SetOff:
    issue = act_on_row(row, user, *PAYABLE)
    _require_set_off(issue, day)
    found = claims_of(issue).filter(pk=claim.pk, holder__in=row.holder.aliases()).first()
    if found is None:
        raise Refusal(_("Only the subscriber's own claims can be set off."), field="claim")
    if amount <= 0:
        raise Refusal(_("The figure must be above zero."), field="amount")
    if day < (row.subscribed_on or day):
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": row.subscribed_on}, field="day")
    for most, text in [
        (found.limit - found.used, _("Only %(most)s of the claim is left to set off.")),
        (left_of_cap(issue), _("Only %(most)s is left of what the resolution allows to be set off.")),
        (max(balance_of(row.payable).owed, ZERO), _("The subscriber owes only %(most)s.")),
    ]:
        if amount > most:
            raise Refusal(text % {"most": show_amount(most)}, field="amount")
    made = store(_new(row, found, amount, day, user), user)
    facts_changed(issue.company)
    return made


@transaction.atomic
def set_off_all(*, user: User, issue: UnitIssue, day: date) -> Fraction:
    """Each subscriber's claims, as far as they reach. Returns the sum."""
    act_on(issue, user)
    require_state(issue, *PAYABLE)
    _require_set_off(issue, day)
    claims: dict[int, list[Any]] = {}
    for claim in claims_of(issue):
        claims.setdefault(claim.holder.current.pk, []).append(claim)
    made = []
    for row in debtors(issue):
        for claim in claims.get(row.subscriber.pk, ()):
            if amount := min(row.owed, claim.limit - claim.used):
                made.append(_new(row, claim, amount, max(day, row.subscribed_on or day), user))
                row.owed, claim.used = row.owed - amount, claim.used + amount
    total = sum((each.amount for each in made), ZERO)
    if not total:
        raise Refusal(_("Nobody who owes has a claim left to set off."))
    if total > (left := left_of_cap(issue)):
        # Who goes without is for the company to choose.
        text = _("That comes to %(total)s, and the resolution allows only %(most)s more. Set off row by row.")
        raise Refusal(text % {"total": show_amount(total), "most": show_amount(left)})
    SetOff.objects.bulk_create(made, batch_size=BATCH)
    facts_changed(issue.company)
    return total


@transaction.atomic
def reverse_set_off(*, user: User, made: SetOff, reason: str) -> None:
    act_on(made, user)
    if made.reverses_id or SetOff.objects.filter(reverses=made).exists():
        raise Refusal(_("This has already been reversed, or is itself a reversal."))
    _reverse([made], user, require_reason(reason))
    require_attested_is_paid(made.payable)
    facts_changed(made.company)


def reverse_all_set_offs(issue: UnitIssue, user: User, reason: str) -> None:
    """For services that hold the company's lock."""
    _reverse(SetOff.objects.filter(claim__issue=issue, reverses=None, reversal=None), user, reason)


def give_back_excess(row: Allotment, user: User, reason: str) -> None:
    """For services that hold the company's lock. Set-off beyond the price cannot be refunded in cash."""
    balance = balance_of(row.payable)
    excess = balance.set_off - balance.amount
    for made in SetOff.objects.filter(payable=row.payable_id, reverses=None, reversal=None).reverse():
        if excess <= 0:
            break
        _reverse([made], user, reason)
        if made.amount > excess:
            store(_new(row, made.claim, made.amount - excess, made.day, user), user)
        excess -= made.amount


def _reverse(set_offs: Iterable[SetOff], user: User, reason: str) -> None:
    kept = ("company_id", "claim_id", "payable_id", "day")
    reversals = [
        SetOff(
            **{name: getattr(each, name) for name in kept},
            amount=-each.amount,
            reverses=each,
            reason=reason,
            created_by=user,
        )
        for each in set_offs
    ]
    SetOff.objects.bulk_create(reversals, batch_size=BATCH)


def _new(row: Allotment, claim: Claim, amount: Fraction, day: date, user: User) -> SetOff:
    return SetOff(
        company_id=row.company_id, claim=claim, payable=row.payable, amount=amount, day=day, created_by=user
    )


def _act_on_claims(issue: UnitIssue, user: User) -> None:
    act_on(issue, user)
    require_state(issue, *BEFORE_FILING)
    _require_allowed(issue)


def _require_allowed(issue: UnitIssue) -> None:
    if not issue.allows_set_off:
        raise Refusal(_("The resolution does not provide for set-off (ABL 13:24)."))


def _require_set_off(issue: UnitIssue, day: date) -> None:
    _require_allowed(issue)
    require_past(day)
    if day < issue.first_day:
        raise Refusal(_("It cannot be earlier than %(day)s.") % {"day": issue.first_day}, field="day")
