"""Django's SQLite backend, making the data directory when it first connects and not before."""

from pathlib import Path
from sqlite3 import Connection, OperationalError
from typing import Any

from django.db.backends.sqlite3 import base

from config import home


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Connection:
        if not self.is_in_memory_db():
            home.create(Path(self.settings_dict["NAME"]).parent)
        return super().get_new_connection(conn_params)

    def is_locked(self) -> bool:
        """Whether a write would have to wait for another just now."""
        if self.in_atomic_block:
            return False
        self.ensure_connection()
        (patience,) = self.connection.execute("PRAGMA busy_timeout").fetchone()
        try:
            self.connection.executescript("PRAGMA busy_timeout=0; BEGIN IMMEDIATE; ROLLBACK")
        except OperationalError:
            return True
        finally:
            self.connection.execute(f"PRAGMA busy_timeout={patience}")
        return False
