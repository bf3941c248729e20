"""What a user should know about a price file before its figures are relied on."""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction

from django.utils.translation import gettext as _

from issuers.base.calendar import show_days
from issuers.base.numbers import exact_text, round_to
from issuers.base.prices import DayQuote

FINEST_TICK = Fraction(1, 10_000)


def quote_warnings(quotes: Sequence[DayQuote], columns: Collection[str]) -> Iterator[str]:
    if adjusted := [quote.date for quote in quotes if _is_adjusted(quote)]:
        yield _(
            "The history looks back-adjusted from %(day)s and back: it has fractions of shares, or prices "
            "that no exchange quotes. Such figures are not the prices that were paid on those days."
        ) % {"day": max(adjusted).isoformat()}
    prices = (price for quote in quotes for price in (quote.high, quote.low) if price)
    if noisy := next((price for price in prices if _is_noisy(price)), None):
        yield _(
            "Some prices have stray decimals from the source's arithmetic, such as %(price)s. They are used "
            "as they stand. The marketplace's own file has the exact prices."
        ) % {"price": exact_text(noisy)}
    if "high" not in columns:
        yield _("The file has no highest and lowest paid price, so every day counts as having no paid price.")
    for applies, warning in _checks():
        if days := [quote.date for quote in quotes if applies(quote)]:
            yield warning % {"days": show_days(days)}


def turnover_fits(quote: DayQuote) -> bool | None:
    """Whether turnover / volume is near the day's prices. Trades off the order book can move it far."""
    price = quote.average or quote.high
    if not (price and quote.volume and quote.turnover):
        return None
    return price / 5 < quote.turnover / quote.volume < price * 5


def _checks() -> list[tuple[Callable[[DayQuote], object], str]]:
    return [
        (
            lambda quote: quote.high and quote.low and quote.high < quote.low,
            _("The highest price is below the lowest on %(days)s. Check the figures and the columns."),
        ),
        (
            lambda quote: (quote.high is None) != (quote.low is None),
            _("Only one of the highest and the lowest price is given on %(days)s."),
        ),
        (
            lambda quote: quote.bid_unknown and not (quote.high and quote.low),
            _("The file has no bid column, and the bid is needed where no price was paid: %(days)s."),
        ),
        (
            lambda quote: turnover_fits(quote) is False,
            _("Turnover divided by volume is far from the day's price on %(days)s. Check the units."),
        ),
    ]


def _is_adjusted(quote: DayQuote) -> bool:
    if quote.volume and quote.volume.denominator != 1:
        return True
    return any(price and _is_off_tick(price) and not _is_noisy(price) for price in (quote.high, quote.low))


def _is_off_tick(price: Fraction) -> bool:
    return FINEST_TICK.denominator % price.denominator != 0


def _is_noisy(price: Fraction) -> bool:
    """Off a tick by no more than a 32-bit float, printed with six decimals, can be."""
    if not _is_off_tick(price):
        return False
    return abs(price - round_to(price, FINEST_TICK)) <= price / 2**24 + Fraction(1, 10**6)
