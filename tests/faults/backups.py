"""Looking into installations and backups, by other means than the code under test."""

import json
from zipfile import ZipFile

from django.apps import apps

from issuers.base.fingerprints import fingerprint

SHORT_LIVED = {"sessions.Session", "issuers.CacheEntry", "issuers.Sweep"}


def everything():
    """A hash of each model's rows, as the product reads them."""

    def plain(value):
        return bytes(value).hex() if isinstance(value, bytes | memoryview) else str(value)

    def rows(model):
        found = model._base_manager.order_by().values()
        return sorted(json.dumps(row, default=plain, sort_keys=True) for row in found)

    models = (m for m in apps.get_models(include_auto_created=True) if m._meta.label not in SHORT_LIVED)
    return {model._meta.label: fingerprint(rows(model)) for model in models}


def members_of(path):
    with ZipFile(path) as file:
        return {name: file.read(name) for name in file.namelist()}


def manifest_of(path):
    return json.loads(members_of(path)["manifest.json"])


def column_of(path, table, column):
    place = manifest_of(path)["tables"][table]["columns"].index(column)
    return [json.loads(line)[place] for line in members_of(path)[f"tables/{table}.jsonl"].splitlines()]


def write_zip(path, members):
    with ZipFile(path, "w") as file:
        for name, content in members.items():
            file.writestr(name, content)
    return path
