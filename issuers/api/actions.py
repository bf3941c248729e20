"""Corporate actions, which the API calls events as the screens do."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_filters.rest_framework import ChoiceFilter, FilterSet
from rest_framework.decorators import action

from issuers.api.kit import ApiError, FlagFilter, ModelInput, Output, Reason, Records, days, fields, writes
from issuers.models import ActionKind, CorporateAction, Document
from issuers.models.action_fields import SHAPES
from issuers.services import actions

ALL_FIELDS = list(dict.fromkeys(name for shape in SHAPES.values() for name in shape.fields))
# A security is made with its event, so it is asked for and not pointed at.
ASKED_AS = {"right": "right_is_traded", "security": "security_name"}
ENTERED = [*(ASKED_AS.get(name, name) for name in ALL_FIELDS), "valuation"]


def keys_of(kind: str) -> list[str]:
    return [*(ASKED_AS.get(name, name) for name in SHAPES[ActionKind(kind)].fields), "valuation"]


def _kinds_in_words() -> str:
    lines = (
        f"- `{kind}` needs {', '.join(shape.required)}"
        + (
            f"; may have {', '.join(ASKED_AS.get(name, name) for name in shape.may_have)}"
            if shape.may_have
            else ""
        )
        for kind, shape in SHAPES.items()
    )
    return "It decides which other keys apply.\n\n" + "\n".join(lines)


class EventSerializer(Output):
    class Meta:
        model = CorporateAction
        fields = ["id", "kind", *ALL_FIELDS, "valuation", "is_cancelled"]


class EventFigures(ModelInput):
    right_is_traded = fields.Flag(
        required=False, help_text="Gives the event a security for the right's quotes."
    )
    security_name = fields.Text(
        max_length=200, required=False, allow_blank=True, help_text="Of a listed security that is handed out."
    )
    valuation = fields.Related(
        queryset=Document.objects.exclude(file=""),
        required=False,
        source="valuation_file",
        help_text="An uploaded document. Needed with `average` or `average_before`.",
    )
    service_fields = {"valuation_file": "valuation", **ASKED_AS}


class NewEventSerializer(EventFigures):
    kind = fields.Choice(ActionKind.choices, help_text=_kinds_in_words())

    class Meta:
        model = CorporateAction
        fields = ["kind", *ENTERED]


class EventCorrectionSerializer(EventFigures, Reason):
    class Meta:
        model = CorporateAction
        fields = ["reason", *ENTERED]


class EventFilters(FilterSet):
    kind = ChoiceFilter(choices=ActionKind.choices)
    is_cancelled = FlagFilter()
    first_day, last_day = days("ex_date")


class Events(Records):
    """Rights issues, dividends, splits and the like. Each series is recalculated by its own terms."""

    queryset = CorporateAction.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilters
    examples = {
        "create": {
            "kind": "split",
            "ex_date": "2027-05-20",
            "shares_before": 1000000,
            "shares_after": 2000000,
        },
        "partial_update": {"note": "Item 12 in the minutes", "reason": "The reference was missing."},
    }

    @writes(NewEventSerializer, gettext_lazy("%(who)s recorded the event %(subject)s."), status=201)
    def create(self, values: dict[str, Any]) -> CorporateAction:
        """Record an event. The recalculations that follow are put to the board when their prices are in."""
        kind = values.pop("kind")
        self._require_keys_of(kind)
        return actions.record_action(user=self.user, company=self.company, kind=kind, **values)

    @writes(EventCorrectionSerializer, gettext_lazy("%(who)s corrected the event %(subject)s."))
    def partial_update(self, event: CorporateAction, values: dict[str, Any]) -> CorporateAction:
        """Correct an event, with a `reason`. What was approved stands until a correction is."""
        self._require_keys_of(event.kind)
        return actions.correct_action(user=self.user, action=event, **{"reason": "", **values})

    @action(["post"], detail=True)
    @writes(Reason, gettext_lazy("%(who)s cancelled the event %(subject)s."))
    def cancel(self, event: CorporateAction, values: dict[str, Any]) -> CorporateAction:
        """For an event that will not take place, or was recorded by mistake."""
        actions.cancel_action(user=self.user, action=event, **values)
        return event

    @action(["post"], detail=True)
    @writes(Reason, gettext_lazy("%(who)s reinstated the event %(subject)s."))
    def reinstate(self, event: CorporateAction, values: dict[str, Any]) -> CorporateAction:
        """Undo a cancellation."""
        actions.reinstate_action(user=self.user, action=event, **values)
        return event

    def _require_keys_of(self, kind: str) -> None:
        if foreign := [key for key in self.request.data if key not in ("kind", "reason", *keys_of(kind))]:
            raise ApiError("invalid", ((key, _("This kind of event has no such key.")) for key in foreign))
