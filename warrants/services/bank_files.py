"""Importing a bank file: each payment once, and matched where its reference leaves no doubt."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.calendar import FIRST_DAY
from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.languages import in_every_language
from issuers.base.numbers import show
from issuers.models import Company, Document, Import, Job, User
from issuers.services import jobs
from issuers.services.access import act_on
from issuers.services.decisions import facts_changed
from warrants.models import BankLine, BankMark, BankMatch, BankNote, Credit, Payable, Payment
from warrants.models.bank_files import TEXT_LENGTH
from warrants.readers.bank_files import read_bank_file
from warrants.readers.bank_rows import BankFile, BankRow
from warrants.rules.bank_files import divide, named
from warrants.services.bank_lines import deduction_reason, owned, recorded_by_hand
from warrants.services.bank_repeats import Item, compare
from warrants.services.batches import batches, insert
from warrants.services.payments import BATCH, with_balance

IMPORT = "import_bank_file"


@dataclass
class Debt:
    pk: int
    reference: str
    currency: str
    paid: Fraction
    owed: Fraction
    is_attested: bool
    is_paid_by_hand: bool = False


@dataclass
class Plan:
    """What an import would do. Suspected repeats are left out of `new` until they are said to be separate."""

    items: list[Item]
    new: list[Item]
    debts: dict[str, Debt]
    shares: dict[Item, dict[str, Fraction]] = field(default_factory=dict)

    @property
    def suspects(self) -> list[Item]:
        return [item for item in self.items if item.suspect]

    @property
    def questions(self) -> str:
        """Binds the user's answers to what was asked."""
        pairs = [
            (item.row.marks, item.suspect.format, item.suspect.pk) for item in self.items if item.suspect
        ]
        return fingerprint(pairs)

    @property
    def repeats(self) -> int:
        return sum(item.is_repeat for item in self.items)

    @property
    def matched(self) -> int:
        return sum(sum(self.shares[item].values()) == item.row.amount for item in self.new)

    @property
    def unmatched(self) -> int:
        return len(self.new) - self.matched


def plan_import(company: Company, file: BankFile, separate: Collection[int] = ()) -> Plan:
    """`separate` numbers those of the suspected repeats, from 0, that are payments of their own."""
    _require_importable(file)
    payables = owned(Payable.objects.filter(company=company))
    references = set(payables.values_list("reference", flat=True))
    plan = Plan(compare(company, file, references), [], {})
    counted = {item for number, item in enumerate(plan.suspects) if number in separate}
    plan.new = [item for item in plan.items if not item.is_repeat and (not item.suspect or item in counted)]
    ours = {item: named(item.row.parts, item.row.message, references) for item in plan.new}
    plan.debts = _debts(company, {reference for found in ours.values() for reference in found})
    # A deduction may come before the payment that it is taken from.
    for item in sorted(plan.new, key=lambda item: item.row.amount < 0):
        plan.shares[item] = _share_out(item, {reference: plan.debts[reference] for reference in ours[item]})
    return plan


@transaction.atomic
def import_file(
    *,
    user: User,
    company: Company,
    document: Document,
    file: BankFile,
    questions: str = "",
    separate: Collection[int] = (),
) -> Plan:
    """`questions` is that of the plan that the user answered. Suspects not in `separate` are repeats."""
    act_on(company, user)
    plan = plan_import(company, file, set(separate))
    if plan.suspects and questions != plan.questions:
        raise Refusal(_("Payments have been recorded since you opened the preview. Look at it again."))
    repeats = [item for item in plan.suspects if item not in plan.shares]
    by_hand = [item for item in repeats if item.suspect and not item.suspect.format]
    stored = [*plan.new, *by_hand]
    lines = [_line(company, document, file.format, item.row) for item in stored]
    BankLine.objects.bulk_create(lines, batch_size=BATCH)
    keys = {item: line.pk for item, line in zip(stored, lines, strict=True)}

    _replace_sums(company, user, stored)
    _keep_marks(company, file.format, plan.items, keys)
    _count(company, user, plan, keys)
    links = [
        BankMatch(
            company=company,
            line_id=keys[item],
            payment_id=item.suspect.pk,
            amount=item.row.amount,
            was_recorded_by_hand=True,
        )
        for item in by_hand
        if item.suspect
    ]
    BankMatch.objects.bulk_create(links, batch_size=BATCH)
    facts_changed(company)
    return plan


@transaction.atomic
def import_later(*, user: User, upload: Import, questions: str, separate: Collection[int]) -> Job:
    """`import_file` as a job. If it runs twice, the second run finds only repeats."""
    act_on(upload, user)
    payload = {"user": user.pk, "upload": upload.pk, "questions": questions, "separate": sorted(separate)}
    return jobs.enqueue(kind=IMPORT, company=upload.company, payload=payload)


@jobs.handler(IMPORT)
def _import_upload(job: Job) -> None:
    user, upload = User.objects.get(pk=job.payload["user"]), Import.objects.get(pk=job.payload["upload"])
    with translation.override(user.language):
        import_file(
            user=user,
            company=upload.company,
            document=upload.document,
            file=read_bank_file(upload.document.read(), upload.answers),
            questions=job.payload["questions"],
            separate=job.payload["separate"],
        )


def _require_importable(file: BankFile) -> None:
    if file.is_test:
        raise Refusal(_("Bankgirot has marked this as a test file. No money has been paid."))
    if len(file.rows) > limits.MAX_NEW_RECORDS:
        problem = _("The file has more than %(most)s payments. Ask the bank for a shorter period.")
        raise Refusal(problem % {"most": show(limits.MAX_NEW_RECORDS)})
    days = [row.date for row in file.rows]
    if days and max(days) > timezone.localdate():
        problem = _("The file has payments of %(day)s, which has not come yet. Import it on that day.")
        raise Refusal(problem % {"day": max(days)})
    if days and min(days) < FIRST_DAY:
        raise Refusal(_("Check the year in %(day)s.") % {"day": min(days)})


def _debts(company: Company, references: Iterable[str]) -> dict[str, Debt]:
    credits = Credit.objects.filter(payment__in=recorded_by_hand(company), amount__gt=0)
    paid_by_hand = set(credits.values_list("payable", flat=True))
    debts = {}
    for batch in batches(references):
        payables = with_balance(Payable.objects.filter(company=company, reference__in=batch))
        for values in payables.values("pk", "reference", "currency", "paid", "owed", "is_attested"):
            debts[values["reference"]] = Debt(**values, is_paid_by_hand=values["pk"] in paid_by_hand)
    return debts


def _share_out(item: Item, debts: dict[str, Debt]) -> dict[str, Fraction]:
    """Takes the shares off the debts. A payment that needs judgement gets none."""
    row = item.row
    has_come_back = row.is_reversal and row.amount > 0  # money that the company itself sent
    if not debts or has_come_back or any(debt.currency != row.currency for debt in debts.values()):
        return {}
    shares = divide(row.amount, row.parts, {reference: debt.owed for reference, debt in debts.items()})
    for reference, share in shares.items():
        debt = debts[reference]
        if share < 0 and (-share > debt.paid or (debt.is_attested and debt.owed - share > 0)):
            return {}
        # It may be what was recorded by hand, with another amount or in parts.
        if share > max(debt.owed, Fraction(0)) and debt.is_paid_by_hand and not item.suspect:
            return {}
    for reference, share in shares.items():
        debts[reference].paid += share
        debts[reference].owed -= share
    return shares


def _line(company: Company, document: Document, format: str, row: BankRow) -> BankLine:
    return BankLine(
        company=company,
        document=document,
        format=format,
        day=row.date,
        amount=row.amount,
        currency=row.currency,
        payer=row.payer[:TEXT_LENGTH],
        references=_references(row),
        message=row.message,
        address=row.address,
        organisation_number=row.organisation_number,
        account=row.account,
        instructed_amount=row.instructed_amount,
        instructed_currency=row.instructed_currency,
        is_reversal=row.is_reversal,
        booked=row.booked,
        bookings=" ".join(row.bookings),
    )


def _references(row: BankRow) -> str:
    return ", ".join(dict.fromkeys(part.reference for part in row.parts))


def _replace_sums(company: Company, user: User, items: list[Item]) -> None:
    """A sum gives up its marks to the payments within it, and is set aside for good."""
    sums = sorted({item.replaces.pk for item in items if item.replaces})
    reason = in_every_language(lambda: _("A later file lists the payments within this sum."))
    for batch in batches(sums, BATCH):
        BankMark.objects.filter(line__in=batch).delete()
        BankNote.objects.bulk_create(
            BankNote(
                company=company, line_id=line, kind=BankNote.Kind.SET_ASIDE, reason=reason, created_by=user
            )
            for line in batch
        )


def _keep_marks(company: Company, format: str, items: list[Item], keys: dict[Item, int]) -> None:
    """A repeat adds its marks to the line that it repeats, so that nothing is asked twice."""
    marks: dict[str, tuple[int, str, str]] = {}
    for item in items:
        known = item.same_as or item.suspect
        if line := keys.get(item) or (known and known.pk):
            for kind, digest in item.row.marks.items():
                marks.setdefault(digest, (line, kind, digest))
    for batch in batches(list(marks)):
        for digest in BankMark.objects.filter(company=company, digest__in=batch).values_list(
            "digest", flat=True
        ):
            del marks[digest]
    insert(BankMark, {"company": company.pk, "format": format}, ("line", "kind", "digest"), marks.values())


def _count(company: Company, user: User, plan: Plan, keys: dict[Item, int]) -> None:
    shares = [(item, *share) for item in plan.new for share in plan.shares[item].items()]
    payments = [
        Payment(
            company=company,
            day=item.row.date,
            amount=amount,
            currency=item.row.currency,
            payer=item.row.payer[:TEXT_LENGTH],
            reference=reference,
            reason=deduction_reason() if amount < 0 else "",
            created_by=user,
        )
        for item, reference, amount in shares
    ]
    Payment.objects.bulk_create(payments, batch_size=BATCH)
    credits, matches = [], []
    for (item, reference, amount), payment in zip(shares, payments, strict=True):
        both = {"company": company, "payment": payment, "amount": amount}
        credits.append(Credit(payable_id=plan.debts[reference].pk, **both))
        matches.append(BankMatch(line_id=keys[item], **both))
    Credit.objects.bulk_create(credits, batch_size=BATCH)
    BankMatch.objects.bulk_create(matches, batch_size=BATCH)
