from typing import Any

from django.db.models import Prefetch
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.web.api.records import ReadViewSet, Reference, Strict, caller, id_field, if_match, needed_version, valid
from core.web.api.schema import documented
from core.worksheets.box_edits import boxes_of
from core.worksheets.suspects import KEY_LENGTH, Suspect, suspects_of
from samples.models import Sample
from standards.answer import Finding, Value
from tests_app.models import LabTest
from tests_app.oven.api import typed_text
from tests_app.trays import lines, services
from tests_app.trays.listing import TrayFilter
from tests_app.trays.models import Tray, TrayLine
from tests_app.trays.shared_setup import SETUP

# Each has a text field for each of these names.
TraySetupSerializer = type("TraySetupSerializer", (Strict,), {name: typed_text(required=False) for name in SETUP})
LineBoxesSerializer = type("LineBoxesSerializer", (Strict,), {name: typed_text(required=False) for name in lines.BOXES})


def _samples() -> serializers.ListField:
    child = Reference(queryset=Sample.objects.all())
    return serializers.ListField(child=child, required=False, max_length=services.MOST_LINES)


class TrayLineSerializer(serializers.Serializer[LabTest]):
    test = serializers.IntegerField(source="pk")
    number = serializers.CharField(source="label")
    version = serializers.IntegerField()
    status = serializers.CharField()
    sample = serializers.IntegerField(source="sample_id")
    values = serializers.SerializerMethodField(help_text="As typed. A registered tin's tare is not among them.")
    results = documented(dict[str, Value], source="answer.results")
    findings = documented(list[Finding], source="answer.findings")
    suspects = serializers.SerializerMethodField()
    constant_mass = serializers.SerializerMethodField(help_text="Null without two sound weighings")
    is_ready = serializers.SerializerMethodField(help_text="It is a draft that can be submitted")

    @extend_schema_field(LineBoxesSerializer)
    def get_values(self, test: LabTest) -> dict[str, str]:
        return boxes_of(test, lines.BOXES)

    @extend_schema_field(documented(list[Suspect]))
    def get_suspects(self, test: LabTest) -> list[dict[str, Any]]:
        return [suspect.model_dump(mode="json") for suspect in suspects_of(test)]

    def get_constant_mass(self, test: LabTest) -> bool | None:
        return lines.constant_mass(test, test.as_stored().answer)

    def get_is_ready(self, test: LabTest) -> bool:
        return lines.is_ready(test, test.as_stored().answer)


class TraySerializer(serializers.ModelSerializer[Tray]):
    setup = TraySetupSerializer()
    lines = serializers.SerializerMethodField()

    class Meta:
        model = Tray
        fields = ("id", "number", "version", "author", "created_at", "setup", "lines")

    @extend_schema_field(TrayLineSerializer(many=True))
    def get_lines(self, tray: Tray) -> list[Any]:
        return [TrayLineSerializer(line.test).data for line in tray.lines.all()]


class NewTraySerializer(Strict):
    setup = TraySetupSerializer(required=False, help_text="What is left out follows the caller's last choices")
    samples = _samples()


class TrayChangeSerializer(Strict):
    setup = TraySetupSerializer()


class NewLinesSerializer(Strict):
    samples = _samples()
    labels = serializers.ListField(
        child=serializers.CharField(max_length=500),
        required=False,
        max_length=services.MOST_LINES,
        help_text="Each is a sample's number, what its label scans as, or a draft's number",
    )


class WhichLineSerializer(Strict):
    test = id_field()


class LineEntrySerializer(WhichLineSerializer):
    values = LineBoxesSerializer()
    seen = LineBoxesSerializer(required=False, help_text="The values being replaced. 412 if a box holds another.")


class SeenLineSerializer(WhichLineSerializer):
    version = serializers.IntegerField(min_value=1, required=False)


class TraySubmissionSerializer(Strict):
    lines = serializers.ListField(
        child=SeenLineSerializer(), required=False, max_length=services.MOST_LINES, help_text="Every draft, if left out"
    )
    reason = serializers.CharField(max_length=2000, allow_blank=True, default="", help_text="For any deviations")
    confirmed = serializers.ListField(
        child=serializers.CharField(max_length=KEY_LENGTH),
        default=list,
        help_text="The `key` of each of the lines' `suspects` that a person has compared with the bench",
    )


class TrayViewSet(ReadViewSet):
    queryset = Tray.objects.prefetch_related(Prefetch("lines", TrayLine.objects.select_related("test").order_by("id")))
    serializer_class = TraySerializer
    filterset_class = TrayFilter

    def _as_it_is_now(self, tray: Tray, status: int = 200) -> Response:
        return self.reply(self.get_queryset().get(pk=tray.pk), status)

    @extend_schema(request=NewTraySerializer, responses={201: TraySerializer})
    def create(self, request: Request) -> Response:
        """Start a tray of water contents, with a line for each sample."""
        return self._as_it_is_now(services.start_tray(caller(request), **valid(NewTraySerializer, request)), 201)

    @extend_schema(request=TrayChangeSerializer, parameters=[if_match(required=True)])
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the parts of the set-up that are named, on the tray and on each draft that has no value of its own."""
        tray = self.get_object()
        version = needed_version(request)
        typed = valid(TrayChangeSerializer, request)["setup"]
        return self._as_it_is_now(services.change_setup(caller(request), tray, typed, version=version))

    @extend_schema(request=NewLinesSerializer)
    @action(detail=True, methods=["post"])
    def add(self, request: Request, pk: str) -> Response:
        """Add lines. A sample's blank water-content draft is used if it has one."""
        tray = self.get_object()
        services.add_lines(caller(request), tray, **valid(NewLinesSerializer, request))
        return self._as_it_is_now(tray)

    @extend_schema(request=WhichLineSerializer)
    @action(detail=True, methods=["post"], url_path="take-off")
    def take_off(self, request: Request, pk: str) -> Response:
        """Take a line off. Its test is kept, unless the tray started it and it is blank. Then it is cancelled."""
        tray = self.get_object()
        services.take_off(caller(request), tray, valid(WhichLineSerializer, request)["test"])
        return self._as_it_is_now(tray)

    @extend_schema(request=LineEntrySerializer, responses=TrayLineSerializer)
    @action(detail=True, methods=["post"], queryset=Tray.objects.all())
    def enter(self, request: Request, pk: str) -> Response:
        """Change some boxes of one line, and leave its others as they are."""
        tray = self.get_object()
        given = valid(LineEntrySerializer, request)
        seen = {name: [value] for name, value in given.get("seen", {}).items()}
        test = services.save_line(caller(request), tray, given["test"], given["values"], seen)
        return Response(TrayLineSerializer(test).data)

    @extend_schema(request=TraySubmissionSerializer)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """Submit lines for review. If one cannot be submitted, none is."""
        tray = self.get_object()
        given = valid(TraySubmissionSerializer, request)
        versions = None
        if "lines" in given:
            versions = {line["test"]: line.get("version") for line in given["lines"]}
        services.submit_lines(caller(request), tray, versions, given["reason"], given["confirmed"])
        return self._as_it_is_now(tray)
