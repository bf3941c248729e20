"""The states by which users know notices, and finding notices by them."""

from contextlib import suppress
from datetime import date
from typing import Any

from django.db.models import Count, Q
from django.http import QueryDict
from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from issuers.admin.kit import badge
from issuers.models import User
from warrants.models import Holder, Series
from warrants.models.subscriptions import Stage
from warrants.services import holders
from warrants.services import subscription_rows as rows
from warrants.services.payments import with_balance
from warrants.services.subscription_rows import Notices

PAID = pgettext_lazy("subscription", "Paid")
HELD = pgettext_lazy("subscription", "Held")
PRELIMINARY = pgettext_lazy("subscription", "Preliminary")
MOST_TICKED = 200

STATES: dict[str, tuple[Any, Q]] = {
    "received": (Stage.RECEIVED.label, Q(stage=Stage.RECEIVED) & (Q(owed__gt=0) | Q(price=None))),
    "paid": (PAID, Q(stage=Stage.RECEIVED) & rows.PAID),
    **{stage.value: (stage.label, Q(stage=stage)) for stage in Stage if stage != Stage.RECEIVED},
    "held": (HELD, Q(is_held=True)),
    "preliminary": (PRELIMINARY, Q(is_preliminary=True, is_held=False)),
    "unpaid": (_("Left to pay"), rows.UNPAID),
    "refund": (_("To be refunded"), rows.TO_REFUND),
    "outdated": (_("Differs from the terms"), rows.OUTDATED),
}
_TONES = {Stage.REGISTERED: "good", Stage.EXECUTED: "good", Stage.REJECTED: "bad", Stage.ALLOTTED: "waiting"}


def count_states(notices: Notices) -> dict[str, int]:
    """By the keys of `STATES`, and "all". A balance is worked out again only where it is not zero."""

    def count(among: Notices, conditions: dict[str, Q]) -> dict[str, int]:
        counts = among.aggregate(**{f"n_{key}": Count("pk", filter=one) for key, one in conditions.items()})
        return {key: counts[f"n_{key}"] for key in conditions}

    by_money = {key: STATES[key][1] for key in ("received", "unpaid", "refund")}
    others = {key: one for key, (_label, one) in STATES.items() if key not in by_money}
    counts = count(notices, others | {"all": Q(), "paid": Q(stage=Stage.RECEIVED)})
    counts |= count(with_balance(notices).filter(~Q(owed=0) | Q(price=None)), by_money)
    return counts | {"paid": counts["paid"] - counts["received"]}


def badges(notice: Any) -> SafeString:
    """For a notice `with_balance`, with its payable."""
    is_paid = notice.stage == Stage.RECEIVED and notice.owed <= 0 and notice.price is not None
    found = [
        badge(PAID, "waiting")
        if is_paid
        else badge(notice.get_stage_display(), _TONES.get(notice.stage, "neutral"))
    ]
    if notice.is_held or notice.is_preliminary:
        found.append(badge(HELD if notice.is_held else PRELIMINARY, "waiting"))
    if notice.owed > 0 and (notice.payable.due or date.max) < timezone.localdate():
        found.append(badge(_("Payment is late"), "bad"))
    if notice.is_outdated and not notice.difference_note:
        found.append(badge(STATES["outdated"][0], "bad"))
    return mark_safe(" ".join(found))


def search(notices: Notices, among: Any, text: str, user: User) -> Notices:
    """By number, reference, day of receipt, or a holder who is `among` these."""
    if not (text := text.replace("\0", "").strip()[:200]):
        return notices
    found = holders.search(among, text, asked_by=user).order_by().values("pk")
    matches = Q(holder__in=found) | Q(holder__merged_into__in=found) | Q(agent_reference=text)
    if text.isascii() and text.isdigit():
        matches |= Q(payable__reference=text) | Q(number=int(text[:15]))
    with suppress(ValueError):
        matches |= Q(received_on=date.fromisoformat(text))
    return notices.filter(matches)


def narrowed(series: Series, query: QueryDict, user: User) -> Notices:
    """The series' notices `with_balance`: those ticked (`n`), or else those that `state` and `q` find."""
    notices = with_balance(series.subscriptions.all())
    if "n" in query:
        ticked = [text for text in query.getlist("n")[:MOST_TICKED] if text.isascii() and text.isdigit()]
        return notices.filter(number__in=[int(text[:15]) for text in ticked])
    if state := STATES.get(query.get("state", "")):
        notices = notices.filter(state[1])
    return search(notices, Holder.objects.filter(company=series.company_id), query.get("q", ""), user)
