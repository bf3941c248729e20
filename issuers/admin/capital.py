"""Recording changes in the number of shares and the share capital."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, FormPage, Link, ModelForm, field_of, page
from issuers.models import CapitalRecord, Company, ShareCount
from issuers.services import capital


class CapitalForm(ModelForm):
    class Meta:
        model = CapitalRecord
        fields = ["day", "note", "share_capital", "currency"]

    def __init__(self, *, company: Company, like: CapitalRecord, **kwargs: Any) -> None:
        super().__init__(initial={"share_capital": like.share_capital, "currency": like.currency}, **kwargs)
        counts = {count.share_class: count for count in like.counts.all()}
        self.groups = [("", self.Meta.fields)]
        self.class_fields = {}
        for share_class in company.shareclass_set.all():
            names = {f"{name}_{share_class.pk}": name for name in capital.Holding._fields}
            for own_name, name in names.items():
                self.fields[own_name] = field_of(ShareCount, name)
                self.initial[own_name] = getattr(counts.get(share_class), name, 0)
            self.class_fields[share_class] = list(names)
            self.groups.append((share_class.name, list(names)))

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        values["holdings"] = {
            share_class: capital.Holding(*(values.pop(name, 0) for name in names))
            for share_class, names in self.class_fields.items()
        }
        return values


@page("new_capital")
class RecordCapital(FormPage):
    model = Company
    title = _("Record a change in shares or capital")
    introduction = _("Give the totals after the change. This alone does not recalculate any warrant.")
    form_class = CapitalForm

    def get_form_options(self) -> dict[str, Any]:
        return {"company": self.record, "like": capital.capital_history(self.record)[0]}

    def save(self, values: dict[str, Any]) -> None:
        capital.record_capital(user=self.user, company=self.record, **values)


@page("change", route="")
class CorrectCapital(FormPage):
    model = CapitalRecord
    title = _("Correct shares and capital")
    form_class = CapitalForm
    edits_record = True

    def get_buttons(self) -> list[Link]:
        return self.link(_("Remove the entry"), "remove")

    def get_form_options(self) -> dict[str, Any]:
        return {"company": self.record.company, "like": self.record, "instance": self.record}

    def get_return_url(self) -> str:
        return self.record.company.get_absolute_url()

    def save(self, values: dict[str, Any]) -> None:
        capital.correct_capital(user=self.user, record=self.record, **values)


@page("remove")
class RemoveCapital(FormPage):
    model = CapitalRecord
    title = submit_label = _("Remove the entry")
    introduction = _("It stays in the company's history.")
    form_class = ConfirmForm
    success_message = _("Removed.")
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> Company:
        capital.remove_capital(user=self.user, record=self.record)
        return self.record.company
