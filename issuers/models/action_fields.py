"""Which of a corporate action's fields each kind uses."""

from dataclasses import dataclass

from issuers.models.actions import ActionKind, ShareFigures

VALUATION_FIGURES = ("average", "average_before")
_MEETING = ("convened", "holders_told")
_ISSUE = ("by_board", "last_day_to_take_part", "made_public", "holders_told")
# They decide when holders may subscribe, and play no part in a formula.
WINDOW_FIELDS = frozenset(_MEETING + _ISSUE)
_ALWAYS = ("record_date", "resolved", "quota_value_after", "average", "valued_by", "note")


@dataclass(frozen=True)
class Shape:
    needs: tuple[str, ...] = ()
    may_have: tuple[str, ...] = ()

    @property
    def required(self) -> tuple[str, ...]:
        return ("ex_date", *self.needs)

    @property
    def fields(self) -> tuple[str, ...]:
        return self.required + self.may_have + _ALWAYS

    @property
    def class_fields(self) -> tuple[str, ...]:
        return tuple(field.name for field in ShareFigures._meta.fields if field.name in self.fields)


_PERIOD = ("period_start", "period_end")
_RIGHT = ("right", "right_value", "holders_participate")
_SHARE_COUNT = Shape(("shares_before", "shares_after"), ("treasury_before", "treasury_after", *_MEETING))
_NEW_SHARES = Shape(
    (*_PERIOD, "shares_before", "max_new_shares", "issue_price"), ("treasury_before", *_RIGHT, *_ISSUE)
)
_REDEEMED = ("amount", "shares_per_redeemed")

SHAPES = {
    ActionKind.BONUS_ISSUE: _SHARE_COUNT,
    ActionKind.SPLIT: _SHARE_COUNT,
    ActionKind.RIGHTS_ISSUE: _NEW_SHARES,
    ActionKind.UNIT_ISSUE: _NEW_SHARES,
    ActionKind.WARRANT_ISSUE: Shape(_PERIOD, (*_RIGHT, *_ISSUE)),
    ActionKind.OFFER: Shape(
        (), (*_PERIOD, *_RIGHT, "security", "first_listed", "securities_per_share", "price_paid")
    ),
    ActionKind.DIVIDEND: Shape(
        ("amount", "announced", "paid"), ("in_kind", "average_before", "profit_per_share")
    ),
    ActionKind.CAPITAL_REDUCTION: Shape(("amount",), ("reserve_fund",)),
    ActionKind.REDEMPTION: Shape(_REDEEMED, ("voluntary", "equivalent", "average_before")),
    ActionKind.BUY_BACK: Shape(_REDEEMED, ("equivalent", "average_before")),
    ActionKind.PARTIAL_DEMERGER: Shape(
        (), ("amount", "security", "securities_per_share", "announced", "registered", "average_before")
    ),
    ActionKind.CURRENCY_CHANGE: Shape(("currency", "rate")),
    ActionKind.OTHER: Shape(("note",)),
}
