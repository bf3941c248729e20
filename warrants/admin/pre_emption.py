"""Each holder's deemed shares, for an event in which holders get the shareholders' pre-emption right."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from issuers.admin.kit import Page, Section, page, section
from issuers.admin.kit.exports import ExportPage, export_links
from issuers.base.tables.export import Cell
from issuers.models import CorporateAction
from issuers.models.base import page_url
from warrants.admin.ledger import paged
from warrants.admin.register_exports import holder_cells, holder_headings
from warrants.services.pre_emption import DeemedShares, deemed_shares
from warrants.services.recalculations import NewFigures

LARGEST_SHOWN = 10
TITLE = _("Holders' deemed shares")


def _table(deemed: DeemedShares, rows: Any) -> dict[str, Any]:
    warrants, shares = deemed.totals()
    listed = [(row.holder, row.warrants, deemed.shares(row.warrants)) for row in rows]
    return {
        "deemed": deemed,
        "rows": listed,
        "warrants": warrants,
        "shares": shares,
        "is_whole": sum(row[1] for row in listed) == warrants,
        "is_provisional": deemed.record_day >= timezone.localdate(),
    }


def _section(action: CorporateAction, lists: list[DeemedShares]) -> Section | None:
    context = {
        "event": action,
        "tables": [_table(deemed, deemed.holdings()[:LARGEST_SHOWN]) for deemed in lists],
        "exports": export_links(page_url(action, "deemed_shares_export")),
    }
    return Section("admin/warrants/register/deemed_section.html", context) if lists else None


@section("action", position=10)
def on_the_event(action_page: Page) -> Section | None:
    return _section(action_page.record, list(deemed_shares(action_page.record)))


@section(f"decision:{NewFigures.name}:appendix", position=10)
def on_the_decision(decision_page: Page) -> Section | None:
    row = decision_page.record.recalculation
    return row.action and _section(
        row.action, [one for one in deemed_shares(row.action) if one.series == row.series]
    )


@page("deemed_shares")
class WholeList(Page):
    model = CorporateAction
    title = TITLE
    template_name = "admin/warrants/register/deemed.html"

    def get_content(self) -> dict[str, Any]:
        asked = self.request.GET.get("series")
        deemed = next(
            (one for one in deemed_shares(self.record) if asked in (None, str(one.series.pk))), None
        )
        if deemed is None:
            raise Http404
        paging = paged(self, deemed.holdings())
        return {
            "event": self.record,
            "paging": paging,
            "tables": [_table(deemed, paging)],
            "exports": export_links(page_url(self.record, "deemed_shares_export")),
        }


@page("deemed_shares_export")
class Export(ExportPage):
    model = CorporateAction
    title = TITLE

    def get_rows(self) -> Iterator[Sequence[Cell]]:
        figures = (_("Number of warrants"), _("Shares for each warrant"), _("Deemed shares"))
        yield [pgettext("one", "Warrant series"), *holder_headings(), *map(str, figures)]
        for deemed in deemed_shares(self.record):
            for row in deemed.holdings().iterator():
                shares = deemed.shares(row.warrants)
                yield [deemed.series.name, *holder_cells(row.holder), row.warrants, deemed.ratio, shares]
