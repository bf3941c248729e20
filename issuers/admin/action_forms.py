"""The form for a corporate action, which asks only what its kind needs."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, ReasonForm, field_of
from issuers.base.forms import FigureField
from issuers.models import ActionKind, CorporateAction, Security
from issuers.models.action_fields import SHAPES

KIND_DESCRIPTIONS = {
    ActionKind.RIGHTS_ISSUE: _(
        "The shareholders may subscribe for new shares in proportion to their holdings."
    ),
    ActionKind.UNIT_ISSUE: _("The shareholders may subscribe for packages of shares and warrants."),
    ActionKind.WARRANT_ISSUE: _(
        "The shareholders may subscribe for warrants or convertibles, but no shares."
    ),
    ActionKind.DIVIDEND: _("Record every dividend, also a small one: they add up over the financial year."),
    ActionKind.BONUS_ISSUE: _("The shareholders get new shares without paying."),
    ActionKind.SPLIT: _("Each share becomes several, or several become one."),
    ActionKind.OFFER: _("The shareholders may buy, or are given, other securities or rights."),
    ActionKind.CAPITAL_REDUCTION: _("An amount is repaid on every share."),
    ActionKind.REDEMPTION: _("Some of each holder's shares are cancelled against payment."),
    ActionKind.BUY_BACK: _("The company offers to buy its own shares."),
    ActionKind.PARTIAL_DEMERGER: _("Part of the business goes to another company, against consideration."),
    ActionKind.CURRENCY_CHANGE: _("The share capital changes from one currency to another."),
    ActionKind.OTHER: _("No formula fits. The new terms are entered for each series, with reasons."),
}
LABELS = {
    (ActionKind.REDEMPTION, "amount"): _("Amount per redeemed share"),
    (ActionKind.BUY_BACK, "amount"): _("Price per share bought"),
    (ActionKind.BUY_BACK, "shares_per_redeemed"): _("Shares needed for one to be bought"),
    (ActionKind.PARTIAL_DEMERGER, "amount"): _("Consideration per share, if it is not listed"),
    (ActionKind.UNIT_ISSUE, "issue_price"): _("A unit's price, divided by its number of shares"),
    (ActionKind.OTHER, "note"): _("What happened"),
}
VALUATION, MORE = _("Valuation of the share"), _("More details")
GROUPS = [
    (_("Days"), ["ex_date", "record_date", "period_start", "period_end", "announced", "paid", "registered"]),
    (
        _("The resolution"),
        ["by_board", "resolved", "last_day_to_take_part", "convened", "made_public", "holders_told"],
        _("These days decide how late a warrant holder can subscribe and still take part."),
    ),
    (
        _("Figures"),
        [
            *("shares_before", "treasury_before", "shares_after", "treasury_after", "max_new_shares"),
            *("issue_price", "amount", "shares_per_redeemed", "currency", "rate"),
            *("in_kind", "reserve_fund", "voluntary", "equivalent"),
        ],
    ),
    (_("The right to take part"), ["right_is_traded", "right_value", "holders_participate"]),
    (
        _("If the shareholders get a listed security"),
        ["security_name", "first_listed", "securities_per_share", "price_paid"],
    ),
    (VALUATION, ["average", "average_before", "profit_per_share", "valued_by", "valuation_file"]),
    (MORE, ["quota_value_after", "note"]),
]


class ActionForm(Form):
    right_is_traded = forms.BooleanField(
        label=_("The rights are traded on a marketplace"),
        help_text=_("Some terms then use the right's own prices, which you upload like the share's."),
        required=False,
    )
    security_name = field_of(Security, "name", label=_("Name of the security"), required=False)
    valuation_file = forms.FileField(label=_("The valuation"), required=False)
    assumed_price = FigureField(
        label=_("Share price to assume in a trial"),
        help_text=_("Used where the period's prices are not in yet. Left empty, the latest price is used."),
        required=False,
        min_places=2,
    )
    groups = GROUPS

    def __init__(self, *, action: CorporateAction, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        kind = ActionKind(action.kind)
        shape = SHAPES[kind]
        for name, stand_in in (("right", "right_is_traded"), ("security", "security_name")):
            if name not in shape.fields:
                del self.fields[stand_in]
        for name in shape.fields:
            if name not in ("right", "security"):
                self.fields[name] = field_of(CorporateAction, name, required=name in shape.required)
                self.fields[name].label = LABELS.get((kind, name), self.fields[name].label)
                self.initial[name] = getattr(action, name)
        if "shares_before" in self.fields and not action.pk:
            self.fields["shares_before"].help_text = _(
                "Today's number is filled in. Check it for an older event."
            )
        for name in self.fields.keys() & {"last_day_to_take_part", "made_public"}:
            vars(self.fields[name])["shown_when"] = "by_board=on"
        self.initial.update(right_is_traded=bool(action.right), security_name=action.security)
        self.folded = (VALUATION,) * action.company.is_listed + (MORE,) * (kind != ActionKind.OTHER)

    def clean_assumed_price(self) -> Any:
        price = self.cleaned_data["assumed_price"]
        if price is not None and price <= 0:
            raise forms.ValidationError(_("The figure must be above zero."))
        return price


class CorrectionForm(ActionForm, ReasonForm):
    pass
