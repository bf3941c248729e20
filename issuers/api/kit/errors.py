"""The one format of an error, whatever went wrong."""

import logging
import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.db import OperationalError
from django.http import Http404, JsonResponse
from django.utils.translation import gettext_lazy
from rest_framework import exceptions
from rest_framework.settings import api_settings

from issuers.base.errors import Refusal
from issuers.base.limits import MAX_PROBLEMS
from issuers.services.api_writes import KeyIsSpent

Problem = tuple[str | None, str]  # the field, and what is wrong with it

ERRORS = {
    "malformed": (400, gettext_lazy("The body cannot be read.")),
    "invalid": (400, gettext_lazy("Something in the request is missing or wrongly written.")),
    "unauthenticated": (401, gettext_lazy("Send a token that works, as Authorization: Bearer TOKEN.")),
    "forbidden": (403, gettext_lazy("The token's role does not allow this.")),
    "not_found": (404, gettext_lazy("There is nothing at this address.")),
    "method_not_allowed": (405, gettext_lazy("This address does not take that method.")),
    "not_acceptable": (406, gettext_lazy("The answer is JSON, which the Accept header does not allow.")),
    "key_spent": (409, gettext_lazy("The idempotency key has been used.")),
    "quotes_differ": (
        409,
        gettext_lazy("Other prices are stored for some of the days, so nothing was saved."),
    ),
    "deleted": (410, gettext_lazy("The file was deleted when a holder was anonymised.")),
    "too_large": (413, gettext_lazy("The request is too large.")),
    "unsupported_media_type": (415, gettext_lazy("This address does not take that Content-Type.")),
    "refused": (422, gettext_lazy("This cannot be done, and nothing was saved.")),
    "throttled": (429, gettext_lazy("Too many requests. Wait as long as Retry-After says.")),
    "server_error": (500, gettext_lazy("An error occurred on the server, and has been logged there.")),
    "unavailable": (503, gettext_lazy("The database is busy or out of reach. Try again shortly.")),
}
CODES: list[tuple[Any, str]] = [
    ((exceptions.ParseError, SuspiciousOperation), "malformed"),
    (exceptions.NotAuthenticated, "unauthenticated"),
    ((exceptions.PermissionDenied, PermissionDenied), "forbidden"),
    ((exceptions.NotFound, Http404), "not_found"),
    (exceptions.MethodNotAllowed, "method_not_allowed"),
    (exceptions.NotAcceptable, "not_acceptable"),
    (exceptions.UnsupportedMediaType, "unsupported_media_type"),
]
NEEDED = gettext_lazy("A value is needed here.")
RETRY_SECONDS = 30

logger = logging.getLogger(__name__)


class ApiError(exceptions.APIException):
    """`code` is a key of `ERRORS`."""

    def __init__(self, code: str, problems: Iterable[Problem] = (), wait: float | None = None) -> None:
        super().__init__()
        self.code, self.problems, self.wait = code, list(islice(problems, MAX_PROBLEMS)), wait

    def as_response(self) -> JsonResponse:
        status, message = ERRORS[self.code]
        problems = [{"field": field, "message": text} for field, text in self.problems]
        response = JsonResponse(
            {"error": {"code": self.code, "message": str(message), "problems": problems}}, status=status
        )
        if self.wait is not None:
            response["Retry-After"] = max(1, math.ceil(self.wait))
        if self.code == "unauthenticated":
            response["WWW-Authenticate"] = "Bearer"
        return response


def refused(refusal: Refusal, field: str | None) -> ApiError:
    return ApiError("refused", ((field, text) for text in refusal.problems))


def as_api_error(error: Exception) -> ApiError:
    if isinstance(error, ApiError):
        return error
    if isinstance(error, exceptions.ValidationError):
        return ApiError("invalid", _flattened(error.detail))
    if isinstance(error, KeyIsSpent):
        return ApiError("key_spent", [("Idempotency-Key", str(error))])
    if isinstance(error, Refusal):
        return refused(error, error.field)
    if code := next((code for kinds, code in CODES if isinstance(error, kinds)), None):
        return ApiError(code)
    logger.error("An API request failed", exc_info=error)
    if isinstance(error, OperationalError):
        return ApiError("unavailable", wait=RETRY_SECONDS)
    return ApiError("server_error")


def _flattened(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Problem]:
    """A list's items are counted from 0, as in `quotes.2.high`."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flattened(
                inner, path if key == api_settings.NON_FIELD_ERRORS_KEY else (*path, str(key))
            )
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flattened(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield ".".join(path) or None, str(NEEDED if detail.code in ("required", "null", "blank") else detail)
