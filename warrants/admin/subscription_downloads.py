"""Downloading the documents of an exercise, in Swedish or English."""

from typing import Any, ClassVar

from django.conf import settings
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Page, download, page
from issuers.admin.kit.exports import file_name
from issuers.base import pdf
from issuers.base.numbers import show
from issuers.models import Role
from warrants.admin import subscription_documents as documents
from warrants.admin.issue_documents import Paper
from warrants.models import Filing, Series, ShareAllotment, Subscription
from warrants.models.subscriptions import STANDING

ROWS_IN_A_FILE = 1000


class Document(Page):
    """`?language=` chooses the language. Documents with whole identity numbers are for secretaries."""

    def get_paper(self) -> Paper:
        raise NotImplementedError

    def get_language(self) -> str | None:
        return translation.get_language()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        asked = request.GET.get("language", "")
        series, company = getattr(self.record, "series", self.record), self.record.company
        with translation.override(asked if asked in dict(settings.LANGUAGES) else self.get_language()):
            paper = self.get_paper()
            subtitle = _("Warrants of series %(series)s") % {"series": series}
            head = {"company": company.name, "number": company.organisation_number, "subtitle": subtitle}
            content = pdf.render("issue", {**head, "title": paper.title, "blocks": list(paper.blocks)})
            about = series if isinstance(self.record, ShareAllotment) else self.record
            return download(content, file_name(f"{about} {paper.title}", "pdf"), "application/pdf")


@page("subscription_form")
class BlankForm(Document):
    model = Series

    def get_paper(self) -> Paper:
        return documents.subscription_form(self.record)


@page("form")
class FilledForm(Document):
    model = Subscription
    role = Role.SECRETARY

    def get_language(self) -> str:
        return self.record.subscriber.language

    def get_paper(self) -> Paper:
        return documents.subscription_form(self.record.series, self.record)


class LongDocument(Document):
    """One with very many rows comes as several files."""

    template_name = "admin/choose.html"

    def get_rows(self) -> Any:
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        files = Paginator(self.get_rows(), ROWS_IN_A_FILE)
        if files.num_pages == 1 or "p" in request.GET:
            self.rows = list(files.get_page(request.GET.get("p")))
            return super().get(request)
        query, choices = request.GET.copy(), []
        for file in files:
            query["p"] = str(file.number)
            label = f"{show(file.start_index())}–{show(file.end_index())}"
            choices.append({"label": label, "url": f"?{query.urlencode()}"})
        return self.render_to_response(self.get_context_data(choices=choices))


@page("subscription_list")
class SeriesList(LongDocument):
    model: ClassVar[Any] = Series
    role = Role.SECRETARY
    title = _("Subscription list")

    def get_rows(self) -> Any:
        notices = self.record.subscriptions.filter(stage__in=STANDING)
        return notices.select_related("holder__merged_into").order_by("number")

    def get_paper(self) -> Paper:
        return documents.subscription_list(getattr(self.record, "series", self.record), self.rows)


@page("subscription_list")
class FilingList(SeriesList):
    model = Filing


@page("minutes")
class Minutes(LongDocument):
    model = ShareAllotment

    def get_rows(self) -> Any:
        return self.record.rows

    def get_paper(self) -> Paper:
        return documents.minutes(self.record, self.rows)


@page("data_sheet")
class DataSheet(Document):
    model = Filing

    def get_paper(self) -> Paper:
        return documents.data_sheet(self.record)
