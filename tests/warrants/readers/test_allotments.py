from contextlib import suppress
from datetime import date

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.errors import Refusal
from issuers.readers.quote_columns import LAYOUT as QUOTES
from tests.issuers.readers.files import as_bytes, question, refusal, xlsx
from warrants.readers.allotments import read_allotments
from warrants.readers.list_columns import ALLOTMENTS, HOLDERS

LIST = [("Provkapital AB", 145276), ("Åsa Lönn", 1250), ("Kaj Attrapp", 300)]
ROWS = "Provkapital AB{0}145 276\nÅsa Lönn{0}1 250\nKaj Attrapp{0}300\n"
STACKED = ROWS.format("\n")
SAME = {
    "typed": ROWS.format(" "),
    **{
        f"parted by {mark!r}": ROWS.format(mark)
        for mark in ("\t", ";", ",", ", ", ": ", " - ", " ....", "     ")
    },
    "pdf": "Bilaga 1\nRiktad emission 2024\nTeckningsberättigad Antal units\n"
    + ROWS.format(" ")
    + "Totalt 146 826",
    "pdf without headings": "Bilaga A\nRiktad emission 2024\n"
    + ROWS.format(" ")
    + "Lund den 7 februari 2024",
    "two pages": "Namn Antal\n" + ROWS.format(" ").replace("Kaj", "Sida 1 av 2\nNamn Antal\nKaj"),
    "with units": ROWS.format(" ").replace("\n", " units\n"),
    "comma groups": "Provkapital AB 145,276\nÅsa Lönn 1,250\nKaj Attrapp 300",
    "point groups": "Namn;Antal\nProvkapital AB;145.276\nÅsa Lönn;1.250\nKaj Attrapp;300",
    "cells on lines": "Bilaga A\nTeckningsberättigad\nAntal units\n" + STACKED + "Summa\n146 826",
    "cells on lines, bare": STACKED.replace("\n", "\n\n"),
    "cells on lines, numbered": "Nr\nNamn\nAntal\n1\nProvkapital AB\n145 276\n"
    "2\nÅsa Lönn\n1 250\n3\nKaj Attrapp\n300",
    "numbered": "1. Provkapital AB 145 276\n2. Åsa Lönn 1 250\n3. Kaj Attrapp 300",
    "numbered bare": "Nr Namn Antal units\n1 Provkapital AB 145 276\n2 Åsa Lönn 1 250\n3 Kaj Attrapp 300",
    "numbered, Word": "Namn\tAntal\n1.\tProvkapital AB\t145 276\n2.\tÅsa Lönn\t\t1 250\n3.\tKaj Attrapp\t300",
    "numbered cell": "Namn\tAntal\n1. Provkapital AB\t145 276\n2. Åsa Lönn\t1 250\n3. Kaj Attrapp\t300",
    "numbered column": "1;Provkapital AB;145276\n2;Åsa Lönn;1250\n3;Kaj Attrapp;300\n;Summa;146826",
    "tabs and spaces": "Provkapital AB\t145 276\nÅsa Lönn 1 250\nKaj Attrapp\t300",
    "bare total": "Namn;Antal\n" + ROWS.format(";") + ";146 826",
    "subtotals": "Namn;Antal\n"
    + ROWS.format(";").replace("Kaj", "Summa garanter;146 526\nKaj")
    + "Totalt:;146 826",
    "footnote": "Namn;Antal\n" + ROWS.format(";") + "* Styrelseledamot",
    "xlsx": xlsx(Blad=[["Bilaga A"], [], ["Tecknare", "Antal units"], *LIST, ["Summa", 146826]]),
    "xlsx without headings": xlsx(Blad=LIST),
}


def read(content, answers=None):
    return read_allotments(as_bytes(content), answers or {}, today=date(2025, 6, 1))


def pairs(content, answers=None):
    return [(row.name, row.units) for row in read(content, answers).rows]


@pytest.mark.parametrize("language", ["en", "sv"])
@pytest.mark.parametrize("form", SAME)
def test_a_list_is_the_same_however_it_arrives(form, language):
    with translation.override(language):
        assert pairs(SAME[form]) == LIST


@pytest.mark.parametrize("language", ["en", "sv"])
def test_our_own_labels_are_known_as_headings(language):
    with translation.override(language):
        for layout in (ALLOTMENTS, HOLDERS, QUOTES):
            assert [layout.known([str(c.label)]) for c in layout.columns] == [{c.key} for c in layout.columns]


def test_rows_keep_their_numbers_and_the_total_is_given():
    allotments = read(SAME["pdf"])
    assert ([row.row for row in allotments.rows], allotments.stated_total) == ([4, 5, 6], 146826)


@pytest.mark.parametrize("mark", [" ", "\t", "\n"])
@pytest.mark.parametrize("total", ["146 862", "145 826"])
def test_a_wrong_total_names_both_figures(mark, total):
    assert f"given as {total}, but the rows add up to 146 826" in refusal(
        read, ROWS.format(mark) + f"Totalt{mark}{total}"
    )


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("Provfond 2 145 276\nÅsa Lönn 1 250\nSumma 146 526", ("Provfond 2", 145276)),
        ("Provfond 2 145 276\nÅsa Lönn 1 250\nSumma 2 146 526", ("Provfond", 2145276)),
        ("Projekt 7 145 276\nÅsa Lönn 1 250\nSumma 146 526", ("Projekt 7", 145276)),
        ("Provfond 2   500\nÅsa Lönn 1 250", ("Provfond 2", 500)),
        ("Provfond 2 145\xa0276\nÅsa Lönn 1\xa0250", ("Provfond 2", 145276)),
        ("Provfond 2020 5 000\nÅsa Lönn 1 250", ("Provfond 2020", 5000)),
        ("Provfond 2\n500\nÅsa Lönn\n1 250", ("Provfond 2", 500)),
        ("3 Provare AB 500\nÅsa Lönn 1 250", ("3 Provare AB", 500)),
        ("Lönn, Åsa 1 250\nAttrapp, Kaj 300", ("Lönn, Åsa", 1250)),
        ("Summa Prov AB 500\nÅsa Lönn 1 250", ("Summa Prov AB", 500)),
        ("Anna Maj 10 50\nÅsa Lönn 1 250", ("Anna Maj 10", 50)),
        ("Page Prov AB 500\nÅsa Lönn 1 250", ("Page Prov AB", 500)),
        ("Åsa Lönn 1 200 000", ("Åsa Lönn", 1200000)),
        ("Åsa Lönn 1 200 000\nÅsa Lönn 5", ("Åsa Lönn", 1200000)),
    ],
)
def test_names_that_could_mislead(content, first):
    assert pairs(content)[0] == first


def test_a_name_that_may_end_in_digits_is_asked_about():
    content = "Provfond 2 500\nÅsa Lönn 1 250"
    assert question(read, content)["row.1"].choices == [
        ("2500", "Provfond: 2\xa0500"),
        ("500", "Provfond 2: 500"),
    ]
    assert pairs(content, {"row.1": "500"})[0] == ("Provfond 2", 500)


@pytest.mark.parametrize("rows", ["Åsa;1.000\nKaj;2.000", "Åsa;41,666\nKaj;145 276"])
def test_a_mark_that_may_be_a_decimal_sign_is_asked_about(rows):
    assert "decimal" in question(read, "Namn;Antal\n" + rows)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Namn;Antal\nÅsa;12.9", 'Row 2, Antal: "12.9" is not a whole number'),
        ("Åsa Lönn 41 666,67\nKaj 300", '"41 666,67" is not a whole number'),
        ("Åsa Lönn 12,5\nKaj 300", '"12,5" is not a whole number'),
        ("Åsa Lönn 12,5", '"12,5" is not a whole number'),
        (xlsx(Blad=[["Namn", "Antal"], ["Åsa", 1.125]]), '"1.125" is not a whole number'),
        ("Namn;Antal\nÅsa;-5", "negative"),
        ("Namn;Antal\nÅsa;500 kr", "sum of money"),
        ("Namn;Antal\nÅsa;\nKaj;3", 'Row 2: The number is missing for "Åsa"'),
        ("Namn;Antal\nÅsa;#N/A", "Row 2"),
        ("Namn;Antal\n;5\nKaj;3", "Row 2: The name is missing"),
        ("Åsa Lönn 5\nKaj Attrapp\nTove 3", "Row 2: The number is missing"),
        ("Namn;Antal\nÅsa;5\nSumma;5\nKaj;3", 'Row 4: "Kaj 3" stands below the total'),
        ("Åsa Lönn 1 000 3 000\nKaj 2 000 6 000", "more than one number"),
        ("Namn Antal units Antal aktier\nÅsa 100 300", "other figures"),
        ("Namn Antal aktier\nÅsa 300", "other figures"),
        ("Namn;Belopp\nÅsa;300", "number of units"),
        ("Åsa;100;300\nKaj;200;600", "number of units"),
        ("Namn;Antal\nÅsa;5\nSumma garanter;6", "given as 6"),
        ("Hej!", "no row with both"),
        ("Namn;Antal;Personnummer\nÅsa;5;880320-0017", "check digit"),
        ("Namn;Antal;E-post\nÅsa;5;asa@", "not an e-mail address"),
    ],
    ids=lambda value: value if isinstance(value, str) else "xlsx",
)
def test_faults(content, cause):
    assert cause in refusal(read, content)


def test_optional_columns():
    content = (
        "Garant;Personnr;Genom bolag;Org.nr;Garantiåtagande (kr);E-post;Adress\n"
        "Åsa Lönn;880320-0016;Provbolaget AB;556677-8899;1 000 000,50;asa@example.com;Provgatan 1"
    )
    (row,) = read(content).rows
    assert (row.units, row.commitment * 2, row.through) == (None, 2_000_001, "Provbolaget AB")
    assert (row.identity.number, row.through_identity.number) == ("19880320-0016", "556677-8899")
    assert (row.email, row.address) == ("asa@example.com", "Provgatan 1")


@pytest.mark.parametrize("mark", [" ", "\n", "\t"])
def test_an_identity_number_is_not_taken_for_units(mark):
    (row,) = read(mark.join(["Åsa Lönn", "198803200016", "asa@example.com", "1 250"])).rows
    assert (row.name, row.identity.number, row.email, row.units) == (
        "Åsa Lönn",
        "19880320-0016",
        "asa@example.com",
        1250,
    )


def test_nothing_is_left_out_in_silence():
    assert read("Tove Mönster\nÅsa Lönn 5\nKaj Attrapp 0\nÅsa Lönn 2").warnings == [
        'Row 1: "Tove Mönster" was left out.',
        'Row 3: "Kaj Attrapp 0" was left out.',
        "Row 4: Åsa Lönn also stands on row 2. Both rows were kept.",
    ]


@given(
    st.lists(
        st.tuples(st.sampled_from(["Åsa Lönn", "A1 Prov AB", "Lönn & Co"]), st.integers(1, 10**9)), min_size=1
    ),
    st.sampled_from([" ", "\t", ";", "\n", "   "]),
    st.sampled_from(["", " ", "\xa0"]),
)
def test_any_list_with_its_total_is_read_back(rows, mark, gap):
    lines = [*rows, ("Totalt", sum(units for _name, units in rows))]
    assert pairs("\n".join(name + mark + f"{units:_}".replace("_", gap) for name, units in lines)) == rows


@given(
    st.lists(
        st.sampled_from(["Namn", "Antal", "Åsa", "Fond", "Summa", "1", "250", "1.", "-", '"', *" \t\n\n;,"])
    )
)
def test_any_text_gives_whole_rows_or_a_refusal(words):
    with suppress(Refusal):
        assert all(name and units > 0 for name, units in pairs("".join(words)))
