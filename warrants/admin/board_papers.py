"""A recalculation as a PDF for the board, and as a case file that anyone can check."""

from dataclasses import asdict
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _

from issuers.admin.decisions import deciding_meeting, roll_of
from issuers.admin.kit import Page, download, page
from issuers.base import pdf
from warrants.admin.workings import chart_of
from warrants.models import Recalculation
from warrants.readers.cases import write_case
from warrants.rules.cases import Case


def file_name(row: Recalculation, ending: str) -> str:
    return f"{slugify(f'{row.company} {row}', allow_unicode=True)[:120]}.{ending}"


def board_paper(row: Recalculation) -> bytes:
    decision, working = row.decision, row.working
    status = [(_("State"), decision.get_state_display())]
    if decision.decided_on:
        status.append((_("Decided"), str(decision.decided_on)))
    if meeting := deciding_meeting(decision):
        text = _("Recorded by %(recorder)s, confirmed by %(director)s")
        status.append(
            (_("The meeting"), text % {"recorder": meeting.recorded_by, "director": meeting.answer.director})
        )
    if enactment := getattr(row, "enactment", None):
        status.append((_("In force from"), str(enactment.day)))
    if row.corrects:
        status.append((_("Replaces the decision of"), str(row.corrects.decision.decided_on)))
    if later := row.corrections.filter(decision__state="approved").first():
        status.append((_("Replaced by the decision of"), str(later.decision.decided_on)))
    if decision.by_sole_director:
        status.append((_("The board"), _("Decided by one person, who was the whole board.")))
    words = {
        "before": _("Before"),
        "after": _("After"),
        "warning": _("Note"),
        "readings": _("How the terms are read"),
        "alternatives": _("Two possible results"),
        "proposed": _("Proposed"),
        "by_formula": _("By the formula"),
        "entered": _("Entered"),
        "working": _("The working"),
        "facts": _("Basis"),
        "average": _("Average"),
        "board": _("The board's decision"),
        "fingerprint": _("Fingerprint"),
    }
    return pdf.render(
        "recalculation",
        {
            "company": row.company.name,
            "number": row.company.organisation_number,
            "title": str(row),
            "subtitle": _("Board paper"),
            "working": working.model_dump(mode="json"),
            "charts": [(chart := chart_of(table)) and asdict(chart) for table in working.tables],
            "status": status,
            "roll": [
                (seat["name"], " ".join([str(seat["words"]), seat["comment"]])) for seat in roll_of(decision)
            ],
            "fingerprint": decision.fingerprint,
            "words": words,
        },
    )


@page("paper")
class BoardPaper(Page):
    model = Recalculation

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return download(board_paper(self.record), file_name(self.record, "pdf"), "application/pdf")


@page("case")
class CaseFile(Page):
    model = Recalculation

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        content = write_case(Case.parse(self.record.case)).encode()
        return download(content, file_name(self.record, "toml"), "application/toml")
