"""Measures the product against its targets. docs/performance.md gives the method."""

import argparse
import json
import os
import platform
import signal
import sqlite3
import sys
import traceback
from pathlib import Path

import django

from config.catalogue import compile_catalogue
from tests.product import ROOT

OUTPUT = ROOT / "build" / "bench.json"


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # this process only imports, and stores nothing
    django.setup()
    from tests.benchmarks.bench import Bench, NotMeasured
    from tests.benchmarks.rows import GROUPS, TARGETS

    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"only these, of: {', '.join(TARGETS)}")
    wanted = set(parser.parse_args().rows or TARGETS)
    if unknown := wanted - TARGETS.keys():
        parser.error(f"no row is called {', '.join(sorted(unknown))}. Choose from: {', '.join(TARGETS)}")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that servers are stopped
    compile_catalogue()

    results, left_out, has_failed = [], {}, False
    with Bench() as bench:
        for measure, rows in GROUPS.items():
            if wanted & rows.keys():
                bench.say(", ".join(rows))
                try:
                    results.extend(measure(bench))
                except NotMeasured as reason:
                    left_out |= dict.fromkeys(rows, str(reason))
                except Exception:  # the other rows are still worth having
                    traceback.print_exc()
                    left_out, has_failed = left_out | dict.fromkeys(rows, "it failed, as shown above"), True
        bench.say("done")
    for each in results:  # what a row gave before it failed still stands
        left_out.pop(each.name, None)

    print(f"\n{_machine()}\n\n{_table(results, left_out, TARGETS)}\n\nWritten to {OUTPUT.relative_to(ROOT)}")
    OUTPUT.parent.mkdir(exist_ok=True)
    figures = {each.name: round(each.figure, 3) for each in results if each.name in TARGETS}
    OUTPUT.write_text(json.dumps(figures, indent=2) + "\n")
    return int(has_failed)


def _table(results, left_out, targets):
    """In Markdown, for the manual."""
    rows = [("Row", "Figure", "At most", "Result", "Measured")]
    for each in results:
        target = targets.get(each.name)
        verdict = "" if target is None else "met" if each.figure <= target else "MISSED"
        figure = f"{each.figure:.{2 if each.figure < 100 else 0}f}"
        rows.append((each.name, figure, str(target or ""), verdict, each.basis))
    rows += [(name, "", str(targets[name] or ""), "not measured", why) for name, why in left_out.items()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def _machine():
    about = Path("/proc/cpuinfo")
    names = (
        [line for line in about.read_text().splitlines() if "model name" in line] if about.exists() else []
    )
    processor = names[0].partition(": ")[2] if names else platform.machine()
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1024**3
    database = "PostgreSQL" if os.environ.get("DATABASE_URL") else f"SQLite {sqlite3.sqlite_version}"
    return (
        f"{os.cpu_count()} × {processor}, {memory:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}, {database}"
    )


if __name__ == "__main__":
    sys.exit(main())
