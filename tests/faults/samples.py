"""Sound files of our own making, for each reader and each format that it takes."""

import json
import struct
from datetime import date
from html import escape

import tomli_w

from issuers.base.calendar import bank_days
from tests.cast import preset_terms
from tests.issuers.readers.files import ods, ods_row, xlsx
from tests.warrants.bank import Paid, bgmax, camt, entry
from tests.warrants.readers.terms import files, sample
from warrants.readers.cases import _for_toml

QUOTES = """\
Datum;Köpkurs;Högsta kurs;Lägsta kurs;Genomsnittskurs;Volym;Omsättning;Valuta
2024-03-06;2,05;;;;0;;SEK
2024-03-05;2,15;2,30;2,10;2,20;1 000;2 200;SEK
2024-03-04;2,08;2,20;2,00;2,125;4 000;8 500;SEK"""
ALLOTMENTS = """\
Namn;Personnummer;Genom bolag;Org.nr;E-post;Antal units;Garantiåtagande
Åsa Lönn;19121212-1212;Lönn AB;559999-0024;asa@example.com;1 250;5 000,50
Kaj Attrapp;;;;;300;1 200
Totalt;;;;;1 550;6 200,50"""
HOLDERS = """\
Förnamn;Efternamn;Person-/org.nr;Adress;Postnr;Ort;Land;E-post;Språk;VP-konto;Förvaltare;Panthavare;Innehav
Åsa;Lönn;191212121212;Provgatan 1;999 99;Provköping;Sverige;asa@example.com;Svenska;VP 12;Nej;Prov AB;1 250
;Depåbanken AB;559999-0016;;;;;;;;Ja;;300
Grace;Example;X1234567;1 Test Road;ZZ1;Testham;Storbritannien;;English;;Depåbanken AB;;20"""
SUBSCRIPTIONS = """\
Anmälningsnr;Tecknare;Personnummer;Utnyttjade optioner;Antal aktier;Likvid;Inkom
A1;Åsa Öberg;19121212-1212;1 234;1 234;24 680,00;2025-06-02
A2;Prov AB;559999-0024;10;10;200,00;2025-06-13"""
PASTED = (
    "Bilaga A\nTeckningsberättigad Antal units\n1. Provkapital AB 145 276\n2. Åsa Lönn 1 250\nTotalt 146 526"
)
PAID = [
    Paid(400, "10000180", "Åsa Berg", 1, message="Teckning TO 1"),
    Paid(900, "", "Prov AB", 2, parts=(("10000289", 1000), ("10000388", -100))),
    Paid(-50, "10000180", serial=3),
]


def tables(text):
    rows = [line.split(";") for line in text.splitlines()]
    typed = [[_typed(cell) for cell in row] for row in rows]
    cells = ("".join(f'<td colspan="1">{escape(cell)}</td>' for cell in row) for row in rows)
    return {
        "csv": text.encode(),
        "tsv": ("Utdrag 2025-06-16\n\n" + text.replace(";", "\t")).encode(),
        "json": json.dumps({"rows": [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]}).encode(),
        "html": f"<html><table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table></html>".encode(),
        "xlsx": xlsx(Blad1=typed),
        "ods": ods("".join(ods_row(*row) for row in typed)),
        "xls": xls(typed),
    }


def _typed(cell):
    figure = cell.replace(" ", "").replace(",", ".")
    return float(figure) if len(figure) < 10 and figure.replace(".", "").isdigit() else cell


def xls(rows):
    """The least that makes an Excel 97 file: one stream of records in a compound file."""

    def record(kind, layout, *values, text=b""):
        return struct.pack(f"<HH{layout}", kind, struct.calcsize(f"<{layout}") + len(text), *values) + text

    def begin(kind):
        return record(0x809, "HH12x", 0x600, kind)

    def book(sheet_at):
        return begin(5) + record(0x85, "IHBB", sheet_at, 0, 5, 0, text=b"Blad1") + record(0xA, "")

    def entry(name, kind, child, start, size):
        name = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiQ", name, len(name), kind, 1, -1, -1, child, start, size)

    stream = book(len(book(0))) + begin(0x10) + record(0x200, "IIHH2x", 0, len(rows), 0, len(rows[0]))
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, float):
                stream += record(0x203, "HHHd", number, column, 0, cell)
            elif cell:
                stream += record(0x204, "HHHHB", number, column, 0, len(cell), 0, text=cell.encode("latin-1"))
    stream = (stream + record(0xA, "")).ljust(4096, b"\0")
    header = struct.pack("<16x5H10xII4xIiIiII", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 4096, -2, 0, -2, 0, 0)
    table = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    header = bytes.fromhex("d0cf11e0a1b11ae1") + header
    return header.ljust(512, b"\xff") + table.ljust(512, b"\xff") + directory.ljust(512, b"\0") + stream


def bank_files():
    totals = "<TxsSummry><TtlCdtNtries><NbOfNtries>1</NbOfNtries><Sum>400.00</Sum></TtlCdtNtries></TxsSummry>"
    return {
        "bgmax": bgmax(PAID, [Paid(99, "4711", "Bo Ek", 4)]),
        "camt053": camt(totals + entry(PAID[0], name="B1"), entry(*PAID[:2], name="B2")),
        "camt054": camt(entry(*PAID, version=8), kind=54, version=8),
    }


def terms_documents():
    lists = files.numbering(("decimal", "%1."), ("upperLetter", "%2."))
    body = "".join(files.numbered(part, at % 2) for at, part in enumerate(sample.TEXT.split("\n\n")[3:14]))
    return {
        "txt": sample.TEXT.encode(),
        "pdf": files.pdf(sample.TEXT),
        "docx": files.word(sample.TEXT),
        "numbered.docx": files.word_of(body, numbering=lists),
    }


def cases():
    period = {"start": date(2024, 9, 9), "end": date(2024, 9, 11)}
    offered = {"period": period, "shares_before": 1000, "max_new_shares": 500, "issue_price": "6"}
    events = [
        {"kind": "split", "shares_before": 1000, "shares_after": 2000, "quota_value_after": "0.05"},
        {"kind": "rights_issue", **offered},
        {"kind": "warrant_issue", "period": period, "right_value": "0.5", "valued_by": "Prov AB"},
        {"kind": "dividend", "amount": "3", "announced": date(2024, 8, 20), "paid": date(2024, 9, 12)},
        {"kind": "redemption", "amount": "30", "shares_per_redeemed": "10"},
        {"kind": "capital_reduction", "amount": "1"},
        {"kind": "other", "adjustment": {"reason": "Skäligt.", "strike": "5", "by": "Styrelsen"}},
    ]
    day = {"high": "11", "low": "9", "volume": "100", "turnover": "1000"}
    prices = [{"date": each, **day} for each in bank_days(date(2024, 7, 10), date(2024, 10, 15))]

    def case(preset, events, **more):
        data = {
            "quotes": "share",
            "as_of": date(2026, 7, 1),
            "company": {"quota_value": "0.10", "financial_year_end": "12-31"},
            "terms": preset_terms(preset).model_dump() | {"name": "TO 1"},
            "events": [{"ex_date": date(2024, 9, 5), **event} for event in events],
            "exercises": [{"warrants": 1000}],
            "prices": {"share": prices},
        }
        return tomli_w.dumps(_for_toml(data | more)).encode()

    fixed = {"average": "10", "valued_by": "Prov AB"}
    return {
        "payouts.toml": case("fixed-large-dividends", events[3:]),
        "issues.toml": case("fixed-all-dividends", events[:3], prices={"share": prices[42:47]}),
        "fixing.toml": case("discount-floor-and-cap", events[:1], prices={"share": prices[:1]}, fixing=fixed),
        "net.toml": case(
            "premium-net-strike",
            events[:1],
            prices={"share": prices[:1]},
            in_force={"strike": "8", "shares_per_warrant": "4/3"},
            exercises=[{"warrants": 1000, "net_strike": True, "average": "12"}],
        ),
    }


SAMPLES = {
    "quotes": lambda: tables(QUOTES),
    "allotments": lambda: tables(ALLOTMENTS) | {"txt": PASTED.encode()},
    "holders": lambda: tables(HOLDERS),
    "subscriptions": lambda: tables(SUBSCRIPTIONS),
    "payments": bank_files,
    "terms": terms_documents,
    "case": cases,
}
