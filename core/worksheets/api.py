"""Tests and calibrations over REST."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import parsers, serializers
from rest_framework.decorators import action as route
from rest_framework.request import Request
from rest_framework.response import Response

from core.documents.attachment_api import WithAttachments
from core.documents.uploads import uploaded_bytes
from core.models import Signature, Status, User, Worksheet
from core.models.worksheet import with_pins
from core.web.api.records import (
    ReadViewSet,
    RecordSerializer,
    Strict,
    caller,
    if_match,
    needed_version,
    seen_version,
    valid,
)
from core.web.api.schema import documented
from core.worksheets.actions import ACTIONS, Action
from core.worksheets.amendments import changes_from_last_revision
from core.worksheets.evaluation import as_it_stands
from core.worksheets.long_logs import whole_log
from core.worksheets.photos import add_photo
from core.worksheets.services import save_readings
from core.worksheets.sources import Doubt, Particular, Source
from core.worksheets.suspects import KEY_LENGTH, Suspect, suspects_of
from standards.answer import Analysis, Answer, Finding
from standards.units import Units

ANSWER_PARTS = ("results", "tables", "findings", "checks", "remarks", "trace", "chart", "logs")


class SignatureSerializer(serializers.ModelSerializer[Signature]):
    class Meta:
        model = Signature
        fields = ("signer", "signer_name", "meaning", "signed_at", "content_hash", "is_own_work")


def _answer_part(name: str) -> serializers.JSONField:
    return documented(Answer.model_fields[name].annotation, source=f"answer.{name}", read_only=True)


class WorksheetSerializer(RecordSerializer):
    label = serializers.CharField(read_only=True)  # type: ignore[assignment]
    units = documented(Units, required=False)
    readings = documented(dict[str, Any], required=False, help_text="As typed. `methods/` declares their names.")
    results, tables, findings, checks, remarks, trace, chart, logs = map(_answer_part, ANSWER_PARTS)
    sources = documented(list[Source], read_only=True, help_text="The equipment used and the revisions pinned")
    particulars = documented(list[Particular], read_only=True, help_text="What was tested, as frozen on submission")
    analysis = documented(Analysis | None, read_only=True, allow_null=True)
    signature = SignatureSerializer(read_only=True, allow_null=True)
    outstanding = serializers.SerializerMethodField(help_text="What a draft lacks for submission. Not given in lists.")
    suspects = serializers.SerializerMethodField(help_text="The suspect readings, and who confirmed each")
    outdated_sources = serializers.SerializerMethodField(help_text="Pinned revisions since superseded or withdrawn")
    under_review = serializers.BooleanField(read_only=True, help_text="It is approved, and has an undecided case")
    doubts = serializers.SerializerMethodField(help_text="Why it is under review")
    replaced_by = serializers.SerializerMethodField(help_text="The next revision, even while it is a draft")
    report = serializers.SerializerMethodField()
    content_hash = serializers.SerializerMethodField(help_text="What a signature would bind. Not given in lists.")
    changes = serializers.SerializerMethodField(help_text="From the revision that it replaces. Not given in lists.")

    class Meta:
        writable = ("method", "units", "readings")
        read_only_fields: tuple[str, ...] = (
            *("id", "number", "revision", "status", "status_reason", "version", "replaces", "amendment_reason"),
            *("deviation_reason", "software_version", "author", "performed_on", "performed_by", "due_on"),
            *("created_at", "updated_at", "submitted_at", "approved_at"),
        )
        fields: tuple[str, ...] = (
            *read_only_fields,
            *writable,
            *ANSWER_PARTS,
            *("label", "outstanding", "sources", "outdated_sources", "particulars", "analysis"),
            *("signature", "replaced_by", "report", "content_hash", "changes", "suspects"),
            *("under_review", "doubts"),
        )
        validators: list[Any] = []

    @extend_schema_field(documented(list[Finding] | None))
    def get_outstanding(self, record: Worksheet) -> list[dict[str, str]] | None:
        if record.status != Status.DRAFT:
            return []
        return [finding.model_dump() for finding in record.evaluation.outstanding] if record.evaluation else None

    @extend_schema_field(documented(list[Suspect]))
    def get_suspects(self, record: Worksheet) -> list[dict[str, Any]]:
        return [suspect.model_dump(mode="json") for suspect in suspects_of(record)]

    @extend_schema_field(documented(list[Doubt]))
    def get_doubts(self, record: Worksheet) -> list[dict[str, Any]]:
        return record.doubts or []

    def get_content_hash(self, record: Worksheet) -> str | None:
        return record.content_hash if record.submitted_at and not self.parent else None

    @extend_schema_field(documented(list[dict[str, Any]] | None))
    def get_changes(self, record: Worksheet) -> Any:
        if self.parent:
            return None
        return changes_from_last_revision(record, as_it_stands(record)) if record.replaces_id else []

    def get_outdated_sources(self, record: Worksheet) -> list[int]:
        return [source.pk for source in record.outdated_sources]

    def get_replaced_by(self, record: Worksheet) -> int | None:
        return record.successor.pk if record.successor else None

    def get_report(self, record: Worksheet) -> int | None:
        return next((report.pk for report in record.reports.all()), None)


class ReadingsSerializer(Strict):
    units = documented(Units, required=False)
    readings = documented(dict[str, Any], required=False, help_text="Replaces the readings whole")
    # Tests and calibrations share this schema, whose name is part of the released OpenAPI document.
    promised_on = serializers.DateField(required=False, allow_null=True, help_text="For a test only")
    assigned_to = serializers.IntegerField(required=False, allow_null=True, help_text="For a test only: a person's id")


class PhotoSerializer(Strict):
    field = serializers.CharField(max_length=100)
    file = serializers.FileField()


class LogQuerySerializer(serializers.Serializer[Any]):
    field = serializers.CharField(max_length=100)


class LogSerializer(serializers.Serializer[Any]):
    rows = documented(list[dict[str, str]])


class WorksheetViewSet(WithAttachments, ReadViewSet):
    """`start` is the service that makes one. Give it as a static method."""

    start: Callable[..., Worksheet]
    ordering_fields = ("id", "number", "created_at", "updated_at")

    def get_queryset(self) -> Any:
        related = ("reports", "amendments", with_pins())
        return super().get_queryset().select_related("signature").prefetch_related(*related)

    def reply(self, record: Any, status: int = 200) -> Response:
        if record.status == Status.DRAFT:
            record.take(as_it_stands(record))
        return super().reply(record, status)

    def create(self, request: Request) -> Response:
        return self.reply(self.start(caller(request), **valid(self.get_serializer_class(), request)), 201)  # type: ignore[arg-type]

    @extend_schema(request=ReadingsSerializer, parameters=[if_match(required=True)])
    def partial_update(self, request: Request, pk: str) -> Response:
        """Save a draft. Any text is kept; what is wrong with it comes back in `findings`."""
        record = self.get_object()
        version = needed_version(request)
        values = valid(self.get_serializer_class(), request, instance=record, partial=True)  # type: ignore[arg-type]
        return self.reply(self.save_changes(caller(request), record, version, values))

    def save_changes(self, actor: User, record: Any, version: int, values: dict[str, Any]) -> Any:
        typed = {name: values.pop(name) for name in ("readings", "units") if name in values}
        self.refuse_changes(record, values)
        return save_readings(actor, record, version, **typed)

    def refuse_changes(self, record: Worksheet, values: dict[str, Any]) -> None:
        if changed := [name for name, value in values.items() if value != getattr(record, name)]:
            raise serializers.ValidationError({name: ["This cannot be changed here."] for name in changed})

    @extend_schema(request=PhotoSerializer)
    @route(detail=True, methods=["post"], parser_classes=[parsers.MultiPartParser])
    def photo(self, request: Request, pk: str) -> Response:
        """Attach a picture to a draft, upright and resized, and put it in a reading such as `specimens.0.photo`."""
        given = valid(PhotoSerializer, request)
        return self.reply(add_photo(caller(request), self.get_object(), given["field"], uploaded_bytes(given["file"])))

    @extend_schema(parameters=[LogQuerySerializer], responses=LogSerializer)
    @route(detail=True)
    def log(self, request: Request, pk: str) -> Response:
        """Every row of a log, such as `specimens.0.loading`, as it was typed."""
        asked = LogQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        return Response({"rows": whole_log(self.get_object(), asked.validated_data["field"])[1]})


def _add_route(action: Action) -> None:
    asked = serializers.CharField(max_length=2000, trim_whitespace=False, allow_blank=True, default="")
    fields: dict[str, Any] = {action.asks: asked}
    if action.name == "submit":
        fields["confirmed"] = serializers.ListField(
            child=serializers.CharField(max_length=KEY_LENGTH),
            required=False,
            help_text="The `key` of each of `suspects` that a person has compared with the bench",
        )
    body = type(f"{action.name.capitalize()}Serializer", (Strict,), fields)

    def perform(self: WorksheetViewSet, request: Request, pk: str) -> Response:
        record = self.get_object()
        outcome = action.service(caller(request), record, version=seen_version(request), **valid(body, request))
        return self.reply(outcome, 200 if outcome.pk == record.pk else 201)

    perform.__name__ = action.name
    described = extend_schema(request=body, parameters=[if_match(required=False)], description=action.explanation)
    setattr(
        WorksheetViewSet, action.name, described(route(detail=True, methods=["post"], writers=action.writers)(perform))
    )


for _action in ACTIONS.values():
    _add_route(_action)
