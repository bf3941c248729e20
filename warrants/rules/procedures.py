"""What a liquidation, merger, buy-out or insolvency means under one series' terms, in days."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY, add_months, roll_forward
from warrants.rules.choices import DuringReconstruction, NoticeTime, StopsAt
from warrants.rules.procedure_terms import FinalDayTerms, LiquidationTerms, PlanTerms
from warrants.rules.terms import Terms

MONTHS_AFTER_RULING = 3  # Companies Act 22:26


@dataclass(frozen=True, kw_only=True)
class ProcedureDays:
    """`kind` names its section of the terms and its clause. Only `meeting` and `new_last_day` are plans."""

    kind: str
    key: int = 0
    label: str = ""
    announced: date | None = None
    convening_decided: date | None = None
    convened: date | None = None
    holders_told: date | None = None
    meeting: date | None = None
    by_signing: bool = False
    resolved: date | None = None
    arbitration_requested: date | None = None
    ruling_final: date | None = None
    completed: date | None = None
    fell_away: date | None = None
    new_last_day: date | None = None  # set for this series
    notice_sent: date | None = None  # to this series, though it may not have reached everyone yet

    @property
    def dispute_ended(self) -> date | None:
        """A dispute that is dropped ends like one that is decided, so the holders keep their three months."""
        return self.ruling_final or self.fell_away

    def while_it_stands(self, day: date) -> date:
        """`day`, or the eve of its falling away if that is sooner."""
        return min(day, self.fell_away - ONE_DAY) if self.fell_away else day


def meeting_rule(terms: Terms, procedure: ProcedureDays) -> LiquidationTerms | None:
    rule = getattr(terms, procedure.kind, None)
    return rule if isinstance(rule, LiquidationTerms) else None


def final_day_rule(terms: Terms, procedure: ProcedureDays) -> FinalDayTerms | None:
    """None unless the terms have a new last day for this."""
    rule = getattr(terms, procedure.kind, None)
    return rule if isinstance(rule, FinalDayTerms) and rule.new_last_day_within else None


def notice_due(terms: Terms, procedure: ProcedureDays) -> date | None:
    """The last day for telling the holders of the intention, once the day that it hangs on is known."""
    rule = meeting_rule(terms, procedure)
    if not (rule and procedure.meeting):
        return None
    if procedure.by_signing and isinstance(rule, PlanTerms) and rule.notice_before_signing:
        return rule.notice_before_signing.before(procedure.meeting)
    if rule.notice_time == NoticeTime.WITH_MEETING_NOTICE:
        return procedure.convened
    if rule.notice_time == NoticeTime.WHEN_BOARD_CONVENES:
        return procedure.convening_decided or procedure.convened
    return rule.notice.before(procedure.meeting) if rule.notice else None


def latest_new_last_day(terms: Terms, procedure: ProcedureDays, ordinary_end: date) -> date | None:
    """None if no new last day is to be set: the terms have none, or the series ends by the announcement."""
    rule = final_day_rule(terms, procedure)
    if not (rule and rule.new_last_day_within and procedure.announced and procedure.announced < ordinary_end):
        return None
    latest = rule.new_last_day_within.after(procedure.announced)
    return latest if rule.may_extend else min(latest, ordinary_end)


def new_last_day(terms: Terms, procedure: ProcedureDays, ordinary_end: date) -> date | None:
    """The day that the company has set, as far as the terms let it count."""
    rule, day = final_day_rule(terms, procedure), procedure.new_last_day
    if not (rule and day and latest_new_last_day(terms, procedure, ordinary_end)):
        return None
    return day if rule.may_extend else min(day, ordinary_end)


def reminder_due(terms: Terms, procedure: ProcedureDays) -> date | None:
    rule = final_day_rule(terms, procedure)
    return (
        rule.reminder.before(procedure.new_last_day)
        if rule and rule.reminder and procedure.new_last_day
        else None
    )


def early_until(terms: Terms, procedure: ProcedureDays, ordinary_end: date) -> date | None:
    """The last day of early exercise. Until a new last day is set, it is the latest that may be set."""
    if (rule := meeting_rule(terms, procedure)) and rule.early_until and procedure.meeting:
        return procedure.while_it_stands(rule.early_until.before(procedure.meeting))
    if (final := final_day_rule(terms, procedure)) and final.opens_early:
        day = new_last_day(terms, procedure, ordinary_end) or latest_new_last_day(
            terms, procedure, ordinary_end
        )
        return procedure.while_it_stands(day) if day else None
    return None


def early_exercise(terms: Terms, procedure: ProcedureDays, ordinary_end: date) -> tuple[date, date] | None:
    """Its first and last day, if there is a day to it."""
    told = min(filter(None, (procedure.holders_told, procedure.notice_sent)), default=None)
    first = told if meeting_rule(terms, procedure) else procedure.announced
    last = early_until(terms, procedure, ordinary_end)
    return (first, last) if first and last and first <= last else None


def stops_at_registration(rule: PlanTerms, procedure: ProcedureDays) -> bool:
    return rule.stops_at == StopsAt.REGISTRATION or (procedure.by_signing and not rule.signing_counts)


def stops_on(terms: Terms, procedure: ProcedureDays) -> date | None:
    """The first day on which a resolution, a court's order or a registration bars exercise."""
    rule = meeting_rule(terms, procedure)
    if isinstance(rule, PlanTerms) and stops_at_registration(rule, procedure):
        return procedure.completed
    if procedure.kind == "reconstruction":
        stops = terms.exercise.during_reconstruction == DuringReconstruction.STOPS
        return procedure.resolved if stops else None
    return None if procedure.kind == "buy_out" else procedure.resolved or procedure.completed


def dissolved_on(procedure: ProcedureDays) -> date | None:
    return None if procedure.kind in ("buy_out", "reconstruction") else procedure.completed


def last_day_after_ruling(ruling_final: date) -> date:
    """The three months are statutory, so their last day rolls past a holiday."""
    return roll_forward(add_months(ruling_final, MONTHS_AFTER_RULING))


def warnings(terms: Terms, procedure: ProcedureDays, ordinary_end: date, today: date) -> list[str]:
    """Where the recorded days leave the holders less than their terms promise."""
    if procedure.fell_away:
        return []
    found = []
    told = procedure.holders_told
    if (due := notice_due(terms, procedure)) and due < (told or today):
        text = (
            _("Too little notice: the holders had to be told by %(due)s, and were told on %(told)s.")
            if told
            else _("Too little notice: the holders had to be told by %(due)s, and have not been told.")
        )
        found.append(text % {"due": due, "told": told})
    until = early_until(terms, procedure, ordinary_end)
    if meeting_rule(terms, procedure) and until and until < (told or today):
        found.append(_("The holders get no early exercise: it would have ended on %(day)s.") % {"day": until})
    if (reminder := reminder_due(terms, procedure)) and reminder < (told or today):
        found.append(_("The holders had to be reminded of the new last day by %(day)s.") % {"day": reminder})
    latest = latest_new_last_day(terms, procedure, ordinary_end)
    if latest and procedure.new_last_day and procedure.new_last_day > latest:
        found.append(_("The terms allow no later last day than %(day)s.") % {"day": latest})
    rule, opens = final_day_rule(terms, procedure), terms.exercise_periods[0].start
    if rule and not rule.opens_early and procedure.new_last_day and procedure.new_last_day < opens:
        found.append(_("The new last day comes before exercise opens, so the holders can never subscribe."))
    return found
