import io
import json
from datetime import date
from fractions import Fraction as F

import pytest
import xlsxwriter

from issuers.base.prices import DayQuote
from issuers.readers.quotes import read_quotes
from tests.issuers.readers.files import as_bytes, ods, ods_row, question, refusal, xlsx

NASDAQ = """sep=;
Date;Bid;Ask;Opening price;High price;Low price;Closing price;Average price;Total volume;Turnover;Trades;
2024-03-06;0;;;;;2,10;;;;0;
2024-03-05;2,05;2,15;;;;2,10;;0;;0;
2024-03-04;2,08;2,12;2,00;2,20;2,00;2,10;2,125;4000;8500;7;
"""
TRADED = DayQuote(date(2024, 3, 4), F("2.2"), F(2), F("2.08"), F("2.125"), F(4000), F(8500))
SWEDISH = ["Datum", "Högsta kurs", "Lägsta kurs", "Köpkurs", "Snittkurs", "Tot. vol.", "Oms"]
FIGURES = [2.2, 2, 2.08, 2.125, 4000, 8500]
HEAD = "Date;High;Low\n"


def read(content, answers=None):
    return read_quotes(as_bytes(content), answers or {})


def test_days_come_oldest_first_and_zero_is_absent():
    file = read(NASDAQ)
    assert file.rows == [TRADED, DayQuote(date(2024, 3, 5), bid=F("2.05")), DayQuote(date(2024, 3, 6))]
    assert file.warnings == []
    assert file.unused_columns == ["Ask", "Opening price", "Closing price", "Trades"]


@pytest.mark.parametrize(
    "content",
    [
        xlsx(Kurser=[SWEDISH, [date(2024, 3, 4), *FIGURES]]),
        ods(ods_row(*SWEDISH) + ods_row("2024-03-04", *FIGURES)),
        "\t".join(SWEDISH) + "\n2024-03-04\t2,20\t2,00\t2,08\t2,125\t4 000\t8 500\nKälla: börsen",
        ";".join(SWEDISH) + "\n04.03.2024;2,20;2,00;2,08;2,125;4.000;8.500\nSumma;;;;;4.000;8.500",
        "Date High Low Bid VWAP Volume Turnover\n2024-03-04 2,20 2 2,08 2,125 4000 8500",
    ],
    ids=["xlsx", "ods", "pasted", "thousands points", "spaces"],
)
def test_other_forms_give_the_same_day(content):
    assert read(content).rows == [TRADED]


def test_the_json_download_states_security_and_currency():
    row = {"dateTime": "2024-03-04", "high": "2.125", "low": "2.105", "totalVolume": "4,000"}
    headers = {"dateTime": "Date", "high": "High price", "low": "Low price", "totalVolume": "Total volume"}
    about = {"company": "Prov Oyj", "lastSalePrice": "EUR 2.11"}
    file = read(json.dumps({"data": {"chartData": about, "charts": {"headers": headers, "rows": [row]}}}))
    assert (file.rows[0].high, file.rows[0].volume) == (F("2.125"), 4000)
    assert (file.security, file.currency) == ("Prov Oyj", "EUR")


def test_every_closed_day_is_named():
    file = read(HEAD + "2024-06-05;2;1\n2024-06-06;2;1\n2024-06-08;2;1")
    assert [row.date.day for row in file.rows] == [5]
    assert file.closed_days == [date(2024, 6, 6), date(2024, 6, 8)]
    assert "2024-06-06, 2024-06-08" in file.warnings[0]


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("2024-03-04;2;1;10,5\n2024-03-05;2;1;7,25\n2024-03-06;2;1;9", "back-adjusted from 2024-03-05"),
        ("2024-03-04;1,934871;1;10\n2024-03-05;2;1;7", "back-adjusted from 2024-03-04"),
        ("2024-03-04;1;2;10", "below the lowest on 2024-03-04"),
        ("2024-03-04;2;;10", "Only one of the highest and the lowest price is given on 2024-03-04"),
        ("2024-03-04;2;1;10\n2024-03-05;;;", "no price was paid: 2024-03-05"),
        ("2024-03-04;2;2;0", "volume of 0 on 2024-03-04"),
        ("2024-03-04;2;1;null", '"null" were read as having no figure. Rows: 2'),
        ("2024-03-04;2;1;1,35E+08", "rounded by a spreadsheet"),
    ],
)
def test_warnings(rows, warning):
    assert warning in "\n".join(read("Date;High;Low;Volume\n" + rows).warnings)


def test_float_noise_is_kept_and_is_not_taken_for_an_adjustment():
    file = read("Date,High,Low\n2024-03-04,144.199997,140.1999969482422")
    assert file.rows == [
        DayQuote(date(2024, 3, 4), F("144.199997"), F("140.1999969482422"), bid_unknown=True)
    ]
    assert ["stray decimals" in warning for warning in file.warnings] == [True]


def test_a_day_may_be_repeated_but_not_contradicted():
    assert len(read(HEAD + "2024-03-04;2;1\n2024-03-04;2,00;1").rows) == 1
    assert "Row 3: 2024-03-04 also stands on row 2" in refusal(read, HEAD + "2024-03-04;2;1\n2024-03-04;3;1")


def test_all_faulty_rows_are_told_at_once():
    rows = "2024-03-04;två;1\n2024-02-30;2;1\n;2;1\n2024-03-07;2;-1\n2024-03-08;2"
    assert [line.split(":")[0] for line in refusal(read, HEAD + rows).splitlines()] == [
        *("Row 2, High", "Row 3, Date", "Row 4, Date", "Row 5, Low", "Row 6"),
    ]


def test_a_row_that_fell_apart_is_not_a_day_without_quotes():
    assert "Row 2" in refusal(read, HEAD + "2024-03-04\n2024-03-05;2;1")


def test_an_error_in_a_spreadsheet_is_not_an_absent_price():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["Date", "Low", "High"])
        sheet.write_row(1, 0, ["2024-03-04", 1])
        sheet.write_formula(1, 2, "=NA()", None, "#N/A")
    assert 'Row 2, High: "#N/A" is not a number' in refusal(read, file.getvalue())


def test_an_open_decimal_sign_is_asked():
    content = HEAD + "2024-03-04;1,234;1,201"
    assert question(read, content)["decimal"].suggested == "comma"
    assert read(content, {"decimal": "comma"}).rows[0].high == F("1.234")
    assert read(content, {"decimal": "point"}).rows[0].high == 1234


@pytest.mark.parametrize(
    ("content", "high"),
    [
        ("Date;High;Low;Close\n2024-03-04;1,234;1,201;1,21", "1.234"),
        ("Date;High;Low;Volume;Turnover\n2024-03-04;1,234;1,201;1000;1220", "1.234"),
        ("Date;High;Low;Volume;Turnover\n2024-03-04;1,234;1,201;10;12200", "1234"),
        ("Date;High;Low\n2024-03-04;1,004;998", "1004"),
        ("Date,High,Low\n2024-03-04,1.234,1.201", "1.234"),
    ],
)
def test_the_decimal_sign_follows_from_the_rest_of_the_file(content, high):
    assert read(content).rows[0].high == F(high)


@pytest.mark.parametrize(("turnover", "volume"), [("77718,16", "17394"), ("77,72", "17.394")])
def test_a_volume_may_be_grouped_by_the_decimal_sign_of_the_prices(turnover, volume):
    file = read(f"Date;High;Low;Volume;Turnover\n2024-03-04;4,50;4,40;17,394;{turnover}")
    assert file.rows[0].volume == F(volume)


def test_closing_prices_are_not_enough():
    assert "closing price is never used" in refusal(read, "Date;Close\n2024-03-04;2")


def test_bids_alone_are_read_only_when_the_user_says_that_there_are_no_paid_prices():
    content = "Date;Bid;Topp;Botten\n2024-03-04;2;3;1"
    assert question(read, content)["column.bid"].suggested == "2"
    assert read(content, {"column.high": "3", "column.low": "4"}).rows[0].high == 3
    assert "no highest and lowest" in read(content, {"column.high": "none", "column.low": "none"}).warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        "Ticker,Date,High,Low\nAAA,2024-03-04,2,1\nBBB,2024-03-04,9,8",
        "Price,High,High,Low,Low\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n2024-03-04,2,9,1,8",
        "Ticker,AAA,AAA,BBB,BBB\nPrice,High,Low,High,Low\nDate,,,,\n2024-03-04,2,1,9,8",
    ],
)
def test_several_securities_are_asked_about(content):
    assert question(read, content)["security"].choices == [("AAA", "AAA"), ("BBB", "BBB")]
    file = read(content, {"security": "BBB"})
    assert (file.security, [(row.high, row.low) for row in file.rows]) == ("BBB", [(9, 8)])


def test_one_currency_at_a_time():
    assert read("Date;High (EUR);Low (EUR)\n2024-03-04;2;1").currency == "EUR"
    assert "EUR, SEK" in refusal(read, "Date;High;Low;Valuta\n2024-03-04;2;1;SEK\n2024-03-05;2;1;EUR")
