"""A check for `verify`: a record that holds figures is as its history last shows it.

Every service writes the history along with the record, so a change that was made beside them stands out.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.apps import apps
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.models import Company
from issuers.models.fields import CountField, DayField, ExactField
from issuers.services.verification import MOST_KEPT, Check, check_source


@check_source(records=gettext_lazy("Records with figures and a history"))
def _records(company: Company) -> Iterator[Check]:
    for model in apps.get_models():
        if hasattr(model, "history") and any(map(_is_figure, model._meta.concrete_fields)):
            own = {"id" if model is Company else "company_id": company.pk}
            count = model._base_manager.filter(**own).count()
            if count or model.history.filter(**own).exists():
                yield Check(
                    capfirst(model._meta.verbose_name), {"records": count}, partial(_differences, model, own)
                )


def _is_figure(field: Any) -> bool:
    return isinstance(field, ExactField | CountField)


def _differences(model: Any, own: dict[str, int]) -> Iterator[str]:
    fields = model._meta.concrete_fields
    names = [each.name for each in fields if _is_figure(each) or isinstance(each, DayField) or each.choices]
    records, history = model._base_manager.filter(**own).order_by(), model.history.filter(**own).order_by()
    latest = history.values("id").annotate(last=models.Max("history_id")).values("last")
    shown = model.history.filter(history_id__in=latest).exclude(history_type="-").order_by()

    differing = records.values_list("id", *names).difference(shown.values_list("id", *names))
    keys = [row[0] for row in differing.order_by("id")[:MOST_KEPT]]
    for record in records.filter(pk__in=keys).order_by("pk"):
        text = _("%(record)s (id %(key)s) is not as its history last shows it.")
        yield text % {"record": record, "key": record.pk}
    gone = shown.values_list("id").difference(records.values_list("id"))  # NOT IN is quadratic on PostgreSQL
    for (key,) in gone.order_by("id")[:MOST_KEPT]:
        yield _("The record with id %(key)s is gone, though its history shows no removal.") % {"key": key}
