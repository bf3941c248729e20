"""Securities, and their daily quotes in bulk."""

from collections import Counter
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_filters.rest_framework import ChoiceFilter, FilterSet
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from issuers.api.kit import ApiError, Input, Listing, ModelInput, Output, Records, days, fields, writes
from issuers.base.errors import Refusal
from issuers.base.numbers import exact_text
from issuers.base.prices import FIGURES, DayQuote
from issuers.models import Quote, Security
from issuers.models.fields import not_negative
from issuers.services import quotes

MAX_QUOTES = 5000


class SecuritySerializer(Output):
    class Meta:
        model = Security
        fields = ["id", "name", "kind", "share_class"]


class SecurityFilters(FilterSet):
    kind = ChoiceFilter(choices=Security.Kind.choices)


class Securities(Records):
    """What quotes are kept for: each class of shares, and the rights and securities that events name."""

    queryset = Security.objects.all()
    serializer_class = SecuritySerializer
    filterset_class = SecurityFilters


class QuoteSerializer(Output):
    no_quote = fields.Flag(source="is_empty", help_text="The day had neither a trade nor a bid.")

    class Meta:
        model = Quote
        fields = ["day", *FIGURES, "no_quote", "bid_unknown"]


class NewQuoteSerializer(ModelInput):
    """All that is known of one day. A figure that is left out, null or zero is absent."""

    no_quote = fields.Flag(default=False, help_text="Confirms that the day had neither a trade nor a bid.")

    class Meta:
        model = Quote
        fields = ["day", *FIGURES, "no_quote"]
        extra_kwargs = {name: {"validators": [not_negative]} for name in FIGURES}

    def validate(self, values: dict[str, Any]) -> DayQuote:
        try:
            return quotes.typed_quote(**values)
        except Refusal as refusal:
            if refusal.field:
                raise ValidationError({refusal.field: refusal.problems}) from None
            text = _("Give high and low, or bid. For a day that had none of them, give only no_quote.")
            raise ValidationError(text) from None


class NewQuotesSerializer(Input):
    quotes = fields.Items(child=NewQuoteSerializer(), max_length=MAX_QUOTES, allow_empty=False)
    source: Any = fields.Text(max_length=100, default="API", help_text="Shown in the history of each day.")
    on_difference = fields.Choice(
        ["refuse", "keep", "replace"],
        default="refuse",
        help_text="For days stored with other figures: save nothing, keep those days, or replace them.",
    )
    service_fields = {"day": "quotes"}

    def validate_quotes(self, rows: list[DayQuote]) -> list[DayQuote]:
        counts = Counter(row.date for row in rows)
        twice = {"day": [_("A day stands more than once.")]}
        if repeated := {str(index): twice for index, row in enumerate(rows) if counts[row.date] > 1}:
            raise ValidationError(repeated)
        return rows


class StoredQuotesSerializer(serializers.Serializer):
    added = fields.Count()
    unchanged = fields.Count()
    kept = serializers.ListField(child=fields.Day(), help_text="Days that differ, and were left as stored.")
    replaced = serializers.ListField(child=fields.Day())
    alerts = fields.Count(
        help_text="Approved decisions that rest on a replaced day. The secretary is shown each."
    )


class QuoteFilters(FilterSet):
    first_day, last_day = days("day")


class Quotes(Listing):
    """A security's quotes by day. A trading day without a row is missing data."""

    queryset = Quote.objects.all()
    serializer_class = QuoteSerializer
    filterset_class = QuoteFilters
    under = (Security, "security")
    ordered_by = "day"
    examples = {
        "create": {
            "quotes": [
                {"day": "2025-06-12", "high": "12.40", "low": "11.90", "volume": "8000", "turnover": "97200"},
                {"day": "2025-06-13", "no_quote": True},
            ]
        }
    }

    @writes(
        NewQuotesSerializer,
        gettext_lazy("%(who)s imported prices for %(subject)s."),
        gives=StoredQuotesSerializer,
    )
    def create(self, security: Security, values: dict[str, Any]) -> tuple[Security | None, dict[str, Any]]:
        """Store up to 5 000 days, all or none. A day already stored with the same figures is passed over."""
        rows, on_difference = values["quotes"], values["on_difference"]
        seen = quotes.compare_quotes(security, rows)
        if seen.changed and on_difference == "refuse":
            places = {row.date: index for index, row in enumerate(rows)}
            raise ApiError(
                "quotes_differ", ((f"quotes.{places[old.date]}", _stored(old)) for old, _new in seen.changed)
            )
        replacing = seen.fingerprint if on_difference == "replace" else None
        done = quotes.store_quotes(
            user=self.user, security=security, rows=rows, source=values["source"], replacing=replacing
        )
        differing = [old.date for old, _new in seen.changed]
        return security if done.new or done.changed else None, {
            "added": len(done.new),
            "unchanged": done.unchanged,
            "kept": [] if replacing else differing,
            "replaced": differing if replacing else [],
            "alerts": len(done.approvals),
        }


def _stored(quote: DayQuote) -> str:
    figures = [f"{name} {exact_text(figure)}" for name in FIGURES if (figure := getattr(quote, name))]
    return _("%(day)s is stored with: %(figures)s.") % {
        "day": quote.date,
        "figures": ", ".join(figures) or ("bid_unknown" if quote.bid_unknown else "no_quote"),
    }
