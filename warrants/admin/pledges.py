"""Recording, changing and releasing pledges."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import FormPage, Link, ModelForm, ReasonForm, page
from issuers.base.forms import CountField, DayField
from issuers.models.base import page_url
from warrants.admin.holder_field import HolderField
from warrants.admin.ledger import RegisterPage, asked_holder, paged
from warrants.models import Pledge, Series
from warrants.services import pledges


@page("pledges")
class Pledges(RegisterPage):
    template_name = "admin/warrants/register/pledges.html"

    def get_buttons(self) -> list[Link]:
        return self.link(_("Record a pledge"), "new_pledge", is_primary=True)

    def get_content(self) -> dict[str, Any]:
        paging = paged(self, self.record.pledges.select_related("holder").reverse())
        return {"paging": paging, "pledges": paging}


class PledgeeForm(ModelForm):
    class Meta:
        model = Pledge
        fields: Any = pledges.PLEDGEE


class PledgeForm(PledgeeForm):
    class Meta(PledgeeForm.Meta):
        fields = ("warrants", "pledged_on", *pledges.PLEDGEE)

    def __init__(self, series: Series, **options: Any) -> None:
        super().__init__(**options)
        self.fields["holder"] = HolderField(series.company, label=_("Holder"))
        self.order_fields(["holder"])


@page("new_pledge")
class NewPledge(FormPage):
    model = Series
    title = _("Record a pledge")
    introduction = _(
        "Pledged warrants cannot be transferred, cancelled or exercised until the pledge is released."
    )
    form_class = PledgeForm
    success_message = _("The pledge has been recorded.")

    def get_return_url(self) -> str:
        return page_url(self.record, "pledges")

    def get_form_options(self) -> dict[str, Any]:
        return {
            "series": self.record,
            "initial": {"holder": asked_holder(self), "pledged_on": timezone.localdate()},
        }

    def save(self, values: dict[str, Any]) -> Pledge:
        return pledges.record_pledge(user=self.user, series=self.record, **values)


class PledgePage(FormPage):
    model = Pledge

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.series, self.record.holder]


@page("edit")
class EditPledgee(PledgePage):
    title = _("The pledgee's details")
    form_class = PledgeeForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def save(self, values: dict[str, Any]) -> None:
        pledges.update_pledgee(user=self.user, pledge=self.record, **values)


class ReleaseForm(ReasonForm):
    warrants = CountField(label=_("Warrants released"))
    day = DayField(label=_("On what day?"), initial=timezone.localdate)
    field_order = ["warrants", "day"]


@page("release")
class Release(PledgePage):
    title = submit_label = _("Release the pledge")
    introduction = _("Do this only with the pledgee's consent, and say under Reason how it was given.")
    form_class = ReleaseForm
    success_message = _("The warrants have been released.")

    def get_form_options(self) -> dict[str, Any]:
        return {"initial": {"warrants": self.record.warrants}}

    def save(self, values: dict[str, Any]) -> None:
        pledges.release_pledge(user=self.user, pledge=self.record, **values)
