"""Holders, and what they hold."""

from contextlib import suppress
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters.rest_framework import FilterSet
from rest_framework import serializers

from issuers.api.kit import (
    ApiError,
    FlagFilter,
    IdFilter,
    Listing,
    ModelInput,
    Output,
    Records,
    TextFilter,
    fields,
    writes,
)
from issuers.base.identity import mask, parse_identity
from issuers.models import Role
from warrants.models import Balance, Holder, Series
from warrants.services import holder_search, holders
from warrants.services.holdings import holdings_by_holder


class IdentityNumber(fields.Text):
    def __init__(self) -> None:
        super().__init__(
            allow_blank=True, help_text="A person's last digits are masked for a reader's token."
        )

    def to_representation(self, value: str) -> str:
        return mask(value) if value and not self.context["view"].is_secretary else value


class CurrentHolder(serializers.IntegerField):
    """A record goes on pointing at a merged duplicate. The API names the holder that remains."""

    def to_representation(self, value: Any) -> int:
        return value.merged_into_id or value.pk


class HolderFilter(IdFilter):
    """A holder and the duplicates that were merged into it are one, whichever of their ids is given."""

    def filter(self, records: QuerySet[Any], holder: int | None) -> QuerySet[Any]:
        if holder is None:
            return records
        found = Holder.objects.filter(pk=holder).first()
        return self.among(records, list(found.aliases().values_list("pk", flat=True)) if found else [])

    def among(self, records: QuerySet[Any], aliases: list[int]) -> QuerySet[Any]:
        return records.filter(holder__in=aliases)


class HolderSerializer(Output):
    identity_number = IdentityNumber()
    foreign_id = IdentityNumber()

    class Meta:
        model = Holder
        fields = ["id", *holders.DETAILS, "merged_into"]


class NewHolderSerializer(ModelInput):
    class Meta:
        model = Holder
        fields = holders.DETAILS


class HolderChangeSerializer(ModelInput):
    reason = fields.Text(required=False, help_text="Kept in the history.")

    class Meta:
        model = Holder
        fields = [*holders.DETAILS, "reason"]


class HolderFilters(FilterSet):
    search = TextFilter(
        method="matching",
        help_text=(
            "A name, a date of birth, an e-mail address, an account or an identity number. "
            "A reader's token cannot search by a number that is masked."
        ),
    )
    is_merged = FlagFilter("merged_into", "isnull", exclude=True, help_text="A duplicate of another holder.")

    def matching(self, records: QuerySet[Holder], _name: str, text: str) -> QuerySet[Holder]:
        found = holder_search.search(records, text)
        if self.request.auth.role == Role.SECRETARY:
            return found
        # A thousand guesses would give away the four digits that are masked.
        with suppress(ValueError):
            if parse_identity(text, timezone.localdate()).kind != "organisation":
                problem = gettext("Search by the date of birth. The rest of the number is masked.")
                raise ApiError("forbidden", [("search", problem)])
        return found.exclude(foreign_id=text.upper()).exclude(duplicates__foreign_id=text.upper())


class Holders(Records):
    """Those who hold, or have held, the company's warrants."""

    queryset = Holder.objects.all()
    serializer_class = HolderSerializer
    filterset_class = HolderFilters
    examples = {
        "create": {"name": "Anna Exempel", "email": "anna@example.se"},
        "partial_update": {"address": "Storgatan 1", "postcode": "111 22", "city": "Stockholm"},
    }
    reads_logged_as = _("%(who)s read details of holders.")

    @writes(NewHolderSerializer, _("%(who)s added the holder %(subject)s."), status=201)
    def create(self, values: dict[str, Any]) -> Holder:
        """Add a holder. Two cannot have the same identity number."""
        return holders.create_holder(user=self.user, company=self.company, **values)

    @writes(HolderChangeSerializer, _("%(who)s changed the details of %(subject)s."))
    def partial_update(self, holder: Holder, values: dict[str, Any]) -> Holder:
        """Change the details that are sent."""
        return holders.update_holder(user=self.user, holder=holder, **values)


class HoldingSerializer(serializers.Serializer):
    holder = HolderSerializer()
    warrants = fields.Count()


class HoldingFilters(FilterSet):
    holder = HolderFilter()


class Holdings(Listing):
    """The register: everyone who held warrants of the series at the end of a day, by the holder's id."""

    queryset = Balance.objects.all()
    serializer_class = HoldingSerializer
    filterset_class = HoldingFilters
    under = (Series, "series")
    dated = ("list",)
    ordered_by = "holder_id"
    reads_logged_as = _("%(who)s read the register of holders of %(subject)s.")

    def get_queryset(self) -> QuerySet[Any]:
        return holdings_by_holder(self.parent, self.as_of)
