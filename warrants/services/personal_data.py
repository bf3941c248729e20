"""Where a holder's personal data is stored, and what anonymising does to each field."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Model, Q, QuerySet

from warrants.models import (
    Allotment,
    Anonymisation,
    Balance,
    BankLine,
    BankMark,
    BankMatch,
    BankNote,
    Certificate,
    Claim,
    Credit,
    Delivery,
    Holder,
    InsiderExtension,
    Movement,
    Payable,
    Payment,
    Pledge,
    Reservation,
    SearchWord,
    SetOff,
    Settlement,
    Subscription,
)
from warrants.models.holders import ADDRESS

Keys = list[int]


@dataclass(frozen=True)
class Rule:
    """What becomes of each text field in the rows about a holder, and in their history."""

    about: Callable[[Keys], Q] = lambda keys: Q(holder__in=keys)
    renamed: tuple[str, ...] = ()
    emptied: tuple[str, ...] = ()
    # Free text gives way to a word that says so, since an empty reason can mean that none was given.
    struck: tuple[str, ...] = ()
    kept: tuple[str, ...] = ()


def payables_of(keys: Keys) -> QuerySet[Payable]:
    """Also those of rows that were removed from an allotment list, whose payments remain."""
    owners: list[Any] = [Allotment.objects, Allotment.history.filter(history_type="-"), Subscription.objects]
    owned = (Q(pk__in=records.filter(holder__in=keys).values("payable")) for records in owners)
    return Payable.objects.filter(Q(*owned, _connector=Q.OR))


def _payments(keys: Keys) -> QuerySet[Any]:
    return Credit.objects.filter(payable__in=payables_of(keys)).values("payment")


def _bank_lines(keys: Keys) -> QuerySet[Any]:
    """A line whose match was undone is somebody else's."""
    return BankMatch.objects.filter(payment__in=_payments(keys), payment__reversal=None).values("line")


def _typed_notes(keys: Keys) -> Q:
    """A movement that another record posted has that record's name as its note."""
    return (Q(source__in=keys) | Q(target__in=keys)) & (Q(origin="") | Q(reverses__isnull=False))


NO_TEXT = Rule()
# A test fails if a model points at one of these without being here, or has a text field that is not named.
RULES: dict[type[Model], Rule] = {
    Holder: Rule(
        lambda keys: Q(id__in=keys),
        renamed=("name",),
        emptied=("identity_number", "foreign_id", *ADDRESS, "email", "account", "name_key", "sort_key"),
    ),
    SearchWord: Rule(emptied=("word",)),  # and then made anew, from the new name
    Movement: Rule(_typed_notes, struck=("note",), kept=("origin",)),
    Pledge: Rule(struck=("pledgee",), emptied=("address", "email")),
    Certificate: Rule(renamed=("made_out_to",), kept=("replaces",)),
    Allotment: Rule(emptied=("person_behind",)),
    Claim: Rule(struck=("basis",)),
    SetOff: Rule(lambda keys: Q(claim__holder__in=keys), struck=("reason",)),
    Subscription: Rule(
        emptied=("account", "agent_reference", "list_key"),
        struck=("late_reason", "claim", "difference_note", "end_reason"),
        kept=("currency", "certificates"),
    ),
    Payment: Rule(
        lambda keys: Q(pk__in=_payments(keys)),
        struck=("payer", "reference", "reason"),
        kept=("currency",),
    ),
    BankLine: Rule(
        lambda keys: Q(pk__in=_bank_lines(keys)),
        emptied=("references", "message", "address", "organisation_number", "account"),
        struck=("payer",),
        kept=("currency", "instructed_currency", "bookings"),
    ),
    BankNote: Rule(lambda keys: Q(line__in=_bank_lines(keys)), emptied=("reason",)),
    Delivery: Rule(
        renamed=("name", "pledgor"),
        emptied=("address", "email", "later_address", "later_email", "unprintable", "log"),
        kept=("language",),
    ),
    BankMark: Rule(kept=("kind", "digest")),  # without them, the same file would be counted again
    Payable: Rule(kept=("reference", "currency")),
    Reservation: Rule(kept=("origin",)),
    Settlement: Rule(kept=("currency",)),
    **dict.fromkeys((Anonymisation, Balance, BankMatch, Credit, InsiderExtension), NO_TEXT),
}
