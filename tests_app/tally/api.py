from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import MANAGE
from core.web.api.files import SPREADSHEET, AnyAccept
from core.web.api.records import caller, if_match, needed_version, valid
from tests_app.models import LabTest
from tests_app.tally import spreadsheets
from tests_app.tally.asking import EntriesForm, PeriodForm, project_or_lab
from tests_app.tally.models import PriceList
from tests_app.tally.months import last_months
from tests_app.tally.prices import prices_for, set_prices
from tests_app.tally.serializers import PriceListSerializer, TallyEntrySerializer, TallyMonthSerializer, TallySerializer
from tests_app.tally.totals import tally_of

PERIOD = [
    OpenApiParameter("from", OpenApiTypes.DATE, description="The first day, in the lab's time zone"),
    OpenApiParameter("to", OpenApiTypes.DATE, description="The last day, which is included"),
    OpenApiParameter("export", str, enum=["xlsx", "csv"], description="Answer with a spreadsheet"),
]
ENTRIES = [
    OpenApiParameter("project", int),
    OpenApiParameter("method", str),
    OpenApiParameter("withdrawn", bool, description="List those that were withdrawn and not reissued instead"),
]


class TallyView(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(parameters=PERIOD, responses={(200, "application/json"): TallySerializer, **SPREADSHEET})
    def get(self, request: Request, pk: int | None = None) -> HttpResponseBase:
        """The tests first signed in a period, each counted once. With no dates it covers all time."""
        project = project_or_lab(pk)
        tally = tally_of(PeriodForm(request.query_params).period, project, prices_for(caller(request), project))
        if "export" in request.query_params:
            return spreadsheets.by_method(request.query_params["export"], tally)
        return Response(TallySerializer(tally).data)


class TallyTestsView(ListAPIView[LabTest]):
    content_negotiation_class = AnyAccept
    queryset = LabTest.objects.none()
    serializer_class = TallyEntrySerializer
    filterset_class = None  # `EntriesForm` reads the filters
    ordering_fields = ("id",)
    default_ordering = "id"

    def get_queryset(self) -> QuerySet[LabTest]:
        return EntriesForm(self.request.query_params).entries()

    @extend_schema(
        parameters=[*PERIOD, *ENTRIES],
        responses={(200, "application/json"): TallyEntrySerializer(many=True), **SPREADSHEET},
    )
    def get(self, request: Request) -> Any:
        """The tests behind a tally. Their counts add up to its count."""
        if "export" not in request.query_params:
            return self.list(request)
        form = EntriesForm(request.query_params)
        prices = prices_for(caller(request), form.asked()["project"])
        return spreadsheets.by_test(request.query_params["export"], form, prices)


class TallyMonthsView(APIView):
    readers = MANAGE

    @extend_schema(responses=TallyMonthSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Workload and turnaround in each of the last twelve months, oldest first."""
        return Response(TallyMonthSerializer(last_months(), many=True).data)


class PricesView(APIView):
    readers = MANAGE
    writers = MANAGE

    @extend_schema(responses=PriceListSerializer)
    def get(self, request: Request, pk: int | None = None) -> Response:
        """The lab's price list, or the prices in which a project differs from it."""
        return _reply(PriceList.of(project_or_lab(pk)))

    @extend_schema(request=PriceListSerializer, responses=PriceListSerializer, parameters=[if_match(required=True)])
    def patch(self, request: Request, pk: int | None = None) -> Response:
        """Change the prices that are named, and leave the others."""
        project = project_or_lab(pk)
        version = needed_version(request)
        values = valid(PriceListSerializer, request, partial=True)
        return _reply(set_prices(caller(request), project, version, values.get("prices", {}), values.get("currency")))


def _reply(price_list: PriceList) -> Response:
    content = {
        "project": price_list.project_id,
        "version": price_list.version,
        "currency": PriceList.of(None).currency,
        "prices": price_list.prices,
    }
    return Response(content, headers={"ETag": f'"{price_list.version}"'})
