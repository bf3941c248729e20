"""Anonymising a former holder."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, Page, Section, page, section
from warrants.models import Holder
from warrants.services import anonymising


class CertainForm(Form):
    is_sure = forms.BooleanField(
        label=_("The company no longer has to keep this, and I know that it cannot be undone")
    )


@page("anonymise")
class Anonymise(FormPage):
    model = Holder
    title = submit_label = _("Anonymise the holder")
    template_name = "admin/warrants/anonymise.html"
    form_class = CertainForm
    success_message = _("The holder has been anonymised.")
    is_dangerous = True
    logged_as = ""

    def get_content(self) -> dict[str, Any]:
        return {
            "obstacles": anonymising.obstacles(self.record),
            "files": anonymising.files_to_delete(self.record),
        }

    def save(self, values: dict[str, Any]) -> None:
        anonymising.anonymise(user=self.user, holder=self.record)


@section("holder", position=90)
def personal_data(view: Page) -> Section | None:
    holder = view.record
    if holder.merged_into_id or holder.is_own or holder.balances.exclude(current=0).exists():
        return None
    context = {"done": holder.anonymisations.last(), "buttons": view.link(Anonymise.title, "anonymise")}
    return Section("admin/warrants/personal_data.html", context) if any(context.values()) else None
