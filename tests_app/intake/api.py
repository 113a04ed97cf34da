from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.web.api.records import caller
from samples.api import SampleSerializer
from samples.promises import PLAN_FIELDS
from standards.registry import methods_of_kind
from tests_app.intake.services import MOST_SAMPLES, register_samples
from tests_app.work.api import PlanSerializer


class IntakeSerializer(PlanSerializer):
    """`promised_on` and `assigned_to` are for each sample that has none of its own."""

    samples = serializers.ListField(child=SampleSerializer(), max_length=MOST_SAMPLES)
    tests = serializers.ListField(
        child=serializers.ChoiceField([method.id for method in methods_of_kind("test") if not method.on_site]),
        default=list,
        max_length=20,
        help_text="Started on each",
    )


class IntakeView(APIView):
    @extend_schema(request=IntakeSerializer, responses={201: SampleSerializer(many=True)})
    def post(self, request: Request) -> Response:
        """Register several samples and start their tests: all, or none."""
        intake = IntakeSerializer(data=request.data)
        intake.is_valid(raise_exception=True)
        given = intake.validated_data
        common = {name: given[name] for name in PLAN_FIELDS if name in given}
        listed = {place: common | values for place, values in enumerate(given["samples"])}
        samples = register_samples(caller(request), listed, given["tests"])
        return Response(intake.fields["samples"].to_representation(samples), 201)
