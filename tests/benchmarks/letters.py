"""A notice by letter, from sending it to the finished print file."""

import json
import time
from statistics import median

import typst
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder

from issuers.services.jobs import run_due
from tests.benchmarks.bench import compared, settle_statistics
from tests.benchmarks.sides import peak_mb, side
from tests.firm import Firm
from warrants.models import PrintFile, Series
from warrants.services.batches import batches
from warrants.services.letters import LETTERS_PER_CALL, letter_data

FEW, MANY, ROUNDS = 1000, 10_000, 3


def measure(bench):
    with bench.installation(like=bench.empty()) as product:

        def afresh(function, *arguments):
            """Typst remembers what it has set, and a process remembers its peak."""
            with side(product) as call:
                return call(function, *arguments)

        few, many = afresh(series_with, FEW, MANY)
        printed, bare = [], []
        for _round in range(ROUNDS):
            printed.append(afresh(_print, few))
            bare.append(afresh(bare_typst))
        times, peaks = zip(*printed, strict=True)
        yield compared("letters_vs_typst", median(times), median(bare))
        yield compared("letters_memory_growth", afresh(_print, many)[1], median(peaks), "MB")


def series_with(*holder_counts):
    firm, keys = Firm(), []
    for count in holder_counts:
        series = firm.series(firm.company())
        firm.add_holders(series, count)
        keys.append(series.pk)
    run_due()
    settle_statistics()
    return keys


def require_whole(dispatch):
    print_file = dispatch.print_files.get()
    assert print_file.pages >= print_file.letters == dispatch.notice.series.balances.count()


def _print(key):
    firm, series = Firm(), Series.objects.get(pk=key)
    began = time.perf_counter()
    dispatch = firm.send_letters(series)
    run_due()
    took = time.perf_counter() - began
    require_whole(dispatch)
    return took, peak_mb()


def bare_typst():
    """The calls that set the latest print file, with their input ready and their output thrown away."""
    dispatch, folder = PrintFile.objects.last().dispatch, settings.DOCUMENT_TEMPLATES
    inputs = [
        json.dumps(letter_data(dispatch.sheet, dispatch.day, group), cls=DjangoJSONEncoder)
        for group in batches((row.recipient for row in dispatch.deliveries.all()), LETTERS_PER_CALL)
    ]
    began = time.perf_counter()
    shared = {"root": str(folder), "font_paths": typst.Fonts(include_system_fonts=True), "format": "pdf"}
    for data in inputs:
        typst.compile(str(folder / "letter.typ"), sys_inputs={"data": data, "language": "sv"}, **shared)
    return time.perf_counter() - began
