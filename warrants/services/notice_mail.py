"""E-mailing a notice, one message for each recipient.

The recipients are dealt into a few lanes, each with one short job at a time, so that workers share them and
other work gets its turn. A delivery is marked before its message is handed over. If no outcome follows, the
message may have left: it is shown as uncertain, and only the secretary can have it sent again.
"""

from contextlib import closing
from datetime import datetime, timedelta

from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import F, Min, Q, QuerySet
from django.utils import timezone
from django.utils.text import slugify

from issuers.base import mail, pdf
from issuers.base.mail import Outcome
from issuers.models import Job
from issuers.services import jobs
from warrants.models import Delivery, Dispatch
from warrants.models.deliveries import Event
from warrants.rules.choices import Channel
from warrants.rules.deliveries import IN_THE_MAIL, MAX_ATTEMPTS, RETRY_AFTER, State
from warrants.rules.letters import as_plain_text
from warrants.services.letters import gather_letters, letter_data
from warrants.services.notice_progress import log, note_if_given

MAIL_NOTICES = "mail_notices"
LANES = 4
MAILS_PER_JOB = 50
MINUTE = timedelta(minutes=1)
LOST_AFTER = timedelta(minutes=4)  # longer than any hand-over, and shorter than a job's lease


def queue_mail(dispatch: Dispatch) -> None:
    for lane in range(LANES):
        if _lane(dispatch, lane).filter(state__in=IN_THE_MAIL).exists():
            _queue(dispatch, lane)


def message_for(dispatch: Dispatch, delivery: Delivery) -> EmailMessage:
    recipient, sheet = delivery.recipient, dispatch.sheet
    data, text = letter_data(sheet, dispatch.day, [recipient]), sheet["texts"][recipient.language]
    message = mail.compose(
        to=recipient.email,
        subject=text["subject"],
        body=as_plain_text(text, sender_of(sheet), data["letters"][0]),
        sender_name=sheet["company"],
        reply_to=dispatch.reply_to,
    )
    name = slugify(f"{sheet['series']} {dispatch.day}".replace("/", "-"))[-60:]
    message.attach(f"{name}.pdf", pdf.render("letter", data), "application/pdf")
    return message


def sender_of(sheet: dict[str, str]) -> str:
    return f"{sheet['company']}, {sheet['number']}"


@jobs.handler(MAIL_NOTICES)
def _mail_lane(job: Job) -> None:
    dispatch = Dispatch.objects.select_related("company").get(pk=job.payload["dispatch"])
    lane = _lane(dispatch, job.payload["lane"])
    for lost in lane.filter(state=State.MAILING, next_at__lte=timezone.now()):
        _record(dispatch, lost, Outcome.UNCERTAIN, "")
    if (turn := list(_due(lane)[:MAILS_PER_JOB])) and not _next_free(dispatch):
        _send(job, dispatch, turn, lane)

    if _due(lane).exists():
        _queue(dispatch, job.payload["lane"], _next_free(dispatch))
    elif later := lane.filter(state__in=IN_THE_MAIL).aggregate(at=Min("next_at"))["at"]:
        _queue(dispatch, job.payload["lane"], later)
    elif not dispatch.deliveries.filter(state__in=IN_THE_MAIL).exists():
        gather_letters(dispatch)
        note_if_given(dispatch)


def _send(job: Job, dispatch: Dispatch, turn: list[Delivery], lane: QuerySet[Delivery]) -> None:
    with closing(mail.Courier()) as courier:
        if fault := courier.open():
            _defer_all(dispatch, lane, fault)
            return
        for done, delivery in enumerate(turn):
            message = message_for(dispatch, delivery)
            jobs.report_progress(job, done=done, total=len(turn))
            if _next_free(dispatch):
                return
            if _claim(delivery):
                outcome, detail = courier.hand_over(message)
                _record(dispatch, delivery, outcome, detail)
                if outcome in (Outcome.UNAVAILABLE, Outcome.UNCERTAIN):
                    return  # the next job opens a new session


def _claim(delivery: Delivery) -> bool:
    now = timezone.now()
    unclaimed = Delivery.objects.filter(pk=delivery.pk, state=State.TO_MAIL, attempts=delivery.attempts)
    delivery.attempts += 1
    return bool(
        unclaimed.update(
            state=State.MAILING, attempts=delivery.attempts, tried_at=now, next_at=now + LOST_AFTER
        )
    )


@transaction.atomic
def _record(dispatch: Dispatch, claimed: Delivery, outcome: Outcome, detail: str) -> None:
    """A late outcome from a worker that was given up for lost still counts, unless more has been done."""
    states = [State.MAILING] if outcome == Outcome.UNCERTAIN else [State.MAILING, State.UNCERTAIN]
    rows = Delivery.objects.select_for_update().filter(pk=claimed.pk, attempts=claimed.attempts)
    if delivery := rows.filter(state__in=states).first():
        _apply(dispatch, delivery, outcome, detail)


def _defer_all(dispatch: Dispatch, lane: QuerySet[Delivery], fault: str) -> None:
    """With the server away, all that is due has had an attempt, so that letters can take over in time."""
    while True:
        with transaction.atomic():
            if not (rows := list(_due(lane).select_for_update()[:500])):
                return
            for delivery in rows:
                delivery.attempts += 1
                _apply(dispatch, delivery, Outcome.UNAVAILABLE, fault)


def _apply(dispatch: Dispatch, delivery: Delivery, outcome: Outcome, detail: str) -> None:
    delivery.next_at = None
    if outcome == Outcome.ACCEPTED:
        delivery.state, delivery.told_on, event = State.MAILED, timezone.localdate(), Event.MAILED
    elif outcome == Outcome.UNCERTAIN:
        delivery.state, event = State.UNCERTAIN, Event.UNCERTAIN
    elif outcome == Outcome.REFUSED or delivery.attempts >= MAX_ATTEMPTS:
        by_letter = delivery.recipient.address and Channel.LETTER in dispatch.allowed
        delivery.state = State.TO_POST if by_letter else State.UNREACHABLE
        event = Event.REFUSED if outcome == Outcome.REFUSED else Event.GAVE_UP
    else:
        delivery.state, event = State.TO_MAIL, Event.DEFERRED
        delivery.next_at = timezone.now() + RETRY_AFTER[delivery.attempts - 1]
    log(delivery, event, detail)
    delivery.save(update_fields=["state", "told_on", "attempts", "next_at", "log"])


def _next_free(dispatch: Dispatch) -> datetime | None:
    """None if a message may leave now. All notices count, since they share one mail server."""
    recent = Delivery.objects.filter(tried_at__gt=timezone.now() - MINUTE).order_by("-tried_at")
    limit = dispatch.mails_per_minute
    oldest = recent.values_list("tried_at", flat=True)[limit - 1 : limit].first()
    return oldest + MINUTE if oldest else None


def _lane(dispatch: Dispatch, lane: int) -> QuerySet[Delivery]:
    return dispatch.deliveries.alias(lane=F("number") % LANES).filter(lane=lane)


def _due(lane: QuerySet[Delivery]) -> QuerySet[Delivery]:
    return lane.filter(Q(next_at=None) | Q(next_at__lte=timezone.now()), state=State.TO_MAIL)


@transaction.atomic
def _queue(dispatch: Dispatch, lane: int, not_before: datetime | None = None) -> None:
    job = jobs.enqueue(
        kind=MAIL_NOTICES, company=dispatch.company, payload={"dispatch": dispatch.pk, "lane": lane}
    )
    if not_before:
        Job.objects.filter(pk=job.pk).update(run_after=not_before)
