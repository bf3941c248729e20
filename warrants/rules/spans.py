"""A length of time that keeps its unit: two months are not sixty days."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated

from django.db.models.enums import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext_lazy
from pydantic import PlainSerializer, PlainValidator

from issuers.base.calendar import add_bank_days, add_months

MAX_SPAN_COUNT = 366


class Unit(TextChoices):
    DAYS = "days", pgettext_lazy("unit", "calendar days")
    BANK_DAYS = "bank days", pgettext_lazy("unit", "bank days")
    WEEKS = "weeks", pgettext_lazy("unit", "weeks")
    MONTHS = "months", pgettext_lazy("unit", "months")


@dataclass(frozen=True)
class TimeSpan:
    """Days in terms follow the terms, so nothing here rolls past a holiday."""

    count: int
    unit: Unit

    def after(self, day: date) -> date:
        return self._moved(day, self.count)

    def before(self, day: date) -> date:
        return self._moved(day, -self.count)

    def _moved(self, day: date, count: int) -> date:
        if self.unit == Unit.BANK_DAYS:
            return add_bank_days(day, count)
        if self.unit == Unit.MONTHS:
            return add_months(day, count)
        return day + timedelta(days=count * (7 if self.unit == Unit.WEEKS else 1))

    def as_text(self) -> str:
        """As it is stored, in any language."""
        return f"{self.count} {self.unit.value.removesuffix('s' * (self.count == 1))}"

    def __str__(self) -> str:
        words = {
            Unit.DAYS: ngettext("%(count)s calendar day", "%(count)s calendar days", self.count),
            Unit.BANK_DAYS: ngettext("%(count)s bank day", "%(count)s bank days", self.count),
            Unit.WEEKS: ngettext("%(count)s week", "%(count)s weeks", self.count),
            Unit.MONTHS: ngettext("%(count)s month", "%(count)s months", self.count),
        }
        return words[self.unit] % {"count": self.count}


def parse_span(value: object) -> TimeSpan:
    if isinstance(value, str) and (found := re.fullmatch(r"([0-9]{1,9}) (day|bank day|week|month)s?", value)):
        value = TimeSpan(int(found[1]), Unit(f"{found[2]}s"))
    if not isinstance(value, TimeSpan):
        raise ValueError(_('Must be a time such as "10 days", "3 bank days", "4 weeks" or "2 months".'))
    if not 1 <= value.count <= MAX_SPAN_COUNT:
        raise ValueError(_("The number must be from 1 to %(limit)s.") % {"limit": MAX_SPAN_COUNT})
    return value


Span = Annotated[
    TimeSpan, PlainValidator(parse_span), PlainSerializer(lambda span: span.as_text(), return_type=str)
]
