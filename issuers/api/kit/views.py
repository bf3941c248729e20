"""Routes: find records that the token may see, and show them or call a service."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import date
from functools import cached_property, wraps
from typing import Any, ClassVar, NamedTuple, cast

from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.csrf import csrf_exempt
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework import exceptions, mixins
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.viewsets import GenericViewSet

from issuers.api.kit import throttling
from issuers.api.kit.access import BearerToken, HasRole, speak
from issuers.api.kit.errors import ApiError, as_api_error, refused
from issuers.api.kit.fields import read_day
from issuers.api.kit.parsers import JsonParser
from issuers.api.kit.queries import Pages, require_known
from issuers.base.errors import Refusal
from issuers.models import ApiToken, Company, Role, User
from issuers.models.activity import Topic
from issuers.services import activity
from issuers.services.api_writes import write_once

READS_LOGGED_EVERY_SECONDS = 3600
KEY_PATTERN = "^[!-~]{1,255}$"
KEY = "Idempotency-Key"


class Contract(NamedTuple):
    """What a handler takes and gives, for the schema. Without `gives`, it is the route's own record."""

    takes: Any = None
    gives: Any = None
    status: int = 200
    is_write: bool = False


def contract(**parts: Any) -> Callable[[Callable[..., Any]], Any]:
    def decorate(handler: Callable[..., Any]) -> Any:
        vars(handler)["contract"] = Contract(**parts)
        return handler

    return decorate


class _SchemaOnDemand:
    """Every command loads the URLs, and should not pay for importing the schema's generator."""

    def __get__(self, view: Any, owner: type) -> Any:
        if view is None:
            return self
        from issuers.api.kit.schema import RouteSchema

        schema = RouteSchema()
        schema.view = view
        return schema


class Route(GenericViewSet):
    authentication_classes = [BearerToken]
    permission_classes = [HasRole]
    parser_classes: Any = [JsonParser]
    renderer_classes = [JSONRenderer]
    filter_backends = [DjangoFilterBackend]
    pagination_class: Any = Pages
    http_method_names = ["get", "head", "post", "patch"]
    lookup_url_kwarg = "id"
    lookup_value_converter = "int"
    schema: Any = _SchemaOnDemand()

    filterset_class: ClassVar[Any] = None
    ordered_by = "pk"  # unique within a list
    # For a list that lies under another record: that record's model, and the field that leads to it.
    under: ClassVar[tuple[Any, str] | None] = None
    dated: ClassVar[tuple[str, ...]] = ()  # the actions that take `as_of`
    examples: ClassVar[dict[str, Any]] = {}  # of bodies, by action
    stores_nothing = False  # a reader may POST to it
    # The activity log's sentence for reading here, on routes that hand out personal data.
    reads_logged_as: ClassVar[Any] = None

    @property
    def token(self) -> ApiToken:
        return cast(ApiToken, self.request.auth)

    @property
    def user(self) -> User:
        return self.token.created_by

    @property
    def company(self) -> Company:
        return self.token.company

    @property
    def is_secretary(self) -> bool:
        return self.token.role == Role.SECRETARY

    @cached_property
    def as_of(self) -> date:
        text = self.request.query_params.get("as_of")
        try:
            return read_day(text) if text else timezone.localdate()
        except ValueError as error:
            raise ApiError("invalid", [("as_of", str(error))]) from None

    @cached_property
    def parent(self) -> Any:
        assert self.under
        if found := self.scoped(self.under[0].objects.all()).filter(pk=self.kwargs["id"]).first():
            return found
        raise Http404

    def scoped(self, records: Any) -> QuerySet[Any]:
        """The token's own company is the only way in, whatever other companies its maker has."""
        return records.filter(**{"pk" if records.model is Company else "company": self.token.company_id})

    def get_queryset(self) -> QuerySet[Any]:
        records = super().get_queryset()
        return records.filter(**{self.under[1]: self.parent}) if self.under else self.scoped(records)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        speak(request, "en")
        request._request.encoding = "utf-8"  # Django would take any codec that Content-Type names
        if not self.action or request.method not in self.allowed_methods:
            raise exceptions.MethodNotAllowed(request.method or "")
        super().initial(request, *args, **kwargs)
        known = ["as_of"] if self.action in self.dated else []
        if self.action == "list":
            known += [*(self.filterset_class.base_filters if self.filterset_class else ()), "limit", "cursor"]
        require_known(request, known)
        self.as_of  # noqa: B018  a bad day is an error even if the list is empty

    def handle_exception(self, exc: Exception) -> Any:
        return as_api_error(exc).as_response()

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        if self.reads_logged_as and request.method == "GET" and response.status_code == 200:
            try:
                self._log_read()
            except Exception as error:  # what cannot be logged is not handed out
                response = self.handle_exception(error)
        return super().finalize_response(request, response, *args, **kwargs)

    def log(self, sentence: Any, subject: Model, topic: Topic = Topic.CHANGE) -> None:
        whole = format_lazy("{} {}", sentence, gettext_lazy("Through the API, with the token “%(token)s”."))
        activity.log(
            whole, company=self.company, user=self.user, subject=subject, topic=topic, token=self.token
        )

    def _log_read(self) -> None:
        """Once an hour, or paging through a register would drown the log."""
        subject = self.parent if self.under else self.company
        key = f"read:{self.token.secret_hash}:{self.basename}:{subject.pk}"
        if not throttling.memory.get(key):
            self.log(self.reads_logged_as, subject, Topic.DOWNLOAD)
            throttling.memory.set(key, True, READS_LOGGED_EVERY_SECONDS)


class Listing(mixins.ListModelMixin, Route):
    pass


class Records(mixins.RetrieveModelMixin, Listing):
    pass


@csrf_exempt
def unknown_address(request: HttpRequest) -> JsonResponse:
    speak(request, "en")
    hint = [] if request.path.endswith("/") else [(None, _("Every address ends with a slash."))]
    return ApiError("not_found", hint).as_response()


def writes(
    takes: Any, logged_as: Any, *, status: int = 200, gives: Any = None
) -> Callable[[Callable[..., Any]], Any]:
    """Make a handler of a method that calls a service. It runs under the company's lock, once for each key.

    The method gets the route's record, if the address names one, and then the checked values. It returns
    the record to answer with and to log. With `gives`, it returns the record to log, and the answer.
    """

    def decorate(method: Callable[..., Any]) -> Any:
        @wraps(method)
        def handler(view: Route, request: Request, **_address: Any) -> HttpResponse:
            data = request.data  # read before the lock is taken
            data = data.dict() if isinstance(data, QueryDict) else data

            def act() -> str:
                about = [view.parent] if view.under else [view.get_object()] if view.detail else []
                form = takes(
                    data=data, partial=request.method == "PATCH", context=view.get_serializer_context()
                )
                form.is_valid(raise_exception=True)
                try:
                    result = method(view, *about, dict(form.validated_data))
                except Refusal as refusal:
                    raise refused(refusal, form.own_name(refusal.field)) from None
                if gives:
                    subject, answer = result[0], gives(result[1], context=form.context)
                else:
                    subject, answer = result, view.get_serializer(view.get_queryset().get(pk=result.pk))
                if subject:
                    view.log(logged_as, subject)
                return JSONRenderer().render(answer.data).decode()

            asked = json.dumps([request.method, request.path, data], sort_keys=True, default=_file_identity)
            answer = write_once(token=view.token, key=_key(request), request=asked, act=act)
            headers = {"Idempotent-Replayed": "true"} if answer.is_replayed else {}
            return HttpResponse(answer.text, "application/json", status, headers=headers)

        return contract(takes=takes, gives=gives, status=status, is_write=True)(handler)

    return decorate


def _key(request: Request) -> str | None:
    key = request.headers.get(KEY)
    if key is not None and not re.fullmatch(KEY_PATTERN, key):
        raise ApiError("invalid", [(KEY, _("Give 1 to 255 ASCII characters, with no space."))])
    return key


def _file_identity(file: UploadedFile) -> list[str | None]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return [file.name, digest.hexdigest()]
