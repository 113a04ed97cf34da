"""The manager's view of jobs, backups and counters, as a page and over REST."""

from functools import partial
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.records import Strict, caller, valid
from core.models import Counter, Event, Job, Lab
from core.permissions import MANAGE
from core.services import operations
from core.views.pages import actor, bound, form_page


def state() -> dict[str, Any]:
    events = Event.objects.filter(subject_type=Lab.noun, subject_id=1).order_by("-id")
    backup, restore = (events.filter(action=action).first() for action in ("backed-up", "restored"))
    check = Job.objects.filter(key__startswith="calibration-due:", state=Job.State.DONE).order_by("-key").first()
    return {
        "failed_jobs": operations.troubled_jobs()[:100],
        "late_jobs": operations.late_jobs().count(),
        "last_due_check": check and check.finished_at,
        "last_backup": backup and backup.at,
        "last_restore": restore and restore.reason,
        "counters": Counter.objects.order_by("prefix"),
    }


class CounterForm(forms.Form):
    counter = forms.ModelChoiceField(Counter.objects.order_by("prefix"), label="Counter", empty_label="Choose…")
    last = forms.IntegerField(label="Last number used")


def operations_page(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))

    def act(counter: Counter, last: int) -> str:
        operations.advance_counter(actor(request), counter.prefix, last)
        return reverse("operations")

    page = partial(form_page, title="Operations", button="Move it forward", done="The counter was moved forward.")
    context = {**state(), "backups_folder": settings.BACKUPS_FOLDER}
    return page(request, bound(request, CounterForm), act, template="operations.html", **context)


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    operations.retry_job(actor(request), get_object_or_404(Job, pk=pk))
    messages.success(request, "It will be tried again in a moment.")
    return redirect("operations")


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ("id", "key", "state", "attempts", "due_at", "error")


class CounterSerializer(Strict):
    prefix = serializers.CharField(max_length=20)
    last = serializers.IntegerField()


class OperationsSerializer(serializers.Serializer[Any]):
    failed_jobs = JobSerializer(many=True)
    late_jobs = serializers.IntegerField(help_text="Waiting for over two minutes: is the worker running?")
    last_due_check = serializers.DateTimeField(allow_null=True)
    last_backup = serializers.DateTimeField(allow_null=True)
    last_restore = serializers.CharField(allow_null=True)
    counters = CounterSerializer(many=True)


class OperationsView(APIView):
    readers = MANAGE

    @extend_schema(responses=OperationsSerializer)
    def get(self, request: Request) -> Response:
        return Response(OperationsSerializer(state()).data)


class CounterView(APIView):
    readers = MANAGE

    @extend_schema(request=CounterSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Move a counter forward, to the last number that was used."""
        operations.advance_counter(caller(request), **valid(CounterSerializer, request))
        return Response(status=204)


class RetryView(APIView):
    readers = MANAGE

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, pk: int) -> Response:
        operations.retry_job(caller(request), get_object_or_404(Job, pk=pk))
        return Response(status=204)
