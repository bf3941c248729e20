"""Two series' terms side by side."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, Page, page
from issuers.models import User
from warrants.admin.terms_text import describe_terms
from warrants.models import Series
from warrants.rules.terms import Terms
from warrants.services.terms import version_on


class Line(NamedTuple):
    label: str
    left: str
    right: str
    differs: bool


def compare(left: Terms, right: Terms) -> Iterator[tuple[str, list[Line]]]:
    """Names and clause numbers are shown, but are no difference in the rules."""
    ours, theirs = (
        {heading: dict(rows) for heading, rows in describe_terms(terms)} for terms in (left, right)
    )
    clauses, name = (str(Terms.model_fields[key].title) for key in ("clauses", "name"))
    for heading in _merged(list(ours), list(theirs)):
        first, second = ours.get(heading, {}), theirs.get(heading, {})
        lines = []
        for label in _merged(list(first), list(second)):
            texts = first.get(label, ""), second.get(label, "")
            lines.append(Line(label, *texts, texts[0] != texts[1] and heading != clauses and label != name))
        yield heading, lines


def _merged(first: list[str], second: list[str]) -> list[str]:
    """What only `second` has goes in after the entry that it follows there."""
    merged, at = list(first), 0
    for entry in second:
        if entry not in merged:
            merged.insert(at, entry)
        at = merged.index(entry) + 1
    return merged


class SeriesChoice(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.company}: {obj}"


class CompareForm(Form):
    other = SeriesChoice(Series.objects.none(), label=_("Compare with"), empty_label=_("Choose…"))
    only_differences = forms.BooleanField(label=_("Only the differences"), required=False)

    def __init__(self, data: Any, *, user: User, series: Series) -> None:
        super().__init__(data)
        self.others = Series.objects.visible_to(user).exclude(pk=series.pk).select_related("company")
        self.fields["other"].queryset = self.others  # type: ignore[attr-defined]


@page("compare")
class Compare(Page):
    model = Series
    title = _("Compare terms")
    template_name = "admin/warrants/reading/compare.html"

    def get_content(self) -> dict[str, Any]:
        form = CompareForm(self.request.GET or None, user=self.user, series=self.record)
        if not form.is_valid():
            return {"form": form}
        other, today = form.cleaned_data["other"], timezone.localdate()
        sections = list(compare(version_on(self.record, today).terms, version_on(other, today).terms))
        count = sum(line.differs for _heading, lines in sections for line in lines)
        if form.cleaned_data["only_differences"]:
            sections = [(heading, [line for line in lines if line.differs]) for heading, lines in sections]
        return {"form": form, "other": other, "sections": sections, "count": count}
