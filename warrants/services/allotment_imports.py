"""From a list that has been read to rows of an issue: who is who, and who may be a director."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.base.tables.problems import Problems
from issuers.models import Company, User
from issuers.services.access import act_on
from warrants.models import Allotment, Holder, UnitIssue
from warrants.readers.allotments import AllotmentRow
from warrants.rules.names import name_key
from warrants.rules.units import units_for_guarantee
from warrants.services import allotments, holders
from warrants.services.batches import batches
from warrants.services.issue_checks import reason_once_resolved, require_state


class Board:
    """Suggests conflicts of interest. Who represents a company, only the secretary knows."""

    def __init__(self, company: Company) -> None:
        self.directors = [(seat.user, name_key(seat.user.name)) for seat in company.directors()]

    def resembling(self, *names: str, email: str = "") -> list[User]:
        keys = {name_key(name) for name in names if name}
        return [user for user, key in self.directors if key in keys or user.email == email.lower()]

    def behind(self, row: Allotment) -> list[User]:
        return self.resembling(row.subscriber.name, row.person_behind, email=row.subscriber.email)


@dataclass
class Match:
    """`holder` is known by number. `namesakes` have only the name in common, so the user must choose."""

    row: AllotmentRow
    details: dict[str, Any]
    units: int
    directors: list[User]
    holder: Holder | None = None
    namesakes: list[Holder] = field(default_factory=list)
    remark: str = ""

    @property
    def person_behind(self) -> str:
        return self.row.name[:200] if self.row.through else ""


def match_rows(issue: UnitIssue, rows: Sequence[AllotmentRow]) -> list[Match]:
    """Refuses the list, with every faulty row, if the issue cannot take it."""
    allotments.require_room(len(rows))
    board, problems, matches, today = Board(issue.company), Problems(), [], timezone.localdate()
    for row in rows:
        try:
            cleaned = holders.clean_details(_details(row), today)
            units = allotments.units_of(issue, row.units, row.commitment)
        except Refusal as refusal:
            problems.add(row.row, str(refusal))
            continue
        details = {name: cleaned[name] for name in holders.DETAILS}
        directors = board.resembling(row.name, email=row.email)
        matches.append(Match(row, details, units, directors, remark=_remark(issue, row)))
    _find_holders(issue.company, matches)
    for match in matches:
        try:
            allotments.require_may_subscribe(
                issue, match.holder or Holder(company=issue.company, **match.details)
            )
        except Refusal as refusal:
            problems.add(match.row.row, str(refusal))
    problems.refuse()
    return matches


@transaction.atomic
def import_rows(
    *,
    user: User,
    issue: UnitIssue,
    rows: Sequence[AllotmentRow],
    chosen: Mapping[int, int | None] | None = None,
    replace: bool = False,
    marks_directors: bool = True,
    reason: str = "",
) -> list[Allotment]:
    """`chosen` answers for each row with namesakes, by its number: a holder's key, or None for a new one."""
    act_on(issue, user)
    require_state(issue, *allotments.BEFORE_ALLOTMENT)
    why = reason_once_resolved(issue, reason)
    matches = match_rows(issue, rows)
    _take_answers(matches, chosen or {}, user)
    _create_holders(issue, matches, user)
    if replace:
        allotments.delete_rows(issue.rows.all(), user, why)
    new = []
    for match in matches:
        assert match.holder
        directors = match.directors if marks_directors else []
        new.append(
            allotments.NewRow(
                match.holder,
                match.units,
                match.row.commitment,
                match.person_behind,
                bool(directors),
                directors,
            )
        )
    stored = allotments.insert_rows(issue, new, user, why)
    allotments.list_changed(issue)
    return stored


def _details(row: AllotmentRow) -> dict[str, Any]:
    identity = row.through_identity if row.through else row.identity
    return {
        "name": row.through or row.name,
        "identity_number": identity.number if identity else "",
        "foreign_id": row.through_foreign_id if row.through else row.foreign_id,
        **{name: getattr(row, name) for name in ("email", "address", "postcode", "city", "country")},
    }


def _remark(issue: UnitIssue, row: AllotmentRow) -> str:
    if row.units and row.commitment and issue.guarantee_percent:
        by_fee = units_for_guarantee(row.commitment, issue.guarantee_percent, issue.unit_price)
        if by_fee != row.units:
            return _("The guarantee fee would give %(units)s units.") % {"units": show(by_fee)}
    return ""


def _find_holders(company: Company, matches: list[Match]) -> None:
    def given(name: str) -> set[str]:
        return {match.details[name] for match in matches} - {""}

    by_number = holders.find_by_identity(company, given("identity_number"))
    by_name = holders.find_by_name(company, given("name"))
    abroad = {
        (holder.foreign_id, holder.country): holder.current
        for batch in batches(given("foreign_id"))
        for holder in company.holder_set.filter(foreign_id__in=batch).select_related("merged_into")
    }
    for match in matches:
        details, number = match.details, match.details["identity_number"]
        match.holder = by_number.get(number) or abroad.get((details["foreign_id"], details["country"]))
        if match.holder is None:
            # Two Swedish numbers that differ are two people, whatever their names.
            namesakes = by_name.get(details["name"], [])
            match.namesakes = [holder for holder in namesakes if not (number and holder.identity_number)]
        elif match.holder.name_key != name_key(details["name"]):
            known_as = _("The number belongs to the holder %(name)s.") % {"name": match.holder}
            match.remark = f"{match.remark} {known_as}".strip()


def _take_answers(matches: list[Match], chosen: Mapping[int, int | None], user: User) -> None:
    problems = Problems()
    for match in matches:
        if not match.namesakes:
            continue
        options: dict[int | None, Holder | None] = {None: None, **{each.pk: each for each in match.namesakes}}
        if (key := chosen.get(match.row.row, 0)) not in options:
            text = _("Say whether %(name)s is the holder who already has that name.")
            problems.add(match.row.row, text % {"name": match.details["name"]})
        elif holder := options[key]:
            match.holder = holder
            if missing := {
                name: value for name, value in match.details.items() if value and not getattr(holder, name)
            }:
                holders.update_holder(user=user, holder=holder, **missing)
    problems.refuse()


def _create_holders(issue: UnitIssue, matches: list[Match], user: User) -> None:
    """Rows share a new holder only if they share a number or a company. Two people may share a name."""
    groups: dict[object, list[Match]] = {}
    for index, match in enumerate(matches):
        if match.holder is None:
            details = match.details
            foreign = details["foreign_id"] and (details["foreign_id"], details["country"])
            company = match.row.through and name_key(match.row.through)
            groups.setdefault(details["identity_number"] or foreign or company or index, []).append(match)
    rows = [group[0].details for group in groups.values()]
    created = holders.create_holders(user=user, company=issue.company, rows=rows, reason=issue.name)
    for group, holder in zip(groups.values(), created, strict=True):
        for match in group:
            match.holder = holder
