from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.models import User
from core.web.api.records import Reference, Strict, caller, id_field, valid
from core.web.api.schema import documented
from samples.promises import assignable
from tests_app.work import board, planning


class PlanSerializer(Strict):
    promised_on = serializers.DateField(required=False, allow_null=True)
    assigned_to = Reference(queryset=User.objects.all(), required=False, allow_null=True)


class BulkPlanSerializer(PlanSerializer):
    tests = serializers.ListField(child=id_field(), min_length=1, max_length=planning.MOST_AT_ONCE)


class PlannedSerializer(serializers.Serializer[Any]):
    changed = serializers.ListField(child=id_field(), help_text="The tests that did not have these values already")


class PlanView(APIView):
    @extend_schema(request=BulkPlanSerializer, responses=PlannedSerializer)
    def post(self, request: Request) -> Response:
        """Promise or assign several tests: all, or none. What is left out stays as it is, and null clears it."""
        given = valid(BulkPlanSerializer, request)
        ids = given.pop("tests")
        if not given:
            raise serializers.ValidationError({"promised_on": ["Give `promised_on`, `assigned_to` or both."]})
        return Response({"changed": [test.pk for test in planning.plan_tests(caller(request), ids, **given)]})


class BoardQuerySerializer(serializers.Serializer[Any]):
    by = serializers.ChoiceField(list(board.GROUPINGS), default="person")


class BoardSerializer(serializers.Serializer[Any]):
    totals = documented(dict[str, int])
    groups = documented(list[board.Group])
    people = documented(dict[str, str], help_text="By id, the names of those who can be assigned work")


class BoardView(APIView):
    @extend_schema(parameters=[BoardQuerySerializer], responses=BoardSerializer)
    def get(self, request: Request) -> Response:
        """The open tests, counted by person or by project."""
        asked = BoardQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        groups = board.groups(asked.validated_data["by"])
        return Response(
            {
                "totals": board.totals(groups),
                "groups": [group.model_dump() for group in groups],
                "people": {str(person.pk): person.name for person in assignable()},
            }
        )
