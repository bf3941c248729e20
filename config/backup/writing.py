"""Taking a backup, while the site goes on being used."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.conf import settings
from django.core.management import CommandError
from django.db import DatabaseError, connection
from django.utils import timezone

from config import home
from config.backup import archive
from config.backup.archive import Manifest, TableEntry
from config.backup.schema import LEFT_OUT, Schema
from config.backup.tables import Table
from issuers.base.limits import MEGABYTE
from issuers.base.snapshots import snapshot

ATTEMPTS = 3


def write_backup(path: Path, *, overwrite: bool = False) -> Manifest:
    try:
        _require_room_for(path, overwrite)
        schema = Schema()
        schema.refuse_if_newer()
        if not schema.has_data():
            raise CommandError(
                f"There is nothing to back up: the database {connection.settings_dict['NAME']} has no data. "
                "Set OPTIONSBOK_HOME and DATABASE_URL as they are for the server."
            )
        with _draft(path, overwrite) as file:
            for _attempt in range(ATTEMPTS):
                manifest = _write(file, schema)
                # Files are outside the snapshot. One that was erased meanwhile calls for a later snapshot.
                if not manifest.missing_documents or set(manifest.missing_documents) <= _files(schema):
                    return manifest
            raise CommandError("Documents kept being erased while the backup was taken. Try again.")
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror or error}.") from None
    except DatabaseError as error:
        raise CommandError(f"Cannot read the database: {error}") from None


def write_before_upgrade() -> Path:
    """An upgrade that keeps failing, and is restarted each time, must not fill the disk with copies."""
    folder = settings.DATA_DIR / "backups"
    home.create(folder)
    latest = max(folder.glob("before-upgrade-*.zip"), default=None)
    path = folder / f"before-upgrade-{timezone.now():%Y%m%dT%H%M%S.%fZ}.zip"
    manifest = write_backup(path)
    if latest:
        with suppress(CommandError), archive.open_archive(latest) as earlier:
            if (earlier.manifest.migrations, earlier.manifest.hashes) == (
                manifest.migrations,
                manifest.hashes,
            ):
                earlier.check()
                path.unlink()
                return latest
    return path


def _require_room_for(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise CommandError(f"{path} is a folder. Name the file to write, such as {path / 'backup.zip'}.")
    if path.exists() and not path.is_file():  # the finished file would take its place
        raise CommandError(f"{path} is a device or a pipe. A backup can only be written to a file.")
    if os.path.lexists(path) and not overwrite:
        raise _exists(path)


def _exists(path: Path) -> CommandError:
    return CommandError(f"{path} exists already. Choose another name, or add --overwrite.")


@contextmanager
def _draft(path: Path, overwrite: bool) -> Iterator[IO[bytes]]:
    """A file that only its owner can read, and that gets its name once it is whole and on the disk."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        if os.path.lexists(path) and not overwrite:
            raise _exists(path)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def _files(schema: Schema) -> set[str]:
    return {path for table in schema.tables for path in table.files()}


def _write(file: IO[bytes], schema: Schema) -> Manifest:
    file.seek(0)
    file.truncate()
    with ZipFile(file, "w") as zipped:
        with snapshot():
            if Schema().migrations != schema.migrations:
                raise CommandError("The database is being upgraded. Try again when that is done.")
            created_at = timezone.now()
            tables = {table.name: _add_table(zipped, table) for table in schema.tables_but(LEFT_OUT)}
            paths = sorted(_files(schema))
        documents = {path: digest for path in paths if (digest := _add_document(zipped, path))}
        manifest = Manifest(
            release=version(archive.PRODUCT),
            created_at=created_at,
            database=connection.vendor,
            migrations=schema.migrations,
            tables=tables,
            documents=documents,
            missing_documents=[path for path in paths if path not in documents],
        )
        _add(zipped, archive.MANIFEST, [manifest.model_dump_json(indent=1).encode()])
    return manifest


def _add_table(zipped: ZipFile, table: Table) -> TableEntry:
    encode, count = json.JSONEncoder(separators=(",", ":")).encode, 0

    def lines() -> Iterator[bytes]:
        nonlocal count
        for row in table.read():
            count += 1
            yield f"{encode(row)}\n".encode()

    digest = _add(zipped, archive.table_member(table.name), lines())
    return TableEntry(columns=table.columns, rows=count, last_key=table.last_key(), sha256=digest)


def _add_document(zipped: ZipFile, path: str) -> str | None:
    """None if the file is gone. A backup that lacks it is better than no backup."""
    if not archive.SAFE_PATH.fullmatch(path):
        return None
    try:
        file = Path(settings.MEDIA_ROOT, path).open("rb")  # noqa: SIM115
    except FileNotFoundError:
        return None
    except OSError as error:
        raise CommandError(f"Cannot read {error.filename}: {error.strerror}.") from None
    with file:
        return _add(zipped, archive.document_member(path), iter(partial(file.read, MEGABYTE), b""))


def _add(zipped: ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    entry, digest = ZipInfo(name, timezone.localtime().timetuple()[:6]), hashlib.sha256()
    entry.compress_type = ZIP_DEFLATED
    with zipped.open(entry, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()
