"""What the rows share: installations to measure on, and the form of a result."""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from django.db import connection

from tests.benchmarks.sides import side
from tests.firm import Firm
from tests.product import installation

SIZES = {"usual": (10_000, 100), "large": (100_000, 1000)}  # holders and series


@dataclass(frozen=True)
class Result:
    name: str
    figure: float
    basis: str


class NotMeasured(Exception):
    """This machine lacks something that the row needs."""


class Bench(ExitStack):
    """Removes all that it has made when it is left."""

    def __init__(self):
        super().__init__()
        self.began, self._made = time.monotonic(), {}

    def say(self, text):
        print(f"{time.monotonic() - self.began:4.0f} s  {text}", file=sys.stderr, flush=True)

    @contextmanager
    def installation(self, like=None):
        """With its worker inside `serve`, whether or not there is a Redis."""
        with (
            tempfile.TemporaryDirectory(prefix="optionsbok-bench-") as folder,
            installation(Path(folder), like) as product,
        ):
            product.env.pop("REDIS_URL", None)
            del product.env["OPTIONSBOK_SWEEP_SECONDS"]
            yield product

    def empty(self):
        """A migrated installation, to be copied."""
        if "empty" not in self._made:
            self._made["empty"] = self.enter_context(self.installation())
            self._made["empty"].manage("migrate", "--skip-checks")
        return self._made["empty"]

    def firm(self, size):
        """Both sizes are made once, side by side. A row that changes one takes a copy."""
        if size not in self._made:
            self.say("generating the usual and the large firm")
            firms = {name: self.enter_context(self.installation(like=self.empty())) for name in SIZES}
            with (
                ThreadPoolExecutor() as threads,
                side(firms["usual"]) as usual,
                side(firms["large"]) as large,
            ):
                beside = threads.submit(usual, _generate, *SIZES["usual"])
                large(_generate, *SIZES["large"])
                beside.result()
            self._made |= firms
        return self._made[size]


def _generate(holders, series):
    if connection.vendor == "sqlite":  # only while generating
        connection.cursor().execute("PRAGMA synchronous=OFF")
    Firm().grow(holders, series)
    settle_statistics()


def settle_statistics():
    """PostgreSQL does this by itself, within a minute of a large change."""
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")
    connection.close()


def compared(name, first, second, unit="s"):
    def shown(figure):
        return f"{figure * 1000:.1f} ms" if unit == "ms" else f"{figure:.{0 if unit == 'MB' else 2}f} {unit}"

    return Result(name, first / second, f"{shown(first)} / {shown(second)}")
