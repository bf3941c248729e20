"""One movement that a person or another system states, as against those that a record posts."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from django.db import transaction
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import User
from issuers.services.access import act_on, require_reason
from warrants.models import Holder, Movement, Series
from warrants.models.ledger import Kind
from warrants.services import ledger
from warrants.services.holders import own_holder
from warrants.services.posting import Entry

GIVING = (Kind.TRANSFER, Kind.BUY_BACK, Kind.CANCELLATION, Kind.EXERCISE, Kind.LAPSE)
RECEIVING = (Kind.TRANSFER, Kind.ISSUE)
PRICED = (*RECEIVING, Kind.BUY_BACK)
STATED_KINDS = (Kind.ISSUE, *GIVING)


@transaction.atomic
def record_movement(
    *,
    user: User,
    series: Series,
    kind: str,
    day: date,
    warrants: int,
    source: Holder | None = None,
    target: Holder | None = None,
    price: Fraction | None = None,
    note: str = "",
    certificates: Sequence[int] = (),
) -> Movement:
    """In a buy-back, `target` is a subsidiary, or None for the company itself."""
    act_on(series, user)
    if not warrants:
        raise Refusal(_("The figure must be above zero."), field="warrants")
    for field, is_given, kinds in (
        ("source", source is not None, GIVING),
        ("certificates", bool(certificates), GIVING),
        ("target", target is not None, PRICED),
        ("price", price is not None, PRICED),
    ):
        if is_given and kind not in kinds:
            raise Refusal(_("Leave this out for this kind of movement."), field=field)
    if kind in GIVING and not source:
        raise Refusal(_("Say whose warrants they are."), field="source")
    if kind in RECEIVING and not target:
        raise Refusal(_("Say who gets the warrants."), field="target")
    if kind not in PRICED:
        require_reason(note, "note")
    if kind == Kind.BUY_BACK:
        target = target or own_holder(user=user, company=series.company)
    entry = Entry(Kind(kind), day, warrants, source, target, price, note, certificates=certificates)
    return ledger.post(user=user, series=series, entries=[entry]).get()
