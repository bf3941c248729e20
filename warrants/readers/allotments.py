"""An allotment list (Bilaga A): typed, pasted, or saved from a spreadsheet."""

import re
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from itertools import dropwhile

from django.utils import timezone

from issuers.base.identity import Identity, looks_swedish
from issuers.base.tables import NO_ANSWERS, Answers
from issuers.base.tables.delimited import GAPS, WIDE_GAP
from issuers.base.tables.figures import read_amount, read_count
from issuers.base.tables.grid import Row, Sheet
from issuers.base.tables.headings import HEAD_ROWS, is_total_label
from issuers.base.tables.sheets import read_sheet
from issuers.base.tables.table import Reading, Table, holds_data
from warrants.readers.allotment_lines import ORDINAL, part_lines
from warrants.readers.list_columns import ALLOTMENTS, EMAIL, IDENTITY, SUBSCRIBER, UNITS, is_amount, is_wordy
from warrants.readers.lists import FigureReader, Figures, PartyList


@dataclass(frozen=True, slots=True)
class AllotmentRow:
    """A row has units, a guarantee commitment, or both. Text that the list lacks is empty."""

    row: int
    name: str
    units: int | None = None
    commitment: Fraction | None = None
    identity: Identity | None = None
    foreign_id: str = ""
    through: str = ""  # the company by which the person subscribes
    through_identity: Identity | None = None
    through_foreign_id: str = ""
    email: str = ""
    address: str = ""
    postcode: str = ""
    city: str = ""
    country: str = ""


@dataclass(kw_only=True)
class AllotmentList(Reading):
    rows: list[AllotmentRow]
    stated_total: int | None = None  # of units; it agrees with the rows


def read_allotments(
    content: bytes, answers: Answers = NO_ANSWERS, *, today: date | None = None
) -> AllotmentList:
    """Raises `Question` where the list leaves something open, and `Refusal` with every faulty row."""
    table = Table(_with_columns(read_sheet(content, answers, ALLOTMENTS), answers), answers, ALLOTMENTS)
    readers: dict[str, FigureReader] = {"units": read_count, "commitment": read_amount}
    parties = PartyList(table, answers, readers, today or timezone.localdate())
    rows = [_allotment(parties, *entry) for entry in parties.entries()]
    parties.note_repeats(
        (row.row, row.name, (row.identity or row.name.casefold(), row.through)) for row in rows
    )
    total = parties.stated_total.get("units")
    return AllotmentList(
        rows=rows, stated_total=None if total is None else int(total), **table.reading(parties.finish(rows))
    )


def _allotment(parties: PartyList, row: Row, name: str, figures: Figures) -> AllotmentRow:
    through = parties.text(row, "through")
    own, company = parties.identity(row, "identity_number"), parties.identity(row, "organisation_number")
    if through in ("", name):
        through, own, company = "", own if any(own) else company, (None, "")
    elif own[0] and own[0].kind == "organisation" and not any(company):
        own, company = company, own
    return AllotmentRow(
        row=row.number,
        name=re.sub(r"^[0-9]{1,4}[.)] ", "", name),  # the number of the row
        units=int(figures["units"]) if "units" in figures else None,
        commitment=Fraction(figures["commitment"]) if "commitment" in figures else None,
        identity=own[0],
        foreign_id=own[1],
        through=through,
        through_identity=company[0],
        through_foreign_id=company[1],
        email=parties.email(row),
        country=parties.country(row),
        **{key: parties.text(row, key) for key in ("address", "postcode", "city")},
    )


def _with_columns(sheet: Sheet, answers: Answers) -> Sheet:
    """Give columns and headings to a list that was pasted or typed without them."""
    if sheet.delimiter == "\t":
        sheet = _without_tab_stops(sheet)
    if not _is_running_text(sheet):
        return _with_headings(sheet)
    lines = enumerate(sheet.lines, 1) if sheet.lines else ((row.number, row.text) for row in sheet.rows)
    filled = {row.number for row in sheet.rows}
    parted = part_lines([(number, line) for number, line in lines if number in filled], answers)
    return replace(parted, warnings=sheet.warnings + parted.warnings)


def _is_running_text(sheet: Sheet) -> bool:
    known = max(ALLOTMENTS.count_known(row.cells) for row in sheet.rows[:HEAD_ROWS])
    if sheet.delimiter in GAPS:
        return not (
            sheet.delimiter == WIDE_GAP and known >= 2 and max(len(row.cells) for row in sheet.rows) > 2
        )
    if sheet.delimiter == "\t" and all(len(row.filled) <= 2 for row in sheet.rows):
        rows = dropwhile(lambda row: known >= 2 and len(row.cells) == 1, sheet.rows)  # past the titles
        return any(len(row.cells) == 1 and re.search(" [0-9]+$", row.text) for row in rows)
    if known >= 2:
        return False
    if sheet.delimiter == ",":  # the commas may be those of "Lönn, Åsa 1 250" or of "Åsa Lönn 1,250"
        lines = [sheet.lines[row.number - 1] for row in sheet.rows if len(row.cells) > 1 and holds_data(row)]
        grouping = all(re.search(r"\s[0-9]+(,[0-9]+)+(\s|$)", line) for line in lines)
        return grouping or 2 * len(lines) < len(sheet.rows) - 2
    return all(len(row.filled) == 1 for row in sheet.rows)


def _without_tab_stops(sheet: Sheet) -> Sheet:
    """In a word processor, names and numbers are lined up with as many tabs as it takes."""
    rows = []
    for row in sheet.rows:
        cells = row.filled
        if len(cells) == 3 and (ORDINAL.fullmatch(cells[0]) or not any(map(str.isalnum, cells[0]))):
            cells = cells[1:]
        if len(cells) > 2 or (len(cells) == 2 and not any(map(is_wordy, cells))):
            return sheet
        rows.append(Row(row.number, cells if len(cells) == 2 else row.cells))
    return replace(sheet, rows=rows)


def _with_headings(sheet: Sheet) -> Sheet:
    """Headings for a table that has none, if each column can be only one thing."""
    first = next(
        (index for index, row in enumerate(sheet.rows) if holds_data(row) and len(row.filled) > 1), 0
    )
    titles, body = sheet.rows[:first], sheet.rows[first:]
    if any(len(row.filled) > 1 for row in titles) or any(
        ALLOTMENTS.count_known(row.cells) > 1 for row in body[:HEAD_ROWS]
    ):
        return sheet
    rows = [row for row in body if len(row.filled) > 1 and not any(map(is_total_label, row.cells))]
    width = max(len(row.cells) for row in body)
    columns = [[row.cells[index] if index < len(row.cells) else "" for row in rows] for index in range(width)]
    headings = [_heading(cells, may_count_rows=index == 0) for index, cells in enumerate(columns)]
    named = [heading for heading in headings if heading]
    if len(named) != len(set(named)) or not {str(SUBSCRIBER.label), str(UNITS.label)} <= set(named):
        return sheet
    return replace(sheet, rows=[*titles, Row(0, headings), *body])


def _heading(cells: list[str], *, may_count_rows: bool) -> str:
    filled = [cell for cell in cells if cell]
    counts_rows = [cell.rstrip(".)") for cell in cells] == [str(n) for n in range(1, len(cells) + 1)]
    if not filled or (may_count_rows and counts_rows):
        return ""
    for column, fits in ((IDENTITY, looks_swedish), (EMAIL, lambda cell: "@" in cell), (UNITS, is_amount)):
        if 2 * sum(map(fits, filled)) >= len(filled):
            return str(column.label)
    return str(SUBSCRIBER.label)
