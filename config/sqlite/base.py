"""Django's SQLite backend, making the data directory when it first connects and not before."""

from pathlib import Path
from sqlite3 import Connection
from typing import Any

from django.db.backends.sqlite3 import base

from config import home


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Connection:
        if not self.is_in_memory_db():
            home.create(Path(self.settings_dict["NAME"]).parent)
        return super().get_new_connection(conn_params)
