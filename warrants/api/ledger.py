"""The movements that the register is made of."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import ChoiceFilter, FilterSet
from rest_framework import serializers
from rest_framework.decorators import action

from issuers.api.kit import IdFilter, ModelInput, Output, Reason, Records, days, described, fields, writes
from warrants.api.holders import CurrentHolder, HolderFilter
from warrants.models import Movement
from warrants.models.ledger import Kind
from warrants.services import ledger
from warrants.services.movements import STATED_KINDS, record_movement

MAX_CERTIFICATES = 100


def certificate_numbers() -> fields.Items:
    return fields.Items(
        child=fields.Count(),
        max_length=MAX_CERTIFICATES,
        required=False,
        help_text="The numbers of those handed in.",
    )


class MovementSerializer(Output):
    source = CurrentHolder(allow_null=True, help_text="Who gave them.")  # type: ignore[assignment]
    target = CurrentHolder(allow_null=True, help_text="Who got them.")
    reversed_by = serializers.IntegerField(source="reversal.pk", allow_null=True)

    class Meta:
        model = Movement
        fields = [
            *("id", "series", "number", "day", "kind", "source", "target", "warrants", "price", "note"),
            *("reverses", "reversed_by", "created_at"),
        ]
        extra_kwargs = described(
            number="Its place in the series' ledger. Movements apply by `day`, and within a day by this.",
            reverses="A reversal has the day of this movement and runs the other way, so neither counts.",
        )


class NewMovementSerializer(ModelInput):
    kind = fields.Choice(
        [kind.value for kind in STATED_KINDS],
        help_text=(
            "An issue has a `target` and a transfer both holders. The others have a `source`. A buy-back may "
            "name a subsidiary as `target`. A cancellation, an exercise and a lapse need a `note`."
        ),
    )
    certificates = certificate_numbers()

    class Meta:
        model = Movement
        fields = ["series", "kind", "day", "source", "target", "warrants", "price", "note", "certificates"]


class EitherSide(HolderFilter):
    def among(self, records: QuerySet[Any], aliases: list[int]) -> QuerySet[Any]:
        return records.filter(Q(source__in=aliases) | Q(target__in=aliases))


class MovementFilters(FilterSet):
    series = IdFilter()
    holder = EitherSide(help_text="As `source` or `target`.")
    kind = ChoiceFilter(choices=Kind.choices)
    first_day, last_day = days("day")


class Movements(Records):
    """The ledger, in the order in which it was written. A movement is never edited."""

    queryset = Movement.objects.select_related("source", "target", "reversal")
    serializer_class = MovementSerializer
    filterset_class = MovementFilters
    examples = {
        "create": {
            "series": 1,
            "kind": "transfer",
            "day": "2025-06-13",
            "source": 1,
            "target": 2,
            "warrants": 10,
        }
    }
    reads_logged_as = _("%(who)s read movements in the register.")

    @writes(NewMovementSerializer, _("%(who)s recorded the movement %(subject)s."), status=201)
    def create(self, values: dict[str, Any]) -> Movement:
        """Record a movement that has happened. `exercise` is for one that was handled outside Optionsbok."""
        return record_movement(user=self.user, **values)

    @action(["post"], detail=True)
    @writes(Reason, _("%(who)s reversed a movement, with %(subject)s."), status=201)
    def reverse(self, movement: Movement, values: dict[str, Any]) -> Movement:
        """Put a mistake right. The answer is the reversal."""
        return ledger.reverse_movement(user=self.user, movement=movement, **values)
