from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from config.backup import schema
from config.backup.restoring import restore_backup


class Command(BaseCommand):
    help = "Fill an empty installation from a backup, on SQLite or PostgreSQL."
    requires_system_checks = ["optionsbok"]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE.zip", help="a file that `backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        schema.connect()
        manifest, held = restore_backup(file)
        taken = timezone.localtime(manifest.created_at)
        self.stdout.write(
            f"Restored {manifest}, as of {taken:%Y-%m-%d %H:%M} (Optionsbok {manifest.release})."
        )
        if held:
            self.stdout.write(
                f"E-mails to holders that were waiting, and may have left since: {held}. They are marked as "
                "uncertain, for a secretary to send again."
            )
        for path in manifest.missing_documents:
            self.stderr.write(f"The document file {path} was missing already when the backup was taken.")
        self.stdout.write("Check it with `optionsbok verify`, and start it with `optionsbok serve`.")
