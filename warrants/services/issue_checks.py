"""What stands in the way of resolving an issue, and what is only worth a second look."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.numbers import MAX_COUNT, show, show_amount
from issuers.services.access import require_reason
from issuers.services.capital import outside_articles
from warrants.models import UnitIssue, UnitPart
from warrants.models.payments import MAX_MONEY
from warrants.services.holdings import totals as register_totals
from warrants.services.issue_figures import Figures
from warrants.services.terms import last_day

Route, State = UnitIssue.Route, UnitIssue.State
PRIVATE_OFFER_LIMIT = 200  # ABL 1:7


class Obstacle(NamedTuple):
    """`page` is the issue's page on which it is mended."""

    text: str
    page: str = "edit"


def obstacles(figures: Figures) -> list[Obstacle]:
    issue = figures.issue
    found = []
    if not figures.parts and not issue.shares_per_unit:
        found.append(
            Obstacle(_("A unit holds neither shares nor warrants. Add its warrants."), "add_warrants")
        )
    if not figures.totals.rows and not issue.eligible:
        text = _("Nobody may subscribe yet. Enter the allotment list, or say in words who may.")
        found.append(Obstacle(text, "import_list"))
    if issue.rows.filter(max_units__gt=issue.max_units).exists():
        found.append(Obstacle(_("A row of the list has more units than the whole issue."), "list"))
    if issue.allows_set_off and not issue.claims.exists():
        found.append(
            Obstacle(_("Set-off needs a statement of the claims (ABL 13:7). Record them."), "claims")
        )
    if figures.parts or issue.shares_per_unit:
        found += map(Obstacle, figures.unit.price_problems())
    found += map(Obstacle, [*_wording(issue), *_authorisation(issue), *chapter_16_problems(figures)])
    found += (Obstacle(text, "change") for text in _series(figures))
    if not issue.amends_articles:
        advice = _("Amend the articles first, or at the same meeting.")
        found += (Obstacle(f"{text} {advice}") for text in beyond_articles(figures))
    return found


def cautions(figures: Figures) -> Iterator[str]:
    issue, totals = figures.issue, figures.totals
    if issue.amends_articles:
        yield from beyond_articles(figures)
    if totals.listed > issue.max_units:
        text = _("The list adds up to %(listed)s units, and the issue has %(most)s. Not all can get theirs.")
        yield text % {"listed": show(totals.listed), "most": show(issue.max_units)}
    if not issue.company.is_public and totals.rows > PRIVATE_OFFER_LIMIT:
        yield _("A private company may not, as a rule, make an offer to more than 200 people (ABL 1:7).")
    if (
        figures.is_bound_by_chapter_16
        and not figures.under_chapter_16
        and issue.rows.filter(directors__isnull=False).exists()
    ):
        yield _(
            "A director is, or represents, a subscriber, but no row is marked as a director or close to one. "
            "If it is the director, or a company that they control, mark it: nine tenths are then needed."
        )
    for part in figures.parts:
        if issue.is_draft and part.enlarges and not has_warrants(part):
            text = _(
                "%(series)s has no warrants in the register, yet this issue is marked as adding to them. "
                "Its maximum would go from %(now)s to %(then)s. If the series is new, take the mark away."
            )
            now = part.series.max_warrants
            yield text % {"series": part.series, "now": show(now), "then": show(now + part.most_warrants)}


def beyond_articles(figures: Figures) -> list[str]:
    """The limits are tested after the issue, and if they hold then, after full exercise."""
    company, before, most = figures.issue.company, figures.before, figures.most
    for when, capital, shares in [
        (_("After the issue:"), most.capital, most.shares),
        (_("After full exercise:"), most.capital_in_all, most.shares_in_all),
    ]:
        broken = outside_articles(
            company, share_capital=before.capital + capital, shares=before.shares + shares
        )
        if shares and broken:
            return [f"{when} {text}" for text in broken]
    return []


def chapter_16_problems(figures: Figures) -> Iterator[str]:
    """Asked again whenever a subscriber is marked after the resolution."""
    issue = figures.issue
    if not figures.under_chapter_16:
        return
    if issue.route == Route.AUTHORISATION:
        yield _(
            "An issue to directors, employees or people close to them must be resolved or approved by the "
            "general meeting. An authorisation is not enough (ABL 16:2)."
        )
    if issue.vote:
        why = _("Chapter 16 applies to the issue.")
        yield from (f"{why} {text}" for text in issue.vote.shortfalls(figures.majority))


def size_problems(issue: UnitIssue) -> list[str]:
    per_unit = [issue.shares_per_unit, *(issue.parts.values_list("per_unit", flat=True) if issue.pk else ())]
    if max(1, *per_unit) * issue.max_units > MAX_COUNT or issue.max_units * issue.unit_price > MAX_MONEY:
        return [_("The issue is too large. Check the number of units, their contents and the price.")]
    return []


def other_issues(part: UnitPart) -> list[UnitIssue]:
    """The issues that stand and that have warrants of the same series."""
    standing = (State.RESOLVED, State.ALLOTTED, State.FILED, State.REGISTERED)
    return list(
        UnitIssue.objects.filter(parts__series=part.series, state__in=standing).exclude(pk=part.issue_id)
    )


def has_warrants(part: UnitPart) -> bool:
    return bool(register_totals(part.series).issued or other_issues(part))


def _wording(issue: UnitIssue) -> Iterator[str]:
    if not issue.reasons:
        yield _("Give the reasons for departing from the shareholders' pre-emption right (ABL 13:4, 14:4).")
    if issue.unit_price and not issue.price_basis:
        yield _("Give the basis for the price (ABL 13:4, 14:4).")


def _authorisation(issue: UnitIssue) -> Iterator[str]:
    if issue.route != Route.AUTHORISATION:
        return
    given, registered, ends = issue.authorised_on, issue.authorisation_registered_on, issue.authorisation_ends
    if not (given and registered and ends):
        yield _("Give the days on which the authorisation was given, was registered and ends.")
    elif not given <= registered <= issue.resolved_on:
        yield _("The board cannot use an authorisation until it has been given and registered (ABL 13:37).")
    elif ends < issue.resolved_on:
        yield _("The authorisation ends on %(day)s, before the resolution.") % {"day": ends}
    if not issue.authorises_departure:
        yield _("The authorisation must allow a departure from pre-emption (ABL 13:36).")
    if issue.allows_set_off and not issue.authorises_set_off:
        yield _("The authorisation must allow payment by set-off (ABL 13:36).")
    if issue.amends_articles:
        yield _("An authorisation covers only issues that fit the articles as they are (ABL 13:35).")


def _series(figures: Figures) -> Iterator[str]:
    issue, quota_value = figures.issue, figures.before.quota_value
    for part, standing in zip(figures.parts, figures.standings, strict=True):
        position = standing.position
        names = {"series": part.series, "quota_value": show_amount(quota_value)}
        if last_day(standing.terms) < issue.last_day:
            yield _("The exercise of %(series)s ends before the subscription for units does.") % names
        if any(
            strike and strike < quota_value for strike in (position.strike, *position.period_strikes.values())
        ):
            yield _("The strike of %(series)s is below the quota value, %(quota_value)s (ABL 14:6).") % names
        if not part.enlarges and has_warrants(part):
            yield _("%(series)s already has warrants. Mark that this issue adds to them.") % names
        if part.enlarges and issue.resolved_on < part.series.issued_on:
            yield _("%(series)s is younger than this issue, which therefore cannot add to it.") % names


def require_state(issue: UnitIssue, *states: str) -> None:
    if issue.state not in states:
        text = _("That cannot be done as the issue now stands (%(state)s).")
        raise Refusal(text % {"state": issue.get_state_display().lower()})


def reason_once_resolved(issue: UnitIssue, reason: str) -> str | None:
    return reason.strip() or None if issue.is_draft else require_reason(reason)
