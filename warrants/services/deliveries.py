"""Sending a notice, and what the secretary does about those whom it has not reached."""

from datetime import date

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from issuers.base import mail
from issuers.base.errors import Refusal
from issuers.base.fingerprints import fingerprint
from issuers.models import Job, User
from issuers.services import jobs
from issuers.services.access import act_on, lock, require_reason, store
from issuers.services.decisions import facts_changed
from issuers.services.documents import attach
from warrants.models import Delivery, Dispatch, Notice, Publication
from warrants.models.deliveries import Event
from warrants.rules.choices import Channel
from warrants.rules.deliveries import IN_THE_MAIL, NEEDS_SECRETARY, State
from warrants.services.batches import insert, refuse_any
from warrants.services.holdings import tally
from warrants.services.letters import JOIN_LETTERS, SET_LETTERS, gather_letters, queue_printing, require_day
from warrants.services.notice_mail import MAIL_NOTICES, queue_mail
from warrants.services.notice_progress import log, log_entry, note_if_given
from warrants.services.notice_recipients import Audience, as_holder, as_pledgee
from warrants.services.notices import open_draft

LIST_RECIPIENTS = "list_recipients"
LISTED_AT_ONCE = 10_000  # a longer register is copied by a job
USUAL_MAILS_PER_MINUTE, MOST_MAILS_PER_MINUTE = 60, 6000
COPIED = ("holder_id", "pledge_id", "capacity", "name", "address", "email", "language", "warrants", "pledgor")


@transaction.atomic
def send_notice(
    *,
    user: User,
    notice: Notice,
    channel: str,
    seen: str | None = None,
    figures_checked: bool = False,
    reply_to: str = "",
    mails_per_minute: int = USUAL_MAILS_PER_MINUTE,
) -> Dispatch:
    """Freeze it, with its recipients. `seen` is the fingerprint of the sheet that the secretary read."""
    draft = open_draft(notice, user)
    if seen is not None and seen != fingerprint(draft.sheet):
        raise Refusal(
            _("The notice has changed since you opened this page. Read it again before you send it.")
        )
    audience = Audience.of(draft)
    if channel not in audience.allowed:
        raise Refusal(_("The terms do not allow notices to be given in this way."), field="channel")
    if channel not in audience.usable:
        raise Refusal(_("No mail server is set up, so nothing can be e-mailed."), field="channel")
    if not 1 <= mails_per_minute <= MOST_MAILS_PER_MINUTE:
        limits = _("Give a number from 1 to %(most)s.") % {"most": MOST_MAILS_PER_MINUTE}
        raise Refusal(limits, field="mails_per_minute")
    languages = {"sv"} if channel == Channel.NEWSPAPER else audience.languages()
    if not languages:
        raise Refusal(_("The register has no holder to send it to. Enter or import the holders first."))
    refuse_any(draft.lacks(languages))
    if draft.typed_figures(languages) and not figures_checked:
        raise Refusal(_("Confirm that you have checked the figures that you typed."), field="figures_checked")

    rules = draft.causes.windows.terms_on(draft.causes.today).notices
    dispatch = Dispatch(
        company=notice.company,
        notice=notice,
        created_by=user,
        day=draft.causes.today,
        register_day=audience.day,
        sheet=draft.sheet_to_keep(),
        channel=channel,
        allowed=audience.allowed,
        to_pledgees=audience.to_pledgees,
        to_marketplace=rules.to_marketplace and notice.company.is_listed,
        reply_to=reply_to,
        mails_per_minute=mails_per_minute,
    )
    store(dispatch, user)
    notice.state = Notice.State.SENT
    store(notice, user)
    if notice.procedure_id:
        facts_changed(notice.company)  # it may open exercise early
    if tally(notice.series).holders <= LISTED_AT_ONCE:
        _list_recipients(dispatch)
    else:
        jobs.enqueue(kind=LIST_RECIPIENTS, company=notice.company, payload={"dispatch": dispatch.pk})
    return dispatch


@jobs.handler(LIST_RECIPIENTS)
@transaction.atomic
def _list_later(job: Job) -> None:
    dispatch = Dispatch.objects.get(pk=job.payload["dispatch"])
    lock(dispatch.company)
    if not dispatch.deliveries.exists():
        _list_recipients(dispatch)


def _list_recipients(dispatch: Dispatch) -> None:
    audience = Audience(dispatch.notice.series, dispatch.register_day, dispatch.allowed, dispatch.to_pledgees)
    blank = dict.fromkeys(("later_address", "later_email", "unprintable"), "")
    shared = {"company": dispatch.company_id, "dispatch": dispatch.pk, "attempts": 0, "log": [], **blank}
    rows = (
        (number, audience.state_of(each, dispatch.channel).value, *(getattr(each, name) for name in COPIED))
        for number, each in enumerate(audience, 1)
    )
    insert(Delivery, shared, ("number", "state", *COPIED), rows)
    _start(dispatch)


def _start(dispatch: Dispatch) -> None:
    """Letters wait for the mail, so that those whose address is refused come in the same print file."""
    queue_mail(dispatch)
    if not dispatch.deliveries.filter(state__in=IN_THE_MAIL).exists():
        gather_letters(dispatch)


def jobs_of(dispatch: Dispatch) -> QuerySet[Job]:
    kinds = (LIST_RECIPIENTS, MAIL_NOTICES, SET_LETTERS, JOIN_LETTERS)
    return Job.objects.filter(company=dispatch.company_id, kind__in=kinds, payload__dispatch=dispatch.pk)


@transaction.atomic
def resume(*, user: User, dispatch: Dispatch) -> None:
    """After a job has failed for good. Nothing that may have left is sent again."""
    act_on(dispatch, user)
    jobs_of(dispatch).filter(state=Job.State.FAILED).delete()
    if not dispatch.deliveries.exists():
        jobs.enqueue(kind=LIST_RECIPIENTS, company=dispatch.company, payload={"dispatch": dispatch.pk})
    for print_file in dispatch.print_files.filter(document=None):
        queue_printing(print_file)
    _start(dispatch)
    note_if_given(dispatch, user)


@transaction.atomic
def send_again(*, user: User, dispatch: Dispatch, deliveries: QuerySet[Delivery], channel: str) -> int:
    """To the address that the register has now. Returns how many had one; the others stay as they are."""
    act_on(dispatch, user)
    if channel not in dispatch.allowed or channel == Channel.NEWSPAPER:
        raise Refusal(_("The terms do not allow notices to be given in this way."), field="channel")
    if channel == Channel.EMAIL and not mail.has_server():
        raise Refusal(_("No mail server is set up, so nothing can be e-mailed."), field="channel")
    idle = deliveries.filter(dispatch=dispatch).exclude(state__in=[*IN_THE_MAIL, State.OWN, State.TO_PUBLISH])
    # A letter in a print file that is not yet posted would go out all the same, and stand in no report.
    idle = idle.exclude(print_file__in=dispatch.print_files.filter(posted_on=None))
    idle = idle.select_for_update(of=["self"]).select_related("holder__merged_into", "pledge__holder")
    if not (rows := list(idle)):
        raise Refusal(_("Nothing here can be sent again just now."))
    if not (count := sum(_redirect(delivery, channel, user) for delivery in rows)):
        raise Refusal(_("The register has no such address. Enter it there first."), field="channel")
    if channel == Channel.EMAIL:
        queue_mail(dispatch)
    return count


def _redirect(delivery: Delivery, channel: str, user: User) -> bool:
    now = as_pledgee(delivery.pledge) if delivery.pledge else as_holder(delivery.holder.current, 0)
    by_mail = channel == Channel.EMAIL
    if not (address := now.email if by_mail else now.address):
        return False
    if delivery.state == State.POSTED:
        log(delivery, Event.WAS_POSTED, f"{delivery.told_on}, {_in_a_line(delivery.recipient.address)}")
    log(delivery, Event.MAIL_AGAIN if by_mail else Event.POST_AGAIN, f"{_in_a_line(address)} ({user})")
    changes = {
        "state": State.TO_MAIL if by_mail else State.TO_POST,
        "later_address": now.address if now.address != delivery.address else "",
        "later_email": now.email if now.email != delivery.email else "",
        "attempts": 0,
        "unprintable": "",
        "log": delivery.log,
        **dict.fromkeys(("next_at", "print_file", "told_on")),
    }
    Delivery.objects.filter(pk=delivery.pk).update(**changes)
    return True


def _in_a_line(address: str) -> str:
    return ", ".join(address.splitlines())


@transaction.atomic
def confirm_receipt(*, user: User, delivery: Delivery, day: date, reason: str) -> None:
    """The recipient has the notice, though the product could not tell."""
    act_on(delivery, user)
    if delivery.state not in (*NEEDS_SECRETARY, State.NO_ADDRESS):
        raise Refusal(_("This recipient needs no such record."))
    require_day(day, delivery.dispatch.day)
    delivery.state, delivery.told_on = State.CONFIRMED, day
    log(delivery, Event.CONFIRMED, f"{require_reason(reason)} ({user})")
    delivery.save(update_fields=["state", "told_on", "log"])
    note_if_given(delivery.dispatch, user)


@transaction.atomic
def accept_unreachable(*, user: User, dispatch: Dispatch, reason: str) -> None:
    """Terms ask for notice to known addresses. Those without one stay in the report, with the reason."""
    act_on(dispatch, user)
    detail = f"{require_reason(reason)} ({user})"
    unreachable = dispatch.deliveries.filter(state=State.UNREACHABLE)
    if not unreachable.exists():
        raise Refusal(_("No recipient is out of reach."))
    if not dispatch.deliveries.exclude(state__in=(State.UNREACHABLE, State.NO_ADDRESS, State.OWN)).exists():
        raise Refusal(_("Nobody has been told. Find an address for at least one holder, and send again."))
    entry = log_entry(Event.NO_ADDRESS, detail)
    unreachable.filter(log=[]).update(state=State.NO_ADDRESS, log=[entry])
    for key, earlier in list(unreachable.values_list("pk", "log")):
        unreachable.filter(pk=key).update(state=State.NO_ADDRESS, log=[*earlier, entry])
    note_if_given(dispatch, user)


@transaction.atomic
def record_publication(
    *, user: User, dispatch: Dispatch, outlet: str, name: str, day: date, proof: File | None = None
) -> Publication:
    """An advertisement tells every holder, if the terms allow one. A marketplace tells none."""
    act_on(dispatch, user)
    is_advertisement = outlet == Publication.Outlet.NEWSPAPER and Channel.NEWSPAPER in dispatch.allowed
    require_day(day, dispatch.day if is_advertisement else dispatch.notice.series.issued_on)
    document = attach(user=user, company=dispatch.company, file=proof) if proof else None
    publication = Publication(
        company=dispatch.company,
        dispatch=dispatch,
        outlet=outlet,
        name=name,
        day=day,
        document=document,
        created_by=user,
    )
    store(publication, user)
    if is_advertisement:
        untold = (*NEEDS_SECRETARY, State.TO_PUBLISH, State.NO_ADDRESS)
        dispatch.deliveries.filter(state__in=untold).update(state=State.PUBLISHED, told_on=day)
        note_if_given(dispatch, user)
    return publication
