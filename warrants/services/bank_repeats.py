"""Whether a row of a bank file is a payment that is already known. What is only likely is asked."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show_amount
from issuers.models import Company
from warrants.models import BankLine, BankMark, Credit
from warrants.readers.bank_rows import MARK_KINDS, BankFile, BankRow
from warrants.rules.bank_files import named, numbers_in
from warrants.rules.names import words
from warrants.services.bank_lines import recorded_by_hand, with_state

BETWEEN_FORMATS = timedelta(days=4)  # the day of payment and the day of booking, over a long weekend
BY_HAND = timedelta(days=10)


@dataclass(eq=False)
class Known:
    """A stored line, or with no `format` a payment that was recorded by hand."""

    pk: int
    day: date
    amount: Fraction
    currency: str
    payer: str
    reference: str
    numbers: set[str]
    format: str = ""
    seen_in: set[str] = field(default_factory=set)  # formats
    marks: dict[str, set[str]] = field(default_factory=dict)
    bookings: list[str] = field(default_factory=list)
    booked: Fraction = Fraction(0)
    is_sum: bool = False  # a booking of which the bank told nothing more
    is_matched: bool = False
    is_set_aside: bool = False
    is_taken: bool = False  # by a row of this file
    stands_for_several: bool = False  # the lines of one booking, of which `pk` is one


@dataclass(eq=False)
class Item:
    row: BankRow
    is_repeat: bool = False
    same_as: Known | None = None
    suspect: Known | None = None
    replaces: Known | None = None  # a sum that this row and its fellows specify


def compare(company: Company, file: BankFile, references: Collection[str]) -> list[Item]:
    """An item for each row that moves money. `references` are the company's own."""
    items = [Item(row) for row in file.rows if row.amount]
    if not items:
        return []
    days = [item.row.date for item in items]
    lines = _stored_lines(company, min(days) - BETWEEN_FORMATS, max(days) + BETWEEN_FORMATS)
    _by_marks(items, lines)
    _by_bookings(items, lines)
    fresh = [item for item in items if not item.is_repeat]
    _suspect_lines(fresh, lines, file.format)
    _suspect_by_hand([item for item in fresh if not item.suspect], _by_hand(company), references)
    return items


def _stored_lines(company: Company, first: date, last: date) -> list[Known]:
    lines: QuerySet[BankLine] = BankLine.objects.filter(company=company, day__range=(first, last))
    columns = "pk day amount currency payer references message format bookings booked matched is_set_aside"
    known = {
        line.pk: Known(
            pk=line.pk,
            day=line.day,
            amount=line.amount,
            currency=line.currency,
            payer=line.payer,
            reference=line.references or line.message,
            numbers=numbers_in([line.references or line.message]),
            format=line.format,
            bookings=line.bookings.split(),
            booked=line.booked,
            is_sum=line.amount == line.booked and not (line.payer or line.references),
            is_matched=bool(line.matched),
            is_set_aside=line.is_set_aside,
        )
        for line in with_state(lines).order_by("pk").values_list(*columns.split(), named=True)
    }
    marks = BankMark.objects.filter(line__company=company, line__day__range=(first, last))
    for line, format, kind, digest in marks.values_list("line", "format", "kind", "digest"):
        if line in known:  # a preview holds no lock
            known[line].marks.setdefault(kind, set()).add(digest)
            known[line].seen_in.add(format)
    return list(known.values())


def _by_hand(company: Company) -> list[Known]:
    credits = Credit.objects.filter(payment__in=recorded_by_hand(company))
    columns = [f"payment__{name}" for name in ("pk", "day", "amount", "currency", "payer")]
    known: dict[int, Known] = {}
    for pk, day, amount, currency, payer, reference in credits.values_list(*columns, "payable__reference"):
        known.setdefault(pk, Known(pk, day, amount, currency, payer, reference, set())).numbers.add(reference)
    return list(known.values())


def _is_sum(row: BankRow) -> bool:
    return row.amount == row.booked and not (row.payer or row.parts)


def _first_shared(row: BankRow, line: Known) -> str | None:
    return next((kind for kind in MARK_KINDS if kind in row.marks and kind in line.marks), None)


def _by_marks(items: list[Item], lines: list[Known]) -> None:
    """The most telling kind of identifier that both have decides."""
    owners = {digest: line for line in lines for digests in line.marks.values() for digest in digests}
    in_file: set[str] = set()
    for item in items:
        marks = item.row.marks
        best = next(iter(marks.values()))
        item.is_repeat = best in in_file
        in_file.add(best)
        for kind, digest in marks.items():
            line = owners.get(digest)
            if line and not item.is_repeat and _first_shared(item.row, line) == kind:
                line.is_taken = True
                if line.is_sum and not line.is_matched and not _is_sum(item.row):
                    item.replaces = line
                else:
                    item.is_repeat, item.same_as = True, line
                break


def _by_bookings(items: list[Item], lines: list[Known]) -> None:
    """A statement may give one sum for payments that another file lists one by one."""
    booked = defaultdict(list)
    for line in lines:
        for booking in [] if line.is_taken else line.bookings:
            booked[booking].append(line)
    for item in items:
        row = item.row
        if item.is_repeat or item.replaces:
            continue
        fellows = (line for booking in row.bookings for line in booked.get(booking, ()))
        if _is_sum(row):
            item.is_repeat = any(fellows)
        elif whole := next((line for line in fellows if line.is_sum), None):
            if not whole.is_matched:
                whole.is_taken, item.replaces = True, whole
            elif row.amount == whole.amount:
                whole.is_taken, item.is_repeat, item.same_as = True, True, whole
            else:
                problem = _(
                    "The file lists the payments within the %(amount)s of %(day)s, which has been matched "
                    "as one sum. Undo that match first."
                )
                raise Refusal(problem % {"amount": show_amount(whole.amount), "day": whole.day})


class _Shelf:
    """Known payments by amount and number, so that thousands of equal amounts are not compared in pairs."""

    def __init__(self, known: Iterable[Known]) -> None:
        self._boxes: dict[tuple[Fraction, str, str | None], list[Known]] = defaultdict(list)
        for each in known:
            for number in [None, *(each.numbers or [""])]:
                self._boxes[each.amount, each.currency, number].append(each)

    def find(self, row: BankRow, numbers: Iterable[str | None]) -> Iterator[Known]:
        """None finds all of the row's amount, and "" those without a number."""
        for number in numbers:
            box = self._boxes.get((row.amount, row.currency, number), ())
            yield from (each for each in box if not each.is_taken)


def _suspect_lines(items: list[Item], lines: list[Known], format: str) -> None:
    shelf = _Shelf(line for line in lines if not (line.is_sum and line.is_set_aside))
    sums = {(line.day, line.booked, line.currency): line for line in lines if line.amount != line.booked}
    for item in items:
        row = item.row
        numbers = numbers_in([part.reference for part in row.parts] or [row.message])
        alike = (
            line
            for line in shelf.find(row, [*sorted(numbers), ""] if numbers else [None])
            if _may_be_one(row, line, format) and (numbers & line.numbers or _names_agree(row, line))
        )
        if line := next(alike, None):
            item.suspect, line.is_taken = line, True
        elif _is_sum(row) and (line := sums.get((row.date, row.amount, row.currency))):
            item.suspect = Known(line.pk, line.day, row.amount, row.currency, "", "", set(), line.format)
            item.suspect.stands_for_several = True


def _may_be_one(row: BankRow, line: Known, format: str) -> bool:
    """Within one format, different identifiers mean different payments. Between formats they need not."""
    if format not in line.seen_in:
        return abs(line.day - row.date) <= BETWEEN_FORMATS
    return line.day == row.date and _first_shared(row, line) in ("statement", None)


def _names_agree(row: BankRow, known: Known) -> bool:
    """Or cannot be compared. Banks cut names short and leave out first names, so one word is enough."""
    first, second = set(words(row.payer)) - {"ab"}, set(words(known.payer)) - {"ab"}
    return not (first and second) or bool(first & second)


def _suspect_by_hand(items: list[Item], payments: list[Known], references: Collection[str]) -> None:
    shelf = _Shelf(payments)
    ours = {item: named(item.row.parts, item.row.message, references) for item in items}
    for item in sorted(items, key=lambda item: not ours[item]):
        row = item.row
        if ours[item]:
            alike = list(shelf.find(row, sorted(ours[item])))
        else:
            near = (known for known in shelf.find(row, [None]) if abs(known.day - row.date) <= BY_HAND)
            alike = [known for known in near if _names_agree(row, known)]
        if alike:
            item.suspect = min(alike, key=lambda known: abs(known.day - row.date))
            item.suspect.is_taken = True
