from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Page, download, page
from issuers.models import Document, Role

# Files with the identity numbers that the pages mask for other roles. A later app adds its own.
for_secretaries: list[Callable[[Document], bool]] = [lambda document: document.import_set.exists()]


@page("change", route="download/")
class Download(Page):
    """Always as an attachment of unknown type, so that an uploaded web page cannot run as ours."""

    model = Document
    logged_as = _("%(who)s downloaded the document %(subject)s.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if Role.SECRETARY not in self.roles and any(applies(self.record) for applies in for_secretaries):
            raise PermissionDenied
        if not self.record.file:
            messages.warning(request, _("The file was deleted when a holder was anonymised."))
            return redirect(self.record.company)
        return download(self.record.read(), self.record.name)
