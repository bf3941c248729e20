"""Every import: upload or paste, answer what is unclear, look at the result, confirm."""

from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.admin.kit.forms import ConfirmForm, Form
from issuers.admin.kit.pages import FormPage
from issuers.admin.kit.sections import Section
from issuers.base.errors import Refusal
from issuers.base.tables import Answers, Ask, Question
from issuers.base.tables.sizes import text_size
from issuers.models import Import
from issuers.services import documents

STORING_FACTOR = 3  # how many times as long it takes to store a file as to preview it


class UploadForm(Form):
    file = forms.FileField(label=gettext_lazy("File"), required=False)
    text = forms.CharField(
        label=gettext_lazy("Or paste the table here"),
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 7, "spellcheck": "false"}),
    )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        text = values.get("text", "")
        if not self.errors and bool(values["file"]) == bool(text.strip()):
            raise forms.ValidationError(_("Either choose a file or paste a table."))
        return values | {"file": values.get("file") or ContentFile(text.encode(), name=_("Pasted text"))}


class AnswersForm(Form):
    def __init__(self, asks: Sequence[Ask], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, prefix="answer", **kwargs)
        for ask in asks:
            unanswered = [] if ask.suggested else [("", _("Choose…"))]
            self.fields[ask.key] = forms.ChoiceField(
                label=ask.text, choices=[*unanswered, *ask.choices], initial=ask.suggested, required=False
            )


class ImportPage(FormPage):
    """Subclasses say how to read the file, what to show of it, and which service takes it."""

    preview_template: ClassVar[str]
    upload_form_class: ClassVar[Any] = UploadForm
    confirm_form_class: ClassVar[Any] = ConfirmForm
    submit_label = gettext_lazy("Read and preview")
    confirm_label: Any = gettext_lazy("Import")
    success_message = ""

    is_slow_to_show = True
    most_at_once: ClassVar[int | None] = 500_000  # bytes of text

    upload: Import | None = None
    reading: Any = None
    progress: Section | None = None

    def read(self, content: bytes, answers: Answers) -> Any:
        """Return a `Reading`, or raise `Question` or `Refusal`."""
        raise NotImplementedError

    def get_preview(self) -> dict[str, Any]:
        """The context of `preview_template`. It may raise `Refusal`."""
        return {}

    def commit(self, values: dict[str, Any]) -> Any:
        """Store `self.reading`, and return where to go as `save` does."""
        raise NotImplementedError

    def prepare(self, upload: Import, values: dict[str, Any]) -> None:
        """Called after the upload, with its form's values, and with none whenever the answers have changed.

        A page that keeps what it has read starts its own job here, and sets `most_at_once` to None.
        """

    def get_progress(self) -> Section | None:
        """`job_progress` of such a job, shown instead of the preview until it is done."""
        return None

    def get_size(self) -> int:
        if not (upload := self._find_upload()) or upload.confirmed_at:
            return 0
        is_storing = self.request.method == "POST" and "answer" not in self.request.POST
        return text_size(upload.document.read()) * (STORING_FACTOR if is_storing else 1)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self._open_upload()
        if self.upload and self.upload.confirmed_at:
            return redirect(self.get_return_url())
        return super().get(request)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self._open_upload()
        if self.upload and self.upload.confirmed_at:
            return redirect(self.get_return_url())
        if self.progress:
            return redirect(request.get_full_path())
        if self.upload and ("answer" in request.POST or self.reading is None):
            return self._take_answers(self.upload)
        return super().post(request)

    def get_form(self) -> forms.BaseForm:
        sent = (self.request.POST, self.request.FILES) if self.request.method == "POST" else ()
        if self.upload is None:
            return self.upload_form_class(*sent)
        if self.reading is None:
            return ConfirmForm()
        return self.confirm_form_class(*sent, **self.get_form_options())

    def get_template_names(self) -> list[str]:
        return ["admin/import.html" if self.upload else "admin/form.html"]

    def get_content(self) -> dict[str, Any]:
        if self.upload is None:
            return {}
        if self.progress:
            return {"upload": self.upload, "progress": self.progress, **self.progress.context}
        content = {
            "upload": self.upload,
            "reading": self.reading,
            "answers_form": AnswersForm(self.asks),
            "sample": getattr(self.reading or self.refusal, "sample", []),
            "refusal": self.refusal,
            "is_question": isinstance(self.refusal, Question),
        }
        return content | self.preview

    def save(self, values: dict[str, Any]) -> Any:
        if self.upload:
            documents.finish_import(user=self.user, upload=self.upload)
            return self.commit(values)
        upload = documents.begin_import(
            user=self.user, company=self.record.company, target=self.request.path, file=values["file"]
        )
        self.prepare(upload, values)
        return f"{self.request.path}?upload={upload.pk}"

    def _find_upload(self) -> Import | None:
        if not (number := self.request.GET.get("upload")):
            return None
        if not (number.isascii() and number.isdigit() and len(number) < 18):
            raise Http404
        return get_object_or_404(Import, pk=number, company=self.record.company, target=self.request.path)

    def _open_upload(self) -> None:
        self.upload = self._find_upload()
        if self.upload is None:
            return
        self.refusal: Refusal | None = None
        self.asks: list[Ask] = []
        self.preview: dict[str, Any] = {}
        self.progress = self.get_progress()
        if self.progress or self.upload.confirmed_at:
            return
        try:
            self.reading = self.read(self.upload.document.read(), self.upload.answers)
            self.asks = self.reading.columns
            self.preview = self.get_preview()
        except Refusal as refusal:
            self.reading, self.refusal = None, refusal
            self.asks = getattr(refusal, "asks", self.asks)

    @transaction.atomic
    def _take_answers(self, upload: Import) -> HttpResponse:
        if "start_over" in self.request.POST:
            documents.forget_answers(user=self.user, upload=upload)
        elif (form := AnswersForm(self.asks, self.request.POST)).is_valid():
            answers = {key: value for key, value in form.cleaned_data.items() if value}
            documents.answer_import(user=self.user, upload=upload, answers=answers)
        self.prepare(upload, {})
        return redirect(self.request.get_full_path())
