"""The commands of docs/operations.md against a running site, and what the container files ask of it."""

import json
import re
import subprocess
import sys
from urllib.parse import urlsplit

import yaml
from django.core.management import load_command_class

from tests.config.test_commands import fetch
from tests.product import ROOT, wait_for

DOCKERFILE = (ROOT / "Dockerfile").read_text()
HEALTH_CHECK, WEB = (json.loads(found) for found in re.findall(r"CMD (\[.*\])", DOCKERFILE))


def test_a_running_site_is_well_and_can_be_backed_up_and_verified(server):
    def containers_check():
        code = HEALTH_CHECK[-1].replace("8000", str(urlsplit(server.url).port))
        return subprocess.run([sys.executable, "-c", code], capture_output=True).returncode

    def swept():
        status, answer = fetch(f"{server.url}/health/")
        assert status == 200
        return json.loads(answer)["last_sweep"]

    wait_for(swept, "every sweep to get through")
    assert containers_check() == 0
    script = """
from django.core.management import call_command
from issuers.models import Company, Verification
company = Company.objects.create(name="Prov AB")
Verification.objects.update_or_create(company=company, defaults={"night": "2025-01-01"})
call_command("backup", "backup.zip")
from tests.product import wait_for
wait_for(Verification.objects.exclude(finished_at=None).exists, "the nightly check")
"""
    assert "0 files to backup.zip" in server.python(script)
    assert not (server.home / "backups").exists()  # there was nothing to migrate
    server.stop()
    assert containers_check() == 1


def test_compose_names_only_commands_and_variables_that_exist_and_no_password():
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    documented = (ROOT / "docs" / "operations.md").read_text()

    for name in ("web", "worker", "beat"):
        program, command, *arguments = services[name].get("command", WEB)
        load_command_class("config", command).create_parser(program, command).parse_args(arguments)
        variables = services[name]["environment"]
        assert variables["PGPASSWORD"].startswith("${POSTGRES_PASSWORD:?")
        assert [variable for variable in variables if f"| `{variable}` |" not in documented] == ["PGPASSWORD"]
        assert services[name]["volumes"] == ["data:/data"]
