"""The checks and the bookkeeping behind `ledger.post`. The caller holds the company's lock."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db.models import Count, Model, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS
from issuers.base.numbers import MAX_COUNT, exact_text, show
from issuers.models import User
from warrants.models import Balance, Holder, Movement, Series, UnitIssue
from warrants.models.ledger import Kind, origin_key, origin_record
from warrants.services import certificates, pledges
from warrants.services.batches import among, batches, insert, refuse_any
from warrants.services.holdings import (
    TOTALS,
    merged_holders,
    require_room_for_issues,
    standing,
    sums_by_holder,
    tally,
)

# Whether each kind has a source, and a target.
_SIDES: dict[str, set[tuple[bool, bool]]] = {
    Kind.ISSUE: {(False, True)},
    Kind.TRANSFER: {(True, True)},
    Kind.BUY_BACK: {(True, True)},
    Kind.CANCELLATION: {(True, False)},
    Kind.EXERCISE: {(True, False)},
    Kind.LAPSE: {(True, False)},
    Kind.LIST_CHANGE: {(True, False), (False, True)},
}


@dataclass(frozen=True, slots=True)
class Entry:
    """A movement to be posted. A holder is given as itself or by its key."""

    kind: Kind
    day: date
    warrants: int
    source: Holder | int | None = None
    target: Holder | int | None = None
    price: Fraction | None = None  # per warrant
    note: str = ""
    origin: Model | None = None
    certificates: Sequence[int] = ()  # the numbers of those handed in; without any, they are chosen as needed
    overrides_pledges: bool = False  # it has already happened, as with what Euroclear reports


class Line(NamedTuple):
    """A movement with its holders as they are after any merges."""

    day: date
    number: int
    kind: str
    source: int | None
    target: int | None
    warrants: int
    price: str | None = None
    note: str = ""
    origin: str = ""
    reverses: int | None = None


def current_keys(series: Series, keys: Collection[int]) -> dict[int, int]:
    """Each holder's key after any merge. All must be the company's own holders."""
    found, count = {key: key for key in keys}, 0
    for these in among("pk", keys):
        holders = Holder.objects.filter(these).order_by()
        own = holders.aggregate(
            all=Count("pk", filter=Q(company=series.company_id)), merged=Count("merged_into")
        )
        count += own["all"]
        if own["merged"]:
            found.update(holders.exclude(merged_into=None).values_list("pk", "merged_into"))
    if count < len(found):
        raise PermissionDenied
    return found


class Posting:
    def __init__(self, series: Series, user: User | None) -> None:
        self.series, self.user = series, user
        self.tally = tally(series)
        self.lines: list[Line] = []
        self.handed_in: dict[int, Sequence[int]] = {}  # by the line's number
        self.unbound: set[int | None] = set()  # holders whose pledges give way

    def post(self, entries: Sequence[Entry], origin: Model | None) -> QuerySet[Movement]:
        named = {_key(side) for entry in entries for side in (entry.source, entry.target) if side}
        keys, shared_origin = current_keys(self.series, named), origin_key(origin)
        for number, entry in enumerate(entries, self.tally.movements + 1):
            source = keys[_key(entry.source)] if entry.source else None
            target = keys[_key(entry.target)] if entry.target else None
            if (source is not None, target is not None) not in _SIDES.get(entry.kind, ()):
                raise ValueError(f"An entry of kind {entry.kind} cannot have these holders.")
            price = None if entry.price is None else exact_text(entry.price)
            owner = origin_key(entry.origin) if entry.origin else shared_origin
            kind, note = str(entry.kind), entry.note.strip()
            self.lines.append(
                Line(entry.day, number, kind, source, target, entry.warrants, price, note, owner)
            )
            if entry.certificates:
                self.handed_in[number] = entry.certificates
            if entry.overrides_pledges or entry.kind == Kind.LAPSE:
                self.unbound.add(source)
        refuse_any(list(self._faults()))
        self._count([(line.kind, line) for line in self.lines], 1)
        if not isinstance(origin, UnitIssue) and any(line.kind == Kind.ISSUE for line in self.lines):
            require_room_for_issues(self.series, self.tally.issued)
        for batch in batches({line.origin for line in self.lines if line.origin and line.source}):
            self.series.reservations.filter(origin__in=batch).delete()
        return self._store()

    def reverse(self, keys: Sequence[int], reason: str, origin: Model | None) -> QuerySet[Movement]:
        merged, owner, wanted = (
            merged_holders(self.series),
            origin_key(origin),
            sorted(set(keys), reverse=True),
        )
        kinds = []
        for batch in batches(wanted):
            rows = standing(self.series).filter(pk__in=batch).order_by("-pk")
            for pk, day, kind, source, target, warrants, belongs_to in rows.values_list(
                "pk", "day", "kind", "source", "target", "warrants", "origin"
            ):
                if belongs_to != owner:
                    text = _("This movement belongs to %(record)s, and can only be undone from there.")
                    raise Refusal(text % {"record": origin_record(belongs_to) or self.series})
                number = self.tally.movements + len(self.lines) + 1
                sides = (merged.get(target, target), merged.get(source, source))
                self.lines.append(Line(day, number, "reversal", *sides, warrants, None, reason, owner, pk))
                kinds.append(kind)
        if len(self.lines) < len(wanted):
            raise Refusal(_("A movement can be reversed only once, and a reversal not at all."))
        self._count(list(zip(kinds, self.lines, strict=True)), -1)
        return self._store()

    def _faults(self) -> Iterator[str]:
        today, first = timezone.localdate(), self.series.issued_on
        special = {Kind.BUY_BACK, Kind.EXERCISE} & {line.kind for line in self.lines}
        own = Holder.objects.filter(company=self.series.company_id, is_own=True).values_list("pk", flat=True)
        group = set(own) if special else set()
        for line in self.lines:
            if not (isinstance(line.warrants, int) and 0 < line.warrants <= MAX_COUNT):
                yield _("The number of warrants must be a whole number above zero.")
            if line.day > today:
                yield _("%(day)s has not come yet. Record a movement when it has happened.") % {
                    "day": line.day
                }
            if line.day < first:
                yield _("The series was resolved on %(day)s, so nothing can be dated earlier.") % {
                    "day": first
                }
            if line.price and line.price.startswith("-"):
                yield _("The price cannot be negative.")
            if line.source == line.target:
                yield _("The warrants must go to another holder.")
            elif line.kind not in special:
                continue
            elif line.kind == Kind.BUY_BACK and (line.target not in group or line.source in group):
                yield _("In a buy-back, the company or a subsidiary buys from a holder outside the group.")
            elif line.kind == Kind.EXERCISE and line.source in group:
                yield _("Neither the company nor a subsidiary may subscribe for its shares (ABL 19:1-2).")

    def _count(self, lines: Sequence[tuple[str, Line]], sign: int) -> None:
        listed: Counter[date] = Counter()
        for kind, line in lines:
            if total := TOTALS.get(kind):
                setattr(self.tally, total, getattr(self.tally, total) + sign * line.warrants)
            elif kind == Kind.LIST_CHANGE:
                listed[line.day] += line.warrants if line.target else -line.warrants
        if any(listed.values()):
            raise Refusal(_("The changes by a holder list must add up to zero, and are undone together."))
        if self.tally.issued > self.series.max_warrants:
            text = _("That would make %(issued)s warrants issued, but %(series)s has at most %(most)s.")
            figures = {"issued": show(self.tally.issued), "most": show(self.series.max_warrants)}
            raise Refusal(text % {"series": self.series, **figures})

    def _store(self) -> QuerySet[Movement]:
        first = self.tally.movements + 1
        changes: dict[int, int] = defaultdict(int)
        days: dict[int, date] = {}
        for line in self.lines:
            for holder, change in ((line.source, -line.warrants), (line.target, line.warrants)):
                if holder:
                    changes[holder] += change
                    days[holder] = max(line.day, days.get(holder, line.day))
        before = {
            holder: (current, changed_on)
            for these in among("holder__pk", changes)
            for holder, current, changed_on in self.series.balances.filter(these).values_list(
                "holder", "current", "changed_on"
            )
        }
        held = {holder: current for holder, (current, _day) in before.items()}
        self._check_no_shortfall(before)
        after = {holder: held.get(holder, 0) + change for holder, change in changes.items()}
        self._check_claims({holder: after[holder] for holder, change in changes.items() if change < 0})

        shared = {"company": self.series.company_id, "series": self.series.pk}
        signature = {"created_at": timezone.now(), "created_by": self.user and self.user.pk}
        insert(
            Movement, shared | signature, Line._fields, ((str(line.day), *line[1:]) for line in self.lines)
        )
        for these in among("holder__pk", before):
            self.series.balances.filter(these).delete()
        days |= {holder: max(day, days[holder]) for holder, (_current, day) in before.items()}
        balances = ((holder, current, str(days[holder])) for holder, current in after.items())
        insert(Balance, shared, ("holder", "current", "changed_on"), balances)
        self.tally.holders += sum(map(bool, after.values())) - sum(map(bool, held.values()))
        self.tally.movements += len(self.lines)
        self.tally.save()
        moves = (
            (line.kind, line.source, line.target, line.warrants, self.handed_in.get(line.number, ()))
            for line in self.lines
        )
        if self.handed_in or self.series.certificates.filter(ended_on=None).exists():
            certificates.follow(self.series, self.user, held, list(moves))
        return self.series.movements.filter(number__range=(first, self.tally.movements)).order_by("number")

    def _check_no_shortfall(self, before: dict[int, tuple[int, date]]) -> None:
        """Step through each giver's movements. Its past is read only if the posting reaches into it."""
        if not (givers := {line.source for line in self.lines if line.source}):
            return
        earliest: dict[int, date] = {}
        for line in self.lines:
            for holder in filter(None, (line.source, line.target)):
                day = date.min if line.reverses else line.day
                earliest[holder] = min(day, earliest.get(holder, day))
        replayed = {holder for holder in givers & before.keys() if earliest[holder] < before[holder][1]}
        held = {holder: 0 if holder in replayed else before.get(holder, (0,))[0] for holder in givers}

        steps = list(self._past_steps(replayed))
        for line in self.lines:
            if not line.reverses:
                sides = ((line.source, -line.warrants), (line.target, line.warrants))
                steps += [
                    (line.day, line.number, holder, change)
                    for holder, change in sides
                    if holder in givers and holder
                ]
        short: dict[int, tuple[date, int]] = {}
        # A transfer between two who have since been merged arrives before it leaves.
        for day, _number, holder, change in sorted(steps, key=lambda step: (step[0], step[1], -step[3])):
            held[holder] += change
            if held[holder] < 0:
                short.setdefault(holder, (day, -held[holder]))
        text = _("%(name)s would have too few warrants on %(day)s: %(missing)s would be missing.")
        refuse_any(
            [
                text % {"name": holder, "day": short[holder.pk][0], "missing": show(short[holder.pk][1])}
                for holder in Holder.objects.filter(pk__in=list(short)[:MAX_PROBLEMS])
            ]
        )

    def _past_steps(self, holders: set[int]) -> Iterator[tuple[date, int, int, int]]:
        if not holders:
            return
        merged, undone = merged_holders(self.series), {line.reverses for line in self.lines}
        aliases = holders | {duplicate for duplicate, holder in merged.items() if holder in holders}
        for side, sign in (("source", -1), ("target", 1)):
            for batch in batches(aliases):
                rows = standing(self.series).filter(**{f"{side}__in": batch}).order_by()
                for pk, day, number, holder, warrants in rows.values_list(
                    "pk", "day", "number", side, "warrants"
                ):
                    if pk not in undone:
                        yield day, number, merged.get(holder, holder), sign * warrants

    def _check_claims(self, left: dict[int, int]) -> None:
        """What a holder has left must cover its reservations and its pledges."""
        reserved = sums_by_holder(self.series.reservations.all(), left)
        pledged = sums_by_holder(self.series.pledges.filter(released_on=None), left)
        short = [key for key in reserved.keys() | pledged.keys() if reserved[key] + pledged[key] > left[key]]
        refused = [key for key in short if reserved[key] > left[key] or key not in self.unbound]
        problems = []
        for holder in Holder.objects.filter(pk__in=refused[:MAX_PROBLEMS]):
            if (count := reserved[holder.pk]) > left[holder.pk]:
                text = _("%(name)s must keep %(count)s warrants that are reserved for subscription.")
            else:
                count = pledged[holder.pk]
                text = _("%(name)s has pledged %(count)s warrants. The pledgee must release them first.")
            problems.append(text % {"name": holder, "count": show(count)})
        refuse_any(problems)
        pledges.shrink(self.series, self.user, {key: left[key] - reserved[key] for key in short})


def _key(holder: Holder | int) -> int:
    return holder if isinstance(holder, int) else holder.pk
