"""Matching the bank's lines by hand. The money itself is recorded by `payments`."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.db.models import BooleanField, ExpressionWrapper, F, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce
from django.db.models.lookups import Exact
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.languages import in_every_language
from issuers.base.numbers import show_amount
from issuers.models import Company, User
from issuers.services.access import act_on, require_reason, store
from warrants.models import BankLine, BankMatch, BankNote, Holder, Payable, Payment, Subscription
from warrants.models.bank_files import TEXT_LENGTH
from warrants.models.payments import MoneyField
from warrants.models.subscriptions import STANDING
from warrants.rules.bank_files import numbers_in
from warrants.rules.names import name_key, words
from warrants.services import holders, payments

OWNERS = ("allotment", "subscription")  # what can be paid for; each has a holder
WITH_OWNERS = (
    "allotment__holder__merged_into",
    "allotment__issue",
    "subscription__holder__merged_into",
    "subscription__series",
)
MOST_CANDIDATES = 20
MOST_NUMBERS = 200


def with_state(lines: QuerySet[BankLine]) -> QuerySet[Any]:
    """With `matched`, `left` and `is_set_aside`."""
    latest = BankNote.objects.filter(line=OuterRef("pk")).order_by("-pk").values("kind")[:1]
    return lines.annotate(
        matched=payments.money_sum(BankMatch.objects.filter(payment__reversal=None), "line", "pk"),
        left=ExpressionWrapper(F("amount") - F("matched"), output_field=MoneyField()),
        is_set_aside=ExpressionWrapper(
            Exact(Coalesce(Subquery(latest), Value("")), BankNote.Kind.SET_ASIDE.value),
            output_field=BooleanField(),
        ),
    )


def unmatched(lines: QuerySet[BankLine]) -> QuerySet[Any]:
    return with_state(lines).filter(is_set_aside=False).exclude(left=0)


def state_of(line: BankLine) -> Any:
    return with_state(BankLine.objects.filter(pk=line.pk)).get()


def recorded_by_hand(company: Company) -> QuerySet[Payment]:
    """The payments that stand, and that no line of the bank's accounts for."""
    return Payment.objects.filter(company=company, bank_match=None, reversal=None, reverses=None)


def owned(payables: QuerySet[Payable]) -> QuerySet[Payable]:
    return payables.exclude(**dict.fromkeys(OWNERS))


def with_owners(payables: QuerySet[Payable]) -> QuerySet[Any]:
    return payments.with_balance(owned(payables)).select_related(*WITH_OWNERS).order_by("pk")


def refunds_due(payables: QuerySet[Payable]) -> QuerySet[Any]:
    """Money that is paid before the strike is fixed waits for it."""
    unpriced = Subscription.objects.filter(stage__in=STANDING, price=None)
    return with_owners(payables).filter(owed__lt=0, paid__gt=0).exclude(pk__in=unpriced.values("payable"))


def _held_by(found: QuerySet[Holder]) -> Q:
    keys = found.order_by().values("pk")
    links = [f"{owner}__holder{link}__in" for owner in OWNERS for link in ("", "__merged_into")]
    return Q(*((link, keys) for link in links), _connector=Q.OR)


def search_payables(company: Company, text: str) -> list[Any]:
    """By a name, an identity number, or part of an OCR reference."""
    wanted = _held_by(holders.search(Holder.objects.filter(company=company), text))
    if (digits := "".join(text.split())).isdigit():
        wanted |= Q(reference__contains=digits[:25])
    return list(with_owners(Payable.objects.filter(wanted, company=company))[:MOST_CANDIDATES])


def suggestions(line: Any) -> list[tuple[Any, str]]:
    """What a line `with_state` may be for, the likeliest first, each with the reason."""
    payables = with_owners(Payable.objects.filter(company=line.company_id))
    numbers = sorted(numbers_in([line.references, line.message]))[:MOST_NUMBERS]
    same_amount = payables.filter(owed=line.left, currency=line.currency)
    tries = [(payables.filter(reference__in=numbers), _("The reference is given"))]
    everyone = Holder.objects.filter(company=line.company_id)
    if line.organisation_number:
        numbered = _held_by(holders.search(everyone, line.organisation_number))
        tries.append((payables.filter(numbered), _("The identity number agrees")))
    if names := [word for word in words(line.payer) if len(word) > 2][:6]:
        payer = _held_by(holders.search(everyone, line.payer))
        similar = everyone.filter(Q(*(Q(name_key__contains=word) for word in names), _connector=Q.OR))
        tries += [
            (same_amount.filter(payer), _("Name and amount agree")),
            (payables.filter(payer), _("The name agrees")),
            (same_amount.filter(_held_by(similar)), _("The amount agrees, and the name is similar")),
        ]
    tries.append((same_amount, _("Only the amount agrees")))
    found: dict[int, tuple[Any, str]] = {}
    for candidates, why in tries:
        for payable in candidates[: MOST_CANDIDATES if not found else 3]:
            found.setdefault(payable.pk, (payable, why))
    return list(found.values())[:MOST_CANDIDATES]


def likely_payers(lines: Iterable[Any]) -> dict[int, Holder]:
    """For lines `with_state`: the subscriber whose name and debt both agree, by the line's key."""
    keys = {line: name_key(line.payer) for line in lines if line.payer and line.left > 0}
    companies = {line.company_id for line in keys}
    named = Holder.objects.filter(company__in=companies, name_key__in=set(keys.values()))
    debts = {
        (payable.company_id, holder.name_key, payable.owed, payable.currency): payable.owner.subscriber
        for payable in with_owners(Payable.objects.filter(_held_by(named), company__in=companies))
        for holder in (payable.owner.holder, payable.owner.subscriber)
    }
    found = {
        line.pk: debts.get((line.company_id, key, line.left, line.currency)) for line, key in keys.items()
    }
    return {pk: holder for pk, holder in found.items() if holder}


@transaction.atomic
def match(
    *, user: User, line: BankLine, payable: Payable, amount: Fraction, counts_for: Fraction | None = None
) -> Payment:
    """Count `amount` of the line, without its sign. In another currency it `counts_for` what it bought."""
    left = _act_on_open(line, user)
    if payable.company_id != line.company_id or payable.owner is None:
        raise Refusal(_("Choose one of the company's subscriptions."))
    if not 0 < amount <= abs(left):
        problem = _("Give an amount above zero and at most %(left)s, which is left of the payment.")
        raise Refusal(problem % {"left": show_amount(abs(left))}, field="amount")
    facts: dict[str, Any] = {"user": user, "payable": payable, "day": line.day, "payer": line.payer}
    if left > 0:
        reference = (line.references or line.message)[:TEXT_LENGTH]
        payment = payments.record_payment(
            **facts, amount=amount, reference=reference, currency=line.currency, counts_for=counts_for
        )
    else:
        taken = amount if line.currency == payable.currency else counts_for
        if taken is None:
            problem = _("Give what the payment came to in %(currency)s.") % {"currency": payable.currency}
            raise Refusal(problem, field="counts_for")
        payment = payments.record_refund(**facts, amount=taken, reason=deduction_reason())
    store(
        BankMatch(company=line.company, line=line, payment=payment, amount=amount if left > 0 else -amount),
        user,
    )
    return payment


def deduction_reason() -> str:
    return _("Deducted or reversed according to the bank.")


@transaction.atomic
def confirm_recorded(*, user: User, line: BankLine, payment: Payment) -> None:
    """The line, or a part of it, is a payment that was recorded by hand. Nothing more is counted."""
    left = _act_on_open(line, user)
    if not could_be(line, left).filter(pk=payment.pk).exists():
        raise Refusal(_("That payment cannot be this one, or has been matched already."))
    link = BankMatch(company=line.company, line=line, payment=payment, amount=payment.amount)
    link.was_recorded_by_hand = True
    store(link, user)


def could_be(line: BankLine, left: Fraction) -> QuerySet[Payment]:
    """The payments recorded by hand that fit within what is left of the line."""
    within = (min(left, Fraction(0)), max(left, Fraction(0)))
    return recorded_by_hand(line.company).filter(currency=line.currency, amount__range=within)


@transaction.atomic
def unmatch(*, user: User, line: BankLine, reason: str) -> None:
    """Back to the queue. What was recorded by hand stands; what the line itself added is reversed."""
    act_on(line, user)
    reason = require_reason(reason)
    if not (matches := list(line.matches.filter(payment__reversal=None))):
        raise Refusal(_("The payment is not matched."))
    for each in matches:
        if each.was_recorded_by_hand:
            each.delete()
        else:
            payments.reverse_payment(user=user, payment=each.payment, reason=reason)
    _note(line, user, BankNote.Kind.UNMATCHED, reason)


@transaction.atomic
def set_aside(*, user: User, line: BankLine, reason: str = "") -> None:
    """What is left of the line is not for any subscription."""
    _act_on_open(line, user)
    _note(line, user, BankNote.Kind.SET_ASIDE, reason.strip())


@transaction.atomic
def set_aside_all(*, user: User, company: Company, up_to: int, reason: str = "") -> int:
    """Every unmatched line but those that came after the line `up_to`, which the user has not seen."""
    act_on(company, user)
    lines = unmatched(BankLine.objects.filter(company=company, pk__lte=up_to)).values_list("pk", flat=True)
    facts = {"kind": BankNote.Kind.SET_ASIDE, "reason": in_every_language(reason.strip), "created_by": user}
    notes = [BankNote(company=company, line_id=line, **facts) for line in lines]
    return len(BankNote.objects.bulk_create(notes, batch_size=payments.BATCH))


@transaction.atomic
def bring_back(*, user: User, line: BankLine) -> None:
    act_on(line, user)
    if not state_of(line).is_set_aside:
        raise Refusal(_("The payment is not set aside."))
    if not line.marks.exists():
        raise Refusal(_("A later file lists the payments within this sum. Match those instead."))
    _note(line, user, BankNote.Kind.BROUGHT_BACK, "")


def _act_on_open(line: BankLine, user: User) -> Fraction:
    act_on(line, user)
    state = state_of(line)
    if state.is_set_aside or not state.left:
        raise Refusal(_("The payment has already been matched or set aside."))
    return state.left


def _note(line: BankLine, user: User, kind: str, reason: str) -> None:
    text = in_every_language(lambda: reason)
    store(BankNote(company=line.company, line=line, kind=kind, reason=text, created_by=user), user)
