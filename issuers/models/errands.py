"""A page's answer that takes too long to wait for."""

from typing import Any

from django.db import models

from issuers.models.base import CompanyRecord
from issuers.models.jobs import Job
from issuers.models.people import User


class Errand(CompanyRecord):
    """A request that a job carries out in the user's name, and the answer until the user has fetched it."""

    class Outcome(models.TextChoices):
        REDIRECT = "redirect"
        PAGE = "page"
        FILE = "file"

    user = models.ForeignKey(User, models.CASCADE, related_name="errands")
    job = models.OneToOneField(Job, models.CASCADE, null=True, related_name="+")
    title = models.TextField()
    subject = models.TextField()
    return_url = models.TextField()

    method = models.CharField(max_length=4)
    path = models.TextField()
    query = models.TextField(blank=True)
    form = models.TextField(blank=True)  # URL-encoded, as the query is
    # The form's file, until the job is done.
    file_field = models.TextField(blank=True)
    file_name = models.TextField(blank=True)
    file_content = models.BinaryField(default=b"")

    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)
    answer: Any = models.JSONField(default=dict, blank=True)  # its headers and messages
    content = models.BinaryField(default=b"")  # may be large: defer it
    fetched_at = models.DateTimeField(null=True, blank=True, db_index=True)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{self.path}?{self.query}{'&' if self.query else ''}errand={self.pk}"
