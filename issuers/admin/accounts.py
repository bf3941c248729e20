"""The first user, passwords, and a user's own settings."""

from typing import Any

from allauth.account.utils import perform_login
from allauth.core import ratelimit
from django import forms
from django.contrib import messages
from django.contrib.auth import logout, update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView

from issuers.admin.kit import Form, FormPage, Link, ModelForm, field_of, page
from issuers.admin.kit.forms import Grouped
from issuers.base.errors import Refusal
from issuers.models import User
from issuers.services import people, sign_in

PASSWORD_ADVICE = _("At least 10 characters, and not a common word.")
TOO_MANY = _("Too many attempts. Wait a quarter of an hour, and try again.")


class FirstUserForm(Form):
    code = forms.CharField(label=_("Set-up code"), help_text=_("It is printed where the server was started."))
    name = field_of(User, "name")
    email = field_of(User, "email")
    password = forms.CharField(
        label=_("Password"),
        help_text=PASSWORD_ADVICE,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
    )


class Setup(FormView):
    template_name = "admin/outside.html"
    form_class = FirstUserForm
    extra_context = {
        "title": _("Create the first user"),
        "introduction": _("You will be able to add companies, and give others a role in them."),
        "submit_label": _("Create and sign in"),
    }

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return redirect("admin:index") if User.objects.exists() else super().dispatch(request)

    def get_initial(self) -> dict[str, Any]:
        return {"code": self.request.GET.get("code", "")}

    def form_valid(self, form: FirstUserForm) -> HttpResponse:
        try:
            user = people.create_first_user(**form.cleaned_data)
        except Refusal as refusal:
            form.add_error(refusal.field, str(refusal))
            return self.form_invalid(form)
        return perform_login(self.request, user)


class BriefAdvice(Grouped):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_ADVICE
        self.fields["new_password2"].help_text = ""


class ChoosePasswordForm(BriefAdvice, SetPasswordForm):
    pass


class ChangePasswordForm(BriefAdvice, PasswordChangeForm):
    def __init__(self, *, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(user=request.user, **kwargs)
        self.request = request

    def clean_old_password(self) -> str:
        if not ratelimit.consume(self.request, action="change_password"):
            raise forms.ValidationError(TOO_MANY)
        return super().clean_old_password()


class ChoosePassword(PasswordResetConfirmView):
    """Where an invitation leads."""

    template_name = "account/choose_password.html"
    form_class = ChoosePasswordForm
    title = _("Choose a password")
    token_generator = sign_in.invitations
    when_spent = _("It has been used or has expired. Ask the secretary for a new one.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs, submit_label=_("Save and sign in"))
        if not self.validlink:
            context["title"] = _("The link no longer works")
        return context

    def form_valid(self, form: SetPasswordForm) -> HttpResponse:
        people.change_password(user=form.user, password=form.cleaned_data["new_password1"])
        logout(self.request)  # whoever was signed in on this browser
        return perform_login(self.request, form.user)  # asks for the second factor, if there is one


class ResetPassword(ChoosePassword):
    token_generator = sign_in.resets
    when_spent = _("It has been used, or is more than an hour old.")


class ForgotPasswordForm(Form):
    email = field_of(User, "email")


class ForgotPassword(FormView):
    template_name = "admin/outside.html"
    form_class = ForgotPasswordForm
    extra_context = {
        "title": _("Forgotten your password?"),
        "introduction": _("We will send you a link for choosing a new one."),
        "submit_label": _("Send the link"),
    }

    def form_valid(self, form: ForgotPasswordForm) -> HttpResponse:
        email = form.cleaned_data["email"].lower()
        if not ratelimit.consume(self.request, action="reset_password", key=email):
            form.add_error(None, TOO_MANY)
            return self.form_invalid(form)
        sign_in.ask_for_reset(email=email)
        text = _("If %(email)s has an account, a link is on its way. It works for one hour.")
        messages.success(self.request, text % {"email": email})
        return redirect("admin:login")


class ProfileForm(ModelForm):
    class Meta:
        model = User
        fields = ["name", "language"]


@page("profile")
class Profile(FormPage):
    title = _("My settings")
    form_class = ProfileForm
    success_message = ""

    def get_buttons(self) -> list[Link]:
        return [
            Link(_("Change password"), reverse("admin:password_change")),
            Link(_("Two-factor sign-in"), reverse("mfa_index")),
        ]

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.user}

    def save(self, values: dict[str, Any]) -> None:
        people.update_profile(user=self.user, **values)


@page("password_change")
class ChangePassword(FormPage):
    title = _("Change password")
    form_class = ChangePasswordForm

    def get_form_options(self) -> dict[str, Any]:
        return {"request": self.request}

    def save(self, values: dict[str, Any]) -> None:
        people.change_password(user=self.user, password=values["new_password1"])
        update_session_auth_hash(self.request, self.user)
