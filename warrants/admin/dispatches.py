"""A sent notice: how far it has come, its print files, and its publication."""

from collections.abc import Iterator
from typing import Any, ClassVar

from django import forms
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, Page, Task, field_of, page
from issuers.admin.kit.exports import file_name
from issuers.base.forms import DayField
from issuers.base.languages import in_active_language
from issuers.base.numbers import show
from issuers.models import Job
from issuers.models.base import page_url
from warrants.models import Dispatch, PrintFile, Publication
from warrants.rules.choices import Channel
from warrants.rules.deliveries import IN_THE_MAIL, NEEDS_SECRETARY, TOLD, State
from warrants.rules.letters import as_plain_text
from warrants.services import deliveries, letters
from warrants.services.notice_mail import sender_of
from warrants.services.notice_progress import counts_of
from warrants.services.notices import LANGUAGES

UNPRINTABLE_NAMED = 20


def tone_of(state: str) -> str:
    if state in TOLD:
        return "good"
    return (
        "bad"
        if state in NEEDS_SECRETARY
        else "neutral"
        if state in (State.OWN, State.NO_ADDRESS)
        else "waiting"
    )


def steps_for(dispatch: Dispatch, about: str = "") -> Iterator[Task]:
    """What the secretary must do. With `about` they are for the home page, and lead to the notice."""
    notice, rows = dispatch.notice, dispatch.deliveries

    def task(title: str, detail: str, button: str, url: str, tone: str = "waiting") -> Task:
        due = None if notice.given_on else notice.due
        if about:
            detail, button, url = about, gettext("Open the notice"), page_url(notice)
        return Task(notice.company, title, detail, button, url, "mail", tone, due)

    def counted(text: str, count: int) -> str:
        return text % {"count": show(count)}

    recipients = page_url(dispatch, "recipients")
    if failed := deliveries.jobs_of(dispatch).filter(state=Job.State.FAILED).first():
        yield task(
            gettext("The sending of a notice has stopped"), failed.error, gettext("Resume the sending"),
            page_url(dispatch, "resume"), "bad",
        )  # fmt: skip
    if count := rows.filter(state=State.UNCERTAIN).count():
        yield task(
            counted(gettext("E-mails that may or may not have left: %(count)s"), count),
            gettext("They are not sent again unless you ask for it."),
            gettext("Show the recipients"), f"{recipients}?state={State.UNCERTAIN}", "bad",
        )  # fmt: skip
    if count := rows.filter(state=State.UNREACHABLE).count():
        yield task(
            counted(gettext("Recipients who cannot be reached: %(count)s"), count),
            gettext("Find an address and send again, or record that none is known."),
            gettext("Show the recipients"), f"{recipients}?state={State.UNREACHABLE}", "bad",
        )  # fmt: skip
    is_mailing = rows.filter(state__in=IN_THE_MAIL).exists()
    if (count := letters.unprinted(dispatch).count()) and not (about and is_mailing):
        yield task(
            counted(gettext("Letters without a print file: %(count)s"), count),
            gettext("One is made by itself when the e-mails have gone.") if is_mailing else "",
            gettext("Make a print file"), page_url(dispatch, "print"),
        )  # fmt: skip
    for each in dispatch.print_files.filter(posted_on=None, document__isnull=False):
        if count := letters.letters_in(each).count():
            yield task(
                counted(gettext("Letters to print and post: %(count)s"), count),
                gettext("Download the print file below. The holders count as told once it is posted."),
                gettext("Mark as posted"), page_url(each, "posted"),
            )  # fmt: skip
    if dispatch.channel == Channel.NEWSPAPER and not notice.given_on:
        yield task(
            gettext("The notice is to be advertised"),
            gettext("Copy the text to the newspaper, and record the day when it appeared."),
            gettext("Text to publish"), page_url(dispatch, "text"),
        )  # fmt: skip
    if dispatch.to_marketplace and not dispatch.publications.filter(outlet=Publication.Outlet.MARKETPLACE):
        yield task(
            gettext("The notice is to go to the marketplace"),
            gettext("The terms require it. Copy the text, and record the day when it was published."),
            gettext("Text to publish"), page_url(dispatch, "text"),
        )  # fmt: skip


def overview_of(notice_page: Page, dispatch: Dispatch) -> dict[str, Any]:
    # Asked first: work that ends while the page is read must still lead to a reload.
    is_busy = deliveries.jobs_of(dispatch).filter(state__in=(Job.State.WAITING, Job.State.RUNNING)).exists()
    counts, files = counts_of(dispatch), list(dispatch.print_files.select_related("posted_by"))
    to_mail = sum(counts[state] for state in IN_THE_MAIL)
    setting = next((each for each in files if not each.document_id), None)
    progress: dict[str, Any] = {"doing": pgettext("notice", "Being sent")}
    if to_mail:
        deferred = dispatch.deliveries.filter(state=State.TO_MAIL, next_at__isnull=False).first()
        progress = {
            "doing": gettext("The e-mails are being sent"),
            "done": counts[State.MAILED],
            "total": counts[State.MAILED] + to_mail,
            "deferred": deferred,
        }
    elif setting:
        unset = setting.parts.filter(content=None).count() * letters.LETTERS_PER_JOB
        progress = {
            "doing": gettext("The print file is being made"),
            "done": max(setting.letters - unset, 0),
            "total": setting.letters,
        }
    elif not counts:
        progress = {"doing": gettext("The recipients are being listed")}
    unprintable = dispatch.deliveries.filter(state=State.TO_POST).exclude(unprintable="")
    return {
        "dispatch": dispatch,
        "text": in_active_language(dispatch.sheet["texts"]),
        "counts": [(state, counts[state], tone_of(state)) for state in State if counts[state]],
        "total": counts.total(),
        "told": sum(counts[state] for state in TOLD),
        "progress": progress if is_busy else None,
        "tasks": list(steps_for(dispatch)) if notice_page.link("", "print", dispatch) else [],
        "print_files": [each for each in files if each.document_id],
        "unprintable": unprintable[:UNPRINTABLE_NAMED],
        "publications": dispatch.publications.select_related("document"),
    }


class DispatchPage(Page):
    model: ClassVar[Any] = Dispatch

    def get_trail(self) -> list[Any]:
        notice = getattr(self.record, "dispatch", self.record).notice
        return [notice.company, notice.series, notice]


@page("print")
class MakePrintFile(DispatchPage, FormPage):
    title = submit_label = _("Make a print file")
    introduction = _("It holds the letters that are in no print file yet.")
    form_class = ConfirmForm
    success_message = ""

    def save(self, values: dict[str, Any]) -> None:
        letters.make_print_file(user=self.user, dispatch=self.record)


@page("resume")
class Resume(DispatchPage, FormPage):
    title = submit_label = _("Resume the sending")
    introduction = _("It goes on from where it stopped. Nobody gets the notice twice.")
    form_class = ConfirmForm
    success_message = ""

    def save(self, values: dict[str, Any]) -> None:
        deliveries.resume(user=self.user, dispatch=self.record)


@page("download")
class DownloadPrintFile(Page):
    model = PrintFile
    title = _("Print file")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not (document := self.record.document):
            raise Http404
        if not document.file:  # deleted by anonymising, which the document's own page explains
            return redirect(document)
        name = file_name(f"{gettext('Print file')} {document.name.removesuffix('.pdf')}", "pdf")
        return FileResponse(document.file.open("rb"), as_attachment=True, filename=name)


class PostedForm(Form):
    day = DayField(label=_("Posted on"), initial=timezone.localdate)


@page("posted")
class MarkPosted(DispatchPage, FormPage):
    model = PrintFile
    title = submit_label = _("Mark as posted")
    introduction = _(
        "Do this once every letter in the print file has been handed to the post. It cannot be undone."
    )
    form_class = PostedForm
    success_message = _("The letters are marked as posted.")

    def save(self, values: dict[str, Any]) -> None:
        letters.mark_posted(user=self.user, print_file=self.record, **values)


@page("text")
class TextToPublish(DispatchPage):
    title = _("Text to publish")
    introduction = _("For a newspaper or a marketplace. It names no holder.")
    template_name = "admin/warrants/notices/to_copy.html"

    def get_buttons(self) -> list[Link]:
        return self.link(_("Record the publication"), "publish", is_primary=True)

    def get_content(self) -> dict[str, Any]:
        sheet = self.record.sheet
        texts = sheet["texts"]
        written = {code: texts[code] for code in LANGUAGES if texts[code]["language"] == code}
        return {
            "copies": [
                (code, LANGUAGES[code], as_plain_text(text, sender_of(sheet)))
                for code, text in written.items()
            ]
        }


class PublicationForm(Form):
    outlet = forms.ChoiceField(
        label=_("Published through"), choices=Publication.Outlet, widget=forms.RadioSelect
    )
    name = field_of(Publication, "name")
    day = field_of(Publication, "day", initial=timezone.localdate)
    proof = forms.FileField(label=_("A copy of what was published"), required=False)


@page("publish")
class RecordPublication(DispatchPage, FormPage):
    title = _("Record the publication")
    form_class = PublicationForm

    @property
    def introduction(self) -> str:
        if Channel.NEWSPAPER in self.record.allowed:
            return gettext(
                "Under these terms, an advertisement in a newspaper counts as notice to every holder."
            )
        return gettext("Under these terms, no publication takes the place of a notice to each holder.")

    def get_form_options(self) -> dict[str, Any]:
        if self.record.channel == Channel.NEWSPAPER and not self.record.notice.given_on:
            return {"initial": {"outlet": Publication.Outlet.NEWSPAPER}}
        return {
            "initial": {"outlet": Publication.Outlet.MARKETPLACE, "name": self.record.company.marketplace}
        }

    def save(self, values: dict[str, Any]) -> None:
        deliveries.record_publication(user=self.user, dispatch=self.record, **values)
