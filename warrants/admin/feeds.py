"""Deadlines outside the product: the daily e-mail's switch, and the calendar feed."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from issuers.admin.kit import ConfirmForm, Form, FormPage, page
from issuers.models import Company
from warrants.models import Feed
from warrants.services import deadline_mail, feeds


@require_safe
def deadline_feed(request: HttpRequest, secret: str) -> HttpResponse:
    if not (feed := feeds.find(secret)):
        raise Http404
    return HttpResponse(feeds.as_icalendar(feed), content_type="text/calendar; charset=utf-8")


class MailForm(Form):
    on = forms.BooleanField(
        label=_("Send me an e-mail on days when a deadline is near or late"),
        help_text=_("One message in the morning, for all companies in which you are secretary."),
        required=False,
    )


@page("deadline_settings", route="warrants/deadline/settings/")
class Settings(FormPage):
    title = _("E-mail and calendar feed")
    template_name = "admin/warrants/deadlines/settings.html"
    form_class = MailForm

    def get_form_options(self) -> dict[str, Any]:
        return {"initial": {"on": deadline_mail.is_on(self.user)}}

    def get_content(self) -> dict[str, Any]:
        feed = Feed.objects.filter(user=self.user).first()
        return {
            "feed": feed,
            "left_out": feeds.left_out_of(feed) if feed else [],
            "gets_mail": Company.objects.kept_by(self.user).exists(),
        }

    def get_return_url(self) -> str:
        return reverse("admin:deadline_settings")

    def save(self, values: dict[str, Any]) -> None:
        deadline_mail.switch(user=self.user, **values)


class FeedPage(FormPage):
    form_class = ConfirmForm

    def get_return_url(self) -> str:
        return reverse("admin:deadline_settings")


@page("new_feed_address", route="warrants/deadline/feed/new/")
class NewAddress(FeedPage):
    """The address is shown in the answer to the form itself, so that it is never in a session or a URL."""

    title = _("Secret address for your calendar")
    template_name = "admin/warrants/deadlines/address.html"
    submit_label = _("Make the address")
    success_message = ""
    address = ""

    def save(self, values: dict[str, Any]) -> None:
        self.address = feeds.create_address(user=self.user)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        super().post(request)
        if self.address:
            return self.show(self.get_form(), address=self.address)
        messages.info(request, _("The address is shown only once. Make a new one if you did not copy it."))
        return redirect(self.get_return_url())


@page("revoke_feed_address", route="warrants/deadline/feed/revoke/")
class RevokeAddress(FeedPage):
    title = submit_label = _("Revoke the address")
    introduction = _("It stops working at once. What a calendar has already fetched may stay there.")
    success_message = _("The address has been revoked.")
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        feeds.revoke(user=self.user)
