"""Reading the register as of any day, and proving it against the movements."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import BigIntegerField, Case, F, OuterRef, Q, QuerySet, Subquery, Sum, When
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from warrants.models import Balance, Holder, Movement, Series, Tally, UnitIssue
from warrants.models.holders import aliases_of
from warrants.models.ledger import Kind
from warrants.services.batches import batches

# The total that each kind of movement adds to.
TOTALS: dict[str, str] = {
    Kind.ISSUE: "issued",
    Kind.EXERCISE: "exercised",
    Kind.CANCELLATION: "cancelled",
    Kind.LAPSE: "lapsed",
}


@dataclass(frozen=True)
class Totals:
    issued: int = 0
    exercised: int = 0
    cancelled: int = 0
    lapsed: int = 0

    @property
    def outstanding(self) -> int:
        return self.issued - self.exercised - self.cancelled - self.lapsed


def tally(series: Series) -> Tally:
    return Tally.objects.filter(series=series).first() or Tally(company_id=series.company_id, series=series)


def totals(series: Series, day: date | None = None) -> Totals:
    """At the end of `day`, or now."""
    now = tally(series)
    figures = {name: getattr(now, name) for name in TOTALS.values()}
    if day:
        later = standing(series).filter(day__gt=day, kind__in=TOTALS).order_by()
        for kind, warrants in later.values_list("kind").annotate(Sum("warrants")):
            figures[TOTALS[kind]] -= warrants
    return Totals(**figures)


def require_room_for_issues(series: Series, issued: int) -> None:
    """An issue under way enters its own warrants when it is registered. Nothing else may take their room."""
    parts = list(series.unit_parts.filter(issue__state__in=UnitIssue.UNDER_WAY).select_related("issue"))
    if parts and issued + (kept := sum(part.most_warrants for part in parts)) > series.max_warrants:
        text = _(
            "%(count)s warrants of %(series)s are kept for %(issues)s. Record the registration there, "
            "and they are entered in the register."
        )
        issues = ", ".join(part.issue.name for part in parts)
        raise Refusal(text % {"count": show(kept), "series": series, "issues": issues})


def holdings(series: Series, day: date | None = None, among: QuerySet[Holder] | None = None) -> QuerySet[Any]:
    """A row with `holder` and `warrants` for everyone who held any at the end of `day`, largest first."""
    balances = series.balances.all()
    if among is not None:  # the sum is for SQLite, as in `_moved_after`
        balances = Balance.objects.alias(of=F("series") + 0).filter(of=series.pk, holder__in=among)
    held = balances.annotate(warrants=_held_on(series, day)).filter(warrants__gt=0)
    return held.select_related("holder").order_by("-warrants", "holder_id")


def holdings_by_holder(series: Series, day: date) -> QuerySet[Any]:
    """The same rows in the order of the holders' keys, in which any page of them is quick to find."""
    # The sum keeps SQLite from going by size, which would have it sort the whole series for each page.
    held = series.balances.annotate(warrants=_held_on(series, day) + 0).filter(warrants__gt=0)
    return held.select_related("holder").order_by("holder_id")


def holding(series: Series, holder: Holder, day: date | None = None) -> int:
    rows = holdings(series, day, holder.aliases())
    return rows.values_list("warrants", flat=True).first() or 0


def standing(series: Series) -> QuerySet[Movement]:
    """The movements that count: neither reversed nor reversals."""
    # Not `reverses=None`: SQLite would take that unique index for a short cut, and read every movement.
    return series.movements.exclude(kind=Kind.REVERSAL).filter(reversal=None)


def movements_of(holder: Holder) -> QuerySet[Movement]:
    aliases = list(holder.aliases().values_list("pk", flat=True))
    return Movement.objects.filter(Q(source__in=aliases) | Q(target__in=aliases))


def sums_by_holder(records: QuerySet[Any], holders: Iterable[int]) -> Counter[int]:
    """The warrants in pledges, reservations or certificates, for these holders."""
    sums: Counter[int] = Counter()
    for batch in batches(holders) if records.exists() else ():
        rows = records.filter(holder__in=batch).order_by().values_list("holder").annotate(Sum("warrants"))
        sums.update({holder: int(warrants) for holder, warrants in rows})
    return sums


def free_warrants(series: Series, holders: Iterable[int]) -> Counter[int]:
    """What each holder has today that is neither reserved nor pledged."""
    keys = set(holders)
    free: Counter[int] = Counter()
    for batch in batches(keys):
        free.update(dict(series.balances.filter(holder__in=batch).values_list("holder", "current")))
    free.subtract(sums_by_holder(series.reservations.all(), keys))
    free.subtract(sums_by_holder(series.pledges.filter(released_on=None), keys))
    return +free


def merged_holders(series: Series) -> dict[Any, Any]:
    duplicates = Holder.objects.filter(company=series.company_id, merged_into__gt=0).order_by()
    return dict(duplicates.values_list("pk", "merged_into"))


def audit(series: Series) -> list[str]:
    """Replay every movement, and list where the stored figures differ from the result."""
    merged, stored = merged_holders(series), tally(series)
    held: Counter[int] = Counter()
    sums: Counter[str] = Counter()
    faults = []
    rows = standing(series).values_list("number", "kind", "source", "target", "warrants")
    for number, kind, source, target, warrants in rows.iterator():
        sums[TOTALS.get(kind, "")] += warrants
        if target:
            held[merged.get(target, target)] += warrants
        if source := merged.get(source, source):
            held[source] -= warrants
            if held[source] < 0:
                faults.append(_("Movement %(number)s makes a holding negative.") % {"number": number})

    replayed = Totals(**{name: sums[name] for name in TOTALS.values()})
    counts = (stored.holders, stored.movements) == (len(+held), series.movements.count())
    if replayed != totals(series) or replayed.outstanding != held.total() or not counts:
        faults.append(_("The totals of %(series)s differ from its movements.") % {"series": series})
    if replayed.issued > series.max_warrants:
        faults.append(_("More warrants are issued than %(series)s allows.") % {"series": series})
    balances = Counter(dict(series.balances.values_list("holder", "current")))
    wrong = [key for key in balances.keys() | held.keys() if balances[key] != held[key]]
    text = _("%(name)s is shown with %(stored)s warrants, but the movements give %(replayed)s.")
    for holder in (holder for batch in batches(wrong) for holder in Holder.objects.filter(pk__in=batch)):
        figures = {"stored": show(balances[holder.pk]), "replayed": show(held[holder.pk])}
        faults.append(text % {"name": holder, **figures})
    claims = (
        series.reservations.all(),
        series.pledges.filter(released_on=None),
        series.certificates.filter(ended_on=None),
    )
    for records in claims:
        if any(warrants > held[key] for key, warrants in sums_by_holder(records, balances).items()):
            faults.append(_("A holder has more warrants reserved, pledged or in certificates than it holds."))
    return faults


def _held_on(series: Series, day: date | None) -> Any:
    if not (day and series.movements.filter(day__gt=day).exists()):
        return F("current")
    earlier = F("current") - _moved_after(series, day, "target") + _moved_after(series, day, "source")
    return Case(When(changed_on__lte=day, then=F("current")), default=earlier, output_field=BigIntegerField())


def _moved_after(series: Series, day: date, side: str) -> Coalesce:
    aliases = Holder.objects.filter(aliases_of(OuterRef(OuterRef("holder")))).order_by()
    # Written as a sum so that SQLite goes by the holder's index, and not through the whole series each time.
    later = Movement.objects.alias(of=F("series") + 0).filter(
        of=series.pk, day__gt=day, **{f"{side}__in": aliases}
    )
    moved = later.order_by().values("company").annotate(total=Sum("warrants")).values("total")
    return Coalesce(Subquery(moved), 0, output_field=BigIntegerField())
