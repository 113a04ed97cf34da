from django.http.response import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.documents.uploads import uploaded_bytes
from core.spreadsheets.outcome import Outcome
from core.web.api.files import EXPORT, SPREADSHEET, AnyAccept
from core.web.api.records import ReadViewSet, Reference, Strict, caller, if_match, seen_version, valid
from core.web.api.schema import documented
from core.web.filters import IdFilter, SearchableFilter
from samples.models import Client, Project
from tests_app.imports import services, views
from tests_app.imports.models import Import
from tests_app.imports.readers import TEMPLATES
from tests_app.models import LabTest


class ImportSerializer(serializers.ModelSerializer[Import]):
    answers = documented(dict[str, str])
    preview = documented(Outcome)
    progress = serializers.IntegerField(help_text="In %")

    class Meta:
        model = Import
        fields = (
            *("id", "number", "kind", "status", "progress", "error", "author", "file_name", "sha256"),
            *("project", "client", "test", "field", "answers", "preview", "count", "new"),
            *("first_sample", "last_sample", "version", "created_at"),
        )


class NewImportSerializer(Strict):
    kind = serializers.ChoiceField(Import.Kind.choices)
    file = serializers.FileField()
    project = Reference(queryset=Project.objects.all(), required=False, help_text="For `samples` or `ags`")
    client = Reference(queryset=Client.objects.all(), required=False, help_text="For `ags`, in place of a project")
    test = Reference(queryset=LabTest.objects.all(), required=False, help_text="For `load-frame`")
    field = serializers.CharField(max_length=100, required=False, help_text="Such as `specimens.0.loading`")


class AnswersSerializer(Strict):
    answers = serializers.DictField(child=serializers.CharField(max_length=100, allow_blank=True))


class ImportFilter(SearchableFilter):
    searched = ("number", "file_name")

    project = IdFilter()
    test = IdFilter()


class ImportViewSet(ReadViewSet):
    queryset = Import.objects.all()
    serializer_class = ImportSerializer
    filterset_class = ImportFilter
    parser_classes = (parsers.MultiPartParser,)

    @extend_schema(request=NewImportSerializer, responses={201: ImportSerializer})
    def create(self, request: Request) -> Response:
        """Read a file and preview it. Nothing else is stored until it is confirmed."""
        given = valid(NewImportSerializer, request)
        file = given.pop("file")
        return self.reply(
            services.start_import(caller(request), name=file.name, content=uploaded_bytes(file), **given), 201
        )

    @extend_schema(request=AnswersSerializer, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"], parser_classes=ReadViewSet.parser_classes)
    def answer(self, request: Request, pk: str) -> Response:
        """Make some of the preview's `choices`, by name, and read the file again."""
        draft = self.get_object()
        answers = valid(AnswersSerializer, request)["answers"]
        return self.reply(services.answer_import(caller(request), draft, answers, seen_version(request)))

    @extend_schema(request=None, parameters=[if_match(required=False)])
    @action(detail=True, methods=["post"], parser_classes=ReadViewSet.parser_classes)
    def confirm(self, request: Request, pk: str) -> Response:
        """Store all of it. A long one is `running` at first: read it again until it is not."""
        return self.reply(services.confirm_import(caller(request), self.get_object(), seen_version(request)))

    @extend_schema(
        responses=SPREADSHEET,
        parameters=[EXPORT, OpenApiParameter("kind", str, enum=[*TEMPLATES], required=True)],
        filters=False,
    )
    @action(detail=False, content_negotiation_class=AnyAccept, pagination_class=None)
    def template(self, request: Request) -> HttpResponseBase:
        return views.template(request, request.query_params.get("kind", ""))
