"""`python -m tests.releases.make` writes the backup of the version in pyproject.toml. Run it for a release.

It holds the demo, so that later migrations meet rows in most tables, and Prov AB, whose facts are tested.
"""

import os
import tempfile
from datetime import UTC, date, datetime

import django
import time_machine

from tests.product import CONFIGURATION
from tests.releases import THIS_RELEASE


def fill(clock):
    from config import demo
    from issuers.services import documents
    from tests.cast import Cast, a_file
    from tests.register import FEB, MAR, Register
    from tests.warrants.services.test_recalculations import END, START, approve_all, rights_issue, split

    demo.load()
    cast = Cast(clock)
    register = Register(cast)
    anna, bo = register.holder("Anna Åkesson", 1000), register.holder("Bo Öberg", 500)
    register.transfer(anna, bo, 300, FEB)
    register.reverse(register.transfer(bo, anna, 50, MAR))
    rights_issue(cast)
    cast.prices("16", START, END)
    split(cast, date(2025, 6, 2), before=1_250_000, after=2_500_000)
    approve_all(cast)
    documents.attach(user=cast.secretary, company=cast.company, file=a_file("protokoll.txt", b"Invented.\n"))


def main():
    for name in [name for name in os.environ if name.startswith(CONFIGURATION)]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(OPTIONSBOK_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        from django.conf import settings
        from django.core.management import call_command

        from config.catalogue import compile_catalogue

        compile_catalogue()
        django.setup()
        settings.JOB_NUDGER = None
        call_command("migrate", verbosity=0)
        with time_machine.travel(datetime(2025, 6, 16, 9, tzinfo=UTC)) as clock:
            fill(clock)
            call_command("verify")
            call_command("backup", THIS_RELEASE, overwrite=True)


if __name__ == "__main__":
    main()
