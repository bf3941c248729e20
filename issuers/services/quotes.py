"""Storing prices. A changed price is shown first, and raises an alert if an approval rests on it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from simple_history.utils import bulk_create_with_history

from issuers.base.calendar import FIRST_DAY, add_months, bank_days, is_bank_day, show_days
from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.prices import FIGURES, DayQuote
from issuers.models import BoardDecision, PriceAlert, PriceBasis, PriceImport, Quote, Security, User
from issuers.services.access import act_on, remove, require_reason
from issuers.services.decisions import facts_changed

STORED = (*FIGURES, "bid_unknown")


@dataclass(frozen=True)
class Comparison:
    """What storing some rows would do."""

    new: list[DayQuote]
    changed: list[tuple[DayQuote, DayQuote]]  # as stored, as it would be
    unchanged: int
    approvals: dict[BoardDecision, list[date]]  # that rest on a changed day

    @property
    def fingerprint(self) -> str:
        return fingerprint(repr((self.changed, [decision.pk for decision in self.approvals])))


def quotes_between(security: Security, first: date, last: date) -> list[DayQuote]:
    return [quote.as_day_quote() for quote in security.quotes.filter(day__range=(first, last))]


def missing_days(security: Security, first: date, last: date) -> list[date]:
    """Trading days without a row, up to today and at most two years back from `last`."""
    last = min(max(last, FIRST_DAY), timezone.localdate())
    first = max(first, add_months(last, -24))
    stored = set(security.quotes.filter(day__range=(first, last)).values_list("day", flat=True))
    return [day for day in bank_days(first, last) if day not in stored]


def latest_price(security: Security) -> Fraction | None:
    quote = security.quotes.filter(high__isnull=False, low__isnull=False).last()
    return (quote.high + quote.low) / 2 if quote and quote.high and quote.low else None


def compare_quotes(
    security: Security, rows: Sequence[DayQuote], columns: Collection[str] = FIGURES
) -> Comparison:
    """A source with only some `columns` leaves the stored figures of the others alone."""
    _check_days(row.date for row in rows)
    days = [row.date for row in rows]
    stored = {quote.date: quote for quote in quotes_between(security, min(days), max(days))} if days else {}
    new, changed = [], []
    for row in rows:
        if (old := stored.get(row.date)) is None:
            new.append(row)
            continue
        figures = {name: getattr(row, name) for name in columns}
        merged = replace(old, **figures)
        if merged == old and old.high and old.low:
            continue  # that a day with paid prices had no bid changes nothing
        merged = replace(merged, bid_unknown=old.bid_unknown and row.bid_unknown)
        if merged != old:
            changed.append((old, merged))
    approvals = approvals_resting_on(security, [old.date for old, _new in changed])
    return Comparison(new, changed, len(rows) - len(new) - len(changed), approvals)


def approvals_resting_on(security: Security, days: Collection[date]) -> dict[BoardDecision, list[date]]:
    found: dict[BoardDecision, set[date]] = defaultdict(set)
    approved = PriceBasis.objects.filter(security=security, decision__state=BoardDecision.State.APPROVED)
    for basis in approved.select_related("decision").order_by("pk"):
        found[basis.decision] |= {day for day in days if basis.first_day <= day <= basis.last_day}
    return {decision: sorted(touched) for decision, touched in found.items() if touched}


@transaction.atomic
def store_quotes(
    *,
    user: User,
    security: Security,
    rows: Sequence[DayQuote],
    source: str,
    columns: Collection[str] = FIGURES,
    replacing: str | None = None,
    by_hand: bool = False,
) -> Comparison:
    """Add the new days. Changed ones are replaced only with `replacing`, the fingerprint of the
    comparison that the user has seen. What is not entered `by_hand` can be undone as one import."""
    act_on(security, user)
    comparison = compare_quotes(security, rows, columns)
    if replacing is None:
        comparison = replace(comparison, changed=[], approvals={})
    elif replacing != comparison.fingerprint:
        raise Refusal(_("The stored prices have changed since you saw the differences. Look at them again."))
    if not (comparison.new or comparison.changed):
        return comparison
    origin = None if by_hand else _note_import(security, user, source, comparison)
    signed = {"default_user": user, "default_change_reason": source[:100], "batch_size": 500}
    fresh = [_fill(Quote(company=security.company, security=security), row, origin) for row in comparison.new]
    bulk_create_with_history(fresh, Quote, **signed)
    if comparison.changed:
        stored = {quote.day: quote for quote in security.quotes.all()}
        altered = [_fill(stored[row.date], row, origin) for _old, row in comparison.changed]
        replace_stored(altered, user, source)
    raise_alerts(security, user, comparison.approvals)
    facts_changed(security.company)
    return comparison


def replace_stored(quotes: Sequence[Quote], user: User, reason: str) -> None:
    """`bulk_update` builds an expression for every value, which is far too slow for years of prices."""
    fields = [*STORED, "price_import"]
    Quote.objects.bulk_create(
        quotes, batch_size=500, update_conflicts=True, update_fields=fields, unique_fields=["id"]
    )
    Quote.history.bulk_history_create(
        quotes, update=True, default_user=user, default_change_reason=reason[:100], batch_size=500
    )


@transaction.atomic
def confirm_no_quote(*, user: User, security: Security, days: Collection[date]) -> None:
    """These days had neither a trade nor a bid. A day that has got a row meanwhile keeps it."""
    rows = [DayQuote(day) for day in sorted(set(days))]
    store_quotes(
        user=user, security=security, rows=rows, source=_("Confirmed as having no quote"), by_hand=True
    )


def typed_quote(day: date, *, no_quote: bool = False, **figures: Fraction | None) -> DayQuote:
    """One day as a person types it, held to more than a file is: nobody has to type what is wrong."""
    row = DayQuote(day, **{name: figure or None for name, figure in figures.items()}, bid_unknown=False)
    for first, second in (("high", "low"), ("low", "high"), ("volume", "turnover")):
        if getattr(row, second) and not getattr(row, first):
            raise Refusal(_("Give both figures, or neither."), field=first)
    if row.high and row.low and row.high < row.low:
        raise Refusal(_("The highest price is below the lowest."), field="high")
    if (no_quote and row != DayQuote(day)) or not (no_quote or row.high or row.bid):
        raise Refusal(_("Give the paid prices or the closing bid, or tick that the day had no quote."))
    return row


@transaction.atomic
def remove_quote(*, user: User, quote: Quote, reason: str) -> None:
    act_on(quote, user)
    remove(quote, user, require_reason(reason)[:100])
    raise_alerts(quote.security, user, approvals_resting_on(quote.security, [quote.day]))
    facts_changed(quote.company)


@transaction.atomic
def note_alert(*, user: User, alert: PriceAlert) -> None:
    act_on(alert, user)
    if not alert.noted_at:
        alert.noted_at, alert.noted_by = timezone.now(), user
        alert.save()


def _check_days(days: Iterable[date]) -> None:
    days, today = list(days), timezone.localdate()
    if future := [day for day in days if day > today]:
        raise Refusal(_("These days lie in the future: %(days)s.") % {"days": show_days(future)}, field="day")
    if closed := [day for day in days if not is_bank_day(day)]:
        raise Refusal(_("The exchange was closed on %(days)s.") % {"days": show_days(closed)}, field="day")
    if len(set(days)) < len(days):
        raise Refusal(_("A day stands more than once."))


def _note_import(security: Security, user: User, source: str, comparison: Comparison) -> PriceImport:
    return PriceImport.objects.create(
        company=security.company,
        security=security,
        source=source[:200],
        added=len(comparison.new),
        replaced=len(comparison.changed),
        created_by=user,
    )


def _fill(quote: Quote, row: DayQuote, origin: PriceImport | None) -> Quote:
    quote.day, quote.price_import = row.date, origin
    for name in STORED:
        setattr(quote, name, getattr(row, name))
    return quote


def raise_alerts(security: Security, user: User, approvals: dict[BoardDecision, list[date]]) -> None:
    for decision, days in approvals.items():
        PriceAlert.objects.create(
            company=security.company,
            decision=decision,
            security=security,
            days=[day.isoformat() for day in days],
            created_by=user,
        )
