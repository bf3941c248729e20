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


def _add_series(holders):
    from tests.firm import Firm

    firm = Firm()
    firm.add_holders(firm.series(firm.company()), holders)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.benchmarks.bench import SIZES, Bench

    with Bench() as bench:
        for holders, _series in SIZES.values():
            with bench.installation(like=bench.empty()) as original, bench.installation() as copy:
                with side(original) as call:
                    call(_add_series, holders)
                path = original.folder / "backup.zip"
                print(f"One series with {holders} holders")
                for product, *command in (
                    (original, "backup", path),
                    (copy, "restore", path),
                    (copy, "verify"),
                ):
                    with side(product) as call:
                        print(f"  {command[0]}: {call(_run, *command)}", flush=True)
                print(f"  the file: {path.stat().st_size / 1024**2:.1f} MB")


if __name__ == "__main__":
    main()
