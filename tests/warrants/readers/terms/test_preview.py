"""`preview terms`."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.warrants.readers.terms import files
from tests.warrants.readers.terms.sample import TERMS, TEXT


def preview(tmp_path, content, *options):
    (path := tmp_path / "villkor").write_bytes(content)
    call_command("preview", "terms", str(path), *options, stdout=(output := io.StringIO()))
    return output.getvalue()


def test_json_has_terms_evidence_and_warnings(tmp_path):
    result = json.loads(preview(tmp_path, files.word(TEXT), "--json"))
    assert list(result) == ["terms", "evidence", "warnings"]
    assert result["terms"] == TERMS
    assert result["evidence"]["strike.percent"]["passages"][0]["clause"] == "§ 2"
    assert any("divides by the strike" in warning for warning in result["warnings"])


def test_for_reading_in_swedish(tmp_path):
    text = preview(tmp_path, TEXT.encode(), "--language", "sv")
    assert "= 0,75\n    § 2 Innehavaren får för fyra (4)" in text
    assert "delar med teckningskursen" in text


def test_a_scan_is_an_error(tmp_path):
    with pytest.raises(CommandError, match="probably a scan"):
        preview(tmp_path, files.scan(), "--json")
