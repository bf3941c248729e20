"""A series' terms as data. Every field has a translated `title` and `description`, for the guided form."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from pydantic import BeforeValidator, Field, TypeAdapter, model_validator

from warrants.rules.choices import (
    DemergerThreshold,
    EarlierEvents,
    Equivalence,
    Method,
    Reading,
    Recalculator,
    RightValue,
    RoundingMode,
    SubscriptionRight,
    TreasuryEvent,
    UnlistedDividend,
    Valuer,
)
from warrants.rules.clauses import Clauses
from warrants.rules.exercise_terms import CutOffTerms, ExerciseTerms, HolderTerms, NoticeTerms
from warrants.rules.procedure_terms import FinalDayTerms, LiquidationTerms, PlanTerms
from warrants.rules.spans import Span
from warrants.rules.values import (
    Day,
    Flag,
    Invalid,
    Name,
    NotNegative,
    Period,
    Positive,
    PricePeriod,
    Value,
    about,
)

TradingDays = Annotated[int, Field(strict=True, ge=1, le=250)]
BankDays = Annotated[int, Field(strict=True, ge=0, le=250)]


class ExercisePeriod(Period):
    strike: Positive | None = about(
        _("Strike in this period"), _("Leave empty unless this period has a strike of its own."), None
    )
    after_report: Span | None = about(
        _("Length, if a report opens the period"),
        _("The period then runs from the day after the report is published, within the two dates."),
        None,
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


class RecalculationTerms(Value):
    trading_days: TradingDays = about(
        _("Trading days in an average"),
        _("The length of the averaging period after a dividend, a reduction or a demerger."),
    )
    method: Method = about(
        _("Average in recalculations"), _("How the share's average price is measured."), Method.HIGH_LOW
    )
    strike_step: Positive = about(
        _("A recalculated strike is rounded to"), _("0.01 is whole öre and 0.10 is ten öre.")
    )
    foreign_strike_step: Positive | None = about(
        _("In another currency than SEK, to"), _("Leave empty if the rounding is the same."), None
    )
    strike_rounding: RoundingMode = about(
        _("Rounding of a recalculated strike"),
        _("Which way a figure between two steps goes."),
        RoundingMode.HALF_UP,
    )
    ratio_step: Positive | None = about(
        _("Shares per warrant are rounded to"),
        _("0.01 is two decimals; leave empty if the terms do not round the number."),
        None,
    )
    ratio_rounding: RoundingMode = about(
        _("Rounding of shares per warrant"),
        _("Which way a figure between two steps goes."),
        RoundingMode.HALF_UP,
    )
    strike_only: Flag = about(
        _("Only the strike is recalculated"), _("The number of shares per warrant never changes."), False
    )
    due_bank_days: BankDays | None = about(
        _("Bank days until the new terms are due"),
        _("Counted from the end of the averaging period; leave empty if the terms give no day."),
        None,
    )
    exclude_treasury_shares: tuple[TreasuryEvent, ...] = about(
        _("Treasury shares are left out of"), _("The formulas that ignore shares held by the company."), ()
    )
    own_class_only: Flag = about(
        _("Only the series' own share class counts"),
        _("The formulas then use that class's number of shares, and not the whole company's."),
        False,
    )
    subscription_right: SubscriptionRight = about(
        _("Value of the right in an issue of shares"),
        _("The theoretical value follows from the issue price and the number of new shares."),
        SubscriptionRight.THEORETICAL,
    )
    warrant_right: RightValue = about(
        _("Value of the right in an issue of warrants or convertibles"),
        _("Whether the right's own market prices count, or a value that the company works out."),
        RightValue.AS_GIVEN,
    )
    offer_right: RightValue = about(
        _("Value of another offer to the shareholders"),
        _("Whether market prices of the right or the security count, or an assessed value."),
        RightValue.AS_GIVEN,
    )
    dividend_trigger_percent: NotNegative = about(
        _("Dividends count when above (%)"),
        _("The year's dividends as a percentage of the share price; 0 if every dividend counts."),
    )
    dividend_base_percent: NotNegative = about(
        _("Holders are compensated for the part above (%)"),
        _("Usually the same percentage; 0 if the whole dividend is compensated."),
    )
    dividends_in_kind: Flag = about(
        _("The dividend clause covers dividends in kind"),
        _("Otherwise a dividend in kind is treated as an offer to the shareholders."),
        False,
    )
    dividend_due_by_payment: Flag = about(
        _("New terms are due by the dividend's payment day"),
        _("The working then points out when that day comes before the averaging period has ended."),
        False,
    )
    unlisted_dividend: UnlistedDividend = about(
        _("Dividend on an unlisted share"),
        _("What a dividend does while the share has no market price."),
        UnlistedDividend.FORMULA,
    )
    reserve_fund: Flag = about(
        _("Repayment from the reserve fund counts"),
        _("It is then treated like a reduction of the share capital."),
        False,
    )
    voluntary_redemption: Equivalence = about(
        _("A voluntary redemption"),
        _("Whether a redemption that shareholders may decline leads to a recalculation."),
        Equivalence.IF_EQUIVALENT,
    )
    buy_back: Equivalence = about(
        _("A buy-back of own shares"),
        _("Whether the company's purchase of its own shares leads to a recalculation."),
        Equivalence.IF_EQUIVALENT,
    )
    demerger_threshold: DemergerThreshold = about(
        _("The dividend threshold applies to a partial demerger"),
        _("Some terms only refer to the dividend clause, and leave this open."),
        DemergerThreshold.NONE,
    )
    demerger_once_registered: Flag = about(
        _("A partial demerger counts only once registered"),
        _("The recalculation then waits for Bolagsverket's registration."),
        False,
    )
    currency_clause: Flag = about(
        _("The terms cover a change of currency"),
        _("Without such a clause the strike is still converted, with a warning."),
        True,
    )
    quota_value_undertaking: Flag = about(
        _("Undertaking on the quota value"),
        _("The company has promised to do nothing that takes the strike under the quota value."),
        False,
    )
    compensate_below_quota_value: Flag = about(
        _("More shares make up for the quota value floor"),
        _("If the strike cannot be lowered enough, a higher number of shares per warrant is proposed."),
        False,
    )
    recalculated_by: Recalculator = about(
        _("Who recalculates"), _("Who determines the new terms."), Recalculator.COMPANY
    )
    unlisted_valuer: Valuer = about(
        _("Who values an unlisted share"),
        _("That value replaces the average price in the formulas."),
        Valuer.INDEPENDENT,
    )
    adjustment_needs_written_consent: Flag = about(
        _("A fair adjustment needs the board's written consent"),
        _("A fair adjustment replaces a formula that fails or gives an unfair result."),
        False,
    )
    expert_review: Flag = about(
        _("Holders may ask for an expert's ruling"),
        _("A holder who disputes a recalculation can have an independent expert decide, for all holders."),
        False,
    )

    @property
    def has_dividend_threshold(self) -> bool:
        return bool(self.dividend_trigger_percent or self.dividend_base_percent)


class NetStrikeTerms(Value):
    trading_days: TradingDays = about(
        _("Trading days for the market price"), _("Counted from the first day of the exercise period.")
    )
    method: Method = about(
        _("Average for the market price"), _("How the share's average price is measured."), Method.DAILY_VWAP
    )


class Terms(Value):
    format: Literal[1] = about(
        _("Format version"), _("The version of the format that the terms are stored in."), 1
    )
    name: Name = about(_("Name of the series"), _("As the terms call it, such as TO 3 or 2025/2028."))
    shares_per_warrant: Positive = about(
        pgettext_lazy("terms", "Shares per warrant"),
        _("How many new shares one warrant gives at the outset, such as 1 or 1/3."),
    )
    exercise_periods: Annotated[tuple[ExercisePeriod, ...], Field(max_length=50)] = about(
        pgettext_lazy("terms", "Exercise periods"), _("The days on which holders may subscribe for shares.")
    )
    issuing_meeting: Day | None = about(
        _("Meeting whose resolutions do not count"),
        _("Give the day of the meeting that issued the warrants, if the terms exempt what it resolved."),
        None,
    )
    strike: StrikeTerms = about(pgettext_lazy("terms", "Strike"), _("What a holder pays for each new share."))
    recalculation: RecalculationTerms = about(
        pgettext_lazy("terms", "Recalculation"),
        _("How holders are compensated for issues, dividends and other events."),
    )
    net_strike: NetStrikeTerms | None = about(
        pgettext_lazy("terms", "Net strike"),
        _("Holders may choose to get fewer shares and pay only their quota value."),
        None,
    )
    exercise: ExerciseTerms = about(
        pgettext_lazy("clause", "Subscription and payment"),
        _("How a holder subscribes and pays, and what the new shares give."),
        ExerciseTerms(),
    )
    cut_offs: CutOffTerms = about(
        pgettext_lazy("clause", "Subscription around issues and dividends"),
        _("How early a holder must subscribe to take part, and what happens to a later notice."),
        CutOffTerms(),
    )
    liquidation: LiquidationTerms = about(
        pgettext_lazy("clause", "Liquidation"),
        _("A resolution to liquidate stops exercise. Holders are told first, and may subscribe early."),
        LiquidationTerms(),
    )
    merger: PlanTerms = about(
        pgettext_lazy("clause", "Merger"), _("The company is absorbed by another one."), PlanTerms()
    )
    demerger: PlanTerms = about(
        pgettext_lazy("clause", "Full demerger"),
        _("All assets and debts go to other companies, and the company is dissolved."),
        PlanTerms(),
    )
    parent_merger: FinalDayTerms = about(
        pgettext_lazy("clause", "Merger into the parent company"),
        _("A parent that owns every share absorbs the company, without a general meeting."),
        FinalDayTerms(),
    )
    buy_out: FinalDayTerms = about(
        pgettext_lazy("clause", "Compulsory buy-out"),
        _("The Companies Act's block during arbitration always applies. Some terms add a new last day."),
        FinalDayTerms(),
    )
    notices: NoticeTerms = about(
        pgettext_lazy("clause", "Notices to holders"),
        _("How the company must reach the holders."),
        NoticeTerms(),
    )
    holders: HolderTerms = about(
        pgettext_lazy("clause", "Holders and amendments"),
        _("Who counts as a holder, and how the terms can be changed."),
        HolderTerms(),
    )
    clauses: Clauses = about(
        _("Clause references"), _("Where each rule stands in the terms; shown in the working."), Clauses()
    )
    readings: tuple[Reading, ...] = about(
        _("Faults in the printed terms"), _("Each reading is shown to the board when it matters."), ()
    )

    @model_validator(mode="after")
    def _periods_follow_each_other(self) -> Self:
        if not self.exercise_periods:
            raise Invalid("exercise_periods", gettext("Give at least one exercise period."))
        for index, (earlier, later) in enumerate(pairwise(self.exercise_periods), 1):
            if later.start <= earlier.end:
                raise Invalid(
                    ("exercise_periods", index),
                    gettext("Each exercise period must start after the one before it has ended."),
                )
        return self
