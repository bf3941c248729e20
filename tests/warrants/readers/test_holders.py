from datetime import date

import pytest

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.identity import Identity
from issuers.base.tables.export import csv_chunks
from tests.issuers.readers.files import as_bytes, question, refusal, xlsx
from warrants.readers.holders import HolderRow, read_holders

REGISTER = """Innehavare av TO 1 per 2024-03-28
Förnamn;Efternamn;Person-/org.nr;c/o;Adress;Postnr;Ort;Land;E-post;Språk;VP-konto;Förvaltare;Panthavare;Innehav;Andel
Åsa;Lönn;8803200016;c/o Mönster;Provgatan 1;114 55;Lund;Sverige.;asa@example.com;Svenska;\
000012345678;Nej;Provbanken;1 250;80
;Depåbanken AB;556677-8899;;;;;;;;;Ja;;300;20
Summa;;;;;;;;;;;;;1 550;100
"""


def read(content, answers=None):
    return read_holders(as_bytes(content), answers or {}, today=date(2025, 6, 1))


def test_a_register_with_every_column():
    holders = read(REGISTER)
    assert holders.rows == [
        HolderRow(
            *(3, "Åsa Lönn", 1250, Identity("personal", "19880320-0016"), "", "Mönster", "Provgatan 1"),
            *("114 55", "Lund", "SE", "asa@example.com", "sv", "000012345678"),
            pledgee="Provbanken",
        ),
        HolderRow(4, "Depåbanken AB", 300, Identity("organisation", "556677-8899"), is_nominee=True),
    ]
    assert (holders.stated_total, holders.unused_columns, holders.warnings) == (1550, ["Andel"], [])


def test_the_total_is_checked():
    assert "given as 1 505, but the rows add up to 1 550" in refusal(read, REGISTER.replace("1 550", "1 505"))


def test_unknown_columns_are_suggested_from_their_cells():
    content = "F1;F2;F3\n880320-0016;Åsa Lönn;12"
    asks = question(read, content)
    suggested = {key: ask.suggested for key, ask in asks.items()}
    assert [suggested[f"column.{key}"] for key in ("identity_number", "name", "warrants")] == ["1", "2", "3"]
    assert read(content, suggested).rows[0].warrants == 12


@pytest.mark.parametrize(("number", "country", "warnings"), [("010170-1234", "DK", 0), ("GB123456", "", 1)])
def test_a_foreign_number_is_kept_as_it_is(number, country, warnings):
    holders = read(f"Name,ID number,Country,Warrants\nÉmile,{number},{country},5")
    assert (holders.rows[0].identity, holders.rows[0].foreign_id) == (None, number)
    assert len(holders.warnings) == warnings


@pytest.mark.parametrize(
    ("number", "cause"),
    [("880320-0017", "check digit"), ("880320-016", "10 or 12 digits"), ("1,98803E+11", "lost digits")],
)
def test_a_damaged_number_is_not_taken_for_a_foreign_one(number, cause):
    assert cause in refusal(read, f"Namn;Personnummer;Antal\nÅsa;{number};5")


def test_numbers_that_a_spreadsheet_has_stripped_of_zeros():
    holders = read(xlsx(Blad=[["Namn", "Personnummer", "Konto", "Antal"], ["Åsa", 501010011, 12345678, 5]]))
    assert holders.rows[0].identity.number == "20050101-0011"
    assert "leading zeros are lost. Rows: 2" in holders.warnings[0]


def test_nominees_beside_their_owners_are_warned_about():
    holders = read("Namn;Förvaltare;Antal\nDepåbanken i ägares ställe;;5\nÅsa;Depåbanken;5")
    assert [(row.is_nominee, row.nominee) for row in holders.rows] == [(True, ""), (False, "Depåbanken")]
    assert "counted twice" in holders.warnings[0]


def test_our_own_export_is_read_back():
    (row,) = read(
        b"".join(csv_chunks([["Namn", "Konto", "Antal"], ["=Prov; AB", "000012345678", 1250]]))
    ).rows
    assert (row.name, row.account, row.warrants) == ("=Prov; AB", "000012345678", 1250)


def test_a_list_as_long_as_the_limit_fits_and_a_longer_does_not(monkeypatch):
    assert limits.MAX_ROWS > 100_002
    monkeypatch.setattr(limits, "MAX_ROWS", 1002)
    rows = "".join(f"Innehavare {number};{number}\n" for number in range(1, 1001))
    assert len(read(f"Namn;Antal\n{rows}Summa;500 500").rows) == 1000
    with pytest.raises(Refusal, match=r"more than 1.002 rows"):
        read(f"Namn;Antal\n{rows}En till;1\nSumma;500 501")
