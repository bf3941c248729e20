"""A list of holders: from Euroclear, or a register that a company has kept itself."""

import re
from dataclasses import dataclass
from datetime import date
from functools import partial

from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.identity import Identity
from issuers.base.tables import NO_ANSWERS, Answers
from issuers.base.tables.figures import read_count
from issuers.base.tables.grid import Row, StoredNumber
from issuers.base.tables.headings import fold
from issuers.base.tables.problems import shorten, show_rows
from issuers.base.tables.sheets import read_sheet
from issuers.base.tables.table import Reading, Table
from warrants.readers.list_columns import HOLDERS
from warrants.readers.lists import Figures, PartyList

_LANGUAGES = dict.fromkeys(("sv", "se", "swe", "svse", "svenska", "swedish"), "sv") | dict.fromkeys(
    ("en", "eng", "engb", "enus", "engelska", "english"), "en"
)
_IS_NOMINEE = re.compile("ja?|yes|[xy1]|true|sant|forvaltar(e|konto|registrera[dt])|nominee(account)?")
_IS_NOT = re.compile(
    "|n|nej|no|0|false|falskt|agare|(direkt|agar)(konto|registrera[dt])?|direct|owner(account)?"
)
_FOR_OWNERS = re.compile("i ägares ställe", re.IGNORECASE)
_CARE_OF = re.compile(r"^c/o\b[.:]? ?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class HolderRow:
    """Text that the list lacks is empty."""

    row: int
    name: str
    warrants: int
    identity: Identity | None = None
    foreign_id: str = ""
    care_of: str = ""
    address: str = ""
    postcode: str = ""
    city: str = ""
    country: str = ""  # "SE" for Sweden; any other as the list writes it
    email: str = ""
    language: str = ""  # "sv" or "en"
    account: str = ""
    custody_account: str = ""
    is_nominee: bool = False  # the holder is a nominee, and holds for others
    nominee: str = ""  # the nominee through which the holder owns
    pledgee: str = ""


@dataclass(kw_only=True)
class HolderList(Reading):
    rows: list[HolderRow]
    stated_total: int | None = None  # it agrees with the rows


def read_holders(content: bytes, answers: Answers = NO_ANSWERS, *, today: date | None = None) -> HolderList:
    """Raises `Question` where the list leaves something open, and `Refusal` with every faulty row."""
    table = Table(read_sheet(content, answers, HOLDERS), answers, HOLDERS)
    parties = PartyList(table, answers, {"warrants": read_count}, today or timezone.localdate())
    table.sheet.lines.clear()  # nothing here reads them, and a long list needs the room
    rows = [_holder(parties, *entry) for entry in parties.entries()]
    parties.note_repeats(
        (
            row.row,
            row.name,
            (row.identity or row.name.casefold(), row.account, row.custody_account, row.nominee),
        )
        for row in rows
    )
    warnings = parties.finish(rows)
    for key in ("account", "custody_account"):
        if numeric := [number for number, cell in table.column(key) if isinstance(cell, StoredNumber)]:
            warning = _('"%(column)s" is stored as numbers, so any leading zeros are lost. Rows: %(rows)s.')
            warnings.append(warning % {"column": table.name(key), "rows": show_rows(numeric)})
    if any(row.is_nominee for row in rows) and any(row.nominee for row in rows):
        warnings.append(
            _("The list has both nominees and owners behind nominees. Warrants may be counted twice.")
        )
    total = parties.stated_total.get("warrants")
    return HolderList(
        rows=rows, stated_total=None if total is None else int(total), **table.reading(warnings)
    )


def _holder(parties: PartyList, row: Row, name: str, figures: Figures) -> HolderRow:
    text = partial(parties.text, row)
    identity, foreign_id = parties.identity(
        row, "identity_number" if text("identity_number") else "organisation_number"
    )
    for key in ("account", "custody_account", "foreign_id"):
        parties.is_rounded(row, key)
    nominee = fold(text("nominee"))
    return HolderRow(
        row=row.number,
        name=name,
        warrants=int(figures.get("warrants", 0)),
        identity=identity,
        foreign_id=text("foreign_id") or foreign_id,
        care_of=_CARE_OF.sub("", text("care_of")),
        address=", ".join(filter(None, (text("address"), text("address_2")))),
        postcode=text("postcode"),
        city=text("city"),
        country=parties.country(row),
        email=parties.email(row),
        language=_language(parties, row),
        account=text("account"),
        custody_account=text("custody_account"),
        is_nominee=bool(_IS_NOMINEE.fullmatch(nominee) or _FOR_OWNERS.search(name)),
        nominee="" if _IS_NOMINEE.fullmatch(nominee) or _IS_NOT.fullmatch(nominee) else text("nominee"),
        pledgee="" if _IS_NOT.fullmatch(fold(text("pledgee"))) else text("pledgee"),
    )


def _language(parties: PartyList, row: Row) -> str:
    stated = parties.text(row, "language")
    if not stated:
        return ""
    if fold(stated) not in _LANGUAGES:
        note = _('Letters are written in Swedish or English, so "%(text)s" was read as English.')
        parties.notes.add(row.number, note % {"text": shorten(stated)})
    return _LANGUAGES.get(fold(stated), "en")
