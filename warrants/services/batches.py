"""Reading and writing very many rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS

T = TypeVar("T")

BATCH = 5000  # well under what either database takes as parameters of one statement


def batches(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def insert(
    model: type[models.Model], shared: Mapping[str, Any], names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """`bulk_create` without the instances, which would keep SQLite locked several times as long.

    `shared` holds the values that are the same in every row. Those in `rows` are numbers, text and None.
    """
    fields: list[Any] = [model._meta.get_field(name) for name in (*shared, *names)]
    fixed = [field.get_db_prep_save(shared[field.name], connection) for field in fields[: len(shared)]]
    quote = connection.ops.quote_name
    columns, marks = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    with connection.cursor() as cursor:
        for batch in batches(rows):
            cursor.executemany(
                f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})",
                [(*fixed, *row) for row in batch],
            )


def update(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """As `insert`, for rows that exist. Each ends with its key."""
    quote = connection.ops.quote_name
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    changes = ", ".join(f"{quote(field.column)} = %s" for field in fields)
    with connection.cursor() as cursor:
        for batch in batches(rows):
            cursor.executemany(f"UPDATE {quote(model._meta.db_table)} SET {changes} WHERE id = %s", batch)


def refuse_any(problems: Sequence[str]) -> None:
    if problems:
        raise Refusal(*list(dict.fromkeys(problems))[:MAX_PROBLEMS])
