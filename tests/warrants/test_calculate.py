"""The `calculate` command and case files. No test here may touch the database."""

import json
import re
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from warrants.readers.cases import MAX_CASE_BYTES, read_case_file, write_case

CASE = """\
quotes = "kurser/aktien.csv"

[company]
name = "Påhittat AB"
quota_value = "0.10"

[terms]
name = "TO 1"
shares_per_warrant = "1"
exercise_periods = [{ start = 2025-03-03, end = 2025-03-14 }]
strike = { price = "12" }

[terms.recalculation]
trading_days = 25
strike_step = "0.01"
dividend_trigger_percent = "0"
dividend_base_percent = "0"
due_bank_days = 2

[[events]]
kind = "rights_issue"
ex_date = 2024-06-03
period = { start = 2024-06-05, end = 2024-06-10 }
shares_before = 1000
max_new_shares = 500
issue_price = "6"

[[exercises]]
warrants = 11
"""
PRICES = """\
Date;Bid;High price;Low price
2024-06-21;9,00;;
2024-06-10;9,50;10,50;9,50
2024-06-07;9,00;;
2024-06-06;50,00;;
2024-06-05;10,00;11,50;10,50
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "kurser").mkdir()
    (tmp_path / "kurser" / "aktien.csv").write_text(PRICES)
    (tmp_path / "case.toml").write_text(CASE, encoding="utf-8")
    return tmp_path / "case.toml"


def run(*args):
    out = StringIO()
    call_command("calculate", *map(str, args), stdout=out)
    return out.getvalue()


def test_json_holds_exact_figures(path):
    answer = json.loads(run(path, "--json"))
    assert (answer["strike"], answer["shares_per_warrant"], answer["floor"]) == ("10.00", "1.2", None)
    [step] = answer["steps"]
    assert (step["average"], step["due"]) == ("10", "2024-06-12")
    assert step["period"] == {"start": "2024-06-05", "end": "2024-06-10"}
    assert (answer["exercises"][0]["shares"], answer["exercises"][0]["payment"]) == (13, "130.00")
    [warning] = answer["warnings"]
    assert "closed on 2024-06-06," in warning


def test_the_working_is_english_unless_swedish_is_asked_for(path):
    assert "= 500 × (10.00 − 6.00) / 1\N{NO-BREAK SPACE}000" in run(path)
    assert "Ingen betalkurs: köpkurs vid stängning" in run(path, "--language", "sv")


@pytest.mark.parametrize(
    "content",
    [
        CASE.encode("utf-8-sig"),
        CASE.replace("\n", "\r\n").encode("utf-16"),
        CASE.replace("\n", "\r").encode(),
        CASE.encode("cp1252"),
        CASE.replace('"kurser/aktien.csv"', r"'kurser\aktien.csv'").encode(),
    ],
    ids=["bom", "utf-16", "cr", "windows-1252", "backslash"],
)
def test_a_case_as_people_save_it_gives_the_same_working(path, content):
    clean = run(path)
    path.write_bytes(content)
    assert run(path) == clean


def test_a_written_case_stands_alone(path, tmp_path_factory):
    alone = tmp_path_factory.mktemp("elsewhere") / "case.toml"
    alone.write_text(write_case(read_case_file(path).case), encoding="utf-8")
    assert run(alone) == run(path)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (CASE.replace('"6"', "6,0"), "issue_price = 6,0"),
        (CASE.replace("issue_price", "price"), "events[1].price: There is no such key"),
        (CASE.replace("aktien", "saknas"), "saknas.csv"),
        (CASE.replace("kurser/aktien.csv", "kurser"), "There is no file"),
        (CASE.replace("kurser/aktien.csv", "case.toml"), "case.toml: "),
        (CASE.replace('quotes = "kurser/aktien.csv"', ""), "(quotes)"),
        (CASE.replace("2024-06-10", "2024-06-12"), "no row for 2024-06-11, 2024-06-12"),
        ("a = " + "[" * 5000, "not valid TOML"),
        ("#" * (MAX_CASE_BYTES + 1), "larger than 2 MB"),
    ],
    ids=range(10),
)
def test_a_faulty_case_names_its_cause(path, content, words):
    path.write_text(content, encoding="utf-8")
    with pytest.raises(CommandError, match=re.escape(words)):
        run(path, "--json")


def test_a_case_in_an_unknown_encoding_is_told_the_way_out(path):
    path.write_text(CASE.replace("Påhittat", "Выдумка"), encoding="cp1251")
    with pytest.raises(CommandError, match=r"row 4 is not UTF-8\. Saving it as UTF-8"):
        run(path)


def test_text_from_the_file_cannot_steer_the_terminal(path):
    path.write_text(CASE.replace("TO 1", r"TO\u001b[2J"), encoding="utf-8")
    assert "TO [2J" in run(path)


def test_an_adjustment_and_both_readings_are_printed(path):
    keys = 'right_value = "1"\nadjustment = { strike = "9.50", reason = "Thin trade." }\n[[exercises]]'
    path.write_text(
        CASE.replace("rights_issue", "unit_issue").replace("[[exercises]]", keys), encoding="utf-8"
    )
    text = run(path)
    assert "Thin trade." in text
    assert "[ ] As a rights issue of warrants. Strike: 10.91" in text


def test_the_manuals_example_gives_the_figures_that_it_states(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "case-files.md").read_text(encoding="utf-8")
    (tmp_path / "case.toml").write_text(re.search(r"```toml\n(.*?)```", manual, re.S)[1], encoding="utf-8")
    answer = json.loads(run(tmp_path / "case.toml", "--json"))
    assert (answer["strike"], answer["exercises"][0]["shares"]) == ("10.00", 1200)
