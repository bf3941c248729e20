"""By which channel a recipient is reached, and how long a mail server is waited for."""

from collections.abc import Collection, Sequence
from datetime import timedelta

from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy

from warrants.rules.choices import Channel
from warrants.rules.notice_wording import one_line

RETRY_AFTER = tuple(timedelta(minutes=minutes) for minutes in (2, 5, 15, 60))
MAX_ATTEMPTS = len(RETRY_AFTER) + 1


class Capacity(TextChoices):
    HOLDER = "holder", pgettext_lazy("recipient", "Holder")
    NOMINEE = "nominee", pgettext_lazy("recipient", "Nominee")
    PLEDGEE = "pledgee", pgettext_lazy("recipient", "Pledgee")


class State(TextChoices):
    UNREACHABLE = "unreachable", pgettext_lazy("delivery", "Cannot be reached")
    UNCERTAIN = "uncertain", pgettext_lazy("delivery", "Uncertain")
    TO_MAIL = "to_mail", pgettext_lazy("delivery", "E-mail waiting")
    MAILING = "mailing", pgettext_lazy("delivery", "E-mail on its way")
    TO_POST = "to_post", pgettext_lazy("delivery", "Letter to post")
    TO_PUBLISH = "to_publish", pgettext_lazy("delivery", "Awaiting the advertisement")
    MAILED = "mailed", pgettext_lazy("delivery", "E-mail sent")
    POSTED = "posted", pgettext_lazy("delivery", "Letter posted")
    PUBLISHED = "published", pgettext_lazy("delivery", "Advertised")
    CONFIRMED = "confirmed", pgettext_lazy("delivery", "Receipt confirmed")
    NO_ADDRESS = "no_address", pgettext_lazy("delivery", "No address is known")
    OWN = "own", pgettext_lazy("delivery", "The company's own holding")


IN_THE_MAIL = (State.TO_MAIL, State.MAILING)
NEEDS_SECRETARY = (State.UNREACHABLE, State.UNCERTAIN)
OUTSTANDING = (*NEEDS_SECRETARY, *IN_THE_MAIL, State.TO_POST, State.TO_PUBLISH)
TOLD = (State.MAILED, State.POSTED, State.PUBLISHED, State.CONFIRMED)


def postal_address(care_of: str, street: str, postcode: str, city: str, country: str) -> str:
    """One line each. Empty if the post could not find it: a town alone will do only with a postcode."""
    is_all_in_one = any(map(str.isdigit, street)) and (
        "," in street or "\n" in street
    )  # as some lists have it
    if not ((postcode and city) or (street and (postcode or city or country)) or is_all_in_one):
        return ""
    return address_of([care_of and f"c/o {care_of}", street, f"{postcode} {city}", country])


def address_of(parts: Sequence[str]) -> str:
    lines = (one_line(line) for part in parts for line in part.splitlines())
    return "\n".join(filter(None, lines))


def first_state(chosen: str, allowed: Collection[str], *, email: str, address: str) -> State:
    """`chosen` is tried first, and then the other personal channel if it is `allowed`."""
    if chosen == Channel.NEWSPAPER:
        return State.TO_PUBLISH
    by_letter = bool(address) and Channel.LETTER in allowed
    if email and Channel.EMAIL in allowed and (chosen == Channel.EMAIL or not by_letter):
        return State.TO_MAIL
    return State.TO_POST if by_letter else State.UNREACHABLE
