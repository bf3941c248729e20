"""Importing a bank file."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, ImportPage, Link, Page, page
from issuers.admin.kit.progress import job_progress
from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.base.tables import Answers
from issuers.models import Company, Job, Role
from issuers.models.base import page_url
from warrants.admin.bank_lists import lines_url, payments_url
from warrants.models import Payable
from warrants.models.bank_files import FORMATS
from warrants.readers.bank_files import read_bank_file
from warrants.readers.bank_rows import BankFile
from warrants.services import bank_files, bank_lines

SHOWN = 50
MOST_AT_ONCE = 1500  # payments; a longer file is stored by a job
SAME, SEPARATE = "same", "separate"


class BankFileForm(Form):
    file = forms.FileField(label=_("File"), help_text=_("BgMax, camt.053 or camt.054, as the bank gives it."))


class RepeatsForm(Form):
    """One answer for each suspected repeat that is shown, and one for all that have none."""

    questions = forms.CharField(widget=forms.HiddenInput, required=False)
    others = forms.ChoiceField(
        label=_("For all that have no answer above"),
        required=False,
        choices=[("", _("Choose…")), (SAME, _("The same payment")), (SEPARATE, _("Another payment"))],
    )
    template_name = "admin/warrants/bank/repeats.html"

    def __init__(self, *args: Any, plan: bank_files.Plan, **kwargs: Any) -> None:
        super().__init__(*args, initial={"questions": plan.questions}, **kwargs)
        self.suspects = plan.suspects
        choices = self.fields["others"].choices  # type: ignore[attr-defined]
        for number, item in enumerate(self.suspects[:SHOWN]):
            widget = forms.Select(attrs={"aria-label": f"{item.row.payer} {item.row.reference}"})
            self.fields[f"repeat_{number}"] = forms.ChoiceField(
                choices=choices, required=False, widget=widget
            )

    def asked(self) -> list[tuple[Any, Any, forms.BoundField]]:
        shown = enumerate(self.suspects[:SHOWN])
        return [(item.row, item.suspect, self[f"repeat_{number}"]) for number, item in shown]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        answers = [values.get(f"repeat_{n}") or values.get("others") for n in range(len(self.suspects))]
        if not all(answers):
            raise forms.ValidationError(
                gettext("Say of each possible repeat whether it is the same payment.")
            )
        separate = [number for number, answer in enumerate(answers) if answer == SEPARATE]
        return {"questions": values.get("questions", ""), "separate": separate}


@page("import_payments")
class ImportPayments(ImportPage):
    model = Company
    title = _("Import a bank file")
    introduction = _(
        "Payments are matched by their OCR reference. One that is already known is not counted again."
    )
    preview_template = "admin/warrants/bank/preview.html"
    upload_form_class = BankFileForm
    confirm_form_class = RepeatsForm
    most_at_once = 1_500_000

    def read(self, content: bytes, answers: Answers) -> BankFile:
        return read_bank_file(content, answers)

    def get_preview(self) -> dict[str, Any]:
        self.plan = plan = bank_files.plan_import(self.record, self.reading)
        # Those that need a look come first.
        shown = sorted(plan.new, key=lambda item: sum(plan.shares[item].values()) == item.row.amount)[:SHOWN]
        references = {reference for item in shown for reference in plan.shares[item]}
        payables = bank_lines.with_owners(
            Payable.objects.filter(company=self.record, reference__in=references)
        )
        owners = {payable.reference: payable.owner for payable in payables}
        rows = [
            (
                item.row,
                [(owners[name], share, plan.debts[name].owed) for name, share in plan.shares[item].items()],
                sum(plan.shares[item].values()) != item.row.amount,
            )
            for item in shown
        ]
        return {
            "plan": plan,
            "rows": rows,
            "format": FORMATS[self.reading.format],
            "nothing_to_import": not (plan.new or plan.suspects),
        }

    def get_form_options(self) -> dict[str, Any]:
        return {"plan": self.plan}

    def get_return_url(self) -> str:
        return payments_url(self.record)

    def show_refusal(self, form: forms.BaseForm, refusal: Refusal) -> None:
        super().show_refusal(form, refusal)
        if isinstance(form, RepeatsForm):  # the answers were to other questions
            form.data = {"questions": self.plan.questions}

    def commit(self, values: dict[str, Any]) -> str:
        assert self.upload
        if len(self.plan.items) > MOST_AT_ONCE:
            bank_files.import_later(user=self.user, upload=self.upload, **values)
            return page_url(self.record, "payments_progress")
        plan = bank_files.import_file(
            user=self.user, company=self.record, document=self.upload.document, file=self.reading, **values
        )
        counts = {
            "matched": plan.matched,
            "unmatched": plan.unmatched,
            "known": len(plan.items) - len(plan.new),
        }
        text = gettext("Matched: %(matched)s. Left to match: %(unmatched)s. Already known: %(known)s.")
        messages.success(self.request, text % {name: show(count) for name, count in counts.items()})
        return lines_url(self.record) if plan.unmatched else payments_url(self.record)


@page("payments_progress")
class ImportProgress(Page):
    """Leads on to the payments once the company's latest long file is stored."""

    model = Company
    role = Role.SECRETARY
    title = _("Import a bank file")
    template_name = "admin/warrants/bank/progress.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        job = self.record.jobs.filter(kind=bank_files.IMPORT).order_by("pk").last()
        if job is None or job.state == Job.State.DONE:
            return redirect(payments_url(self.record))
        progress = job_progress(job, _("The payments are being stored"))
        return self.render_to_response(self.get_context_data(**progress.context))

    def get_buttons(self) -> list[Link]:
        return [Link(_("All payments"), payments_url(self.record))]
