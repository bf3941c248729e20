"""Importing a holder list, and the lists that have been imported."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, ImportPage, Link, Page, ReasonForm, Section, page
from issuers.admin.kit.imports import UploadForm
from issuers.admin.kit.progress import job_progress
from issuers.base.errors import Refusal
from issuers.base.forms import DayField
from issuers.base.numbers import show
from issuers.base.tables import Answers, Ask, Question
from issuers.base.tables.table import Reading
from issuers.models import Import
from issuers.models.base import page_url
from warrants.admin.ledger import RegisterPage, movement_table, paged
from warrants.models import HolderList, Movement, Series
from warrants.models.ledger import origin_key
from warrants.services import holder_lists
from warrants.services.list_changes import WAYS_OUT

State = HolderList.State


class ListUploadForm(UploadForm):
    day = DayField(
        label=_("The list shows the holdings on"), help_text=_("The differences are posted on this day.")
    )
    field_order = ["day"]

    def __init__(self, *sent: Any) -> None:
        super().__init__(*sent)
        self.fields["text"].help_text = _(
            "Include the row of headings. Name and number of warrants are needed; "
            "identity number, address and e-mail are read too."
        )


class PostingForm(Form):
    def __init__(self, *sent: Any, summary: dict[str, int]) -> None:
        super().__init__(*sent)
        if (lacking := summary["registered"] - summary["warrants"]) > 0:
            self.fields["way_out"] = forms.ChoiceField(
                label=_("What became of the %(count)s warrants that the list lacks?")
                % {"count": show(lacking)},
                choices=[("", _("Choose…")), *((kind.value, kind.label) for kind in WAYS_OUT)],
                help_text=_("If the list is only a part of the register, do not post it."),
            )
        if summary["updated"]:
            self.fields["updates_details"] = forms.BooleanField(
                label=_("Take new addresses and other details from the list"), required=False, initial=True
            )


@page("import_holders")
class ImportHolders(ImportPage):
    model = Series
    title = _("Import a holder list")
    introduction = _(
        "Use Euroclear's list of the series' holders, or a register kept elsewhere. It must cover the whole "
        "series: a holder who is not on it is taken to have no warrants. "
        "You see the differences before anything is stored."
    )
    preview_template = "admin/warrants/register/list_preview.html"
    upload_form_class = ListUploadForm
    confirm_form_class = PostingForm
    most_at_once = None
    confirm_label = _("Post the differences")

    @cached_property
    def holder_list(self) -> HolderList:
        return get_object_or_404(HolderList, upload=self.upload)

    def get_return_url(self) -> str:
        if self.upload and self.upload.confirmed_at:
            return self.holder_list.get_absolute_url()
        return page_url(self.record, "register")

    def prepare(self, upload: Import, values: dict[str, Any]) -> None:
        if values:
            holder_lists.begin(user=self.user, series=self.record, upload=upload, day=values["day"])
        else:
            holder_lists.compare_again(user=self.user, record=self.holder_list)

    def get_progress(self) -> Section | None:
        doing = {
            State.COMPARING: _("Reading and comparing the list"),
            State.POSTING: _("Posting the differences"),
        }
        state, job = State(self.holder_list.state), self.holder_list.job
        return job_progress(job, doing[state]) if job and state in doing else None

    def read(self, content: bytes, answers: Answers) -> Reading:
        """The list has been read already, and this is what came of it."""
        stored = self.holder_list.reading or {"problems": [_("The work could not be finished.")]}
        self.asks = [Ask(**ask) for ask in stored.get("columns", [])]
        if stored.get("is_question"):
            raise Question(*stored["problems"], asks=self.asks, sample=stored["sample"])
        if "problems" in stored:
            raise Refusal(*stored["problems"])
        same = {name: stored[name] for name in ("warnings", "unused_columns", "sample")}
        return Reading(columns=self.asks, **same)

    def get_preview(self) -> dict[str, Any]:
        record, summary = self.holder_list, self.holder_list.summary
        paging = paged(self, record.differences)
        return {
            "holder_list": record,
            "growth": max(summary["warrants"] - summary["registered"], 0),
            "paging": paging,
            "differences": list(_signed(paging)),
            "nothing_to_import": not any(summary[name] for name in ("new", "changed", "updated", "pledges")),
        }

    def get_form_options(self) -> dict[str, Any]:
        return {"summary": self.holder_list.summary}

    def save(self, values: dict[str, Any]) -> str:
        if not self.upload:
            return super().save(values)
        holder_lists.confirm(user=self.user, record=self.holder_list, **values)
        return f"{self.request.path}?upload={self.upload.pk}"


def _signed(differences: Any) -> Iterator[tuple[Any, ...]]:
    for name, number, before, after, is_new in differences:
        yield (
            name,
            number,
            before,
            after,
            ("+" if after > before else "−") + show(abs(after - before)),
            is_new,
        )


@page("holder_lists")
class Lists(RegisterPage):
    template_name = "admin/warrants/register/lists.html"

    def get_content(self) -> dict[str, Any]:
        lists = self.record.holder_lists.select_related("upload__document", "handled_by")
        return {"paging": paged(self, lists.defer("differences", "reading").reverse())}


@page("change", route="")
class Overview(Page):
    model = HolderList
    template_name = "admin/warrants/register/list.html"

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.series]

    def get_buttons(self) -> list[Link]:
        buttons = self.link(_("Reverse the list"), "reverse") if self.record.state == State.POSTED else []
        return buttons + self.link(_("Open the register"), "register", self.record.series, is_primary=True)

    def get_content(self) -> dict[str, Any]:
        movements = Movement.objects.filter(origin=origin_key(self.record))
        return {"holder_list": self.record, **movement_table(self, movements)}


@page("reverse")
class ReverseList(FormPage):
    model = HolderList
    title = submit_label = _("Reverse the list")
    introduction = _("All its movements are reversed. The holders that it added, and their details, stay.")
    form_class = ReasonForm
    success_message = _("The list has been reversed.")
    is_dangerous = True
    most_at_once = 10_000

    def get_size(self) -> int:
        return Movement.objects.filter(origin=origin_key(self.record)).count()

    def save(self, values: dict[str, Any]) -> None:
        holder_lists.reverse_list(user=self.user, record=self.record, **values)
