"""Read a file as the import screen would, and store nothing."""

import json
import shlex
import sys
from collections.abc import Callable, Iterator
from dataclasses import fields
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from issuers.base.errors import Refusal
from issuers.base.identity import Identity
from issuers.base.limits import MAX_UPLOAD_BYTES
from issuers.base.numbers import SPACE, exact_text, show, show_amount
from issuers.base.tables import Answers, Question
from issuers.base.tables.problems import shorten
from issuers.base.tables.table import UNUSED
from issuers.readers.quotes import read_quotes
from warrants.readers.allotments import read_allotments
from warrants.readers.bank_files import read_bank_file
from warrants.readers.bank_rows import BankFile
from warrants.readers.holders import read_holders
from warrants.readers.subscriptions import read_subscriptions
from warrants.readers.terms.reader import read_terms
from warrants.readers.terms.report import terms_as_json, terms_lines
from warrants.readers.terms.result import TermsReading

READERS: dict[str, Callable[[bytes, Answers], Any]] = {
    "quotes": read_quotes,
    "allotments": read_allotments,
    "holders": read_holders,
    "payments": read_bank_file,
    "subscriptions": read_subscriptions,
    "terms": read_terms,
}
PAYMENT_KEYS = [
    "row",
    "date",
    "amount",
    "currency",
    "reference",
    "message",
    "payer",
    "address",
    "organisation_number",
    "account",
    "instructed_amount",
    "instructed_currency",
    "is_reversal",
]


class Command(BaseCommand):
    help = "Read a file as the import screen would, and print its rows. Nothing is stored."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=READERS)
        parser.add_argument("file", help="the file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        parser.add_argument(
            "--answer",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="settle what the file leaves open, such as decimal=comma or column.high=3",
        )
        parser.add_argument("--language", choices=("en", "sv"), default="en")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                reading = READERS[options["kind"]](_content(options["file"]), _answers(options["answer"]))
            except Question as question:
                raise CommandError("\n".join(_question_lines(question))) from None
            except Refusal as refusal:
                raise CommandError(str(refusal)) from None
            is_bank_file = isinstance(reading, BankFile)
            if isinstance(reading, TermsReading):
                text = (
                    json.dumps(terms_as_json(reading)) if options["json"] else "\n".join(terms_lines(reading))
                )
            elif options["json"]:
                text = json.dumps(_payments_as_json(reading) if is_bank_file else _as_json(reading))
            else:
                text = "\n".join(_payment_lines(reading) if is_bank_file else _table_lines(reading))
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        if not SPACE.encode(encoding, "ignore"):
            text = text.replace(SPACE, " ")
        self.stdout.write(text.encode(encoding, "replace").decode(encoding))


def _content(name: str) -> bytes:
    try:  # one byte past the limit is enough for the reader to refuse the file
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(MAX_UPLOAD_BYTES + 1)
    except OSError as error:
        problem = _("%(file)s cannot be opened: %(reason)s.")
        raise Refusal(problem % {"file": name, "reason": error.strerror}) from None


def _answers(flags: list[str]) -> Answers:
    if faulty := [flag for flag in flags if "=" not in flag]:
        raise Refusal(_('Write an answer as KEY=VALUE, not "%(text)s".') % {"text": faulty[0]})
    return dict(flag.split("=", 1) for flag in flags)


def _question_lines(question: Question) -> Iterator[str]:
    yield from question.problems
    yield ""
    for row in question.sample:
        yield f"{row.number:>4}  {shorten(' | '.join(row.cells), 150)}"
    columns = [ask for ask in question.asks if ask.key.startswith("column.")]
    if columns:
        numbered = ", ".join(f"{value} = {label}" for value, label in columns[0].choices if value != UNUSED)
        yield "\n" + _("Answer with the number of a column: %(columns)s.") % {"columns": numbered}
    for ask in question.asks:
        if ask in columns:
            number = "N" if ask.suggested in (None, UNUSED) else ask.suggested
            yield f"  --answer {ask.key}={number}  ({ask.text})"
        else:
            yield f"\n{ask.text}"
            yield from (
                f"  --answer {shlex.quote(f'{ask.key}={value}')}  ({label})" for value, label in ask.choices
            )


def _as_json(reading: Any) -> dict[str, Any]:
    result = {item.name: getattr(reading, item.name) for item in fields(reading) if item.name != "sample"}
    result["columns"] = {ask.key.removeprefix("column."): int(ask.suggested) for ask in _mapped(reading)}
    names = [item.name for item in fields(reading.rows[0])]
    result["rows"] = [{name: _plain(getattr(row, name)) for name in names} for row in reading.rows]
    return {"rows": result.pop("rows")} | {name: _plain(value) for name, value in result.items()}


def _mapped(reading: Any) -> list[Any]:
    return [ask for ask in reading.columns if ask.suggested != UNUSED]


def _plain(value: Any) -> Any:
    match value:
        case Fraction():
            return exact_text(value)
        case date():
            return value.isoformat()
        case Identity():
            return value.number
        case list():
            return [_plain(item) for item in value]
    return None if value == "" else value


def _table_lines(reading: Any) -> Iterator[str]:
    labels = {ask.key.removeprefix("column."): ask.text for ask in reading.columns}
    labels |= {
        "row": _("Row"),
        "identity": labels.get("identity_number"),
        "foreign_id": translation.pgettext("column", "Foreign identity number"),
        "through_identity": labels.get("organisation_number"),
        "through_foreign_id": translation.pgettext("column", "Foreign identity number"),
        "is_nominee": _("Holds for others"),
    }
    columns = []
    for item in fields(reading.rows[0]):
        values = [getattr(row, item.name) for row in reading.rows]
        if item.name in labels and any(values):
            cells = [labels[item.name], *map(_shown, values)]
            is_figures = any(type(value) in (int, Fraction) for value in values)
            width = max(map(len, cells))
            columns.append([cell.rjust(width) if is_figures else cell.ljust(width) for cell in cells])
    yield from ("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))
    count = len(reading.rows)
    yield "\n" + ngettext("%(count)s row was read.", "%(count)s rows were read.", count) % {
        "count": show(count)
    }
    if reading.unused_columns:
        yield _("Columns not used: %(names)s.") % {"names": ", ".join(reading.unused_columns)}
    yield from (_("Warning: %(text)s") % {"text": warning} for warning in reading.warnings)


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "x" if value else ""
    return show(value) if isinstance(value, int | Fraction) else _plain(value) or ""


def _payments_as_json(file: BankFile) -> dict[str, Any]:
    rows = [
        {key: _plain(getattr(row, key)) for key in PAYMENT_KEYS}
        | {"references": [{"reference": text, "amount": _plain(amount)} for text, amount in row.parts]}
        for row in file.rows
    ]
    return {"rows": rows, "warnings": file.warnings, "format": file.format, "is_test": file.is_test}


def _payment_lines(file: BankFile) -> Iterator[str]:
    for row in file.rows:
        references = shorten(", ".join(part.reference for part in row.parts) or row.message, 40)
        amount = f"{show_amount(row.amount):>16} {row.currency}"
        yield f"{row.date}  {amount}  {references:<40}  {row.payer}".rstrip()
    count = len(file.rows)
    yield "\n" + ngettext("%(count)s row was read.", "%(count)s rows were read.", count) % {
        "count": show(count)
    }
    for currency, total in file.totals.items():
        yield _("In all: %(amount)s %(currency)s.") % {"amount": show_amount(total), "currency": currency}
    yield from (_("Warning: %(text)s") % {"text": warning} for warning in file.warnings)
