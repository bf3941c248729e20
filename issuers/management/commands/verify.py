from collections import Counter
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation

from issuers.models import Company
from issuers.services import verification


class Command(BaseCommand):
    help = (
        "Recompute every approved recalculation, balance every ledger, and check payments and documents. "
        "Exits with 1 on a difference, and with 2 if it cannot check."
    )
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            with translation.override("en"):
                self.require_current_schema()
                differences = self.verify()
        except (DatabaseError, OSError) as error:
            raise CommandError(f"Cannot read the database: {error}", returncode=2) from None
        if differences:
            raise CommandError(f"Differences found: {differences}.")
        self.stdout.write("No differences.")

    def require_current_schema(self) -> None:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError(
                f"The database {connection.settings_dict['NAME']} is empty, or from an earlier release. "
                "Check OPTIONSBOK_HOME and DATABASE_URL, or start `optionsbok serve` to upgrade it.",
                returncode=2,
            )
        known, applied = executor.loader.graph.nodes, executor.loader.applied_migrations
        if any(key not in known and key[0] in executor.loader.migrated_apps for key in applied):
            raise CommandError(
                "The database has been upgraded by a newer release of Optionsbok. Use that release.",
                returncode=2,
            )

    def verify(self) -> int:
        companies, counts, differences = list(Company.objects.order_by("pk")), Counter[str](), 0
        for company in companies:
            report = verification.verify(company)
            counts.update(report.counts)
            for difference in report.differences["en"]:
                differences += 1
                self.stdout.write(f"{company}: {difference}")
        self.stdout.write(f"Companies: {len(companies)}")
        for key, label in verification.counted.items():
            self.stdout.write(f"{label}: {counts[key]}")
        return differences
