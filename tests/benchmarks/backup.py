"""`python -m tests.benchmarks.backup`: the time and memory of `backup`, `restore` and `verify`."""

import io
import os
import time

import django
from django.core.management import call_command

from tests.benchmarks.sides import peak_mb, seconds, side


def _run(*arguments):
    began = time.process_time()
    took = seconds(lambda: call_command(*arguments, stdout=io.StringIO()))
    return f"{took:.1f} s, of which {time.process_time() - began:.1f} s on the processor, {peak_mb():.0f} MB"


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.benchmarks.bench import SIZES, Bench

    with Bench() as bench:
        for size, (holders, series) in SIZES.items():
            firm = bench.firm(size)
            path = firm.folder / "backup.zip"
            print(f"{holders} holders, {series} series")
            with bench.installation() as empty:
                for product, *command in (
                    (firm, "backup", path),
                    (empty, "restore", path),
                    (empty, "verify"),
                ):
                    with side(product) as call:
                        print(f"  {command[0]}: {call(_run, *command)}", flush=True)
            print(f"  the file: {path.stat().st_size / 1024**2:.1f} MB")


if __name__ == "__main__":
    main()
