from typing import Any

from celery import signals
from django.conf import settings
from django.core.management import BaseCommand, CommandError

from config.celery import app


class Command(BaseCommand):
    help = "Put the periodic sweeps on the queue at REDIS_URL. Run one."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError(
                "REDIS_URL is not set. Without it, `optionsbok serve` schedules its own sweeps."
            )
        signals.beat_init.connect(self.announce)
        app.Beat(quiet=True, redirect_stdouts=False).run()

    def announce(self, **kwargs: Any) -> None:
        self.stdout.write(f"Sweeping every {settings.SWEEP_SECONDS} s. Stop with Ctrl-C.")
        self.stdout.flush()
