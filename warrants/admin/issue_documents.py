"""An issue's documents, as blocks for templates/documents/issue.typ."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from issuers.base import pdf
from issuers.base.errors import Refusal
from issuers.base.numbers import show, show_amount
from warrants.admin import issue_wording as wording
from warrants.admin.issue_wording import money
from warrants.models import UnitIssue
from warrants.rules.resolutions import show_support
from warrants.rules.units import ZERO, amount_due
from warrants.services.claims import claims_of
from warrants.services.issue_decisions import allotted_outside_board
from warrants.services.issue_figures import Figures, rows_of
from warrants.services.issue_filings import filing_obstacles, needs_parent

Route = UnitIssue.Route
Block = dict[str, Any]
BLANK_ROWS = 8


class Paper(NamedTuple):
    title: str
    blocks: Iterable[Block]


def typeset(issue: UnitIssue, paper: Paper) -> bytes:
    blocks = list(paper.blocks)
    if issue.has_ended:
        blocks.insert(0, text(_("This issue has lapsed or been cancelled."), "note"))
    company = issue.company
    head = {"company": company.name, "number": company.organisation_number, "subtitle": issue.name}
    return pdf.render("issue", {**head, "title": paper.title, "blocks": blocks})


def text(words: Any, kind: str = "text") -> Block:
    return {"kind": kind, "text": words}


def heading(words: Any) -> Block:
    return text(words, "heading")


def pairs(*rows: tuple[Any, Any]) -> Block:
    return {"kind": "pairs", "pairs": [(label, value) for label, value in rows if value not in (None, "")]}


def table(header: Sequence[Any], rows: Sequence[Any], widths: Sequence[int], **more: Any) -> Block:
    """A column with the width 0 holds figures, and takes the room that they need."""
    figures = [index for index, width in enumerate(widths) if not width]
    layout = {"figures": figures, "widths": widths, "total": None, "is_signed": False}
    return {"kind": "table", "header": header, "rows": rows, **layout, **more}


def resolution(figures: Figures) -> Paper:
    issue = figures.issue
    blocks = []
    if issue.route == Route.MEETING:
        who = issue.proposer or _("The board")
        blocks.append(text(_("Proposed by: %(who)s") % {"who": who}, "small"))
    blocks += _resolution(figures)
    blocks += [
        heading(_("Dilution")),
        table(**wording.dilution_table(figures, of_most=True), widths=[1, 0, 0, 0]),
        heading(_("Majority")),
        text(wording.majority_text(figures)),
    ]
    title = _("Proposed resolution on a directed issue of %(what)s") % {
        "what": wording.what_is_issued(figures)
    }
    return Paper(title, blocks)


def annex(figures: Figures) -> Paper:
    return Paper(_("Bilaga A: who may subscribe"), _annex(figures))


def subscription_list(figures: Figures) -> Paper:
    """It contains the resolution (ABL 13:13 and 14:15)."""
    issue = figures.issue
    blocks = [
        text(_("Draft. Nobody can subscribe until the issue has been resolved."), "note")
    ] * issue.is_draft
    blocks += [heading(_("The resolution")), *_resolution(figures)]
    if figures.totals.rows:
        blocks += [heading(_("Bilaga A: who may subscribe")), *_annex(figures)[1:]]
    rows = [
        [f"{_named(row)}\n{row.subscriber.number}", row.payable.reference, show(row.max_units), "", "", ""]
        for row in rows_of(issue).filter(max_units__gt=0)
    ]
    rows += [[""] * 6] * (BLANK_ROWS if issue.eligible else 0)
    header = [_("Subscriber"), _("OCR reference"), _("At most"), _("Number"), _("Date"), _("Signature")]
    blocks += [
        {"kind": "new_page"},
        heading(_("Subscriptions")),
        text(
            _("We subscribe for the number of %(what)s at our names, on the terms of the resolution.")
            % {"what": wording.what_is_issued(figures)}
        ),
        pairs(
            (_("Last day to subscribe"), issue.last_day),
            (_("Last day to pay"), issue.due_day if issue.unit_price else None),
            (_("Account to pay to"), issue.account if issue.allows_cash else None),
        ),
        table(header, rows, [6, 0, 0, 3, 3, 5], is_signed=True),
        text(
            _(
                "The articles of association and the documents named in ABL 13:6-8 and 14:8-10 are available "
                "at the company's office."
            ),
            "small",
        ),
    ]
    return Paper(_("Subscription list"), blocks)


def set_off_statement(figures: Figures) -> Paper:
    """ABL 13:7 and 14:9."""
    issue, claims = figures.issue, list(claims_of(figures.issue))
    if not (issue.allows_set_off and claims):
        raise Refusal(_("No claim has been recorded for set-off."))
    rows = [
        [
            "\n".join(filter(None, [holder.name, holder.number, holder.city, holder.country])),
            claim.basis,
            show_amount(claim.amount),
            show_amount(claim.limit),
        ]
        for claim in claims
        for holder in [claim.holder.current]
    ]
    claimed, allowed = (sum((getattr(claim, name) for claim in claims), ZERO) for name in ("amount", "limit"))
    header = [
        _("Creditor, number and domicile"),
        _("What the claim rests on"),
        f"{_('Claim')} ({issue.currency})",
        f"{_('May be set off')} ({issue.currency})",
    ]
    introduction = _(
        "Under the resolution of %(day)s, subscribers may pay by setting off claims on the company. "
        "The board gives this account of them under ABL 13:7 and 14:9."
    )
    most = min(allowed, issue.set_off_cap or allowed)
    return Paper(
        _("Statement on set-off"),
        [
            text(introduction % {"day": issue.resolved_on}),
            table(
                header, rows, [1, 1, 0, 0], total=[_("Total"), "", show_amount(claimed), show_amount(allowed)]
            ),
            text(_("At most %(amount)s may be set off in all.") % {"amount": money(issue, most)}),
            text(
                _(
                    "The agreements behind the claims are available at the company's office. "
                    "An authorised or approved auditor is to review this statement (ABL 13:8 and 14:10)."
                )
            ),
            heading(_("The board")),
            text(_("At least half of all directors sign (ABL 8:35)."), "small"),
            {"kind": "signatures", "people": [seat.user.name for seat in issue.company.directors()]},
        ],
    )


def contract_notes(figures: Figures, rows: Sequence[Any]) -> Paper:
    """A page for each of `rows`, which come from `rows_of`."""
    if not (figures.issue.is_allotted and rows):
        raise Refusal(_("There is no contract note until the board has allotted."))
    return Paper(_("Contract note"), [block for row in rows for block in _contract_note(figures, row)][:-1])


def data_sheet(figures: Figures) -> Paper:
    """What aktiebolagsförordningen 1:14-15 and 1:18-19 ask for."""
    issue, result = figures.issue, figures.result
    if not issue.is_allotted:
        raise Refusal(_("There is nothing to file until the board has allotted."))
    blocks = [text(obstacle, "note") for obstacle in filing_obstacles(figures) if not issue.filed_on]
    vote, who = issue.vote, allotted_outside_board(issue)
    blocks += [
        text(_("Enter these facts in Bolagsverket's form or e-service. This sheet is not the filing.")),
        pairs(
            (_("Resolved by"), issue.get_route_display()),
            (_("Day of the resolution"), issue.resolved_on),
            (
                _("Authorisation registered"),
                (issue.route == Route.AUTHORISATION and issue.authorisation_registered_on) or None,
            ),
            (_("Approved by the general meeting"), issue.approved_on),
            (_("In favour, of votes cast"), vote and show_support(vote.of_votes)),
            (_("In favour, of shares represented"), vote and show_support(vote.of_shares)),
            (_("Day of the allotment") if who else _("Allotted by the board"), issue.allotted_on),
            (_("Who decided, and in which minutes"), who),
            (_("Must reach Bolagsverket by"), issue.filing_deadline),
        ),
    ]
    if result.shares:
        blocks += [heading(_("New shares")), _share_facts(figures)]
    for part, standing, each in zip(figures.parts, figures.standings, result.series, strict=True):
        blocks += [
            heading(_("Warrants of series %(series)s") % {"series": part.series}),
            pairs(
                (_("Subscribed for and allotted"), show(each.warrants)),
                (_("The capital can rise by"), money(issue, each.capital)),
                (_("Exercise period"), "\n".join(map(str, standing.terms.exercise_periods))),
            ),
        ]
    blocks += [
        heading(_("Attachments and declarations")),
        {"kind": "checklist", "items": list(_checklist(figures))},
    ]
    return Paper(_("Data sheet for Bolagsverket"), blocks)


def _resolution(figures: Figures) -> list[Block]:
    return [text(wording.preamble(figures)), {"kind": "clauses", "clauses": list(wording.clauses(figures))}]


def _named(row: Any) -> str:
    if not row.person_behind:
        return str(row)
    return _("%(person)s, through %(company)s") % {"person": row.person_behind, "company": row}


def _annex(figures: Figures) -> list[Block]:
    """It is published with the proposal, so it has no identity numbers."""
    issue = figures.issue
    rows = list(issue.rows.filter(max_units__gt=0).select_related("holder__merged_into"))
    if not rows:
        raise Refusal(_("The allotment list is empty."))
    what = wording.what_is_issued(figures)

    def line(name: str, units: int, amount: Fraction) -> list[str]:
        return [name, show(units), show_amount(amount)][: 3 if issue.unit_price else 2]

    amounts = [amount_due(row.max_units, issue.unit_price) for row in rows]
    total = line(_("Total"), figures.totals.listed, sum(amounts, ZERO))
    header = [
        _("May subscribe"),
        _("Number of %(what)s") % {"what": what},
        f"{_('Amount')} ({issue.currency})",
    ]
    introduction = _(
        "Under the resolution of %(day)s, each of these may subscribe for at most the number given."
    )
    return [
        text(introduction % {"day": issue.resolved_on}),
        table(
            header[: len(total)],
            [line(_named(row), row.max_units, amount) for row, amount in zip(rows, amounts, strict=True)],
            [1, 0, 0][: len(total)],
            total=total,
        ),
    ]


def _contract_note(figures: Figures, row: Any) -> Iterator[Block]:
    issue, holder = figures.issue, row.subscriber
    yield heading(holder.name)
    if lines := "\n".join(filter(None, [*holder.address_lines, holder.number])):
        yield text(lines)
    yield text(
        _("You have been allotted the following in the issue resolved on %(day)s.")
        % {"day": issue.resolved_on}
    )
    yield pairs(
        (_("Subscribed for"), show(row.subscribed_units) if row.subscribed_units else None),
        (_("Forfeited"), show(row.forfeited_units) if row.forfeited_units else None),
        (_("Taken over"), show(row.taken_over_units) if row.taken_over_units else None),
        (capfirst(_("Number of %(what)s") % {"what": wording.what_is_issued(figures)}), show(row.units)),
        (_("You receive"), wording.contents(figures, row.units)),
        (_("Price each"), money(issue, issue.unit_price) if issue.unit_price else _("Free of charge")),
    )
    if issue.unit_price:
        is_owed = row.owed > 0
        yield heading(pgettext("of an issue", "Payment"))
        yield pairs(
            (_("Amount"), money(issue, row.payable.amount)),
            (_("Set off"), money(issue, row.set_off) if row.set_off else None),
            (_("Paid in cash"), money(issue, row.paid) if row.paid else None),
            (_("Left to pay") if row.owed >= 0 else _("To be refunded"), money(issue, abs(row.owed))),
            (_("Payment is made"), issue.get_pays_by_display() if is_owed else None),
            (_("Last day to pay"), row.payable.due if is_owed else None),
            (_("Account to pay to"), issue.account if is_owed and issue.allows_cash else None),
            (_("OCR reference"), row.payable.reference),
        )
        if is_owed:
            yield text(_("What is not paid in time may, after a demand, be declared forfeited."), "small")
    if not issue.registered_on:
        yield text(_("The issue takes full effect when Bolagsverket has registered it."), "small")
    yield {"kind": "next_copy"}


def _share_facts(figures: Figures) -> Block:
    issue, result, paid = figures.issue, figures.result, figures.money
    for_warrants = result.paid_for_warrants
    restricted = result.premium * issue.restricted_percent / 100
    return pairs(
        (_("Share class"), str(issue.share_class)),
        (_("Subscribed for and allotted"), show(result.shares)),
        (_("Capital increase"), money(issue, result.capital)),
        (_("Quota value"), money(issue, figures.before.quota_value)),
        (_("To the unrestricted premium reserve"), money(issue, result.premium - restricted)),
        (_("To the restricted premium reserve"), money(issue, restricted) if restricted else None),
        (_("Paid in cash"), money(issue, paid.cash)),
        (_("Paid by set-off"), money(issue, paid.set_off)),
        (_("Paid in kind"), money(issue, ZERO)),
        (_("Of the payments, for warrants"), money(issue, for_warrants) if for_warrants else None),
    )


def _checklist(figures: Figures) -> Iterator[str]:
    issue, paid = figures.issue, figures.money
    if issue.route == Route.MEETING:
        yield _("A certified copy of the general meeting's minutes, with the resolution.")
    else:
        yield _("A certified copy of the board's minutes, with the resolution.")
    if issue.route == Route.APPROVAL:
        yield _("A certified copy of the minutes of the general meeting that approved it.")
    if issue.amends_articles:
        yield _("The new articles of association, and the minutes with the amendment.")
    if issue.shares_per_unit and paid.cash:
        names = {"amount": money(issue, paid.cash), "day": issue.resolved_on}
        yield _("A bank certificate in original for %(amount)s, dated %(day)s or later.") % names + (
            " " + _("A public company may give an auditor's statement instead.")
            if issue.company.is_public
            else ""
        )
    if issue.shares_per_unit and paid.set_off:
        yield _("The statement on set-off, with the agreements behind the claims.")
        yield _("The auditor's review of that statement.")
    yield _("A declaration on honour that subscription followed the resolution.")
    if figures.under_chapter_16:
        yield _("A declaration that ABL 16:2 and 16:8 have been observed.")
    if needs_parent(figures):
        yield _("A declaration that the parent company's general meeting has approved the issue (ABL 16:3).")
    yield _("The filing, signed by one director or the CEO.")
    yield _("Bolagsverket's fee, which is due on filing.")
