"""Making and revoking the tokens by which other systems reach a company."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, Page, Section, field_of, page, section
from issuers.base.calendar import add_months
from issuers.models import ApiToken, Company, Role
from issuers.models.base import page_url
from issuers.services import api_tokens


def _with_states(company: Company) -> list[tuple[ApiToken, str | None]]:
    """Each token, and why it has stopped working. Those that work come first."""
    tokens = company.apitoken_set.select_related("created_by")
    return sorted(((token, api_tokens.why_stopped(token)) for token in tokens), key=lambda row: bool(row[1]))


@section("company_end", position=85)
def company_tokens(company_page: Page) -> Section | None:
    if Role.SECRETARY not in company_page.roles:
        return None
    working = [token for token, why_stopped in _with_states(company_page.record) if not why_stopped]
    return Section("admin/issuers/api_tokens/section.html", {"tokens": working})


@page("api_tokens")
class Tokens(Page):
    model = Company
    role = Role.SECRETARY
    title = _("API tokens")
    template_name = "admin/issuers/api_tokens/list.html"

    def get_buttons(self) -> list[Link]:
        return [
            Link(_("Manual for developers"), reverse("api:docs")),
            *self.link(_("Make a token"), "new_api_token", is_primary=True),
        ]

    def get_content(self) -> dict[str, Any]:
        return {"rows": _with_states(self.record)}


class TokenForm(Form):
    name = field_of(ApiToken, "name", help_text=_("The system that will use it, such as Nightly price feed."))
    role = forms.ChoiceField(
        label=_("What may it do?"),
        choices=[
            (Role.READER.value, _("Only read, with personal identity numbers masked")),
            (Role.SECRETARY.value, _("Read and write, as a secretary")),
        ],
        help_text=_(
            "Either can read inside information, such as an issue that is not announced. Neither can vote."
        ),
    )
    valid_until = field_of(
        ApiToken,
        "valid_until",
        initial=lambda: add_months(timezone.localdate(), 12),
        help_text=_("Left empty, it works until it is revoked."),
    )


@page("new_api_token")
class NewToken(FormPage):
    """The secret is shown in the answer to the form itself, so that it is never in a session or a URL."""

    model = Company
    title = _("Make a token")
    introduction = _(
        "The token acts in your name, in this company only. It stops working if you lose the role."
    )
    template_name = "admin/issuers/api_tokens/new.html"
    form_class = TokenForm
    submit_label = _("Make the token")
    success_message = logged_as = secret = ""

    def get_return_url(self) -> str:
        return page_url(self.record, "api_tokens")

    def save(self, values: dict[str, Any]) -> None:
        self.secret = api_tokens.create_token(user=self.user, company=self.record, **values).secret

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = super().post(request)
        if self.secret:
            return self.show(
                self.get_form(), secret=self.secret, address=settings.SITE_URL + reverse("api:docs")
            )
        if response.status_code == 302:  # the same form, sent again
            messages.info(
                request,
                _("A token is shown only once. If you did not copy it, revoke it and make a new one."),
            )
        return response


@page("revoke")
class RevokeToken(FormPage):
    model = ApiToken
    title = submit_label = _("Revoke the token")
    introduction = _("It stops working at once, and cannot be brought back. What it has written stays.")
    form_class = ConfirmForm
    success_message = _("The token has been revoked.")
    is_dangerous = True
    logged_as = ""

    def save(self, values: dict[str, Any]) -> None:
        api_tokens.revoke_token(user=self.user, token=self.record)
