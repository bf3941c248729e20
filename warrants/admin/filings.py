"""The outcome of a series' exercise, and its filings with Bolagsverket."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage
from issuers.admin.kit import ConfirmForm, Form, FormPage, Link, Page, ReasonForm, field_of, page
from issuers.models.base import page_url
from warrants.admin.subscriptions import table_of, trail_of
from warrants.models import Filing, Series
from warrants.models.subscriptions import STANDING
from warrants.rules.choices import Leftover
from warrants.services import filings
from warrants.services.holdings import totals
from warrants.services.payments import with_balance
from warrants.services.subscriptions import exercise_details
from warrants.services.windows import Windows


@page("outcome")
class OutcomePage(Page):
    model = Series
    title = _("Outcome and documents")
    template_name = "admin/warrants/subscriptions/outcome.html"

    def get_trail(self) -> list[Any]:
        return trail_of(self.record)

    def get_content(self) -> dict[str, Any]:
        series, windows = self.record, Windows(self.record)
        periods, today = windows.life().periods, timezone.localdate()
        outcomes = []
        for number, outcome in filings.outcomes_by_period(series):
            notices = series.subscriptions.filter(
                period=number, currency=outcome.currency, stage__in=STANDING
            )
            period = periods[min(number, len(periods)) - 1]
            outcomes.append(
                {
                    "period": period,
                    "outcome": outcome,
                    "is_open": today <= period.end
                    or notices.exclude(executed_on__isnull=False, is_preliminary=False).exists(),
                    "deadlines": filings.deadlines(windows, notices.exclude(filing__filed_on__isnull=False)),
                    "to_sell": sum(
                        notices.filter(leftover_rule=Leftover.SOLD).values_list("leftover", flat=True)
                    ),
                }
            )
        return {
            "outcomes": outcomes,
            "totals": totals(series),
            "details": exercise_details(series),
            "filings": series.filings.all(),
            "allotments": series.share_allotments.filter(decision__state="approved")
            .select_related("decision")
            .defer("rows"),
        }


class FilingPage(Page):
    model = Filing

    def get_trail(self) -> list[Any]:
        above = trail_of(self.record.series)
        return above if self.request.path == self.record.get_absolute_url() else [*above, self.record]


@page("change", route="")
class Overview(FilingPage):
    template_name = "admin/warrants/subscriptions/filing.html"

    def get_buttons(self) -> list[Link]:
        buttons = self.link(_("History"), "history")
        if self.record.registered_on:
            return buttons + self.link(_("Undo the registration"), "undo_registration")
        if self.record.filed_on:
            buttons += self.link(_("Take back the filing"), "undo")
            return buttons + self.link(_("Record the registration"), "register", is_primary=True)
        buttons += self.link(_("Discard the filing"), "discard")
        return buttons + self.link(_("Record the filing"), "file", is_primary=True)

    def get_content(self) -> dict[str, Any]:
        filing = self.record
        notices = filing.subscriptions.all()
        outcome = filings.outcome_of(filing.series, notices)
        return {
            "outcome": outcome,
            "deadlines": filings.deadlines(Windows(filing.series), notices),
            "obstacles": [] if filing.registered_on else filings.obstacles(filing),
            "warnings": filings.warnings(filing, outcome),
            **table_of(self, with_balance(notices).order_by("number")),
        }


class FilingAct(FormPage, FilingPage):
    most_at_once = 30_000

    def get_size(self) -> int:
        return self.record.subscriptions.count()


class FileForm(Form):
    day = field_of(Filing, "filed_on", required=True, initial=timezone.localdate)
    case_number = field_of(Filing, "case_number")


@page("file")
class File(FilingAct):
    title = submit_label = _("Record the filing")
    introduction = _(
        "From now on its notices are not settled again, and their payments cannot be taken away."
    )
    form_class = FileForm

    def save(self, values: dict[str, Any]) -> None:
        filings.record_filing(user=self.user, filing=self.record, **values)


class RegistrationForm(Form):
    day = field_of(Filing, "registered_on", required=True, initial=timezone.localdate)


@page("register")
class Register(FilingAct):
    title = submit_label = _("Record the registration")
    introduction = _("The company's shares and share capital are increased from this day.")
    success_message = _(
        "The shares are registered, and the company's shares and capital have been increased."
    )
    form_class = RegistrationForm

    def save(self, values: dict[str, Any]) -> None:
        filings.register(user=self.user, filing=self.record, **values)


@page("discard")
class Discard(FilingAct):
    title = submit_label = _("Discard the filing")
    introduction = _("Its notices stay executed, and can go into another filing.")
    form_class, is_dangerous = ConfirmForm, True

    def save(self, values: dict[str, Any]) -> str:
        filings.discard_filing(user=self.user, filing=self.record)
        return page_url(self.record.series, "subscriptions")


@page("undo")
class UndoFiling(FilingAct):
    title = submit_label = _("Take back the filing")
    form_class, is_dangerous = ReasonForm, True

    def save(self, values: dict[str, Any]) -> None:
        filings.undo_filing(user=self.user, filing=self.record, **values)


@page("undo_registration")
class UndoRegistration(FilingAct):
    title = submit_label = _("Undo the registration")
    introduction = _(
        "For a wrong day, or a registration that did not take place. The increase is taken away."
    )
    form_class, is_dangerous = ReasonForm, True

    def save(self, values: dict[str, Any]) -> None:
        filings.undo_registration(user=self.user, filing=self.record, **values)


@page("history")
class History(FilingPage, HistoryPage):
    pass
