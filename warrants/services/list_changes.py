"""How a holder list differs from the register, and the postings that make them agree."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.identity import mask
from issuers.base.numbers import show
from issuers.models import User
from warrants.models import HolderList
from warrants.models.holders import ADDRESS
from warrants.models.ledger import Kind
from warrants.rules.names import name_key
from warrants.services import ledger
from warrants.services.holders import add_cleaned, update_holders
from warrants.services.holdings import holdings, require_room_for_issues, totals
from warrants.services.list_matching import Known, Matching, Party
from warrants.services.pledges import pledges_on, record_listed_pledges
from warrants.services.posting import Entry

# What can have become of warrants that the register has and the list has not.
WAYS_OUT = (Kind.EXERCISE, Kind.CANCELLATION, Kind.LAPSE)


class Changes:
    def __init__(self, record: HolderList, matching: Matching, parties: Sequence[Party]) -> None:
        self.record, self.series, self.known = record, record.series, matching.known
        self.new = [party for party in parties if party.holder is None]
        self.before: dict[int, int] = dict(
            holdings(self.series, record.day).order_by().values_list("holder", "warrants")
        )
        self.after: Counter[int] = Counter()
        self.updates: dict[int, dict[str, Any]] = {}
        for party in parties:
            if party.holder:
                if party.holder not in self.after and (news := _news(party, self.known[party.holder])):
                    self.updates[party.holder] = news
                self.after[party.holder] += party.warrants
        self.listed = sum(party.warrants for party in parties)
        self.growth = self.listed - sum(self.before.values())
        self.pledges, self.unlisted_pledges = self._compare_pledges(matching.pledges)

    def check(self) -> None:
        if (issued := totals(self.series).issued + self.growth) > self.series.max_warrants:
            text = _(
                "The list has %(listed)s warrants. That would make %(issued)s issued, "
                "but %(series)s has at most %(most)s."
            )
            figures = {"listed": self.listed, "issued": issued, "most": self.series.max_warrants}
            raise Refusal(text % {"series": self.series, **{name: show(n) for name, n in figures.items()}})
        if self.growth > 0:
            require_room_for_issues(self.series, issued)

    def differences(self) -> list[tuple[str, str, int, int, bool]]:
        """Name, masked number, warrants before and after, and whether the holder is new. Largest first."""
        rows = []
        for key, change in self._changes().items():
            one, before = self.known[key], self.before.get(key, 0)
            rows.append((one.name, _masked(one._asdict()), before, before + change, False))
        rows += [
            (party.details["name"], _masked(party.details), 0, party.warrants, True) for party in self.new
        ]
        return sorted(rows, key=lambda row: -abs(row[3] - row[2]))

    def summary(self) -> dict[str, int]:
        return {
            "holders": len(self.after) + len(self.new),
            "warrants": self.listed,
            "registered": self.listed - self.growth,
            "new": len(self.new),
            "changed": len(self._changes()),
            "updated": len(self.updates),
            "pledges": len(self.pledges),
            "unlisted_pledges": self.unlisted_pledges,
        }

    def prepare(self) -> None:
        """What can be done for `post` before the company is locked."""
        for party in self.new:
            party.details = party.as_new_holder()

    def post(self, user: User, way_out: str, updates_details: bool) -> None:
        company, reason = self.series.company, str(self.record)
        keys = add_cleaned(
            user=user, company=company, cleaned=[one.details for one in self.new], reason=reason
        )
        for party, key in zip(self.new, keys, strict=True):
            party.holder = key
            party.details.clear()  # a long list's rows are much of the memory used
            self.after[key] = party.warrants
        if updates_details:
            update_holders(user=user, company=company, changes=self.updates, reason=reason)
        ledger.post(user=user, series=self.series, entries=list(self._entries(way_out)), origin=self.record)
        if pledges := [(party.holder or 0, pledgee, count) for party, pledgee, count in self.pledges]:
            record_listed_pledges(user=user, series=self.series, day=self.record.day, listed=pledges)

    def _changes(self) -> dict[int, int]:
        keys = sorted(self.before.keys() | self.after.keys())
        return {key: change for key in keys if (change := self.after[key] - self.before.get(key, 0))}

    def _entries(self, way_out: str) -> Iterator[Entry]:
        """What the total gains is issued and what it loses goes `way_out`; the rest has changed hands."""
        day, changes = self.record.day, self._changes()
        gained, lost = max(self.growth, 0), max(-self.growth, 0)
        for key, change in changes.items():
            if change > 0:
                gained -= (issued := min(gained, change))
                if issued:
                    yield Entry(Kind.ISSUE, day, issued, target=key)
                if change > issued:
                    yield Entry(Kind.LIST_CHANGE, day, change - issued, target=key)
        # The company's own come last, since it cannot have exercised them.
        for key in sorted(
            (key for key in changes if changes[key] < 0), key=lambda key: self.known[key].is_own
        ):
            lost -= (gone := min(lost, -changes[key]))
            for name, warrants in ((way_out, gone), (Kind.LIST_CHANGE, -changes[key] - gone)):
                if warrants:
                    yield Entry(Kind(name), day, warrants, source=key, overrides_pledges=True)

    def _compare_pledges(
        self, listed: Sequence[tuple[Party, str, int]]
    ) -> tuple[list[tuple[Party, str, int]], int]:
        """The pledges that are new, and how many standing ones the list does not have."""
        standing = pledges_on(self.series, self.record.day) | self.series.pledges.filter(released_on=None)
        known = {(holder, name_key(pledgee)) for holder, pledgee in standing.values_list("holder", "pledgee")}
        stated = {(party.holder, name_key(pledgee)) for party, pledgee, _warrants in listed}
        return [one for one in listed if (one[0].holder, name_key(one[1])) not in known], len(known - stated)


def _news(party: Party, known: Known) -> dict[str, Any]:
    """What the list adds or changes. A name stays as it is, and so does a number that is known."""
    stated = {name: value for name, value in party.details.items() if name != "name"}
    if "address" in stated and any(
        stated[name] != getattr(known, name) for name in ADDRESS if name in stated
    ):
        stated = dict.fromkeys(ADDRESS, "") | stated  # nothing of the old address stays in the new
    for name in ("identity_number", "foreign_id"):
        if getattr(known, name):
            stated.pop(name, None)
    return {name: value for name, value in stated.items() if value != getattr(known, name)}


def _masked(details: Mapping[str, Any]) -> str:
    number = details.get("identity_number") or details.get("foreign_id")
    return mask(number) if number else ""
