"""Lists as CSV, which streams, and as xlsx, which a job writes if it is long. Rows are read in batches."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from django.http import FileResponse, Http404, HttpRequest, StreamingHttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from issuers.admin.kit import errands
from issuers.admin.kit.pages import Link, Page
from issuers.base.tables.export import CSV_TYPE, XLSX_TYPE, Cell, csv_chunks, write_xlsx
from issuers.models import Job
from issuers.services import jobs

Rows = Iterable[Sequence[Cell]]
FORMATS = {"xlsx": "Excel", "csv": "CSV"}
ROWS_PER_CHUNK = 500
XLSX_ROWS_AT_ONCE = 3000
ROWS_PER_REPORT = 5000


class ExportPage(Page):
    """A download in the format that `?format=` names. Its title names the file and the sheet."""

    def get_rows(self) -> Rows:
        """The headings first. Read long lists with `.iterator()`."""
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (ending := request.GET.get("format", "xlsx")) not in FORMATS:
            raise Http404
        title = str(self.get_title())
        name = file_name(f"{self.record or ''} {title}", ending)
        if ending == "csv":
            chunks = _csv(self.get_rows(), translation.get_language())
            disposition = content_disposition_header(as_attachment=True, filename=name) or ""
            return StreamingHttpResponse(chunks, CSV_TYPE, headers={"Content-Disposition": disposition})
        rows: Rows
        if self.errand and self.errand.job:
            rows = _with_progress(self.get_rows(), self.errand.job)
        elif len(rows := list(islice(self.get_rows(), XLSX_ROWS_AT_ONCE + 1))) > XLSX_ROWS_AT_ONCE:
            return errands.hand_over(self)
        file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
        write_xlsx(rows, file, title)
        file.seek(0)
        return FileResponse(file, as_attachment=True, filename=name, content_type=XLSX_TYPE)


def export_links(url: str, **query: object) -> list[Link]:
    """A button for each format, to the `ExportPage` at `url`."""
    given = {name: value for name, value in query.items() if value}
    return [
        Link(label, f"{url}?{urlencode(given | {'format': ending})}") for ending, label in FORMATS.items()
    ]


def file_name(title: str, ending: str) -> str:
    return f"{slugify(title.replace('/', '-'), allow_unicode=True)[:120]}.{ending}"


def _with_progress(rows: Rows, job: Job) -> Iterator[Sequence[Cell]]:
    """The rows go to a file first, to be counted and because SQLite cannot write in the midst of a query."""
    rest, starts, count = iter(rows), [], 0
    with tempfile.TemporaryFile() as spool:
        while batch := list(islice(rest, ROWS_PER_REPORT)):
            pickle.dump(batch, spool)
            starts.append(count)
            count += len(batch)
        spool.seek(0)
        for start in starts:
            jobs.report_progress(job, done=start, total=count)
            yield from pickle.load(spool)


def _csv(rows: Rows, language: str | None) -> Iterator[bytes]:
    lines = csv_chunks(rows)
    while True:
        # The rows are read after the view has returned, when the user's language is no longer active.
        with translation.override(language):
            chunk = b"".join(islice(lines, ROWS_PER_CHUNK))
        if not chunk:
            return
        yield chunk
