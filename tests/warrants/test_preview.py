import io
import json

import pytest
from django.core.management import CommandError, call_command

QUOTES = "Date;High;Low\n2024-03-04;1,234;1,201\n2024-03-09;1,234;1,201"


@pytest.fixture
def preview(tmp_path):
    def run(kind, text, *flags):
        path, output = tmp_path / "file", io.StringIO()
        path.write_text(text, encoding="utf-8")
        call_command("preview", kind, str(path), *flags, stdout=output)
        return output.getvalue()

    return run


def test_figures_are_exact_strings(preview):
    result = json.loads(preview("quotes", QUOTES, "--json", "--answer", "decimal=comma"))
    absent = dict.fromkeys(["bid", "average", "volume", "turnover"])
    assert result["rows"] == [
        {"date": "2024-03-04", "high": "1.234", "low": "1.201", **absent, "bid_unknown": True}
    ]
    assert "2024-03-09" in result["warnings"][0]
    assert result["columns"] == {"date": 1, "high": 2, "low": 3}


def test_units_are_integers(preview):
    (row,) = json.loads(preview("allotments", "Åsa Lönn 1 250", "--json"))["rows"]
    assert (row["name"], row["units"]) == ("Åsa Lönn", 1250)


def test_a_person_gets_a_table_in_either_language(preview):
    text = "Namn;Antal;Övrigt\nÅsa Lönn;1250;x"
    assert preview("holders", text).splitlines() == [
        "Row  Name      Number of warrants",
        "  2  Åsa Lönn               1\xa0250",
        "",
        "1 row was read.",
        "Columns not used: Övrigt.",
    ]
    assert "Antal teckningsoptioner" in preview("holders", text, "--language", "sv")


@pytest.mark.parametrize(
    ("text", "flag"),
    [(QUOTES, "--answer decimal=comma"), ("När;Topp;Botten\n2024-03-04;2;1", "--answer column.date=1")],
)
def test_a_question_prints_the_flags_that_settle_it(preview, text, flag):
    with pytest.raises(CommandError, match=flag):
        preview("quotes", text)


def test_faulty_arguments_are_refused(preview, tmp_path):
    with pytest.raises(CommandError, match="cannot be opened"):
        call_command("preview", "quotes", str(tmp_path / "absent"))
    with pytest.raises(CommandError, match="KEY=VALUE"):
        preview("quotes", QUOTES, "--answer", "comma")
