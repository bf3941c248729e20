"""The list of holders, a holder's page, and adding, changing and merging holders."""

from collections import defaultdict
from typing import Any

from django import forms
from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from issuers.admin.history import HistoryPage, describes, kept_apart
from issuers.admin.kit import (
    FormPage,
    Link,
    ListAdmin,
    ModelForm,
    Page,
    ReasonForm,
    Section,
    column,
    company_button,
    page,
    section,
    site,
)
from issuers.admin.kit.exports import export_links
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.identity import mask
from issuers.base.numbers import show
from issuers.models import Company, Role
from issuers.models.base import page_url
from warrants.admin.holder_field import HolderField
from warrants.admin.ledger import asked_holder, movement_table
from warrants.models import Balance, Certificate, Holder, Pledge
from warrants.models.holders import ADDRESS
from warrants.services import holders, merging
from warrants.services.holdings import movements_of

GROUPS_PER_PAGE = 25
MOST_NAMESAKES = 10
MOST_ENDED_CERTIFICATES = 20

kept_apart.update((Holder, Pledge, Certificate))
describes(Holder, "identity_number")(
    lambda number: {capfirst(str(_("Swedish identity number"))): mask(number)}
)
describes(Holder, "foreign_id")(lambda number: {capfirst(str(_("foreign identity number"))): mask(number)})
describes(Holder, "name_key")(lambda _key: {})
describes(Holder, "sort_key")(lambda _key: {})
describes(Certificate, "replaces")(
    lambda numbers: {capfirst(str(_("replaces certificates"))): ", ".join(map(str, numbers))}
)


class Matches(Paginator):
    """Runs the search once, where Django would run it once to count and once more for the page."""

    def __init__(self, found: QuerySet[Holder], per_page: int) -> None:
        super().__init__(list(found.values_list("pk", flat=True)), per_page)

    def page(self, number: Any) -> Any:
        page: Any = super().page(number)
        shown = Holder.objects.select_related("company").in_bulk(page.object_list)
        page.object_list = [shown[key] for key in page.object_list]
        return page


@admin.register(Holder, site=site)
class AllHolders(ListAdmin):
    menu_position = 30
    menu_icon = "group"
    introduction = _("Search by name, identity number, date of birth, account or e-mail.")
    when_empty = _("No holders yet. Add one, or import a holder list from a series' register.")
    list_display = ["holder", "number", "kind", "town", "company_name", "held"]
    list_select_related = ["company"]
    search_fields = ["name"]

    def get_search_results(self, request: Any, queryset: Any, search_term: str) -> tuple[Any, bool]:
        if not search_term.strip():
            return queryset.filter(merged_into=None), False
        return holders.search(queryset, search_term, asked_by=request.user), False

    def get_paginator(self, request: Any, queryset: Any, per_page: int, *args: Any, **kwargs: Any) -> Any:
        return (Matches if request.GET.get("q", "").strip() else Paginator)(queryset, per_page)

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        """Django would filter by any column named in the address, and so give away what is masked."""
        return lookup == CompanyFilter.parameter_name

    def prepare(self, records: list[Any]) -> None:
        held = defaultdict(list)
        for balance in Balance.objects.filter(holder__in=records, current__gt=0).select_related("series"):
            held[balance.holder_id].append(f"{balance.series}: {show(balance.current)}")
        for holder in records:
            holder.held = " · ".join(held[holder.pk]) or None

    @column(_("name"), ordering="sort_key")
    def holder(self, holder: Holder) -> str:
        return holder.name

    @column(_("identity number"))
    def number(self, holder: Holder) -> str | None:
        return holder.masked_number or None

    @column(_("kind"))
    def kind(self, holder: Holder) -> str | None:
        return holder.kind or None

    @column(_("city"))
    def town(self, holder: Holder) -> str | None:
        return ", ".join(filter(None, (holder.city, holder.country))) or None

    @column(_("company"))
    def company_name(self, holder: Holder) -> str:
        return holder.company.name

    @column(_("warrants"), is_figure=True)
    def held(self, holder: Any) -> str | None:
        return holder.held

    def get_buttons(self, request: Any) -> list[Link]:
        duplicates = [
            Link(link.label, link.url) for link in company_button(request, _("Find duplicates"), "duplicates")
        ]
        return duplicates + company_button(request, _("Add a holder"), "new_holder")


@section("company", position=30)
def company_holders(company_page: Page) -> Section:
    company = company_page.record
    context = {
        "count": holders.current_holders(company).count(),
        "buttons": company_page.link(_("Add a holder"), "new_holder")
        + company_page.link(_("Find duplicates"), "duplicates"),
        "exports": export_links(page_url(company, "holders_export")),
    }
    return Section("admin/warrants/register/company_holders.html", context)


@page("change", route="")
class Overview(Page):
    model = Holder
    template_name = "admin/warrants/register/holder.html"

    def get_buttons(self) -> list[Link]:
        buttons = self.link(_("History"), "history")
        if not self.record.merged_into_id:
            buttons += self.link(_("Merge with a duplicate"), "merge") + self.link(_("Edit details"), "edit")
        return buttons

    def get_content(self) -> dict[str, Any]:
        holder = self.record
        content = {"number": holder.number if Role.SECRETARY in self.roles else holder.masked_number}
        if holder.merged_into_id:
            return content
        balances = list(holder.balances.select_related("series").order_by("series"))
        pledges = list(holder.pledges.select_related("series").reverse())
        reservations = list(holder.reservations.all())
        certificates = holder.certificates.select_related("series")
        ended = certificates.exclude(ended_on=None).order_by("-ended_on", "-pk")[:MOST_ENDED_CERTIFICATES]
        standing = [pledge for pledge in pledges if not pledge.released_on]
        return content | {
            "holdings": [
                (
                    balance,
                    *(
                        sum(one.warrants for one in claims if one.series_id == balance.series_id)
                        for claims in (standing, reservations)
                    ),
                )
                for balance in balances
            ],
            "pledges": pledges,
            "certificates": [*certificates.filter(ended_on=None), *ended],
            "duplicates": holder.duplicates.all(),
            "namesakes": merging.namesakes(holder)[:MOST_NAMESAKES],
            "all_series": holder.company.series_set.all(),
            "shows_series": True,
            **movement_table(self, movements_of(holder)),
        }


class HolderForm(ModelForm):
    groups = [
        (_("Who"), ["name", "identity_number", "foreign_id", "account", "is_nominee", "is_own"]),
        (_("Where notices go"), [*ADDRESS, "email", "language"]),
    ]

    class Meta:
        model = Holder
        fields = holders.DETAILS


@page("new_holder")
class NewHolder(FormPage):
    model = Company
    title = _("Add a holder")
    form_class = HolderForm
    success_message = _("The holder has been added.")

    def save(self, values: dict[str, Any]) -> Holder:
        return holders.create_holder(user=self.user, company=self.record, **values)


@page("edit")
class EditHolder(FormPage):
    model = Holder
    title = _("Edit details")
    form_class = HolderForm
    edits_record = True

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def save(self, values: dict[str, Any]) -> None:
        holders.update_holder(user=self.user, holder=self.record, **values)


class MergeForm(ReasonForm):
    def __init__(self, company: Company, **options: Any) -> None:
        super().__init__(**options)
        self.fields["duplicate"] = HolderField(company, label=_("The duplicate"))
        self.fields["is_sure"] = forms.BooleanField(
            label=_("They are the same, and I know that this cannot be undone")
        )
        self.order_fields(["duplicate", "reason"])


@page("merge")
class Merge(FormPage):
    model = Holder
    title = _("Merge with a duplicate")
    form_class = MergeForm
    submit_label = _("Merge")
    success_message = _("The holders have been merged.")
    is_dangerous = True

    @property
    def introduction(self) -> str:
        return _(
            "%(name)s stays, and takes over the duplicate's warrants, certificates and pledges, "
            "and any details that are missing. The duplicate's own details and history are kept."
        ) % {"name": self.record}

    def get_form_options(self) -> dict[str, Any]:
        return {"company": self.record.company, "initial": {"duplicate": asked_holder(self)}}

    def save(self, values: dict[str, Any]) -> None:
        merging.merge_holders(
            user=self.user, keep=self.record, duplicate=values["duplicate"], reason=values["reason"]
        )


@page("duplicates")
class Duplicates(Page):
    model = Company
    role = Role.SECRETARY
    title = _("Possible duplicates")
    template_name = "admin/warrants/register/duplicates.html"

    def get_content(self) -> dict[str, Any]:
        paging = Paginator(merging.likely_duplicates(self.record), GROUPS_PER_PAGE).get_page(
            self.request.GET.get("p")
        )
        groups: dict[str, list[Holder]] = {key: [] for key in paging}
        # One with an identity number comes first, as the one to keep.
        for holder in (
            holders.current_holders(self.record)
            .filter(name_key__in=groups)
            .order_by("-identity_number", "pk")
        ):
            groups[holder.name_key].append(holder)
        return {"paging": paging, "groups": list(groups.values())}


@page("history")
class HolderHistory(HistoryPage):
    model = Holder

    def get_versions(self) -> list[QuerySet[Any]]:
        keys = list(self.record.aliases().values_list("pk", flat=True))
        claims = (model.history.filter(holder_id__in=keys) for model in (Pledge, Certificate))
        return [Holder.history.filter(id__in=keys), *claims]
