"""Whole files: layouts, warnings, and what is refused."""

import textwrap
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from issuers.base.errors import Refusal
from tests.warrants.readers.terms import files
from tests.warrants.readers.terms.reading import document, values, values_of, warnings
from tests.warrants.readers.terms.sample import LEASE, TERMS, TEXT
from warrants.readers.terms import limits
from warrants.readers.terms.reader import read_terms
from warrants.readers.terms.wording import plain
from warrants.rules.terms import Terms


def printed(text, width, page_break):
    lines = [line for part in text.split("\n\n") for line in textwrap.wrap(part, width)]
    pages = ["\n".join(lines[at : at + 9]) for at in range(0, len(lines), 9)]
    return "".join(page + page_break.format(number) for number, page in enumerate(pages, 1)).encode()


LAYOUTS = {
    "text": TEXT.encode,
    "windows": lambda: TEXT.replace("\n", "\r\n").encode("cp1252"),
    "mac": lambda: TEXT.replace("×", "x").replace("\n", "\r").encode("mac_roman"),
    "utf-16": lambda: TEXT.replace("1 200 000", "1\xa0200\xa0000").encode("utf-16"),
    "decomposed": lambda: TEXT.replace("ä", "a\u0308").replace("dagar", "da\xadgar").encode(),
    "invisible marks": lambda: TEXT.replace("\nD.", "\n\x1b[32mD.").replace("§ ", "\u200e§ \u202a").encode(),
    "a stray byte": lambda: TEXT.encode().replace(b"Styrelsens", b"Sty\x81relsens"),
    "markdown": lambda: TEXT.replace("\n§", "\n## §").replace("procent", "**procent**").encode(),
    "hyphenated": lambda: (
        TEXT.replace("börsdagar", "börs-\ndagar").replace("kalender", "kalen-\n\nder").encode()
    ),
    "headers": lambda: printed(TEXT, 60, "\n\nSida {} av 9\nProv AB (publ)\n\n"),
    "page numbers": lambda: printed(TEXT, 75, "\n\n{}\n\n"),
    "form feeds": lambda: printed(TEXT, 50, "\n{}\n\fKonfidentiellt utkast\n"),
    "pdf": lambda: files.pdf(TEXT),
    "narrow pdf": lambda: files.pdf(TEXT, width="10cm", header="Villkor för teckningsoptioner"),
    "word": lambda: files.word(TEXT),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_terms(layout):
    reading = read_terms(LAYOUTS[layout]())
    assert reading.terms == TERMS
    assert reading.evidence["max_warrants"].value == 1_200_000


def test_the_terms_are_valid_and_each_value_has_its_passage():
    reading = read_terms(TEXT.encode())
    assert Terms.parse(reading.terms).recalculation.trading_days == 20
    (passage,) = reading.evidence["recalculation.dividend_base_percent"].passages
    assert passage.clause == "§ 3 D"
    assert passage.text == "Den grundas på den del som överskrider sex (6) procent av samma kurs."
    assert all(found.passages[0].text in TEXT for found in reading.evidence.values())


def test_the_three_faults_are_pointed_out():
    dividend, formula, reference, _counting = read_terms(TEXT.encode()).warnings["en"]
    assert dividend.startswith("§ 3 D") and "above 12 percent" in dividend and "above 6 percent" in dividend
    assert formula.startswith("§ 3 D") and "divides by the strike" in formula
    assert (
        reference
        == "§ 3 F: Notices are referred to § 5 (Ändringar), but are dealt with in § 4 (Meddelanden)."
    )


def test_mended_terms_get_no_such_warning():
    mended = TEXT.replace("sex (6)", "tolv (12)").replace("enligt § 5", "enligt § 4")
    (warning,) = read_terms(mended.replace("/ föregående teckningskurs", "/ snittet").encode()).warnings["en"]
    assert "can be counted in two ways" in warning


@pytest.mark.parametrize(
    ("clause", "warning"),
    [
        ("Teckning sker 1–29 februari 2031.", "Clause 2: There is no such day as 2031-02-29."),
        ("Teckning sker 9 maj 2031 – 2 maj 2031.", "ends on 2031-05-02, before it starts"),
        ("Teckningskursen är femton (50) kronor.", "not the same in words as in digits"),
        ("Teckningskursen är [●] kronor.", "may be a draft"),
        (
            "Teckningskursen är 5 kr. Teckning sker till teckningskursen 6 kr.",
            "is given with different values",
        ),
        ("Omräkning sker enligt punkt 17 nedan.", "refers to 17, which was not found"),
        ("Med denna punkt 3 avses detta.", "calls itself 3"),
        ("Om aktiens kurs vid teckning överstiger 300 kronor sker omräkning.", "cap the holders' gain"),
    ],
)
def test_warnings(clause, warning):
    assert warning in "\n".join(warnings("2 Teckning", clause, "3 Tvist", "4 Övrigt"))


def test_two_values_leave_the_key_out_and_keep_both_passages():
    reading = read_terms(
        document("2 Kurs", "Teckningskursen är 5 kr.", "3 Mer", "Lösenpriset är 6 kr.").encode()
    )
    assert "strike" not in reading.terms
    assert [(p.clause, p.value) for p in reading.evidence["strike.price"].passages] == [
        ("2", "5"),
        ("3", "6"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        LEASE,
        TEXT.replace("teckningsoption", "köpoption").replace("eckningskurs", "öpkurs"),
        "Minutes of a meeting.",
    ],
)
def test_another_kind_of_document_gives_no_values(text):
    reading = read_terms(text.encode())
    assert (reading.is_warrant_terms, reading.terms, reading.evidence) == (False, {}, {})
    assert "does not look like Swedish warrant terms" in reading.warnings["en"][0]


def test_word_numbers_its_clauses_automatically():
    body = [
        files.paragraph("Villkor för teckningsoptioner"),
        files.paragraph("Inledning", '<w:pStyle w:val="Mine"/>'),
        files.numbered("Denna serie är ett prov.", 1),
        files.paragraph("Omräkning", '<w:pStyle w:val="Mine"/>'),
        files.numbered("Vid nyemission sker omräkning.", 1),
        files.numbered("Vid fondemission sker omräkning.", 1),
    ]
    content = files.word_of(
        "".join(body),
        numbering=files.numbering(("decimal", "§ %1"), ("upperLetter", "%2.")),
        styles='<w:style w:styleId="Mine"><w:basedOn w:val="Heading"/></w:style>'
        '<w:style w:styleId="Heading"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>',
    )
    assert values_of(content) == {"clauses.rights_issue": "§ 2 A", "clauses.bonus_issue": "§ 2 B"}


def test_word_is_read_with_tracked_changes_accepted_and_hidden_text_left_out():
    runs = (
        files.run("Teckningsoptionens teckningskurs är ")
        + f"<w:del>{files.run('4')}</w:del><w:r><w:rPr><w:vanish/></w:rPr><w:t>9</w:t></w:r>"
        + f"<w:ins>{files.run('7')}</w:ins>{files.run(' kronor.')}"
    )
    assert values_of(files.word_of(f"<w:p>{runs}</w:p>"))["strike.price"] == "7"


def test_a_page_without_text_is_named():
    pages = [document("2 Kurs", "Teckningskursen är 5 kronor."), "", "3 Tvist"]
    assert "were not read: 2." in read_terms("\f".join(pages).encode()).warnings["en"][0]


REFUSED = {
    "probably a scan": files.scan,
    "PDF is damaged": lambda: files.pdf(TEXT)[:900],
    "old Word file": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "is a picture": lambda: b"\xff\xd8\xff\xe0" + bytes(600),
    "Word file is damaged": lambda: files.word(TEXT)[:-60],
    "damaged or cut short": lambda: files.archive(
        {"word/document.xml": '<!DOCTYPE d [<!ENTITY e "x">]><d>&e;</d>'}
    ),
    "Word file is damaged or": lambda: files.word_of("<w:sdt>" * 5000 + "</w:sdt>" * 5000),
    "kind of file": lambda: files.archive({"xl/workbook.xml": "<x/>"}),
    "cannot be read": lambda: bytes(range(256)) * 9,
    "holds no text": lambda: b" \n ",
    "too long": lambda: b"a" * (limits.MAX_CHARACTERS + 1),
    "is too long": lambda: files.archive({"word/document.xml": " " * (limits.MAX_WORD_XML_BYTES + 1)}),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(message):
    with pytest.raises(Refusal, match=message):
        read_terms(REFUSED[message]())


UNITS = ["", "ett", "två", "tre", "fyra", "fem", "sex", "sju", "åtta", "nio"]
TEENS = ["tio", "elva", "tolv", "tretton", "fjorton", "femton", "sexton", "sjutton", "arton", "nitton"]
TENS = ["", "", "tjugo", "trettio", "fyrtio", "femtio", "sextio", "sjuttio", "åttio", "nittio"]
MONTHS = [
    "januari",
    "feb.",
    "mars",
    "april",
    "maj",
    "juni",
    "juli",
    "aug",
    "september",
    "okt.",
    "november",
    "december",
]


def spelt(number):
    if number >= 1000:
        return spelt(number // 1000) + "tusen" + spelt(number % 1000)
    if number >= 100:
        return UNITS[number // 100] + "hundra" + spelt(number % 100)
    return TEENS[number - 10] if 10 <= number < 20 else TENS[number // 10] + UNITS[number % 10]


@given(
    st.integers(2, 999_999),
    st.sampled_from(["{words}", "{digits}", "{words} ({digits})", "{digits} ({words})"]),
)
def test_any_number_in_any_form(number, form):
    written = form.format(words=spelt(number), digits=f"{number:,}".replace(",", " "))
    assert values(f"Teckningskursen är {written} kronor.")["strike.price"] == str(number)


@given(st.dates(date(2000, 1, 1), date(2060, 12, 31)))
def test_any_date(day):
    assert plain(f"Senast den {day.day} {MONTHS[day.month - 1]} {day.year}.") == f"senast {day}."


@given(
    st.lists(
        st.sampled_from([*TEXT.split(" "), "\n", "\f", "(", "0", "1/0", "9" * 30, "1.200", "0,0"]),
        max_size=150,
    )
)
def test_jumbled_terms_give_a_reading_and_no_crash(words):
    reading = read_terms(document(" ".join(words)).encode())
    assert all(found.passages for found in reading.evidence.values())
