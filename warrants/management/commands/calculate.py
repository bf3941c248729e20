"""`calculate CASE`: work out a case file, with no database."""

import json
import re
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone, translation

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_UPLOAD_BYTES, MEGABYTE
from warrants.readers.cases import MAX_CASE_BYTES, MAX_PRICE_FILES, read_case_file
from warrants.rules.cases import MAX_EVENTS, MAX_EXERCISES
from warrants.rules.plain_text import outcome_text
from warrants.rules.recalculation import calculate

CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Command(BaseCommand):
    help = (
        "Recalculate a warrant series from a case file, and print the working. Nothing is stored. "
        f"Limits: {MAX_CASE_BYTES // MEGABYTE} MB, {MAX_EVENTS} events, {MAX_EXERCISES} exercises, "
        f"and {MAX_PRICE_FILES} price files of {MAX_UPLOAD_BYTES // MEGABYTE} MB each."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("case", type=Path, help="a case file (TOML)")
        parser.add_argument("--json", action="store_true", help="print the figures as one JSON object")
        parser.add_argument(
            "--language",
            choices=[code for code, _name in settings.LANGUAGES],
            default="en",
            help="default: en",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                file = read_case_file(options["case"])
                outcome = calculate(file.case, timezone.localdate())
            except Refusal as refusal:
                key = f" ({refusal.field})" if refusal.field else ""
                raise CommandError(self.printable(f"{refusal}{key}")) from None
            if options["json"]:
                answer = outcome.as_json() | {"warnings": outcome.warnings + file.warnings}
                self.stdout.write(json.dumps(answer, indent=2))
            else:
                self.stdout.write(self.printable(outcome_text(outcome, file.warnings)))

    def printable(self, text: str) -> str:
        """Text from a file must not steer the terminal, nor fail on one that lacks a sign."""
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        return CONTROL_CHARACTERS.sub(" ", text).encode(encoding, "replace").decode(encoding)
