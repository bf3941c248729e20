"""A terms document that has been read: its clauses, and the values proposed from them."""

from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from issuers.models import Document, User
from issuers.models.base import CompanyRecord
from warrants.models.issues import UnitIssue
from warrants.models.series import Series


class TermsDocument(CompanyRecord):
    """The reading is stored, so that the passages stay as they were when the secretary checked them."""

    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    clauses: Any = models.JSONField()  # number, heading, paragraphs, within and in_terms of each
    evidence: Any = models.JSONField(blank=True)  # by key: value and passages
    warnings: Any = models.JSONField()  # by language
    # The issue that it was uploaded from, whose unit the series will join.
    issue = models.ForeignKey(UnitIssue, models.PROTECT, null=True, blank=True, related_name="+")

    series = models.OneToOneField(Series, models.PROTECT, null=True, blank=True, related_name="+")
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("terms document")
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                name="confirmed_terms_have_a_series",
                condition=models.Q(series=None, confirmed_by=None, confirmed_at=None)
                | models.Q(series__isnull=False, confirmed_by__isnull=False, confirmed_at__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return str(self.document)

    @property
    def draft_issue(self) -> UnitIssue | None:
        """Once the issue is resolved its unit is closed, and the series is set up on its own."""
        return self.issue if self.issue and self.issue.is_draft else None

    @cached_property
    def values(self) -> dict[str, Any]:
        return {key: found["value"] for key, found in self.evidence.items() if found["value"] is not None}
