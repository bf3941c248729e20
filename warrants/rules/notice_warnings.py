"""What a notice says ahead of an issue, or of a procedure that may end the right to subscribe."""

from datetime import date

from django.utils.translation import gettext as _

from warrants.rules import cut_offs, procedures
from warrants.rules.cut_offs import EventDays
from warrants.rules.life import Life
from warrants.rules.notices import PLACEHOLDERS, Content
from warrants.rules.procedure_terms import PlanTerms
from warrants.rules.procedures import ProcedureDays
from warrants.rules.terms import Terms

Facts = dict[str, object]


def before_issue(terms: Terms, event: EventDays, facts: Facts, *, may_subscribe: bool) -> Content:
    """`facts` describe the event, and are the main content of the board's proposal."""
    cut_off = cut_offs.last_day_to_take_part(terms, event)
    if event.kind in cut_offs.SHARE_COUNT_CHANGES:
        subject = _("%(event)s: notice to holders of warrants %(series)s")
        text = _(
            "The board of %(company)s intends to propose that the general meeting resolves on the change "
            "in the number of shares that is set out below."
        )
    else:
        subject = _("Last day for holders of warrants %(series)s to take part in an issue")
        text = (
            _("The board of %(company)s has resolved on an issue with pre-emption rights for shareholders.")
            if event.by_board
            else _(
                "The general meeting of %(company)s is to decide on an issue with pre-emption rights for "
                "shareholders."
            )
        )
    hold = cut_offs.hold_for(terms, event)
    statements = [
        _("For your new shares to take part, your subscription must be executed by %(day)s.")
        % {"day": cut_off},
        _("A later subscription is not executed until after the general meeting has resolved.")
        if hold
        else "",
        "" if may_subscribe else _("Under the terms, the warrants cannot be used before that day."),
        _("Warrants that are not used in time are recalculated as their terms provide.")
        if event.recalculates
        else "",
    ]
    if hold and event.kind in cut_offs.ISSUES and event.recalculates:
        statements[1] = _("A later subscription is not executed until the terms have been recalculated.")
    return Content(
        subject=subject % PLACEHOLDERS,
        text=text % PLACEHOLDERS,
        facts={
            **facts,
            "meeting": event.meeting,
            "cut_off": cut_off,
            "clause": cut_offs.clause_of(terms, event),
        },
        statements=statements,
    )


def pre_emption(terms: Terms, event: EventDays, facts: Facts) -> Content:
    return Content(
        subject=_("Pre-emption right for holders of warrants %(series)s") % PLACEHOLDERS,
        text=_(
            "%(company)s gives the holders of warrants of series %(series)s the same pre-emption right as "
            "its shareholders, in the issue or offer set out below."
        )
        % PLACEHOLDERS,
        facts={**facts, "clause": terms.clauses.pre_emption},
        statements=[
            _(
                "You are deemed to own the shares that your warrants would have given, without using them. "
                "What counts is your holding on the record date, %(day)s."
            )
            % {"day": event.record_day},
            _("The warrants are not recalculated because of this event."),
        ],
    )


def before_meeting(life: Life, procedure: ProcedureDays, facts: Facts, today: date) -> Content:
    """A liquidation, a merger or a full demerger."""
    subject, text, heading = {
        "liquidation": (
            _("Liquidation: notice to holders of warrants %(series)s"),
            _("%(company)s has gone into liquidation.")
            if procedure.resolved
            else _("The general meeting of %(company)s is to decide on a voluntary liquidation."),
            "",
        ),
        "merger": (
            _("Merger: notice to holders of warrants %(series)s"),
            _("%(company)s intends to be merged into another company."),
            _("Main content of the merger plan"),
        ),
        "demerger": (
            _("Demerger: notice to holders of warrants %(series)s"),
            _("%(company)s intends to be divided, and dissolved without liquidation."),
            _("Main content of the demerger plan"),
        ),
    }[procedure.kind]
    until = procedures.early_until(life.terms, procedure, life.ordinary_end)
    until = min(until, life.ordinary_end) if until and until >= today and not procedure.resolved else None
    early = _(
        "From the day of this notice you may subscribe, whatever the terms say of the first day, provided "
        "that the subscription can be executed by %(day)s."
    )
    return Content(
        subject=subject % PLACEHOLDERS,
        text=text % PLACEHOLDERS,
        summary_heading=heading,
        facts={
            "signing" if procedure.by_signing else "meeting": procedure.meeting,
            "early_until": until,
            **facts,
            "clause": life.terms.clauses.of(procedure.kind),
        },
        statements=[_reminder_of_stop(life.terms, procedure), early % {"day": until} if until else ""],
    )


def announcement(life: Life, procedure: ProcedureDays, facts: Facts) -> Content:
    """A merger into the parent or a buy-out, before any new last day is set."""
    is_buy_out, rule = procedure.kind == "buy_out", procedures.final_day_rule(life.terms, procedure)
    statements = []
    if procedure.arbitration_requested:
        blocked = _(
            "Arbitration was requested on %(day)s. Under the Companies Act the warrants cannot be used until "
            "the dispute has been finally decided. If the exercise period ends before then, or within three "
            "months after, you may still subscribe during three months from the final ruling."
        )
        statements.append(blocked % {"day": procedure.arbitration_requested})
    elif latest := procedures.latest_new_last_day(life.terms, procedure, life.ordinary_end):
        to_be_set = _("The company will set a new last day to subscribe, which is %(day)s at the latest.")
        statements.append(to_be_set % {"day": latest})
        if rule and rule.opens_early:
            statements.append(_("You may subscribe until that day, whatever the terms say of the first day."))
    elif is_buy_out:
        statements.append(
            _(
                "If the majority owner requests arbitration, the warrants cannot be used until the dispute "
                "has been finally decided."
            )
        )
    subject = (
        _("Compulsory buy-out: notice to holders of warrants %(series)s")
        if is_buy_out
        else _("Merger: notice to holders of warrants %(series)s")
    )
    return Content(
        subject=subject % PLACEHOLDERS,
        text=_intention(procedure) % PLACEHOLDERS,
        facts={"announced": procedure.announced, **facts, "clause": life.terms.clauses.of(procedure.kind)},
        statements=statements,
    )


def new_last_day(life: Life, procedure: ProcedureDays, facts: Facts) -> Content:
    day, rule = life.new_last_day(procedure), procedures.final_day_rule(life.terms, procedure)
    return Content(
        subject=_("New last day to subscribe with warrants %(series)s") % PLACEHOLDERS,
        text=" ".join((_intention(procedure), _("A new last day to subscribe has therefore been set.")))
        % PLACEHOLDERS,
        facts={
            "announced": procedure.announced,
            "last_day": day,
            **facts,
            "clause": life.terms.clauses.of(procedure.kind),
        },
        statements=[
            _("You may subscribe until that day, whatever the terms say of the first day.")
            if rule and rule.opens_early
            else _("You may subscribe during the exercise period, but only until that day."),
            _("No subscription may be made after %(day)s.") % {"day": day},
        ],
    )


def restored(life: Life, procedure: ProcedureDays, ended: date, facts: Facts) -> Content:
    extra = life.after_ruling(procedure)
    how = _("This fell away on %(day)s.") if procedure.fell_away else _("The bar ended on %(day)s.")
    clauses = life.terms.clauses
    clause = clauses.of(procedure.kind) if procedure.kind in ("bankruptcy", "buy_out") else clauses.restored
    return Content(
        subject=_("The right to subscribe with warrants %(series)s applies again") % PLACEHOLDERS,
        text=_(
            "The procedure named below no longer affects your right to subscribe for shares in %(company)s."
        )
        % PLACEHOLDERS,
        facts={**facts, "last_day": life.last_day, "clause": clause},
        statements=[
            how % {"day": ended},
            _("Under the Companies Act you may subscribe until %(day)s.") % {"day": extra.end}
            if extra
            else _("You may subscribe during the ordinary exercise period. Any early exercise has ended."),
        ],
    )


def _intention(procedure: ProcedureDays) -> str:
    if procedure.kind == "buy_out":
        return _("The majority owner of %(company)s intends to buy out the remaining shares.")
    return _("%(company)s intends to be merged into its parent company.")


def _reminder_of_stop(terms: Terms, procedure: ProcedureDays) -> str:
    rule = procedures.meeting_rule(terms, procedure)
    if day := procedures.stops_on(terms, procedure):
        return _("No subscription may be made from %(day)s.") % {"day": day}
    if not isinstance(rule, PlanTerms):
        return _("No subscription may be made once the general meeting has resolved on liquidation.")
    if procedures.stops_at_registration(rule, procedure):
        return _("No subscription may be made once Bolagsverket has registered that the plan is carried out.")
    if procedure.by_signing:
        return _("No subscription may be made once the shareholders have signed the plan.")
    return _("No subscription may be made once the plan has been finally approved.")
