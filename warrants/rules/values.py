"""What terms, events and cases are made of, and how their faults are put into words."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any, Self

from django.utils.translation import gettext as _
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from issuers.base.calendar import FIRST_DAY, LAST_DAY, add_bank_days, bank_days, roll_forward
from issuers.base.errors import Refusal
from issuers.base.numbers import MAX_COUNT, MAX_EXACT_LENGTH, exact_text, parse_exact

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Location = tuple[str | int, ...]

MAX_PRICE_PERIOD_DAYS = 366
MAX_PROBLEMS_SHOWN = 50


class Invalid(ValueError):
    """Raised by a check of several keys at once, to name the one to mend."""

    def __init__(self, key: str | Location, message: str) -> None:
        super().__init__(message)
        self.location: Location = (key,) if isinstance(key, str) else key


def is_storable(value: Fraction) -> bool:
    """Whether `parse_exact` could read the figure back."""
    if abs(value) > MAX_COUNT or value.denominator >= 10**MAX_EXACT_LENGTH:
        return False
    return len(exact_text(value)) <= MAX_EXACT_LENGTH


def storable(value: Fraction) -> Fraction:
    if not is_storable(value):
        raise Refusal(_("The figure has too many digits."))
    return value


def _figure(value: object) -> Fraction:
    if isinstance(value, str):
        value = parse_exact(value)
    if isinstance(value, bool) or not isinstance(value, int | Fraction):
        raise ValueError(_('Write the figure in quotes, such as "1.20" or "4/3", so that it stays exact.'))
    if not is_storable(figure := Fraction(value)):
        raise ValueError(_("The figure has too many digits."))
    return figure


def _above_zero(value: Fraction) -> Fraction:
    if value <= 0:
        raise ValueError(_("Must be more than %(limit)s.") % {"limit": 0})
    return value


def _not_negative(value: Fraction) -> Fraction:
    if value < 0:
        raise ValueError(_("Must be at least %(limit)s.") % {"limit": 0})
    return value


def _day(value: object) -> date:
    if isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", value):
        try:
            value = date.fromisoformat(value)
        except ValueError:
            raise ValueError(_("There is no such day as %(day)s.") % {"day": value}) from None
    if isinstance(value, datetime) or not isinstance(value, date):
        raise ValueError(_("Must be a date such as 2025-05-31."))
    if not FIRST_DAY <= value <= LAST_DAY:
        raise ValueError(
            _("%(day)s is outside the years %(first)s–%(last)s.")
            % {"day": value, "first": FIRST_DAY.year, "last": LAST_DAY.year}
        )
    return value


def _currency(code: str) -> str:
    if not re.fullmatch(r"[A-Za-z]{3}", code):
        raise ValueError(_("Must be a currency code of three letters, such as EUR."))
    return code.upper()


Figure = Annotated[
    Fraction, PlainValidator(_figure), PlainSerializer(lambda value: exact_text(value), return_type=str)
]
Positive = Annotated[Figure, AfterValidator(_above_zero)]
NotNegative = Annotated[Figure, AfterValidator(_not_negative)]
Day = Annotated[date, BeforeValidator(_day)]
Count = Annotated[int, Field(strict=True, ge=0, le=MAX_COUNT)]
PositiveCount = Annotated[int, Field(strict=True, ge=1, le=MAX_COUNT)]
Flag = Annotated[bool, Field(strict=True)]
TradingDays = Annotated[int, Field(strict=True, ge=1, le=250)]
BankDays = Annotated[int, Field(strict=True, ge=0, le=250)]
Name = Annotated[str, Field(min_length=1, max_length=500)]
Currency = Annotated[str, AfterValidator(_currency)]


def about(title: "StrOrPromise", description: "StrOrPromise", default: Any = ...) -> Any:
    """A field whose `title` and `description` are translated when they are shown."""
    words: dict[str, Any] = {"title": title, "description": description}
    return Field(default, **words)


class Value(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def parse(cls, data: object) -> Self:
        """Like `model_validate`, but says no with a `Refusal`."""
        with refusing():
            return cls.model_validate(data)


class Period(Value):
    """Both days are included."""

    start: Day
    end: Day

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise Invalid(
                "end",
                _("The period ends on %(end)s, before it starts on %(start)s.")
                % {"start": self.start, "end": self.end},
            )
        return self

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end

    def __str__(self) -> str:
        return f"{self.start} – {self.end}"

    def trading_days(self) -> list[date]:
        return list(bank_days(self.start, self.end))


def days_from(day: date, count: int) -> Period:
    """`count` trading days from `day`, that day included."""
    start = roll_forward(day)
    return Period.parse({"start": start, "end": add_bank_days(start, count - 1)})


def days_before(day: date, count: int) -> Period:
    """The last `count` trading days before `day`."""
    return Period.parse({"start": add_bank_days(day, -count), "end": add_bank_days(day, -1)})


def _measurable(period: Period) -> Period:
    if (period.end - period.start).days >= MAX_PRICE_PERIOD_DAYS:
        raise ValueError(
            _("An average is taken over at most %(limit)s days.") % {"limit": MAX_PRICE_PERIOD_DAYS}
        )
    if not period.trading_days():
        raise ValueError(_("The period %(period)s holds no trading day.") % {"period": period})
    return period


PricePeriod = Annotated[Period, AfterValidator(_measurable)]


def explain(error: ValidationError) -> list[tuple[Location, str]]:
    """Each fault as the key's place and a sentence in the active language."""
    return [_explain(details) for details in error.errors()]


def key_name(location: Location) -> str:
    """("events", 0, "amount") is events[1].amount: people count from 1."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in location)
    return "".join(parts).removeprefix(".")


@contextmanager
def refusing() -> Iterator[None]:
    """Turn a failed validation into a `Refusal` whose sentences name the keys."""
    try:
        yield
    except ValidationError as error:
        faults = explain(error)[:MAX_PROBLEMS_SHOWN]
        raise Refusal(*(f"{key_name(at)}: {text}" if at else text for at, text in faults)) from None


def _explain(details: ErrorDetails) -> tuple[Location, str]:
    location, context = details["loc"], details.get("ctx", {})
    if isinstance(cause := context.get("error"), ValueError):
        return location + (cause.location if isinstance(cause, Invalid) else ()), str(cause)
    return location, _sentence(details["type"], context)


def _sentence(fault: str, context: dict[str, Any]) -> str:
    match fault:
        case "missing":
            return _("A value is needed here.")
        case "extra_forbidden":
            return _("There is no such key. Check the spelling.")
        case "enum" | "literal_error":
            return must_be_one_of(context["expected"].replace(" or ", ", ").replace("'", ""))
        case "greater_than_equal":
            return _("Must be at least %(limit)s.") % {"limit": context["ge"]}
        case "less_than_equal":
            return _("Must be at most %(limit)s.") % {"limit": context["le"]}
        case "too_long":
            return _("May have at most %(limit)s entries.") % {"limit": context["max_length"]}
        case "string_too_long":
            return _("May have at most %(limit)s characters.") % {"limit": context["max_length"]}
        case "too_short" | "string_too_short":
            return _("Must not be empty.")
        case "int_type" | "int_parsing":
            return _("Must be a whole number, without quotes.")
        case "bool_type":
            return _("Must be true or false, without quotes.")
        case "string_type":
            return _("Must be a text in quotes.")
        case "tuple_type" | "list_type":
            return _("Must be a list.")
        case "model_type" | "dict_type" | "model_attributes_type":
            return _("Must be a table of keys and values.")
    return _("This value cannot be used here.")


def must_be_one_of(choices: str) -> str:
    return _("Must be one of: %(choices)s.") % {"choices": choices}
