"""What the job queue needs besides the database: the retry schedule and the way to wake a worker."""

import logging
from datetime import timedelta

from django.apps import apps
from django.conf import settings
from django.utils.module_loading import import_string, module_has_submodule

from issuers.base.discovery import import_all

MAX_ATTEMPTS = 10
FIRST_WAIT = timedelta(seconds=30)
LONGEST_WAIT = timedelta(hours=1)

logger = logging.getLogger(__name__)


def back_off(attempts: int) -> timedelta:
    """How long a job rests after this many failed attempts."""
    return min(FIRST_WAIT * 2 ** (attempts - 1), LONGEST_WAIT)


def nudge(job_id: int) -> None:
    """Tell a worker of the job. Never raises: the sweep makes up for a lost nudge."""
    if settings.JOB_NUDGER:
        try:
            import_string(settings.JOB_NUDGER)(job_id)
        except Exception:
            logger.exception("Job %s is left for the next sweep", job_id)


def import_services() -> None:
    """Import every app's services, so that their handlers are registered."""
    for app in apps.get_app_configs():
        if module_has_submodule(app.module, "services"):
            import_all(f"{app.name}.services")
