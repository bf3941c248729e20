"""Which holder each row of a holder list is about. What is not certain is asked."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.identity import mask
from issuers.base.numbers import show
from issuers.base.tables import Answers, Ask
from issuers.base.tables.problems import Problems
from issuers.models import Company
from warrants.models import Holder
from warrants.models.holders import ADDRESS
from warrants.readers.holders import HolderRow
from warrants.rules.names import name_key, words
from warrants.services.holders import DEFAULTS, clean_details

NEW, SAME, NO_ROW = "new", "same", "none"
MOST_ASKED_SINGLY = 30  # more plain matches by name than this are confirmed all at once
MOST_CANDIDATES = 20
ACCOUNT_LENGTH = 200
_FOR_OWNERS = re.compile("i ägares ställe", re.IGNORECASE)


class Known(NamedTuple):
    pk: int
    merged_into: int | None
    name: str
    name_key: str
    identity_number: str
    foreign_id: str
    is_nominee: bool
    is_own: bool
    care_of: str
    address: str
    postcode: str
    city: str
    country: str
    email: str
    language: str
    account: str


@dataclass(slots=True)
class Party:
    """The rows about one holder. `details` has only what the list states."""

    row: int
    name_key: str
    sort_key: str
    details: dict[str, Any]
    warrants: int = 0
    holder: int | None = None

    def as_new_holder(self) -> dict[str, Any]:
        return DEFAULTS | self.details | {"name_key": self.name_key, "sort_key": self.sort_key}


@dataclass
class Matching:
    company: Company
    answers: Answers
    asks: list[Ask] = field(default_factory=list)
    unanswered: list[Ask] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    known: dict[int, Known] = field(default_factory=dict)
    pledges: list[tuple[Party, str, int]] = field(default_factory=list)

    def parties(self, rows: list[HolderRow], today: date) -> list[Party]:
        """It empties `rows`, to make room for the known holders."""
        parties = self._gather(self._without_double_counting(rows), today)
        rows.clear()
        holders = Holder.objects.filter(company=self.company).order_by("pk").values_list(*Known._fields)
        self.known = {row[0]: Known(*row) for row in holders.iterator()}
        self._match_by_name(list(self._match_by_number(parties)))
        return parties

    def _answer(self, ask: Ask) -> str | None:
        if (answer := self.answers.get(ask.key)) in dict(ask.choices):
            self.asks.append(Ask(ask.key, ask.text, ask.choices, answer))
            return answer
        self.unanswered.append(ask)
        return None

    def _without_double_counting(self, rows: Sequence[HolderRow]) -> Sequence[HolderRow]:
        """A nominee counts as the holder, so the owners behind one that has a row of its own are left out."""
        behind: dict[str, list[HolderRow]] = defaultdict(list)
        for row in rows:
            if row.nominee and not row.is_nominee:
                behind[name_key(row.nominee)].append(row)
        lumps: dict[str, list[HolderRow]] = defaultdict(list)
        for row in rows if behind else ():
            key = name_key(_FOR_OWNERS.sub("", row.name))
            if row.is_nominee or (key in behind and not row.nominee):
                lumps[key].append(row)
        left_out: set[int] = set()
        for key, owners in behind.items() if lumps else ():
            if lump := lumps.get(self._lump_of(key, owners[0], lumps) or ""):
                left_out.update(owner.row for owner in owners)
                text = _(
                    "%(name)s counts as the holder of %(held)s warrants. The owners behind it, "
                    "with %(owned)s, were left out so that nothing is counted twice."
                )
                held, owned = (show(sum(row.warrants for row in part)) for part in (lump, owners))
                self.warnings.append(text % {"name": lump[0].name, "held": held, "owned": owned})
        return [row for row in rows if row.row not in left_out]

    def _lump_of(self, key: str, owner: HolderRow, lumps: dict[str, list[HolderRow]]) -> str | None:
        if any(row.is_nominee for row in lumps.get(key, ())):
            return key
        alike = [other for other in lumps if set(key.split()) <= set(other.split())]
        choices = [(other, rows[0].name) for other, rows in lumps.items()]
        return self._answer(
            Ask(
                f"nominee.{owner.row}",
                _('Which row already includes the owners behind "%(name)s"?') % {"name": owner.nominee},
                [*choices, (NO_ROW, _("None: count the owners themselves"))],
                alike[0] if len(alike) == 1 else None,
            )
        )

    def _gather(self, rows: Sequence[HolderRow], today: date) -> list[Party]:
        parties: dict[object, Party] = {}
        problems = Problems()
        for row in rows:
            stated = {name: getattr(row, name) for name in ("name", "foreign_id", "is_nominee", *ADDRESS)}
            stated |= {
                "email": row.email,
                "language": row.language,
                "account": row.account or row.custody_account,
            }
            try:
                cleaned = clean_details({name: value for name, value in stated.items() if value}, today)
            except Refusal as refusal:
                problems.add(row.row, refusal)
                continue
            details = {name: cleaned[name] for name, value in stated.items() if value and cleaned[name]}
            who: object
            if row.identity:
                who = details["identity_number"] = row.identity.number
            elif row.foreign_id:
                who = (cleaned["foreign_id"], cleaned["country"])
            else:
                who = tuple(cleaned[name] for name in ("name_key", "account", "address", "postcode", "email"))
            party = parties.setdefault(who, Party(row.row, cleaned["name_key"], cleaned["sort_key"], details))
            party.warrants += row.warrants
            if party.details is not details:
                accounts = {*_accounts(party.details.get("account", "")), *_accounts(cleaned["account"])}
                party.details = details | party.details
                if 0 < len(joined := ", ".join(sorted(accounts))) <= ACCOUNT_LENGTH:
                    party.details["account"] = joined
            if row.pledgee:
                self.pledges.append((party, row.pledgee, row.warrants))
        problems.refuse()
        return list(parties.values())

    def _match_by_number(self, parties: Sequence[Party]) -> Iterator[Party]:
        """Gives those that it finds no holder for."""
        numbered: dict[object, int] = {}
        for one in self.known.values():
            if one.identity_number:
                numbered[one.identity_number] = one.merged_into or one.pk
            if one.foreign_id:
                numbered[one.foreign_id, one.country] = one.merged_into or one.pk
        strangers = Problems()
        for party in parties:
            stated = party.details
            party.holder = numbered.get(stated.get("identity_number")) or numbered.get(
                (stated.get("foreign_id"), stated.get("country", ""))
            )
            if party.holder is None:
                yield party
            elif (known := self.known[party.holder]).name_key != party.name_key and not (
                set(words(known.name)) & set(party.name_key.split()) - {"ab"}
            ):
                text = _(
                    "%(name)s has the identity number of the holder %(other)s, and is taken to be the same."
                )
                strangers.add(party.row, text % {"name": stated["name"], "other": known.name})
        self.warnings += strangers.sentences()

    def _match_by_name(self, parties: Sequence[Party]) -> None:
        named: dict[str, list[Known]] = defaultdict(list)
        for one in self.known.values() if parties else ():
            named[one.name_key].append(one)
        open_matches = []
        for party in parties:
            namesakes = [one for one in named.get(party.name_key, ()) if self._may_be(party, one)]
            accounts = _accounts(party.details.get("account", ""))
            if (
                len(sure := self._current([one for one in namesakes if accounts & _accounts(one.account)]))
                == 1
            ):
                party.holder = sure[0].pk
            elif namesakes:
                alike = self._current([one for one in namesakes if _has_same_contact(party, one)])
                candidates = list(dict.fromkeys([*alike, *self._current(namesakes)]))[:MOST_CANDIDATES]
                open_matches.append((party, candidates, len(alike) == 1 or len(candidates) == 1))
        plain = [(party, candidates[0]) for party, candidates, is_plain in open_matches if is_plain]
        if len(plain) > MOST_ASKED_SINGLY:
            self._confirm_together(plain)
        for party, candidates, is_plain in open_matches:
            if not is_plain or len(plain) <= MOST_ASKED_SINGLY:
                self._confirm(party, candidates, is_plain)

    def _current(self, holders: Sequence[Known]) -> list[Known]:
        return list(dict.fromkeys(self.known[one.merged_into or one.pk] for one in holders))

    def _may_be(self, party: Party, one: Known) -> bool:
        """Not if both have Swedish numbers: they differ, or they would have matched."""
        return not (
            party.details.get("identity_number") and self.known[one.merged_into or one.pk].identity_number
        )

    def _confirm(self, party: Party, candidates: Sequence[Known], is_plain: bool) -> None:
        who = ", ".join(filter(None, (party.details.get(name) for name in ("name", "address", "city"))))
        choices = [(str(one.pk), _describe(one)) for one in candidates]
        ask = Ask(
            f"match.{party.row}",
            _("Row %(row)s: who is %(name)s?") % {"row": party.row, "name": who},
            [*choices, (NEW, _("Someone else: add a new holder"))],
            choices[0][0] if is_plain else None,
        )
        if (answer := self._answer(ask)) and answer != NEW:
            party.holder = int(answer)

    def _confirm_together(self, matches: Sequence[tuple[Party, Known]]) -> None:
        text = _("%(count)s rows match a known holder by name alone, such as %(names)s. Who are they?")
        examples = "; ".join(one.name for _party, one in matches[:3])
        choices = [(SAME, _("The known holders")), (NEW, _("Others: add them as new holders"))]
        ask = Ask("match.all", text % {"count": show(len(matches)), "names": examples}, choices)
        for party, one in matches if self._answer(ask) == SAME else ():
            party.holder = one.pk


def _accounts(text: str) -> set[str]:
    return set(text.split(", ")) - {""}


def _has_same_contact(party: Party, one: Known) -> bool:
    return all(party.details.get(name, "") == getattr(one, name) for name in ("address", "postcode", "email"))


def _describe(one: Known) -> str:
    number = one.identity_number or one.foreign_id
    return ", ".join(filter(None, (one.name, number and mask(number), one.address, one.city, one.email)))
