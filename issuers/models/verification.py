from django.db import models

from issuers.models.base import CompanyRecord


class Verification(CompanyRecord):
    """The latest check of a company's records against what was approved, posted and uploaded."""

    night = models.DateField()  # the last night for which a check was queued
    finished_at = models.DateTimeField(null=True)
    counts = models.JSONField(default=dict)
    difference_count = models.PositiveIntegerField(default=0)
    differences = models.JSONField(default=dict)  # the first of them as sentences, by language

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company"], name="one_verification_for_a_company")]

    def __str__(self) -> str:
        return str(self.company)
