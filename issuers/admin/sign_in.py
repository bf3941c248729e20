"""Signing in, with django-allauth: the password, and then the code if the user has a second factor."""

import secrets
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.forms import LoginForm
from allauth.account.internal.stagekit import clear_login
from allauth.account.views import LoginView
from allauth.mfa.base.forms import AuthenticateForm
from allauth.mfa.base.views import AuthenticateView
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from issuers.admin import middleware
from issuers.admin.accounts import TOO_MANY
from issuers.admin.kit import Page, field_of, page
from issuers.base.callers import caller_address
from issuers.models import User
from issuers.services import sign_in


class Adapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": _("The e-mail address or the password is wrong."),
        "incorrect_password": _("The password is wrong."),
        "too_many_login_attempts": TOO_MANY,
        "rate_limited": TOO_MANY,
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_ajax(self, request: HttpRequest) -> bool:
        return False

    def add_message(self, *args: Any, **kwargs: Any) -> None:
        """Our pages say what has happened in their own words."""

    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        middleware.note_activity(request)
        sign_in.forget_expired()

    def get_login_redirect_url(self, request: Any) -> str:
        return reverse("mfa_index" if request.user.locked_memberships.exists() else "admin:index")

    def respond_user_inactive(self, request: HttpRequest, user: User) -> HttpResponse:
        return redirect("admin:login")

    def get_client_ip(self, request: HttpRequest) -> str:
        return caller_address(request) or secrets.token_hex()

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # allauth counts for each Host header, and the caller can vary its port.
        return credentials["email"].lower()


def password_field() -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "current-password"})
    return forms.CharField(label=_("Password"), strip=False, widget=widget)


class CodeEntry(forms.Form):
    """Mixed into allauth's forms that take a code."""

    code = forms.CharField(
        label=_("Code"),
        max_length=20,
        widget=forms.TextInput(attrs={"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )

    def clean_code(self) -> str:
        try:
            return super().clean_code()  # type: ignore[misc]
        except forms.ValidationError as error:
            if error.code != "incorrect_code":
                raise
            raise forms.ValidationError(_("The code is wrong, or has been used. Try the next one.")) from None


class SignInForm(LoginForm):
    password = password_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        widget = forms.EmailInput(attrs={"autocomplete": "username", "autofocus": True})
        self.fields["login"] = field_of(User, "email", widget=widget)


class SignIn(LoginView):
    form_class = SignInForm
    extra_context = {"title": _("Sign in"), "submit_label": _("Sign in")}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not request.user.is_authenticated:
            clear_login(request)  # coming back from the code page starts afresh
        return super().dispatch(request, *args, **kwargs)


class CodeForm(CodeEntry, AuthenticateForm):
    pass


class EnterCode(AuthenticateView):
    form_class = CodeForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"title": _("Enter your code")}

    def _build_forms(self) -> CodeForm:
        # allauth takes a form without a code for a security key, which we do not offer.
        data = self.request.POST if self.request.method == "POST" else None
        self.auth_form = self.get_form_class()(user=self.stage.login.user, data=data)
        self.webauthn_form = None
        return self.auth_form

    def form_valid(self, form: CodeForm) -> HttpResponse:
        middleware.note_second_factor(self.request, form.user)
        return super().form_valid(form)


@page("still_here")
class StillHere(Page):
    """Asked for while someone types, so that a long form does not count as idleness."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return HttpResponse(status=204)
