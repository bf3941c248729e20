"""Lists across the user's companies, with Django's search, filters and paging. They change nothing."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any, ClassVar, TypeVar

from django.contrib import admin
from django.contrib.admin.templatetags.admin_list import result_headers
from django.contrib.admin.utils import lookup_field
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db import models
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.formats import localize
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.timezone import template_localtime  # type: ignore[attr-defined]
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit.pages import Link
from issuers.models import Company

F = TypeVar("F", bound=Callable[..., Any])


def column(label: Any, *, ordering: str | None = None, is_figure: bool = False) -> Callable[[F], F]:
    def describe(method: F) -> F:
        vars(method)["is_figure"] = is_figure
        return admin.display(description=label, ordering=ordering)(method)

    return describe


def badge(label: Any, tone: str = "neutral") -> SafeString:
    """`tone` is neutral, good, waiting or bad."""
    return format_html('<span class="badge {}">{}</span>', tone, label)


def company_button(request: Any, label: Any, name: str) -> list[Link]:
    """A button to one of a company's pages, by way of choosing the company."""
    if not Company.objects.kept_by(request.user).exists():
        return []
    return [Link(label, f"{reverse('admin:choose_company')}?then={name}", is_primary=True)]


class CompanyFilter(admin.SimpleListFilter):
    title = _("company")
    parameter_name = "company"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        companies = Company.objects.visible_to(request.user).values_list("pk", "name")
        return [(str(key), name) for key, name in companies]

    def choices(self, changelist: Any) -> Iterator[Any]:
        """Django builds each choice's address from the start, which is slow with hundreds of companies."""
        yield next(super().choices(changelist))
        rest, chosen = changelist.get_query_string(remove=[self.parameter_name]), self.value()
        start = f"{rest}{'&' if rest != '?' else ''}{self.parameter_name}="
        for key, name in self.lookup_choices:
            yield {"selected": key == chosen, "query_string": start + key, "display": name}

    def queryset(self, request: HttpRequest, queryset: models.QuerySet[Any]) -> models.QuerySet[Any]:
        if not self.value():
            return queryset
        return (
            queryset.filter(company=self.value())
            if self.value() in dict(self.lookup_choices)
            else queryset.none()
        )


def _filter_menu(spec: Any, changes: Any) -> tuple[Any, Any, SafeString] | None:
    """Its title, what is chosen, and its items. With one thing to choose besides all, there is none."""
    choices = list(spec.choices(changes))
    chosen = next((choice["display"] for choice in choices if choice["selected"]), "")
    items = ((choice["query_string"], choice["display"]) for choice in choices)
    return (
        (spec.title, chosen, format_html_join("", '<li><a href="{}">{}</a></li>', items))
        if choices[2:]
        else None
    )


class KeysFirst(Paginator):
    """For rows that are costly to read: the database would read all of them before it sorted them."""

    def page(self, number: Any) -> Any:
        page: Any = super().page(number)
        rows: Any = self.object_list
        page.object_list = rows.filter(pk__in=list(page.object_list.values_list("pk", flat=True)))
        return page


class ListAdmin(admin.ModelAdmin):
    """The first column links to the record's own page."""

    menu_position: ClassVar[int]
    menu_icon: ClassVar[str] = ""
    introduction: Any = ""
    when_empty: Any = ""

    actions = None
    list_filter: ClassVar[Any] = [CompanyFilter]
    list_per_page = 50
    list_max_show_all = 0
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False
    change_list_template = "admin/list.html"

    @property
    def url_name(self) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_changelist"

    def get_queryset(self, request: Any) -> models.QuerySet[Any]:
        return self.model.objects.visible_to(request.user).order_by(
            *self.ordering or self.opts.ordering or []
        )

    def get_buttons(self, request: Any) -> list[Link]:
        return []

    def prepare(self, records: list[Any]) -> None:
        """Work out, for one page of records, what several columns need."""

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True  # the queryset is scoped

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.method not in {"GET", "HEAD"}:
            return HttpResponseNotAllowed(["GET", "HEAD"])
        if "%00" in request.GET.urlencode():  # PostgreSQL cannot even compare it
            raise BadRequest
        response = super().changelist_view(request)
        if isinstance(response, TemplateResponse) and "cl" in (context := response.context_data or {}):
            context.update(self._content(request, context["cl"]))
        return response

    def _content(self, request: HttpRequest, changes: Any) -> dict[str, Any]:
        is_figure = [getattr(getattr(self, name, None), "is_figure", False) for name in changes.list_display]
        self.prepare(records := list(changes.result_list))
        paging = Paginator.page(changes.paginator, changes.page_num if changes.multi_page else 1)
        return {
            "title": capfirst(str(self.opts.verbose_name_plural)),
            "buttons": self.get_buttons(request),
            "headings": list(zip(result_headers(changes), is_figure, strict=True)),
            "rows": [
                (record.get_absolute_url(), list(zip(self._cells(record, changes), is_figure, strict=True)))
                for record in records
            ],
            "filters": [menu for spec in changes.filter_specs if (menu := _filter_menu(spec, changes))],
            "paging": paging,
        }

    def _cells(self, record: models.Model, changes: Any) -> Iterator[Any]:
        for name in changes.list_display:
            field, _attribute, value = lookup_field(name, record, self)
            if isinstance(value, date):
                yield format_html('<span class="nowrap">{}</span>', localize(template_localtime(value)))
            else:
                yield dict(field.flatchoices).get(value, value) if field else value
