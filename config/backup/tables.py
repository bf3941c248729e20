"""One table's rows, out of and into either database, as values that JSON can carry.

Columns are read as they are stored, not through their fields. Figures and JSON therefore stay the text that
they were, and a value that the product cannot read is copied like any other.
"""

import base64
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from itertools import islice
from typing import Any

from django.db import connection, models

Row = list[Any]
Conversions = dict[str, Callable[[Any], Any]]

ROWS_AT_ONCE = 500


def _moment_as_text(moment: datetime) -> str:
    aware = moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    return aware.isoformat(timespec="microseconds")


# By the field's internal type. Every other value is null, a truth value, a whole number or text already.
TO_JSON: Conversions = {
    "BinaryField": lambda content: base64.b64encode(content).decode(),
    "DateField": lambda day: day.isoformat(),
    "DateTimeField": _moment_as_text,
    "UUIDField": lambda key: str(key).replace("-", ""),
}
FROM_JSON: Conversions = {
    "BinaryField": base64.b64decode,
    "DateTimeField": lambda text: connection.ops.adapt_datetimefield_value(datetime.fromisoformat(text)),
}


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.name = model._meta.db_table
        self.quoted = connection.ops.quote_name(self.name)
        fields: list[Any] = list(model._meta.local_concrete_fields)
        self.fields = sorted(fields, key=lambda field: field.column)
        self.key = next(field for field in fields if field.primary_key)
        self.columns: list[str] = [field.column for field in self.fields]
        self._listed = ", ".join(map(connection.ops.quote_name, self.columns))
        self._quoted_key = connection.ops.quote_name(self.key.column)
        is_binary = any(isinstance(field, models.BinaryField) for field in self.fields)
        self._at_once = 1 if is_binary else ROWS_AT_ONCE  # such a row may hold a whole file

    def has_rows(self) -> bool:
        return bool(_ask(f"SELECT 1 FROM {self.quoted} LIMIT 1"))

    def files(self) -> Iterator[str]:
        """The paths that its rows name. An anonymised holder's document names none."""
        for field in self.fields:
            if isinstance(field, models.FileField):
                paths = field.model._base_manager.order_by().values_list(field.name, flat=True)
                yield from filter(None, paths.iterator())

    def read(self) -> Iterator[Row]:
        convert = self._converter(TO_JSON)
        with connection.chunked_cursor() as cursor:
            cursor.execute(f"SELECT {self._listed} FROM {self.quoted} ORDER BY {self._quoted_key}")
            while rows := cursor.fetchmany(self._at_once):
                yield from map(convert, rows)

    def replace(self, rows: Iterable[Row]) -> None:
        stored = map(self._converter(FROM_JSON), rows)
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {self.quoted}")
            if connection.vendor == "postgresql":
                statement = f"COPY {self.quoted} ({self._listed}) FROM STDIN"
                with connection.wrap_database_errors, cursor.copy(statement) as copy:
                    for row in stored:
                        copy.write_row(row)
            else:
                marks = ", ".join(["%s"] * len(self.columns))
                while batch := list(islice(stored, self._at_once)):
                    cursor.executemany(f"INSERT INTO {self.quoted} ({self._listed}) VALUES ({marks})", batch)

    def last_key(self) -> int:
        """The highest ever given out. Histories and logs name deleted rows, so no key may come back."""
        if not isinstance(self.key, models.AutoField):
            return 0
        if connection.vendor == "postgresql":
            given = _ask(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", self.quoted, self.key.column
            )
        else:
            given = _ask("SELECT seq FROM sqlite_sequence WHERE name = %s", self.name)
        return max(given or 0, _ask(f"SELECT MAX({self._quoted_key}) FROM {self.quoted}") or 0)

    def continue_after(self, key: int) -> None:
        if not key:
            return
        if connection.vendor == "postgresql":
            _ask("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", self.quoted, self.key.column, key)
        else:
            with connection.cursor() as cursor:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [self.name, key])

    def _converter(self, conversions: Conversions) -> Callable[[Iterable[Any]], Row]:
        kinds = ((field.target_field if field.is_relation else field) for field in self.fields)
        places = [
            (place, conversions[field.get_internal_type()])
            for place, field in enumerate(kinds)
            if field.get_internal_type() in conversions
        ]

        def convert(values: Iterable[Any]) -> Row:
            row = list(values)
            for place, conversion in places:
                if row[place] is not None:
                    row[place] = conversion(row[place])
            return row

        return convert


def _ask(query: str, *parameters: Any) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        row = cursor.fetchone()
    return row[0] if row else None
