"""Uploading and downloading documents."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request

from issuers.api.kit import ApiError, Input, Output, Records, TextFilter, contract, fields, writes
from issuers.api.kit.parsers import UploadParser
from issuers.models import Document
from issuers.models.activity import Topic
from issuers.services import documents


class DocumentSerializer(Output):
    is_deleted = serializers.SerializerMethodField(help_text="Its file went when a holder was anonymised.")

    class Meta:
        model = Document
        fields = ["id", "name", "sha256", "created_at", "is_deleted"]

    def get_is_deleted(self, document: Document) -> bool:
        return not document.file


class FileSerializer(Input):
    file = fields.Upload()


class DocumentFilters(FilterSet):
    sha256 = TextFilter()


class WhateverIsAccepted(DefaultContentNegotiation):
    """A file is not JSON, though an error in its place is."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Documents(Records):
    """Stored files. Imported lists, bank files and signed forms are for a secretary's token only."""

    queryset = Document.objects.all()
    serializer_class = DocumentSerializer
    filterset_class = DocumentFilters
    parser_classes = [UploadParser]

    def get_queryset(self) -> QuerySet[Document]:
        found = super().get_queryset()
        if self.action == "list" and not self.is_secretary:
            return found.exclude(documents.for_secretaries(self.company))
        return found

    def get_object(self) -> Document:
        document = super().get_object()
        if not self.is_secretary and documents.is_for_secretaries(document):
            raise PermissionDenied
        return document

    @writes(FileSerializer, _("%(who)s uploaded the document %(subject)s."), status=201)
    def create(self, values: dict[str, Any]) -> Document:
        """Upload a file that every member may read. A signed form goes to its subscription instead."""
        return documents.attach(user=self.user, company=self.company, **values)

    @action(["get"], detail=True, content_negotiation_class=WhateverIsAccepted)
    @contract(gives=bytes)
    def content(self, request: Request, **_address: Any) -> FileResponse:
        """The file itself. Each download is entered in the activity log."""
        document = self.get_object()
        if not document.file:
            raise ApiError("deleted")
        self.log(_("%(who)s downloaded the document %(subject)s."), document, Topic.DOWNLOAD)
        return FileResponse(
            document.file.open(),
            as_attachment=True,
            filename=document.name,
            content_type="application/octet-stream",
        )
