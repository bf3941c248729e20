"""The resolution in words: all that ABL 13:4, 14:4 and 14:6 ask for, as numbered clauses."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from issuers.base.numbers import show, show_amount, show_percent, show_ratio
from warrants.models import UnitIssue, UnitPart
from warrants.rules.units import SeriesOutcome
from warrants.services.issue_figures import Figures
from warrants.services.terms import Standing

Route, PaysBy = UnitIssue.Route, UnitIssue.PaysBy
Clause = tuple[str, str]


def money(issue: UnitIssue, amount: Fraction) -> str:
    return f"{show_amount(amount)}\N{NO-BREAK SPACE}{issue.currency}"


def contents(figures: Figures, units: int = 1) -> str:
    """As in "3 shares and 2 warrants of series TO 3"."""
    issue, items = figures.issue, []
    if shares := units * issue.shares_per_unit:
        items.append(ngettext("%(count)s share", "%(count)s shares", shares) % {"count": show(shares)})
    for part in figures.parts:
        count = units * part.per_unit
        text = ngettext(
            "%(count)s warrant of series %(series)s", "%(count)s warrants of series %(series)s", count
        )
        items.append(text % {"count": show(count), "series": part.series})
    return str(get_text_list([*items], pgettext("in a unit", "and")))


def is_bundled(figures: Figures) -> bool:
    """A unit of one share or one warrant is not called a unit in documents."""
    return figures.issue.shares_per_unit + sum(part.per_unit for part in figures.parts) != 1


def what_is_issued(figures: Figures) -> str:
    if is_bundled(figures):
        return pgettext("what is issued", "units")
    if figures.parts:
        return pgettext("what is issued", "warrants")
    return pgettext("what is issued", "shares")


def preamble(figures: Figures) -> str:
    issue = figures.issue
    names = {
        "company": issue.company.name,
        "number": issue.company.organisation_number,
        "day": issue.resolved_on,
        "count": show(issue.max_units),
        "what": what_is_issued(figures),
        "given": issue.authorised_on or "…",
        "registered": issue.authorisation_registered_on or "…",
    }
    texts: dict[str, str] = {
        Route.MEETING: _("The general meeting of %(company)s, %(number)s, resolves on %(day)s"),
        Route.AUTHORISATION: _(
            "Under the authorisation given on %(given)s and registered on %(registered)s, the board of "
            "%(company)s, %(number)s, resolves on %(day)s"
        ),
        Route.APPROVAL: _(
            "Subject to the general meeting's approval, the board of %(company)s, %(number)s, "
            "resolves on %(day)s"
        ),
    }
    ending = _("on a directed issue of at most %(count)s %(what)s, on these terms.")
    return f"{texts[issue.route]} {ending}" % names


def clauses(figures: Figures) -> Iterator[Clause]:
    issue = figures.issue
    yield from _size(figures)
    who = issue.eligible or _("Those named in Bilaga A, each for at most the number given there.")
    if issue.eligible and figures.totals.rows:
        who += " " + _("Named subscribers are listed in Bilaga A.")
    yield (
        _("Right to subscribe"),
        _("The shareholders' pre-emption right is set aside.")
        + " "
        + _("These may subscribe: %(who)s") % {"who": who},
    )
    yield _("Reasons for the departure"), issue.reasons or "…"
    yield pgettext("clause", "Price"), " ".join(_price(figures))
    if issue.unit_price:
        yield _("Basis for the price"), issue.price_basis or "…"
    yield _("Share premium"), _premium(issue)
    text = _("Subscription is made on a subscription list from %(first)s up to and including %(last)s.")
    yield (
        pgettext("clause", "Subscription"),
        text % {"first": issue.first_day, "last": issue.resolved_last_day},
    )
    basis = issue.allotment_basis or _(
        "If more is subscribed for than the issue holds, it is shared in proportion to the subscriptions. "
        "What is left over goes to the largest remainders."
    )
    yield (
        pgettext("clause", "Allotment"),
        _("The board allots, and never more than the maximum.") + " " + basis,
    )
    if issue.unit_price:
        yield pgettext("of an issue", "Payment"), " ".join(_payment(issue))
    if issue.may_extend:
        yield (
            pgettext("clause", "Extension"),
            _("The board may extend the periods for subscription and payment."),
        )
    for part, standing in zip(figures.parts, figures.standings, strict=True):
        yield (
            _("Exercise of %(series)s") % {"series": part.series},
            " ".join(_exercise(issue, part, standing)),
        )
    yield (
        pgettext("clause", "Dividends"),
        issue.dividend_terms
        or _(
            "A new share carries dividends from the first record date after it has been registered with "
            "Bolagsverket and entered in the share register."
        ),
    )
    if issue.amends_articles:
        text = _("The resolution presupposes that the limits in the articles of association are amended.")
        yield _("Articles of association"), text
    if issue.other_terms:
        yield _("Other terms"), issue.other_terms
    yield (
        _("Adjustments"),
        _("The board, or whoever it appoints, may make such small changes as the registration calls for."),
    )


def majority_text(figures: Figures) -> str:
    if figures.issue.route == Route.AUTHORISATION:
        return _("The board resolves under its authorisation, so no general meeting votes on the issue.")
    if figures.under_chapter_16:
        return _(
            "Chapter 16 of the Companies Act applies. The general meeting's resolution needs at least nine "
            "tenths of both the votes cast and the shares represented."
        )
    return _(
        "The general meeting's resolution needs at least two thirds of both the votes cast and the shares "
        "represented."
    )


def dilution_table(figures: Figures, *, of_most: bool = False) -> dict[str, Any]:
    result = figures.most if of_most else figures.result
    found = figures.dilution(result)
    labels: dict[str, str] = {}
    if result.shares:
        labels |= {"shares": _("Shares, after the issue"), "votes": _("Votes, after the issue")}
    if result.warrants:
        labels |= {
            "shares_in_all": _("Shares, after full exercise"),
            "votes_in_all": _("Votes, after full exercise"),
        }
    return {
        "header": [_("Dilution"), pgettext("dilution", "New"), _("New / (old + new)"), _("New / old")],
        "rows": [
            [
                label,
                show(found[key].new),
                show_percent(found[key].of_total_after, 2),
                show_percent(found[key].of_total_before, 2),
            ]
            for key, label in labels.items()
        ],
    }


def _size(figures: Figures) -> Iterator[Clause]:
    issue, most = figures.issue, figures.most
    if is_bundled(figures):
        text = _(
            "A unit holds %(contents)s. Only whole units can be subscribed for and allotted. "
            "Their parts are separate once issued."
        )
        yield pgettext("clause", "Units"), text % {"contents": contents(figures)}
    if most.shares:
        text = _(
            "The share capital is increased by at most %(capital)s, through at most %(count)s new shares "
            "(%(share_class)s) with a quota value of %(quota_value)s."
        )
        names = {"capital": money(issue, most.capital), "count": show(most.shares)}
        quota_value = money(issue, figures.before.quota_value)
        yield _("New shares"), text % {**names, "share_class": issue.share_class, "quota_value": quota_value}
    for part, each in zip(figures.parts, most.series, strict=True):
        yield _("Warrants of series %(series)s") % {"series": part.series}, _warrants(issue, part, each)
    if most.shares and most.warrants:
        text = _("If all is subscribed for and exercised, the share capital rises by at most %(capital)s.")
        yield pgettext("clause", "In all"), text % {"capital": money(issue, most.capital_in_all)}
    if issue.min_units:
        text = _("The resolution lapses unless at least %(contents)s are subscribed for.")
        text %= {"contents": contents(figures, issue.min_units)}
        if least := issue.min_units * issue.shares_per_unit * figures.before.quota_value:
            text += " " + _("The least increase is %(capital)s.") % {"capital": money(issue, least)}
        yield _("Minimum"), text


def _warrants(issue: UnitIssue, part: UnitPart, most: SeriesOutcome) -> str:
    text = _(
        "At most %(count)s warrants are issued. On exercise the share capital can rise by at most "
        "%(capital)s, through %(shares)s new shares (%(share_class)s), before any recalculation."
    )
    return text % {
        "count": show(most.warrants),
        "capital": money(issue, most.capital),
        "shares": show(most.shares),
        "share_class": part.series.share_class,
    }


def _price(figures: Figures) -> Iterator[str]:
    issue = figures.issue
    if issue.unit_price and is_bundled(figures):
        yield _("A unit costs %(price)s.") % {"price": money(issue, issue.unit_price)}
    if (per_share := figures.unit.price_per_share) is not None:
        yield _("The price per share is %(price)s.") % {"price": money(issue, per_share)}
    for part in figures.parts:
        names = {"series": part.series, "price": money(issue, part.price)}
        if part.price:
            yield _("The price per warrant of series %(series)s is %(price)s.") % names
        else:
            yield _("The warrants of series %(series)s are free of charge.") % names


def _premium(issue: UnitIssue) -> str:
    if not issue.restricted_percent:
        return _(
            "What is paid for a share above its quota value goes to the unrestricted share premium reserve."
        )
    text = _(
        "Of what is paid for a share above its quota value, %(restricted)s per cent goes to the restricted "
        "share premium reserve and %(unrestricted)s per cent to the unrestricted one."
    )
    return text % {
        "restricted": show(issue.restricted_percent),
        "unrestricted": show(100 - issue.restricted_percent),
    }


def _payment(issue: UnitIssue) -> Iterator[str]:
    texts: dict[str, str] = {
        PaysBy.CASH: _("Payment is made in cash by %(day)s."),
        PaysBy.SET_OFF: _(
            "Payment is made by %(day)s, by set-off against the subscriber's claim on the company."
        ),
        PaysBy.BOTH: _(
            "Payment is made by %(day)s, in cash or by set-off against the subscriber's claim on the company."
        ),
    }
    yield texts[issue.pays_by] % {"day": issue.resolved_due_day}
    if issue.allows_set_off:
        if issue.set_off_cap:
            yield _("At most %(amount)s may be set off in all.") % {"amount": money(issue, issue.set_off_cap)}
        yield _("The claims are given in the statement on set-off.")


def _exercise(issue: UnitIssue, part: UnitPart, standing: Standing) -> Iterator[str]:
    position, terms = standing.position, standing.terms
    yield _("Shares per warrant: %(ratio)s.") % {"ratio": show_ratio(position.shares_per_warrant)}
    for number, period in enumerate(terms.exercise_periods, 1):
        names = {"first": period.start, "last": period.end}
        if strike := position.strike_in(number):
            text = _(
                "Shares can be subscribed for from %(first)s up to and including %(last)s, at %(price)s each."
            )
            yield text % {**names, "price": money(issue, strike)}
        else:
            yield _("Shares can be subscribed for from %(first)s up to and including %(last)s.") % names
    if position.strike is None and terms.strike.percent:
        text = _(
            "The price is %(percent)s per cent of the share's average price in the measuring period that the "
            "terms give, and never below the quota value."
        )
        yield text % {"percent": show(terms.strike.percent)}
        if position.floor:
            yield _("It is at least %(price)s.") % {"price": money(issue, position.floor)}
        if position.cap:
            yield _("It is at most %(price)s.") % {"price": money(issue, position.cap)}
    yield _("The full terms of series %(series)s, with their recalculation rules, are annexed.") % {
        "series": part.series
    }
