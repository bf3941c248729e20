from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from config import server
from issuers.services import people


class Command(BaseCommand):
    help = (
        "Bring the database up to date and run the site. Without REDIS_URL it does the background work too."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default=server.LOOPBACK, help="address to listen on (%(default)s)")
        parser.add_argument(
            "--port",
            type=server.port_number,
            default=server.DEFAULT_PORT,
            help="port to listen on, or 0 for any that is free (%(default)s)",
        )

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        listener = server.listen(host, port)
        server.migrate(on_backup=self.announce_upgrade)
        server.run(listener, on_ready=lambda: self.announce(host))

    def announce_upgrade(self, backup: Path) -> None:
        self.stdout.write(f"Upgrading the database. It is backed up in {backup}")
        self.stdout.flush()

    def announce(self, host: str) -> None:
        lines = [f"Optionsbok is at {settings.SITE_URL}/", f"Data directory: {settings.DATA_DIR}"]
        if host in {"0.0.0.0", "::"} and not settings.PUBLIC_URL:
            lines.append("Other machines are refused until OPTIONSBOK_URL names the address that they use.")
        if settings.REDIS_URL:
            lines.append("Background work needs `optionsbok worker` and one `optionsbok beat`.")
        if link := people.setup_link():
            lines.append(f"Create the first user: {link}")
        self.stdout.write("\n".join([*lines, "Stop with Ctrl-C."]))
        self.stdout.flush()
