"""When the sweeps are sent."""

import time
from typing import Any

from celery import beat
from django.conf import settings


class Scheduler(beat.Scheduler):
    """Keeps no file, since sweeps are safe to repeat. Celery's own logs a traceback for each that fails."""

    quiet_until = 0.0

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        try:
            self.apply_async(entry, producer=producer, advance=False)
        except beat.SchedulingError as error:
            if time.monotonic() >= self.quiet_until:
                self.quiet_until = time.monotonic() + settings.SWEEP_SECONDS
                self.logger.warning("The broker does not answer, so sweeps wait: %s", error.__context__)
