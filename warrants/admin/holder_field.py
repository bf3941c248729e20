"""Picking a holder by typing a name or a number. No page ever lists them all."""

from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _

from issuers.admin.kit import Page, page
from issuers.models import Company, Role
from issuers.models.base import page_url
from warrants.models import Holder
from warrants.services.holders import find_by_identity, find_by_name, search

MOST_SUGGESTED = 8


class Typed(NamedTuple):
    text: str
    chosen: str  # the key of the suggestion that is ticked


def describe(holder: Holder) -> str:
    return " · ".join(
        filter(None, (holder.name, holder.masked_number, holder.address, holder.city, holder.email))
    )


def exact_matches(company: Company, text: str) -> list[Holder]:
    return list(find_by_identity(company, [text]).values()) or find_by_name(company, [text]).get(text, [])


def suggestions(company: Company, text: str) -> list[Holder]:
    if not (text := text.replace("\0", "").strip()[:200]):
        return []
    partial = search(company.holder_set.all(), text)[:MOST_SUGGESTED]
    return list(dict.fromkeys([*exact_matches(company, text), *partial]))[:MOST_SUGGESTED]


class HolderInput(forms.Widget):
    """A text box, with suggestions to tick under it. They come as one types, or when the form is sent."""

    template_name = "admin/warrants/register/holder_input.html"
    company: Company

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Typed:
        return Typed(data.get(name, "").replace("\0", "").strip()[:200], data.get(f"{name}_chosen", ""))

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        if isinstance(value, Holder):
            typed, offered = Typed(value.name, str(value.pk)), [value]
        else:
            typed = value or Typed("", "")
            offered = suggestions(self.company, typed.text)
        return super().get_context(name, typed.text, attrs) | {
            "url": page_url(self.company, "find_holder"),
            "offered": [(holder.pk, describe(holder), str(holder.pk) == typed.chosen) for holder in offered],
        }


class HolderField(forms.Field):
    """Gives one of `company`'s holders. Only a whole name or number that fits one alone needs no tick."""

    widget = HolderInput

    def __init__(self, company: Company, **options: Any) -> None:
        super().__init__(**options)
        self.company = self.widget.company = company

    def to_python(self, value: Any) -> Holder | None:
        text, chosen = value
        if not text:
            return None
        is_key = chosen.isascii() and chosen.isdigit() and len(chosen) < 18
        if is_key and (holder := search(self.company.holder_set.all(), text).filter(pk=chosen).first()):
            return holder
        if len(exact := exact_matches(self.company, text)) == 1:
            return exact[0]
        if exact:
            problem = _(
                'Several holders are called "%(text)s". Tick the right one, or type the identity number.'
            )
        elif suggestions(self.company, text):
            problem = _('No holder is called exactly "%(text)s". Tick the right one, or type more.')
        else:
            problem = _('No holder matches "%(text)s".')
        raise ValidationError(problem % {"text": text})


@page("find_holder")
class FindHolder(Page):
    model = Company
    role = Role.SECRETARY

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> JsonResponse:
        found = suggestions(self.record, request.GET.get("q", ""))
        return JsonResponse({"holders": [{"key": holder.pk, "label": describe(holder)} for holder in found]})
