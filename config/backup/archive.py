"""The zip file's layout, and reading one that cannot be trusted to be whole."""

import hashlib
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.core.management import CommandError
from pydantic import AwareDatetime, BaseModel, NonNegativeInt, ValidationError

from config.backup.tables import Row
from issuers.base.limits import MEGABYTE

PRODUCT = "optionsbok"
FORMAT = 1
MANIFEST = "manifest.json"
MAX_MANIFEST_BYTES = 100 * MEGABYTE  # a million documents
# Relative, and with no part that begins with a dot or means anything special on any system.
SAFE_PATH = re.compile(r"\w[\w.-]*(/\w[\w.-]*)*", re.ASCII)
# What zipfile raises for a cut, garbled or encrypted file.
UNREADABLE = (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error)


class TableEntry(BaseModel):
    columns: list[str]
    rows: NonNegativeInt
    last_key: NonNegativeInt
    sha256: str


class Manifest(BaseModel):
    product: str = PRODUCT
    format: int = FORMAT
    release: str
    created_at: AwareDatetime
    database: str
    migrations: list[str]
    tables: dict[str, TableEntry]
    documents: dict[str, str]  # hashes, by path
    missing_documents: list[str]

    def __str__(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"{rows} rows in {len(self.tables)} tables, and {len(self.documents)} files"

    @property
    def hashes(self) -> dict[str, str]:
        """By the member's name."""
        tables = {table_member(name): table.sha256 for name, table in self.tables.items()}
        return tables | {document_member(path): digest for path, digest in self.documents.items()}


def table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def document_member(path: str) -> str:
    return f"documents/{path}"


class Archive:
    def __init__(self, path: Path, file: ZipFile) -> None:
        self.path, self.file = path, file
        self.manifest = self._read_manifest()

    def damaged(self, how: str) -> CommandError:
        return CommandError(f"{self.path} is damaged: {how} Use another backup.")

    def too_new(self, release: object, sign: str) -> CommandError:
        return CommandError(
            f"{self.path} comes from a newer installation than this one (Optionsbok {release}, with {sign}). "
            "Upgrade Optionsbok, and restore it then."
        )

    def check(self) -> None:
        """Read it all, and hold it against the manifest."""
        hashes = self.manifest.hashes
        members = [name for name in self.file.namelist() if not name.endswith("/")]
        for name in (*members, *hashes):
            if not SAFE_PATH.fullmatch(name):
                raise CommandError(f"{self.path} holds the unsafe path {name!r}, so it is not restored.")
        if strays := set(members) - {MANIFEST, *hashes}:
            raise self.damaged(f"its manifest does not list {min(strays)}.")
        if lacking := hashes.keys() - members:
            raise self.damaged(f"it lacks {min(lacking)}.")
        for name, digest in hashes.items():
            with self._reading(name), self.file.open(name) as member:
                if hashlib.file_digest(member, "sha256").hexdigest() != digest:  # type: ignore[arg-type]
                    raise self.damaged(f"{name} is not as it was written.")

    def rows(self, table: str) -> Iterator[Row]:
        entry, name, count = self.manifest.tables[table], table_member(table), 0
        with self._reading(name), self.file.open(name) as member:
            for count, line in enumerate(member, 1):
                row = json.loads(line)
                if not isinstance(row, list) or len(row) != len(entry.columns):
                    raise self.damaged(f"row {count} of {name} does not fit its columns.")
                yield row
        if count != entry.rows:
            raise self.damaged(f"{name} has {count} rows, and should have {entry.rows}.")

    @contextmanager
    def _reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except UNREADABLE as error:
            raise self.damaged(f"{name} cannot be read ({error}).") from None

    def _read_manifest(self) -> Manifest:
        foreign = CommandError(f"{self.path} is a zip file, but not one that `optionsbok backup` wrote.")
        if MANIFEST not in self.file.namelist() or self.file.getinfo(MANIFEST).file_size > MAX_MANIFEST_BYTES:
            raise foreign
        with self._reading(MANIFEST):
            content = json.loads(self.file.read(MANIFEST))
        if not isinstance(content, dict) or content.get("product") != PRODUCT:
            raise foreign
        if isinstance(number := content.get("format"), int) and number > FORMAT:
            raise self.too_new(content.get("release"), f"backup format {number}")
        try:
            return Manifest.model_validate(content)
        except ValidationError as error:
            key = ".".join(map(str, error.errors()[0]["loc"]))
            raise self.damaged(f"{key!r} is missing or wrong in its manifest.") from None


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    try:
        file = ZipFile(path)
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
    except UNREADABLE:
        raise CommandError(f"{path} is not a zip file, or only part of one.") from None
    with file:
        yield Archive(path, file)
