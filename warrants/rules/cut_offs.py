"""Until when a subscription takes part in an event, and what happens to a later one."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from warrants.rules.choices import CountedFrom, DividendRight, DuringReduction
from warrants.rules.terms import Terms

SHARE_COUNT_CHANGES = ("bonus_issue", "split")
ISSUES = ("rights_issue", "unit_issue", "warrant_issue")
REDUCTIONS = ("capital_reduction", "redemption")


@dataclass(frozen=True, kw_only=True)
class EventDays:
    kind: str
    ex_date: date
    record_day: date
    key: int = 0
    label: str = ""
    resolved: date | None = None  # for a general meeting, its day, even while that lies ahead
    by_board: bool = False
    last_day_to_take_part: date | None = None
    convened: date | None = None
    made_public: date | None = None
    holders_told: date | None = None
    recalculates: bool = True  # false where the terms exempt it, whatever the prices
    fixed_on: date | None = None  # the first day of the figures that the board approved for it

    @property
    def meeting(self) -> date | None:
        return self.resolved if self.kind in SHARE_COUNT_CHANGES + ISSUES and not self.by_board else None


@dataclass(frozen=True)
class Hold:
    """Notices from `first` wait until `released`, which is None while it depends on the board."""

    first: date
    released: date | None
    reason: str
    clause: str
    event: EventDays | None = None

    def __contains__(self, day: date) -> bool:
        return self.first <= day and (self.released is None or day < self.released)


def clause_of(terms: Terms, event: EventDays) -> str:
    return terms.clauses.of("rights_issue" if event.kind == "unit_issue" else event.kind)


def last_day_to_take_part(terms: Terms, event: EventDays) -> date:
    """A subscription executed by this day gives shares that take part, and keeps the old terms."""
    rules = terms.cut_offs
    if event.meeting:
        return rules.before_meeting.before(event.meeting) if rules.before_meeting else event.meeting - ONE_DAY
    if event.by_board and event.last_day_to_take_part:
        return event.last_day_to_take_part
    if event.kind == "dividend" and rules.before_dividend:
        return rules.before_dividend.before(event.record_day)
    if event.kind == "dividend" and terms.exercise.dividends_from == DividendRight.EXECUTION:
        return event.record_day - ONE_DAY
    if _holds_for_reduction(terms, event) and event.resolved:
        return min(event.resolved, event.ex_date) - ONE_DAY
    return event.ex_date - ONE_DAY


def first_day_affected(terms: Terms, event: EventDays) -> date:
    """A series that is still alive on this day is reached by the event."""
    return min(event.ex_date, last_day_to_take_part(terms, event) + ONE_DAY)


def hold_for(terms: Terms, event: EventDays) -> Hold | None:
    first, clause = last_day_to_take_part(terms, event) + ONE_DAY, clause_of(terms, event)
    names = {"event": event.label, "cut_off": first - ONE_DAY, "day": event.meeting or event.record_day}
    if event.meeting and event.kind in ISSUES and event.recalculates:
        text = _("%(event)s: a notice after %(cut_off)s is held until the new terms are fixed.")
        return Hold(first, event.fixed_on, text % names, clause, event)
    if event.meeting:
        text = _("%(event)s: a notice after %(cut_off)s is held until after the meeting on %(day)s.")
        return Hold(first, event.meeting + ONE_DAY, text % names, clause, event)
    if event.kind == "dividend" and terms.cut_offs.before_dividend:
        text = _("%(event)s: a notice after %(cut_off)s is held until after the record date, %(day)s.")
        return Hold(first, event.record_day + ONE_DAY, text % names, terms.clauses.dividend_deferral, event)
    if _holds_for_reduction(terms, event):
        text = _("%(event)s: nothing is executed until the day after the new terms are fixed.")
        return Hold(first, event.fixed_on and event.fixed_on + ONE_DAY, text % names, clause, event)
    return None


def earliest_last_day(terms: Terms, event: EventDays) -> date | None:
    """The earliest day that a board's resolution may name as the last for taking part."""
    rules = terms.cut_offs
    start = {
        CountedFrom.RESOLUTION: event.resolved,
        CountedFrom.ANNOUNCEMENT: event.made_public or event.holders_told,
        CountedFrom.NOTICE: event.holders_told,
    }[rules.board_issue_from]
    return rules.board_issue.after(start) if event.by_board and rules.board_issue and start else None


def holders_told_by(terms: Terms, event: EventDays) -> date | None:
    """The last day for a notice that the terms require before the event, if they require one."""
    rules = terms.cut_offs
    if event.kind in SHARE_COUNT_CHANGES and event.meeting and rules.bonus_issue_notice:
        due = rules.bonus_issue_notice.before(event.meeting)
        return None if event.convened and event.convened <= due else due
    if event.by_board and event.last_day_to_take_part and rules.board_issue:
        is_public = rules.board_issue_from == CountedFrom.ANNOUNCEMENT and event.made_public
        if rules.board_issue_from != CountedFrom.RESOLUTION and not is_public:
            return rules.board_issue.before(event.last_day_to_take_part)
    return None


def warnings(terms: Terms, event: EventDays, today: date) -> list[str]:
    found = []
    earliest, stated = earliest_last_day(terms, event), event.last_day_to_take_part
    if earliest and stated and stated < earliest:
        found.append(_("The terms allow no earlier last day to take part than %(day)s.") % {"day": earliest})
    elif (due := holders_told_by(terms, event)) and due < (event.holders_told or today):
        found.append(_("Too little notice: the holders had to be told by %(due)s.") % {"due": due})
    needs_day = event.kind in SHARE_COUNT_CHANGES + ISSUES or _holds_for_reduction(terms, event)
    if needs_day and not event.resolved and not event.by_board:
        found.append(
            _("The day of the resolution is not recorded, so the ex-date stands in for the cut-off.")
        )
    if event.by_board and not stated:
        found.append(_("The board's resolution must name the last day to take part. None is recorded."))
    return found


def _holds_for_reduction(terms: Terms, event: EventDays) -> bool:
    holds = terms.cut_offs.during_reduction == DuringReduction.HELD
    return holds and event.kind in REDUCTIONS and event.recalculates
