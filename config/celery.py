"""Celery: on Redis when REDIS_URL is set, otherwise on a queue inside the process."""

import logging
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from typing import Any

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

SWEEPS = [
    "issuers.tasks.sweep_jobs",
    "issuers.tasks.sweep_verifications",
    "warrants.tasks.sweep_recalculations",
    "warrants.tasks.sweep_exercise",
    "warrants.tasks.sweep_deadlines",
]
BROKER_TIMEOUT_SECONDS = 2
REST_SECONDS = 10

logger = logging.getLogger(__name__)

_import_path = sys.path.copy()
app = Celery("optionsbok")
sys.path[:] = _import_path  # Celery puts the current folder first, where any stray .py file would be imported

app.conf.update(
    imports=["issuers.tasks", "warrants.tasks"],
    timezone=settings.TIME_ZONE,
    task_ignore_result=True,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    beat_scheduler="config.scheduler:Scheduler",
    beat_schedule={
        task: {
            "task": task,
            "schedule": settings.SWEEP_SECONDS,
            "last_run_at": datetime(2000, 1, 1, tzinfo=UTC),  # so that it is due at start-up
            "options": {"expires": max(settings.SWEEP_SECONDS, 60)},
        }
        for task in SWEEPS
    },
)
if settings.REDIS_URL:
    app.conf.update(
        broker_url=settings.REDIS_URL,
        # Installations that share a Redis must not take each other's nudges.
        broker_transport_options={"global_keyprefix": f"optionsbok:{settings.DATABASES['default']['NAME']}:"},
        worker_prefetch_multiplier=1,
    )
else:
    app.conf.update(
        broker_url="memory://localhost/",
        broker_transport_options={"polling_interval": 0.2},
        worker_prefetch_multiplier=0,  # with a limit, the worker stalls until its next acknowledgement
    )


@signals.setup_logging.connect
def keep_django_logging(**kwargs: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


@signals.task_success.connect
def note_sweep(sender: Any, **kwargs: Any) -> None:
    if sender.name in SWEEPS:
        from issuers.services import health  # Celery may import this module before Django is set up

        health.note_sweep(sender.name)


class Nudger:
    """Sends nudges from a thread of its own, so that no request waits for the broker."""

    def __init__(self, celery: Celery) -> None:
        self.celery = celery
        self.thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="nudge")
        self.resting_until = 0.0

    def __call__(self, job_id: int) -> None:
        self.thread.submit(self.send, job_id)

    def send(self, job_id: int) -> None:
        if time.monotonic() < self.resting_until:
            return
        impatient = {
            "max_retries": 0,
            "socket_timeout": BROKER_TIMEOUT_SECONDS,
            "socket_connect_timeout": BROKER_TIMEOUT_SECONDS,
        }
        try:
            with self.celery.connection_for_write(transport_options=impatient) as connection:
                self.celery.send_task(
                    "issuers.tasks.run_job", [job_id], connection=connection, retry=False, ignore_result=True
                )
        except Exception as error:
            self.resting_until = time.monotonic() + REST_SECONDS
            logger.warning("The broker does not answer, so jobs wait for the next sweep: %s", error)


nudge = Nudger(app)
