"""Pages that gather every app, and the pages for when there is nothing else to show."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject

from core import __version__
from core.api.errors import error_body
from core.middleware import is_from_script
from core.models import Lab, Status, User, Worksheet
from core.permissions import MANAGE, RECORD, REVIEW
from core.views.pages import actor
from equipment.filters import ItemFilter
from equipment.models import Calibration, Item
from equipment.notices import open_notices
from equipment.views import with_standing
from labsite.first_steps import first_steps
from reports.filters import ReportFilter
from reports.views import listed_reports
from samples.filters import ProjectFilter, SampleFilter
from samples.models import Project, Sample
from tests_app.filters import LabTestFilter
from tests_app.lime.schedule import schedule
from tests_app.models import ImpactReview, LimeStudy
from tests_app.views import awaiting_review, listed_tests

SHOWN = 8

# The first part of an address, and the tab that it belongs under.
TABS = {"clients": "projects", "calibrations": "equipment", "impact-reviews": "equipment", "studies": "curing"}


def frame(request: HttpRequest) -> dict[str, Any]:
    """What the frame around every page needs."""
    user = getattr(request, "user", None)
    context: dict[str, Any] = {"lab": SimpleLazyObject(Lab.get), "software_version": __version__}
    if isinstance(user, User):
        part = request.path.split("/")[1]
        context |= {
            "tab": TABS.get(part, part),
            "may": {"record": RECORD.held_by(user), "review": REVIEW.held_by(user), "manage": MANAGE.held_by(user)},
            "review_count": Worksheet.objects.filter(status=Status.SUBMITTED).count,
        }
    return context


def home(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    drafts = Worksheet.objects.filter(status=Status.DRAFT, due_on=None).select_related(
        "author", "test__sample", "calibration__item"
    )
    context = {
        "steps": first_steps(user),
        "drafts": drafts.defer("readings", "answer").order_by("-updated_at")[: 2 * SHOWN],
        "schedule": schedule(),
        "notices": open_notices(),
        "impact_reviews": ImpactReview.objects.filter(closed_at=None).select_related("item").order_by("id"),
        "queue": awaiting_review()[:SHOWN],
        "untested": Sample.objects.filter(tests=None).select_related("project").order_by("-id")[:SHOWN],
        "reports": listed_reports().exclude(kind="calibration")[:SHOWN],
    }
    return render(request, "home.html", context)


def search(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\x00", "").strip()[:200]
    lists: dict[str, tuple[Any, Any]] = {
        "samples": (SampleFilter, Sample.objects.select_related("project").order_by("-id")),
        "tests": (LabTestFilter, listed_tests()),
        "reports": (ReportFilter, listed_reports()),
        "equipment": (ItemFilter, Item.objects.order_by("number")),
        "projects": (ProjectFilter, Project.objects.select_related("client").order_by("-id")),
    }
    if not text:
        return render(request, "search.html", {"text": text})
    for rows in (*(rows for _, rows in lists.values()), LimeStudy.objects, Calibration.objects.order_by("-pk")):
        if exact := rows.filter(number__in={text, text.upper()}).first():
            return redirect(exact)
    found = {name: list(filters({"search": text}, rows).qs[:SHOWN]) for name, (filters, rows) in lists.items()}
    found["equipment"] = with_standing(found["equipment"])
    return render(request, "search.html", {"text": text, "found": found, "any_found": any(found.values())})


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    Lab.objects.exists()
    return JsonResponse({"status": "ok"})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(
            error_body("not-found", "There is no such route. They are listed at /api/v1/docs/."), status=404
        )
    message = "There is nothing at this address. Check it, or search for the number that you have."
    return render(request, "refused.html", {"title": "Not found", "message": message}, status=404)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if is_from_script(request):
        return JsonResponse({"code": "not-authenticated"}, status=401)
    message = "This form was opened before you last logged in. Go back, reload the page, and send it again."
    return render(request, "refused.html", {"message": message}, status=403)
