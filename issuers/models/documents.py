"""Uploaded files: terms, minutes, valuations, and lists on their way in."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from issuers.models.base import CompanyRecord, PermanentRecord
from issuers.models.people import User


class Document(PermanentRecord):
    name = models.CharField(max_length=200)
    file = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = _("document")

    def __str__(self) -> str:
        return self.name

    def read(self) -> bytes:
        with self.file.storage.open(self.file.name or "") as file:
            return file.read()


class Import(CompanyRecord):
    """A file between upload and confirmation, with the answers to what was unclear in it."""

    target = models.CharField(max_length=200)  # the page that it was uploaded on
    document = models.ForeignKey(Document, models.PROTECT)
    answers = models.JSONField(default=dict, blank=True)
    confirmed_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return str(self.document)
