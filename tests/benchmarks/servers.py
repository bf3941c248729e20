"""PostgreSQL and Redis for one run: on free loopback ports, with their files in a temporary folder."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import redis

from tests.benchmarks.bench import NotMeasured
from tests.product import wait_for


@contextmanager
def postgres_server():
    """Gives its URL."""
    programs, password, port = _postgres_programs(), secrets.token_hex(), _free_port()
    with tempfile.TemporaryDirectory(prefix="optionsbok-postgres-") as folder:
        Path(folder, "password").write_text(password)
        options = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            options |= _unprivileged()
            for path in (folder, Path(folder, "password")):
                os.chown(path, options["user"], options["group"])
        settings = ["-U", "bench", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "--no-locale"]
        made = subprocess.run([programs / "initdb", *settings, "data"], capture_output=True, **options)
        if made.returncode:
            raise NotMeasured(f"initdb failed: {' '.join(made.stderr.decode(errors='replace').split())}")
        url = f"postgres://bench:{password}@127.0.0.1:{port}/postgres"
        command = [programs / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        with _running(command, lambda: psycopg.connect(url).close(), psycopg.OperationalError, **options):
            yield url


@contextmanager
def redis_server():
    """Gives its URL."""
    if not (program := shutil.which("redis-server")):
        raise NotMeasured("redis-server is not installed, and REDIS_URL is not set")
    password, port = secrets.token_hex(), _free_port()
    url = f"redis://:{password}@127.0.0.1:{port}/0"
    command = [program, "--bind", "127.0.0.1", "--port", str(port), "--requirepass", password, "--save", ""]
    with (
        tempfile.TemporaryDirectory(prefix="optionsbok-redis-") as folder,
        redis.Redis.from_url(url) as client,
        _running(command, client.ping, redis.ConnectionError, cwd=folder),
    ):
        yield url


@contextmanager
def _running(command, connect, refusal, **options):
    def answers():
        if server.poll() is not None:
            raise NotMeasured(f"{Path(command[0]).name} stopped with exit code {server.returncode}")
        with suppress(refusal):
            connect()
            return True
        return False

    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options) as server:
        try:
            wait_for(answers, command[0])
            yield
        finally:
            server.send_signal(signal.SIGINT)  # both then stop without waiting for their clients


def _postgres_programs():
    """Debian keeps them off the path."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found:
        raise NotMeasured("PostgreSQL's initdb is not installed, and DATABASE_URL is not set")
    return Path(found).resolve().parent


def _unprivileged():
    import pwd

    for name in ("postgres", "nobody"):
        with suppress(KeyError):
            account = pwd.getpwnam(name)
            return {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
    raise NotMeasured("there is no user but root to run PostgreSQL as")


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]
