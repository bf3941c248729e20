"""Pages for what people enter where the terms leave room."""

from typing import Any

from django import forms
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, Link, ModelForm, Page, page
from issuers.base.forms import LongTextField
from issuers.base.numbers import parse_exact
from issuers.models import CorporateAction
from warrants.admin.figures_form import FiguresForm
from warrants.models import FixingInput, Recalculation, Series
from warrants.rules.events import Adjustment
from warrants.rules.planning import fixing_period
from warrants.services import judgements
from warrants.services.terms import opening_case, standing_on, valid_versions


def for_event(links: list[Link], action: CorporateAction, more: str = "") -> list[Link]:
    return [Link(link.label, f"{link.url}?event={action.pk}{more}") for link in links]


def adjustment_buttons(on: Page, row: Recalculation) -> list[Link]:
    if row.action is None:
        return on.link(_("Set the period or the average"), "fixing", row.series)
    buttons = for_event(on.link(_("Enter other figures"), "adjust", row.series), row.action)
    if row.result["step"]["make_up_ratio"]:
        buttons += for_event(on.link(_("Propose the make-up"), "adjust", row.series), row.action, "&make_up")
    if row.working.alternatives:
        buttons += on.link(_("Propose the other result"), "reading", row)
    return buttons


class FixingForm(ModelForm):
    attachment = forms.FileField(label=_("Supporting document"), required=False)

    class Meta:
        model = FixingInput
        fields = [*judgements.FIXING_FIELDS, "reason"]
        widgets = {"reason": LongTextField.widget}


@page("fixing")
class SetFixing(FormPage):
    model = Series
    title = _("Set the period or the average")
    form_class = FixingForm

    def get_form_options(self) -> dict[str, Any]:
        case = opening_case(self.record, valid_versions(self.record)[-1].terms)
        if case.terms.strike.period:
            text = _(
                "By the terms, the price is measured over %(period)s. Leave the days empty to keep that."
            )
            self.introduction = text % {"period": fixing_period(case)}
        return {"instance": FixingInput.objects.filter(series=self.record).first()}

    def save(self, values: dict[str, Any]) -> None:
        document = values.pop("attachment")
        judgements.set_fixing(user=self.user, series=self.record, document=document, **values)


class AdjustmentForm(FiguresForm):
    kind = forms.ChoiceField(
        label=_("What is it?"),
        choices=[("fair", _("A fair adjustment by the company")), ("expert", _("An expert's ruling"))],
        initial="fair",
        widget=forms.RadioSelect,
    )
    by = forms.CharField(label=_("Determined by"), max_length=200, required=False)
    reason = LongTextField(label=_("Reason"), required=False)
    document = forms.FileField(label=_("Supporting document"), required=False)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        explanation = _("A figure left empty is the formula's. Empty them all to go back to the formula.")
        self.groups = [(_("New figures"), self.figure_names, explanation)]

    def clean(self) -> dict[str, Any]:
        words = {name: self.cleaned_data.pop(name, "") for name in ("kind", "by", "reason")}
        adjustment = self.take_figures(Adjustment, **words)
        return {**self.cleaned_data, "adjustment": adjustment}


@page("adjust")
class Adjust(FormPage):
    """For the event that `?event=` names."""

    model = Series
    form_class = AdjustmentForm
    introduction = _(
        "For when the formula fails or is unfair. The board sees these figures beside the formula's."
    )
    success_message = _("Saved. A new proposal goes to the board if the result has changed.")

    def get_action(self) -> CorporateAction:
        actions = {str(action.pk): action for action in self.record.company.corporateaction_set.all()}
        if action := actions.get(self.request.GET.get("event", "")):
            return action
        raise Http404

    def get_title(self) -> str:
        return _("Other figures for %(event)s") % {"event": self.get_action()}

    def get_form_options(self) -> dict[str, Any]:
        series, action = self.record, self.get_action()
        latest = series.recalculations.filter(action=action).last()
        judgement = series.judgements.filter(action=action).exclude(adjustment=None).first()
        entered = Adjustment.parse(judgement.adjustment) if judgement else None
        initial: dict[str, Any] = entered.model_dump(include={"kind", "by", "reason"}) if entered else {}
        if "make_up" in self.request.GET and latest and (ratio := latest.result["step"]["make_up_ratio"]):
            reason = _("More shares per warrant make up for the strike that cannot be lowered enough.")
            initial = {"shares_per_warrant": parse_exact(ratio), "reason": reason}
        like = latest.before if latest else standing_on(series, timezone.localdate()).position
        return {"like": like, "figures": entered, "initial": initial}

    def save(self, values: dict[str, Any]) -> None:
        judgements.adjust(user=self.user, series=self.record, action=self.get_action(), **values)


class ReadingForm(Form):
    reading = forms.ChoiceField(label=_("The board is asked to approve"), widget=forms.RadioSelect)

    def __init__(self, *, row: Recalculation, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        options = row.working.alternatives
        self.fields["reading"].choices = [  # type: ignore[attr-defined]
            (option.reading, f"{option.label} ({option.clause}): {option.result}") for option in options
        ]
        self.initial["reading"] = next((option.reading for option in options if not option.chosen), None)


@page("reading")
class ChooseReading(FormPage):
    model = Recalculation
    title = _("Propose the other result")
    introduction = _("Votes already cast become void, and the board gets a new proposal.")
    form_class = ReadingForm
    success_message = Adjust.success_message

    def get_form_options(self) -> dict[str, Any]:
        return {"row": self.record}

    def save(self, values: dict[str, Any]) -> Series:
        judgements.choose_reading(
            user=self.user, series=self.record.series, action=self.record.action, **values
        )
        return self.record.series
