"""Which figures apply to a notice that is executed on a day. Nothing here writes."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.calendar import ONE_DAY
from issuers.base.errors import Refusal
from issuers.base.numbers import show_amount
from issuers.models import BoardDecision
from warrants.models import Holder, Recalculation, Series, Subscription
from warrants.rules.cases import Exercise
from warrants.rules.choices import Leftover
from warrants.rules.cut_offs import EventDays, last_day_to_take_part
from warrants.rules.position import Carry, Position
from warrants.rules.subscriptions import Rate, leftover_rule, net_strike_ratio
from warrants.rules.windows import Execution
from warrants.rules.working import Working
from warrants.services.chain import Chain

# All that a notice's basis depends on.
CIRCUMSTANCES = ("executed_on", "received_on", "period", "net_strike", "market_price")


@dataclass(frozen=True, kw_only=True)
class Basis:
    rate: Rate
    leftover_rule: Leftover
    recalculation: Recalculation | None
    execution: Execution
    awaited: tuple[EventDays, ...]  # the notice is preliminary until their new terms apply
    takes_part: tuple[tuple[EventDays, date], ...]  # each with the last day for doing so
    is_held: bool
    warnings: tuple[str, ...] = ()
    net_working: Working | None = None


class Rates:
    """One series' figures, worked out once for all the notices whose circumstances are alike."""

    def __init__(self, series: Series) -> None:
        self.series, self.today = series, timezone.localdate()
        self.chain = Chain(series, self.today)
        self.windows = self.chain.records.windows
        self._known: dict[tuple[object, ...], Basis | Refusal] = {}

    def basis(self, notice: Subscription) -> Basis:
        """Until it is executed, as if that were today. A net strike that cannot be given raises `Refusal`."""
        key = tuple(getattr(notice, name) for name in CIRCUMSTANCES)
        if key not in self._known:
            try:
                self._known[key] = self._work_out(notice)
            except Refusal as refusal:
                self._known[key] = refusal
        if isinstance(found := self._known[key], Refusal):
            raise Refusal(*found.problems, field="net_strike")
        return found

    def due(self, day: date) -> date:
        """The last day to pay what became payable on `day`."""
        return self.windows.facts.terms_on(day).exercise.payment_due(day)

    def why_invalid(self, received_on: date, holder: int) -> str:
        """For a current holder's key. A stop that is recorded afterwards makes an entered notice invalid."""
        window = self.windows.on(
            received_on, Holder(pk=holder) if holder in self.windows.extensions else None
        )
        if window.may_subscribe:
            return ""
        reason = f"{window.reason} ({window.clause})" if window.clause else window.reason
        return _("A notice received on %(day)s is not valid. %(reason)s") % {
            "day": received_on,
            "reason": reason,
        }

    def missed_after_the_end(self, notice: Subscription) -> list[EventDays]:
        """Events between the series' last day and the execution. Nothing is recalculated for them."""
        day = notice.executed_on or self.today
        actions = [each for each in self.chain.actions if not each.is_cancelled]
        events = [self.windows.days_of(each) for each in actions if self.windows.ends_before(each)]
        return [each for each in events if day > last_day_to_take_part(self.windows.terms_on(day), each)]

    def _work_out(self, notice: Subscription) -> Basis:
        day = notice.executed_on or self.today
        execution = self.windows.execution_on(day, notice.period)
        awaited = tuple(
            each for each in execution.preliminary_until if (each.fixed_on or date.max) > self.today
        )
        position, step, is_recalculated = self._position(day, execution, self._approved_for(notice))
        price = (
            None if execution.strike_unfixed and not notice.executed_on else position.strike_in(notice.period)
        )
        terms = self.windows.facts.terms_on(day)
        basis = Basis(
            rate=Rate(price, position.shares_per_warrant, position.quota_value, position.currency),
            leftover_rule=leftover_rule(terms.exercise, with_euroclear=self.series.with_euroclear),
            recalculation=step,
            execution=execution,
            awaited=awaited,
            takes_part=tuple((each, last_day_to_take_part(terms, each)) for each in execution.takes_part_in),
            is_held=bool(execution.holds) and not notice.executed_on,
        )
        if notice.net_strike:
            return self._with_net_strike(basis, notice, position, is_recalculated)
        if price and price < position.quota_value:
            text = _(
                "The strike, %(strike)s, is below the quota value, so the quota value is paid (ABL 14:37)."
            )
            warnings = (text % {"strike": show_amount(price)},)
            return replace(basis, rate=replace(basis.rate, price=position.quota_value), warnings=warnings)
        return basis

    def _position(
        self, day: date, execution: Execution, approved: dict[int | None, Recalculation]
    ) -> tuple[Position, Recalculation | None, bool]:
        """After the last approved step that the notice comes too late for, as any correction has left it."""
        takes_part = {event.key for event in execution.takes_part_in}
        carry, step, last_event_day, to_come = self._opening, None, None, []
        is_recalculated = bool(self.series.opening_on)
        for link in self.chain.links:
            action = link.action
            row = approved.get(action.pk if action else None)
            is_in_time = action and (action.pk in takes_part or (link.is_reversal and day < link.day))
            if not action and step and step.carry.position.strike is not None:
                continue  # an early fixing whose cause fell away has moved behind the events that built on it
            if row and not row.is_reversal and not is_in_time:
                carry, step = row.carry, row
                if action:
                    last_event_day, is_recalculated = link.day, is_recalculated or row.before != row.after
            elif action and not link.is_reversal:
                to_come.append(action)
        quota_value = self.chain.records.quota_value(day + ONE_DAY, to_come, carry, last_event_day)
        return carry.position.model_copy(update={"quota_value": quota_value}), step, is_recalculated

    def _approved_for(self, notice: Subscription) -> dict[int | None, Recalculation]:
        """By action. A strike fixed early stands for whatever was executed before it was fixed anew."""
        day = notice.executed_on or date.max
        again = (first for first, fixed in self.windows.facts.unfixed[1:] if day < (fixed or date.max))
        fell_away = min(again, default=date.max)
        found: dict[int | None, Recalculation] = {}
        for row in self._approved:
            is_later = None in found and (row.decision.decided_on or date.min) >= fell_away
            if is_later and (row.action_id is None or row.carry.position.strike is None):
                break
            found[row.action_id] = row
        return found

    @cached_property
    def _approved(self) -> list[Recalculation]:
        rows = self.series.recalculations.filter(decision__state=BoardDecision.State.APPROVED)
        return list(rows.select_related("decision").defer("case", "workings"))

    @cached_property
    def _opening(self) -> Carry:
        return self.chain.opening.opening()

    def _with_net_strike(
        self, basis: Basis, notice: Subscription, position: Position, is_recalculated: bool
    ) -> Basis:
        terms = self.windows.terms_on(notice.received_on)
        if basis.rate.price is None:
            raise Refusal(_("Net strike cannot be worked out before the strike is fixed."))
        exercise = Exercise(warrants=1, net_strike=True, period=notice.period, average=notice.market_price)
        case = self.chain.opening.replace(terms=terms, exercises=[exercise]).starting_from(
            Carry(position=position)
        )
        case = self.chain.records.with_prices(case, None)
        ratio, working = net_strike_ratio(case, exercise, position, notice.received_on, is_recalculated)
        rate = replace(basis.rate, price=position.quota_value, shares_per_warrant=ratio)
        return replace(basis, rate=rate, warnings=working.warnings, net_working=working)
