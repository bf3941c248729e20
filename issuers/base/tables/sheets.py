"""The one place where a file's bytes become rows. The content decides the format; the name is not asked."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables.decoding import decode
from issuers.base.tables.delimited import read_delimited
from issuers.base.tables.grid import Sheet
from issuers.base.tables.headings import Layout
from issuers.base.tables.json_tables import read_json
from issuers.base.tables.markup import read_html
from issuers.base.tables.questions import Answers, Ask, settle
from issuers.base.tables.workbooks import OLD_OFFICE, ZIP, read_workbook

_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyp", re.DOTALL)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
_HTML = re.compile(r"\s*<(!|\?xml|(html|head|body|meta|table|div|style|p|h[1-6])\b)", re.IGNORECASE)
_FENCED = re.compile(r"\s*```\w*[ \r]*\n(.*)```\s*", re.DOTALL)


def read_sheet(content: bytes, answers: Answers, layout: Layout) -> Sheet:
    """The rows of the file; of several sheets, the one that `layout` fits."""
    sheets = [sheet for sheet in _read_sheets(content, answers, layout) if sheet.rows]
    if not sheets:
        raise Refusal(_("The file is empty."))
    return sheets[0] if len(sheets) == 1 else _choose(sheets, answers, layout)


def _read_sheets(content: bytes, answers: Answers, layout: Layout) -> list[Sheet]:
    if len(content) > limits.MAX_UPLOAD_BYTES:
        raise Refusal(
            _("The file is larger than %(most)s MB.") % {"most": limits.MAX_UPLOAD_BYTES // limits.MEGABYTE}
        )
    if content.startswith((ZIP, OLD_OFFICE)):
        return [_parted(sheet, layout) for sheet in read_workbook(content)]
    if content[:1024].lstrip().startswith(b"%PDF-"):
        raise Refusal(_("This is a PDF. Copy the table in it and paste it, or use CSV or a spreadsheet."))
    if content.startswith(b"{\\rtf"):
        raise Refusal(_("This is a text document. Copy the table in it and paste it instead."))
    if _IMAGE.match(content):
        raise Refusal(_("This is an image. Type or paste the rows, or use CSV or a spreadsheet."))
    text = decode(content, answers)
    inner = fenced[1] if (fenced := _FENCED.fullmatch(text)) else text
    if _JSON.match(inner):
        return read_json(inner)
    if _HTML.match(inner):
        return read_html(inner)
    return [read_delimited(text, layout.count_known)]


def _parted(sheet: Sheet, layout: Layout) -> Sheet:
    """A CSV file that a spreadsheet opened with the wrong delimiter has each line in one cell."""
    if not sheet.rows or any(len(row.filled) > 1 for row in sheet.rows):
        return sheet
    texts = {row.number: row.text for row in sheet.rows}
    lines = (texts.get(number, "") for number in range(1, sheet.rows[-1].number + 1))
    return replace(read_delimited("\n".join(lines), layout.count_known), name=sheet.name)


def _choose(sheets: list[Sheet], answers: Answers, layout: Layout) -> Sheet:
    fitting = [sheet for sheet in sheets if layout.fits(sheet.rows)]
    if len(fitting) == 1 and not answers.get("sheet"):
        fitting[0].warnings.append(
            _('The file has several sheets or tables. Only "%(name)s" was read.') % {"name": fitting[0].name}
        )
        return fitting[0]
    likely = (fitting or sheets)[0]
    choices = [(str(number), sheet.name or str(number)) for number, sheet in enumerate(sheets, 1)]
    ask = Ask("sheet", _("Which sheet is to be read?"), choices, suggested=str(sheets.index(likely) + 1))
    return sheets[int(settle(ask, answers, _("The file has several sheets or tables."), likely.rows)) - 1]
