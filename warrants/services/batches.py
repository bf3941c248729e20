"""Reading and writing very many rows."""

import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction
from django.utils import timezone

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS
from issuers.models import User

T = TypeVar("T")

BATCH = 5000  # well under what either database takes as parameters of one statement
UPDATE_FROM_SINCE = (3, 33)
LONGEST_RETRY_SECONDS = 0.1  # between the tries of a writer that waits for SQLite


def batches(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def give_way() -> None:
    """Call it between transactions. SQLite keeps no queue, so a job that never pauses starves the others."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(1.5 * LONGEST_RETRY_SECONDS)


def among(field: str, keys: Iterable[int]) -> Iterator[models.Q]:
    """Conditions that between them match the keys. A batch without gaps is a range, which is far quicker."""
    for batch in batches(sorted(set(keys))):
        if batch[-1] - batch[0] == len(batch) - 1:
            yield models.Q((f"{field}__range", (batch[0], batch[-1])))
        else:
            yield models.Q((f"{field}__in", batch))


def insert(
    model: type[models.Model], shared: Mapping[str, Any], names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """`bulk_create` without the instances, which would keep SQLite locked several times as long.

    `shared` holds the values that are the same in every row. Those in `rows` are numbers, text and None.
    """
    fixed = _prepared(model, shared)
    into = f"INTO {_table(model)} ({', '.join(_columns(model, [*shared, *names]))})"
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            # Without OR FAIL, each statement keeps a journal of its own besides the transaction's.
            select = f"SELECT {'%s, ' * len(fixed)}*"
            for values, parameters in _as_values(rows, len(names)):
                cursor.execute(f"INSERT OR FAIL {into} {select} FROM ({values})", fixed + parameters)
        else:
            for batch in batches(rows):
                marks = _marks(len(fixed) + len(names))
                cursor.executemany(f"INSERT {into} VALUES {marks}", [(*fixed, *row) for row in batch])


def insert_numbered(
    model: type[models.Model], shared: Mapping[str, Any], names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> list[int]:
    """`insert`, giving the new keys in order. `shared` names the company, whose lock the caller holds."""
    last = model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0
    insert(model, shared, names, rows)
    new = model._base_manager.filter(pk__gt=last, company=shared["company"])
    found = new.aggregate(first=models.Min("pk"), last=models.Max("pk"), count=models.Count("pk"))
    if found["count"] and found["last"] - found["first"] == found["count"] - 1:
        return list(range(found["first"], found["last"] + 1))
    return list(new.order_by("pk").values_list("pk", flat=True))


def update(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """As `insert`, for rows that exist. Each ends with its key."""
    table, columns = _table(model), _columns(model, names)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite" and sqlite3.sqlite_version_info >= UPDATE_FROM_SINCE:
            changes = ", ".join(f"{column} = given.column{place}" for place, column in enumerate(columns, 1))
            same = f"id = given.column{len(columns) + 1}"
            for values, parameters in _as_values(rows, len(columns) + 1):
                cursor.execute(f"UPDATE {table} SET {changes} FROM ({values}) given WHERE {same}", parameters)
        else:
            changes = ", ".join(f"{column} = %s" for column in columns)
            for batch in batches(rows):
                cursor.executemany(f"UPDATE {table} SET {changes} WHERE id = %s", batch)


def save_columns(rows: Sequence[models.Model], names: Sequence[str]) -> None:
    """`bulk_update` builds an expression for every value, which is far too slow for thousands."""
    if rows:
        model, database = type(rows[0]), connections[DEFAULT_DB_ALIAS]
        fields: list[Any] = [model._meta.get_field(name) for name in names]
        values = (
            [*(field.get_db_prep_save(getattr(row, field.attname), database) for field in fields), row.pk]
            for row in rows
        )
        update(model, names, values)


def copy_to_history(rows: models.QuerySet[Any], act: str, user: User | None, reason: str | None) -> None:
    """Copy the records as they now stand into their history, inside the database."""
    history = rows.model.history.model
    signature = {
        "history_date": timezone.now(),
        "history_type": act,
        "history_change_reason": reason,
        "history_user": user and user.pk,
    }
    tracked = [field.name for field in history.tracked_fields]
    select, parameters = rows.order_by("pk").values_list(*tracked).query.sql_with_params()
    columns = ", ".join(_columns(history, [*signature, *tracked]))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {_table(history)} ({columns}) SELECT %s, %s, %s, %s, * FROM ({select}) records",
            [*_prepared(history, signature), *parameters],
        )


def _as_values(rows: Iterable[Sequence[Any]], width: int) -> Iterator[tuple[str, list[Any]]]:
    """Many rows to a statement. `executemany` waits its turn among the server's threads at every row."""
    connection.ensure_connection()
    most = min(connection.connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER) // 2, BATCH)
    for batch in batches(rows, most // width):
        yield f"VALUES {', '.join([_marks(width)] * len(batch))}", list(chain.from_iterable(batch))


def _marks(count: int) -> str:
    return f"({', '.join(['%s'] * count)})"


def _table(model: type[models.Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _columns(model: Any, names: Iterable[str]) -> list[str]:
    return [connection.ops.quote_name(model._meta.get_field(name).column) for name in names]


def _prepared(model: Any, values: Mapping[str, Any]) -> list[Any]:
    return [model._meta.get_field(name).get_db_prep_save(value, connection) for name, value in values.items()]


def refuse_any(problems: Sequence[str]) -> None:
    if problems:
        raise Refusal(*list(dict.fromkeys(problems))[:MAX_PROBLEMS])
