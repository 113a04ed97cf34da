from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import MANAGE
from core.lab import operations
from core.models import Job
from core.web.api.records import Strict, caller, valid
from labsite.operations.state import state


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ("id", "key", "state", "attempts", "due_at", "error")


class CounterSerializer(Strict):
    prefix = serializers.CharField(max_length=20)
    last = serializers.IntegerField()


class SealCertificateSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    issuer = serializers.CharField()
    is_self_signed = serializers.BooleanField()
    expires_at = serializers.DateTimeField()
    usable_until = serializers.DateTimeField(help_text="When the first certificate of its chain expires")
    fingerprint = serializers.CharField(help_text="SHA-256")


class SealNoticeSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="30-days, 7-days, expired, not-yet-valid, wrong-usage or damaged")
    message = serializers.CharField()
    stops_reports = serializers.BooleanField()


class OperationsSerializer(serializers.Serializer[Any]):
    failed_jobs = JobSerializer(many=True)
    late_jobs = serializers.IntegerField(help_text="Waiting for over two minutes: is the worker running?")
    last_due_check = serializers.DateTimeField(allow_null=True)
    last_backup = serializers.DateTimeField(allow_null=True)
    last_restore = serializers.CharField(allow_null=True)
    seal = SealCertificateSerializer(allow_null=True)
    seal_notice = SealNoticeSerializer(allow_null=True, help_text="Null while all is well with the certificate")
    reports_awaiting_seal = serializers.IntegerField()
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
