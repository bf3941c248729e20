"""Every release's backup opens in this one. A released file is never made again: mend the migrations."""

import json
from datetime import date
from pathlib import Path

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher

from issuers.models import Company, User
from tests.product import installation
from tests.releases import THIS_RELEASE
from warrants.services.holdings import holdings
from warrants.services.terms import standing_on

BACKUPS = sorted(Path(__file__).parent.glob("*.zip"))


def facts():
    """Of Prov AB, as make.py enters it. This runs in the restored installation."""
    company = Company.objects.get(name="Prov AB")
    series = company.series_set.get()
    days = (date(2025, 1, 31), date(2025, 7, 1))
    positions = [standing_on(series, day).position for day in days]
    return {
        "figures": [[str(each.strike), str(each.shares_per_warrant)] for each in positions],
        "holdings": [{row.holder.name: row.warrants for row in holdings(series, day)} for day in days],
        "approved": company.boarddecision_set.filter(state="approved").count(),
        "document": company.document_set.get(name="protokoll.txt").read().decode(),
        "password": User.objects.get(email="secretary@example.com").password,
    }


def test_this_version_has_its_backup():
    assert THIS_RELEASE in BACKUPS, "Run `python -m tests.releases.make`"


@pytest.mark.database
@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_releases_backup_is_restored_and_verified(tmp_path, backup):
    with installation(tmp_path) as product:
        assert f"(Optionsbok {backup.stem})" in product.manage("restore", backup)
        assert product.manage("verify").endswith("No differences.\n")
        found = json.loads(product.python(f"import json, {__name__} as m; print(json.dumps(m.facts()))"))

    assert PBKDF2PasswordHasher().verify("x", found.pop("password"))
    assert found == {
        # 20 x 16 / 17.50 is 18.29 and 17.50 / 16 is 1.09. The split then gives 9.15 and 2.18.
        "figures": [["20", "1"], ["183/20", "109/50"]],
        "holdings": [{"Anna Åkesson": 1000, "Bo Öberg": 500}, {"Anna Åkesson": 700, "Bo Öberg": 800}],
        "approved": 2,
        "document": "Invented.\n",
    }
