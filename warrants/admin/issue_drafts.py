"""Drafting an issue: its terms, and the warrants in its unit."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, ClassVar

from django import forms
from django.core.validators import MaxLengthValidator
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.admin.kit import ConfirmForm, FormPage, Link, ModelForm, field_of, page
from issuers.base.numbers import MAX_COUNT
from issuers.models import Company, User
from warrants.admin.issue_pages import IssuePage
from warrants.admin.series_forms import NewSeries, SeriesForm
from warrants.models import Series, UnitIssue, UnitPart
from warrants.presets import all_presets
from warrants.services import issues
from warrants.services.series import create_series

DRAFT = (UnitIssue.State.DRAFT,)
MAX_TEXT = 10_000
UNUSUAL = _("Less common terms")


class IssueForm(ModelForm):
    groups = [
        (
            _("The unit"),
            issues.UNIT,
            _("A unit is shares and warrants that are subscribed for as one. The warrants are added next."),
        ),
        (_("The resolution"), issues.RESOLUTION),
        (
            _("Who, why and at what price"),
            issues.WORDING,
            _("These words go into the proposal as they stand."),
        ),
        (
            _("Periods"),
            ["subscription_start", "may_extend", *issues.PERIODS[1:-1]],
            _("Bank days run from the resolution. With no day of its own, payment is due with subscription."),
        ),
        (
            pgettext_lazy("of an issue", "Payment"),
            issues.PAYMENT,
            _("By set-off, a subscriber pays with a claim on the company, such as a loan."),
        ),
        (UNUSUAL, issues.UNUSUAL),
    ]
    folded = (UNUSUAL,)

    class Meta:
        model = UnitIssue
        fields = issues.DETAILS

    def __init__(self, *, company: Company, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        classes = company.shareclass_set.all()
        self.fields["share_class"] = field_of(UnitIssue, "share_class", queryset=classes)
        if len(classes) == 1:
            self.initial["share_class"] = classes[0].pk
        shown_when = dict.fromkeys(issues.AUTHORISATION, "route=authorisation")
        shown_when |= {"proposer": "route=meeting", "set_off_cap": "pays_by=set_off,both"}
        for name, field in self.fields.items():
            vars(field)["shown_when"] = shown_when.get(name, "")
            if isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 3
                field.validators.append(MaxLengthValidator(MAX_TEXT))

    def starts_open(self, fields: list[forms.BoundField]) -> bool:
        return any(field.errors or field.value() not in (None, "", "0") for field in fields)


class DetailsForm(ModelForm):
    class Meta:
        model = UnitIssue
        fields = issues.ALWAYS_EDITABLE


@page("new_issue")
class NewIssue(FormPage):
    model = Company
    title = _("Start an issue")
    introduction = _(
        "For a directed issue of units, of shares, or of warrants alone. It stays a draft until you record "
        "the resolution. An issue with pre-emption rights is recorded as an event instead."
    )
    form_class = IssueForm
    submit_label = _("Save the draft")

    def get_form_options(self) -> dict[str, Any]:
        return {"company": self.record}

    def save(self, values: dict[str, Any]) -> UnitIssue:
        return issues.create_issue(user=self.user, company=self.record, **values)


@page("edit")
class EditIssue(IssuePage):
    edits_record = True

    def get_title(self) -> Any:
        return _("Edit the draft") if self.record.is_draft else _("Edit details")

    def get_form(self) -> forms.BaseForm:
        options = {
            "instance": self.record,
            "data": self.request.POST if self.request.method == "POST" else None,
        }
        return (
            IssueForm(company=self.record.company, **options)
            if self.record.is_draft
            else DetailsForm(**options)
        )

    def save(self, values: dict[str, Any]) -> None:
        issues.update_issue(user=self.user, issue=self.record, **values)


class PartForm(ModelForm):
    class Meta:
        model = UnitPart
        fields = ["per_unit", "price", "enlarges"]


class ExistingSeriesForm(PartForm):
    def __init__(self, *, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(initial={"enlarges": True, "price": _price_at_first(issue)}, **kwargs)
        series = issue.company.series_set.exclude(unit_parts__issue=issue)
        self.fields = {"series": field_of(UnitPart, "series", queryset=series), **self.fields}


@page("add_warrants")
class AddWarrants(IssuePage):
    states = DRAFT
    title = _("Add warrants")
    template_name = "admin/warrants/issues/add_warrants.html"
    form_class = ExistingSeriesForm
    submit_label = _("Add them to the unit")

    def get_form_options(self) -> dict[str, Any]:
        return {"issue": self.record}

    def save(self, values: dict[str, Any]) -> None:
        issues.set_part(user=self.user, issue=self.record, **values)


def part_fields(issue: UnitIssue) -> dict[str, forms.Field]:
    """What the form for a new series also asks when the series joins a unit."""
    return {
        "per_unit": field_of(UnitPart, "per_unit", initial=1),
        "warrant_price": field_of(UnitPart, "price", initial=_price_at_first(issue)),
    }


def add_new_series(
    user: User, issue: UnitIssue, create: Callable[..., Series], values: dict[str, Any]
) -> None:
    per_unit, price = values.pop("per_unit"), values.pop("warrant_price")
    size = max(min(per_unit * issue.max_units, MAX_COUNT), 1)
    series = create(user=user, max_warrants=size, issued_on=issue.resolved_on, **values)
    issues.set_part(user=user, issue=issue, series=series, per_unit=per_unit, price=price)


class SeriesInUnitForm(SeriesForm):
    """The series takes its size and its day from the issue."""

    first_fields = ("per_unit", "warrant_price", "share_class", "with_euroclear")

    def __init__(self, *, issue: UnitIssue, **kwargs: Any) -> None:
        super().__init__(series=Series(company=issue.company, share_class=issue.share_class), **kwargs)
        del self.fields["max_warrants"], self.fields["issued_on"]
        self.fields |= part_fields(issue)


@page("new_series")
class NewSeriesInUnit(NewSeries):
    model = UnitIssue  # type: ignore[assignment]
    form_class: ClassVar[Any] = SeriesInUnitForm
    success_message = _("The series has been added to the unit.")

    def get_form_options(self) -> dict[str, Any]:
        if not (preset := all_presets().get(self.request.GET.get("preset", ""))):
            raise Http404
        return {"terms": preset.terms, "is_preset": True, "issue": self.record}

    def save(self, values: dict[str, Any]) -> Any:
        add_new_series(self.user, self.record, create_series, values | {"company": self.record.company})


@page("change", route="")
class EditPart(IssuePage):
    model = UnitPart
    states = DRAFT
    form_class = PartForm
    edits_record = True

    def get_buttons(self) -> list[Link]:
        return self.link(_("Take them out of the unit"), "remove")

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def get_return_url(self) -> str:
        return self.issue.get_absolute_url()

    def save(self, values: dict[str, Any]) -> None:
        issues.set_part(user=self.user, issue=self.issue, series=self.record.series, **values)


@page("remove")
class RemovePart(IssuePage):
    model = UnitPart
    states = DRAFT
    title = submit_label = _("Take them out of the unit")
    introduction = _("The series itself stays.")
    form_class = ConfirmForm
    success_message = _("Removed.")
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> UnitIssue:
        issues.remove_part(user=self.user, part=self.record)
        return self.issue


def _price_at_first(issue: UnitIssue) -> Fraction:
    return Fraction(0) if issue.shares_per_unit or issue.parts.exists() else issue.unit_price
