"""A form for a series' figures: strike or its bounds, each period's strike, and shares per warrant."""

from typing import Any

from django import forms
from pydantic import ValidationError

from issuers.admin.kit import Form
from issuers.base.forms import FigureField
from warrants.admin.terms_text import figure_labels, figure_values
from warrants.rules.events import Adjustment
from warrants.rules.position import InForce
from warrants.rules.values import explain


class FiguresForm(Form):
    """It asks for the figures that `like` has, and for any in `also`."""

    def __init__(
        self,
        *,
        like: InForce,
        figures: InForce | Adjustment | None,
        also: tuple[str, ...] = (),
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        asked = {*figure_values(like), *also}
        self.figure_names = [name for name in figure_labels(like) if name in asked]
        for name in self.figure_names:
            places = 2 * (name != "shares_per_warrant")
            self.fields[name] = FigureField(
                label=figure_labels(like)[name], min_places=places, required=False
            )
        self.initial = {**(figure_values(figures) if figures else {}), **self.initial}

    def take_figures(self, model: type[InForce | Adjustment], **more: Any) -> Any:
        """Move the figures out of `cleaned_data` and into a value, or None if none was typed."""
        typed = {
            name: value
            for name in self.figure_names
            if (value := self.cleaned_data.pop(name, None)) is not None
        }
        if self.errors or not typed:
            return None
        periods = {name: typed.pop(name) for name in list(typed) if name.startswith("period_")}
        strikes = {int(name.removeprefix("period_")): strike for name, strike in periods.items()}
        try:
            return model.model_validate({**typed, "period_strikes": strikes, **more})
        except ValidationError as error:
            for location, sentence in explain(error):
                self.add_error(
                    str(location[0]) if location[0] in self.fields else None, forms.ValidationError(sentence)
                )
            return None
