"""Where a series stands between two steps."""

from fractions import Fraction

from warrants.rules.events import PeriodStrikes
from warrants.rules.values import Currency, Day, Flag, NotNegative, Positive, Value


class InForce(Value):
    """`strike` is None until it is fixed; `floor` and `cap` exist only until then."""

    strike: Positive | None = None
    shares_per_warrant: NotNegative
    floor: Positive | None = None
    cap: Positive | None = None
    period_strikes: PeriodStrikes = {}


class Position(InForce):
    quota_value: Positive
    currency: Currency = "SEK"

    def strike_in(self, period_number: int) -> Fraction | None:
        return self.period_strikes.get(period_number, self.strike)


class EarlierDividend(Value):
    """Per share as the share now is: `restated` once a split, bonus issue or new currency has changed it."""

    paid: Day
    amount: NotNegative
    compensated: NotNegative = Fraction(0)
    restated: Flag = False


class Carry(Value):
    """All that one step hands to the next."""

    position: Position
    dividends: tuple[EarlierDividend, ...] = ()
