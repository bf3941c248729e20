"""A made-up later release, in which every company must have a motto."""

from tests.product import ROOT

SETTINGS = """
from config.settings import *
INSTALLED_APPS += ["later_app.Later"]
MIGRATION_MODULES = {"issuers": "later_migrations"}
"""
APP = """
from django.apps import AppConfig
from django.db import models

class Later(AppConfig):
    name = "later_app"

    def ready(self):
        self.apps.get_model("issuers.Company").add_to_class("motto", models.CharField(max_length=300))
"""
PACKAGE = """
import issuers.migrations
__path__ += issuers.migrations.__path__
"""
ADD = """
from django.db import migrations, models

def fill(apps, editor):
    assert "BROKEN" not in __import__("os").environ, "The migration fails."
    for company in apps.get_model("issuers.Company").objects.all():
        company.motto = f"Long live {company.name}"
        company.save()

class Migration(migrations.Migration):
    dependencies = [("issuers", "LATEST")]
    operations = [
        migrations.AddField("company", "motto", models.CharField(max_length=300, null=True)),
        migrations.RunPython(fill),
    ]
"""
REQUIRE = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("issuers", "9001_motto")]
    operations = [migrations.AlterField("company", "motto", models.CharField(max_length=300))]
"""


def upgrade(product):
    """From now on, the installation runs the later release's code."""
    latest = max(path.stem for path in (ROOT / "issuers" / "migrations").glob("0*.py"))
    folder = product.folder / "later"
    (folder / "later_migrations").mkdir(parents=True)
    for name, code in {
        "later_settings": SETTINGS,
        "later_app": APP,
        "later_migrations/__init__": PACKAGE,
        "later_migrations/9001_motto": ADD.replace("LATEST", latest),
        "later_migrations/9002_require_motto": REQUIRE,
    }.items():
        (folder / f"{name}.py").write_text(code)
    product.env |= {"PYTHONPATH": str(folder), "DJANGO_SETTINGS_MODULE": "later_settings"}
