"""What the terms say of recalculation."""

from django.utils.translation import gettext_lazy as _

from warrants.rules.choices import (
    DemergerThreshold,
    Equivalence,
    Method,
    Recalculator,
    RightValue,
    RoundingMode,
    SubscriptionRight,
    TreasuryEvent,
    UnlistedDividend,
    Valuer,
)
from warrants.rules.values import (
    BankDays,
    Flag,
    NotNegative,
    Positive,
    TradingDays,
    Value,
    about,
)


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
