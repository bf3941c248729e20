import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables.headings import Column, Layout
from issuers.base.tables.problems import Problems
from issuers.base.tables.sheets import read_sheet
from issuers.base.tables.table import Table
from tests.issuers.readers.files import archive, as_bytes, ods, ods_row, question, refusal, xlsx

LAYOUT = Layout(
    Column("name", "Name", "namn,name", required=True),
    Column("count", "Count", "antal units", vague="antal", required=True),
    Column("city", "City", "ort"),
    lacks=lambda found, _ruled_out: None,
)
TEXT = "Namn;Antal\nÅsa Lönn;12\nPär Provén;3\n"
ROWS = [["Namn", "Antal"], ["Åsa Lönn", 12], ["Pär Provén", 3]]
CELLS = [("Åsa Lönn", "12"), ("Pär Provén", "3")]


def table_of(content, answers=None):
    return Table(read_sheet(as_bytes(content), answers or {}, LAYOUT), answers or {}, LAYOUT)


def read(content, answers=None):
    table, problems = table_of(content, answers), Problems()
    rows = [(table.cell(row, "name"), table.cell(row, "count")) for row in table.sound_rows(problems)]
    problems.refuse()
    return rows


SAME = {
    **{page: TEXT.encode(page) for page in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{page: TEXT.encode(page) for page in ("cp1252", "mac_roman", "cp850")},
    **{f"delimiter {mark!r}": TEXT.replace(";", mark) for mark in (",", "\t", "|", ":", "   ", " ; ")},
    "stray byte": TEXT.encode().replace("é".encode(), b"\xe9"),
    "sep line": "sep=!\n" + TEXT.replace(";", "!"),
    "old line ends": TEXT.replace("\n", "\r"),
    "titles": "Lista, version 2\n\nExporterad;2024-01-01\n" + TEXT + ";\n\n",
    "two header lines": TEXT.replace("Antal\n", "Antal\n;(st)\n"),
    "header repeated": TEXT.replace("Pär", "Namn;Antal\nPär"),
    "quoted": '"Namn" ; "Antal"\n"Åsa\nLönn" ; "12"\n"Pär Provén";="3"',
    "invisible": TEXT.replace("Åsa ", "\u200bA\u030asa\xa0").replace("12", "12\x00"),
    "markdown": "| Namn | Antal |\n|---|--:|\n| Åsa Lönn | 12 |\n| Pär Provén | 3 |",
    "xlsx": xlsx(Blad=[[], ["Rubrik"], *([None, *row] for row in ROWS)]),
    "xlsx in one column": xlsx(Blad=[[line] for line in TEXT.splitlines()]),
    "xlsx with notes": xlsx(Info=[["Läs mig"]], Tom=[], Lista=ROWS),
    "ods": ods("".join(ods_row(*row) for row in ROWS) + ods_row(repeated=1_048_000)),
    "html": "<table><tr><th colspan=2>Lista<tr><th>Namn<th>Antal<tr><td>&Aring;sa<br>Lönn<td><b>12</b>"
    "<tr><td>Pär Provén<td>3</table>",
    "json": json.dumps({"data": [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]}),
}


@pytest.mark.parametrize("form", SAME)
def test_a_table_is_the_same_however_it_was_saved(form):
    assert read(SAME[form]) == CELLS


@pytest.mark.parametrize(
    ("content", "numbers"),
    [
        ('sep=;\nTitel\n\nNamn;Antal\n"A\nB";1\n\nC;2', [5, 8]),
        (xlsx(Blad=[[], [], ROWS[0], ROWS[1], [], ROWS[2]]), [4, 6]),
    ],
    ids=["text", "xlsx"],
)
def test_rows_have_the_numbers_that_the_user_sees(content, numbers):
    assert [row.number for row in table_of(content).rows] == numbers


def test_a_spreadsheet_gives_the_decimal_that_was_typed():
    rows = [ROWS[0], ["a", 0.1], ["b", 1688273.79], ["c", 1e-7], ["d", 198803200016]]
    assert [count for _name, count in read(xlsx(Blad=rows))] == [
        "0.1",
        "1688273.79",
        "0.0000001",
        "198803200016",
    ]


@pytest.mark.parametrize("page", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("name", ["Örjan Öst", "Päivi"])
def test_one_letter_is_enough_to_tell_the_code_page(page, name):
    assert read(f"Namn;Antal\n{name};1".encode(page)) == [(name, "1")]


@pytest.mark.parametrize(("name", "page"), [("Ärla", "cp850"), ("Åke", "mac_roman"), ("Sjö", "mac_roman")])
def test_a_letter_that_is_swedish_in_two_code_pages_is_asked_about(name, page):
    assert name in dict(question(read, f"Namn;Antal\n{name};1".encode(page))["encoding"].choices)[page]


def test_an_unusual_code_page_is_asked_about():
    content = "Namn;Antal\nŁukasz Wałęsny;1".encode("cp1250")
    assert "Łukasz" in dict(question(read, content)["encoding"].choices)["cp1250"]
    assert read(content, {"encoding": "cp1250"}) == [("Łukasz Wałęsny", "1")]


def test_two_sheets_that_fit_are_asked_about():
    content = xlsx(Gammal=ROWS[:2], Ny=ROWS)
    assert question(read, content)["sheet"].choices == [("1", "Gammal"), ("2", "Ny")]
    assert read(content, {"sheet": "2"}) == CELLS


def test_unknown_columns_are_mapped_by_number_or_heading():
    content = "Rubrik\n" + TEXT.replace("Namn;Antal", "Vem;Mängd")
    assert question(read, content)["column.count"].choices == [("1", "Vem (Åsa Lönn)"), ("2", "Mängd (12)")]
    assert read(content, {"column.name": "1", "column.count": "mängd"}) == CELLS
    assert "chosen twice" in refusal(read, content, {"column.name": "1", "column.count": "1"})
    assert 'no column "9"' in refusal(read, content, {"column.name": "1", "column.count": "9"})


def test_a_table_without_headings_keeps_its_first_row():
    assert read(TEXT.partition("\n")[2], {"column.name": "1", "column.count": "2"}) == CELLS


def test_the_mapping_is_shown_and_can_be_sent_back_changed():
    content = "Namn;Antal;Antal units;Ort\nÅsa;1;2;Lund"
    reading = table_of(content).reading([])
    answers = {ask.key: ask.suggested for ask in reading["columns"]}
    assert answers == {"column.name": "1", "column.count": "3", "column.city": "4"}
    assert reading["unused_columns"] == ["Antal"]
    changed = table_of(content, answers | {"column.count": "2", "column.city": "none"})
    assert changed.reading([])["unused_columns"] == ["Antal units", "Ort"]


@pytest.mark.parametrize("header", ["Namn;Antal;Antal", "Namn;Antal (tusental);x", "Namn;Antal %;x"])
def test_a_doubtful_heading_is_asked_about(header):
    assert "column.count" in question(read, f"{header}\nÅsa;1;2")


BAD = {
    "is empty": b" \n;;\n",
    "headings but no rows": "Namn;Antal\n",
    "is a PDF": b"%PDF-1.7\n",
    "is an image": b"\x89PNG\r\n\x1a\n",
    "neither text nor": bytes(range(256)),
    "text document": archive({"word/document.xml": "<w/>"}),
    "is an archive": archive({"list.csv": TEXT}),
    "damaged, or is not": xlsx(Blad=ROWS)[:-200],
    "cut short": "<table><tr><td>Namn<td>Antal<tr><td>Åsa<td>1",
    "no table in it": "<!doctype html><p>Not found",
    "at line 1": '{"rows": [{"Namn": ',
    "Row 2 has a quotation mark": 'Namn;Antal\n"Åsa;1\nPär;2',
    "Row 2: The row has 3 cells": "Namn,Antal\nÅsa,1,250",
    "larger than 40 MB": b"x" * (limits.MAX_UPLOAD_BYTES + 1),
    "more than 200 columns": "Namn;Antal" + ";x" * 200,
    "Row 2 has a cell of more than": "Namn;Antal\n" + "x" * 2001 + ";1",
    "more than 250 000 rows": ods(ods_row("x", repeated=1_000_000)),
    "levels deep": "[" * 100_000,
    "nested more than": "<table><tr><td>" * 30,
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_is_refused_with_its_cause(cause):
    assert cause in refusal(read, BAD[cause])


def test_a_far_cell_is_refused_before_the_sheet_is_laid_out():
    sheet = '<sheetData><row><c r="A1"><v>1</v></c><c r="XFD200000"><v>1</v></c></row></sheetData>'
    content = archive({"xl/workbook.xml": "", "xl/worksheets/sheet1.xml": sheet})
    assert "more than 200 columns" in refusal(read, content)


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    assert "when unpacked" in refusal(read, xlsx(Blad=ROWS))


def test_problems_past_the_cap_are_counted():
    lines = refusal(read, "Namn,Antal\n" + "Åsa,1,2\n" * 60).splitlines()
    assert len(lines) == 51
    assert "10 more" in lines[-1]


@given(st.sampled_from(sorted(SAME)), st.integers(0, 6000), st.binary(max_size=6), st.integers(0, 6))
def test_damage_gives_rows_or_a_refusal_and_no_crash(form, place, noise, lost):
    content = as_bytes(SAME[form])
    place %= len(content)
    with suppress(Refusal):
        assert read(content[:place] + noise + content[place + lost :])
