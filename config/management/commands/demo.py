import shutil
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.management import BaseCommand, CommandError
from django.db import connection, transaction
from django.utils import translation

from config import demo, home, server


class Command(BaseCommand):
    help = "Run the site on invented companies, apart from any real data."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port",
            type=server.port_number,
            default=server.DEFAULT_PORT,
            help="port to listen on, or 0 for any that is free (%(default)s)",
        )
        parser.add_argument("--no-serve", action="store_true", help="load the demo data and stop")
        parser.add_argument(
            "--reset", action="store_true", help="start afresh, with dates counted from today"
        )

    def handle(self, *args: Any, port: int, no_serve: bool, reset: bool, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("Start the demo as `optionsbok demo`, which keeps it apart from real data.")
        if no_serve:
            server.use_address(server.LOOPBACK, port)
            self.prepare(reset)
            self.announce("Once started, the demo is at", "Start it with `optionsbok demo`.")
        else:
            listener = server.listen(server.LOOPBACK, port)  # first, so that a running demo is not reset
            self.prepare(reset)
            server.run(listener, on_ready=lambda: self.announce("The demo is at", "Stop with Ctrl-C."))

    def prepare(self, reset: bool) -> None:
        folder, mark = settings.DATA_DIR, settings.DATA_DIR / "this-is-demo-data"
        if not mark.exists() and folder.exists() and any(folder.iterdir()):
            raise CommandError(
                f"{folder} holds something other than the demo. Move it, or set OPTIONSBOK_HOME elsewhere."
            )
        if reset and folder.exists():
            connection.close()
            shutil.rmtree(folder)
        home.create(folder.parent)
        home.create(folder)
        mark.touch()
        server.migrate()
        with transaction.atomic():
            if get_user_model().objects.exists():
                return
            self.stdout.write("Loading the demo data...")
            self.stdout.flush()
            # An interrupted load is rolled back, but the files that it wrote are not.
            for leftovers in (settings.MEDIA_ROOT, settings.EMAIL_FILE_PATH):
                shutil.rmtree(leftovers, ignore_errors=True)
            demo.load()

    def announce(self, opening: str, closing: str) -> None:
        with translation.override("en"):
            sign_ins = [(str(role), email) for role, email in demo.SIGN_INS]
        width = max(len(email) for _role, email in sign_ins)
        lines = [
            f"{opening} {settings.SITE_URL}/",
            "",
            *(f"  {email:<{width}}  {role}" for role, email in sign_ins),
            f"  Password for all: {demo.PASSWORD}",
            "",
            f"Mail is written to {settings.EMAIL_FILE_PATH}",
            closing,
        ]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
