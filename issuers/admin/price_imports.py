"""The files that a security's prices came from, and the way back from a wrong one."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import FormPage, Page, ReasonForm, page
from issuers.base.numbers import show
from issuers.models import PriceImport, Security
from issuers.services.price_imports import plan_undoing, undo_import

PER_PAGE = 50


@page("files")
class PriceFiles(Page):
    model = Security
    title = _("Imported files")
    template_name = "admin/issuers/price_files.html"

    def get_content(self) -> dict[str, Any]:
        imports = self.record.imports.select_related("created_by", "undone_by")
        return {"paging": Paginator(imports, PER_PAGE).get_page(self.request.GET.get("p"))}


@page("undo")
class UndoImport(FormPage):
    model = PriceImport
    title = submit_label = _("Undo the import")
    introduction = _(
        "The days that the file added are removed, and those that it replaced get their earlier prices back. "
        "The history keeps both."
    )
    template_name = "admin/issuers/price_undo.html"
    form_class = ReasonForm
    success_message = ""
    is_dangerous = True
    most_at_once = 500

    def get_size(self) -> int:
        return self.record.added + self.record.replaced

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.security]

    def get_content(self) -> dict[str, Any]:
        return {"undoing": plan_undoing(self.record)}

    def save(self, values: dict[str, Any]) -> None:
        done = undo_import(user=self.user, price_import=self.record, **values)
        counts = {"removed": show(len(done.removed)), "restored": show(len(done.restored))}
        messages.success(
            self.request,
            _("The import is undone. Days removed: %(removed)s. Restored: %(restored)s.") % counts,
        )
