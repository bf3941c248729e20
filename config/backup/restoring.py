"""Filling an empty installation from a backup, of this release or any earlier one.

The schema is made as the backup knew it, filled, and then migrated like any other. Both databases can roll
back a change of schema, so one transaction holds it all.
"""

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.core.management.sql import emit_post_migrate_signal
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from config import home
from config.backup.archive import Archive, Manifest, document_member, open_archive
from config.backup.schema import LEFT_OUT, Schema
from warrants.services.restoring import hold_unsent_mail


def restore_backup(path: Path) -> tuple[Manifest, int]:
    """Returns what the backup held, and how many e-mails to holders were held back."""
    with open_archive(path) as archive:
        wanted = Schema(archive.manifest.migrations)
        if wanted.unknown:
            raise archive.too_new(archive.manifest.release, f"the migration {wanted.unknown[0]}")
        archive.check()
        _require_its_tables(archive, wanted)
        try:
            with ExitStack() as undo:
                with _whole_transaction():
                    _prepare(wanted)
                    _unpack_documents(archive, undo)
                    _load(archive, wanted)
                    _migrate_forward()
                    held = hold_unsent_mail()
                undo.pop_all()
        except (DatabaseError, OSError) as error:
            raise CommandError(f"Nothing was restored: {error}") from None
        return archive.manifest, held


@contextmanager
def _whole_transaction() -> Iterator[None]:
    # SQLite changes a schema only with its foreign keys off, and cannot turn them off in a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _require_its_tables(archive: Archive, wanted: Schema) -> None:
    expected = {table.name: table.columns for table in wanted.tables_but(LEFT_OUT)}
    found = {name: entry.columns for name, entry in archive.manifest.tables.items()}
    if not found:
        raise archive.damaged("it has no tables.")
    if odd := [name for name in expected | found if expected.get(name) != found.get(name)]:
        raise archive.damaged(f"the table {odd[0]} is not as the backup's own migrations make it.")


def _prepare(wanted: Schema) -> None:
    present = Schema()
    present.refuse_if_newer()
    if is_as_wanted := present.migrations == wanted.migrations:
        present = wanted  # its models are built already
    if connection.vendor == "postgresql" and present.tables:
        with connection.cursor() as cursor:  # or a running server could add a first user meanwhile
            cursor.execute(f"LOCK {', '.join(table.quoted for table in present.tables)} IN EXCLUSIVE MODE")
    if present.has_data():
        raise CommandError(
            f"The database {connection.settings_dict['NAME']} has data, and a restore never replaces any. "
            "Set OPTIONSBOK_HOME to a new folder, and on PostgreSQL also DATABASE_URL to a new database."
        )
    if not is_as_wanted:
        if present.migrations:
            present.drop()
        Schema(wanted.migrations).create()


def _unpack_documents(archive: Archive, undo: ExitStack) -> None:
    """A file that is there already is kept, as when only the database is moved."""
    for name, digest in archive.manifest.documents.items():
        path = Path(settings.MEDIA_ROOT, name)
        if path.exists():
            with path.open("rb") as present:
                if hashlib.file_digest(present, "sha256").hexdigest() == digest:
                    continue
            raise CommandError(f"{path} differs from the file in the backup. Move it away, and try again.")
        for folder in (settings.DATA_DIR, settings.MEDIA_ROOT, path.parent):
            home.create(Path(folder))
        draft = path.with_name(f".{path.name}.part")
        for written in (draft, path):
            undo.callback(written.unlink, missing_ok=True)
        draft.touch(mode=0o600)
        with archive.file.open(document_member(name)) as member, draft.open("wb") as file:
            shutil.copyfileobj(member, file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)


def _load(archive: Archive, schema: Schema) -> None:
    entries = archive.manifest.tables
    for table in schema.tables:
        try:
            table.replace(archive.rows(table.name) if table.name in entries else ())
        except (DatabaseError, OverflowError, TypeError, ValueError) as error:
            raise CommandError(f"Nothing was restored: a row of {table.name} does not fit. {error}") from None
        if table.name in entries:
            table.continue_after(entries[table.name].last_key)
    connection.check_constraints()


def _migrate_forward() -> None:
    def after_each(action: str, *details: object) -> None:
        if action == "apply_success":
            connection.check_constraints()  # PostgreSQL alters no table that has checks pending

    executor = MigrationExecutor(connection, after_each)
    targets = executor.loader.graph.leaf_nodes()
    if plan := executor.migration_plan(targets):
        executor.migrate(targets, plan)
        emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
