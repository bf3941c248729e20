"""Setting up a series from a preset, and mending what was entered."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import FormPage, ModelForm, ReasonForm, field_of, page
from issuers.models import Company
from issuers.models.base import page_url
from warrants.admin.figures_form import FiguresForm
from warrants.admin.terms_form import TermsForm
from warrants.models import Series
from warrants.presets import all_presets
from warrants.rules.position import InForce
from warrants.services import series as service
from warrants.services.terms import opening_case, valid_versions


class SeriesForm(TermsForm):
    first_fields = service.DETAILS

    def __init__(self, *, series: Series, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in service.DETAILS:
            self.fields[name] = field_of(Series, name)
            self.initial[name] = series.serializable_value(name)
        classes = series.company.shareclass_set.all()
        self.fields["share_class"] = field_of(Series, "share_class", queryset=classes)
        if len(classes) == 1:
            self.initial["share_class"] = classes[0].pk


@page("new_series")
class NewSeries(FormPage):
    """Without `?preset=` it asks for the preset."""

    model = Company
    title = _("Add a warrant series")
    introduction = _(
        "The preset's rules are filled in. Open each section and check it against your own terms."
    )
    form_class = SeriesForm
    success_message = _("The series has been added.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "preset" in request.GET:
            return super().get(request)
        self.template_name = "admin/choose.html"
        self.introduction = _("Choose the form of terms that is closest to yours. Every rule can be changed.")
        from_document = {
            "label": _("Start from the terms document"),
            "description": _("Upload the terms as PDF, Word or text, and check a filled-in form."),
            "url": page_url(self.record, "read_terms"),
        }
        choices = [from_document] + [
            {"label": preset.title, "description": preset.description, "url": f"?preset={slug}"}
            for slug, preset in all_presets().items()
        ]
        return self.render_to_response(self.get_context_data(choices=choices))

    def get_form_options(self) -> dict[str, Any]:
        if not (preset := all_presets().get(self.request.GET.get("preset", ""))):
            raise Http404
        return {"terms": preset.terms, "is_preset": True, "series": Series(company=self.record)}

    def save(self, values: dict[str, Any]) -> Series:
        return service.create_series(user=self.user, company=self.record, **values)


@page("correct")
class CorrectSeries(FormPage):
    model = Series
    title = _("Correct the series")
    introduction = _("For mistakes made in entering it. A real change of the terms is an amendment.")
    form_class = SeriesForm
    edits_record = True

    def get_version(self) -> str:
        return f"{super().get_version()}.{valid_versions(self.record)[0].pk}"

    def get_form_options(self) -> dict[str, Any]:
        return {"terms": valid_versions(self.record)[0].terms, "series": self.record}

    def save(self, values: dict[str, Any]) -> None:
        service.correct_series(user=self.user, series=self.record, **values)


class DetailsForm(ModelForm):
    reason = ReasonForm.base_fields["reason"]

    class Meta:
        model = Series
        fields = ["max_warrants", "with_euroclear"]


@page("edit")
class EditSeries(FormPage):
    model = Series
    title = _("Edit details")
    form_class = DetailsForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def save(self, values: dict[str, Any]) -> None:
        service.update_series(user=self.user, series=self.record, **values)


class OpeningForm(FiguresForm):
    def __init__(self, *, series: Series, **kwargs: Any) -> None:
        terms = valid_versions(series)[0].terms
        by_terms = opening_case(series, terms).replace(in_force=None).opening().position
        figures = InForce.parse(series.opening) if series.opening else None
        super().__init__(like=by_terms, figures=figures, also=("strike",), **kwargs)
        asked = service.OPENING if terms.recalculation.has_dividend_threshold else ("opening_on",)
        for name in asked:
            self.fields[name] = field_of(Series, name)
            self.initial[name] = getattr(series, name)
        if by_terms.strike is None:
            self.fields["strike"].help_text = _("Leave empty if it has not been fixed yet.")
        self.groups = [("", [*self.figure_names, *asked])]

    def clean(self) -> dict[str, Any]:
        position = self.take_figures(InForce)
        return {**self.cleaned_data, "position": position}


@page("opening")
class SetOpening(FormPage):
    model = Series
    title = _("Opening position")
    introduction = _(
        "For a series whose strike was fixed or recalculated before it came here. "
        "Give the figures in force, or empty them to start from the terms."
    )
    form_class = OpeningForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"series": self.record}

    def save(self, values: dict[str, Any]) -> None:
        service.set_opening(user=self.user, series=self.record, **values)
