"""A finished notice as one recipient gets it, and as plain text."""

from dataclasses import dataclass
from typing import Any

from django.utils import translation

from issuers.base.numbers import show
from warrants.rules.deliveries import Capacity
from warrants.rules.notice_wording import Text
from warrants.rules.notices import Rate
from warrants.rules.wording import money

Letter = dict[str, Any]


@dataclass(frozen=True, kw_only=True, slots=True)
class Recipient:
    holder_id: int
    pledge_id: int | None = None
    capacity: str
    name: str
    address: str
    email: str
    language: str
    warrants: int
    pledgor: str = ""
    is_own: bool = False


def letter_for(recipient: Recipient, text: Text, rate: Rate) -> Letter:
    """The part that is the recipient's alone. `text` is in the recipient's language."""
    words, warrants = text["words"], recipient.warrants
    is_pledgee = recipient.capacity == Capacity.PLEDGEE
    with translation.override(recipient.language):
        rows = [(words["pledgor"], recipient.pledgor)] if is_pledgee else []
        rows.append((words["warrants"], show(warrants)))
        rows.append((words["deemed" if rate.is_deemed else "shares"], show(rate.shares(warrants))))
        if (payment := rate.payment(warrants)) is not None:
            rows.append((words["payment"], money(payment, rate.currency)))
    return {
        "language": recipient.language,
        "address": [recipient.name, *recipient.address.splitlines()],
        "heading": words["pledge" if is_pledgee else "own"],
        "rows": rows[:2] if is_pledgee else rows,
        "remark": words.get(recipient.capacity, ""),
    }


def as_plain_text(text: Text, sender: str, letter: Letter | None = None) -> str:
    """For an e-mail, or without `letter` for a newspaper or a marketplace."""

    def table(rows: list[Any]) -> str:
        return "\n".join(f"{label}: {value}" for label, value in rows)

    blocks = [
        letter and letter["address"][0],
        text["subject"],
        text["text"],
        text["summary"] and f"{text['summary_heading']}\n{text['summary']}",
        table(text["facts"]),
        *text["statements"],
    ]
    if letter:
        blocks += [
            f"{letter['heading']}\n{table(letter['rows'])}",
            letter["remark"],
            text["words"]["attached"],
        ]
    return "\n\n".join(filter(None, [*blocks, sender])) + "\n"
