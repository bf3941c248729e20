"""Drafts of press releases, in the active language. They name no holder."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from issuers.base.numbers import show, show_amount, show_percent
from warrants.rules.exercise import whole_shares
from warrants.rules.filings import Outcome
from warrants.rules.notice_texts import NewFigures, figures
from warrants.rules.notices import Rate
from warrants.rules.values import Period
from warrants.rules.wording import money


@dataclass(frozen=True)
class Release:
    headline: str
    paragraphs: list[str]

    def __str__(self) -> str:
        return "\n\n".join([self.headline, *filter(None, self.paragraphs)]) + "\n"


def for_new_figures(
    step: NewFigures, *, company: str, series: str, period: int, days: Period, outstanding: int
) -> Release:
    before, after = figures(step.before, period), figures(step.after, period)
    words = {
        **after,
        "company": company,
        "series": series,
        "event": step.event,
        "strike_before": before["strike"],
        "ratio_before": before["ratio"],
        "day": step.applies_from,
    }
    if step.event:
        headline = _("%(company)s recalculates warrants of series %(series)s")
        lead = _(
            "%(company)s has recalculated the warrants of series %(series)s under their terms, because of "
            "this event: %(event)s. The strike is %(strike)s (before: %(strike_before)s), and the number of "
            "shares per warrant is %(ratio)s (before: %(ratio_before)s). The figures apply from %(day)s."
        )
    else:
        headline = _("%(company)s has fixed the strike for warrants of series %(series)s at %(strike)s")
        lead = _(
            "%(company)s has fixed the strike for the warrants of series %(series)s at %(strike)s per share. "
            "The number of shares per warrant is %(ratio)s."
        )
    paragraphs = [lead % words]
    if step.is_reversal:
        paragraphs.append(_("The event was cancelled, so its recalculation has been undone."))
    elif step.replaces:
        paragraphs.append(_("The figures replace those decided on %(day)s.") % {"day": step.replaces})
    if step.average and step.measured:
        basis = {"period": step.measured, "price": money(step.average, step.before.currency)}
        paragraphs.append(_("The share's average price during %(period)s was %(price)s.") % basis)
    paragraphs.append(
        _("The exercise period is %(start)s – %(end)s.") % {"start": days.start, "end": days.end}
    )
    rate = Rate.of(step.after, period)
    if outstanding and (proceeds := rate.payment(outstanding)):
        text = _(
            "If all %(warrants)s outstanding warrants are used, at most %(shares)s new shares are issued, "
            "and the company receives at most %(proceeds)s before costs."
        )
        totals = {"warrants": show(outstanding), "shares": show(whole_shares(outstanding, rate.ratio))}
        paragraphs.append(text % {**totals, "proceeds": money(proceeds, rate.currency)})
    return Release(headline % words, paragraphs)


def for_outcome(outcome: Outcome, *, company: str, series: str, is_preliminary: bool) -> Release:
    words = {
        "company": company,
        "series": series,
        "warrants": show(outcome.warrants),
        "share": show_percent(outcome.share_of_series),
        "shares": show(outcome.shares),
        "proceeds": money(outcome.proceeds, outcome.currency),
        "set_off": money(outcome.set_off, outcome.currency),
        "shares_before": show(outcome.shares_before),
        "shares_after": show(outcome.shares_after),
        "capital": money(outcome.capital, outcome.currency),
        "capital_before": show_amount(outcome.capital_before),
        "capital_after": money(outcome.capital_after, outcome.currency),
        "dilution": show_percent(outcome.dilution),
    }
    paragraphs = [
        _(
            "%(warrants)s warrants of series %(series)s, or %(share)s of those issued, have been used to "
            "subscribe for %(shares)s new shares in %(company)s. The subscriptions amount to %(proceeds)s "
            "before costs."
        ),
        _("Of this, %(set_off)s is paid by set-off.") if outcome.set_off else "",
        _(
            "The number of shares increases by %(shares)s, from %(shares_before)s to %(shares_after)s. The "
            "share capital increases by %(capital)s, from %(capital_before)s to %(capital_after)s. The "
            "dilution is %(dilution)s, counted as new shares over all shares afterwards."
        ),
        _("The outcome is preliminary.") if is_preliminary else "",
    ]
    headline = _("%(company)s announces the outcome of the exercise of warrants of series %(series)s")
    return Release(headline % words, [paragraph % words for paragraph in paragraphs])
