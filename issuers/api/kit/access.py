"""Only a token lets a request in. A browser's session counts for nothing here."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation.trans_real import parse_accept_lang_header
from rest_framework.authentication import BaseAuthentication
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from issuers.api.kit import throttling
from issuers.api.kit.errors import ApiError
from issuers.base.callers import caller_address
from issuers.models import ApiToken, Role, User
from issuers.services import api_tokens


def speak(request: HttpRequest, otherwise: str) -> None:
    """The language middleware puts the earlier language back after the response."""
    asked = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    codes = (code.partition("-")[0] for code, weight in asked if weight)
    translation.activate(next((code for code in codes if code in dict(settings.LANGUAGES)), otherwise))


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken]:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise ApiError("unauthenticated")
        address = caller_address(request)
        throttling.refuse_if_guessing(address)
        if not (token := api_tokens.find_token(secret.strip())):
            throttling.count_unknown_token(address)
            raise ApiError("unauthenticated", [("Authorization", _("There is no such token."))])
        speak(request, token.created_by.language)
        throttling.count_request(token)
        if why := api_tokens.why_stopped(token):
            raise ApiError("unauthenticated", [("Authorization", why)])
        api_tokens.note_use(token)
        return token.created_by, token


class HasRole(BasePermission):
    """The services ask only for the maker's role, which may be more than the token's."""

    def has_permission(self, request: Request, view: Any) -> bool:
        return request.method in SAFE_METHODS or view.stores_nothing or view.token.role == Role.SECRETARY
