"""The OpenAPI schema, from each route's own declarations."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension, OpenApiSerializerExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ComponentIdentity, ResolvedComponent, get_lib_doc_excludes
from drf_spectacular.settings import patched_settings
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, OpenApiResponse
from rest_framework import serializers

from issuers.api.kit.errors import ERRORS
from issuers.api.kit.serializers import Input, ModelInput, Output
from issuers.api.kit.views import KEY, KEY_PATTERN, Contract

SETTINGS = {
    "TITLE": "Optionsbok",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "DESCRIPTION": (
        "A secretary makes a token on the company's page. It reaches that company only, as a reader or as a "
        'secretary. Figures are exact strings, such as `"1.20"` or `"4/3"`, and counts are integers.'
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Without the default hook, choices stay where they are used: many fields are named `kind`.
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enum_id_removal"],
    "GET_LIB_DOC_EXCLUDES": lambda: [*get_lib_doc_excludes(), Input, ModelInput, Output],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "SORT_OPERATIONS": False,
    "SORT_OPERATION_PARAMETERS": False,
}
IDEMPOTENCY_KEY = OpenApiParameter(
    KEY,
    {"type": "string", "pattern": KEY_PATTERN},
    OpenApiParameter.HEADER,
    description="Makes the write safe to send again for 24 hours. Use a new one, such as a UUID, for each.",
)
AS_OF = OpenApiParameter("as_of", OpenApiTypes.DATE, description="At the end of this day. Today by default.")


def make_schema() -> dict[str, Any]:
    with patched_settings(SETTINGS):
        return SchemaGenerator().get_schema(public=True)


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(allow_null=True, help_text="Such as `quotes.0.high`: lists count from 0.")
    message = serializers.CharField()


class ErrorDetailsSerializer(serializers.Serializer):
    code = serializers.ChoiceField(list(ERRORS))
    message = serializers.CharField()
    problems = ProblemSerializer(many=True)


class ErrorSerializer(serializers.Serializer):
    error = ErrorDetailsSerializer()


class RouteSchema(AutoSchema):
    view: Any

    @property
    def contract(self) -> Contract:
        return getattr(getattr(self.view, self.view.action), "contract", Contract())

    def get_operation_id(self) -> str:
        return f"{self.view.basename}_{self.view.action}".replace("-", "_")

    def get_request_serializer(self) -> Any:
        return self.contract.takes

    def get_response_serializers(self) -> Any:
        _takes, gives, status, _is_write = self.contract
        answer = (
            {(status, "application/octet-stream"): OpenApiTypes.BINARY}
            if gives is bytes
            else {status: gives or self.view.get_serializer_class()}
        )
        return answer | {
            "4XX": OpenApiResponse(ErrorSerializer, "The request was not carried out."),
            "5XX": OpenApiResponse(ErrorSerializer, "The server failed, or its database is busy."),
        }

    def get_override_parameters(self) -> list[Any]:
        parameters = [AS_OF] if self.view.action in self.view.dated else []
        return [*parameters, IDEMPOTENCY_KEY] if self.contract.is_write else parameters

    def get_examples(self) -> list[OpenApiExample]:
        body = self.view.examples.get(self.view.action)
        return [OpenApiExample("Example", body, request_only=True)] if body else []

    def get_description(self) -> str:  # type: ignore[override]
        role = "Takes a secretary's token." if self.contract.is_write else ""
        return f"{super().get_description()}\n\n{role}".strip()

    def _get_serializer_field_meta(self, field: Any, direction: Any) -> dict[str, Any]:
        meta = super()._get_serializer_field_meta(field, direction)
        # A model's help text goes on from its label. There is a title if the label says more than the key.
        if label := meta.pop("title", None):
            meta["description"] = f"{label.rstrip('?')}. {meta.get('description', '')}".strip()
        return meta

    def _map_serializer(self, serializer: Any, direction: Any, bypass_extensions: bool = False) -> Any:
        schema = super()._map_serializer(serializer, direction, bypass_extensions)
        return schema | {"additionalProperties": False} if direction == "request" else schema


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "issuers.api.kit.access.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class CaseValues(OpenApiSerializerExtension):
    """The rules' own values. Their names get a prefix, since a case has a `Company` of its own."""

    target_class = "pydantic.BaseModel"
    match_subclasses = True
    priority = 1

    def get_name(self, auto_schema: AutoSchema, direction: Any) -> str:
        return "Case" + self.target.__name__.removeprefix("Case")

    def get_identity(self, auto_schema: AutoSchema, direction: Any) -> ComponentIdentity:
        return ComponentIdentity(self.target.__name__)

    def map_serializer(self, auto_schema: AutoSchema, direction: Any) -> dict[str, Any]:
        schema = self.target.model_json_schema(
            ref_template="#/components/schemas/Case{model}", mode="serialization"
        )
        for name, part in schema.pop("$defs", {}).items():
            auto_schema.registry.register_on_missing(
                ResolvedComponent(f"Case{name}", ResolvedComponent.SCHEMA, part, ComponentIdentity(name))
            )
        return schema
