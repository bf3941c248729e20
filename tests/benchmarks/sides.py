"""Each side of a comparison is a process of its own, on an installation of its own."""

import gc
import multiprocessing
import os
import resource
import signal
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import django
from django.conf import settings

from config.cli import OBJECTS_BETWEEN_COLLECTIONS


@contextmanager
def side(product, nudges=False):
    """Gives `call(function, *arguments)`, which runs the function there. Jobs wait for `run_due`."""
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, _set_up, (product.env, nudges)) as process:
        own = process.submit(os.getpid).result()
        try:
            yield lambda function, *arguments: process.submit(function, *arguments).result()
        except KeyboardInterrupt:  # or the pool would wait for the work in hand
            with suppress(ProcessLookupError):
                os.kill(own, signal.SIGTERM)
            raise


def _set_up(variables, nudges):
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)  # as the `optionsbok` command does
    os.environ.clear()
    os.environ.update(variables, DJANGO_SETTINGS_MODULE="config.settings")
    if not nudges:
        settings.JOB_NUDGER = None
    django.setup()


def seconds(function, *arguments):
    began = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - began


def peak_mb():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, `ru_maxrss` starts at the size of the parent process
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2
