import json
import re
from contextlib import suppress
from datetime import date
from fractions import Fraction
from io import StringIO

import pytest
from django.core.management import call_command
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from issuers.base import limits
from issuers.base.errors import Refusal
from tests.warrants.bank import DAY, Paid, bgmax, camt, details, entry
from warrants.readers.bank_files import read_bank_file

PAYMENTS = [
    Paid("1900.50", "10000180", "Åsa Öberg", 1, message="Teckning"),
    Paid(-500, "77", "Kredit AB", 2),
    Paid(700, "", "Två Poster AB", 3, parts=(("11", 900), ("12", -200))),
]


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


def facts(content):
    return [
        (row.date, row.amount, row.currency, row.reference, row.payer) for row in read_bank_file(content).rows
    ]


def amounts(content):
    return [row.amount for row in read_bank_file(content).rows]


def refusal(content):
    with pytest.raises(Refusal) as caught:
        read_bank_file(content)
    return str(caught.value).replace("\xa0", " ")


names = st.text("abcÅäö&<", max_size=30)
payments = st.builds(
    Paid,
    st.integers(1, 10**12).map(lambda ore: Fraction(ore, 100)),
    st.text("0123456789", min_size=1, max_size=25),
    names,
    st.integers(0, 99),
)
deposits = st.lists(st.lists(payments, min_size=1, max_size=4), min_size=1, max_size=3)


@given(deposits, st.sampled_from([2, 4, 8]), st.sampled_from([53, 54]))
def test_every_format_gives_back_what_was_paid(deposits, version, kind):
    expected = [(DAY, paid.amount, "SEK", paid.reference, paid.payer) for each in deposits for paid in each]
    assert facts(bgmax(*deposits)) == expected
    assert (
        facts(camt(*(entry(*each, version=version) for each in deposits), kind=kind, version=version))
        == expected
    )


@given(deposits)
def test_no_two_payments_of_a_file_share_a_mark(deposits):
    twice = [each + each for each in deposits]
    for content in (bgmax(*twice), camt("".join(entry(*each, name="E") for each in twice))):
        best = [next(iter(row.marks.values())) for row in read_bank_file(content).rows]
        assert len(set(best)) == len(best)


@given(st.sampled_from([bgmax(PAYMENTS), camt(entry(*PAYMENTS))]), st.data())
def test_a_damaged_file_is_refused_or_keeps_its_total(content, data):
    at = data.draw(st.integers(0, len(content) - 1))
    damaged = content[:at] + data.draw(st.binary(max_size=1)) + content[at + data.draw(st.integers(1, 90)) :]
    with suppress(Refusal):
        file = read_bank_file(damaged)
        assert sum(row.amount for row in file.rows) == Fraction("2100.50") or file.warnings


@pytest.mark.parametrize(
    "content", [bgmax(PAYMENTS), camt(entry(*PAYMENTS)), camt(entry(*PAYMENTS, version=8))]
)
def test_a_deduction_is_negative_and_several_references_are_one_payment(content):
    first, deduction, several = read_bank_file(content).rows
    assert (first.amount, deduction.amount, several.amount) == (Fraction("1900.50"), -500, 700)
    assert (first.message, several.parts) == ("Teckning", [("11", 900), ("12", -200)])


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: re.sub(" *\r\n", "\n", text).encode("latin-1"),
        lambda text: text.replace("\r\n", "\r").encode(),
        lambda text: ("\r\n" + text.replace("\r\n", "\r\n\r\n") + "\x1a").encode(),
        lambda text: text.replace("0" * 10 + " " * 12, "0" * 10 + "\t\t").encode(),
    ],
)
def test_bgmax_as_editors_save_it(resave):
    content = bgmax(PAYMENTS)
    saved, clean = read_bank_file(resave(content.decode("latin-1"))).rows, read_bank_file(content).rows
    assert [(row.payer, row.parts, row.marks) for row in saved] == [
        (r.payer, r.parts, r.marks) for r in clean
    ]
    assert saved[0].address == "Provgatan 1, 12345 Provköping"


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: ("\n " + text.replace("><", ">\r\n\t<")).encode("utf-8-sig"),
        lambda text: re.sub(r"<(/?)(?=[A-Z])", r"<\1c:", text).replace("xmlns", "xmlns:c").encode(),
        lambda text: text.replace("<Document", "<Envelope><Document").encode() + b"</Envelope>",
    ],
)
def test_camt_as_banks_and_editors_save_it(resave):
    content = camt(entry(*PAYMENTS))
    assert facts(resave(content.decode())) == facts(content)


def test_files_joined_into_one_are_read_in_turn():
    assert amounts(bgmax([Paid(1)]) + bgmax([Paid(2)], currency="EUR")) == [1, 2]
    assert amounts(camt(entry(Paid(1))) + camt(entry(Paid(2)))) == [1, 2]


def balance(code, amount):
    kind = f"<Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp>"
    return f'<Bal>{kind}<Amt Ccy="SEK">{amount}</Amt><CdtDbtInd>CRDT</CdtDbtInd></Bal>'


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (bgmax(PAYMENTS).replace(b"210050SEK", b"210000SEK"), ["Row 18", "2 100.00", "2 100.50"]),
        (bgmax(PAYMENTS).replace(b"SEK00000003", b"SEK00000004"), ["stated as 4", "has 3"]),
        (bgmax(PAYMENTS).replace(b"7000000002", b"7000000009"), ["stated as 9", "has 2"]),
        (bgmax(PAYMENTS).replace(b"0SEK", b"0EUR"), ["opens in SEK", "EUR"]),
        (bgmax(PAYMENTS).replace(b"190050", b"19O050"), ["Row 3", "19O050"]),
        (bgmax(PAYMENTS).replace(b"120250612000", b"120250632000"), ["20250632"]),
        (bgmax(PAYMENTS)[:-82], ["ends too soon"]),
        (bgmax(PAYMENTS).replace(b"\n05", b"\n99"), ["Record 20 is out of place"]),
        (camt(entry(*PAYMENTS, total=2000)), ["Entry 1", "2 000.00", "2 100.50"]),
        (camt(entry(Paid(100), total=90)), ["90.00", "100.00"]),
        (
            camt("<TxsSummry><TtlCdtNtries><Sum>9</Sum></TtlCdtNtries></TxsSummry>" + entry(Paid(8))),
            ["9.00", "8.00"],
        ),
        (camt(balance("OPBD", 10) + balance("CLBD", 19) + entry(Paid(8))), ["19.00", "18.00"]),
        (camt(entry(Paid(8))).replace(b"8.00", b"8.005"), ["8.005"]),
        (camt(entry(Paid(8))).replace(b"8.00", b"8e9"), ["8e9"]),
        (camt(entry(Paid(8), day="")), ["not a date"]),
        (camt(entry(Paid(8)))[:-30], ["ends too soon"]),
        (camt(entry(Paid(8))).replace(b"</Sts>", b"</Stz>"), ["damaged at line 2"]),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><Document>&b;</Document>', ["document type"]),
        (b"<a>" * 99, ["nested"]),
        (b"<Document><CstmrCdtTrfInitn/></Document>", ["neither a statement"]),
        (b"Datum;Belopp\n2025-06-12;100\n", ["not a BgMax"]),
        (b"PK\x03\x04", ["unpack"]),
        (b"", ["empty"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_faulty_file_is_refused_with_the_cause(content, words):
    message = refusal(content)
    assert all(word in message for word in words), message


def test_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    assert "more than 2 rows" in refusal(bgmax(PAYMENTS))
    assert "more than 2 rows" in refusal(camt(entry(*PAYMENTS)))
    monkeypatch.setattr(limits, "MAX_UPLOAD_BYTES", 10)
    assert "larger than" in refusal(bgmax(PAYMENTS))


def test_outgoing_and_pending_are_left_out_and_a_reversal_takes_money_back():
    entries = [
        entry(Paid(10), Paid(20), total=-30),
        entry(Paid(40), status="PDNG", version=8),
        entry(Paid(50), total=-50, more="<RvslInd>true</RvslInd>"),
        entry(total=160, more="<AddtlNtryInf>10000180</AddtlNtryInf>"),
    ]
    file = read_bank_file(camt(balance("OPBD", 0) + balance("CLBD", 80) + "".join(entries)))
    assert [(row.amount, row.is_reversal, row.reference) for row in file.rows] == [
        (-50, True, ""),
        (160, False, "10000180"),
    ]
    assert [warning[-2] for warning in file.warnings] == ["2", "1", "1"]


def test_the_booked_amount_counts_and_the_instructed_one_is_kept():
    sent = '<AmtDtls><InstdAmt><Amt Ccy="EUR">100</Amt></InstdAmt>{}</AmtDtls>'
    alone = f"<TxDtls>{sent.format('')}</TxDtls>"
    exchanged = "<TxDtls>{}</TxDtls>".format(
        sent.format('<CntrValAmt><Amt Ccy="SEK">1090</Amt></CntrValAmt>')
    )
    rows = read_bank_file(camt(entry(alone, total=1100) + entry(exchanged, Paid(10), total=1100))).rows
    assert [(row.amount, row.currency, row.instructed_amount) for row in rows] == [
        (1100, "SEK", 100),
        (1090, "SEK", 100),
        (10, "SEK", None),
    ]
    assert [row[1:3] for row in facts(camt(entry(alone, alone, total=2200)))] == [(100, "EUR")] * 2


def test_a_stated_charge_explains_a_smaller_booking():
    charge = '<Chrgs><Rcrd><Amt Ccy="SEK">60</Amt></Rcrd></Chrgs>'
    assert amounts(camt(entry(details(Paid(1000)), total=940, more=charge))) == [940]


def test_a_moment_of_booking_counts_for_the_swedish_day():
    content = camt(entry(Paid(1))).replace(b"<Dt>2025-06-12</Dt>", b"<DtTm>2025-06-12T22:30:00Z</DtTm>")
    assert facts(content)[0][0] == date(2025, 6, 13)


def test_preview_prints_the_payments_and_warns_of_a_test_file(tmp_path):
    (path := tmp_path / "any.dat").write_bytes(bgmax(PAYMENTS, mark="T"))
    call_command("preview", "payments", str(path), "--json", stdout=(out := StringIO()))
    result = json.loads(out.getvalue())
    assert [(row["amount"], row["currency"], row["reference"]) for row in result["rows"]] == [
        ("1900.5", "SEK", "10000180"),
        ("-500", "SEK", "77"),
        ("700", "SEK", "11"),
    ]
    assert "test file" in result["warnings"][0]
    call_command("preview", "payments", str(path), stdout=(out := StringIO()))
    assert "In all: 2\xa0100.50 SEK." in out.getvalue()
