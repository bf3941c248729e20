"""The schema and its Swagger page. They hold no company's data, so they need no token."""

import json
import threading
from functools import cache

from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt

from issuers.api.kit import ApiError
from issuers.api.kit.access import speak

_making = threading.Lock()  # the generator's settings are the whole process's


@cache
def _schema_text() -> str:
    from issuers.api.kit.schema import make_schema

    with _making, translation.override("en"):
        return json.dumps(make_schema(), cls=DjangoJSONEncoder)


@csrf_exempt
def schema(request: HttpRequest) -> HttpResponse:
    return _only_get(request) or HttpResponse(_schema_text(), content_type="application/json")


@csrf_exempt
def swagger_page(request: HttpRequest) -> HttpResponse:
    return _only_get(request) or render(request, "api/docs.html")


def _only_get(request: HttpRequest) -> HttpResponse | None:
    if request.method in ("GET", "HEAD"):
        return None
    speak(request, "en")
    response = ApiError("method_not_allowed").as_response()
    response["Allow"] = "GET, HEAD"
    return response
