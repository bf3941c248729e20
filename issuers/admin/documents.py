from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Page, download, page
from issuers.models import Document, Role
from issuers.services.documents import is_for_secretaries


@page("change", route="download/")
class Download(Page):
    """Always as an attachment of unknown type, so that an uploaded web page cannot run as ours."""

    model = Document
    logged_as = _("%(who)s downloaded the document %(subject)s.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if Role.SECRETARY not in self.roles and is_for_secretaries(self.record):
            raise PermissionDenied
        if not self.record.file:
            messages.warning(request, _("The file was deleted when a holder was anonymised."))
            return redirect(self.record.company)
        return download(self.record.read(), self.record.name)
