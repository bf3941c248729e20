"""Issuing, exchanging and withdrawing certificates."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, ReasonForm, page
from issuers.base.forms import CountField
from issuers.base.numbers import show
from issuers.models.base import page_url
from warrants.admin.holder_field import HolderField
from warrants.admin.ledger import RegisterPage, asked_holder, paged
from warrants.models import Certificate, Series
from warrants.services import certificates
from warrants.services.holdings import tally


class PartsField(forms.CharField):
    """A number of warrants for each certificate. A comma is not a separator: it might be a decimal sign."""

    def __init__(self) -> None:
        super().__init__(
            label=_("Warrants on each new certificate"),
            help_text=_("For several certificates, write plus signs between the numbers: 600 + 400."),
            max_length=2000,
        )

    def clean(self, value: Any) -> list[int]:
        return [CountField().clean(part) for part in re.split("[+;]", super().clean(value))]


@page("certificates")
class Certificates(RegisterPage):
    template_name = "admin/warrants/register/certificates.html"

    def get_buttons(self) -> list[Link]:
        if self.record.with_euroclear:
            return []
        has_valid = self.record.certificates.filter(ended_on=None).exists()
        return [
            *(self.link(_("Withdraw all"), "withdraw_certificates") if has_valid else []),
            *self.link(_("Issue to every holder"), "certify_all"),
            *self.link(_("Issue a certificate"), "new_certificate", is_primary=True),
        ]

    def get_content(self) -> dict[str, Any]:
        paging = paged(self, self.record.certificates.select_related("holder").reverse())
        return {"paging": paging, "certificates": paging}


class SeriesCertificatesPage(FormPage):
    model = Series

    def get_return_url(self) -> str:
        return page_url(self.record, "certificates")


class IssueForm(Form):
    parts = PartsField()

    def __init__(self, series: Series, **options: Any) -> None:
        super().__init__(**options)
        self.fields["holder"] = HolderField(series.company, label=_("Holder"))
        self.order_fields(["holder"])


@page("new_certificate")
class NewCertificate(SeriesCertificatesPage):
    title = submit_label = _("Issue a certificate")
    introduction = _(
        "A certificate is printed and signed by the board. An electronic signature will not do (ABL 11:6)."
    )
    form_class = IssueForm
    success_message = _("Issued. Print it, and have the board sign it.")

    def get_form_options(self) -> dict[str, Any]:
        holder = asked_holder(self)
        room = holder and certificates.uncertified(self.record, holder)
        return {"series": self.record, "initial": {"holder": holder, "parts": show(room) if room else ""}}

    def save(self, values: dict[str, Any]) -> Certificate:
        return certificates.issue_certificates(user=self.user, series=self.record, **values)[0]


@page("certify_all")
class CertifyAll(SeriesCertificatesPage):
    title = submit_label = _("Issue to every holder")
    introduction = _("Each holder gets one certificate for the warrants that it holds without one.")
    form_class = ConfirmForm
    success_message = _("Issued. Print them, and have the board sign them.")
    most_at_once = 10_000

    def get_size(self) -> int:
        return tally(self.record).holders

    def save(self, values: dict[str, Any]) -> None:
        certificates.certify_all(user=self.user, series=self.record)


@page("withdraw_certificates")
class WithdrawAll(SeriesCertificatesPage):
    title = submit_label = _("Withdraw all")
    introduction = _(
        "Every certificate of the series ceases to be valid, as is needed before the warrants move to "
        "Euroclear. Collect them first. The holdings do not change."
    )
    form_class = ReasonForm
    success_message = _("The certificates have been withdrawn.")
    is_dangerous = True
    most_at_once = 30_000

    def get_size(self) -> int:
        return self.record.certificates.filter(ended_on=None).count()

    def save(self, values: dict[str, Any]) -> None:
        certificates.withdraw_all(user=self.user, series=self.record, **values)


class CertificatePage(FormPage):
    model = Certificate

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.holder, self.record]


class ExchangeForm(Form):
    handed_in = forms.ModelMultipleChoiceField(
        Certificate.objects.none(), label=_("Certificates handed in"), widget=forms.CheckboxSelectMultiple
    )
    parts = PartsField()

    def __init__(self, certificate: Certificate, **options: Any) -> None:
        super().__init__(initial={"handed_in": [certificate], "parts": show(certificate.warrants)}, **options)
        field: Any = self.fields["handed_in"]
        field.queryset = certificate.holder.certificates.filter(series=certificate.series_id, ended_on=None)
        text = _("No. %(number)s, for %(count)s warrants")
        field.label_from_instance = lambda one: text % {"number": one.number, "count": show(one.warrants)}


@page("exchange")
class Exchange(CertificatePage):
    title = _("Split or exchange")
    introduction = _(
        "Split a certificate, join several, or replace one. The new ones must cover as many warrants."
    )
    form_class = ExchangeForm
    submit_label = _("Exchange")
    success_message = _("Issued. Print them, and have the board sign them.")

    def get_form_options(self) -> dict[str, Any]:
        return {"certificate": self.record}

    def save(self, values: dict[str, Any]) -> None:
        certificates.exchange(user=self.user, certificates=values["handed_in"], parts=values["parts"])


@page("withdraw")
class Withdraw(CertificatePage):
    title = submit_label = _("Withdraw the certificate")
    introduction = _("The holder keeps the warrants, without a certificate. Collect it first.")
    form_class = ReasonForm
    success_message = _("The certificate has been withdrawn.")
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        certificates.withdraw(user=self.user, certificate=self.record, **values)
