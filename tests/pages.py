"""Sending a page's form as a browser would, without one."""

from django import forms
from django.core.files.base import ContentFile
from django.utils import timezone

from issuers.models.base import page_url


def as_shown(form):
    """What a browser sends if nothing is touched."""
    data = {}
    for field in form:
        value = field.value()
        if isinstance(field.field, forms.BooleanField) and not isinstance(
            field.field, forms.NullBooleanField
        ):
            value = "on" if value else None
        if value is not None:
            data[field.html_name] = value if isinstance(value, list) else str(value)
    return data


def filled_in(form):
    """As shown, with something that looks right in each empty field that must have a value."""
    data = as_shown(form)
    for field in form:
        if field.field.required and not data.get(field.html_name):
            data[field.html_name] = _something_for(field.field)
    return data


def _something_for(field):
    match field:
        case forms.FileField():
            return ContentFile(b"Invented for a test.", name="minutes.txt")
        case forms.ChoiceField():
            return next((str(value) for value, _label in field.choices if value), "")
        case forms.DateField():
            return str(timezone.localdate())
        case forms.EmailField():
            return "someone@example.com"
    return "1"


def send(client, shown, **changes):
    """Submit the page `shown` with some fields changed."""
    data = as_shown(shown.context["form"]) | {
        name: shown.context.get(name) or "" for name in ("submission", "seen")
    }
    return client.post(shown.wsgi_request.get_full_path(), data | changes)


def submit(client, record, page, query="", **changes):
    return send(client, client.get(page_url(record, page) + query), **changes)


def problems(response):
    return response.context["form"].errors if response.status_code == 200 else {}
