from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.permissions import MANAGE
from core.models import Delivery, Webhook
from core.web.api.access import is_read_only
from core.web.api.records import ReadViewSet, RecordSerializer, RecordViewSet, caller
from core.web.api.schema import documented
from core.web.filters import IdFilter, SearchableFilter
from core.webhooks import services


class WebhookSerializer(RecordSerializer):
    events = serializers.ListField(child=serializers.ChoiceField(list(Webhook.EVENTS)), min_length=1, max_length=50)
    secret = serializers.SerializerMethodField(help_text="Empty for a read-only token")

    class Meta:
        model = Webhook
        fields = ("id", *services.WEBHOOK_FIELDS, "secret", "version", "created_at")

    def get_secret(self, webhook: Webhook) -> str:
        """Whoever has the secret can sign messages as the lab, which is more than reading."""
        request = self.context.get("request")
        if request and is_read_only(request):
            return ""
        return webhook.secret


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    status = serializers.ChoiceField(["waiting", "delivered", "failed"])
    attempts = documented(list[dict[str, str]])

    class Meta:
        model = Delivery
        fields = ("id", "webhook", "event", "status", "attempts", "delivered_at", "created_at")


class WebhookFilter(SearchableFilter):
    searched = ("name", "url")


class DeliveryFilter(SearchableFilter):
    searched = ("event__subject_label",)

    webhook = IdFilter()


class WebhookViewSet(RecordViewSet):
    """For managers."""

    queryset = Webhook.objects.all()
    serializer_class = WebhookSerializer
    filterset_class = WebhookFilter
    ordering_fields = ("id",)
    readers = MANAGE
    add, edit = staticmethod(services.add_webhook), staticmethod(services.edit_webhook)


class DeliveryViewSet(ReadViewSet):
    """For managers: the log of what webhooks were sent."""

    queryset = Delivery.objects.select_related("job")
    serializer_class = DeliverySerializer
    filterset_class = DeliveryFilter
    ordering_fields = ("id",)
    readers = MANAGE

    @extend_schema(request=None, responses={201: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def resend(self, request: Request, pk: str) -> Response:
        return self.reply(services.resend(caller(request), self.get_object()), 201)
