"""The rows of the benchmark: what measures each, and its target."""

from tests.benchmarks import imports, letters, pages, serving, settlement, sweeps, workers
from tests.benchmarks.bench import SIZES, Result, compared


def _imports(bench):
    usual, large = (imports.measure(holders) for holders, _series in SIZES.values())
    yield compared("import_vs_bulk_create", large["product_seconds"], large["baseline_seconds"])
    yield compared("import_growth", large["product_seconds"], usual["product_seconds"])
    yield Result("import_peak_mb", large["peak_mb"], f"{large['rows']} rows")


# Each function gives the results of its rows. A row's value is the most that it may be, if it has a target.
GROUPS = {
    pages.measure: {"page_growth": 1.5, "page_vs_stock_admin": 2, "calendar_feed_seconds": None},
    _imports: {"import_vs_bulk_create": 3, "import_growth": 12, "import_peak_mb": 500},
    letters.measure: {"letters_vs_typst": 1.5, "letters_memory_growth": 1.5},
    settlement.measure: {"settlement_growth": 12},
    sweeps.idle: {"idle_sweep_growth": 2},
    workers.measure: {"two_workers_time": 0.65},
    sweeps.due: {"due_recalculations_seconds": None},
    serving.measure: dict.fromkeys(
        ("start_up_seconds", "requests_per_second", "price_upload_to_proposal_seconds", "first_start_seconds")
    ),
}
TARGETS = {name: target for rows in GROUPS.values() for name, target in rows.items()}
