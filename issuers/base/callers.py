"""Who is at the other end of a request, for counting failed attempts."""

import ipaddress

from django.conf import settings
from django.http import HttpRequest


def caller_address(request: HttpRequest) -> str | None:
    """None if the proxy does not tell: counting its callers as one would let anyone lock them all out."""
    if not settings.SITE_URL.startswith("https:"):
        return request.META.get("REMOTE_ADDR")
    try:
        return str(ipaddress.ip_address(request.headers.get("X-Real-IP", "").strip()))
    except ValueError:
        return None
