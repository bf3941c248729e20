"""Backup and restore, on installations of their own. On PostgreSQL, the other side is SQLite."""

import hashlib
import json
import os
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import JSONField, Value

from config import server
from config.backup import writing
from config.backup.restoring import restore_backup
from config.backup.tables import Table
from config.backup.writing import write_backup
from issuers.models import CacheEntry, Company, Document, Job, User
from issuers.services import documents
from tests.faults.backups import column_of, everything, manifest_of, members_of, write_zip
from tests.product import Installation
from tests.releases import THIS_RELEASE
from warrants.models import Delivery, PrintFile, PrintPart

pytestmark = pytest.mark.database

AWKWARD = 'Å\t"\\N\r\n\u2028 %s 李 🎉'
MOMENT = datetime(2025, 10, 26, 0, 30, 0, 1, tzinfo=UTC)  # an hour that Stockholm has twice


@pytest.fixture
def company(product):
    User.objects.create(email="anna@example.com", name="Before")
    return Company.objects.create(name="Before", organisation_number="559999-0008", market="mtf")


def test_every_row_and_file_comes_back_and_no_key_is_used_again(product, tmp_path):
    restore_backup(THIS_RELEASE)
    Job.objects.create(kind="x", error=AWKWARD, payload={AWKWARD: [10**30, None, "1.10"]}, run_after=MOMENT)
    Job.objects.create(kind="x", payload=Value(None, JSONField()), progress_total=2**63 - 1)
    last_key = Job.objects.create(kind="deleted").pk
    Job.objects.filter(pk=last_key).delete()
    PrintPart.objects.create(print_file=PrintFile.objects.first(), first=1, last=1, content=bytes(range(256)))
    CacheEntry.objects.create(cache_key="k", value="v", expires=MOMENT)
    path = tmp_path / "backup.zip"

    write_backup(path)

    assert path.stat().st_mode & 0o777 == 0o600
    assert [name for name in members_of(path) if "cache" in name or "session" in name or "key" in name] == []
    (tmp_path / "other").mkdir()
    other = Installation(tmp_path / "other")
    script = f"""
import json
from django.core.management import call_command
from issuers.models import Job
from tests.faults.backups import everything
call_command("restore", "{path}")
print(json.dumps([everything(), Job.objects.create(kind="next").pk]))
"""
    assert json.loads(other.python(script).splitlines()[-1]) == [everything(), last_key + 1]
    for document in Document.objects.all():
        copy = other.home / "documents" / document.file.name
        assert (copy.read_bytes(), copy.stat().st_mode & 0o777) == (document.read(), 0o600)

    with pytest.raises(CommandError, match="has data, and a restore never replaces any"):
        restore_backup(path)


def test_mail_that_was_waiting_is_not_sent_by_the_restored_installation(product, tmp_path):
    members = members_of(THIS_RELEASE)
    columns = manifest_of(THIS_RELEASE)["tables"]["warrants_delivery"]["columns"]
    rows = [json.loads(line) for line in members["tables/warrants_delivery.jsonl"].splitlines()]
    before = [row[columns.index("state")] for row in rows]
    for row, state, log in zip(rows, ("to_mail", "mailing"), ("[]", '[["", "deferred", ""]]'), strict=False):
        row[columns.index("state")], row[columns.index("log")] = state, log

    _manifest, held = restore_backup(with_rows(tmp_path, members, "warrants_delivery", rows))

    deliveries = list(Delivery.objects.order_by("pk"))
    assert held == 2
    assert [each.state for each in deliveries] == ["uncertain", "uncertain", *before[2:]]
    assert [[entry[1] for entry in each.log] for each in deliveries[:2]] == [
        ["uncertain"],
        ["deferred", "uncertain"],
    ]
    assert Job.objects.create(kind="next").pk > max(column_of(THIS_RELEASE, "issuers_job", "id"))


def test_writers_go_on_and_the_backup_shows_one_moment(company, tmp_path, monkeypatch):
    read = Table.read

    def read_while_another_writes(table):
        yield from read(table)
        if table.name == "issuers_company":
            with closing(connection.copy()) as other, other.cursor() as cursor:
                cursor.execute("UPDATE issuers_company SET name = 'After'")
                cursor.execute("UPDATE issuers_user SET name = 'After'")

    monkeypatch.setattr(Table, "read", read_while_another_writes)
    write_backup(path := tmp_path / "backup.zip")

    assert User.objects.get().name == "After"
    assert [column_of(path, f"issuers_{table}", "name") for table in ("company", "user")] == [["Before"]] * 2


def test_a_file_erased_meanwhile_is_left_out_and_a_lost_one_is_reported(company, tmp_path, monkeypatch):
    erased, lost, kept = (
        documents.keep(company=company, name=name, content=name.encode()) for name in ("a", "b", "c")
    )
    Path(lost.file.path).unlink()
    add = writing._add_document

    def add_after_anonymising(zipped, path):
        with connection.cursor() as cursor:
            cursor.execute("UPDATE issuers_document SET file = '' WHERE id = %s", [erased.pk])
        Path(erased.file.path).unlink(missing_ok=True)
        return add(zipped, path)

    monkeypatch.setattr(writing, "_add_document", add_after_anonymising)
    manifest = write_backup(path := tmp_path / "backup.zip")

    assert column_of(path, "issuers_document", "file") == ["", lost.file.name, kept.file.name]
    assert (manifest.documents, manifest.missing_documents) == (
        {kept.file.name: kept.sha256},
        [lost.file.name],
    )


def test_a_backup_replaces_nothing_unasked_and_a_failed_one_leaves_nothing(product, tmp_path, monkeypatch):
    (folder := tmp_path / "backups").mkdir()
    (path := folder / "backup.zip").write_text("Last night's")
    with pytest.raises(CommandError, match="nothing to back up"):
        write_backup(path, overwrite=True)
    User.objects.create(email="anna@example.com")
    os.mkfifo(pipe := tmp_path / "pipe")
    for target, words in (
        (path, "exists already"),
        (folder, "is a folder"),
        (pipe, "is a device or a pipe"),
        (tmp_path / "nowhere" / "backup.zip", r"backup.zip: No such file or directory\.$"),
    ):
        with pytest.raises(CommandError, match=words):
            write_backup(target)

    def disk_full(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr(writing.os, "fsync", disk_full)
    with pytest.raises(CommandError, match=r"Cannot write .* No space left"):
        write_backup(path, overwrite=True)
    assert {each.name: each.read_text() for each in folder.iterdir()} == {"backup.zip": "Last night's"}

    assert f"0 files to {path}" in product.manage("backup", path, "--overwrite")
    assert column_of(path, "issuers_user", "email") == ["anna@example.com"]


def test_a_database_from_a_newer_release_is_left_alone(company, tmp_path):
    MigrationRecorder(connection).record_applied("issuers", "9001_motto")

    for act in (server.migrate, lambda: write_backup(tmp_path / "backup.zip")):
        with pytest.raises(CommandError, match=r"newer release of Optionsbok \(issuers.9001_motto\)"):
            act()


@pytest.mark.parametrize(("args", "code"), [(["backup", "backup.zip"], 1), (["verify"], 2)])
def test_a_data_directory_that_cannot_be_opened_is_named(args, code, monkeypatch):
    def deny():
        raise PermissionError(13, "Permission denied", "/srv/optionsbok")

    monkeypatch.setattr(connection, "ensure_connection", deny)
    monkeypatch.setattr("signal.signal", lambda *args: None)

    with pytest.raises(CommandError, match="Permission denied: '/srv/optionsbok'") as refusal:
        call_command(*args)
    assert refusal.value.returncode == code


def test_another_sites_database_is_not_emptied_for_a_restore(product):
    MigrationRecorder(connection).record_unapplied("sessions", "0001_initial")
    with connection.cursor() as cursor:
        cursor.execute("ALTER TABLE django_session RENAME TO blog_post")

    with pytest.raises(CommandError, match="has the table blog_post, which is not Optionsbok's"):
        restore_backup(THIS_RELEASE)


def with_manifest(folder, members, **changes):
    manifest = json.dumps(json.loads(members["manifest.json"]) | changes).encode()
    return write_zip(folder / "changed.zip", members | {"manifest.json": manifest})


def with_rows(folder, members, table, rows):
    """With a manifest that agrees."""
    content = "".join(f"{json.dumps(row)}\n" for row in rows).encode()
    tables = json.loads(members["manifest.json"])["tables"]
    tables[table] |= {"rows": len(rows), "sha256": hashlib.sha256(content).hexdigest()}
    return with_manifest(folder, members | {f"tables/{table}.jsonl": content}, tables=tables)


def test_a_bad_file_is_refused_in_plain_words_and_nothing_is_stored(product, tmp_path):
    whole, members, manifest = THIS_RELEASE.read_bytes(), members_of(THIS_RELEASE), manifest_of(THIS_RELEASE)
    holders, document = "tables/warrants_holder.jsonl", next(iter(manifest["documents"]))
    path, before = tmp_path / "changed.zip", everything()
    nothing = [None] * len(manifest["tables"]["warrants_tally"]["columns"])
    inside = whole.index(holders.encode()) + 200

    def with_document(name):
        listed = {name: hashlib.sha256(b"x").hexdigest(), **manifest["documents"]}
        return with_manifest(tmp_path, members | {f"documents/{name}": b"x"}, documents=listed)

    for make, words in [
        (lambda: None, "Cannot read .* No such file"),
        (lambda: path.write_text("Namn;Antal"), "is not a zip file"),
        (lambda: path.write_bytes(whole[: len(whole) // 2]), "or only part of one"),
        (lambda: path.write_bytes(whole[:inside] + bytes(8) + whole[inside + 8 :]), f"damaged: {holders}"),
        (lambda: write_zip(path, {"word/document.xml": ""}), "not one that `optionsbok backup` wrote"),
        (lambda: write_zip(path, {"manifest.json": "[]"}), "not one that `optionsbok backup` wrote"),
        (lambda: write_zip(path, {"manifest.json": "[" * 100_000}), "manifest.json cannot be read"),
        (lambda: with_manifest(tmp_path, members, tables=None), "'tables' is missing or wrong"),
        (lambda: with_manifest(tmp_path, members, format=2, release="7.0"), r"newer .*Optionsbok 7\.0"),
        (lambda: with_manifest(tmp_path, members, migrations=["issuers.9001_x"]), "newer .*issuers.9001_x"),
        (lambda: with_manifest(tmp_path, members, migrations=[]), "not as the backup's own migrations"),
        (lambda: write_zip(path, members | {holders: b""}), f"{holders} is not as it was written"),
        (lambda: write_zip(path, members | {f"documents/{document}": b"x"}), "is not as it was written"),
        (lambda: write_zip(path, {k: v for k, v in members.items() if k != holders}), f"lacks {holders}"),
        (lambda: write_zip(path, members | {"notes.txt": b""}), "does not list notes.txt"),
        (lambda: with_document("../outside"), "unsafe path"),
        (lambda: with_document(str(tmp_path / "outside")), "unsafe path"),
        (lambda: with_document("..\\outside"), "unsafe path"),
        # These are found only when the documents and most of the rows have been written.
        (lambda: with_rows(tmp_path, members, "warrants_tally", [[1]]), "row 1 of .* does not fit"),
        (
            lambda: with_rows(tmp_path, members, "warrants_tally", [nothing]),
            "a row of warrants_tally does not",
        ),
        (lambda: with_rows(tmp_path, members, "warrants_holder", []), "Nothing was restored: .*foreign key"),
    ]:
        make()
        with pytest.raises(CommandError, match=words):
            restore_backup(path)

    assert everything() == before
    assert [each for each in (product.home / "documents").rglob("*") if each.is_file()] == []
    assert list(tmp_path.rglob("outside")) == []

    (in_the_way := product.home / "documents" / document).write_text("Something else")
    with pytest.raises(CommandError, match="differs from the file in the backup"):
        restore_backup(THIS_RELEASE)
    assert in_the_way.read_text() == "Something else"
