"""Claims, set-off, and settling a whole list at once."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Sum
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, Page, ReasonForm, field_of, page
from issuers.admin.kit.exports import ExportPage, export_links
from issuers.base.tables.export import Cell
from issuers.models.base import page_url
from warrants.admin.allotments import PER_PAGE
from warrants.admin.issue_pages import ROWS_AT_ONCE, IssuePage, SubscriberForm, day_field
from warrants.admin.issue_wording import money
from warrants.models import Allotment, Claim, SetOff, UnitIssue
from warrants.services import claims
from warrants.services.issue_filings import pay_in_full
from warrants.services.payments import balance_of


@page("claims")
class ClaimList(Page):
    model = UnitIssue
    title = _("Claims for set-off")
    template_name = "admin/warrants/issues/claims.html"

    def get_buttons(self) -> list[Link]:
        if self.record.state not in claims.BEFORE_FILING:
            return []
        for_all = self.link(_("A claim for each row"), "claim_all") if self.record.rows.exists() else []
        return for_all + self.link(_("Add a claim"), "add_claim")

    def get_content(self) -> dict[str, Any]:
        issue = self.record
        return {
            "paging": Paginator(claims.claims_of(issue), PER_PAGE).get_page(self.request.GET.get("p")),
            "total": issue.claims.aggregate(amount=Sum("amount"), limit=Sum("limit")),
            "used": SetOff.objects.filter(claim__issue=issue).aggregate(sum=Sum("amount"))["sum"] or 0,
            "exports": export_links(page_url(issue, "export_claims")),
            "may_edit": issue.state in claims.BEFORE_FILING,
        }


@page("export_claims")
class ExportClaims(ExportPage):
    model = UnitIssue
    title = _("Claims for set-off")

    def get_rows(self) -> Iterator[list[Cell]]:
        amounts = (
            f"{label} ({self.record.currency})" for label in (_("Claim"), _("May be set off"), _("Set off"))
        )
        yield [str(_("Creditor")), str(_("What the claim rests on")), *amounts]
        for claim in claims.claims_of(self.record):
            yield [claim.holder.current.name, claim.basis, claim.amount, claim.limit, claim.used]


class ClaimPage(IssuePage):
    states = claims.BEFORE_FILING
    asks_why_once_resolved = True

    def get_return_url(self) -> str:
        return page_url(self.issue, "claims")


class ClaimForm(SubscriberForm):
    who = _("Creditor")
    basis = field_of(Claim, "basis")
    amount = field_of(Claim, "amount")
    limit = field_of(Claim, "limit", required=False, help_text=_("Leave empty if all of it may be set off."))


@page("add_claim")
class AddClaim(ClaimPage):
    title = _("Add a claim")
    form_class = ClaimForm

    def get_form_options(self) -> dict[str, Any]:
        return {"issue": self.record}

    def save(self, values: dict[str, Any]) -> None:
        claims.save_claim(user=self.user, issue=self.record, **self.with_holder(values))


class BasisForm(Form):
    basis = field_of(Claim, "basis")


@page("claim_all")
class ClaimForEachRow(ClaimPage):
    title = _("A claim for each row")
    introduction = _(
        "Everyone on the list who has no claim yet gets one: the guarantee fee if the row has a commitment, "
        "and otherwise the price of its units. Each can be corrected afterwards."
    )
    form_class = BasisForm
    most_at_once = ROWS_AT_ONCE

    def save(self, values: dict[str, Any]) -> UnitIssue:
        claims.claim_for_each_row(user=self.user, issue=self.record, **values)
        return self.record


@page("change", route="")
class EditClaim(ClaimPage):
    model = Claim
    title = _("Correct the claim")
    form_class = ClaimForm
    edits_record = True

    def get_buttons(self) -> list[Link]:
        return self.link(_("Remove the claim"), "remove")

    def get_form_options(self) -> dict[str, Any]:
        initial = {name: getattr(self.record, name) for name in ("basis", "amount", "limit")}
        return {"issue": self.issue, "initial": {**initial, "holder": self.record.holder.current}}

    def save(self, values: dict[str, Any]) -> None:
        claims.save_claim(user=self.user, issue=self.issue, claim=self.record, **self.with_holder(values))


@page("remove")
class RemoveClaim(ClaimPage):
    model = Claim
    title = submit_label = _("Remove the claim")
    introduction = _("It stays in the issue's history.")
    form_class = ConfirmForm
    success_message = _("Removed.")
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        claims.remove_claim(user=self.user, claim=self.record, **values)


class SetOffForm(Form):
    claim = forms.ModelChoiceField(Claim.objects.none(), label=_("Claim"))
    amount = field_of(SetOff, "amount")
    day = day_field(_("Day of the set-off"))

    def __init__(self, *, row: Allotment, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["claim"]
        field.queryset = claims.claims_of(row.issue).filter(holder__in=row.holder.aliases())
        field.label_from_instance = lambda claim: (
            f"{claim.basis} ({money(row.issue, claim.limit - claim.used)})"
        )
        if first := next((claim for claim in field.queryset if claim.limit > claim.used), None):
            most = min(first.limit - first.used, balance_of(row.payable).owed, claims.left_of_cap(row.issue))
            self.initial = {
                "claim": first.pk,
                "amount": most,
                "day": row.subscribed_on or timezone.localdate(),
            }
        else:
            field.help_text = _(
                "The subscriber has no claim left. Record one among the issue's claims first."
            )


@page("set_off")
class SetOffClaim(IssuePage):
    model = Allotment
    states = claims.PAYABLE
    title = _("Set off a claim")
    form_class = SetOffForm

    def get_form_options(self) -> dict[str, Any]:
        return {"row": self.record}

    def save(self, values: dict[str, Any]) -> None:
        claims.set_off(user=self.user, row=self.record, **values)


@page("reverse")
class ReverseSetOff(FormPage):
    model = SetOff
    title = submit_label = _("Reverse the set-off")
    introduction = _("Both the set-off and its reversal stay on record.")
    form_class = ReasonForm
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        claims.reverse_set_off(user=self.user, made=self.record, **values)


class SetOffDayForm(Form):
    day = day_field(_("Day of the set-off"))


@page("set_off_all")
class SetOffAll(IssuePage):
    states = claims.PAYABLE
    title = submit_label = _("Set off all claims")
    introduction = _(
        "Each subscriber's claims are set off against what they owe, as far as the claims reach."
    )
    form_class = SetOffDayForm
    most_at_once = ROWS_AT_ONCE

    def save(self, values: dict[str, Any]) -> None:
        total = claims.set_off_all(user=self.user, issue=self.record, **values)
        self.success_message = _("%(amount)s has been set off.") % {"amount": money(self.record, total)}


class PaymentDayForm(Form):
    day = day_field(_("Day of payment"))


@page("pay_all")
class PayAll(IssuePage):
    states = claims.PAYABLE
    title = _("All have paid in full")
    introduction = _(
        "Records a payment from each subscriber of exactly what they owe. Record any set-off, and payments "
        "of other amounts or on other days, first."
    )
    form_class = PaymentDayForm
    most_at_once = ROWS_AT_ONCE

    def save(self, values: dict[str, Any]) -> None:
        pay_in_full(user=self.user, issue=self.record, **values)
