"""Why a step that is due cannot be taken."""

from datetime import date

from django.utils.translation import gettext as _

from issuers.base.calendar import show_days
from issuers.base.errors import Refusal
from warrants.rules.values import MAX_PRICE_PERIOD_DAYS


class MissingPrices(Refusal):
    """Trading days without a row. `days` lists them by the name of the price series."""

    def __init__(self, days: dict[str, list[date]]) -> None:
        sentence = _(
            "%(series)s has no row for %(days)s. Add the prices, or confirm that there was no quote."
        )
        super().__init__(
            *(
                sentence % {"series": name, "days": show_days(missing, MAX_PRICE_PERIOD_DAYS)}
                for name, missing in days.items()
            )
        )
        self.days = days


class NeedsInput(Refusal):
    """A person must enter something. `field` is the key of the event or the fixing that would supply it."""
