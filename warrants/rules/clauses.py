"""Where each rule stands in a series' terms."""

from typing import Annotated, Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext, pgettext_lazy
from pydantic import Field

from warrants.rules.values import Value, about

STEP_LABELS = {
    "strike_fixing": pgettext_lazy("step", "Fixing of the strike"),
    "bonus_issue": pgettext_lazy("step", "Bonus issue"),
    "split": pgettext_lazy("step", "Split or reverse split"),
    "rights_issue": pgettext_lazy("step", "Rights issue of shares"),
    "warrant_issue": pgettext_lazy("step", "Rights issue of warrants or convertibles"),
    "unit_issue": pgettext_lazy("step", "Rights issue of units"),
    "offer": pgettext_lazy("step", "Other offer to the shareholders"),
    "dividend": pgettext_lazy("step", "Dividend"),
    "capital_reduction": pgettext_lazy("step", "Capital reduction with repayment"),
    "redemption": pgettext_lazy("step", "Redemption of shares"),
    "buy_back": pgettext_lazy("step", "Buy-back of own shares"),
    "partial_demerger": pgettext_lazy("step", "Partial demerger"),
    "currency_change": pgettext_lazy("step", "Change of currency"),
    "other": pgettext_lazy("step", "Other event"),
}

Reference = Annotated[str, Field(max_length=60)]


def cite(reference: str) -> str:
    """A bare number could be taken for a figure, so it gets its word. "§ 8 C" needs none."""
    return f"{pgettext('reference', 'clause')} {reference}" if reference[:1].isdigit() else reference


def _clause(title: Any) -> Any:
    return about(title, _("The clause's number as printed, such as 6.3 or § 8 C."), "")


class Clauses(Value):
    strike_fixing: Reference = _clause(STEP_LABELS["strike_fixing"])
    exercise: Reference = _clause(pgettext_lazy("clause", "Exercise"))
    net_strike: Reference = _clause(pgettext_lazy("terms", "Net strike"))
    bonus_issue: Reference = _clause(STEP_LABELS["bonus_issue"])
    split: Reference = _clause(STEP_LABELS["split"])
    rights_issue: Reference = _clause(STEP_LABELS["rights_issue"])
    warrant_issue: Reference = _clause(STEP_LABELS["warrant_issue"])
    offer: Reference = _clause(STEP_LABELS["offer"])
    pre_emption: Reference = _clause(pgettext_lazy("clause", "Holders' pre-emption right"))
    dividend: Reference = _clause(STEP_LABELS["dividend"])
    capital_reduction: Reference = _clause(STEP_LABELS["capital_reduction"])
    redemption: Reference = _clause(STEP_LABELS["redemption"])
    buy_back: Reference = _clause(STEP_LABELS["buy_back"])
    partial_demerger: Reference = _clause(STEP_LABELS["partial_demerger"])
    currency_change: Reference = _clause(STEP_LABELS["currency_change"])
    issuing_meeting: Reference = _clause(pgettext_lazy("clause", "Resolutions of the issuing meeting"))
    fair_adjustment: Reference = _clause(pgettext_lazy("clause", "Fair adjustment"))
    expert: Reference = _clause(pgettext_lazy("clause", "Expert's ruling"))
    rounding: Reference = _clause(pgettext_lazy("clause", "Rounding"))
    quota_value: Reference = _clause(pgettext_lazy("clause", "Quota value floor"))
    make_up: Reference = _clause(pgettext_lazy("clause", "Making up for the quota value floor"))
    exercise_period: Reference = _clause(pgettext_lazy("clause", "Exercise period"))
    insider_extension: Reference = _clause(pgettext_lazy("clause", "Extension for inside information"))
    payment: Reference = _clause(pgettext_lazy("clause", "Payment"))
    execution: Reference = _clause(pgettext_lazy("clause", "Execution and interim shares"))
    lapse: Reference = _clause(pgettext_lazy("clause", "Lapse"))
    dividend_right: Reference = _clause(pgettext_lazy("clause", "Dividends on new shares"))
    dividend_deferral: Reference = _clause(pgettext_lazy("clause", "Deferral before a dividend"))
    liquidation: Reference = _clause(pgettext_lazy("clause", "Liquidation"))
    merger: Reference = _clause(pgettext_lazy("clause", "Merger"))
    demerger: Reference = _clause(pgettext_lazy("clause", "Full demerger"))
    parent_merger: Reference = _clause(pgettext_lazy("clause", "Merger into the parent company"))
    buy_out: Reference = _clause(pgettext_lazy("clause", "Compulsory buy-out"))
    bankruptcy: Reference = _clause(pgettext_lazy("clause", "Bankruptcy"))
    reconstruction: Reference = _clause(pgettext_lazy("clause", "Company reconstruction"))
    restored: Reference = _clause(pgettext_lazy("clause", "Return of the right to subscribe"))
    notices: Reference = _clause(pgettext_lazy("clause", "Notices to holders"))
    nominees: Reference = _clause(pgettext_lazy("clause", "Nominees"))
    transfer: Reference = _clause(pgettext_lazy("clause", "Transfer"))
    amendment: Reference = _clause(pgettext_lazy("clause", "Amendment of the terms"))
    confidentiality: Reference = _clause(pgettext_lazy("clause", "Confidentiality"))

    def of(self, kind: str) -> str:
        """The clause for a kind of step; empty where no one clause covers it."""
        return getattr(self, kind, "")
