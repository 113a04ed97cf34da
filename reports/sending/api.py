from typing import Any

import django_filters
from django.conf import settings
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import RECORD, REVIEW
from core.web.api.records import ReadViewSet, RecordSerializer, Strict, caller, id_field, valid
from core.web.filters import IdFilter, YesNoFilter
from reports.sending import listing, on_approval, services, telling
from reports.sending.models import Mail, MailItem, Recipient
from samples.models import Project


def _ids(help_text: str, *, required: bool = False) -> serializers.ListField:
    return serializers.ListField(
        child=id_field(), min_length=1, max_length=services.MOST_AT_ONCE, required=required, help_text=help_text
    )


def _note() -> serializers.CharField:
    return serializers.CharField(max_length=2000, required=False, allow_blank=True, help_text="It opens the mail")


class RecipientSerializer(RecordSerializer):
    class Meta:
        model = Recipient
        fields = ("id", "project", "name", "email", "is_active")
        read_only_fields = ("is_active",)


class RecipientFilter(django_filters.FilterSet):  # type: ignore[misc]
    project = IdFilter()
    is_active = YesNoFilter(either="Removed or not", yes="Not removed", no="Removed")


class RecipientViewSet(ReadViewSet):
    queryset = Recipient.objects.all()
    serializer_class = RecipientSerializer
    filterset_class = RecipientFilter
    ordering_fields = ("id", "name")

    def create(self, request: Request) -> Response:
        return self.reply(services.add_recipient(caller(request), **valid(RecipientSerializer, request)), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def remove(self, request: Request, pk: str) -> Response:
        """They get no more mail. The log keeps what they were sent."""
        services.remove_recipient(caller(request), self.get_object())
        return self.reply(self.get_object())


class MailItemSerializer(serializers.ModelSerializer[MailItem]):
    news = serializers.CharField(help_text="`current`, `under-review`, `superseded` or `withdrawn`")

    class Meta:
        model = MailItem
        fields = ("report", "is_attached", "news", "left_out_because")


class MailSerializer(serializers.ModelSerializer[Mail]):
    email = serializers.CharField(source="recipient.email")
    outcome = serializers.CharField(help_text="`waiting`, `sent`, `refused`, `failed`, `cancelled` or `told`")
    answer = serializers.CharField(source="explanation", help_text="What the mail server last said")
    items = MailItemSerializer(many=True)

    class Meta:
        model = Mail
        fields = (
            *("id", "project", "recipient", "name", "email", "sender", "note", "items"),
            *("outcome", "answer", "attempts", "created_at", "sent_at"),
        )


class MailFilter(django_filters.FilterSet):  # type: ignore[misc]
    project = IdFilter()
    recipient = IdFilter()
    report = IdFilter(field_name="items__report")


class MailViewSet(ReadViewSet):
    queryset = listing.log()
    serializer_class = MailSerializer
    filterset_class = MailFilter
    ordering_fields = ("id", "created_at")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Try a mail that is waiting, failed or refused again, now."""
        return self.reply(services.retry_mail(caller(request), self.get_object()))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Give up a mail that has not gone."""
        return self.reply(services.cancel_mail(caller(request), self.get_object()))


def _mails(mails: list[Mail], status: int) -> Response:
    listed = listing.log().filter(pk__in=[mail.pk for mail in mails]).order_by("id")
    return Response(MailSerializer(listed, many=True).data, status)


class PromptSerializer(serializers.Serializer[Any]):
    report = serializers.IntegerField(source="report.pk", help_text="Its latest revision")
    news = serializers.CharField(help_text="How that revision stands")
    statement = serializers.CharField()
    recipients = RecipientSerializer(many=True)


class SendingSerializer(Strict):
    send_on_approval = serializers.BooleanField()
    mail_is_set_up = serializers.BooleanField(read_only=True)
    unsent = serializers.ListField(child=id_field(), read_only=True, help_text="Current reports that nobody was sent")
    to_tell = PromptSerializer(many=True, read_only=True)


class SendingView(APIView):
    writers = REVIEW

    @extend_schema(responses=SendingSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """What the project has not sent, and who has yet to be told of a change."""
        project = get_object_or_404(Project, pk=pk)
        state = {
            "send_on_approval": on_approval.sends_on_approval(project),
            "mail_is_set_up": settings.MAIL_IS_SET_UP,
            "unsent": listing.unsent(project).prefetch_related(None).order_by("id").values_list("pk", flat=True),
            "to_tell": telling.prompts_of(project),
        }
        return Response(SendingSerializer(state).data)

    @extend_schema(request=SendingSerializer, responses=SendingSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """For a supervisor: turn sending on approval on or off."""
        project = get_object_or_404(Project, pk=pk)
        is_on = valid(SendingSerializer, request)["send_on_approval"]
        on_approval.set_send_on_approval(caller(request), project, is_on=is_on)
        return self.get(request, pk)


class SendSerializer(Strict):
    reports = _ids("Current, issued reports of this project", required=True)
    recipients = _ids("All the project's, unless some are named")
    note = _note()
    again = serializers.BooleanField(default=False, help_text="Send also to those who have a report already")


class SendView(APIView):
    writers = RECORD

    @extend_schema(request=SendSerializer, responses={202: MailSerializer(many=True)})
    def post(self, request: Request, pk: int) -> Response:
        """Mail reports to the project's recipients. 409 `no-mail` if the server has no mail set up."""
        project = get_object_or_404(Project, pk=pk)
        return _mails(services.send_reports(caller(request), project, **valid(SendSerializer, request)), 202)


class TellSerializer(Strict):
    reports = _ids("All those in `to_tell`, unless some are named")
    note = _note()


class TellView(APIView):
    writers = REVIEW

    @extend_schema(request=TellSerializer, responses={202: MailSerializer(many=True)})
    def post(self, request: Request, pk: int) -> Response:
        """For a supervisor: mail the new revision, or a notice, to those who hold a report that has changed."""
        project = get_object_or_404(Project, pk=pk)
        return _mails(telling.tell(caller(request), project, **valid(TellSerializer, request)), 202)


class ToldSerializer(Strict):
    how = serializers.CharField(max_length=2000)
    reports = _ids("All those in `to_tell`, unless some are named")
    recipients = _ids("All who have yet to be told, unless some are named")


class ToldView(APIView):
    writers = REVIEW

    @extend_schema(request=ToldSerializer, responses={201: MailSerializer(many=True)})
    def post(self, request: Request, pk: int) -> Response:
        """For a supervisor: record that they were told in another way. Nothing is mailed."""
        project = get_object_or_404(Project, pk=pk)
        return _mails(telling.record_told(caller(request), project, **valid(ToldSerializer, request)), 201)
