"""Pages that gather every app, and the frame around them all."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import Case, QuerySet, When
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject

from core import __version__
from core.accounts.permissions import MANAGE, READ, RECORD, REVIEW
from core.documents import seal
from core.lab.operations import late_jobs, troubled_jobs
from core.models import Lab, Status, User, Worksheet
from core.web.pages import actor, open_to_clients
from equipment.notices import open_notices
from labsite.first_steps import first_steps
from labsite.operations.state import lacks_backups
from reports.access import listed_reports
from reports.models import Report
from reports.sending.listing import needing_attention
from samples.filters import SampleFilter
from samples.models import Holding, Sample
from tests_app.impact.models import counted_reviews
from tests_app.lime.schedule import schedule
from tests_app.review.queue import first_in_queue
from tests_app.trays.listing import under_way
from tests_app.work.board import my_work

SHOWN = 8
ON_THE_BENCH = (
    *("kind", "method", "number", "revision", "sources", "status_reason", "updated_at", "author__name"),
    *("test__sample__number", "test__sample__description", "test__project__name", "calibration__item__number"),
)
LOOPBACK = ("127.", "localhost", "[::1]")

# The first part of an address, and the tab that it belongs under.
TABS = {
    "clients": "projects",
    "calibrations": "equipment",
    "containers": "equipment",
    "impact-reviews": "equipment",
    "studies": "curing",
    "specifications": "projects",
    "imports": "samples",
    "prices": "tally",
    "board": "",
}


def frame(request: HttpRequest) -> dict[str, Any]:
    """What the frame around every page needs."""
    user = getattr(request, "user", None)
    context: dict[str, Any] = {"lab": SimpleLazyObject(Lab.get), "software_version": __version__}
    if isinstance(user, User):
        part = request.path.split("/")[1]
        context |= {
            "tab": TABS.get(part, part),
            "may": {
                "read": READ.held_by(user),
                "record": RECORD.held_by(user),
                "review": REVIEW.held_by(user),
                "manage": MANAGE.held_by(user),
            },
            "is_only_local": lambda: not Lab.get().public_address and request.get_host().startswith(LOOPBACK),
            "review_count": Worksheet.objects.filter(status=Status.SUBMITTED).count,
        }
    return context


def _seal_notice_for(user: User) -> seal.Notice | None:
    """A manager is warned ahead. The others are told once their reports are held up."""
    notice = seal.notice()
    if notice and (notice.stops_reports or MANAGE.held_by(user)):
        return notice
    return None


def _outdated_designs() -> QuerySet[Report]:
    flagged = Report.objects.filter(under_review=True).exclude(outdated_because="")
    return flagged.only("number", "revision", "outdated_because").order_by("id")[:SHOWN]


@open_to_clients
def home(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    if not READ.held_by(user):
        return redirect("report-index")
    drafts = Worksheet.objects.filter(status=Status.DRAFT, due_on=None).select_related(
        "author", "test__sample", "test__project", "calibration__item"
    )
    mine = my_work(user, 2 * SHOWN)
    drafts = drafts.exclude(pk__in=[test.pk for test in mine.tests])
    context = {
        "my_work": mine,
        "steps": first_steps(user),
        "has_job_trouble": MANAGE.held_by(user) and (troubled_jobs().exists() or late_jobs().exists()),
        "sending": needing_attention() if REVIEW.held_by(user) else {},
        "seal_notice": _seal_notice_for(user),
        "lacks_backups": MANAGE.held_by(user) and lacks_backups(),
        "drafts": drafts.only(*ON_THE_BENCH).order_by(Case(When(author=user, then=0), default=1), "-updated_at")[
            : 2 * SHOWN
        ],
        "past_retention": SampleFilter({"retention": "past"}, Sample.objects.all()).qs[:1000].count,
        "schedule": schedule(),
        "under_way": under_way(),
        "notices": open_notices(),
        "impact_reviews": counted_reviews().filter(closed_at=None).order_by("id")[: 2 * SHOWN],
        "outdated_designs": _outdated_designs() if REVIEW.held_by(user) else (),
        "queue": SimpleLazyObject(lambda: first_in_queue(SHOWN)),
        "untested": Sample.objects.filter(status=Holding.HELD, is_tested=False, subsamples=None)
        .select_related("project")
        .order_by("-id")[:SHOWN],
        "reports": listed_reports().exclude(kind="calibration")[:SHOWN],
    }
    return render(request, "home.html", context)


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    Lab.objects.exists()
    return JsonResponse({"status": "ok"})
