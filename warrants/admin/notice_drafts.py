"""Working on a draft: its wording, a preview as any holder, and sending it."""

from collections import Counter
from typing import Any, ClassVar

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils import translation
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, Page, ReasonForm, download, page
from issuers.admin.kit.exports import file_name
from issuers.base import pdf
from issuers.base.fingerprints import fingerprint
from issuers.base.forms import CountField
from issuers.base.languages import in_active_language
from issuers.base.numbers import show
from issuers.models import Role
from warrants.admin.holder_field import HolderField
from warrants.models import Dispatch, Notice, Series
from warrants.rules.choices import Channel
from warrants.rules.deliveries import State
from warrants.rules.letters import as_plain_text
from warrants.rules.notice_wording import PARTS, as_typed
from warrants.rules.notices import PLACEHOLDERS
from warrants.services import deliveries, notices
from warrants.services.holdings import tally
from warrants.services.letters import letter_data, render_letters
from warrants.services.notice_recipients import Audience
from warrants.services.notices import LANGUAGES, Draft, draft_of

UNREACHABLE_NAMED = 20


class DraftPage(Page):
    """For a notice that is sent or withdrawn, it leads to the notice's own page."""

    model: ClassVar[Any] = Notice
    draft: Draft

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.series, self.record]

    def find_draft(self) -> Draft | None:
        return draft_of(self.record)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._leave() or super().get(request, *args, **kwargs)

    def _leave(self) -> HttpResponseBase | None:
        if not (draft := self.find_draft()):
            return redirect(self.record)
        self.draft = draft
        return None


class DraftFormPage(DraftPage, FormPage):
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._leave() or super().post(request, *args, **kwargs)


class WordingForm(Form):
    def __init__(self, *args: Any, draft: Draft, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.groups = []
        for code, wording in draft.wordings.items():
            with translation.override(code):
                parts = {part: as_typed(text) for part, text in wording.parts.items()}
            for part, text in parts.items():
                box = forms.TextInput() if part == "subject" else forms.Textarea(attrs={"rows": 6})
                box.attrs["lang"] = code
                self.fields[f"{part}_{code}"] = forms.CharField(
                    label=draft.labels[part], initial=text, required=False, max_length=PARTS[part], widget=box
                )
            heading = gettext("In Swedish") if code == "sv" else gettext("In English")
            self.groups.append((heading, [f"{part}_{code}" for part in parts]))


@page("edit")
class Edit(DraftFormPage):
    title: Any = _("Edit the wording")
    introduction = _(
        "The table of figures, what the clause requires and each holder's own figures are added to your "
        "text. An emptied field gets its standard text back."
    )
    template_name = "admin/warrants/notices/edit.html"
    form_class = WordingForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"draft": self.draft}

    def get_content(self) -> dict[str, Any]:
        values = in_active_language(self.draft.wordings).values
        return {"placeholders": [(as_typed(PLACEHOLDERS[key]), value) for key, value in values.items()]}

    def typed(self, values: dict[str, Any]) -> dict[str, dict[str, str]]:
        return {code: {part: values.get(f"{part}_{code}", "") for part in PARTS} for code in LANGUAGES}

    def save(self, values: dict[str, Any]) -> Notice:
        return notices.reword(user=self.user, notice=self.record, wording=self.typed(values))


@page("new_notice")
class Write(Edit):
    model = Series
    title = _("Write a notice")
    introduction = _(
        "The series' figures and each holder's own are added to your text. English is needed only if a "
        "holder has that language."
    )
    submit_label = _("Save the draft")
    edits_record = False

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record]

    def find_draft(self) -> Draft | None:
        return draft_of(notices.blank_notice(self.record))

    def save(self, values: dict[str, Any]) -> Notice:
        return notices.write_notice(user=self.user, series=self.record, wording=self.typed(values))


@page("preview")
class Preview(DraftPage):
    title = _("Preview as a holder")
    role = Role.SECRETARY
    template_name = "admin/warrants/notices/preview.html"

    def get_buttons(self) -> list[Link]:
        is_draft = self.record.state == Notice.State.DRAFT
        return self.link(Send.title, "send") + self.link(Edit.title, "edit") if is_draft else []

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if leaving := self._leave():
            return leaving
        audience = Audience.of(self.draft)
        form = Form(request.GET if request.GET.get("holder") else None)
        form.fields["holder"] = HolderField(self.record.company, label=pgettext_lazy("recipient", "Holder"))
        largest = audience.holdings().filter(holder__is_own=False).first()
        holder = form.cleaned_data["holder"] if form.is_valid() else largest and largest.holder
        recipient = audience.member(holder) if holder else None
        if recipient and not recipient.warrants:
            form.add_error(
                "holder", gettext("This holder has no warrants in the series, and gets no notice.")
            )
            recipient = None
        sheet, today = self.draft.sheet, self.draft.causes.today
        if recipient and request.GET.get("format") == "pdf":
            name = file_name(f"{gettext('Preview as a holder')} {self.record}", "pdf")
            return download(render_letters(sheet, today, [recipient]), name, "application/pdf")
        content: dict[str, Any] = {"form": form}
        if recipient:
            content |= {
                "text": sheet["texts"][recipient.language],
                "letter": letter_data(sheet, today, [recipient])["letters"][0],
                "recipient": recipient,
                "missing": pdf.unprintable(recipient.name + recipient.address),
            }
        return self.render_to_response(self.get_context_data(**content))


def _reach(counts: Counter[State]) -> str:
    names = {
        State.TO_MAIL: gettext("by e-mail: %(count)s"),
        State.TO_POST: gettext("by letter: %(count)s"),
        State.UNREACHABLE: gettext("out of reach: %(count)s"),
    }
    return ", ".join(text % {"count": show(counts[state])} for state, text in names.items() if counts[state])


class SendForm(Form):
    channel = forms.ChoiceField(label=_("How it is to be given"), widget=forms.RadioSelect)
    figures_checked = forms.BooleanField(label=_("I have checked the figures that I typed"), required=False)
    reply_to = forms.EmailField(label=_("Replies to the e-mail go to"), required=False, max_length=254)
    mails_per_minute = CountField(
        label=_("Most e-mails a minute"), help_text=_("Keep under what your mail provider allows.")
    )
    sheet = forms.CharField(widget=forms.HiddenInput)


@page("send")
class Send(DraftFormPage):
    title = pgettext_lazy("notice", "Review and send")
    template_name = "admin/warrants/notices/send.html"
    form_class = SendForm
    submit_label = _("Send the notice")
    success_message = _("The notice is frozen, with its recipients.")
    most_at_once, is_slow_to_show = 50_000, True

    def get_size(self) -> int:
        return tally(self.record.series).holders

    def get_form(self) -> forms.BaseForm:
        form: Any = super().get_form()
        self.audience = audience = Audience.of(self.draft)
        self.languages = audience.languages() or {"sv"}
        counts, self.unreachable = audience.forecast(UNREACHABLE_NAMED)
        self.counts = next(iter(counts.values()), Counter())
        names = {Channel.EMAIL: gettext("E-mail first"), Channel.LETTER: gettext("Letter first")}
        if len(counts.keys() & names.keys()) == 1:
            names = {channel: str(channel.label) for channel in names}
        form.fields["channel"].choices = [
            (channel, f"{names[Channel(channel)]} ({_reach(count) or 0})")
            if channel in names
            else (channel, self._advertisement())
            for channel, count in counts.items()
        ]
        last = Dispatch.objects.visible_to(self.user).filter(channel=Channel.EMAIL).order_by("pk").last()
        form.initial = {
            "channel": next(iter(counts), None),
            "reply_to": self.user.email,
            "mails_per_minute": last.mails_per_minute if last else deliveries.USUAL_MAILS_PER_MINUTE,
            "sheet": fingerprint(self.draft.sheet),
        }
        if typed := self.draft.typed_figures(self.languages):
            text = gettext("These do not come from the record: %(figures)s")
            form.fields["figures_checked"].help_text = text % {"figures": "; ".join(typed[:30])}
        else:
            del form.fields["figures_checked"]
        if Channel.EMAIL not in audience.usable:
            del form.fields["reply_to"], form.fields["mails_per_minute"]
        return form

    def _advertisement(self) -> str:
        paper = self.draft.causes.windows.terms_on(self.draft.causes.today).notices.newspaper.label
        return gettext("Advertisement that you place yourself (%(paper)s)") % {"paper": paper}

    def show(self, form: forms.BaseForm, **more: Any) -> HttpResponse:
        if form.is_bound:  # the page now shows the text as it stands
            form.data = {**self.request.POST.dict(), "sheet": fingerprint(self.draft.sheet)}
        return super().show(form, **more)

    def get_content(self) -> dict[str, Any]:
        texts = {code: text for code, text in self.draft.sheet["texts"].items() if code in self.languages}
        reworded = {code for code in texts if self.record.wording.get(code, {}).get("text")}
        return {
            "texts": texts.items(),
            "lacks": self.draft.lacks(self.languages),
            "is_reworded_unevenly": self.record.cause and 0 < len(reworded) < len(texts),
            "has_no_server": Channel.EMAIL in self.audience.allowed
            and Channel.EMAIL not in self.audience.usable,
            "channels": self.audience.channels_in_words(),
            "unreachable": self.unreachable,
            "more_unreachable": max(self.counts[State.UNREACHABLE] - len(self.unreachable), 0),
            "missing": pdf.unprintable(
                "".join(as_plain_text(text, self.record.company.name) for text in texts.values())
            ),
            "with_euroclear": self.record.series.with_euroclear,
        }

    def save(self, values: dict[str, Any]) -> Notice:
        deliveries.send_notice(user=self.user, notice=self.record, seen=values.pop("sheet"), **values)
        return self.record


@page("set_aside")
class SetAside(FormPage):
    model = Notice
    title = submit_label = pgettext_lazy("notice verb", "Set aside")
    introduction = _("The holders are not told. The draft comes back by itself only if its facts change.")
    form_class = ReasonForm

    def save(self, values: dict[str, Any]) -> None:
        notices.set_aside(user=self.user, notice=self.record, **values)


@page("take_up")
class TakeUp(FormPage):
    model = Notice
    title = submit_label = _("Make it a draft again")
    form_class = ConfirmForm

    def save(self, values: dict[str, Any]) -> None:
        notices.take_up(user=self.user, notice=self.record)
