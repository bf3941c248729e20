"""What an event would do to each series, before it is decided on. Nothing is saved."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from issuers.base.calendar import LAST_DAY
from issuers.base.errors import Refusal
from issuers.models import CorporateAction, User
from issuers.services.quotes import latest_price
from warrants.models import Series
from warrants.rules.cases import Case
from warrants.rules.recalculation import calculate
from warrants.rules.working import Step
from warrants.services.chain import Chain, why_not_reached


@dataclass(frozen=True)
class Trial:
    series: Series
    step: Step | None = None
    assumed_price: Fraction | None = None  # if any step up to this one rests on it
    why_not: str = ""


def try_action(*, user: User, action: CorporateAction, assumed_price: Fraction | None = None) -> list[Trial]:
    if not user.roles_in(action.company):
        raise PermissionDenied
    return [_try(series, action, assumed_price) for series in action.company.series_set.all()]


def _try(series: Series, action: CorporateAction, price: Fraction | None) -> Trial:
    if why_not := why_not_reached(series, action):
        return Trial(series, why_not=why_not)
    price = price or latest_price(series.share_class.security)
    chain = Chain(series, timezone.localdate(), trial=action)
    walk, is_assumed = chain.walk(), False
    try:
        for link in (link for link in chain.links if not link.is_reversal):
            step, needed_the_price = _take(walk.case_for(link), price)
            is_assumed |= needed_the_price
            if link.action is action:
                break
            walk.move_on(link, step.carry)
    except Refusal as refusal:
        return Trial(series, why_not=str(refusal))
    return Trial(series, step, price if is_assumed else None)


def _take(case: Case, price: Fraction | None) -> tuple[Step, bool]:
    *closer, last = [case, *_with_assumptions(case, price)] if price else [case]
    for candidate in closer:
        with suppress(Refusal):
            return calculate(candidate, LAST_DAY).steps[0], candidate is not case
    return calculate(last, LAST_DAY).steps[0], last is not case


def _with_assumptions(case: Case, price: Fraction) -> Iterator[Case]:
    """The case with more and more of its missing prices assumed."""
    if not case.events:
        yield case.replace(fixing=case.fixing.model_copy(update={"average": price}))
        return
    event = case.events[0]
    for key, assumed in (("average", price), ("average_before", price), ("right_quotes", None)):
        if key in type(event).model_fields:
            event = event.model_copy(update={key: assumed and (getattr(event, key) or assumed)})
            yield case.replace(events=[event])
