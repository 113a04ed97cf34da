"""The OpenAPI document's details: JSON fields described by their Python types, and the shape of errors."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.utils import OpenApiParameter
from pydantic import TypeAdapter
from rest_framework import serializers

IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key", str, OpenApiParameter.HEADER, description="Makes it safe to send this again, for 24 hours"
)


class Documented(serializers.JSONField):
    annotation: Any


def documented(annotation: Any, **options: Any) -> Documented:
    """A JSON field that passes through unchanged, and has the schema of a Python type."""
    return type("Documented", (Documented,), {"annotation": annotation})(**options)  # type: ignore[no-any-return]


class DocumentedExtension(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class = Documented
    match_subclasses = True

    def map_serializer_field(self, auto_schema: openapi.AutoSchema, direction: str) -> dict[str, Any]:
        return schema_of(self.target.annotation, auto_schema)


def schema_of(annotation: Any, auto_schema: openapi.AutoSchema) -> dict[str, Any]:
    schema = TypeAdapter(annotation).json_schema(ref_template="#/components/schemas/{model}", mode="serialization")
    for name, definition in schema.pop("$defs", {}).items():
        component = ResolvedComponent(name, ResolvedComponent.SCHEMA, definition, name)  # type: ignore[no-untyped-call]
        auto_schema.registry.register_on_missing(component)
    return schema


class AutoSchema(openapi.AutoSchema):
    def _is_list_view(self, serializer: Any = None) -> bool:
        # The methods and the lab's settings declare their own envelopes.
        is_declared = isinstance(serializer, serializers.ListSerializer)
        return is_declared or (hasattr(self.view, "filterset_class") and bool(super()._is_list_view(serializer)))

    def get_override_parameters(self) -> list[Any]:
        stores = self.method == "POST" and not getattr(self.view, "stores_nothing", False)
        return [IDEMPOTENCY_KEY] if stores else []

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        # Imported late: the framework loads this module while it is still defining its views.
        from core.web.api.errors import ErrorSerializer

        responses = super()._get_response_bodies(direction)
        if self.path.endswith("/amend/"):
            responses["201"] = responses.pop("200")
        error = {"application/json": {"schema": self.resolve_serializer(ErrorSerializer(), "response").ref}}
        return {
            **responses,
            "4XX": {"description": "The request was refused, and nothing was changed.", "content": error},
            "503": {"description": "The database or the disk is out of order.", "content": error},
        }
