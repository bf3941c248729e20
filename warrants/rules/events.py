"""What a company does that may change its warrants. Keys that end in `_quotes` name a price series."""

from typing import Annotated, Literal, Self, get_args

from django.utils.translation import gettext as _
from pydantic import BeforeValidator, Field, TypeAdapter, model_validator

from warrants.rules.values import (
    Count,
    Currency,
    Day,
    Figure,
    Flag,
    Invalid,
    Name,
    NotNegative,
    Positive,
    PositiveCount,
    PricePeriod,
    Value,
    must_be_one_of,
    refusing,
)

# By the exercise period's number, from 1. Only periods with a strike of their own are listed.
PeriodStrikes = dict[int, Positive]


class Adjustment(Value):
    """Entered figures that replace the formula's. A figure that is left out is the formula's."""

    kind: Literal["fair", "expert"] = "fair"
    strike: Positive | None = None
    shares_per_warrant: Positive | None = None
    floor: Positive | None = None
    cap: Positive | None = None
    period_strikes: PeriodStrikes = {}
    reason: Annotated[str, Field(min_length=1, max_length=10_000)]
    by: Annotated[str, Field(max_length=500)] = ""

    @model_validator(mode="after")
    def _has_figures(self) -> Self:
        if not (self.strike or self.shares_per_warrant or self.floor or self.cap or self.period_strikes):
            raise Invalid("strike", _("An adjustment needs at least one figure."))
        return self


class BaseEvent(Value):
    kind: str
    ex_date: Day
    record_date: Day | None = None
    resolved: Day | None = None
    average: Positive | None = None
    valued_by: Annotated[str, Field(max_length=500)] = ""
    quota_value_after: Positive | None = None
    holders_participate: Flag = False
    reading: Literal["rights_issue", "warrant_issue", "without_threshold", "with_threshold"] | None = None
    adjustment: Adjustment | None = None

    @model_validator(mode="after")
    def _reading_fits_the_kind(self) -> Self:
        if self.reading and self.reading not in READINGS.get(self.kind, ()):
            raise Invalid("reading", _("This kind of event has no such reading."))
        return self

    def price_names(self) -> list[str]:
        return [name for key in ("right_quotes", "security_quotes") if (name := getattr(self, key, None))]


# Where two results are shown. The first is used until the board has chosen.
READINGS = {
    "unit_issue": ("rights_issue", "warrant_issue"),
    "partial_demerger": ("without_threshold", "with_threshold"),
}


def _check_treasury(key: str, treasury: int, shares: int) -> None:
    if treasury >= shares:
        raise Invalid(key, _("The company's own shares must be fewer than all its shares."))


def _check_needed(event: BaseEvent, given: str, *needed: str) -> None:
    for key in needed:
        if getattr(event, given) is not None and getattr(event, key) is None:
            raise Invalid(key, _("A value is needed here, since %(key)s is given.") % {"key": given})


class ShareCountChange(BaseEvent):
    kind: Literal["bonus_issue", "split"]
    shares_before: PositiveCount
    shares_after: PositiveCount
    treasury_before: Count = 0
    treasury_after: Count = 0

    @model_validator(mode="after")
    def _counts_agree(self) -> Self:
        _check_treasury("treasury_before", self.treasury_before, self.shares_before)
        _check_treasury("treasury_after", self.treasury_after, self.shares_after)
        if self.kind == "bonus_issue" and self.shares_after < self.shares_before:
            raise Invalid("shares_after", _("A bonus issue cannot lower the number of shares."))
        return self


class RightsIssue(BaseEvent):
    """For units, `max_new_shares` counts their shares and `issue_price` is a unit's price per share."""

    kind: Literal["rights_issue", "unit_issue"]
    period: PricePeriod
    shares_before: PositiveCount
    max_new_shares: PositiveCount
    issue_price: NotNegative
    treasury_before: Count = 0
    right_quotes: Name | None = None
    right_value: NotNegative | None = None

    @model_validator(mode="after")
    def _counts_agree(self) -> Self:
        _check_treasury("treasury_before", self.treasury_before, self.shares_before)
        return self


class WarrantIssue(BaseEvent):
    kind: Literal["warrant_issue"]
    period: PricePeriod
    right_quotes: Name | None = None
    right_value: NotNegative | None = None


class Offer(BaseEvent):
    kind: Literal["offer"]
    period: PricePeriod | None = None
    right_quotes: Name | None = None
    right_value: Figure | None = None
    security_quotes: Name | None = None
    first_listed: Day | None = None
    securities_per_share: Positive | None = None
    price_paid: NotNegative | None = None

    @model_validator(mode="after")
    def _has_a_period(self) -> Self:
        _check_needed(self, "right_quotes", "period")
        _check_needed(self, "security_quotes", "first_listed", "securities_per_share")
        if self.period is None and self.first_listed is None:
            raise Invalid("period", _("Give the application period, or the security's first listed day."))
        return self


class Dividend(BaseEvent):
    kind: Literal["dividend"]
    amount: NotNegative
    announced: Day | None = None
    paid: Day | None = None
    average_before: Positive | None = None
    in_kind: Flag = False
    profit_per_share: Figure | None = None

    @model_validator(mode="after")
    def _announced_first(self) -> Self:
        if self.announced and self.announced > self.ex_date:
            raise Invalid("announced", _("The proposal cannot be announced after the ex-date."))
        return self


class CapitalReduction(BaseEvent):
    kind: Literal["capital_reduction"]
    amount: NotNegative
    reserve_fund: Flag = False


class Redemption(BaseEvent):
    """`equivalent` is the board's finding on a buy-back or a voluntary redemption."""

    kind: Literal["redemption", "buy_back"]
    amount: NotNegative
    shares_per_redeemed: Figure
    average_before: Positive | None = None
    voluntary: Flag = False
    equivalent: Flag | None = None

    @model_validator(mode="after")
    def _some_shares_remain(self) -> Self:
        if self.shares_per_redeemed <= 1:
            raise Invalid("shares_per_redeemed", _("Must be more than %(limit)s.") % {"limit": 1})
        return self


class PartialDemerger(BaseEvent):
    kind: Literal["partial_demerger"]
    amount: NotNegative | None = None
    security_quotes: Name | None = None
    securities_per_share: Positive | None = None
    registered: Day | None = None
    announced: Day | None = None
    average_before: Positive | None = None

    @model_validator(mode="after")
    def _one_consideration(self) -> Self:
        _check_needed(self, "security_quotes", "securities_per_share")
        if self.amount is not None and self.security_quotes:
            raise Invalid(
                "amount", _("Give the consideration as an amount or as a listed security, not both.")
            )
        return self


class CurrencyChange(BaseEvent):
    kind: Literal["currency_change"]
    currency: Currency
    rate: Positive


class OtherEvent(BaseEvent):
    """No formula fits, so it needs an adjustment."""

    kind: Literal["other"]


AnyEvent = (
    ShareCountChange
    | RightsIssue
    | WarrantIssue
    | Offer
    | Dividend
    | CapitalReduction
    | Redemption
    | PartialDemerger
    | CurrencyChange
    | OtherEvent
)

EVENT_MODELS: dict[str, type[AnyEvent]] = {
    kind: model for model in get_args(AnyEvent) for kind in get_args(model.model_fields["kind"].annotation)
}


def _by_kind(data: object) -> AnyEvent:
    if isinstance(data, AnyEvent):
        return data
    kind = data.get("kind") if isinstance(data, dict) else None
    if not isinstance(kind, str) or kind not in EVENT_MODELS:
        unknown = _('"%(kind)s" is not a kind of event.') % {"kind": str(kind)[:60]} + " " if kind else ""
        raise Invalid("kind", unknown + must_be_one_of(", ".join(EVENT_MODELS)))
    return EVENT_MODELS[kind].model_validate(data)


Event = Annotated[AnyEvent, Field(discriminator="kind"), BeforeValidator(_by_kind)]
EVENT: TypeAdapter[AnyEvent] = TypeAdapter(Event)


def parse_event(data: object) -> AnyEvent:
    """Raises `Refusal`. A form uses `EVENT.validate_python` with `explain` instead."""
    with refusing():
        return EVENT.validate_python(data)
