from typing import Any

from django.apps import AppConfig
from django.core import checks
from django.db.backends.signals import connection_created

from config.checks import configuration


class RuntimeConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        checks.register(configuration, "optionsbok")
        connection_created.connect(_without_jit)


def _without_jit(connection: Any, **kwargs: Any) -> None:
    """PostgreSQL would spend longer compiling a query over thousands of balances than running it."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")
