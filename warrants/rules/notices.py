"""The kinds of notice that holders get, and what a notice is made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import Any, Self

from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy

from issuers.base.numbers import ORE, round_to
from warrants.rules.exercise import whole_shares
from warrants.rules.position import Position
from warrants.rules.values import Currency, Flag, NotNegative, Positive, Value


class NoticeKind(TextChoices):
    STRIKE_FIXED = "strike_fixed", pgettext_lazy("notice", "Strike fixed")
    RECALCULATED = "recalculated", pgettext_lazy("notice", "Terms recalculated")
    EXERCISE_OPENS = "exercise_opens", pgettext_lazy("notice", "Exercise opens")
    LAST_DAYS = "last_days", pgettext_lazy("notice", "Last days to subscribe")
    TAKE_PART = "take_part", pgettext_lazy("notice", "Last day to take part in an issue")
    PRE_EMPTION = "pre_emption", pgettext_lazy("notice", "Holders' pre-emption right")
    # Also before a split, which the terms treat alike.
    BONUS_ISSUE = "bonus_issue", pgettext_lazy("notice", "Bonus issue or split")
    LIQUIDATION = "liquidation", pgettext_lazy("notice", "Liquidation")
    MERGER = "merger", pgettext_lazy("notice", "Merger")
    DEMERGER = "demerger", pgettext_lazy("notice", "Demerger")
    BUY_OUT = "buy_out", pgettext_lazy("notice", "Compulsory buy-out")
    # The reminder after a merger into the parent, or a buy-out, has been announced.
    NEW_LAST_DAY = "new_last_day", pgettext_lazy("notice", "New last day")
    RESTORED = "restored", pgettext_lazy("notice", "Right to subscribe restored")
    AMENDED = "amended", pgettext_lazy("notice", "Terms amended")
    FREE_TEXT = "free_text", pgettext_lazy("notice", "Other notice")


# By the key that the wording's placeholders are stored with.
FACT_LABELS = {
    "company": pgettext_lazy("notice", "Company"),
    "series": pgettext_lazy("notice", "Series"),
    "event": pgettext_lazy("notice", "Event"),
    "strike": pgettext_lazy("notice", "Strike"),
    "strike_before": pgettext_lazy("notice", "Earlier strike"),
    "ratio": pgettext_lazy("notice", "Shares per warrant"),
    "ratio_before": pgettext_lazy("notice", "Earlier shares per warrant"),
    "floor": pgettext_lazy("notice", "Lowest strike"),
    "cap": pgettext_lazy("notice", "Highest strike"),
    "average": pgettext_lazy("notice", "The share's average price"),
    "measured": pgettext_lazy("notice", "Measuring period"),
    "decided": pgettext_lazy("notice", "Decided on"),
    "applies_from": pgettext_lazy("notice", "Applies from"),
    "exercise_period": pgettext_lazy("notice", "Exercise period"),
    "last_day": pgettext_lazy("notice", "Last day to subscribe"),
    "account": pgettext_lazy("notice", "Account to pay to"),
    "send_to": pgettext_lazy("notice", "Send the form to"),
    "cut_off": pgettext_lazy("notice", "Last day to subscribe and take part"),
    "meeting": pgettext_lazy("notice", "Day of the general meeting"),
    "signing": pgettext_lazy("notice", "Day of the signing"),
    "record_day": pgettext_lazy("notice", "Record date"),
    "shares_before": pgettext_lazy("notice", "Shares in the company before"),
    "shares_after": pgettext_lazy("notice", "Shares in the company after"),
    "new_shares": pgettext_lazy("notice", "Most new shares"),
    "issue_price": pgettext_lazy("notice", "Price per new share"),
    "issue_period": pgettext_lazy("notice", "Period to subscribe or apply"),
    "announced": pgettext_lazy("notice", "Announced on"),
    "early_until": pgettext_lazy("notice", "Last day for early exercise"),
    "clause": pgettext_lazy("notice", "Clause in the terms"),
}
PLACEHOLDERS = {key: f"{{{key}}}" for key in FACT_LABELS}


class Rate(Value):
    """What a holder's own figures are worked out from. `is_deemed` is for a pre-emption right."""

    strike: Positive | None
    ratio: NotNegative
    currency: Currency
    is_deemed: Flag = False

    @classmethod
    def of(cls, position: Position, period: int) -> Self:
        return cls(
            strike=position.strike_in(period), ratio=position.shares_per_warrant, currency=position.currency
        )

    def shares(self, warrants: int) -> int:
        return whole_shares(warrants, self.ratio)

    def payment(self, warrants: int) -> Fraction | None:
        if self.strike is None or self.is_deemed:
            return None
        return round_to(self.shares(warrants) * self.strike, ORE, "up")


@dataclass(frozen=True, kw_only=True)
class Content:
    """A notice as the record gives it, in the language that was active.

    The secretary may reword `subject` and `text`, which hold placeholders where a figure goes. `facts` and
    `statements` are what the clause requires, and are not hers to change.
    """

    subject: str
    text: str
    facts: Mapping[str, object]  # by key in FACT_LABELS; an empty one is left out
    statements: Sequence[str] = ()
    more_facts: Sequence[tuple[str, str]] = ()  # label and value, with no placeholder
    summary_heading: str = ""  # set where the clause asks for an account that only she can write


@dataclass(frozen=True, kw_only=True)
class Cause:
    """It calls for a notice from `first` to `last`. If `essence` changes afterwards, so does a correction."""

    key: str
    kind: str
    describe: Callable[[], Content]
    rate: Rate
    essence: object = None
    links: dict[str, Any] = field(default_factory=dict)  # the notice's fields
    first: date = date.min
    last: date = date.max
    due: date | None = None
    is_told: bool = False  # by the event's or the procedure's own record
    register_day: date = date.max
