"""Files of our own making, for the tests of the readers."""

import io
import zipfile

import pytest
import xlsxwriter

from issuers.base.errors import Refusal
from issuers.base.tables import Question


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd"}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, part in parts.items():
            packed.writestr(name, part)
    return file.getvalue()


def ods(rows_xml):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = (
        f'<office:spreadsheet><table:table table:name="Blad1">{rows_xml}</table:table></office:spreadsheet>'
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body>{body}</office:body>"
            "</office:document-content>",
        }
    )


def ods_row(*cells, repeated=1):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    inner = "".join(map(cell, cells)) + '<table:table-cell table:number-columns-repeated="1000"/>'
    return f'<table:table-row table:number-rows-repeated="{repeated}">{inner}</table:table-row>'


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def refusal(read, content, answers=None):
    """The text of the refusal, with plain spaces."""
    with pytest.raises(Refusal) as raised:
        read(as_bytes(content), answers or {})
    return str(raised.value).replace("\xa0", " ")


def question(read, content, answers=None):
    """The asks, by key."""
    with pytest.raises(Question) as raised:
        read(as_bytes(content), answers or {})
    return {ask.key: ask for ask in raised.value.asks}
