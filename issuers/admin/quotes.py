"""Prices: what is stored, importing a file, and single days."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Count, Max, Min, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import (
    ConfirmForm,
    Form,
    FormPage,
    ImportPage,
    Link,
    ListAdmin,
    ModelForm,
    Page,
    ReasonForm,
    Task,
    column,
    page,
    site,
    task_source,
)
from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.base.prices import FIGURES
from issuers.base.tables import Answers
from issuers.base.tables.table import UNUSED
from issuers.models import Company, PriceAlert, Quote, Security, User
from issuers.readers.quotes import QuoteFile, read_quotes
from issuers.services import quotes

ROWS_PREVIEWED = 10
CHANGES_PREVIEWED = 500


@admin.register(Security, site=site)
class SecurityList(ListAdmin):
    menu_position = 50
    menu_icon = "show_chart"
    introduction = _("Daily prices of shares, rights and other securities.")
    when_empty = _("Each share class appears here once its company has been added.")
    list_display = ["name", "company", "kind", "first", "last", "days"]
    list_select_related = ["company"]
    search_fields = ["name", "company__name"]

    def get_queryset(self, request: Any) -> QuerySet[Security]:
        securities = super().get_queryset(request)
        return securities.annotate(first=Min("quotes__day"), last=Max("quotes__day"), days=Count("quotes"))

    @column(_("first day"))
    def first(self, security: Any) -> date | None:
        return security.first

    @column(_("last day"), ordering="last")
    def last(self, security: Any) -> date | None:
        return security.last

    @column(_("days"), is_figure=True)
    def days(self, security: Any) -> str:
        return show(security.days)


@page("change", route="")
class Prices(Page):
    model = Security
    template_name = "admin/issuers/prices.html"

    def get_buttons(self) -> list[Link]:
        return [
            *self.link(_("History"), "history"),
            *self.link(_("Imported files"), "files"),
            *self.link(_("Type in a day"), "day"),
            *self.link(_("Upload prices"), "upload", is_primary=True),
        ]

    def get_content(self) -> dict[str, Any]:
        return {
            "paging": Paginator(self.record.quotes.reverse(), 50).get_page(self.request.GET.get("p")),
            "latest_import": self.record.imports.filter(undone_at=None).first(),
        }


class ReplaceForm(Form):
    comparison = forms.CharField(widget=forms.HiddenInput)
    replace = forms.TypedChoiceField(
        label=_("What should happen to the days that differ?"),
        choices=[("no", _("Keep the stored prices")), ("yes", _("Replace them with the file's"))],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )

    def __init__(self, *args: Any, comparison: quotes.Comparison, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_bound:  # the form is shown again with the differences as they are now
            self.seen = self.data.get("comparison")
            self.data = {**self.data.dict(), "comparison": comparison.fingerprint}  # type: ignore[attr-defined]
        self.initial["comparison"] = comparison.fingerprint
        if not comparison.changed:
            del self.fields["replace"]

    def clean(self) -> dict[str, Any]:
        return {"replacing": self.seen if self.cleaned_data.get("replace") else None}


@page("upload")
class UploadPrices(ImportPage):
    model = Security
    title = _("Upload prices")
    introduction = _(
        "Use the file just as the marketplace delivers it: CSV, Excel, ODS or JSON. "
        "You will see what it holds before anything is stored."
    )
    preview_template = "admin/issuers/prices_preview.html"
    confirm_form_class = ReplaceForm
    confirm_label = _("Import the prices")

    def read(self, content: bytes, answers: Answers) -> QuoteFile:
        return read_quotes(content, answers)

    def get_preview(self) -> dict[str, Any]:
        file: QuoteFile = self.reading
        absent = {ask.key.removeprefix("column.") for ask in file.columns if ask.suggested == UNUSED}
        self.columns = [name for name in FIGURES if name not in absent]
        self.comparison = quotes.compare_quotes(self.record, file.rows, self.columns)
        return {
            "comparison": self.comparison,
            "changes": self.comparison.changed[::-1][:CHANGES_PREVIEWED],
            "latest_rows": file.rows[::-1][:ROWS_PREVIEWED],
            "holds_today": file.rows[-1].date == timezone.localdate(),
            "other_currency": file.currency not in (None, self.record.company.currency),
            "nothing_to_import": not (self.comparison.new or self.comparison.changed),
        }

    def get_form_options(self) -> dict[str, Any]:
        return {"comparison": self.comparison}

    def commit(self, values: dict[str, Any]) -> None:
        done = quotes.store_quotes(
            user=self.user,
            security=self.record,
            rows=self.reading.rows,
            columns=self.columns,
            source=str(self.upload),
            **values,
        )
        counts = {"new": show(len(done.new)), "changed": show(len(done.changed))}
        messages.success(
            self.request, _("Prices imported. New days: %(new)s. Replaced: %(changed)s.") % counts
        )


class DayForm(ModelForm):
    no_quote = forms.BooleanField(label=_("There was neither a trade nor a bid on this day"), required=False)
    field_order = ["day", "no_quote"]

    class Meta:
        model = Quote
        fields = ["day", *FIGURES]


@page("day")
class TypeDay(FormPage):
    """A day that is already stored is shown beside the new figures, and replaced on a second press."""

    model = Security
    title = _("Type in a day")
    template_name = "admin/issuers/prices_day.html"
    form_class = DayForm
    comparison: quotes.Comparison | None = None

    def get_form_options(self) -> dict[str, Any]:
        try:
            day = date.fromisoformat(self.request.GET.get("day", ""))
        except ValueError:
            return {}
        stored = self.record.quotes.filter(day=day).first()
        return {"instance": stored, "initial": {"day": day, "no_quote": stored and stored.is_empty}}

    def get_content(self) -> dict[str, Any]:
        return {"comparison": self.comparison, "changes": self.comparison and self.comparison.changed}

    def save(self, values: dict[str, Any]) -> None:
        row = quotes.typed_quote(
            values["day"], no_quote=values["no_quote"], **{n: values[n] for n in FIGURES}
        )
        comparison = quotes.compare_quotes(self.record, [row])
        if comparison.changed and self.request.POST.get("replacing") != comparison.fingerprint:
            self.comparison = comparison
            raise Refusal(_("Other prices are stored for this day. Compare them, and save again to replace."))
        quotes.store_quotes(
            user=self.user,
            security=self.record,
            rows=[row],
            source=str(_("Typed in")),
            replacing=comparison.fingerprint,
            by_hand=True,
        )


class NoQuoteForm(Form):
    days = forms.TypedMultipleChoiceField(
        label=_("Days with neither a trade nor a bid"),
        coerce=date.fromisoformat,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *, missing: list[date], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["days"].choices = [(day.isoformat(), day.isoformat()) for day in missing]  # type: ignore[attr-defined]


@page("missing")
class MissingDays(FormPage):
    """The trading days from `?from=` to `?to=` that have no row."""

    model = Security
    title = _("Missing prices")
    template_name = "admin/issuers/prices_missing.html"
    form_class = NoQuoteForm
    submit_label = _("Confirm that there was no quote")

    def get_form_options(self) -> dict[str, Any]:
        try:
            first, last = (date.fromisoformat(self.request.GET[key]) for key in ("from", "to"))
        except (KeyError, ValueError):
            return {"missing": []}
        return {"missing": quotes.missing_days(self.record, first, last)}

    def save(self, values: dict[str, Any]) -> None:
        quotes.confirm_no_quote(user=self.user, security=self.record, **values)


@page("remove")
class RemoveDay(FormPage):
    model = Quote
    title = submit_label = _("Remove the day's prices")
    introduction = _("The day then counts as missing, and blocks any recalculation that needs it.")
    form_class = ReasonForm
    success_message = _("Removed.")
    is_dangerous = True

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.security]

    def get_title(self) -> str:
        return f"{self.title}: {self.record}"

    def get_return_url(self) -> str:
        return self.record.security.get_absolute_url()

    def save(self, values: dict[str, Any]) -> None:
        quotes.remove_quote(user=self.user, quote=self.record, **values)


@page("change", route="")
class NoteAlert(FormPage):
    model = PriceAlert
    title = _("A price behind an approved decision has changed")
    template_name = "admin/issuers/price_alert.html"
    form_class = ConfirmForm
    submit_label = _("I have seen this")
    success_message = ""

    def get_return_url(self) -> str:
        return self.record.decision.get_absolute_url()

    def save(self, values: dict[str, Any]) -> None:
        quotes.note_alert(user=self.user, alert=self.record)


@task_source
def price_alerts(user: User) -> Iterator[Task]:
    alerts = PriceAlert.objects.filter(company__in=Company.objects.kept_by(user), noted_at=None)
    for alert in alerts.select_related("company", "decision"):
        url = alert.get_absolute_url()
        yield Task(alert.company, NoteAlert.title, alert.decision, _("Look into it"), url, "warning", "bad")
