"""The terms form, filled in from a document. What was not found is blank, and no default stands in for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from issuers.base.forms import FigureField
from issuers.base.numbers import parse_exact
from warrants.admin.series_forms import SeriesForm
from warrants.admin.span_field import SpanField
from warrants.admin.terms_form import COUNTED, DATED, FIXED, field_name
from warrants.models import Series, TermsDocument
from warrants.presets import all_presets
from warrants.readers.terms.keys import AFTER_REPORT, MAX_WARRANTS, field_for, in_words
from warrants.rules.spans import parse_span

# Left empty, these change what a holder pays or gets. So the secretary has to say that empty is meant.
DECIDE_MONEY = (
    "strike__floor",
    "strike__cap",
    "strike__step",
    "recalculation__ratio_step",
    "recalculation__exclude_treasury_shares",
)
# A choice that only qualifies another rule needs no answer if the terms lack that rule.
QUALIFIES = {
    "strike__rounding": "strike__step",
    "recalculation__ratio_rounding": "recalculation__ratio_step",
    "recalculation__demerger_threshold": "recalculation__dividend_trigger_percent",
    "cut_offs__board_issue_from": "cut_offs__board_issue",
    "liquidation__notice_time": "liquidation__early_until",
    "merger__notice_time": "merger__early_until",
    "demerger__notice_time": "demerger__early_until",
}
# Fields whose passages are found under another key than their own.
ANSWERED_BY = {
    "max_warrants": MAX_WARRANTS,
    "exercise_periods__0__start": "exercise_periods",
    "exercise_periods__0__end": "exercise_periods",
    "exercise_periods__0__after_report": AFTER_REPORT,
    "strike__period__start": "strike.period",
    "strike__period__end": "strike.period",
    "strike__period__trading_days": "strike.period",
    "strike__period__bank_days_before_exercise": "strike.period",
}
FOUND, UNCLEAR, MISSING = "found", "unclear", "missing"


@dataclass(frozen=True)
class Row:
    """A field beside its passages. `state` is empty for what a document is not searched for."""

    field: forms.BoundField
    state: str
    passages: list[dict[str, Any]]
    usual: str
    absent: forms.BoundField | None


class ReviewForm(SeriesForm):
    def __init__(self, *, terms_document: TermsDocument, **kwargs: Any) -> None:
        self.evidence, values = terms_document.evidence, terms_document.values
        # The preset only gives the form its shape. None of its values is kept.
        shape = next(iter(all_presets().values())).terms
        periods = shape.exercise_periods[:1] * len(values.get("exercise_periods", [None]))
        super().__init__(
            terms=shape.model_copy(update={"exercise_periods": periods}),
            series=Series(company=terms_document.company),
            **kwargs,
        )
        del self.fields["document"]
        self.initial = {"share_class": self.initial["share_class"]}
        self.fields["strike_kind"].initial = None
        self._fill_in(values)
        for field in self.fields.values():
            if type(field) is forms.ChoiceField and not isinstance(field.widget, forms.RadioSelect):
                field.choices = [("", _("Choose…")), *field.choices]  # type: ignore[misc]
        for name in [name for name in self.locations if self._needs_an_answer(name)]:
            self.fields[f"no__{name}"] = forms.BooleanField(
                label=_("The terms have no such rule"), required=False
            )
        self.fields["checked"] = forms.BooleanField(
            label=_("I have checked the values against the document, also those that were not found"),
            error_messages={"required": _("Tick this when you have checked the values.")},
        )
        self.folded = tuple(group[0] for group in self.groups if self._may_fold(group[1]))

    def _fill_in(self, values: dict[str, Any]) -> None:
        for key, value in values.items():
            if key == "exercise_periods":
                for row, period in enumerate(value):
                    self._set_all(("exercise_periods", row), period)
            elif key == "strike.period":
                self._set_all(("strike", "period"), value)
                self.initial["strike_kind"] = DATED if "start" in value else COUNTED
            else:
                self._set("exercise_periods__0__after_report" if key == AFTER_REPORT else key, value)
        if "strike.price" in values:
            self.initial["strike_kind"] = FIXED
        self.initial["net_strike"] = any("net_strike" in key for key in self.evidence)

    def _set_all(self, location: tuple[str | int, ...], values: dict[str, Any]) -> None:
        for key, value in values.items():
            self._set(field_name((*location, key)), value)

    def _set(self, key: str, value: Any) -> None:
        field = self.fields.get(name := key.replace(".", "__"))
        if isinstance(field, SpanField):
            value = parse_span(value)
        elif isinstance(field, FigureField) and isinstance(value, str):
            value = parse_exact(value)
        self.initial[name] = value

    def _key(self, name: str) -> str | None:
        if name in ANSWERED_BY:
            return ANSWERED_BY[name]
        if name.startswith("exercise_periods"):
            return "exercise_periods" if self.initial.get(name) else None
        return name.replace("__", ".") if name in self.locations else None

    def _state(self, name: str) -> str:
        if (key := self._key(name)) is None:
            return MISSING if name in ("strike_kind", "net_strike") and not self.initial.get(name) else ""
        if key not in self.evidence:
            return MISSING
        if self.evidence[key]["value"] is None:
            return UNCLEAR
        return MISSING if self.initial.get(name) is None else FOUND

    def _needs_an_answer(self, name: str) -> bool:
        if name == "strike__floor" and self.initial.get("strike__floor_is_quota_value"):
            return False
        key, state = self._key(name), self._state(name)
        may_be_empty = key == AFTER_REPORT or (
            key and name not in ANSWERED_BY and field_for(key).default is None
        )
        is_optional = bool(may_be_empty) and name not in ("strike__price", "strike__percent")
        return (name in DECIDE_MONEY and state != FOUND) or (is_optional and state == UNCLEAR)

    def _may_fold(self, names: list[str]) -> bool:
        return names[0] in ("clauses", "readings") or names[0].startswith("exercise_periods")

    def rows(self, fields: list[forms.BoundField]) -> Iterator[Row]:
        for field in fields:
            key, state = self._key(field.name) or "", self._state(field.name)
            found = self.evidence.get(key, {}).get("passages", []) if state != MISSING else []
            passages = [
                passage | {"words": in_words(key, passage["value"]) if state == UNCLEAR else ""}
                for passage in found
            ]
            default = (
                field_for(key).default
                if key == field.name.replace("__", ".") and key != MAX_WARRANTS
                else None
            )
            usual = str(default.label) if isinstance(default, Enum) and state == MISSING else ""  # type: ignore[attr-defined]
            absent = self[f"no__{field.name}"] if f"no__{field.name}" in self.fields else None
            yield Row(field, state, passages, usual, absent)

    def sections(self) -> Iterator[dict[str, Any]]:
        for group in self.grouped():
            if group["heading"]:
                yield group | {"rows": list(self.rows(group["fields"]))}

    def starts_open(self, fields: list[forms.BoundField]) -> bool:
        return super().starts_open(fields) or any(self._state(field.name) == UNCLEAR for field in fields)

    def counts(self) -> dict[str, int]:
        """Of the rules that apply to a series like this one. Clause references are not counted."""
        states = [
            self._state(name)
            for name in self.fields
            if not name.startswith("clauses")
            and (self._applies(name, dict(self.initial)) or self._state(name) == UNCLEAR)
        ]
        return {state: states.count(state) for state in (FOUND, UNCLEAR, MISSING)}

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        blank = [
            name
            for name in self.locations
            if name in values and values[name] in (None, "", []) and self._applies(name, values)
        ]
        for name, problem in [(name, self._problem_with_blank(name, values)) for name in blank]:
            if problem:
                self.add_error(name, problem)
        for name in self.locations:
            if values.pop(f"no__{name}", False) and values.get(name) and self._applies(name, values):
                self.add_error(name, _("Empty this, or remove the tick that says there is no such rule."))
        values.pop("checked", None)
        return super().clean()

    def _problem_with_blank(self, name: str, values: dict[str, Any]) -> str:
        field, key = self.fields[name], self._key(name)
        if f"no__{name}" in self.fields:
            is_answered = values.get(f"no__{name}") or (
                name == "strike__floor" and values["strike__floor_is_quota_value"]
            )
            return "" if is_answered else _("Fill this in, or tick that the terms have no such rule.")
        if name == "notices__newspaper":
            channels = [
                *values.get("notices__channels", []),
                *values.get("notices__channels_with_euroclear", []),
            ]
            is_needed = "newspaper" in channels
        elif type(field) is forms.ChoiceField:
            is_needed = name not in QUALIFIES or bool(values.get(QUALIFIES[name]))
        else:
            is_required = key and name not in ANSWERED_BY and field_for(key).is_required()
            is_needed = bool(is_required) or name.startswith("notices__channels")
        return _("A value is needed here.") if is_needed else ""
