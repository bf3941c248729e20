"""The paper that a step is worked out on: it reads the prices, and keeps every line for the working."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from issuers.base.calendar import is_bank_day, show_days
from issuers.base.numbers import show_amount
from warrants.rules.averages import measure
from warrants.rules.cases import Case
from warrants.rules.choices import Method, Reading
from warrants.rules.errors import MissingPrices, NeedsInput
from warrants.rules.values import Period
from warrants.rules.working import Fact, Formula, PriceNeed, PriceTable, RoundingLine, Working


@dataclass
class Sheet:
    case: Case
    needs: Sequence[PriceNeed] = ()  # all that the step may read, so that every gap is named at once
    so_far: date | None = None  # for a provisional figure: use the rows there are, up to this day
    facts: list[Fact] = field(default_factory=list)
    tables: list[PriceTable] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    roundings: list[RoundingLine] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    basis: list[PriceNeed] = field(default_factory=list)

    def fact(self, label: str, value: object) -> None:
        if value:
            self.facts.append(Fact(label=label, value=str(value)))

    def formula(self, label: str, formula: str, figures: str, result: str, clause: str) -> None:
        self.formulas.append(
            Formula(label=label, formula=formula, figures=figures, result=result, clause=clause)
        )

    def entered(self, label: str, value: Fraction, clause: str) -> Fraction:
        self.formula(label, _("as entered"), "", show_amount(value), clause)
        return value

    def read_as(self, reading: Reading) -> None:
        """Show the reading, if these terms have that fault."""
        if reading in self.case.terms.readings:
            self.readings.append(str(reading.label))

    def share_average(
        self, label: str, period: Period, method: Method, entered: Fraction | None, key: str, clause: str
    ) -> Fraction:
        """The share's average price, unless a person has entered it under `key`."""
        if entered:
            return self.entered(label, entered, clause)
        if not self.case.company.listed:
            raise NeedsInput(_("The share is not listed, so enter its value."), field=key)
        if not self.case.quotes:
            raise NeedsInput(
                _("The share's prices for %(period)s are needed, or an entered average.")
                % {"period": period},
                field="quotes",
            )
        return self.required_average(label, self.case.quotes, period, method, key, clause)

    def required_average(
        self, label: str, name: str, period: Period, method: Method, key: str, clause: str
    ) -> Fraction:
        if value := self.average(label, name, period, method, clause):
            return value
        raise NeedsInput(
            _("%(series)s has no price that counts in %(period)s. Enter a value or an adjustment.")
            % {"series": name, "period": period},
            field=key,
        )

    def average(self, label: str, name: str, period: Period, method: Method, clause: str) -> Fraction | None:
        """None if no day of the period has a price that counts."""
        if not self.so_far and self._missing(name, period):
            raise MissingPrices(self._every_missing_day((name, period)))
        rows = sorted(
            (row for row in self.case.prices.get(name, ()) if row.date in period), key=lambda row: row.date
        )
        if closed := [row.date for row in rows if not is_bank_day(row.date)]:
            self.warnings.append(
                _("%(title)s: the exchange was closed on %(days)s, so that row is ignored.")
                % {"title": label, "days": show_days(closed)}
            )
        last_day = self.so_far or period.end
        average = measure(
            name, [row for row in rows if row.date not in closed and row.date <= last_day], method
        )
        self.basis.append((name, period))
        self.warnings += average.warnings(label)
        if value := average.value:
            self.tables.append(average.table(label, period))
            self.formula(label, *average.formula(), show_amount(value), clause)
        return value

    def _missing(self, name: str, period: Period) -> set[date]:
        return set(period.trading_days()) - {row.date for row in self.case.prices.get(name, ())}

    def _every_missing_day(self, need: PriceNeed) -> dict[str, list[date]]:
        missing: dict[str, set[date]] = {}
        for name, period in (*self.needs, need):
            missing.setdefault(name, set()).update(self._missing(name, period))
        return {name: sorted(days) for name, days in missing.items() if days}

    def working(self, title: str, summary: str, **parts: Any) -> Working:
        # Two readings of one event share their averages, so a line can have been written twice.
        lines = ("facts", "tables", "formulas", "roundings", "readings", "warnings")
        return Working(
            title=title,
            summary=summary,
            provisional=self.so_far is not None,
            **{name: tuple(dict.fromkeys(getattr(self, name))) for name in lines},
            **parts,
        )
