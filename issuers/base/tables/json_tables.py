"""Tables in JSON: any list of records, such as the one in Nasdaq's download."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from issuers.base import limits
from issuers.base.errors import Refusal
from issuers.base.tables.grid import Sheet, StoredNumber, check_sheets, check_size, clean, collect, too_deep


def read_json(text: str) -> list[Sheet]:
    try:
        document = json.loads(text, parse_float=StoredNumber, parse_int=StoredNumber, parse_constant=str)
    except RecursionError:
        raise too_deep() from None
    except json.JSONDecodeError as error:
        raise Refusal(
            _("The JSON file is damaged or cut short at line %(line)s, character %(column)s.")
            % {"line": error.lineno, "column": error.colno}
        ) from None
    facts: dict[str, str] = {}
    sheets = []
    for sheet in _tables(document, "", {}, facts, depth=1):
        sheets.append(sheet)
        check_sheets(len(sheets))
    if not sheets:
        raise Refusal(_("The JSON file holds no rows."))
    return sheets


def _tables(
    value: Any, name: str, parent: dict[str, Any], facts: dict[str, str], depth: int
) -> Iterator[Sheet]:
    if depth > limits.MAX_NESTING:
        raise too_deep()
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _tables(inner, key, value, facts, depth + 1)
    elif isinstance(value, list):
        check_size(len(value), 1)
        if len(value) == 1 and isinstance(value[0], dict | list) and _holds_list(value[0]):
            yield from _tables(value[0], name, parent, facts, depth + 1)
        elif any(isinstance(record, dict) for record in value):
            yield _records(value, clean(name), parent.get("headers"), facts)
        elif value and all(isinstance(row, list) for row in value):
            rows = ([_text(cell) for cell in row] for row in value)
            yield Sheet(collect(enumerate(rows, 1)), clean(name), facts=facts)
    elif isinstance(value, str) and name != "headers":
        facts.setdefault(name, clean(value[: limits.MAX_CELL_LENGTH]))


def _holds_list(value: dict[str, Any] | list[Any]) -> bool:
    return any(
        isinstance(inner, list | dict) for inner in (value.values() if isinstance(value, dict) else value)
    )


def _records(records: list[Any], name: str, labels: object, facts: dict[str, str]) -> Sheet:
    keys: dict[str, None] = {}
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise Refusal(_("Row %(row)s is not a record with named values.") % {"row": number})
        keys.update(dict.fromkeys(record))
        check_size(len(records), len(keys))
    named = labels if isinstance(labels, dict) else {}
    headings = [_text(named.get(key)) or key for key in keys]
    rows = [headings, *([_text(record.get(key)) for key in keys] for record in records)]
    # Nasdaq's download, known by its labels, writes figures as text in the English way.
    return Sheet(collect(enumerate(rows)), name, decimal_sign="." if named else None, facts=facts)


def _text(value: object) -> str:
    if isinstance(value, dict | list):
        return "{…}"
    return value if isinstance(value, str) else "" if value is None else str(value)
