"""Amending a series' terms, and showing the board what would change."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import differences
from issuers.admin.kit import FormPage, Page, Section, field_of, page, section
from issuers.base.forms import LongTextField
from issuers.models import BoardDecision
from warrants.admin.terms_form import TermsForm
from warrants.admin.terms_text import terms_in_words
from warrants.models import Series, TermsVersion
from warrants.services.series import Amendment, propose_amendment
from warrants.services.terms import valid_versions


class AmendmentForm(TermsForm):
    applies_from = field_of(TermsVersion, "applies_from", required=True, initial=timezone.localdate)
    reason = LongTextField(
        label=_("Reason"),
        help_text=_("Terms may usually be amended only if the law requires it, or the holders lose nothing."),
    )
    groups = [(_("The amendment"), ["applies_from", "reason"])]


@page("amend")
class Amend(FormPage):
    model = Series
    title = _("Propose an amendment")
    introduction = _("Strike and shares per warrant are those of the terms, before any recalculation.")
    form_class = AmendmentForm
    submit_label = _("Put it to the board")
    success_message = _("The amendment has been put to the board.")

    def get_form_options(self) -> dict[str, Any]:
        return {"terms": valid_versions(self.record)[-1].terms}

    def save(self, values: dict[str, Any]) -> BoardDecision | None:
        return propose_amendment(user=self.user, series=self.record, **values).decision


@section(f"decision:{Amendment.name}")
def amendment(decision_page: Page) -> Section:
    version = decision_page.record.termsversion
    changes = differences(terms_in_words(version.amends.terms), terms_in_words(version.terms))
    return Section("admin/warrants/amendment.html", {"version": version, "changes": changes})
