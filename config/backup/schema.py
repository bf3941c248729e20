"""The schema as the applied migrations made it, which may be older than the models in the code."""

from collections.abc import Collection, Iterable
from functools import cached_property

from django.core.management import CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from config.backup.tables import Table

# Short-lived, and of no use to another installation.
LEFT_OUT = frozenset({"django_session", "issuers_cacheentry", "issuers_sweep"})
# An installation has rows in these before anybody has entered anything.
NOT_DATA = LEFT_OUT | {"auth_permission", "django_content_type", "issuers_job"}


def connect() -> None:
    try:
        connection.ensure_connection()
        MigrationRecorder(connection).applied_migrations()  # a role may connect, and yet not read
    except (DatabaseError, OSError) as error:
        raise CommandError(f"Cannot open the database: {error}") from None


class Schema:
    """Migrations are named as `issuers.0001_initial`. Without `migrations`, it is the database's own."""

    def __init__(self, migrations: Iterable[str] | None = None) -> None:
        self.executor = MigrationExecutor(connection)
        loader = self.executor.loader
        self.known = {".".join(key): key for key in loader.graph.nodes}
        applied = (f"{app}.{name}" for app, name in loader.applied_migrations if app in loader.migrated_apps)
        self.migrations = sorted(applied if migrations is None else migrations)

    @property
    def unknown(self) -> list[str]:
        return [name for name in self.migrations if name not in self.known]

    @property
    def is_current(self) -> bool:
        return self.known.keys() <= set(self.migrations)

    @cached_property
    def tables(self) -> list[Table]:
        state = self.executor.loader.project_state([self.known[name] for name in self.migrations])
        models = state.apps.get_models(include_auto_created=True) if self.migrations else []
        tables = [Table(model) for model in models if model._meta.managed and not model._meta.proxy]
        return sorted(tables, key=lambda table: table.name)

    def tables_but(self, names: Collection[str]) -> list[Table]:
        return [table for table in self.tables if table.name not in names]

    def has_data(self) -> bool:
        return any(table.has_rows() for table in self.tables_but(NOT_DATA))

    def refuse_if_newer(self) -> None:
        if self.unknown:
            raise CommandError(
                f"The database has been upgraded by a newer release of Optionsbok ({self.unknown[0]}). "
                "Install that release, or restore an earlier backup into an empty installation."
            )

    def create(self) -> None:
        """In a database that has no tables."""
        targets = [self.known[name] for name in self.migrations]
        plan = self.executor.migration_plan(self.executor.loader.graph.leaf_nodes(), clean_start=True)
        self.executor.migrate(
            targets, plan=[step for step in plan if (step[0].app_label, step[0].name) in targets]
        )

    def drop(self) -> None:
        """Another Django site has some of the same tables, so a mistyped address could ruin it."""
        own = {table.name for table in self.tables} | {MigrationRecorder.Migration._meta.db_table}
        if foreign := set(connection.introspection.table_names()) - own:
            raise CommandError(
                f"The database {connection.settings_dict['NAME']} has the table {min(foreign)}, "
                "which is not Optionsbok's. Restore into a new database."
            )
        with connection.schema_editor() as editor:
            for table in self.tables:
                editor.execute(editor.sql_delete_table % {"table": table.quoted})
        self.executor.recorder.flush()
