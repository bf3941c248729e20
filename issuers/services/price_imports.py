"""Undoing the import of a price file."""

from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.models import BoardDecision, PriceImport, Quote, User
from issuers.services.access import act_on, remove, require_reason
from issuers.services.decisions import facts_changed
from issuers.services.quotes import approvals_resting_on, raise_alerts, replace_stored


@dataclass(frozen=True)
class Undoing:
    """What undoing an import would do. The restored quotes have their earlier figures, unsaved."""

    removed: list[Quote]
    restored: list[Quote]
    changed_since: int  # days that a later file or a person has dealt with, and that are left alone
    approvals: dict[BoardDecision, list[date]]


def plan_undoing(price_import: PriceImport) -> Undoing:
    own = price_import.quotes.all()
    # A day goes back to its latest version from a person, or from a file that still stands.
    others = price_import.security.imports.filter(undone_at=None).exclude(pk=price_import.pk)
    versions = Quote.history.filter(
        Q(price_import=None) | Q(price_import__in=others), id__in=own.values("pk")
    )
    earlier = {version.id: version for version in versions.order_by("history_id")}
    removed = [quote for quote in own if quote.pk not in earlier]
    restored = [earlier[quote.pk].instance for quote in own if quote.pk in earlier]
    return Undoing(
        removed,
        restored,
        changed_since=price_import.added + price_import.replaced - len(own),
        approvals=approvals_resting_on(price_import.security, [quote.day for quote in own]),
    )


@transaction.atomic
def undo_import(*, user: User, price_import: PriceImport, reason: str) -> Undoing:
    act_on(price_import, user)
    if price_import.undone_at:
        raise Refusal(_("This import has already been undone."))
    reason = require_reason(reason)
    undoing = plan_undoing(price_import)
    for quote in undoing.removed:
        remove(quote, user, reason[:100])
    replace_stored(undoing.restored, user, reason)
    price_import.undone_at, price_import.undone_by, price_import.reason = timezone.now(), user, reason
    price_import.save()
    raise_alerts(price_import.security, user, undoing.approvals)
    facts_changed(price_import.company)
    return undoing
