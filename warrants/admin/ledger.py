"""A series' register: who holds what on a day, the movements, and recording and reversing them."""

from datetime import date
from fractions import Fraction
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Form, FormPage, Link, Page, ReasonForm, Section, page, section
from issuers.admin.kit.exports import export_links
from issuers.base.forms import DayField
from issuers.models.base import page_url
from warrants.models import Holder, Movement, Series
from warrants.models.ledger import origin_record
from warrants.services import ledger
from warrants.services.holders import search
from warrants.services.holdings import holdings, sums_by_holder, tally, totals
from warrants.services.pledges import pledges_on

PER_PAGE = 50
LARGEST_SHOWN = 5


def asked_holder(view: Page) -> Holder | None:
    """The holder that `?holder=` names, if it is one of the company's."""
    key = view.request.GET.get("holder", "")
    is_key = key.isascii() and key.isdigit() and len(key) < 18
    found = view.record.company.holder_set.filter(pk=key).first() if is_key else None
    return found and found.current


def paged(view: Page, rows: Any, count: int | None = None) -> Any:
    """`count` saves counting the rows, where it is known."""
    paginator = Paginator(rows, PER_PAGE)
    if count is not None:
        vars(paginator)["count"] = count
    return paginator.get_page(view.request.GET.get("p"))


def movement_table(view: Page, movements: QuerySet[Movement], count: int | None = None) -> dict[str, Any]:
    """The context of movement_table.html."""
    related = ("series", "source__merged_into", "target__merged_into", "reversal", "reverses", "created_by")
    paging = paged(view, movements.select_related(*related).order_by("-day", "-number"), count)
    origins = {key: origin_record(key) for key in {movement.origin for movement in paging}}
    return {"paging": paging, "movements": [(movement, origins[movement.origin]) for movement in paging]}


def holding_rows(series: Series, day: date, rows: Any, outstanding: int) -> list[dict[str, Any]]:
    """For holding_table.html."""
    pledged = sums_by_holder(pledges_on(series, day), [row.holder_id for row in rows])
    return [
        {
            "holder": row.holder,
            "warrants": row.warrants,
            "share": Fraction(row.warrants, outstanding or 1),
            "pledged": pledged[row.holder_id],
        }
        for row in rows
    ]


class RegisterFilter(Form):
    day = DayField(label=_("Holdings on"), required=False)
    q = forms.CharField(label=_("Search"), required=False)

    def values(self) -> tuple[date, str]:
        """A day that is missing, faulty or yet to come is today."""
        self.is_valid()
        today = timezone.localdate()
        return min(self.cleaned_data.get("day") or today, today), self.cleaned_data.get("q", "")


def recording_buttons(view: Page) -> list[Link]:
    by_list = view.record.with_euroclear
    buttons = view.link(_("Import a holder list"), "import_holders", is_primary=by_list)
    buttons += view.link(_("Record a movement"), "new_movement", is_primary=not by_list)
    return sorted(buttons, key=lambda button: button.is_primary)


@section("series", position=30)
def register_in_short(series_page: Page) -> Section:
    series, figures = series_page.record, totals(series_page.record)
    largest = list(holdings(series)[:LARGEST_SHOWN])
    buttons = series_page.link(_("Open the register"), "register") + recording_buttons(series_page)
    context = {
        "totals": figures,
        "holder_count": tally(series).holders,
        "rows": holding_rows(series, timezone.localdate(), largest, figures.outstanding),
        "buttons": [Link(button.label, button.url) for button in buttons],
    }
    return Section("admin/warrants/register/series_section.html", context)


class RegisterPage(Page):
    """One of the tabs of a series' register."""

    model = Series
    title = _("Warrant register")

    def get_buttons(self) -> list[Link]:
        return recording_buttons(self)

    def tabs(self) -> list[Link]:
        has_paper = not self.record.with_euroclear or self.record.certificates.exists()
        return [
            *self.link(_("Holdings"), "register"),
            *self.link(_("Movements"), "movements"),
            *(self.link(_("Certificates"), "certificates") if has_paper else []),
            *self.link(_("Pledges"), "pledges"),
            *self.link(_("Holder lists"), "holder_lists"),
        ]


@page("register")
class Holdings(RegisterPage):
    template_name = "admin/warrants/register/holdings.html"

    def get_content(self) -> dict[str, Any]:
        series, form = self.record, RegisterFilter(self.request.GET)
        day, text = form.values()
        rows, figures = holdings(series, day), totals(series, day)
        count = tally(series).holders if day == timezone.localdate() else rows.count()
        if text:
            rows = holdings(series, day, search(series.company.holder_set.all(), text, asked_by=self.user))
        paging = paged(self, rows, None if text else count)
        return {
            "form": form,
            "day": day,
            "query": text,
            "totals": figures,
            "holder_count": count,
            "paging": paging,
            "rows": holding_rows(series, day, paging, figures.outstanding),
            "exports": export_links(page_url(series, "register_export"), day=day),
            "full_exports": export_links(page_url(series, "register_full_export"), day=day),
        }


@page("movements")
class Movements(RegisterPage):
    template_name = "admin/warrants/register/movements.html"

    def get_content(self) -> dict[str, Any]:
        series, (_day, text) = self.record, RegisterFilter(self.request.GET).values()
        movements = series.movements.all()
        if text:
            found = search(series.company.holder_set.all(), text, asked_by=self.user).order_by()
            aliases = series.company.holder_set.filter(Q(pk__in=found) | Q(merged_into__in=found)).order_by()
            movements = movements.filter(Q(source__in=aliases) | Q(target__in=aliases))
        return {
            "query": text,
            "exports": export_links(page_url(series, "movements_export")),
            **movement_table(self, movements, None if text else tally(series).movements),
        }


@page("reverse")
class Reverse(FormPage):
    model = Movement
    title = submit_label = _("Reverse the movement")
    introduction = _(
        "Both the movement and its reversal stay in the register, but neither counts on any day."
    )
    template_name = "admin/warrants/register/reverse.html"
    form_class = ReasonForm
    success_message = _("The movement has been reversed.")
    is_dangerous = True

    def get_trail(self) -> list[Any]:
        return [self.record.company, self.record.series]

    def get_return_url(self) -> str:
        return page_url(self.record.series, "movements")

    def save(self, values: dict[str, Any]) -> None:
        ledger.reverse_movement(user=self.user, movement=self.record, **values)
