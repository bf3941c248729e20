"""Gathering what the records say into the case for one step of one series."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import cached_property

from issuers.base.calendar import ONE_DAY
from issuers.models import ActionKind, CapitalRecord, CorporateAction, Security
from issuers.services.capital import capital_history
from issuers.services.quotes import quotes_between
from warrants.models import FixingInput, Series, TermsVersion
from warrants.rules.cases import Case, Fixing, OtherExDate
from warrants.rules.position import Carry, EarlierDividend
from warrants.rules.recalculation import price_needs
from warrants.rules.terms import Terms
from warrants.rules.working import Step
from warrants.services.events import price_name
from warrants.services.terms import nearest_capital, opening_case, valid_versions
from warrants.services.windows import Windows


class Records:
    """One company's records, as seen from one of its series."""

    def __init__(self, series: Series, actions: Sequence[CorporateAction]) -> None:
        self.series = series
        self.actions = [action for action in actions if not action.is_cancelled]

    @cached_property
    def versions(self) -> list[TermsVersion]:
        return valid_versions(self.series)

    @cached_property
    def securities(self) -> dict[str, Security]:
        return {price_name(security): security for security in self.series.company.security_set.all()}

    @cached_property
    def capital(self) -> list[CapitalRecord]:
        return list(capital_history(self.series.company))

    @cached_property
    def windows(self) -> Windows:
        return Windows(self.series, self.versions)

    @cached_property
    def fixing(self) -> Fixing:
        """Days set by hand go before those that early exercise or a report gives."""
        entered = FixingInput.objects.filter(series=self.series).first()
        fixing = fixing_of(entered) if entered else Fixing()
        return fixing.model_copy(update={"period": fixing.period or self.windows.life().moved_fixing_period})

    def opening(self, terms: Terms) -> Case:
        share = price_name(self.series.share_class.security)
        case = opening_case(self.series, terms)
        return case.replace(
            quotes=share, fixing=self.fixing, earlier_dividends=self._earlier_dividends(terms)
        )

    def quota_value(
        self, day: date, to_come: Sequence[CorporateAction], carry: Carry, carried_from: date | None
    ) -> Fraction:
        """Just before `day`: from the share history, unless that has not caught up with the last event.

        A split that the history already shows, but the chain has yet to take, must not count twice.
        """
        record = nearest_capital(self.capital, day - ONE_DAY)
        if record.currency != carry.position.currency or (carried_from and record.day < carried_from):
            return carry.position.quota_value
        quota_value = record.quota_value
        counts = {record.shares, *(count.shares for count in record.counts.all())}
        for action in to_come:
            before, after = action.shares_before, action.shares_after
            is_shown = before not in counts and (after in counts or record.day >= action.ex_date)
            if action.kind == ActionKind.SPLIT and before and after and is_shown:
                quota_value *= Fraction(after, before)
        return quota_value

    def with_prices(self, case: Case, action: CorporateAction | None) -> Case:
        """With the stored quotes that it may read, and the other events that may disturb them."""
        prices: dict[str, dict[date, object]] = {name: {} for name in case.price_names()}
        for name, period in price_needs(case):
            if security := self.securities.get(name):
                prices[name] |= {row.date: row for row in quotes_between(security, period.start, period.end)}
        others = [
            OtherExDate(kind=other.kind, ex_date=other.ex_date)
            for other in self.actions
            if other is not action
        ]
        return case.replace(
            prices={name: [rows[day] for day in sorted(rows)] for name, rows in prices.items()},
            other_ex_dates=sorted(
                (
                    other
                    for other in others
                    if any(other.ex_date in period for _name, period in price_needs(case))
                ),
                key=lambda other: (other.ex_date, other.kind),
            ),
        )

    def _earlier_dividends(self, terms: Terms) -> list[EarlierDividend]:
        """Paid before the series starts here. They count towards a threshold all the same."""
        series = self.series
        if not terms.recalculation.has_dividend_threshold:
            return []
        if series.opening_on:
            amount, compensated = series.opening_dividends, series.opening_compensated or Fraction(0)
            return (
                [EarlierDividend(paid=series.opening_on, amount=amount, compensated=compensated)]
                if amount
                else []
            )
        return [
            EarlierDividend(paid=action.paid, amount=action.amount)
            for action in self.actions
            if action.kind == ActionKind.DIVIDEND and action.paid and action.amount
            if action.ex_date <= series.issued_on
            and (terms.recalculation.dividends_in_kind or not action.in_kind)
        ]


def fixing_of(entered: FixingInput) -> Fixing:
    period = {"start": entered.period_start, "end": entered.period_end} if entered.period_start else None
    return Fixing.parse({"period": period, "average": entered.average, "valued_by": entered.valued_by})


def trimmed(case: Case, step: Step) -> Case:
    """Only the prices that the step read, so that no other day can void a vote on it."""

    def was_read(day: date, series: str | None = None) -> bool:
        return any(day in period and series in (None, name) for name, period in step.price_basis)

    return case.replace(
        prices={
            name: [row for row in rows if was_read(row.date, name)] for name, rows in case.prices.items()
        },
        other_ex_dates=[other for other in case.other_ex_dates if was_read(other.ex_date)],
    )
