"""Runs the site: waitress, and without Redis also Celery's worker and beat, as threads of this process."""

import argparse
import errno
import signal
import socket
import sqlite3
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path

import waitress
from celery import beat
from celery.worker import state as worker_state
from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, connection

from config import environment, home
from config.backup.schema import Schema, connect
from config.backup.writing import write_before_upgrade
from config.celery import SWEEPS, app
from issuers.services import health, jobs

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000
WEB_THREADS = 8
SWITCH_SECONDS = 0.001  # a page waits this long behind a job at every row that it reads; the default is 5 ms
STOP_SECONDS = 15


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port. Give a number up to 65535.")
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    """Take the port, and make it the site's address unless OPTIONSBOK_URL names one."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is in use. Stop the program that has it, or choose another with --port "
                "(with make, PORT=)."
            ) from None
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}") from None
    use_address(host, listener.getsockname()[1])
    return listener


def use_address(host: str, port: int) -> None:
    if not settings.PUBLIC_URL:
        name = {"": LOOPBACK, "0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
        url = f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
        for setting, value in environment.address(url).items():
            setattr(settings, setting, value)


def migrate(*, on_backup: Callable[[Path], None] = lambda path: None) -> None:
    """Data is backed up first. If that fails, nothing is migrated."""
    home.create(settings.DATA_DIR)
    connect()
    try:
        schema = Schema()
        schema.refuse_if_newer()
        if not schema.is_current:
            if schema.has_data():
                on_backup(write_before_upgrade())
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    except DatabaseError as error:
        raise CommandError(f"Cannot bring the database up to date: {error}") from error


def run(listener: socket.socket, *, on_ready: Callable[[], None]) -> None:
    """Serve until Ctrl-C or SIGTERM, then let the requests and the job in hand finish."""
    sys.setswitchinterval(SWITCH_SECONDS)
    web = waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=WEB_THREADS,
        max_request_body_size=2 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE,  # below this, a form explains
        url_scheme=settings.SITE_URL.partition(":")[0],  # https ends at the proxy
        ident="Optionsbok",
    )
    health.expect_sweeps(SWEEPS)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    with suppress(KeyboardInterrupt), listener, nullcontext() if settings.REDIS_URL else _worker_and_beat():
        on_ready()
        connection.close()
        web.run()


@contextmanager
def _worker_and_beat() -> Iterator[None]:
    worker = app.WorkController(pool="solo", without_mingle=True, without_gossip=True, without_heartbeat=True)
    working = threading.Thread(target=worker.start, name="worker", daemon=True)
    # Unless told, it ignores the setting and keeps its schedule in files in the current folder.
    clock = beat.EmbeddedService(app, thread=True, scheduler_cls=app.conf.beat_scheduler)
    with _among_servers(if_alone=jobs.end_leases):
        working.start()
        clock.start()
        try:
            yield
        finally:
            worker_state.should_stop = 0  # the exit code; this is how Celery's own signal handlers ask
            clock.stop()
            working.join(STOP_SECONDS)


@contextmanager
def _among_servers(*, if_alone: Callable[[], None]) -> Iterator[None]:
    """Hold a shared lock, which ends with the process. SQLite's is the one that every platform has."""
    with closing(sqlite3.connect(settings.DATA_DIR / "serve.lock", timeout=0, isolation_level=None)) as lock:
        with suppress(sqlite3.OperationalError):
            lock.execute("BEGIN EXCLUSIVE")
            if_alone()
            lock.rollback()
        lock.execute("PRAGMA busy_timeout = 60000")
        lock.execute("BEGIN")
        lock.execute("SELECT * FROM sqlite_master")
        yield
