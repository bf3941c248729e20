import csv
import io
import zipfile
from datetime import date
from fractions import Fraction
from itertools import count, islice

import pytest
from python_calamine import CalamineWorkbook

from issuers.base.tables.export import csv_chunks, write_xlsx

FORMULAS = ["=1+1", "==1+1", "+46 70", "-2+3", "@SUM(A1)", "\t=1", "\n=1", " =1", "000012345678", "4/3"]


def workbook(rows, title=""):
    file = io.BytesIO()
    write_xlsx(iter(rows), file, title)
    file.seek(0)
    return file


def cells(file):
    return CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()


def test_csv_is_as_swedish_excel_wants_it():
    row = ['Åsa; "Lönn"', 1250, Fraction("-207442.851"), date(2024, 2, 7), None, Fraction(1, 10**7)]
    expected = '\ufeff"Åsa; ""Lönn""";1250;-207442,851;"2024-02-07";"";0,0000001\r\n'
    assert b"".join(csv_chunks([row])).decode() == expected


@pytest.mark.parametrize("text", FORMULAS)
def test_text_stays_text_in_csv(text):
    written = b"".join(csv_chunks([[text]])).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(written), delimiter=";")) == [["'" + text]]


def test_csv_streams():
    assert list(islice(csv_chunks([number] for number in count()), 1, 3)) == [b"0\r\n", b"1\r\n"]


def test_text_stays_text_in_xlsx():
    texts = [*FORMULAS, "{=1}", "https://example.com", "a\nb", "<r><t>&</t></r>"]
    file = workbook([["Namn"], *([text] for text in texts)], title="TO 1: 2024/2027")
    assert b"<f>" not in zipfile.ZipFile(file).read("xl/worksheets/sheet1.xml")
    file.seek(0)
    assert cells(file)[1:] == [[text] for text in texts]


def test_a_figure_that_a_spreadsheet_would_change_is_written_as_text():
    row = [1250, Fraction("392861.70"), date(2024, 2, 7), Fraction(4, 3), 10**15 + 1]
    assert cells(workbook([list("abcde"), row]))[1] == [
        1250,
        392861.7,
        date(2024, 2, 7),
        "4/3",
        "1000000000000001",
    ]
