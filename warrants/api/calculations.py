"""The stateless calculation. It goes straight to the rules, which read neither files nor the database."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import ValidationError
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from issuers.api.kit import ApiError, Route, contract, fields
from warrants.api.values import PositionSerializer, WorkingField
from warrants.rules.cases import Case
from warrants.rules.recalculation import calculate
from warrants.rules.values import explain


class PeriodSerializer(serializers.Serializer):
    start = fields.Day()
    end = fields.Day()


class AlternativeSerializer(PositionSerializer):
    reading = fields.Text()
    chosen = fields.Flag()


class StepSerializer(PositionSerializer):
    kind = fields.Text(help_text="The event's, or `strike_fixing`.")
    changed = fields.Flag()
    average = fields.Figure(allow_null=True)
    period = PeriodSerializer(allow_null=True)
    due = fields.Day(allow_null=True)
    clause = fields.Text(allow_blank=True)
    under_quota_value = fields.Flag()
    make_up_ratio = fields.Figure(allow_null=True)
    needs_choice = fields.Flag()
    alternatives = AlternativeSerializer(many=True)
    working = WorkingField()


class WaitingSerializer(serializers.Serializer):
    kind = fields.Text()
    ready_on = fields.Day()


class ExerciseSerializer(serializers.Serializer):
    warrants = fields.Count()
    net_strike = fields.Flag()
    shares = serializers.IntegerField()
    price = fields.Amount()
    payment = fields.Amount()
    share_capital = fields.Amount()
    premium = fields.Amount()
    working = WorkingField()


class OutcomeSerializer(PositionSerializer):
    """What `optionsbok calculate --json` prints, with the working of each step and exercise."""

    steps = StepSerializer(many=True)
    waiting = WaitingSerializer(allow_null=True, help_text="The first step that is not yet due.")
    exercises = ExerciseSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


EXAMPLE = {
    "quotes": "share",
    "company": {"quota_value": "0.10"},
    "terms": {
        "name": "TO 1",
        "shares_per_warrant": "1",
        "exercise_periods": [{"start": "2025-03-03", "end": "2025-03-14"}],
        "strike": {"price": "12"},
        "recalculation": {
            "trading_days": 25,
            "strike_step": "0.01",
            "ratio_step": "0.01",
            "dividend_trigger_percent": "0",
            "dividend_base_percent": "0",
        },
    },
    "events": [
        {
            "kind": "rights_issue",
            "ex_date": "2024-09-05",
            "period": {"start": "2024-09-09", "end": "2024-09-11"},
            "shares_before": 1000000,
            "max_new_shares": 500000,
            "issue_price": "6",
        }
    ],
    "exercises": [{"warrants": 1000}],
    "prices": {
        "share": [
            {"date": "2024-09-09", "high": "11.50", "low": "10.50"},
            {"date": "2024-09-10", "bid": "9"},
            {"date": "2024-09-11"},
        ]
    },
}


class Calculations(Route):
    stores_nothing = True
    examples = {"create": EXAMPLE}

    @contract(takes=Case, gives=OutcomeSerializer)
    def create(self, request: Request) -> Response:
        """Work out a case, which has the keys of a case file and all its prices inline. Nothing is stored."""
        case = _case(request.data)
        outcome = calculate(case, timezone.localdate())
        answer = outcome.as_json()
        parts: list[Any] = [*outcome.steps, *outcome.exercises]
        for shown, part in zip(answer["steps"] + answer["exercises"], parts, strict=True):
            shown["working"] = part.working.model_dump(mode="json")
        return Response(answer)


def _case(data: Any) -> Case:
    try:
        case = Case.model_validate(data)
    except ValidationError as error:
        problems = (
            (".".join(str(part)[:60] for part in place) or None, text) for place, text in explain(error)
        )
        raise ApiError("invalid", problems) from None
    if absent := [name for name in case.price_names() if name not in case.prices]:
        text = _('Give the rows of "%(name)s" here. No file is read.')
        raise ApiError("invalid", (("prices", text % {"name": name[:60]}) for name in absent))
    return case
