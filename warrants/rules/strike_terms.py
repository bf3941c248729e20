"""What the terms say of the strike: how it is fixed, and net strike."""

from typing import Annotated, Self

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import BeforeValidator, TypeAdapter, model_validator

from warrants.rules.choices import (
    EarlierEvents,
    Method,
    RoundingMode,
)
from warrants.rules.values import (
    BankDays,
    Flag,
    Invalid,
    Period,
    Positive,
    PricePeriod,
    TradingDays,
    Value,
    about,
)


class CountedPeriod(Value):
    """A measuring period that is counted back from the first exercise period."""

    trading_days: TradingDays = about(
        _("Trading days measured"), _("How many trading days the average is taken over.")
    )
    bank_days_before_exercise: BankDays = about(
        _("Bank days before exercise"),
        _("How many whole bank days lie between the measuring period and the first day of exercise."),
    )


def _either_period(data: object) -> object:
    # Chosen here, so that a fault is reported for the form that was meant and not for both.
    if isinstance(data, CountedPeriod) or (
        isinstance(data, dict) and data.keys() & CountedPeriod.model_fields
    ):
        return CountedPeriod.model_validate(data)
    return TypeAdapter(PricePeriod).validate_python(data)


class StrikeTerms(Value):
    price: Positive | None = about(
        _("Fixed strike"), _("The price of one new share, if the terms state it as an amount."), None
    )
    percent: Positive | None = about(
        _("Percentage of the average price"),
        _("Fill in instead of a fixed strike, if the strike follows from the share's price."),
        None,
    )
    method: Method = about(
        _("Average for the strike"), _("How the share's average price is measured."), Method.VWAP
    )
    period: Annotated[Period | CountedPeriod, BeforeValidator(_either_period)] | None = about(
        _("Measuring period"), _("The days whose prices decide the strike."), None
    )
    may_be_postponed: Flag = about(
        _("The measuring period may be postponed"),
        _("The board may move the period, for instance while the company has inside information."),
        False,
    )
    fixed_early: Flag = about(
        _("Early exercise moves the measuring period"),
        _("It is then counted back from the day on which a liquidation or merger opens exercise."),
        False,
    )
    floor: Positive | None = about(_("Lowest strike"), _("The strike is never fixed below this."), None)
    floor_is_quota_value: Flag = about(
        _("The lowest strike is the quota value"),
        _("Tick instead of giving an amount, and the floor follows the share's quota value."),
        False,
    )
    cap: Positive | None = about(_("Highest strike"), _("The strike is never fixed above this."), None)
    step: Positive | None = about(
        _("The fixed strike is rounded to"), _("0.01 is whole öre and 0.10 is ten öre."), None
    )
    rounding: RoundingMode = about(
        _("Rounding of the fixed strike"),
        _("Which way a figure between two steps goes."),
        RoundingMode.HALF_UP,
    )
    earlier_events: EarlierEvents = about(
        _("Events before the strike is fixed"),
        _("What happens if, say, a rights issue comes before the measuring period has ended."),
        EarlierEvents.APPLY_AFTER_FIXING,
    )

    @model_validator(mode="after")
    def _one_way_to_the_strike(self) -> Self:
        if (self.price is None) == (self.percent is None):
            raise Invalid(
                "price", gettext("Give either a fixed strike or a percentage of the average price.")
            )
        if self.percent is not None and self.period is None:
            raise Invalid("period", gettext("A strike that is a percentage needs a measuring period."))
        for key in ("period", "floor", "floor_is_quota_value", "cap"):
            if self.price is not None and getattr(self, key):
                raise Invalid(key, gettext("A fixed strike has no measuring period, floor or cap."))
        if self.floor and self.floor_is_quota_value:
            raise Invalid("floor", gettext("Give the floor as an amount or as the quota value, not both."))
        if self.floor and self.cap and self.cap < self.floor:
            raise Invalid("cap", gettext("The highest strike is below the lowest."))
        return self


class NetStrikeTerms(Value):
    trading_days: TradingDays = about(
        _("Trading days for the market price"), _("Counted from the first day of the exercise period.")
    )
    method: Method = about(
        _("Average for the market price"), _("How the share's average price is measured."), Method.DAILY_VWAP
    )
