from collections.abc import Collection
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.models import User
from core.web.api.records import Reference, Strict, caller, id_field, valid
from core.web.api.schema import documented
from samples.models import Project
from tests_app.imports.models import Import
from tests_app.imports.services import samples_of
from tests_app.work import schedule


class ScheduledNamesSerializer(serializers.Serializer[Any]):
    names = documented(list[schedule.Line])


class StartScheduledSerializer(Strict):
    mapping = serializers.DictField(
        child=serializers.CharField(max_length=40, allow_null=True),
        default=dict,
        help_text="By name, a method's id, or null for a test that is not ours. A remembered name may be left out.",
    )
    assigned_to = Reference(queryset=User.objects.all(), required=False, allow_null=True)


class StartedSerializer(serializers.Serializer[Any]):
    started = serializers.ListField(child=id_field(), help_text="The ids of the new tests")
    left = serializers.IntegerField(help_text="How many more another call would start")


class ProjectScheduleView(APIView):
    def scope(self, pk: int) -> tuple[Project, Collection[int] | None]:
        return get_object_or_404(Project, pk=pk), None

    @extend_schema(responses=ScheduledNamesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """The names of the tests that the client's AGS4 files ask for, each with the lab's method or a guess."""
        return Response({"names": [line.model_dump(mode="json") for line in schedule.read_schedule(*self.scope(pk))]})

    @extend_schema(request=StartScheduledSerializer, responses=StartedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Start the scheduled tests that have not been started, and remember the mapping."""
        project, only = self.scope(pk)
        given = valid(StartScheduledSerializer, request)
        outcome = schedule.start_scheduled(caller(request), project, only=only, **given)
        return Response({"started": [test.pk for test in outcome.started], "left": outcome.left})


class ImportScheduleView(ProjectScheduleView):
    def scope(self, pk: int) -> tuple[Project, Collection[int] | None]:
        return samples_of(get_object_or_404(Import, pk=pk))
