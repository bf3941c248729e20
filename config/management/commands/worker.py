import logging
import os
import socket
import sys
from argparse import ArgumentParser
from typing import Any

from celery import signals
from django.conf import settings
from django.core.management import BaseCommand, CommandError

from config.celery import app


class Command(BaseCommand):
    help = "Do background work from the queue at REDIS_URL. Run as many as you need."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=2, help="jobs at a time (%(default)s)")

    def handle(self, *args: Any, concurrency: int, verbosity: int, **options: Any) -> None:
        if concurrency < 1:
            raise CommandError("--concurrency must be 1 or more.")
        if not settings.REDIS_URL:
            raise CommandError("REDIS_URL is not set. Without it, `optionsbok serve` is its own worker.")
        if verbosity > 1:
            logging.getLogger("celery").setLevel(logging.INFO)
        worker = app.Worker(
            hostname=f"worker-{os.getpid()}@{socket.gethostname()}",
            concurrency=concurrency,
            pool="threads" if sys.platform in {"darwin", "win32"} else "prefork",  # which needs to fork
            quiet=True,
            redirect_stdouts=False,
            without_mingle=True,
            without_gossip=True,
            without_heartbeat=True,
        )
        signals.worker_ready.connect(self.announce)
        worker.start()
        sys.exit(worker.exitcode)

    def announce(self, **kwargs: Any) -> None:
        self.stdout.write("The worker is running. Stop with Ctrl-C.")
        self.stdout.flush()
