"""Whom a notice goes to, and by which channels it may. Nothing here writes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet

from issuers.base import mail
from warrants.models import Holder, Pledge, Series
from warrants.models.holders import ADDRESS
from warrants.rules.choices import Channel
from warrants.rules.deliveries import Capacity, State, address_of, first_state, postal_address
from warrants.rules.letters import Recipient
from warrants.rules.notice_wording import one_line
from warrants.services.holdings import holding, holdings
from warrants.services.notices import Draft

COLUMNS = ("name", "email", "language", "is_nominee", "is_own", *ADDRESS)


@dataclass
class Audience:
    """Those who held warrants at the end of `day`. A nominee is the holder; its clients are not known."""

    series: Series
    day: date
    allowed: list[str]
    to_pledgees: bool

    @classmethod
    def of(cls, draft: Draft) -> "Audience":
        series, today = draft.notice.series, draft.causes.today
        rules, kept = draft.causes.windows.terms_on(today).notices, {"with_euroclear": series.with_euroclear}
        allowed = [channel.value for channel in rules.channels_for(**kept)]
        return cls(series, min(today, draft.cause.register_day), allowed, rules.reaches_pledgees(**kept))

    @cached_property
    def usable(self) -> list[str]:
        """Without a mail server nothing is e-mailed, whatever the terms allow."""
        order = (Channel.EMAIL, Channel.LETTER, Channel.NEWSPAPER)
        return [
            each for each in order if each in self.allowed and (each != Channel.EMAIL or mail.has_server())
        ]

    def channels_in_words(self) -> str:
        return ", ".join(str(Channel(each).label) for each in self.allowed).capitalize()

    def holdings(self) -> QuerySet[Any]:
        return holdings(self.series, self.day)

    def pledges(self) -> QuerySet[Pledge]:
        running = self.series.pledges.filter(Q(released_on=None) | Q(released_on__gt=self.day))
        return running.filter(pledged_on__lte=self.day) if self.to_pledgees else running.none()

    def languages(self) -> set[str]:
        held = self.holdings().filter(holder__is_own=False).order_by()
        return set(held.values_list("holder__language", flat=True).distinct())

    def __iter__(self) -> Iterator[Recipient]:
        columns = [f"holder__{name}" for name in COLUMNS]
        rows = self.holdings().order_by("holder__sort_key", "holder_id")
        for key, warrants, *values in rows.values_list("holder", "warrants", *columns).iterator():
            yield _holder(key, warrants, *values)
        yield from map(as_pledgee, self.pledges().select_related("holder"))

    def member(self, holder: Holder) -> Recipient:
        return as_holder(holder, holding(self.series, holder, self.day))

    def state_of(self, recipient: Recipient, channel: str) -> State:
        if recipient.is_own:
            return State.OWN
        return first_state(channel, self.usable, email=recipient.email, address=recipient.address)

    def forecast(self, most_named: int) -> tuple[dict[str, Counter[State]], list[Recipient]]:
        """How many each choice of channel would reach how, and the first of those with no usable address."""
        counts: dict[str, Counter[State]] = {channel: Counter() for channel in self.usable}
        unreachable: list[Recipient] = []
        for recipient in self:
            for channel, counter in counts.items():
                counter[self.state_of(recipient, channel)] += 1
            if (
                len(unreachable) < most_named
                and self.state_of(recipient, Channel.LETTER) == State.UNREACHABLE
            ):
                unreachable.append(recipient)
        return counts, unreachable


def as_holder(holder: Holder, warrants: int) -> Recipient:
    return _holder(holder.pk, warrants, *(getattr(holder, name) for name in COLUMNS))


def as_pledgee(pledge: Pledge) -> Recipient:
    """A pledgee has no language on record, and gets the pledgor's."""
    return Recipient(
        holder_id=pledge.holder_id,
        pledge_id=pledge.pk,
        capacity=Capacity.PLEDGEE.value,
        name=one_line(pledge.pledgee),
        address=address_of([pledge.address]),
        email=pledge.email,
        language=pledge.holder.language,
        warrants=pledge.warrants,
        pledgor=one_line(pledge.holder.name),
    )


def _holder(
    key: int,
    warrants: int,
    name: str,
    email: str,
    language: str,
    is_nominee: bool,
    is_own: bool,
    *address: str,
) -> Recipient:
    return Recipient(
        holder_id=key,
        capacity=(Capacity.NOMINEE if is_nominee else Capacity.HOLDER).value,
        name=one_line(name),
        address=postal_address(*address),
        email=email,
        language=language,
        warrants=warrants,
        is_own=is_own,
    )
