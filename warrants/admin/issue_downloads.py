"""Downloading an issue's documents, in Swedish or English."""

from collections.abc import Callable
from typing import Any, ClassVar

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Page, download, page
from issuers.admin.kit.exports import file_name
from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import Role
from warrants.admin import issue_documents as documents
from warrants.admin.issue_documents import Paper
from warrants.models import Allotment, UnitIssue
from warrants.services.issue_figures import Figures, holding_rows

NOTES_IN_A_FILE = 100
ROWS_AT_ONCE = 1000


class IssueDocument(Page):
    """`?language=` chooses the language. Documents with whole identity numbers are for secretaries."""

    model: ClassVar[Any] = UnitIssue
    write: ClassVar[Callable[[Figures], Paper]]

    def get_size(self) -> int:
        return self.record.rows.count() + self.record.claims.count()

    def get_paper(self, figures: Figures) -> Paper:
        return type(self).write(figures)

    def get_language(self) -> str | None:
        return translation.get_language()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        issue, asked = getattr(self.record, "issue", self.record), request.GET.get("language")
        try:
            with translation.override(asked if asked in dict(settings.LANGUAGES) else self.get_language()):
                paper = self.get_paper(Figures(issue))
                content = documents.typeset(issue, paper)
                name = file_name(f"{self.record} {paper.title}", "pdf")
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(issue)
        return download(content, name, "application/pdf")


@page("resolution")
class Resolution(IssueDocument):
    write = documents.resolution


@page("annex")
class Annex(IssueDocument):
    write = documents.annex
    most_at_once = ROWS_AT_ONCE


@page("data_sheet")
class DataSheet(IssueDocument):
    write = documents.data_sheet


@page("subscription_list")
class SubscriptionList(IssueDocument):
    role = Role.SECRETARY
    write = documents.subscription_list
    most_at_once = ROWS_AT_ONCE


@page("set_off_statement")
class SetOffStatement(IssueDocument):
    role = Role.SECRETARY
    write = documents.set_off_statement
    most_at_once = ROWS_AT_ONCE


@page("contract_notes")
class ContractNotes(IssueDocument):
    """A long list comes as several files."""

    role = Role.SECRETARY
    title = _("Contract notes")
    template_name = "admin/choose.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.files = Paginator(holding_rows(self.record), NOTES_IN_A_FILE)
        if self.files.num_pages == 1 or "p" in request.GET:
            return super().get(request)
        choices = [
            {
                "label": f"{show(file.start_index())}–{show(file.end_index())}",
                "url": "?" + urlencode({"language": request.GET.get("language", ""), "p": str(file.number)}),
            }
            for file in self.files
        ]
        return self.render_to_response(self.get_context_data(choices=choices))

    def get_paper(self, figures: Figures) -> Paper:
        return documents.contract_notes(figures, list(self.files.get_page(self.request.GET.get("p"))))


@page("contract_note")
class ContractNote(IssueDocument):
    model = Allotment
    role = Role.SECRETARY

    def get_language(self) -> str:
        return self.record.subscriber.language

    def get_paper(self, figures: Figures) -> Paper:
        return documents.contract_notes(figures, list(holding_rows(figures.issue).filter(pk=self.record.pk)))
