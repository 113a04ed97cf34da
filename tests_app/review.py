"""The review queue, and signing several of its records at once."""

import re
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.amendments import changes_from_last_revision
from core.api.records import Reference, Strict, caller, valid
from core.models import Status, Worksheet
from core.permissions import REVIEW
from core.refusals import Refused
from core.services.signoff import approve_all
from core.views.lists import exported
from core.views.pages import actor, bound, form_page, password_field
from tests_app.columns import REVIEW_QUEUE

MOST_AT_ONCE = 50


def awaiting_review() -> QuerySet[Worksheet]:
    waiting = Worksheet.objects.filter(status=Status.SUBMITTED).order_by("submitted_at")
    return waiting.select_related("author").prefetch_related("entered_by").defer("readings", "answer")


def review_queue(request: HttpRequest) -> HttpResponseBase:
    return exported(request, "review", REVIEW_QUEUE, awaiting_review()) or render(
        request, "tests/review_queue.html", {"queue": awaiting_review()[:200]}
    )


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
        bound(request, type("SignForm", (forms.Form,), {"password": password_field()})),
        act,
        title=f"Approve and sign {len(records)}",
        button="Sign them all",
        template="tests/sign_several.html",
        intro="Your signature says that you have reviewed each of these and approve it.",
        done="They are signed.",
        back=reverse("review"),
        records=[(record, changes_from_last_revision(record, record.as_stored())) for record in records],
    )


class SeenSerializer(Strict):
    id = Reference(queryset=Worksheet.objects.all(), help_text="Of a test or a calibration")
    version = serializers.IntegerField(min_value=1)


class ApproveAllSerializer(Strict):
    records = serializers.ListField(child=SeenSerializer(), min_length=1, max_length=MOST_AT_ONCE)
    password = serializers.CharField(trim_whitespace=False)


class ApproveAllView(APIView):
    writers = REVIEW

    @extend_schema(request=ApproveAllSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Sign several tests and calibrations. If one cannot be signed, none is."""
        given: dict[str, Any] = valid(ApproveAllSerializer, request)
        approve_all(
            caller(request), [(each["id"].record, each["version"]) for each in given["records"]], given["password"]
        )
        return Response(status=204)
