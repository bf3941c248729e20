import signal
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from config.backup import schema
from config.backup.writing import write_backup


class Command(BaseCommand):
    help = "Write the database and the documents to one zip file. The site can go on running."
    requires_system_checks = []  # a wrong mail setting must not stop a backup

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE.zip", help="the file to write")
        parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the unfinished file is removed
        schema.connect()
        manifest = write_backup(file, overwrite=overwrite)
        self.stdout.write(f"Wrote {manifest} to {file}.")
        for path in manifest.missing_documents:
            self.stderr.write(f"The document file {path} is missing, so the backup lacks it too.")
