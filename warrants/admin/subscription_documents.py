"""The documents of an exercise, as blocks for templates/documents/issue.typ."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from issuers.admin.decisions import deciding_meeting, roll_of
from issuers.base.numbers import show, show_amount, show_percent, show_ratio
from issuers.models import Stance
from warrants.admin.issue_documents import Block, Paper, heading, pairs, table, text
from warrants.admin.subscription_steps import allotted_rows, allotted_totals
from warrants.models import Filing, Series, ShareAllotment, Subscription
from warrants.rules.choices import DividendRight
from warrants.rules.wording import money
from warrants.services import filings
from warrants.services.subscription_rates import Rates
from warrants.services.subscriptions import exercise_details
from warrants.services.windows import Windows

LINE = "…" * 24


def subscription_form(series: Series, notice: Subscription | None = None) -> Paper:
    """Blank, or filled in from a notice. It is itself a subscription list under ABL 14:32."""
    details, rates = exercise_details(series), Rates(series)
    terms = rates.windows.facts.terms_on(notice.received_on if notice else rates.today)
    exercise = terms.exercise
    if notice:
        holder, has_price = notice.subscriber, notice.price is not None
        entered = [
            holder.name,
            holder.number,
            ", ".join(holder.address_lines),
            notice.account,
            show(notice.warrants),
            show(notice.shares),
            money(notice.amount, notice.currency) if has_price else "",
        ]
    labels = [_("Name"), _("Identity number"), _("Address"), _("Account for the new shares")]
    labels += [_("Warrants used"), _("New shares"), _("Subscription amount")]
    rows = [
        (label, value or LINE) for label, value in zip(labels, entered if notice else [""] * 7, strict=True)
    ]
    if exercise.certificates_handed_in and not series.with_euroclear:
        rows.append(
            (_("Certificates handed in"), ", ".join(map(str, notice.certificates if notice else ())) or LINE)
        )
    if terms.net_strike:
        asks = (_("Yes") if notice.net_strike else _("No")) if notice else f"{_('Yes')} / {_('No')}"
        rows.append((_("Net strike is requested"), asks))
    within = exercise.payment_within
    payment = _("Within %(time)s of the notice") % {"time": within} if within else _("With the notice")
    blocks = [
        *_resolution(rates, notice),
        heading(_("The subscription")),
        pairs(*rows),
        heading(_("Payment")),
        pairs(
            (_("Last day to pay"), (notice and notice.payable.due) or payment),
            (_("Account to pay to"), details.account),
            (_("OCR reference"), notice and notice.payable.reference),
            (
                _("Set off"),
                money(notice.set_off_used, notice.currency) if notice and notice.claim_amount else None,
            ),
            (_("Send the form to"), details.send_to or "\n".join(series.company.address_lines)),
        ),
        text(
            _(
                "I subscribe for the shares above on the terms of the series. The subscription is binding, "
                "and the form must reach the company within the exercise period. Only whole shares can be "
                "subscribed for."
            )
        ),
        {"kind": "signatures", "people": [_("Place and date"), _("Signature")]},
    ]
    return Paper(_("Subscription form"), blocks)


def subscription_list(series: Series, notices: Sequence[Subscription]) -> Paper:
    rows = [
        [
            show(each.number),
            "\n".join(filter(None, (each.subscriber.name, each.subscriber.number))),
            str(each.received_on),
            show(each.warrants),
            show(each.shares) + "*" * (each.is_preliminary or each.is_held),
            "–" if each.price is None else money(each.amount, each.currency),
        ]
        for each in notices
    ]
    warrants, shares, amount = (
        sum(getattr(each, name) for each in notices) for name in ("warrants", "shares", "amount")
    )
    currencies = {each.currency for each in notices}
    total = [
        "",
        _("Total"),
        "",
        show(warrants),
        show(shares),
        money(amount, *currencies) if len(currencies) == 1 else "",
    ]
    header = [
        _("No."),
        _("Subscriber"),
        _("Received on"),
        _("Warrants used"),
        _("New shares"),
        _("Subscription amount"),
    ]
    blocks = [
        *_resolution(Rates(series)),
        heading(_("Subscriptions")),
        table(header, rows, [0, 1, 0, 0, 0, 0], total=total),
    ]
    if any(each.is_preliminary or each.is_held for each in notices):
        blocks.append(
            text(_("* Held or preliminary: the figures may change when new terms are fixed."), "small")
        )
    blocks.append(text(_("The signed forms of the subscribers belong with this list."), "small"))
    return Paper(_("Subscription list"), blocks)


def minutes(allotment: ShareAllotment, listed: list[dict[str, Any]]) -> Paper:
    """`listed` is all of its rows, or those that go in one file."""
    decision, series, totals = allotment.decision, allotment.series, allotted_totals(allotment)
    meeting, roll, rows = deciding_meeting(decision), roll_of(decision), allotted_rows(listed)
    names = {
        "series": series,
        "day": series.issued_on,
        "share_class": series.share_class,
        "warrants": show(totals["warrants"]),
        "shares": show(totals["shares"]),
        "amount": money(totals["amount"], totals["currency"]),
        "set_off": money(totals["claim_amount"], totals["currency"]),
    }
    subscribed = _(
        "Holders have used %(warrants)s warrants of series %(series)s, issued under the resolution of "
        "%(day)s, to subscribe for %(shares)s new shares (%(share_class)s). The payment, %(amount)s, has "
        "been made."
    )
    clauses = [
        (_("Subscription"), subscribed % names),
        (_("Allotment"), _("The board allots the shares to the subscribers as listed below (ABL 14:36).")),
        (
            _("Recalculation"),
            _(
                "If the terms are recalculated with effect for a subscription, the allotment covers the "
                "number of shares that then follows, and the payment is settled accordingly."
            ),
        ),
    ]
    if totals["claim_amount"]:
        allowed = _(
            "The board allows %(set_off)s to be paid by set-off. It finds this suitable, not contrary to "
            "the issue resolution, and without harm to the company or its creditors (ABL 14:48)."
        )
        claims = "".join(
            f"\n{row['holder']}: {show_amount(row['claim_amount'])}, {row['claim']}"
            for row in rows
            if row["claim_amount"]
        )
        clauses.append((_("Set-off"), allowed % names + claims))
    next_step = _(
        "The shares are to be entered in the share register as interim shares, and filed with Bolagsverket."
    )
    clauses.append((_("Execution"), next_step))
    blocks = [] if decision.is_approved else [text(_("The board has not approved this allotment."), "note")]
    present = [seat for seat in roll if seat["stance"] in (Stance.APPROVE, Stance.REJECT, Stance.ABSTAIN)]
    signers = sorted(
        present or [seat for seat in roll if seat["stance"] != Stance.CONFLICT],
        key=lambda seat: not seat["is_chair"],
    )
    header = [
        _("No."),
        _("Subscriber"),
        _("Warrants used"),
        _("New shares"),
        _("Price per share"),
        _("Subscription amount"),
    ]
    lines = [
        [
            show(row["number"]),
            row["holder"].name,
            show(row["warrants"]),
            show(row["shares"]),
            show_amount(row["price"]),
            show_amount(row["amount"]),
        ]
        for row in rows
    ]
    blocks += [
        pairs(
            (_("Decided"), decision.decided_on),
            (
                _("How it was decided"),
                decision.decided_on and (_("At a meeting") if meeting else _("By a vote without a meeting")),
            ),
            *((seat["name"], " ".join([str(seat["words"]), seat["comment"]])) for seat in roll),
        ),
        heading(_("The board's decision")),
        {"kind": "clauses", "clauses": clauses},
        {
            "kind": "signatures",
            "people": [_("Keeper of the minutes"), *((seat["name"], _("Attested")) for seat in signers[:2])],
        },
        heading(_("Allotted shares")),
        *(
            [text(_("The list is in several files. The total is for all of them."), "small")]
            * (len(listed) < len(allotment.rows))
        ),
        table(
            header,
            lines,
            [0, 1, 0, 0, 0, 0],
            total=["", _("Total"), names["warrants"], names["shares"], "", show_amount(totals["amount"])],
        ),
        text(f"{_('Fingerprint')}: {decision.fingerprint}", "small"),
    ]
    return Paper(_("Board minutes: allotment of new shares"), blocks)


def data_sheet(filing: Filing) -> Paper:
    """What ABL 14:43 and aktiebolagsförordningen 1:22 ask for."""
    series, notices, windows = filing.series, filing.subscriptions.all(), Windows(filing.series)
    outcome = filings.outcome_of(series, notices)
    deadline, _advised = filings.deadlines(windows, notices) or (None, None)
    decided = notices.order_by("allotment__decision__decided_on").values_list(
        "allotment__decision__decided_on", flat=True
    )

    def sum_of(amount: Fraction) -> str:
        return money(amount, outcome.currency)

    remarks = [] if filing.registered_on else [*filings.obstacles(filing), *filings.warnings(filing, outcome)]
    blocks = [
        *(text(remark, "note") for remark in remarks),
        text(
            _(
                "These are the facts to enter in Bolagsverket's form or e-service. This sheet is not the "
                "filing."
            )
        ),
        pairs(
            (_("The warrants were resolved on"), series.issued_on),
            (_("Exercise"), _periods(windows)),
            (_("Allotted by the board"), ", ".join(map(str, decided.distinct()))),
            (_("Must reach Bolagsverket by"), f"{deadline} (ABL 14:43)"),
            (_("Filed on"), filing.filed_on),
            (_("Registered on"), filing.registered_on),
        ),
        heading(_("New shares")),
        pairs(
            (_("Share class"), str(series.share_class)),
            (_("Warrants used"), f"{show(outcome.warrants)} ({show_percent(outcome.share_of_series)})"),
            (_("Subscribed for and paid in full"), show(outcome.shares)),
            (_("Capital increase"), sum_of(outcome.capital)),
            (_("To the share premium reserve"), sum_of(outcome.premium)),
            (_("Paid in cash"), sum_of(outcome.cash)),
            (_("Paid by set-off"), sum_of(outcome.set_off) if outcome.set_off else None),
        ),
        table(
            ["", _("Before"), _("After")],
            [
                [_("Number of shares"), show(outcome.shares_before), show(outcome.shares_after)],
                [_("Share capital"), sum_of(outcome.capital_before), sum_of(outcome.capital_after)],
            ],
            [1, 0, 0],
        ),
        text(
            _("Dilution, as new shares of all shares afterwards: %(percent)s.")
            % {"percent": show_percent(outcome.dilution)}
        ),
        heading(_("Attachments and declarations")),
        {
            "kind": "checklist",
            "items": list(_checklist(filing, sum_of(outcome.cash), outcome.cash, outcome.set_off)),
        },
    ]
    return Paper(_("Data sheet for Bolagsverket"), blocks)


def _checklist(filing: Filing, in_words: str, cash: Fraction, set_off: Fraction) -> Iterator[str]:
    if cash:
        certificate = _("A bank certificate in original for %(amount)s.") % {"amount": in_words}
        instead = _("A public company may give an auditor's statement instead.")
        yield f"{certificate} {instead}" if filing.company.is_public else certificate
    if set_off:
        yield _("An auditor's statement that the shares paid by set-off are paid in full (ABL 14:49).")
    yield _("A declaration on honour that subscription followed the resolution.")
    yield _("The filing, signed by one director or the CEO.")
    yield _("Bolagsverket's fee, which is due on filing.")


def _periods(windows: Windows) -> str:
    return "\n".join(f"{period.start} – {period.end}" for period in windows.life().periods)


def _resolution(rates: Rates, notice: Subscription | None = None) -> Iterator[Block]:
    """The list must contain the resolution, and say where the papers are (ABL 14:32)."""
    series, today = rates.series, rates.today
    details, terms = exercise_details(series), rates.windows.facts.terms_on(today)
    period = rates.windows.on(today).period
    basis = rates.basis(Subscription(received_on=today, period=period))
    rate = notice.rate if notice else basis.rate
    by_execution = terms.exercise.dividends_from == DividendRight.EXECUTION
    yield pairs(
        (_("The warrants were resolved on"), series.issued_on),
        (_("Exercise"), _periods(rates.windows)),
        (_("Shares per warrant"), f"{show_ratio(rate.shares_per_warrant)} ({series.share_class})"),
        (
            _("Price per share"),
            _("The strike is not fixed yet") if rate.price is None else money(rate.price, rate.currency),
        ),
        (
            _("Dividends"),
            _("From the first record date after execution")
            if by_execution
            else _("From the first record date after registration"),
        ),
    )
    if notice.is_preliminary if notice else basis.awaited:
        yield text(_("A recalculation is under way. The price and the number of shares may change."), "note")
    if details.resolution:
        yield heading(_("The resolution"))
        yield text(details.resolution.replace("\r\n", "\n"))
    else:
        yield text(
            _("The issue resolution and the terms are an annex to this document, and part of it."), "small"
        )
    papers = _(
        "The articles of association, the latest annual report with any audit report, and the board's "
        "account of later events with any auditor's statement, are available at: %(place)s."
    )
    yield text(papers % {"place": details.papers_at or _("the company's office")}, "small")
