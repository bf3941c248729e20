"""A user's own second factor, on allauth's views, and a company's requirement of one."""

from collections.abc import Iterator
from typing import Any

from allauth.account.forms import ReauthenticateForm
from allauth.account.views import ReauthenticateView
from allauth.mfa.base.views import IndexView
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.views import GenerateRecoveryCodesView, ViewRecoveryCodesView
from allauth.mfa.totp.forms import ActivateTOTPForm
from allauth.mfa.totp.views import ActivateTOTPView, DeactivateTOTPView
from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views import View

from issuers.admin import middleware
from issuers.admin.activity import shown
from issuers.admin.kit import FormPage, ModelForm, Section, Task, page, section, site, task_source
from issuers.admin.sign_in import CodeEntry, password_field
from issuers.models import Company, User
from issuers.services import activity, sign_in

LATEST_ACTIVITY = 5


class InOurFrame(View):
    request: Any
    title: Any

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        requiring = self.request.user.membership_set.filter(company__requires_two_factor=True)
        return {
            **super().get_context_data(**kwargs),  # type: ignore[misc]
            **site.each_context(self.request),
            "title": self.title,
            "required_by": requiring.values_list("company__name", flat=True),
        }

    def note_switch(self, *, is_on: bool) -> None:
        middleware.note_second_factor(self.request, self.request.user)
        sign_in.note_second_factor(user=self.request.user, is_on=is_on)


class PasswordForm(ReauthenticateForm):
    password = password_field()


class ConfirmPassword(InOurFrame, ReauthenticateView):
    title = _("Confirm that it is you")
    form_class = PasswordForm


class Overview(InOurFrame, IndexView):
    title = _("Two-factor sign-in")


class FirstCodeForm(CodeEntry, ActivateTOTPForm):
    @property
    def secret_in_groups(self) -> str:
        return " ".join(self.secret[start : start + 4] for start in range(0, len(self.secret), 4))


class TurnOn(InOurFrame, ActivateTOTPView):
    title = _("Set up two-factor sign-in")
    form_class = FirstCodeForm

    def form_valid(self, form: FirstCodeForm) -> HttpResponse:
        response = super().form_valid(form)
        self.note_switch(is_on=True)
        messages.success(self.request, _("Two-factor sign-in is on."))
        return response


class TurnOff(InOurFrame, DeactivateTOTPView):
    title = _("Turn off two-factor sign-in")

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        self.note_switch(is_on=False)
        return response


class RecoveryCodes(InOurFrame, ViewRecoveryCodesView):
    title = _("Recovery codes")


class NewRecoveryCodes(InOurFrame, GenerateRecoveryCodesView):
    title = _("Make new recovery codes")

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        sign_in.tell(self.request.user, "recovery_codes")
        return response


class RequirementForm(ModelForm):
    class Meta:
        model = Company
        fields = ["requires_two_factor"]


@page("two_factor")
class Requirement(FormPage):
    model = Company
    title = _("Two-factor sign-in")
    template_name = "mfa/requirement.html"
    introduction = _(
        "With the requirement, a person sees nothing of the company until they have set up an "
        "authenticator app. They are led there when they sign in."
    )
    form_class = RequirementForm
    logged_as = ""

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def get_content(self) -> dict[str, Any]:
        return {"without": _members_without(self.record), "is_set_up": self.user.authenticator_apps.exists()}

    def save(self, values: dict[str, Any]) -> None:
        sign_in.set_requirement(user=self.user, company=self.record, **values)


@section("company_end", position=90)
def access_and_activity(view: Any) -> Section:
    latest = activity.lines(activity.keys(view.record)[:LATEST_ACTIVITY])
    return Section("admin/issuers/access.html", {"lines": shown(latest)})


@task_source
def locked_companies(user: User) -> Iterator[Task]:
    for membership in user.locked_memberships.select_related("company"):
        yield Task(
            membership.company,
            _("The company requires two-factor sign-in"),
            _("You see nothing of it until you have set that up."),
            _("Set up two-factor sign-in"),
            reverse("mfa_activate_totp"),
            icon="lock",
            tone="bad",
        )


def _members_without(company: Company) -> list[str]:
    with_one = Authenticator.objects.filter(type=Authenticator.Type.TOTP).values("user")
    return list(company.membership_set.exclude(user__in=with_one).values_list("user__name", flat=True))
