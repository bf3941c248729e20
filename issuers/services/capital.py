"""A company's shares and share capital over time."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import CapitalRecord, Company, ShareClass, ShareCount, User
from issuers.services.access import act_on, remove, store
from issuers.services.decisions import facts_changed


class Holding(NamedTuple):
    """A class's shares, and how many of them the company holds itself."""

    shares: int
    treasury_shares: int = 0


def capital_history(company: Company) -> QuerySet[CapitalRecord]:
    """Newest first."""
    return company.capitalrecord_set.prefetch_related("counts__share_class")


def capital_on(company: Company, day: date) -> CapitalRecord | None:
    return capital_history(company).filter(day__lte=day).first()


def outside_articles(company: Company, *, share_capital: Fraction, shares: int) -> list[str]:
    """A sentence for each limit in the articles that these totals break."""
    limits: list[tuple[Fraction | int, Fraction | int | None, Fraction | int | None, str]] = [
        (share_capital, company.min_capital, company.max_capital, _("The share capital")),
        (shares, company.min_shares, company.max_shares, _("The number of shares")),
    ]
    broken = []
    for figure, lowest, highest, what in limits:
        names = {"what": what, "figure": show(figure)}
        if lowest and figure < lowest:
            text = _("%(what)s, %(figure)s, is below the articles' limit of %(limit)s.")
            broken.append(text % {**names, "limit": show(lowest)})
        if highest and figure > highest:
            text = _("%(what)s, %(figure)s, is above the articles' limit of %(limit)s.")
            broken.append(text % {**names, "limit": show(highest)})
    return broken


@transaction.atomic
def record_capital(
    *,
    user: User,
    company: Company,
    day: date,
    share_capital: Fraction,
    holdings: Mapping[ShareClass, Holding],
    currency: str | None = None,
    note: str = "",
) -> CapitalRecord:
    act_on(company, user)
    record = CapitalRecord(
        company=company,
        day=day,
        share_capital=share_capital,
        currency=currency or company.currency,
        note=note,
    )
    return _save(record, user, holdings)


@transaction.atomic
def record_increase(
    *,
    user: User,
    company: Company,
    day: date,
    share_class: ShareClass,
    shares: int,
    share_capital: Fraction,
    currency: str,
    note: str = "",
) -> CapitalRecord:
    """Add new shares and their capital to the totals of `day`, and to those of every later increase.

    Totals that were stated for a later day stand as stated: see `stated_after`.
    """
    act_on(company, user)
    record = CapitalRecord(
        company=company,
        day=day,
        share_capital=share_capital,
        currency=currency,
        note=note,
        added_class=share_class,
        added_shares=shares,
        added_capital=share_capital,
    )
    _add_up(record, capital_on(company, day), user)
    _follow_up(company, user)
    return record


def stated_after(record: CapitalRecord) -> CapitalRecord | None:
    """The next totals that someone has stated. Only they know whether these include the increase."""
    later = Q(day__gt=record.day) | Q(day=record.day, pk__gt=record.pk)
    return record.company.capitalrecord_set.filter(later, added_class=None).last()


@transaction.atomic
def undo_increase(*, user: User, record: CapitalRecord, reason: str) -> None:
    """For the service that recorded it."""
    act_on(record, user)
    _remove(record, user, reason)


@transaction.atomic
def correct_capital(
    *,
    user: User,
    record: CapitalRecord,
    day: date,
    share_capital: Fraction,
    holdings: Mapping[ShareClass, Holding],
    currency: str,
    note: str = "",
) -> CapitalRecord:
    act_on(record, user)
    _require_stated(record)
    record.day, record.share_capital, record.currency, record.note = day, share_capital, currency, note
    return _save(record, user, holdings)


@transaction.atomic
def remove_capital(*, user: User, record: CapitalRecord) -> None:
    act_on(record, user)
    _require_stated(record)
    if record.company.capitalrecord_set.count() == 1:
        raise Refusal(_("The company needs at least one entry of shares and capital. Correct it instead."))
    _remove(record, user)


def _require_stated(record: CapitalRecord) -> None:
    if record.is_increase:
        raise Refusal(_("This entry follows from a registration of new shares. Correct that instead."))


def _remove(record: CapitalRecord, user: User, reason: str | None = None) -> None:
    for count in record.counts.all():
        remove(count, user, reason)
    remove(record, user, reason)
    _follow_up(record.company, user)


def _save(record: CapitalRecord, user: User, holdings: Mapping[ShareClass, Holding]) -> CapitalRecord:
    _store_totals(record, user, holdings)
    _follow_up(record.company, user)
    return record


def _store_totals(record: CapitalRecord, user: User, holdings: Mapping[ShareClass, Holding]) -> None:
    if any(holding.treasury_shares > holding.shares for holding in holdings.values()):
        raise Refusal(_("The company cannot hold more shares than there are."))
    store(record, user)
    for share_class, holding in holdings.items():
        count = ShareCount.objects.filter(record=record, share_class=share_class).first() or ShareCount(
            company=record.company, record=record, share_class=share_class
        )
        count.shares, count.treasury_shares = holding
        store(count, user)
    if not record.shares:
        raise Refusal(_("The company must have at least one share."))


def _holdings(record: CapitalRecord) -> dict[ShareClass, Holding]:
    counts = ShareCount.objects.filter(record=record).select_related("share_class")
    return {count.share_class: Holding(count.shares, count.treasury_shares) for count in counts}


def _add_up(increase: CapitalRecord, before: CapitalRecord | None, user: User) -> None:
    assert increase.added_class and increase.added_shares is not None and increase.added_capital is not None
    if before is None:
        text = _("The increase of %(day)s needs an earlier entry of the company's shares and capital.")
        raise Refusal(text % {"day": increase.day})
    if before.currency != increase.currency:
        text = _("The increase of %(day)s is in %(currency)s, but the capital before it is in %(other)s.")
        raise Refusal(text % {"day": increase.day, "currency": increase.currency, "other": before.currency})
    stored = _holdings(increase) if increase.pk else {}
    holdings = dict.fromkeys(stored, Holding(0)) | _holdings(before)
    held = holdings.get(increase.added_class, Holding(0))
    holdings[increase.added_class] = held._replace(shares=held.shares + increase.added_shares)
    capital = before.share_capital + increase.added_capital
    if (holdings, capital) != (stored, increase.share_capital):
        increase.share_capital = capital
        _store_totals(increase, user, holdings)


def _follow_up(company: Company, user: User) -> None:
    company.refresh_from_db()
    before = None
    for record in company.capitalrecord_set.reverse():
        if record.is_increase:
            _add_up(record, before, user)
        before = record
    company.currency = capital_history(company)[0].currency
    store(company, user)
    facts_changed(company)
