"""Recording a movement by hand."""

import re
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.admin.kit import Form, FormPage, page
from issuers.base.forms import CountField, DayField, FigureField, LongTextField
from issuers.models.base import page_url
from warrants.admin.holder_field import HolderField
from warrants.admin.ledger import asked_holder
from warrants.models import Holder, Series
from warrants.models.ledger import Kind
from warrants.services import ledger
from warrants.services.holders import create_holder
from warrants.services.movements import GIVING, PRICED, RECEIVING, record_movement

# The fields that only some kinds have.
KINDS_WITH = {
    "source": GIVING,
    "target": RECEIVING,
    "new_name": RECEIVING,
    "identity_number": RECEIVING,
    "subsidiary": (Kind.BUY_BACK,),
    "price": PRICED,
    "certificates": GIVING,
}


class MovementForm(Form):
    kind = forms.ChoiceField(
        label=_("What has happened?"),
        choices=[
            *((kind.value, kind.label) for kind in (*RECEIVING, Kind.BUY_BACK, Kind.CANCELLATION)),
            (Kind.EXERCISE.value, _("Exercise that was handled outside Optionsbok")),
            (Kind.LAPSE.value, Kind.LAPSE.label),
        ],
    )
    day = DayField(label=_("On what day?"), initial=timezone.localdate)
    new_name = forms.CharField(label=_("Or to a new holder, by the name"), required=False, max_length=200)
    identity_number = forms.CharField(label=_("The new holder's identity number"), required=False)
    warrants = CountField(label=_("Number of warrants"))
    price = FigureField(label=_("Price per warrant"), required=False, min_places=2)
    certificates = forms.CharField(
        label=_("Certificates handed in"),
        required=False,
        max_length=500,
        help_text=_(
            "Their numbers, such as 3, 4. Left empty, certificates are exchanged only as far as needed."
        ),
    )
    note = LongTextField(label=pgettext_lazy("movement", "Note"), required=False)

    def __init__(self, series: Series, **options: Any) -> None:
        super().__init__(**options)
        typing = _("Type a name or an identity number.")
        for name, label, help_text in (
            ("source", _("From"), typing),
            ("target", _("To"), typing),
            ("subsidiary", _("Buying subsidiary"), _("Leave empty if the company itself buys.")),
        ):
            self.fields[name] = HolderField(series.company, label=label, help_text=help_text, required=False)
        for name, kinds in KINDS_WITH.items():
            vars(self.fields[name])["shown_when"] = f"kind={','.join(kinds)}"
        if not series.certificates.filter(ended_on=None).exists():
            del self.fields["certificates"]
        self.order_fields(["kind", "day", "source", "target", "subsidiary"])

    def clean_certificates(self) -> list[int]:
        numbers = re.findall(r"[^\s,;]+", self.cleaned_data["certificates"])
        if not all(number.isascii() and number.isdigit() for number in numbers):
            raise forms.ValidationError(_("Write the certificates' numbers with commas between them."))
        return list(map(int, numbers))

    def clean(self) -> dict[str, Any]:
        values, kind = self.cleaned_data, self.cleaned_data.get("kind")
        for name, kinds in KINDS_WITH.items():
            if kind not in kinds:  # the field is hidden, so what it holds was not meant
                values.pop(name, None)
                self.errors.pop(name, None)
        if "source" in values and not values["source"]:
            self.add_error("source", _("Say whose warrants they are."))
        if "target" in values and bool(values["target"]) == bool(values.get("new_name")):
            self.add_error("target", _("Give either a known holder or the name of a new one."))
        if kind and kind not in PRICED and not values.get("note"):
            self.add_error("note", _("Give a reason."))
        return values


@page("new_movement")
class NewMovement(FormPage):
    model = Series
    title = _("Record a movement")
    introduction = _("A movement is never edited. A mistake is put right by reversing it.")
    form_class = MovementForm
    submit_label = _("Record the movement")
    success_message = _("The movement has been recorded.")

    def get_return_url(self) -> str:
        holder = asked_holder(self)
        return holder.get_absolute_url() if holder else page_url(self.record, "register")

    def get_form_options(self) -> dict[str, Any]:
        holder = asked_holder(self)
        holds = ledger.holding(self.record, holder) if holder else ledger.holdings(self.record).exists()
        initial = (
            {"kind": Kind.TRANSFER, "source": holder} if holds else {"kind": Kind.ISSUE, "target": holder}
        )
        return {"series": self.record, "initial": initial}

    def save(self, values: dict[str, Any]) -> None:
        stated = ("kind", "day", "warrants", "source", "price", "note", "certificates")
        record_movement(
            user=self.user,
            series=self.record,
            target=self._receiver(values),
            **{name: values[name] for name in stated if name in values},
        )

    def _receiver(self, values: dict[str, Any]) -> Holder | None:
        company = self.record.company
        if values["kind"] == Kind.BUY_BACK:
            return values["subsidiary"]
        if name := values.get("new_name"):
            return create_holder(
                user=self.user, company=company, name=name, identity_number=values["identity_number"]
            )
        return values.get("target")
