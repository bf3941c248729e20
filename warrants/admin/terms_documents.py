"""Setting up a series from its terms document, and looking up a clause in it afterwards."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, Link, Page, page
from issuers.base.errors import Refusal
from issuers.models import Company
from issuers.models.base import page_url
from warrants.admin.issue_drafts import SeriesInUnitForm, add_new_series, part_fields
from warrants.admin.terms_review_form import ReviewForm
from warrants.models import Series, TermsDocument, UnitIssue
from warrants.readers.terms.keys import title_of
from warrants.services import terms_documents as service

MOST_WAITING_SHOWN = 10


class UploadForm(Form):
    file = forms.FileField(
        label=_("The terms document"),
        help_text=_("PDF, Word (.docx) or plain text, in Swedish. A resolution may stand before the terms."),
    )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        try:
            return values | {"reading": service.read_file(values["file"])} if values else values
        except Refusal as refusal:
            raise forms.ValidationError({"file": refusal.problems}) from None


@page("read_terms")
class Upload(FormPage):
    model = Company
    title = _("Start from the terms document")
    introduction = _(
        "The document is read here, and is not sent anywhere. "
        "You then check each value beside the passage that it came from."
    )
    template_name = "admin/warrants/reading/upload.html"
    form_class = UploadForm
    submit_label = _("Read the document")
    success_message = ""
    most_at_once = 500_000  # bytes. Real terms are smaller, unless they come within a prospectus.

    def get_size(self) -> int:
        return sum(file.size or 0 for file in self.request.FILES.getlist("file"))

    def get_owners(self) -> dict[str, Any]:
        return {"company": self.record}

    def get_content(self) -> dict[str, Any]:
        waiting = TermsDocument.objects.filter(series=None, **self.get_owners()).select_related("document")
        return {"waiting": waiting.only("document")[:MOST_WAITING_SHOWN]}

    def save(self, values: dict[str, Any]) -> str:
        return page_url(service.keep_reading(user=self.user, **self.get_owners(), **values), "review")


@page("read_terms")
class UploadInIssue(Upload):
    model = UnitIssue  # type: ignore[assignment]

    def get_owners(self) -> dict[str, Any]:
        return {"company": self.record.company, "issue": self.record}


class ReviewInUnitForm(ReviewForm):
    first_fields = SeriesInUnitForm.first_fields

    def __init__(self, *, terms_document: TermsDocument, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(terms_document=terms_document, **kwargs)
        del self.fields["max_warrants"], self.fields["issued_on"]
        self.fields |= part_fields(issue)
        self.initial["share_class"] = issue.share_class_id or self.initial["share_class"]


@page("review")
class Review(FormPage):
    model = TermsDocument
    title = _("Check the terms")
    introduction = _(
        "Nothing is in force until you confirm. What was not found is blank: look it up in the document."
    )
    template_name = "admin/warrants/reading/review.html"
    submit_label = _("Confirm and add the series")
    success_message = _("The series has been added.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect(self.record.series) if self.record.series else super().get(request)

    def get_trail(self) -> list[Any]:
        return [self.record.company, *filter(None, [self.record.draft_issue]), self.record]

    def get_form(self) -> forms.BaseForm:
        data = self.request.POST if self.request.method == "POST" else None
        if issue := self.record.draft_issue:
            return ReviewInUnitForm(terms_document=self.record, issue=issue, data=data)
        return ReviewForm(terms_document=self.record, data=data)

    def get_return_url(self) -> str:
        return page_url(self.record.draft_issue or self.record.company, "read_terms")

    def save(self, values: dict[str, Any]) -> Series | UnitIssue:
        values["terms_document"] = self.record
        if issue := self.record.draft_issue:
            add_new_series(self.user, issue, service.confirm, values)
            return issue
        return service.confirm(user=self.user, **values)


@page("change", route="")
class Passages(Page):
    """With `?clause=`, only the clauses that the reference names."""

    model = TermsDocument
    template_name = "admin/warrants/reading/passages.html"

    def get_title(self) -> Any:
        return _("The text of the terms")

    def get_trail(self) -> list[Any]:
        return [self.record.company, *filter(None, [self.record.series])]

    def get_buttons(self) -> list[Link]:
        buttons = [Link(_("Download the original"), self.record.document.get_absolute_url())]
        if self.request.GET.get("clause"):
            buttons.append(Link(_("Show the whole text"), self.record.get_absolute_url()))
        if not self.record.series:
            buttons += self.link(_("Check the terms"), "review", is_primary=True)
        return buttons

    def get_content(self) -> dict[str, Any]:
        reference = self.request.GET.get("clause", "")[:100]
        cited = service.cited_clauses(self.record, reference)
        series = self.record.series
        return {
            "reference": reference,
            "is_cited": bool(cited),
            "clauses": [clause | {"read": self._read_in(clause)} for clause in cited or self.record.clauses],
            "is_amended": series and series.versions.filter(decision__state="approved").exists(),
        }

    def _read_in(self, clause: dict[str, Any]) -> list[str]:
        return [
            title_of(key)
            for key in self.record.values
            if clause["number"] and not key.startswith("clauses.")
            if self.record.evidence[key]["passages"][0]["clause"] == clause["number"]
        ]
