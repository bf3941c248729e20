"""Sending a page's form as a browser would, without one."""

from django import forms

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
