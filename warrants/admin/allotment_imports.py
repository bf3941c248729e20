"""Pasting or uploading an allotment list."""

from typing import Any

from django import forms
from django.contrib import messages
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, ImportPage, ReasonForm, page
from issuers.base.identity import mask
from issuers.base.numbers import show
from issuers.base.tables import Answers
from warrants.models import Holder, UnitIssue
from warrants.readers.allotments import AllotmentList, read_allotments
from warrants.services.allotment_imports import Match, import_rows, match_rows
from warrants.services.allotments import BEFORE_ALLOTMENT
from warrants.services.issue_checks import require_state

BYTES_A_ROW = 100
ROWS_SHOWN = 200
MOST_QUESTIONS = 200
NEW, SAME = "new", "same"


def _described(holder: Holder) -> str:
    return ", ".join(filter(None, [holder.name, holder.masked_number, holder.email, holder.city]))


class ConfirmListForm(Form):
    def __init__(self, *args: Any, issue: UnitIssue, matches: list[Match], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.unsure = sorted(
            (match for match in matches if match.namesakes), key=lambda each: -len(each.namesakes)
        )
        unanswered = [("", _("Choose…"))]
        if len(self.unsure) > 1:
            self.fields["namesakes"] = forms.ChoiceField(
                label=_("For all that I leave unanswered below"),
                choices=[*unanswered, (SAME, _("The holder with the same name")), (NEW, _("A new holder"))],
                required=False,
            )
        for match in self.unsure[:MOST_QUESTIONS]:
            known = [(str(holder.pk), _described(holder)) for holder in match.namesakes]
            self.fields[f"row_{match.row.row}"] = forms.ChoiceField(
                label=_("Row %(row)s: who is %(name)s?")
                % {"row": match.row.row, "name": match.details["name"]},
                choices=[*unanswered, *known, (NEW, _("A new holder"))],
                required=False,
            )
        explanation = _(
            "These names are in the register, but no identity number shows that it is the same holder."
        )
        self.groups = [(_("Confirm who is who"), list(self.fields), explanation)]
        if any(match.directors for match in matches):
            self.fields["marks_directors"] = forms.BooleanField(
                label=_("Mark the rows that look like directors"),
                help_text=_(
                    "They then fall under chapter 16 where it applies, and take no part in the allotment."
                ),
                initial=True,
                required=False,
            )
        if rows := issue.rows.count():
            self.fields["mode"] = forms.ChoiceField(
                label=_("The issue already has a list (rows: %(count)s)") % {"count": show(rows)},
                choices=[
                    ("replace", _("Replace it, and any subscriptions on it")),
                    ("add", _("Add these rows to it")),
                ],
                widget=forms.RadioSelect,
            )
        if not issue.is_draft:
            self.fields["reason"] = ReasonForm().fields["reason"]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        otherwise, chosen = values.pop("namesakes", ""), dict[int, int | None]()
        for match in self.unsure:
            answer = values.pop(f"row_{match.row.row}", "") or otherwise
            if answer == NEW:
                chosen[match.row.row] = None
            elif answer == SAME and len(match.namesakes) == 1:
                chosen[match.row.row] = match.namesakes[0].pk
            elif answer.isdigit():
                chosen[match.row.row] = int(answer)
        replace = values.pop("mode", "") == "replace"
        return {**values, "chosen": chosen, "replace": replace}


@page("import_list")
class ImportList(ImportPage):
    model = UnitIssue
    title = _("Paste or upload the list")
    introduction = _(
        "Type one subscriber on each line, as in “Åsa Berg 1 250”, paste the table from Word, Excel or a "
        "PDF, or choose a CSV or xlsx file. Columns for identity number, company, guarantee commitment, "
        "e-mail and address are read too, and a total row is checked."
    )
    preview_template = "admin/warrants/issues/list_preview.html"
    confirm_form_class = ConfirmListForm
    confirm_label = _("Save the list")
    most_at_once = 150_000

    def get_size(self) -> int:
        """The rows that are there already may have to be removed."""
        size = super().get_size()
        return size and size + BYTES_A_ROW * self.record.rows.count()

    def read(self, content: bytes, answers: Answers) -> AllotmentList:
        require_state(self.record, *BEFORE_ALLOTMENT)
        return read_allotments(content, answers)

    def get_preview(self) -> dict[str, Any]:
        self.matches = match_rows(self.record, self.reading.rows)
        listed = set(self.record.rows.values_list("holder", flat=True))
        remarkable = [match for match in self.matches[ROWS_SHOWN:] if match.remark or match.directors]
        return {
            "matches": [
                {
                    "match": match,
                    "number": mask(number)
                    if (number := match.details["identity_number"] or match.details["foreign_id"])
                    else "",
                    "is_listed": match.holder and match.holder.pk in listed,
                }
                for match in (self.matches[:ROWS_SHOWN] + remarkable[:ROWS_SHOWN])
            ],
            "count": len(self.matches),
            "total": sum(match.units for match in self.matches),
            "has_commitments": any(match.row.commitment for match in self.matches),
        }

    def get_form_options(self) -> dict[str, Any]:
        return {"issue": self.record, "matches": self.matches}

    def commit(self, values: dict[str, Any]) -> None:
        import_rows(user=self.user, issue=self.record, rows=self.reading.rows, **values)
        messages.success(self.request, _("The list has been saved."))
