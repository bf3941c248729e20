"""What the forms of an issue have in common."""

from collections.abc import Collection
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, ReasonForm, field_of
from issuers.base.errors import Refusal
from issuers.base.forms import DayField
from issuers.models import Company, User
from warrants.admin.holder_field import HolderField
from warrants.models import Holder, UnitIssue
from warrants.services.holders import create_holder
from warrants.services.issue_checks import require_state

ROWS_AT_ONCE = 3000  # for the pages that go through the whole list
NEW_HOLDER = ("name", "identity_number", "email")


class IssuePage(FormPage):
    """About an issue, or one of its records. It turns the user back unless the issue is in `states`."""

    model: ClassVar[Any] = UnitIssue
    states: ClassVar[Collection[str]] = UnitIssue.State.values
    # A change of the list or the claims needs a reason once the issue is resolved.
    asks_why_once_resolved = False

    @property
    def issue(self) -> UnitIssue:
        return getattr(self.record, "issue", self.record)

    def get_size(self) -> int:
        return self.issue.rows.count()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            require_state(self.issue, *self.states)
            return super().get(request)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(self.issue)

    def get_trail(self) -> list[Any]:
        return list(dict.fromkeys([self.issue.company, self.issue, *super().get_trail()]))

    def get_form(self) -> forms.BaseForm:
        form = super().get_form()
        if self.asks_why_once_resolved and not self.issue.is_draft:
            form.fields["reason"] = ReasonForm().fields["reason"]
        return form

    def with_holder(self, values: dict[str, Any]) -> dict[str, Any]:
        """The values of a `SubscriberForm`, once any new holder has been added."""
        new = {name: values.pop(name) for name in NEW_HOLDER}
        return values | {
            "holder": values["holder"] or create_holder(user=self.user, company=self.issue.company, **new)
        }


class SubscriberForm(Form):
    """Asks for a known holder, or for a new one."""

    who = _("Subscriber")

    def __init__(self, *, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["holder"] = HolderField(
            issue.company, label=_("A holder who is already here"), required=False
        )
        self.fields |= {name: field_of(Holder, name, required=False) for name in NEW_HOLDER}
        self.fields["name"].label = _("Or the name of a new one")
        self.groups = [(self.who, ["holder", *NEW_HOLDER])]

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        is_new = any(values.get(name) for name in NEW_HOLDER)
        if "holder" not in self.errors and bool(values["holder"]) == is_new:
            self.add_error("holder", _("Either pick a holder or enter a new one."))
        return values


def day_field(label: Any, **options: Any) -> DayField:
    return DayField(label=label, **{"initial": timezone.localdate, **options})


def directors_field(company: Company) -> forms.Field:
    from_board = company.membership_set.filter(is_director=True).values("user")
    return forms.ModelMultipleChoiceField(
        User.objects.filter(pk__in=from_board).order_by("name"),
        label=_("Directors who are, or represent, this subscriber"),
        help_text=_("They have a conflict of interest, and take no part in the allotment (ABL 8:23)."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
