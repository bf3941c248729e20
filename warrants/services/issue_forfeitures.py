"""Declaring unpaid units forfeited, and letting someone take them over. The board decides both."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.base.numbers import exact_text, show
from issuers.models import BoardDecision, User
from issuers.services.access import act_on, store
from issuers.services.decisions import Matter
from warrants.models import Allotment, Holder, Payable, UnitIssue
from warrants.rules.units import unpaid_units
from warrants.services import allotments
from warrants.services.batches import refuse_any
from warrants.services.claims import give_back_excess
from warrants.services.issue_checks import chapter_16_problems, require_state
from warrants.services.issue_decisions import Content, decided_in_time, put_question, question_of
from warrants.services.issue_figures import Figures
from warrants.services.payments import balance_of, require_past

State = UnitIssue.State


def unpaid_in(row: Allotment) -> int:
    balance = balance_of(row.payable)
    return unpaid_units(row.units, row.issue.unit_price, balance.paid + balance.set_off)


def title_of(matter: str, issue: UnitIssue, name: str) -> str:
    """Only the title names the subscriber. No hash covers it, so the name can be erased."""
    if matter == Forfeit.name:
        return _("%(issue)s: forfeiture of the units of %(name)s") % {"issue": issue, "name": name}
    return _("%(issue)s: %(name)s takes over forfeited units") % {"issue": issue, "name": name}


@transaction.atomic
def propose_forfeiture(*, user: User, row: Allotment, units: int, demanded_on: date) -> BoardDecision:
    """`demanded_on` is the day on which payment was demanded, with a warning of this (ABL 13:26)."""
    issue = allotments.act_on_row(row, user, State.ALLOTTED)
    unpaid = unpaid_in(row)
    if not 0 < units <= unpaid:
        text = _("Only unpaid units can be forfeited, and %(name)s has %(units)s.")
        raise Refusal(text % {"name": row, "units": show(unpaid)}, field="units")
    require_past(demanded_on, "demanded_on")
    if demanded_on <= (due := row.payable.due or issue.due_day):
        text = _("Payment is not late until after %(day)s, so it cannot be demanded earlier.")
        raise Refusal(text % {"day": due}, field="demanded_on")
    content = {"row": row.pk, "units": units, "demanded_on": str(demanded_on)}
    return put_question(
        issue,
        user,
        Forfeit,
        lambda: title_of(Forfeit.name, issue, str(row)),
        content | {"facts": _debt(row)},
        row.directors.all(),
        not_before=max(demanded_on, issue.allotted_on or demanded_on),
    )


@transaction.atomic
def propose_takeover(
    *,
    user: User,
    issue: UnitIssue,
    holder: Holder,
    units: int,
    due: date,
    is_insider: bool = False,
    directors: Collection[User] = (),
) -> BoardDecision:
    """Let someone take over forfeited units, and the duty to pay for them."""
    act_on(issue, user)
    require_state(issue, State.ALLOTTED)
    allotments.require_may_subscribe(issue, holder)
    figures = Figures(issue)
    if not 0 < units <= figures.totals.forfeited:
        text = _("There are %(units)s forfeited units to pass on.")
        raise Refusal(text % {"units": show(figures.totals.forfeited)}, field="units")
    forfeited_on = _decided(issue, Forfeit)
    if not forfeited_on <= due <= issue.filing_deadline:
        text = _("Give a day from %(first)s to the filing deadline, %(last)s.")
        raise Refusal(text % {"first": forfeited_on, "last": issue.filing_deadline}, field="due")
    own_rows = issue.rows.filter(holder__in=holder.aliases())
    if is_insider:
        supposed = UnitIssue.objects.get(pk=issue.pk)
        supposed.includes_insiders = True
        refuse_any(list(chapter_16_problems(Figures(supposed))))
    conflicted = {*directors, *(director for row in own_rows for director in row.directors.all())}
    content = {
        "holder": holder.pk,
        "units": units,
        "due": str(due),
        "is_insider": is_insider,
        "directors": sorted(director.pk for director in conflicted),
        "forfeited": figures.totals.forfeited,
    }
    return put_question(
        issue,
        user,
        TakeOver,
        lambda: title_of(TakeOver.name, issue, str(holder)),
        content,
        conflicted,
        not_before=forfeited_on,
    )


class Forfeit(Matter):
    name = "forfeiture"

    def fingerprint(self, decision: BoardDecision) -> str | None:
        issue, content = question_of(decision)
        if issue.state != State.ALLOTTED:
            return None
        return fingerprint(content | {"facts": _debt(issue.rows.get(pk=content["row"]))})

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        issue, content = decided_in_time(decision)
        row = issue.rows.get(pk=content["row"])
        row.forfeited_units += content["units"]
        store(row, user)
        allotments.update_payables(issue)
        give_back_excess(row, user, str(decision))


class TakeOver(Matter):
    name = "takeover"

    def fingerprint(self, decision: BoardDecision) -> str | None:
        issue, content = question_of(decision)
        if issue.state != State.ALLOTTED:
            return None
        return fingerprint(content | {"forfeited": Figures(issue).totals.forfeited})

    def carry_out(self, decision: BoardDecision, user: User) -> None:
        issue, content = decided_in_time(decision)
        holder = Holder.objects.get(pk=content["holder"])
        row = issue.rows.filter(holder__in=holder.aliases()).first()
        row = row or allotments.insert_rows(issue, [allotments.NewRow(holder, 0)], user, None)[0]
        row.taken_over_units += content["units"]
        row.is_insider |= content["is_insider"]
        store(row, user)
        row.directors.add(*content["directors"])
        Payable.objects.filter(pk=row.payable_id).update(due=date.fromisoformat(content["due"]))
        allotments.list_changed(issue)


def _debt(row: Allotment) -> Content:
    return {"units": row.units, "owed": exact_text(balance_of(row.payable).owed), "due": str(row.payable.due)}


def _decided(issue: UnitIssue, matter: type[Matter]) -> date:
    approved = issue.proposals.filter(
        decision__matter=matter.name, decision__state=BoardDecision.State.APPROVED
    )
    return approved.aggregate(day=Max("decision__decided_on"))["day"]
