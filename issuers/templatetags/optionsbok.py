"""Filters and tags for every template."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from issuers.admin.decisions import state_badge
from issuers.admin.kit.sections import sections_for
from issuers.base import numbers
from issuers.base.languages import in_active_language
from issuers.models.base import page_url

register = template.Library()
register.filter("page", page_url)
register.filter("state_badge", state_badge)
register.filter("local", in_active_language)


def _or_dash(show: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: show(value) if isinstance(value, Fraction | int) else "–"


register.filter("figure", _or_dash(numbers.show))
register.filter("amount", _or_dash(numbers.show_amount))
register.filter("ratio", _or_dash(numbers.show_ratio))
register.filter("percent", _or_dash(numbers.show_percent))


@register.simple_tag(takes_context=True)
def slot(context: template.Context, name: str) -> SafeString:
    """Everything that has been registered with `@section(name)`."""
    parts = []
    for built in sections_for(name, context["view"]):
        with context.push(built.context):
            parts.append([context.template.engine.get_template(built.template).render(context)])  # type: ignore[union-attr]
    return format_html_join("", "{}", parts)
