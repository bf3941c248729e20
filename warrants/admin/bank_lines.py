"""One line from the bank: what it says, and matching it."""

from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, Page, ReasonForm, page
from issuers.base.forms import FigureField, LongTextField
from issuers.base.numbers import show
from issuers.models import Company
from warrants.admin.bank_lists import lines_url, payments_url, state_badge
from warrants.models import BankLine, Payable, Payment
from warrants.models.payments import whole_ore
from warrants.rules.bank_files import numbers_in
from warrants.services import bank_lines


@page("change", route="")
class Overview(Page):
    model = BankLine
    template_name = "admin/warrants/bank/line.html"

    @cached_property
    def line(self) -> Any:
        return bank_lines.state_of(self.record)

    def get_buttons(self) -> list[Link]:
        buttons = [Link(_("Payments to match"), lines_url(self.record.company))]
        if self.line.matched:
            buttons += self.link(_("Undo the match"), "unmatch")
        if self.line.is_set_aside:
            buttons += self.link(_("Bring back"), "bring_back") if self.record.marks.exists() else []
        elif self.line.left:
            buttons += self.link(_("Set aside"), "set_aside")
        return buttons

    def get_content(self) -> dict[str, Any]:
        line = self.line
        owners = [f"payment__credits__payable__{path}" for path in bank_lines.WITH_OWNERS]
        content = {
            "line": line,
            "badge": state_badge(line),
            "matches": line.matches.filter(payment__reversal=None).prefetch_related(*owners),
            "notes": line.notes.select_related("created_by"),
            "is_open": line.left and not line.is_set_aside,
        }
        if content["is_open"]:
            query = self.request.GET.get("q", "").strip()
            found = bank_lines.search_payables(line.company, query) if query else []
            candidates = [(each, "") for each in found] if query else bank_lines.suggestions(line)
            payables = [payable for payable, _why in candidates]
            recorded = bank_lines.could_be(line, line.left).filter(credits__payable__in=payables)
            content |= {
                "query": query,
                "candidates": candidates,
                "is_cut_short": len(found) == bank_lines.MOST_CANDIDATES,
                "recorded": recorded.distinct()[: bank_lines.MOST_CANDIDATES],
            }
        return content


class LinePage(FormPage):
    model = BankLine

    def onward(self) -> str:
        """To the rest of this line, else to the rest of the queue."""
        waiting = bank_lines.unmatched(BankLine.objects.filter(company=self.record.company))
        if waiting.filter(pk=self.record.pk).exists():
            return self.record.get_absolute_url()
        return lines_url(self.record.company) if waiting.exists() else payments_url(self.record.company)


class ChoicePage(LinePage):
    """About the line and the record that the address names. Without one, it leads back to the choice."""

    parameter: str

    def get_choices(self) -> QuerySet[Any]:
        raise NotImplementedError

    @cached_property
    def chosen(self) -> Any:
        number = self.request.GET.get(self.parameter, "")
        if not (number.isascii() and number.isdigit() and len(number) < 18):
            return None
        return self.get_choices().filter(company=self.record.company, pk=number).first()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().get(request) if self.chosen else redirect(self.record)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().post(request) if self.chosen else redirect(self.record)


class MatchForm(Form):
    amount = FigureField(min_places=2, validators=[whole_ore])
    counts_for = FigureField(min_places=2, validators=[whole_ore])

    def __init__(self, *args: Any, line: Any, payable: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        amount, counts_for = self.fields["amount"], self.fields["counts_for"]
        amount.label = gettext("Amount to match, in %(currency)s") % {"currency": line.currency}
        amount.help_text = gettext("Give less than all if the rest is for something else.")
        amount.initial = abs(line.left)
        if line.currency != payable.currency:
            counts_for.label = gettext("What it came to in %(currency)s") % {"currency": payable.currency}
            counts_for.help_text = gettext("Take the figure from the bank. No exchange rate is assumed.")
            return
        del self.fields["counts_for"]
        if 0 < payable.owed < line.left and len(numbers_in([line.references])) > 1:
            amount.initial = payable.owed


@page("match")
class Match(ChoicePage):
    title = _("Match the payment")
    template_name = "admin/warrants/bank/match.html"
    form_class = MatchForm
    submit_label = _("Match")
    success_message = _("The payment has been matched.")
    parameter = "payable"

    def get_choices(self) -> QuerySet[Any]:
        return bank_lines.with_owners(Payable.objects.all())

    def get_content(self) -> dict[str, Any]:
        return {"line": bank_lines.state_of(self.record), "payable": self.chosen}

    get_form_options = get_content

    def save(self, values: dict[str, Any]) -> str:
        bank_lines.match(user=self.user, line=self.record, payable=self.chosen, **values)
        return self.onward()


@page("recorded")
class ConfirmRecorded(ChoicePage):
    title = _("Already recorded by hand")
    form_class = ConfirmForm
    submit_label = _("It is the same payment")
    success_message = _("The payment has been matched.")
    parameter = "payment"

    def get_choices(self) -> QuerySet[Any]:
        return Payment.objects.all()

    @property
    def introduction(self) -> str:
        text = gettext(
            "The payment %(payment)s from %(payer)s is confirmed by the bank. Nothing more is counted."
        )
        return text % {"payment": self.chosen, "payer": self.chosen.payer}

    def save(self, values: dict[str, Any]) -> str:
        bank_lines.confirm_recorded(user=self.user, line=self.record, payment=self.chosen)
        return self.onward()


@page("unmatch")
class Unmatch(LinePage):
    title = _("Undo the match")
    introduction = _("The payment goes back to the queue. What was recorded by hand stands.")
    form_class = ReasonForm
    submit_label = _("Undo the match")
    success_message = _("The match has been undone.")
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        bank_lines.unmatch(user=self.user, line=self.record, **values)


class NoteForm(Form):
    reason = LongTextField(label=_("Reason"), required=False)


@page("set_aside")
class SetAside(LinePage):
    title = _("Set the payment aside")
    introduction = _("For money that has nothing to do with a subscription. You can bring it back later.")
    form_class = NoteForm
    submit_label = _("Set aside")
    success_message = _("The payment has been set aside.")

    def save(self, values: dict[str, Any]) -> str:
        bank_lines.set_aside(user=self.user, line=self.record, **values)
        return self.onward()


@page("bring_back")
class BringBack(LinePage):
    title = _("Bring the payment back")
    introduction = _("It goes back among the payments to be matched.")
    form_class = ConfirmForm
    submit_label = _("Bring back")
    success_message = _("The payment can now be matched.")

    def save(self, values: dict[str, Any]) -> None:
        bank_lines.bring_back(user=self.user, line=self.record)


class SetAsideAllForm(NoteForm):
    up_to = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**17)


@page("set_aside_payments")
class SetAsideAll(FormPage):
    model = Company
    title = _("Set aside all that are left")
    form_class = SetAsideAllForm
    submit_label = _("Set aside")
    success_message = _("The payments have been set aside.")
    most_at_once = 20_000

    def get_size(self) -> int:
        return bank_lines.unmatched(BankLine.objects.filter(company=self.record)).count()

    @property
    def introduction(self) -> str:
        count = bank_lines.unmatched(BankLine.objects.filter(company=self.record)).count()
        text = gettext(
            "Unmatched payments that will be set aside: %(count)s. Each can be brought back later."
        )
        return text % {"count": show(count)}

    def get_form_options(self) -> dict[str, Any]:
        latest = BankLine.objects.filter(company=self.record).order_by("pk").last()
        return {"initial": {"up_to": latest.pk if latest else 0}}

    def get_return_url(self) -> str:
        return lines_url(self.record)

    def save(self, values: dict[str, Any]) -> str:
        bank_lines.set_aside_all(user=self.user, company=self.record, **values)
        return payments_url(self.record)
