"""A later release, whose models and schema differ from this one's, meets this one's data."""

import pytest

from tests.faults.backups import column_of, manifest_of
from tests.product import installation
from tests.releases import THIS_RELEASE
from tests.releases.later import upgrade

pytestmark = pytest.mark.database

MOTTO = "from issuers.models import Company; print(Company.objects.get(name='Prov AB').motto)"


def test_it_restores_this_releases_backup_even_once_it_has_made_its_own_schema(
    tmp_path, migrated_installation
):
    script = f"""
import os
from contextlib import suppress
from django.core.management import call_command
from issuers.models import Company
call_command("migrate", verbosity=0, skip_checks=True)
os.environ["BROKEN"] = "1"
with suppress(AssertionError):
    call_command("restore", "{THIS_RELEASE}")
print("After the failure:", list(Company.objects.values("motto")))
del os.environ["BROKEN"]
call_command("restore", "{THIS_RELEASE}")
{MOTTO}
"""
    with installation(tmp_path, like=migrated_installation) as product:
        upgrade(product)
        lines = product.python(script).splitlines()

    assert (lines[0], lines[-1]) == ("After the failure: []", "Long live Prov AB")


def test_it_backs_up_once_before_it_migrates_however_often_it_is_started(tmp_path, migrated_installation):
    with installation(tmp_path, like=migrated_installation) as product:
        product.python("from issuers.models import Company; Company.objects.create(name='Prov AB')")
        upgrade(product)
        product.env["BROKEN"] = "1"
        assert "The migration fails." in product.run("serve", "--port", 0).stderr
        del product.env["BROKEN"]

        greeting = product.start("serve", "--port", 0)
        product.stop()

        (backup,) = (product.home / "backups").iterdir()
        assert f"It is backed up in {backup}" in greeting
        assert column_of(backup, "issuers_company", "name") == ["Prov AB"]
        assert "issuers.9001_motto" not in manifest_of(backup)["migrations"]
