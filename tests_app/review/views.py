import re

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from core import audit
from core.accounts.permissions import REVIEW
from core.models import Worksheet
from core.records.refusals import Refused
from core.web.forms import form_of, password_field
from core.web.lists import exported
from core.web.pages import actor, bound, form_page
from core.worksheets.amendments import changes_from_last_revision
from core.worksheets.briefing import Briefing, briefing_on
from core.worksheets.signoff import approve_all
from tests_app.columns import REVIEW_QUEUE
from tests_app.review.queue import MOST_AT_ONCE, awaiting_review, first_in_queue, signable_by


def review_queue(request: HttpRequest) -> HttpResponseBase:
    if export := exported(request, "review", REVIEW_QUEUE, awaiting_review()):
        return export
    queue = first_in_queue(200)
    shown = {"queue": queue, "signable": signable_by(actor(request), queue), "most_at_once": MOST_AT_ONCE}
    return render(request, "tests/review_queue.html", shown)


def _as_shown(record: Worksheet) -> tuple[Worksheet, Briefing, list[audit.Change]]:
    stored = record.as_stored()
    return record, briefing_on(record, stored), changes_from_last_revision(record, stored)


def sign_several(request: HttpRequest) -> HttpResponse:
    """Each is named with the version that the queue showed."""
    REVIEW.require(actor(request))
    asked = (re.fullmatch(r"([0-9]{1,18}):([0-9]{1,9})", each) for each in request.GET.getlist("record"))
    versions = {int(match[1]): int(match[2]) for match in asked if match}
    records = [
        each.record
        for each in Worksheet.objects.filter(pk__in=list(versions)[: MOST_AT_ONCE + 1]).order_by("submitted_at")
    ]
    if not 0 < len(records) <= MOST_AT_ONCE:
        raise Refused(f"Tick from 1 to {MOST_AT_ONCE} records in the queue.")

    def act(password: str) -> str:
        approve_all(actor(request), [(record, versions[record.pk]) for record in records], password)
        return reverse("review")

    return form_page(
        request,
        bound(request, form_of({"password": password_field()})),
        act,
        title=f"Sign {len(records)} record{pluralize(len(records))}",
        button="Sign them all",
        template="tests/sign_several.html",
        intro="Your signature says that you have reviewed each of these and stand by it.",
        done="They are signed.",
        back=reverse("review"),
        records=[_as_shown(record) for record in records],
    )
