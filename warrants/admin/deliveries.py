"""The recipients of a sent notice, what can be done for each, and the delivery report."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, Link, ReasonForm, download, page
from issuers.admin.kit.exports import ExportPage, export_links, file_name
from issuers.base import pdf
from issuers.base.fingerprints import fingerprint
from issuers.base.forms import DayField
from issuers.base.numbers import show
from issuers.base.tables.export import Cell
from issuers.models.base import page_url
from warrants.admin.dispatches import DispatchPage, tone_of
from warrants.models import Delivery, Dispatch
from warrants.models.deliveries import Event
from warrants.rules.choices import Channel
from warrants.rules.deliveries import IN_THE_MAIL, NEEDS_SECRETARY, TOLD, Capacity, State
from warrants.rules.letters import as_plain_text
from warrants.rules.notices import Rate
from warrants.services import deliveries
from warrants.services.letters import letter_data, render_letters
from warrants.services.notice_mail import sender_of
from warrants.services.notice_progress import counts_of
from warrants.services.notices import LANGUAGES

PER_PAGE = 50
MOST_IN_PDF = 300


def events_of(delivery: Delivery) -> list[tuple[str, str, str]]:
    return [
        (
            f"{timezone.localtime(datetime.fromisoformat(at)):%Y-%m-%d %H:%M:%S}",
            str(Event(event).label),
            detail,
        )
        for at, event, detail in delivery.log
    ]


def used_address(delivery: Delivery) -> str:
    recipient = delivery.recipient
    if delivery.state in (*IN_THE_MAIL, State.MAILED, State.UNCERTAIN):
        return recipient.email
    return ", ".join(recipient.address.splitlines()) or recipient.email


@page("recipients")
class Recipients(DispatchPage):
    title = _("The notice's recipients")
    template_name = "admin/warrants/notices/recipients.html"

    @property
    def state(self) -> str:
        asked = self.request.GET.get("state", "")
        return asked if asked in State.values else ""

    def get_buttons(self) -> list[Link]:
        buttons = []
        if self.state in NEEDS_SECRETARY and self.record.deliveries.filter(state=self.state).exists():
            again = self.link(_("Send again to all of these"), "again")
            buttons += [Link(each.label, f"{each.url}?state={self.state}") for each in again]
            if self.state == State.UNREACHABLE:
                buttons += self.link(_("Record that no address is known"), "accept")
        return buttons + export_links(page_url(self.record, "export"))

    def get_content(self) -> dict[str, Any]:
        counts, rows = counts_of(self.record), self.record.deliveries.all()
        rows = rows.filter(state=self.state) if self.state else rows
        if query := self.request.GET.get("q", "").replace("\0", "").strip()[:200]:
            rows = rows.filter(Q(name__icontains=query) | Q(email__iexact=query))
        paging = Paginator(rows, PER_PAGE).get_page(self.request.GET.get("p"))
        return {
            "paging": paging,
            "rows": [(row, used_address(row), tone_of(row.state)) for row in paging],
            "counts": [(state, counts[state]) for state in State if counts[state]],
            "total": counts.total(),
            "state": self.state,
            "query": query,
        }


@page("change", route="")
class DeliveryPage(DispatchPage):
    model = Delivery
    template_name = "admin/warrants/notices/delivery.html"

    def get_buttons(self) -> list[Link]:
        state, buttons = self.record.state, []
        if state not in (*IN_THE_MAIL, State.OWN, State.TO_PUBLISH):
            buttons += self.link(_("Send again"), "again", is_primary=state in NEEDS_SECRETARY)
        if state in (*NEEDS_SECRETARY, State.NO_ADDRESS):
            buttons += self.link(_("Record that it has been received"), "confirm")
        return buttons + self.link(_("The letter (PDF)"), "letter")

    def get_content(self) -> dict[str, Any]:
        delivery, dispatch = self.record, self.record.dispatch
        return {
            "tone": tone_of(delivery.state),
            "events": events_of(delivery),
            "text": dispatch.sheet["texts"][delivery.language],
            "letter": letter_data(dispatch.sheet, dispatch.day, [delivery.recipient])["letters"][0],
        }


@page("letter")
class OneLetter(DispatchPage):
    model = Delivery
    title = _("The letter (PDF)")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        dispatch = self.record.dispatch
        content = render_letters(dispatch.sheet, dispatch.day, [self.record.recipient])
        return download(content, file_name(f"{dispatch} {self.record}", "pdf"), "application/pdf")


class AgainForm(Form):
    channel = forms.ChoiceField(label=_("How it is to be given"), widget=forms.RadioSelect)

    def __init__(self, *args: Any, dispatch: Dispatch, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [
            (each.value, each.label) for each in (Channel.LETTER, Channel.EMAIL) if each in dispatch.allowed
        ]
        self.fields["channel"].choices = choices  # type: ignore[attr-defined]
        self.fields["channel"].initial = choices[0][0] if choices else None


@page("again")
class SendAgainToAll(DispatchPage, FormPage):
    title = submit_label = _("Send again")
    introduction = _(
        "The same notice goes to the address that the register has now. An uncertain e-mail may already "
        "have arrived."
    )
    form_class = AgainForm
    success_message = ""

    def get_rows(self) -> tuple[Dispatch, QuerySet[Delivery]]:
        is_uncertain = self.request.GET.get("state") == State.UNCERTAIN
        state = State.UNCERTAIN if is_uncertain else State.UNREACHABLE
        return self.record, self.record.deliveries.filter(state=state)

    def get_form_options(self) -> dict[str, Any]:
        return {"dispatch": self.get_rows()[0]}

    def save(self, values: dict[str, Any]) -> Dispatch:
        dispatch, rows = self.get_rows()
        count = deliveries.send_again(user=self.user, dispatch=dispatch, deliveries=rows, **values)
        messages.success(self.request, gettext("To be sent again: %(count)s.") % {"count": show(count)})
        return dispatch


@page("again")
class SendAgain(SendAgainToAll):
    model = Delivery

    def get_rows(self) -> tuple[Dispatch, QuerySet[Delivery]]:
        return self.record.dispatch, Delivery.objects.filter(pk=self.record.pk)


class ReceiptForm(ReasonForm):
    day = DayField(label=_("The recipient had it on"), initial=timezone.localdate)
    field_order = ["day", "reason"]


@page("confirm")
class ConfirmReceipt(DispatchPage, FormPage):
    model = Delivery
    title = _("Record that it has been received")
    introduction = _("Say how you know: from the mail server's log, for example, or from the recipient.")
    form_class = ReceiptForm

    def save(self, values: dict[str, Any]) -> None:
        deliveries.confirm_receipt(user=self.user, delivery=self.record, **values)


@page("accept")
class AcceptUnreachable(DispatchPage, FormPage):
    title = _("Record that no address is known")
    introduction = _(
        "This applies to everyone who cannot be reached. The notice then counts as given without them, and "
        "they stay in the delivery report. Say what you have done to find them."
    )
    form_class = ReasonForm

    def save(self, values: dict[str, Any]) -> None:
        deliveries.accept_unreachable(user=self.user, dispatch=self.record, **values)


@page("export")
class Export(ExportPage):
    model = Dispatch
    title = _("Delivery report")

    def get_rows(self) -> Iterator[Sequence[Cell]]:
        yield [
            pgettext("delivery", "Recipient"),
            pgettext("delivery", "Capacity"),
            pgettext("notice", "Pledged by"),
            gettext("Postal address on the day of sending"),
            gettext("E-mail on the day of sending"),
            pgettext("delivery", "Language"),
            pgettext("notice", "Number of warrants"),
            pgettext("delivery", "Shares"),
            pgettext("delivery", "To pay"),
            pgettext("delivery", "Outcome"),
            pgettext("delivery", "Told on"),
            pgettext("delivery", "Course of events"),
        ]
        rate = Rate.parse(self.record.sheet["rate"])
        capacities, states = ({key: str(label) for key, label in each.choices} for each in (Capacity, State))
        for row in self.record.deliveries.iterator():
            own = (None, None) if row.pledge_id else (rate.shares(row.warrants), rate.payment(row.warrants))
            yield [
                row.name,
                capacities[row.capacity],
                row.pledgor,
                ", ".join(row.address.splitlines()),
                row.email,
                LANGUAGES[row.language],
                row.warrants,
                *own,
                states[row.state],
                row.told_on,
                "; ".join(" ".join(filter(None, event)) for event in events_of(row)),
            ]


@page("report")
class Report(DispatchPage):
    title = _("Delivery report (PDF)")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        name = file_name(f"{gettext('Delivery report')} {self.record}", "pdf")
        return download(pdf.render("delivery_report", _report(self.record)), name, "application/pdf")


def _report(dispatch: Dispatch) -> dict[str, Any]:
    notice, sheet, counts = dispatch.notice, dispatch.sheet, counts_of(dispatch)
    is_whole = counts.total() <= MOST_IN_PDF
    rows = dispatch.deliveries.all() if is_whole else dispatch.deliveries.exclude(state__in=TOLD)
    used = set(dispatch.deliveries.order_by().values_list("language", flat=True).distinct()) or {"sv"}
    facts = [
        (
            gettext("Frozen and sent"),
            f"{timezone.localtime(dispatch.created_at):%Y-%m-%d %H:%M}, {dispatch.created_by}",
        ),
        (gettext("Holders as of"), dispatch.register_day),
        (
            gettext("The terms allow"),
            ", ".join(str(Channel(each).label) for each in dispatch.allowed).capitalize(),
        ),
        (pgettext("delivery", "To be given by"), notice.due),
        (pgettext("delivery", "Given on"), notice.given_on),
        *(
            (pgettext("delivery", "Letters posted"), f"{each.posted_on}, {each.posted_by}")
            for each in dispatch.print_files.exclude(posted_on=None)
        ),
        *((each.get_outlet_display(), f"{each.name}, {each.day}") for each in dispatch.publications.all()),
        (gettext("Fingerprint of the text"), fingerprint(sheet)),
        (gettext("Report made"), f"{timezone.localtime():%Y-%m-%d %H:%M}"),
    ]
    shortened = gettext(
        "Only those who have not been told are listed here, %(most)s at most. "
        "The report in Excel has everyone."
    )
    return {
        "company": sheet["company"],
        "number": sheet["number"],
        "title": gettext("Delivery report"),
        "subtitle": f"{notice.get_kind_display()}, {sheet['series']}",
        "warning": "" if notice.given_on else gettext("Not every holder has been told yet."),
        "facts": [(label, str(value)) for label, value in facts if value],
        "counts": [
            *((state.label, show(counts[state])) for state in State if counts[state]),
            (gettext("Recipients in all"), show(counts.total())),
        ],
        "texts": [
            (
                gettext("The text of the notice (%(language)s)") % {"language": name},
                as_plain_text(sheet["texts"][code], sender_of(sheet)),
            )
            for code, name in LANGUAGES.items()
            if code in used
        ],
        "words": {
            "outcome": pgettext("delivery", "Outcome"),
            "recipients": gettext("The notice's recipients"),
            "shortened": "" if is_whole else shortened % {"most": MOST_IN_PDF},
        },
        "headings": [
            pgettext("delivery", "Recipient"),
            pgettext("delivery", "Address"),
            pgettext("delivery", "Warrants"),
            pgettext("delivery", "Outcome"),
        ],
        "rows": [_report_row(row) for row in rows[:MOST_IN_PDF]],
    }


def _report_row(row: Delivery) -> list[str]:
    name = row.name if row.capacity == Capacity.HOLDER else f"{row.name}\n({row.get_capacity_display()})"
    outcome = [f"{row.get_state_display()} {row.told_on or ''}"]
    outcome += [f"{what}: {detail}" if detail else what for _at, what, detail in events_of(row)[-1:]]
    return [name, used_address(row), show(row.warrants), "\n".join(outcome)]
