"""What an issuing agent's list would add: whose each row is, and whether it has been entered before."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.numbers import show, show_amount
from issuers.base.tables.problems import Problems, shorten, show_rows
from warrants.models import Holder, Series, Subscription
from warrants.models.subscriptions import STANDING
from warrants.readers.subscriptions import SubscriptionRow
from warrants.services.batches import batches
from warrants.services.holders import find_by_name
from warrants.services.subscriptions import Application, Intake
from warrants.services.windows import Windows


@dataclass(frozen=True)
class Plan:
    intake: Intake
    new: list[tuple[int, Subscription]]  # each with its row
    known: int
    warnings: list[str]


def plan_import(series: Series, rows: Sequence[SubscriptionRow], day: date | None) -> Plan:
    """`day` is for rows without a day of receipt. Raises `Refusal` with every faulty row."""
    problems, remarks = Problems(), Problems()
    finder, windows = _Finder(series, rows), Windows(series)
    applications = []
    times: Counter[object] = Counter()
    for row in rows:
        try:
            holder = finder.find(row)
            if not (received_on := row.received_on or day):
                raise Refusal(_("The day of receipt is missing. Add it, or give one for the whole list."))
        except Refusal as refusal:
            problems.add(row.row, refusal)
            continue
        times[content := (holder.pk, str(received_on), row.warrants or -(row.shares or 0))] += 1
        # An agent may number its notices anew in each exercise period.
        period = windows.on(received_on, holder).period
        key = fingerprint([period, row.reference] if row.reference else [*content, times[content]])
        stated = {name: getattr(row, name) for name in ("warrants", "shares", "net_strike", "account")}
        details: dict[str, Any] = {"certificates": None, "agent_reference": row.reference, "list_key": key}
        applications.append((row, Application(holder=holder, received_on=received_on, **stated, **details)))

    earlier = _Earlier(series, {application.list_key for _row, application in applications})
    intake, new, known = Intake(series, {application.holder for _row, application in applications}), [], 0
    for row, application in applications:
        try:
            if earlier.has(application, row, remarks):
                known += 1
                continue
            notice = intake.accept(application)
        except Refusal as refusal:
            problems.add(row.row, refusal)
            continue
        if row.amount is not None and notice.price is not None and row.amount != notice.amount:
            text = _("The list gives the amount as %(stated)s, but the terms give %(amount)s.")
            remarks.add(
                row.row, text % {"stated": show_amount(row.amount), "amount": show_amount(notice.amount)}
            )
        new.append((row.row, notice))
        if len(new) > limits.MAX_NEW_RECORDS:
            text = _("The list has more than %(most)s new notices. Split it, and import one part at a time.")
            raise Refusal(text % {"most": show(limits.MAX_NEW_RECORDS)})
    problems.refuse()
    warnings = remarks.sentences()
    if by_name := finder.by_name_alone & {number for number, _notice in new}:
        warnings.append(
            _("These rows are matched to a holder by name alone: %(rows)s.") % {"rows": show_rows(by_name)}
        )
    if any(notice.holder_id in intake.certificates for _number, notice in new):
        warnings.append(_("Some of the holders have certificates. Check that the agent has taken them in."))
    return Plan(intake, new, known, warnings)


class _Earlier:
    """A row is known by its key, or else as a notice with the same holder, day and number."""

    def __init__(self, series: Series, listed_keys: set[str]) -> None:
        self.by_key: dict[str, tuple[int, int, int, int]] = {}
        self.others: dict[tuple[int, date], list[tuple[int, int, int, str]]] = defaultdict(list)
        names = ("holder", "holder__merged_into", "received_on", "number", "warrants", "shares")
        rows = series.subscriptions.order_by("pk").values_list("list_key", "stage", "agent_reference", *names)
        for key, stage, reference, holder, merged_into, day, number, warrants, shares in rows:
            if key in listed_keys:
                self.by_key[key] = (number, merged_into or holder, warrants, shares)
            elif stage in STANDING:
                self.others[merged_into or holder, day].append((number, warrants, shares, reference))

    def has(self, application: Application, row: SubscriptionRow, remarks: Problems) -> bool:
        if found := self.by_key.get(application.list_key):
            number, holder, warrants, shares = found
            if holder != application.holder.pk or not _is_for(application, warrants, shares):
                text = _(
                    "The row was imported as notice no. %(number)s, which now differs from it. It is left "
                    "out."
                )
                remarks.add(row.row, text % {"number": number})
            return True
        candidates = self.others.get((application.holder.pk, application.received_on), [])
        for index, (number, warrants, shares, reference) in enumerate(candidates):
            if _is_for(application, warrants, shares) and not (reference and row.reference):
                del candidates[index]
                text = _(
                    "It is taken to be notice no. %(number)s, which has the same holder, day and number."
                )
                remarks.add(row.row, text % {"number": number})
                return True
        return False


def _is_for(application: Application, warrants: int, shares: int) -> bool:
    return warrants == application.warrants if application.warrants else shares == application.shares


class _Finder:
    def __init__(self, series: Series, rows: Sequence[SubscriptionRow]) -> None:
        holders = series.company.holder_set.select_related("merged_into")
        self.in_series = set(series.balances.values_list("holder", flat=True))
        self.by_number: dict[str, list[Holder]] = defaultdict(list)
        for column, numbers in (
            ("identity_number", {row.identity.number for row in rows if row.identity}),
            ("foreign_id", {row.foreign_id.upper() for row in rows if row.foreign_id}),
        ):
            for batch in batches(numbers):
                for holder in holders.filter(**{f"{column}__in": batch}):
                    self.by_number[getattr(holder, column)].append(holder.current)
        unplaced = [row for row in rows if not self._numbered(row) or row.nominee]
        self.by_name = find_by_name(
            series.company, {name for row in unplaced for name in (row.name, row.nominee) if name}
        )
        self.by_name_alone: set[int] = set()

    def find(self, row: SubscriptionRow) -> Holder:
        """A nominee counts as the holder of what it holds for the subscriber."""
        found = self._named(row.nominee) or self._numbered(row)
        if not found:
            found = [one for one in self._named(row.name) if not (row.identity and one.identity_number)]
            found = [one for one in found if not (row.foreign_id and one.foreign_id)]
            on_account = [one for one in found if row.account and row.account in one.account.split(", ")]
            if not on_account:
                self.by_name_alone.add(row.row)
            found = on_account or found
        if len(found) == 1:
            return found[0]
        if found:
            text = _('Several holders could be "%(name)s". Add the identity number or the account.')
        else:
            text = _(
                '"%(name)s" is not in the register of this series. '
                "Check the identity number, or record the holding first."
            )
        raise Refusal(text % {"name": shorten(row.name)})

    def _numbered(self, row: SubscriptionRow) -> list[Holder]:
        number = row.identity.number if row.identity else row.foreign_id.upper()
        return [one for one in dict.fromkeys(self.by_number.get(number, ())) if one.pk in self.in_series]

    def _named(self, name: str) -> list[Holder]:
        return [one for one in self.by_name.get(name, ()) if one.pk in self.in_series]
