"""Entering a notice, with its calculation, and putting one right."""

import re
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, ModelForm, Page, ReasonForm, field_of, page
from issuers.base.errors import Refusal
from issuers.base.forms import CountField, LongTextField
from issuers.models import Company, Role
from issuers.models.base import page_url
from warrants.admin.holder_field import HolderField
from warrants.admin.subscription_pages import NoticePage
from warrants.admin.subscriptions import trail_of
from warrants.models import ExerciseDetails, Series, Subscription
from warrants.rules.subscriptions import fewest_warrants
from warrants.rules.windows import State
from warrants.services import lapses, subscription_corrections, subscription_steps, subscriptions
from warrants.services.subscriptions import Application, Intake
from warrants.services.windows import Windows

MOST_CERTIFICATES = 200
NET_STRIKE, SELDOM = _("Net strike"), _("If it came too late, or is entered late")
APPLICATION = (
    "holder",
    "received_on",
    "warrants",
    "shares",
    "net_strike",
    "market_price",
    "account",
    "certificates",
)


class NumbersField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> Any:
        parts = re.split(r"[\s,;]+", text) if (text := super().clean(value).strip(" ,;")) else []
        if len(parts) > MOST_CERTIFICATES or not all(re.fullmatch("[0-9]{1,15}", part) for part in parts):
            raise forms.ValidationError(_("Give the certificates' numbers, such as 4, 17."))
        return sorted(set(map(int, parts)))


class ApplicationForm(Form):
    received_on = field_of(
        Subscription,
        "received_on",
        initial=timezone.localdate,
        help_text=_("This day decides whether it is valid."),
    )
    warrants = field_of(Subscription, "warrants", required=False)
    account = field_of(Subscription, "account", help_text=_("Leave empty for the account in the register."))
    certificates = NumbersField(
        label=_("Certificates handed in"), required=False, help_text=_("Their numbers.")
    )
    net_strike = field_of(Subscription, "net_strike")
    market_price = field_of(
        Subscription, "market_price", help_text=_("Leave empty to use the share's prices.")
    )

    def __init__(self, *args: Any, series: Series, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.windows = Windows(series)
        self.fields["holder"] = HolderField(
            series.company, label=_("Holder"), help_text=_("Type a name or a number.")
        )
        if not series.certificates.exists():
            del self.fields["certificates"]
        if not any(version.terms.net_strike for version in self.windows.versions):
            del self.fields["net_strike"], self.fields["market_price"]


class EntryForm(ApplicationForm):
    shares = CountField(label=_("Or the number of shares wanted"), required=False)
    form = forms.FileField(label=_("The signed form"), required=False)
    late_reason = LongTextField(
        label=_("Why it is entered only now"),
        required=False,
        help_text=_("Needed once the warrants have lapsed. The lapse is then corrected."),
    )
    is_invalid = forms.BooleanField(
        label=_("It came on a day when no notice was valid: keep it as rejected"),
        required=False,
        help_text=_("Money that was paid with it can then be recorded and refunded."),
    )
    groups = [
        ("", ["holder", "received_on", "warrants", "shares", "account", "certificates", "form"]),
        (NET_STRIKE, ["net_strike", "market_price"]),
        (SELDOM, ["late_reason", "is_invalid"]),
    ]
    folded = (NET_STRIKE, SELDOM)

    def starts_open(self, fields: list[forms.BoundField]) -> bool:
        is_late = (
            fields[0].name == "late_reason" and self.windows.on(timezone.localdate()).state == State.LAPSED
        )
        return is_late or super().starts_open(fields)


def calculation(series: Series, form: EntryForm) -> dict[str, Any]:
    """The context of subscriptions/calculation.html, as far as the form has been filled in."""
    is_valid, values = form.is_valid(), form.cleaned_data
    if not (values.get("holder") and values.get("received_on")):
        return {}
    application = Application(**{name: values[name] for name in APPLICATION if name in values})
    intake = Intake(series, [application.holder])
    window = intake.rates.windows.on(application.received_on, application.holder)
    context: dict[str, Any] = {"window": window, "free": intake.free[application.holder.pk]}
    if not is_valid:
        return context | {"problems": [problem for problems in form.errors.values() for problem in problems]}
    try:
        intake.require_open(application)
        if application.warrants or application.shares:
            notice = context["notice"] = intake.worked_out(application)
            basis = context["basis"] = intake.rates.basis(notice)
            context["due"], context["is_late"] = intake.rates.due(notice.received_on), intake.is_late(notice)
            if context["is_late"]:
                context["not_brought_back"] = lapses.not_brought_back(
                    series, notice.holder, notice.received_on
                )
            if notice.shares:
                fewest = fewest_warrants(basis.rate, notice.shares, notice.earlier_warrants)
                context["fewest"] = fewest if fewest < notice.warrants else None
            intake.accept(application)
    except Refusal as refusal:
        context["problems"] = refusal.problems
    return context


@page("subscribe")
class Enter(FormPage):
    model = Series
    title = _("Enter a notice")
    template_name = "admin/warrants/subscriptions/enter.html"
    form_class = EntryForm
    submit_label = _("Record the notice")
    success_message = _("The notice has been recorded.")

    def get_trail(self) -> list[Any]:
        return trail_of(self.record)

    def get_return_url(self) -> str:
        return page_url(self.record, "subscriptions")

    def get_form_options(self) -> dict[str, Any]:
        return {"series": self.record}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "calculate" not in request.POST:
            return super().post(request)
        form = EntryForm(request.POST, request.FILES, series=self.record)
        return self.show(form, **calculation(self.record, form))

    def save(self, values: dict[str, Any]) -> Subscription:
        if values.pop("is_invalid"):
            del values["late_reason"]
            return subscriptions.enter_rejected(user=self.user, series=self.record, **values)
        return subscriptions.enter_subscription(user=self.user, series=self.record, **values)


@page("calculate_subscription")
class Calculate(Page):
    """The calculation alone, for the form's script."""

    model = Series
    role = Role.SECRETARY

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        context = calculation(self.record, EntryForm(request.GET, series=self.record))
        return render(request, "admin/warrants/subscriptions/calculation.html", context)


@page("new_subscription")
class ChooseSeries(Page):
    model = Company
    role = Role.SECRETARY
    title = _("Which series is the notice for?")
    template_name = "admin/choose.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        choices = [
            {"label": series.name, "url": page_url(series, "subscribe")}
            for series in self.record.series_set.all()
        ]
        if len(choices) < 2:
            return redirect(choices[0]["url"] if choices else self.record)
        return self.render_to_response(self.get_context_data(choices=choices))


class CorrectionForm(ApplicationForm):
    warrants = field_of(Subscription, "warrants")
    reason = ReasonForm.base_fields["reason"]
    groups = [("", [*APPLICATION, "reason"])]


@page("correct")
class Correct(NoticePage, FormPage):
    role = Role.SECRETARY
    title = _("Correct the notice")
    introduction = _(
        "A notice is binding, so change only what was entered wrongly. Its payments stay. The board must "
        "allot anew, unless the shares have been executed and only the holder or the account was wrong."
    )
    form_class = CorrectionForm
    success_message = _("The notice has been corrected.")
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        notice = self.record
        initial = {name: getattr(notice, name) for name in APPLICATION} | {"holder": notice.subscriber}
        return {"series": notice.series, "initial": initial}

    def save(self, values: dict[str, Any]) -> None:
        subscription_corrections.correct(user=self.user, notice=self.record, **values)


class SetOffForm(Form):
    amount = field_of(Subscription, "claim_amount", help_text=_("Give 0 to take the set-off away."))
    claim = field_of(Subscription, "claim", help_text=_("For example a loan agreement and its date."))
    is_allowed = forms.BooleanField(label=_("The issue resolution does not forbid set-off"))


@page("set_off")
class SetOff(NoticePage, FormPage):
    role = Role.SECRETARY
    title = _("Set off a claim")
    introduction = _(
        "Only a public company may allow it, and only if the board finds it suitable and harmless to the "
        "company and its creditors (ABL 14:48). The board decides that with the allotment."
    )
    form_class = SetOffForm

    def get_form_options(self) -> dict[str, Any]:
        return {
            "initial": {"amount": self.record.claim_amount or self.record.amount, "claim": self.record.claim}
        }

    def save(self, values: dict[str, Any]) -> None:
        subscription_steps.set_off(
            user=self.user, notice=self.record, amount=values["amount"], claim=values["claim"]
        )


class AttachForm(Form):
    form = forms.FileField(label=_("The signed form"))
    reason = LongTextField(
        label=_("Reason"), required=False, help_text=_("Needed if it replaces another file.")
    )


@page("attach")
class Attach(NoticePage, FormPage):
    role = Role.SECRETARY
    title = _("Attach the signed form")
    form_class = AttachForm

    def save(self, values: dict[str, Any]) -> None:
        subscriptions.attach_form(user=self.user, notice=self.record, **values)


class DetailsForm(ModelForm):
    class Meta:
        model = ExerciseDetails
        fields = ("account", "papers_at", "send_to", "resolution")


@page("exercise_details")
class Details(FormPage):
    model = Series
    title = _("Details for the subscription form")
    form_class = DetailsForm

    def get_return_url(self) -> str:
        return page_url(self.record, "outcome")

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": subscriptions.exercise_details(self.record)}

    def save(self, values: dict[str, Any]) -> None:
        subscriptions.set_exercise_details(user=self.user, series=self.record, **values)
