"""What every request passes through."""

import re
import time
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from issuers.base.limits import MAX_UPLOAD_BYTES, MEGABYTE
from issuers.models import User

View = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
ACTIVE_AT = "active_at"
SECOND_FACTOR = "second_factor"
WRITE_EVERY_SECONDS = 30
RELOADS_ITSELF = re.compile(rb"<[^<>]* data-reload[ >]")


def protective_headers(get_response: View) -> View:
    """Static files are served before this, and are all that a browser may keep."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", POLICY)
        add_never_cache_headers(response)
        return response

    return middleware


def allow_inline_styles(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For a page that someone else's script draws. Inline script and outside sources stay forbidden."""

    @wraps(view)
    def relaxed(*args: Any, **kwargs: Any) -> HttpResponse:
        response = view(*args, **kwargs)
        response["Content-Security-Policy"] = f"{POLICY}; style-src 'self' 'unsafe-inline'"
        return response

    return relaxed


def language(get_response: View) -> View:
    """Swedish unless the user has chosen otherwise: many Swedes run an English browser."""

    def middleware(request: HttpRequest) -> HttpResponse:
        # A query that cannot be parsed is left to the view: the API has its own way to say so.
        may_ask = not request.user.is_authenticated and "language=" in request.META.get("QUERY_STRING", "")
        asked = request.GET.get("language") if may_ask else None
        remembered = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        wishes = (getattr(request.user, "language", None), asked, remembered, settings.LANGUAGE_CODE)
        code = next(wish for wish in wishes if wish in dict(settings.LANGUAGES))
        with translation.override(code):
            response = get_response(request)
        if code and code != (remembered or settings.LANGUAGE_CODE):
            secure = settings.LANGUAGE_COOKIE_SECURE
            response.set_cookie(settings.LANGUAGE_COOKIE_NAME, code, secure=secure, httponly=True)
        return response

    return middleware


def session_guard(get_response: View) -> View:
    """Ends a session that has been idle, or that has not passed the user's present second factor.

    The latter holds however the session began, so no way of signing in can get round the factor.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if isinstance(request.user, User) and (why := _reason_to_end(request, request.user)):
            logout(request)
            messages.info(request, why)
        response = get_response(request)
        if _is_worth_noting(request) and not _reloads_itself(request, response):
            note_activity(request)
        return response

    return middleware


def note_activity(request: HttpRequest) -> None:
    request.session[ACTIVE_AT] = int(time.time())


def note_second_factor(request: HttpRequest, user: User) -> None:
    """Call it when the user has just given a code, or has turned the factor off."""
    request.session[SECOND_FACTOR] = _second_factor(user)


def upload_limit(request: HttpRequest) -> dict[str, Any]:
    """A context processor, by which a page refuses a large file before sending it."""
    return {"upload_limit": {"bytes": str(MAX_UPLOAD_BYTES), "megabytes": MAX_UPLOAD_BYTES // MEGABYTE}}


def _second_factor(user: User) -> int | None:
    return user.authenticator_apps.values_list("pk", flat=True).first()


def _idle_seconds(request: HttpRequest) -> float:
    return time.time() - request.session[ACTIVE_AT] if ACTIVE_AT in request.session else 0


def _is_worth_noting(request: HttpRequest) -> bool:
    """On SQLite each write queues behind the others. A page that only reads must not wait for an import."""
    if (idle := _idle_seconds(request)) <= WRITE_EVERY_SECONDS:
        return False
    is_locked = getattr(connection, "is_locked", None)
    return idle > settings.IDLE_MINUTES * 60 / 2 or not (is_locked and is_locked())


def _reason_to_end(request: HttpRequest, user: User) -> str | None:
    if _idle_seconds(request) > settings.IDLE_MINUTES * 60:
        text = _("You were signed out after %(minutes)s minutes without activity.")
        return text % {"minutes": settings.IDLE_MINUTES}
    if request.session.get(SECOND_FACTOR) != _second_factor(user):
        return _("Your two-factor sign-in has changed, so sign in again.")
    return None


def _reloads_itself(request: HttpRequest, response: HttpResponse) -> bool:
    """Told from the page, because not every browser says whether a person asked for it."""
    is_page = response.get("Content-Type", "").startswith("text/html") and not response.streaming
    return request.method == "GET" and is_page and bool(RELOADS_ITSELF.search(response.content))
