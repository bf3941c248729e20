"""The real product, run as its users run it: the `optionsbok` command in processes of its own."""

import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from email import message_from_bytes, policy
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, str(ROOT / "manage.py")]
PATIENCE_SECONDS = 120
CONFIGURATION = ("OPTIONSBOK_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")


def wait_for(condition, what):
    """The first true value that `condition` gives."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return value


class Installation:
    """One data directory, and the processes that run on it."""

    def __init__(self, folder, **variables):
        self.folder = folder
        self.home = folder / "home"
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(CONFIGURATION)}
        self.env |= {"OPTIONSBOK_HOME": str(self.home), "OPTIONSBOK_SWEEP_SECONDS": "2"} | variables
        self.processes = []
        self.url = self.setup_link = None
        self._log = folder / "output.log"
        self._log.touch()

    @property
    def log(self):
        """All that the started processes have printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def run(self, *args):
        return subprocess.run(
            [*COMMAND, *map(str, args)],
            env=self.env,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS * 2,
        )

    def manage(self, *args):
        """Run a command that must succeed, and return what it printed."""
        done = self.run(*args)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def python(self, code):
        return self.manage("shell", "--verbosity=0", "--command", code).strip()

    def start(self, *args):
        """Start a command that runs until it is stopped, and return its greeting."""
        before = len(self.log)
        with self._log.open("ab") as log:
            process = subprocess.Popen(
                [*COMMAND, *map(str, args)],
                env=self.env,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        wait_for(lambda: "Stop with Ctrl-C" in self.log[before:] or process.poll() is not None, args)
        assert process.poll() is None, self.log
        return self.log[before:]

    def serve(self, command="serve"):
        """Start the site, with its worker and beat. After a `stop` it comes back at the same address."""
        greeting = self.start(command, "--port", urlsplit(self.url).port if self.url else 0)
        self.url = re.search(r" is at (\S+)/", greeting)[1]
        link = re.search(r"first user: (\S+)", greeting)
        self.setup_link = link and link[1]
        if command == "serve" and "REDIS_URL" in self.env:
            self.env["OPTIONSBOK_URL"] = self.url
            self.start("worker", "--concurrency", 1)
            self.start("beat")
        return greeting

    def stop(self, signal_number=signal.SIGTERM):
        """Stop every process, and return their exit codes."""
        processes, self.processes = self.processes, []
        for process in processes:
            process.send_signal(signal_number)
        try:
            return [process.wait(PATIENCE_SECONDS) for process in processes]
        finally:
            for process in processes:
                process.kill()

    def mail(self, *, to=None, at_least=0):
        """The messages written so far, oldest first. With `at_least`, waits for that many."""

        def messages():
            paths = sorted(self.home.glob("**/mail/*.eml"))
            found = [message_from_bytes(path.read_bytes(), policy=policy.default) for path in paths]
            return [message for message in found if to in (None, message["To"])]

        wait_for(lambda: len(messages()) >= at_least, f"{at_least} messages to {to or 'anyone'}")
        return messages()

    def errors(self):
        return re.findall(r"^(?:\S+ \S+ (?:ERROR|CRITICAL) |Traceback ).*", self.log, re.MULTILINE)


@contextmanager
def postgres_database(template="template0"):
    """A new database on the test run's server, as its URL."""
    server, name = os.environ["DATABASE_URL"], f"optionsbok_test_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template} ENCODING 'UTF8'")
    try:
        parts = urlsplit(server)
        yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
    finally:
        with psycopg.connect(server, autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
        if os.environ.get("REDIS_URL"):
            with redis.Redis.from_url(os.environ["REDIS_URL"]) as broker:
                for key in broker.scan_iter(f"optionsbok:{name}:*"):
                    broker.delete(key)


@contextmanager
def installation(folder, like=None):
    """An installation of the test run's kind: on PostgreSQL and Redis when their URLs are set.

    It starts as a copy of the data of `like`, which saves migrating for every test.
    """
    with ExitStack() as cleanup:
        product = Installation(folder)
        if os.environ.get("DATABASE_URL"):
            template = urlsplit(like.env["DATABASE_URL"]).path.strip("/") if like else "template0"
            product.env["DATABASE_URL"] = cleanup.enter_context(postgres_database(template))
            if os.environ.get("REDIS_URL"):
                product.env["REDIS_URL"] = os.environ["REDIS_URL"]
        elif like:
            shutil.copytree(like.home, product.home)
        cleanup.callback(product.stop)
        yield product
