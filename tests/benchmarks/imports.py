"""A holder list from file to posted ledger, against bare `bulk_create` of the same rows.

    python -m tests.benchmarks.imports ROWS

The product's time covers the upload, the job that reads and compares, the confirmation and the job that
posts. The baseline's covers making and inserting a holder, a history row and a movement for each row,
from values that are already clean. Each side has a process and a database of its own.
"""

import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from datetime import date
from fractions import Fraction
from pathlib import Path

from stdnum import luhn

from tests.product import ROOT, installation

DAY = date(2025, 3, 10)
HEADINGS = {
    "name": "Namn",
    "identity_number": "Personnummer",
    "address": "Adress",
    "postcode": "Postnummer",
    "city": "Ort",
    "email": "E-post",
    "account": "VP-konto",
    "warrants": "Antal",
}
GIVEN = ("Anna", "Åsa", "Björn", "Cecilia", "Erik", "Göran", "Ingrid", "Karl", "Märta", "Nils", "René", "Siv")
STEMS = ("Alm", "Berg", "Björk", "Ek", "Fält", "Gran", "Hed", "Lind", "Lönn", "Sand", "Sjö", "Ås", "Öster")
ENDINGS = ("berg", "dahl", "gren", "holm", "kvist", "lund", "löf", "man", "stedt", "ström", "vall")
CITIES = ("Provby", "Exempelköping", "Påhittsund", "Testvik")


def holders(count):
    """Invented people, born in the 1890s and in no order, as dicts with the keys of `HEADINGS`."""
    chance = random.Random(count)
    for index in chance.sample(range(count), count):
        digits = f"9{index % 10}{index // 10 % 12 + 1:02}{index // 120 % 28 + 1:02}{980 - index // 3360:03}"
        yield {
            "name": f"{' '.join(chance.sample(GIVEN, 2))} {chance.choice(STEMS)}{chance.choice(ENDINGS)}",
            "identity_number": f"18{digits[:6]}-{digits[6:]}{luhn.calc_check_digit(digits)}",
            "address": f"{chance.choice(STEMS)}vägen {chance.randint(1, 199)}",
            "postcode": f"{chance.randint(100, 984)} {chance.randint(10, 99)}",
            "city": chance.choice(CITIES),
            "email": f"innehavare{index}@example.com" if index % 2 else "",
            "account": f"{index:012}",
            "warrants": chance.randint(1, 5000),
        }


def holder_list(count):
    lines = (";".join(str(row[key]) for key in HEADINGS) for row in holders(count))
    return "\r\n".join([";".join(HEADINGS.values()), *lines]).encode()


def measure(rows):
    product, baseline = _in_a_fresh_process("product", rows), _in_a_fresh_process("baseline", rows)
    return {
        "rows": rows,
        "product_seconds": product["seconds"],
        "baseline_seconds": baseline["seconds"],
        "peak_mb": product["peak_mb"],
        "product_cpu_seconds": product["cpu_seconds"],
        "baseline_cpu_seconds": baseline["cpu_seconds"],
    }


def _in_a_fresh_process(side, rows):
    with tempfile.TemporaryDirectory() as folder, installation(Path(folder)) as product:
        product.manage("migrate", "--skip-checks")
        command = [sys.executable, "-m", "tests.benchmarks.imports", str(rows), side]
        variables = product.env | {"DJANGO_SETTINGS_MODULE": "config.settings"}
        done = subprocess.run(command, env=variables, cwd=ROOT, stdout=subprocess.PIPE, check=True)
        return json.loads(done.stdout)


def _run(side, rows):
    import django
    from django.conf import settings

    settings.JOB_NUDGER = None  # the jobs are run here
    django.setup()
    from warrants.models import Holder

    user, series = found_a_series()
    work = {"product": _product, "baseline": _baseline}[side](user, series, rows)
    began, cpu = time.perf_counter(), time.process_time()
    work()
    figures = {"seconds": time.perf_counter() - began, "cpu_seconds": time.process_time() - cpu}
    assert Holder.objects.count() == Holder.history.count() == series.movements.count() == rows
    return {name: round(figure, 3) for name, figure in figures.items()} | {"peak_mb": _peak_mb()}


def found_a_series():
    from django.utils import timezone

    from issuers.models import User
    from issuers.services.companies import create_company
    from issuers.services.jobs import run_due
    from tests.cast import preset_terms
    from warrants.services.series import create_series

    user = User.objects.create_superuser("secretary@example.com", "Sara Secretary", None)
    company = create_company(
        user=user,
        name="Prov AB",
        organisation_number="559999-0008",
        is_public=True,
        market="mtf",
        with_euroclear=True,
        share_class="Aktier",
        shares=10**10,
        share_capital=Fraction(10**8),
        since=date(2020, 1, 1),
    )
    year = timezone.localdate().year + 2
    series = create_series(
        user=user,
        company=company,
        terms=preset_terms(exercise_periods=[{"start": date(year, 6, 1), "end": date(year, 6, 30)}]),
        share_class=company.shareclass_set.get(),
        max_warrants=10**10,
        issued_on=date(2024, 1, 10),
    )
    run_due()
    return user, series


def _product(user, series, rows):
    from django.core.files.base import ContentFile

    from issuers.services.documents import begin_import
    from issuers.services.jobs import run_due
    from warrants.services import holder_lists

    file = ContentFile(holder_list(rows), name="holders.csv")

    def work():
        upload = begin_import(user=user, company=series.company, target="benchmark", file=file)
        record = holder_lists.begin(user=user, series=series, upload=upload, day=DAY)
        run_due()
        holder_lists.confirm(user=user, record=record)
        run_due()

    return work


def _baseline(user, series, rows):
    from django.db import transaction
    from django.utils import timezone

    from warrants.models import Holder, Movement
    from warrants.rules.names import name_key, sort_key

    details = [
        row | {"name_key": name_key(row["name"]), "sort_key": sort_key(row["name"])} for row in holders(rows)
    ]
    counts = [row.pop("warrants") for row in details]
    company, version = {"company_id": series.company_id}, Holder.history.model
    signed = {"history_type": "+", "history_date": timezone.now(), "history_user_id": user.pk, **company}
    issued = {"series_id": series.pk, "day": DAY, "kind": "issue", "created_by_id": user.pk, **company}

    @transaction.atomic
    def work():
        keys = [one.pk for one in Holder.objects.bulk_create([Holder(**company, **row) for row in details])]
        version.objects.bulk_create(
            [version(id=key, **signed, **row) for key, row in zip(keys, details, strict=True)]
        )
        Movement.objects.bulk_create(
            [
                Movement(number=number, target_id=key, warrants=count, **issued)
                for number, (key, count) in enumerate(zip(keys, counts, strict=True), 1)
            ]
        )

    return work


def _peak_mb():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, `ru_maxrss` starts at the size of the parent process
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) // 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024**2


if __name__ == "__main__":
    count = int(sys.argv[1])
    print(json.dumps(_run(sys.argv[2], count) if sys.argv[2:] else measure(count)))
