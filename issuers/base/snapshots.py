"""Reading the database as it stood at one moment, without holding up those who write."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import connection, transaction


@contextmanager
def snapshot() -> Iterator[None]:
    """Write nothing inside it. Within a transaction it sees what that transaction sees."""
    with ExitStack() as stack:
        if connection.in_atomic_block:
            stack.enter_context(transaction.atomic())
        elif connection.vendor == "postgresql":
            stack.enter_context(transaction.atomic())
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        else:
            sqlite: Any = connection
            sqlite.ensure_connection()  # connecting sets the mode
            usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"  # takes no write lock
            try:
                stack.enter_context(transaction.atomic())
            finally:
                sqlite.transaction_mode = usual
        yield
