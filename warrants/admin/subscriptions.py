"""Subscription notices: the list of all, and a series' work page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Link, ListAdmin, Page, Section, column, company_button, page, section, site
from issuers.admin.kit.exports import ExportPage, export_links
from issuers.admin.kit.lists import CompanyFilter, KeysFirst
from issuers.admin.kit.progress import job_progress
from issuers.base.numbers import show, show_amount
from issuers.base.tables.export import Cell
from issuers.models import Role
from issuers.models.base import page_url
from warrants.admin.ledger import paged
from warrants.admin.subscription_states import STATES, badges, count_states, narrowed, search
from warrants.admin.subscription_tasks import next_steps
from warrants.models import Holder, Series, Subscription
from warrants.services.filings import outcomes_by_period
from warrants.services.payments import with_balance
from warrants.services.subscription_jobs import job_to_show
from warrants.services.subscription_rows import Notices

RELATED = ("holder__merged_into", "payable", "series")
LATEST_OF_A_HOLDER = 20


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [(key, label) for key, (label, _condition) in STATES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        state = STATES.get(self.value() or "")
        return queryset.filter(state[1]) if state else queryset


@admin.register(Subscription, site=site)
class SubscriptionList(ListAdmin):
    menu_position = 80
    menu_icon = "contract_edit"
    introduction = _("To take many notices a step further, open their series.")
    when_empty = _("No holder has exercised any warrants yet. Enter a notice when one comes in.")
    list_display = ["subscriber", "its_series", "received_on", "used", "new_shares", "to_pay", "standing"]
    list_filter = [CompanyFilter, StateFilter]
    search_fields = ["agent_reference"]
    paginator = KeysFirst

    def get_queryset(self, request: Any) -> QuerySet[Any]:
        return with_balance(super().get_queryset(request)).select_related(*RELATED, "company")

    def get_search_results(
        self, request: Any, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return search(queryset, Holder.objects.visible_to(request.user), search_term, request.user), False

    def get_buttons(self, request: Any) -> list[Link]:
        return company_button(request, _("Enter a notice"), "new_subscription")

    @column(_("holder"), ordering="holder__sort_key")
    def subscriber(self, notice: Subscription) -> str:
        return notice.subscriber.name

    @column(_("subscription notice"))
    def its_series(self, notice: Subscription) -> str:
        return f"{notice.company}: {notice.title}"

    @column(_("number of warrants"), ordering="warrants", is_figure=True)
    def used(self, notice: Subscription) -> str:
        return show(notice.warrants)

    @column(_("new shares"), ordering="shares", is_figure=True)
    def new_shares(self, notice: Subscription) -> str:
        return show(notice.shares)

    @column(_("subscription amount"), ordering="amount", is_figure=True)
    def to_pay(self, notice: Subscription) -> str | None:
        return None if notice.price is None else show_amount(notice.amount)

    @column(_("state"))
    def standing(self, notice: Subscription) -> str:
        return badges(notice)


@dataclass(frozen=True)
class _Crumb:
    series: Series

    def __str__(self) -> str:
        return gettext("Subscription notices")

    def get_absolute_url(self) -> str:
        return page_url(self.series, "subscriptions")


def trail_of(series: Series) -> list[Any]:
    """The way back from a page under the series' notices."""
    return [series.company, series, _Crumb(series)]


def table_of(view: Page, notices: Notices, count: int | None = None) -> dict[str, Any]:
    """The context of subscriptions/table.html, for notices `with_balance`."""
    paging = paged(view, notices.select_related(*RELATED), count)
    return {"paging": paging, "notices": [(notice, badges(notice)) for notice in paging]}


def _tasks(view: Page) -> list[Any]:
    return list(next_steps([view.record.pk])) if Role.SECRETARY in view.roles else []


@section("series", position=20)
def on_the_series(view: Page) -> Section:
    series = view.record
    buttons = view.link(_("Enter a notice"), "subscribe") + view.link(_("All notices"), "subscriptions")
    context = {"outcomes": outcomes_by_period(series), "steps": _tasks(view), "own_buttons": buttons}
    return Section("admin/warrants/subscriptions/series_section.html", context)


@section("holder", position=20)
def on_the_holder(view: Page) -> Section | None:
    notices = with_balance(Subscription.objects.filter(holder__in=view.record.aliases()))
    latest = [(notice, badges(notice)) for notice in notices.select_related(*RELATED)[:LATEST_OF_A_HOLDER]]
    return (
        Section("admin/warrants/subscriptions/holder_section.html", {"notices": latest}) if latest else None
    )


@page("subscriptions")
class SeriesNotices(Page):
    model = Series
    title = _("Subscription notices")
    template_name = "admin/warrants/subscriptions/series.html"

    def get_buttons(self) -> list[Link]:
        return [
            *self.link(_("Outcome and documents"), "outcome"),
            *self.link(_("Import an agent's list"), "import_subscriptions"),
            *self.link(_("Enter a notice"), "subscribe", is_primary=True),
        ]

    def get_content(self) -> dict[str, Any]:
        series, query = self.record, self.request.GET
        counts = count_states(series.subscriptions.all())
        job, filters = job_to_show(series), {name: query.get(name, "") for name in ("state", "q")}
        steps = [
            (_("Record full payment"), "pay_notices"),
            (_("Allot"), "allot_shares"),
            (_("Record the execution"), "execute"),
            (_("Prepare the filing"), "prepare_filing"),
            (pgettext("subscription", "Reject"), "reject_notices"),
            (_("Annul"), "annul_notices"),
            (_("Undo the execution"), "undo_execution"),
        ]
        steps += [(_("Note a difference"), "note_difference")] if counts["outdated"] else []
        return {
            **table_of(
                self, narrowed(series, query, self.user).order_by("-number"), None if query else counts["all"]
            ),
            **(job_progress(job, _("Working through the notices")).context if job else {}),
            "filters": filters,
            "total": counts["all"],
            "states": [(key, label, counts[key]) for key, (label, _q) in STATES.items() if counts[key]],
            "steps": _tasks(self),
            "with_board": series.share_allotments.filter(decision__state="open")
            .select_related("decision")
            .defer("rows"),
            "acts": [link for label, name in steps for link in self.link(label, name)],
            "exports": export_links(page_url(series, "subscriptions_export"), **filters),
        }


@page("subscriptions_export")
class Export(ExportPage):
    model = Series
    title = _("Subscription notices")

    def get_rows(self) -> Iterator[Sequence[Cell]]:
        yield [
            *(gettext("No."), pgettext("column", "Name"), pgettext("column", "Identity number")),
            *(pgettext("column", "Securities account"), pgettext("column", "Received on")),
            *(
                pgettext("column", "Number of warrants"),
                pgettext("column", "New shares"),
                gettext("Price per share"),
            ),
            *(
                pgettext("column", "Subscription amount"),
                gettext("Currency"),
                gettext("Set off"),
                gettext("Paid in cash"),
            ),
            *(gettext("Left to pay"), gettext("OCR reference"), gettext("Last day to pay"), gettext("State")),
            *(gettext("Executed on"), gettext("Further shares"), gettext("Leftover fraction")),
            pgettext("column", "The agent's reference"),
        ]
        notices = (
            narrowed(self.record, self.request.GET, self.user).select_related(*RELATED).order_by("number")
        )
        for each in notices.iterator():
            flags = [
                STATES[key][0]
                for key, is_set in (("held", each.is_held), ("preliminary", each.is_preliminary))
                if is_set
            ]
            yield [
                *(
                    each.number,
                    each.subscriber.name,
                    each.subscriber.masked_number,
                    each.account,
                    each.received_on,
                ),
                *(
                    each.warrants,
                    each.shares,
                    each.price,
                    each.amount,
                    each.currency,
                    each.set_off_used,
                    each.paid,
                ),
                *(each.owed, each.payable.reference, each.payable.due),
                ", ".join(map(str, [each.get_stage_display(), *flags[:1]])),
                *(each.executed_on, each.further_shares, each.leftover, each.agent_reference),
            ]
