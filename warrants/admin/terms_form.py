"""The guided form for a series' terms. Its fields, labels and help come from `Terms` itself."""

from collections.abc import Iterator
from datetime import date
from enum import Enum
from fractions import Fraction
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from django import forms
from django.utils.translation import gettext as _
from pydantic import ValidationError
from pydantic.fields import FieldInfo

from issuers.admin.kit import Form
from issuers.base.forms import CountField, DayField, FigureField
from warrants.admin.span_field import SpanField
from warrants.rules.spans import TimeSpan
from warrants.rules.strike_terms import CountedPeriod
from warrants.rules.terms import ExercisePeriod, Terms
from warrants.rules.terms_wording import AMOUNTS
from warrants.rules.values import Location, Value, explain

SPARE_PERIODS = 3
FIXED, DATED, COUNTED = "fixed", "dated", "counted"
# These have fields of their own below.
NOT_GENERATED = {("format",), ("exercise_periods",), ("strike", "period")}


def field_name(location: Location) -> str:
    return "__".join(map(str, location))


def _kind(annotation: Any) -> Any:
    """The type that is left without Annotated and None."""
    while get_origin(annotation) in (Annotated, Union, UnionType):
        annotation = get_args(annotation)[0]
    return annotation


def _is_section(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Value)


def _form_field(name: str, info: FieldInfo) -> forms.Field:
    kind = _kind(info.annotation)
    # Whether a value is needed can depend on others, so `Terms` says so, and not the field.
    options: dict[str, Any] = {"label": info.title, "help_text": info.description, "required": False}
    if get_origin(kind) is tuple:
        choices = get_args(kind)[0].choices
        return forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **options)
    if issubclass(kind, Enum):
        return forms.ChoiceField(choices=kind.choices, **options)
    if kind is Fraction:
        return FigureField(min_places=2 * (name in AMOUNTS), **options)
    simple = {
        bool: forms.BooleanField,
        int: CountField,
        date: DayField,
        str: forms.CharField,
        TimeSpan: SpanField,
    }
    return simple[kind](**options)


def _leaves(model: type[Value], above: Location = ()) -> Iterator[tuple[Location, FieldInfo]]:
    for name, info in model.model_fields.items():
        if (location := (*above, name)) in NOT_GENERATED:
            continue
        if _is_section(kind := _kind(info.annotation)):
            yield from _leaves(kind, location)
        else:
            yield location, info


def _at(value: Any, location: Location) -> Any:
    for key in location:
        value = getattr(value, str(key), None)
    return value


def _put(data: dict[Any, Any], location: Location, value: Any) -> None:
    for key in location[:-1]:
        data = data.setdefault(key, {})
    if value not in (None, ""):
        data[location[-1]] = value


class TermsForm(Form):
    """Gives `cleaned_data["terms"]`. From a preset, the name, days and prices are left to fill in."""

    document = forms.FileField(required=False)
    first_fields: tuple[str, ...] = ()  # of subclasses, shown with the series' name

    def __init__(self, *, terms: Terms, is_preset: bool = False, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["document"].label = _("The terms document")
        self.locations: dict[str, Location] = {}
        for location, info in _leaves(Terms):
            self._add(location, _form_field(str(location[-1]), info), _at(terms, location))
        self._add_switches(terms)
        self._add_measuring_period(terms)
        for name in ("liquidation", "merger", "demerger"):
            vars(self.fields[f"{name}__notice"])["shown_when"] = f"{name}__notice_time=before_meeting"
        self._add_exercise_periods(() if is_preset else terms.exercise_periods)
        for name in ("name", "shares_per_warrant", "exercise_periods__0__start", "exercise_periods__0__end"):
            self.fields[name].required = True
        if is_preset:
            own = ("price", "floor", "cap", "period__start", "period__end")
            self.initial["exercise_periods__0__after_report"] = terms.exercise_periods[0].after_report
            # Faults in the wording are those of the published document, not of the user's.
            self.initial.update(readings=[], exercise__resolution_differs_on_dividends=False)
            self.initial.update(
                dict.fromkeys(["name", "issuing_meeting", *(f"strike__{key}" for key in own)])
            )
        self._arrange()

    def starts_open(self, fields: list[forms.BoundField]) -> bool:
        is_further_period = fields[0].name.startswith("exercise_periods")
        return any(field.errors or (is_further_period and field.value()) for field in fields)

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors:
            return values
        data: dict[Any, Any] = {}
        for name, location in self.locations.items():
            if self._applies(name, values):
                _put(data, location, values[name])
        rows = [row for row, period in data["exercise_periods"].items() if period]
        data["exercise_periods"] = [data["exercise_periods"][row] for row in rows]
        if values["strike_kind"] == FIXED and "price" not in data["strike"]:
            self.add_error("strike__price", _("A value is needed here."))
            return values
        try:
            terms = Terms.model_validate(data)
        except ValidationError as error:
            for location, sentence in explain(error):
                if location[0] == "exercise_periods" and len(location) > 1:
                    location = (location[0], rows[int(location[1])], *location[2:])
                self.add_error(self._field_for(location, values), sentence)
            return values
        own = {*self.locations, *self.switches, "strike_kind"}
        return {name: value for name, value in values.items() if name not in own} | {"terms": terms}

    def _field_for(self, location: Location, values: dict[str, Any]) -> str | None:
        if location == ("strike", "price") and values["strike_kind"] != FIXED:
            return "strike__percent"
        shown = (name for name in self.locations if self._applies(name, values))
        return next((name for name in shown if self.locations[name][: len(location)] == location), None)

    def _applies(self, name: str, values: dict[str, Any]) -> bool:
        switch, _equals, wanted = getattr(self.fields[name], "shown_when", "").partition("=")
        return not switch or {True: "on"}.get(values.get(switch), values.get(switch)) in wanted.split(",")  # type: ignore[arg-type]

    def _add(self, location: Location, field: forms.Field, value: Any) -> None:
        name = field_name(location)
        self.fields[name], self.locations[name] = field, location
        self.initial[name] = list(value) if isinstance(value, tuple) else value

    def _show_when(self, condition: str, prefix: str) -> None:
        for name, field in self.fields.items():
            if name.startswith(prefix):
                vars(field)["shown_when"] = condition

    def _add_switches(self, terms: Terms) -> None:
        """A tick box for each section that terms may lack."""
        self.switches = []
        for name, info in Terms.model_fields.items():
            if _is_section(_kind(info.annotation)) and info.default is None:
                self.switches.append(name)
                self.fields[name] = forms.BooleanField(label=_("The terms have this"), required=False)
                self.initial[name] = getattr(terms, name) is not None
                self._show_when(f"{name}=on", f"{name}__")

    def _add_measuring_period(self, terms: Terms) -> None:
        period = terms.strike.period
        self.fields["strike_kind"] = forms.ChoiceField(
            label=_("How is the strike set?"),
            widget=forms.RadioSelect,
            initial=FIXED if period is None else COUNTED if isinstance(period, CountedPeriod) else DATED,
            choices=[
                (FIXED, _("It is a fixed amount")),
                (DATED, _("It is a percentage of the average price between two dates")),
                (COUNTED, _("It is a percentage of the average price shortly before exercise")),
            ],
        )
        self._show_when(f"strike_kind={DATED},{COUNTED}", "strike__")
        self._show_when(f"strike_kind={FIXED}", "strike__price")
        self._show_when(f"strike_kind={COUNTED}", "strike__fixed_early")
        self.fields["strike__percent"].help_text = ""
        own: dict[str, tuple[str, forms.Field]] = {
            "start": (DATED, DayField(label=_("First day measured"), required=False)),
            "end": (DATED, DayField(label=_("Last day measured"), required=False)),
            **{key: (COUNTED, _form_field(key, info)) for key, info in CountedPeriod.model_fields.items()},
        }
        for key, (kind, field) in own.items():
            self._add(("strike", "period", key), field, dict(period or {}).get(key))
            self._show_when(f"strike_kind={kind}", f"strike__period__{key}")

    def _add_exercise_periods(self, periods: tuple[ExercisePeriod, ...]) -> None:
        for row in range(max(len(periods), 1) + SPARE_PERIODS):
            period, number = periods[row] if row < len(periods) else None, {"number": row + 1}
            fields = {
                "start": DayField(label=_("Period %(number)s, first day") % number, required=False),
                "end": DayField(label=_("Period %(number)s, last day") % number, required=False),
                "strike": FigureField(
                    label=_("Strike in period %(number)s") % number, min_places=2, required=False
                ),
                "after_report": _form_field("after_report", ExercisePeriod.model_fields["after_report"]),
            }
            if row:
                fields["after_report"].label = _("Period %(number)s, length if a report opens it") % number
                fields["after_report"].help_text = ""
            else:
                fields["start"].label, fields["end"].label = (
                    _("First day of exercise"),
                    _("Last day of exercise"),
                )
            for key, field in fields.items():
                self._add(("exercise_periods", row, key), field, getattr(period, key, None))

    def _arrange(self) -> None:
        def under(prefix: str) -> list[str]:
            return [name for name in self.fields if name.startswith(f"{prefix}__")]

        periods, strike = under("exercise_periods"), under("strike")
        measured = under("strike__period")
        strike = [
            "strike_kind",
            *strike[:3],
            *measured,
            *(name for name in strike[3:] if name not in measured),
        ]
        first = ["name", *self.first_fields, "shares_per_warrant", *periods[:2], periods[3], "document"]
        further = (
            _("Further exercise periods"),
            periods[4:] + periods[2:3],
            _("Give a strike only if the period has one of its own."),
        )
        rest = [
            (info.title, [name, *under(name)], info.description)
            for name, info in Terms.model_fields.items()
            if name not in ("format", "name", "shares_per_warrant", "exercise_periods", "strike")
        ]
        self.groups = [*self.groups, (_("The series"), first), (_("Strike"), strike), further, *rest]
        self.folded = tuple(group[0] for group in (further, *rest))
