"""What a restored installation cannot know: what the original did after the backup was taken."""

from django.db import transaction

from warrants.models import Delivery
from warrants.models.deliveries import Event
from warrants.rules.deliveries import IN_THE_MAIL, State
from warrants.services.batches import BATCH
from warrants.services.notice_progress import log_entry


@transaction.atomic
def hold_unsent_mail() -> int:
    """E-mail that was waiting may have left since, so only a secretary can have it sent. Returns how many."""
    unsent, entry = Delivery.objects.filter(state__in=IN_THE_MAIL), log_entry(Event.UNCERTAIN, "")
    held = {"state": State.UNCERTAIN, "next_at": None}
    count = unsent.filter(log=[]).update(log=[entry], **held)
    while rows := list(unsent.values_list("pk", "log")[:BATCH]):
        count += sum(unsent.filter(pk=key).update(log=[*earlier, entry], **held) for key, earlier in rows)
    return count
