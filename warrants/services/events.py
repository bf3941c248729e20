"""A company's corporate action, as the event that the rules calculate on."""

from typing import Any

from django.utils.translation import gettext as _
from pydantic import ValidationError

from issuers.base.errors import Refusal
from issuers.models import ActionKind, CorporateAction, Security
from issuers.models.action_fields import SHAPES, WINDOW_FIELDS
from issuers.services.actions import action_check
from issuers.services.capital import capital_history
from warrants.models import Series
from warrants.rules.cut_offs import EventDays
from warrants.rules.errors import NeedsInput
from warrants.rules.events import EVENT, AnyEvent
from warrants.rules.terms import Terms
from warrants.rules.values import explain
from warrants.services.terms import nearest_capital

_PRICE_KEYS = {"right": "right_quotes", "security": "security_quotes"}
_FIELDS_BY_KEY = {
    "period": "period_end",
    "right_quotes": "right_is_traded",
    "security_quotes": "security_name",
}


def price_name(security: Security) -> str:
    """Its name in a case. Only names of the same kind are sure to differ, so the kind is part of it."""
    return {"share": "{}", "right": "{} (TR)", "other": "{} (VP)"}[security.kind].format(security.name)


def event_of(action: CorporateAction, **replacing: Any) -> AnyEvent:
    """Raises a `Refusal` that names the action's field."""
    names = SHAPES[ActionKind(action.kind)].fields
    data = {name: getattr(action, name) for name in names if name != "note" and name not in WINDOW_FIELDS}
    for name, key in _PRICE_KEYS.items():
        if security := data.pop(name, None):
            data[key] = price_name(security)
    period = {end: data.pop(f"period_{end}", None) for end in ("start", "end")}
    if any(period.values()):
        data["period"] = {end: day for end, day in period.items() if day}
    given = {key: value for key, value in (data | replacing).items() if value not in (None, "")}
    try:
        return EVENT.validate_python({"kind": action.kind, **given})
    except ValidationError as error:
        location, sentence = explain(error)[0]
        field = "_".join(map(str, location))
        raise Refusal(sentence, field=_FIELDS_BY_KEY.get(field, field)) from None


def event_days(action: CorporateAction, *, with_euroclear: bool) -> EventDays:
    """Without Euroclear there is no record date unless one is given, and the ex-date stands in for it."""
    return EventDays(
        kind=action.kind,
        key=action.pk or 0,
        label=str(action),
        ex_date=action.ex_date,
        record_day=action.record_day if with_euroclear or action.record_date else action.ex_date,
        resolved=action.resolved,
        **{name: getattr(action, name) for name in WINDOW_FIELDS},
    )


def event_for(series: Series, terms: Terms, action: CorporateAction) -> AnyEvent:
    """With the figures of the series' own class where its terms say so, and with what was judged for it."""
    own: dict[str, Any] = {}
    if terms.recalculation.own_class_only and _had_several_classes(series, action):
        own |= _class_figures(series, action)
    if action.pk and (judgement := series.judgements.filter(action=action).first()):
        own |= {"reading": judgement.reading, "adjustment": judgement.adjustment}
    return event_of(action, **own)


def _had_several_classes(series: Series, action: CorporateAction) -> bool:
    record = nearest_capital(list(capital_history(series.company)), action.ex_date)
    return sum(count.shares > 0 for count in record.counts.all()) > 1


def _class_figures(series: Series, action: CorporateAction) -> dict[str, Any]:
    names = SHAPES[ActionKind(action.kind)].class_fields
    if not action.pk:  # a trial has no figures by class
        return {}
    if figures := action.class_figures.filter(share_class=series.share_class).first():
        return {name: getattr(figures, name) for name in names}
    if "shares_before" in names:
        text = _("These terms count %(share_class)s alone. Enter that class's figures on the event's page.")
        raise NeedsInput(text % {"share_class": series.share_class})
    return {}


@action_check
def _can_be_calculated_on(action: CorporateAction) -> None:
    event_of(action)
