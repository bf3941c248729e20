"""A company's activity log."""

import re
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.urls import NoReverseMatch
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, Page, page
from issuers.admin.kit.activity import describe
from issuers.base.forms import DayField
from issuers.models import Company, Document, User
from issuers.models.activity import Topic
from issuers.services import activity

PAGE_LENGTH = 50

describe(
    {
        "new_company": _("%(who)s added the company."),
        "issuers_company_edit": _("%(who)s changed the company's details."),
        "issuers_company_new_class": _("%(who)s added a share class."),
        "issuers_company_new_capital": _("%(who)s recorded a change of shares or share capital."),
        "issuers_company_new_event": _("%(who)s recorded the event %(subject)s."),
        "issuers_company_new_procedure": _("%(who)s recorded the procedure %(subject)s."),
        "issuers_corporateaction_correct": _("%(who)s corrected the event %(subject)s."),
        "issuers_corporateaction_cancel": _("%(who)s cancelled the event %(subject)s."),
        "issuers_security_upload": _("%(who)s imported prices for %(subject)s."),
        "issuers_security_day": _("%(who)s entered a day's prices for %(subject)s."),
        "issuers_pricealert_change": _("%(who)s noted that a price behind an approved decision has changed."),
        "issuers_boarddecision_meeting": _("%(who)s recorded a board meeting on %(subject)s."),
        "issuers_boarddecision_close": _("%(who)s closed the vote on %(subject)s."),
        "issuers_boarddecision_withdraw": _("%(who)s withdrew the proposal %(subject)s."),
        # The log reads these from the votes themselves.
        "issuers_boarddecision_vote": "",
        "issuers_boarddecision_confirm": "",
    }
)


class FilterForm(Form):
    topic = forms.ChoiceField(
        label=_("What"), choices=[("", _("Everything")), *Topic.choices], required=False
    )
    person = forms.ModelChoiceField(
        User.objects.none(), label=_("Who"), empty_label=_("Everyone"), required=False
    )
    first = DayField(label=_("From and including"), required=False)
    last = DayField(label=_("Up to and including"), required=False)

    def __init__(self, company: Company, data: Any) -> None:
        super().__init__(data)
        self.fields["person"].queryset = activity.people_in(company)  # type: ignore[attr-defined]


@page("activity")
class ActivityLog(Page):
    model = Company
    title = _("Activity log")
    template_name = "admin/issuers/activity.html"

    def get_content(self) -> dict[str, Any]:
        form = FilterForm(self.record, self.request.GET)
        keys: Any = activity.keys(self.record, **form.cleaned_data) if form.is_valid() else []
        paging = Paginator(keys, PAGE_LENGTH).get_page(self.request.GET.get("p"))
        return {"form": form, "paging": paging, "lines": shown(activity.lines(paging))}


def shown(lines: list[activity.Line]) -> list[tuple[activity.Line, SafeString]]:
    return [(line, _as_html(line)) for line in lines]


def _as_html(line: activity.Line) -> SafeString:
    fillings = {"{who}": format_html("<strong>{}</strong>", line.name), "{subject}": _linked(line.subject)}
    parts = re.split(r"(\{who\}|\{subject\})", line.sentence)
    return format_html_join("", "{}", ([fillings.get(part, part)] for part in parts))


def _linked(subject: Any) -> Any:
    if isinstance(subject, str | Document):  # following a document's link would download it
        return subject
    try:
        return format_html('<a href="{}">{}</a>', subject.get_absolute_url(), subject)
    except NoReverseMatch:  # it has no page of its own
        return subject
