"""The API's way to the spreadsheets that list pages export."""

from django.http.response import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.views import APIView

from core.accounts.people_views import people_list
from core.accounts.permissions import READ
from core.web.api.files import EXPORT, SPREADSHEET, AnyAccept
from core.web.api.records import caller
from equipment.containers.views import containers
from equipment.views import register
from reports.views import reports
from samples.views import clients, projects, samples
from tests_app.field.views import failures
from tests_app.impact.views import reviews
from tests_app.lime.views import schedule_page
from tests_app.review.views import review_queue
from tests_app.views import tests

LISTS = {
    "clients": clients,
    "projects": projects,
    "samples": samples,
    "tests": tests,
    "equipment": register,
    "containers": containers,
    "reports": reports,
    "impact-reviews": reviews,
    "review": review_queue,
    "schedule": schedule_page,
    "people": people_list,
    "failures": failures,
}


class ExportView(APIView):
    content_negotiation_class = AnyAccept
    open_to_clients = True

    @extend_schema(responses=SPREADSHEET, parameters=[EXPORT, OpenApiParameter("list", str, "path", enum=[*LISTS])])
    def get(self, request: Request, list: str) -> HttpResponseBase:
        """A whole list as a spreadsheet. It takes the filters that the list takes."""
        if list != "reports":
            READ.require(caller(request))
        if list not in LISTS:
            raise NotFound(f"The lists are {', '.join(LISTS)}.")
        page = request._request
        page.GET = page.GET.copy()  # type: ignore[assignment]
        page.GET.setdefault("export", "xlsx")  # type: ignore[misc]
        return LISTS[list](page)
