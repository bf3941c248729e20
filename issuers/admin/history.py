"""Who changed what, and when. Read-only: there is no way to revert."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Any

from django.apps import apps
from django.core.paginator import Paginator
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.admin.kit import FormPage, Page, Section, page, section
from issuers.base.numbers import show, show_amount
from issuers.models import Company, CorporateAction, Quote, Security
from issuers.models.fields import AmountField

PER_PAGE = 40
LATEST_SHOWN = 5
Describe = Callable[[Any], dict[str, str]]

_describers: dict[tuple[type[models.Model], str], Describe] = {}
# Too many rows for the company's own history; each has a page of its own.
kept_apart: set[type[models.Model]] = {Quote}


def describes(model: type[models.Model], field: str) -> Callable[[Describe], Describe]:
    """Register how a field's value is put into words, as {label: text}."""
    return lambda describe: _describers.setdefault((model, field), describe)


@dataclass(frozen=True)
class Entry:
    at: datetime
    by: object
    what: str
    act: str
    reason: str
    changes: list[tuple[str, str, str]]  # label, before, after


def differences(before: dict[str, str], after: dict[str, str]) -> list[tuple[str, str, str]]:
    rows = ((label, before.get(label, ""), after.get(label, "")) for label in after | before)
    return [row for row in rows if row[1] != row[2]]


def show_value(field: Any, value: Any) -> str:
    if value is None or value == "":
        return ""
    if field.is_relation:
        return str(field.related_model._base_manager.filter(pk=value).first() or "")
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    if isinstance(value, Fraction | int):
        return show_amount(value) if isinstance(field, AmountField) else show(value)
    return str(value)


def _in_words(version: Any) -> dict[str, str]:
    words: dict[str, str] = {}
    for field in version.instance_type._meta.concrete_fields if version else ():
        value = getattr(version, field.attname)
        if field.primary_key or field.name == "company" or (value is False and not field.null):
            continue
        if describe := _describers.get((version.instance_type, field.name)):
            words |= describe(value) if value else {}
        else:
            words[capfirst(field.verbose_name)] = show_value(field, value)
    return words


def _entry(version: Any) -> Entry:
    acts = {"+": _("Added"), "~": _("Changed"), "-": _("Removed")}
    before, after = (version, None) if version.history_type == "-" else (version.prev_record, version)
    model = version.instance_type
    current = model._base_manager.filter(pk=version.id).first()
    name = capfirst(str(model._meta.verbose_name))
    return Entry(
        at=version.history_date,
        by=version.history_user or "Optionsbok",
        what=f"{name}: {current}" if current else name,
        act=acts[version.history_type],
        reason=version.history_change_reason or "",
        changes=differences(_in_words(before), _in_words(after)),
    )


def latest_changes(versions: models.QuerySet[Any]) -> list[Entry]:
    return [_entry(version) for version in versions[:LATEST_SHOWN]]


@section("changed_meanwhile")
def changed_meanwhile(form_page: FormPage) -> Section | None:
    """Someone who was overtaken must see what saving again would replace."""
    seen = form_page.request.POST.get("seen", "").partition(".")[0]
    if not (form_page.edits_record and seen.isdecimal() and len(seen) < 18):
        return None
    changed = latest_changes(form_page.record.history.filter(history_id__gt=int(seen)))
    heading = _("Changed while you had the form open")
    return Section("admin/parts/changed.html", {"changed": changed, "changed_heading": heading})


class HistoryPage(Page):
    title = gettext_lazy("History")
    template_name = "admin/history.html"

    def get_versions(self) -> list[models.QuerySet[Any]]:
        return [self.record.history.all()]

    def get_content(self) -> dict[str, Any]:
        sources = self.get_versions()
        keys = [
            versions.order_by().values_list("history_date", models.Value(index), "history_id")
            for index, versions in enumerate(sources)
        ]
        merged = keys[0].union(*keys[1:], all=True).order_by("-history_date", "-history_id")
        paging = Paginator(merged, PER_PAGE).get_page(self.request.GET.get("p"))
        return {"paging": paging, "entries": [_entry(sources[index].get(pk=pk)) for _at, index, pk in paging]}


@page("history")
class CompanyHistory(HistoryPage):
    model = Company

    def get_versions(self) -> list[models.QuerySet[Any]]:
        return [self.record.history.all(), *self._of_its_records()]

    def _of_its_records(self) -> Iterator[models.QuerySet[Any]]:
        for model in apps.get_models():
            if hasattr(model, "history") and hasattr(model, "company_id") and model not in kept_apart:
                yield model.history.filter(company_id=self.record.pk)


@page("history")
class ActionHistory(HistoryPage):
    model = CorporateAction

    def get_versions(self) -> list[models.QuerySet[Any]]:
        figures = self.record.class_figures.model.history
        return [self.record.history.all(), figures.filter(action_id=self.record.pk)]


@page("history")
class PriceHistory(HistoryPage):
    model = Security

    def get_versions(self) -> list[models.QuerySet[Any]]:
        return [Quote.history.filter(security_id=self.record.pk)]
