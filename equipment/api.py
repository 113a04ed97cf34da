from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.permissions import REVIEW
from core.documents.attachment_api import WithAttachments
from core.records import clock
from core.web.api.records import ReadViewSet, RecordSerializer, RecordViewSet, Reference, Strict, caller, valid
from core.worksheets.api import WorksheetSerializer, WorksheetViewSet
from equipment import filters, services
from equipment.models import Calibration, Item, Notice, Upkeep
from equipment.notices import check_calibrations
from equipment.standing import Standing, standing_of, standings


class StandingSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    state = serializers.SerializerMethodField(help_text="`good`, `warning` or `bad`")
    summary = serializers.SerializerMethodField()
    faults = serializers.DictField(source="faults_for_next_use", child=serializers.CharField())
    calibration = serializers.IntegerField(source="calibration.pk", allow_null=True)
    fit_for = serializers.ListField(source="calibration.still_fit_for", child=serializers.CharField(), default=list)
    due_on = serializers.DateField(allow_null=True)
    specimens = serializers.IntegerField(help_text="Compacted since the calibration")
    most_specimens = serializers.IntegerField(allow_null=True)
    awaiting_endorsement = serializers.ListField(
        child=serializers.CharField(), help_text="Technicians' back-dated returns to service and longer intervals"
    )

    def get_state(self, standing: Standing) -> str:
        return standing.summary[0]

    def get_summary(self, standing: Standing) -> str:
        return standing.summary[1]


class DaySerializer(serializers.Serializer[Any]):
    on = serializers.DateField(default=clock.today, help_text="Today, if not given")


class EquipmentSerializer(RecordSerializer):
    standing = serializers.SerializerMethodField(help_text="As of today")

    class Meta:
        model = Item
        fields = ("id", *services.IDENTITY_FIELDS, *services.ITEM_FIELDS, "status", "standing", "version", "created_at")

    @extend_schema_field(StandingSerializer)
    def get_standing(self, item: Item) -> Any:
        return StandingSerializer(self._standings[item.pk]).data

    @cached_property
    def _standings(self) -> dict[int, Standing]:
        """For a whole page of items at once."""
        listed: Any = self.parent.instance if self.parent else [self.instance]
        return {each.item.pk: each for each in standings(listed, clock.today())}


class UpkeepSerializer(RecordSerializer):
    class Meta:
        model = Upkeep
        fields = ("id", "what", "on", "note", "recorded_by", "recorded_at")
        read_only_fields = ("recorded_by", "recorded_at")


class EndorsementSerializer(Strict):
    reason = serializers.CharField(max_length=2000)
    version = serializers.IntegerField(required=False, help_text="The item's version that you saw: 412 if stale")


class CalibrationSerializer(WorksheetSerializer):
    equipment = Reference(source="item", queryset=Item.objects.all())
    fit_for = serializers.ListField(
        source="still_fit_for", child=serializers.CharField(), read_only=True, help_text="Empty if it failed"
    )

    class Meta(WorksheetSerializer.Meta):
        model = Calibration
        fields = (*WorksheetSerializer.Meta.fields, "equipment", "fit_for")


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    equipment = serializers.IntegerField(source="item_id")

    class Meta:
        model = Notice
        fields = ("id", "equipment", "threshold", "message", "is_open", "raised_at", "mailed_at")


class EquipmentViewSet(WithAttachments, RecordViewSet):
    queryset = Item.objects.all()
    serializer_class = EquipmentSerializer
    filterset_class = filters.ItemFilter
    add = staticmethod(services.add_item)
    edit = staticmethod(services.edit_item)
    fixed = services.IDENTITY_FIELDS

    @extend_schema(parameters=[DaySerializer], responses=StandingSerializer)
    @action(detail=True)
    def standing(self, request: Request, pk: str) -> Response:
        """Whether the item was in calibration on a day."""
        asked = DaySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        return Response(StandingSerializer(standing_of(self.get_object(), asked.validated_data["on"])).data)

    @extend_schema(responses=UpkeepSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def upkeep(self, request: Request, pk: str) -> Response:
        """Repairs and changes of status, oldest first."""
        return Response(UpkeepSerializer(self.get_object().upkeep.all(), many=True).data)

    @extend_schema(request=UpkeepSerializer)
    @upkeep.mapping.post
    def record_upkeep(self, request: Request, pk: str) -> Response:
        return self.reply(
            services.record_upkeep(caller(request), self.get_object(), **valid(UpkeepSerializer, request))
        )

    @extend_schema(request=EndorsementSerializer)
    @action(detail=True, methods=["post"], writers=REVIEW)
    def endorse(self, request: Request, pk: str) -> Response:
        """For a supervisor: endorse the changes that the item's standing lists as `awaiting_endorsement`."""
        item = self.get_object()
        return self.reply(services.endorse_changes(caller(request), item, **valid(EndorsementSerializer, request)))


class CalibrationViewSet(WorksheetViewSet):
    queryset = Calibration.objects.select_related("item")
    serializer_class = CalibrationSerializer
    filterset_class = filters.CalibrationFilter
    start = staticmethod(services.start_calibration)


class NoticeViewSet(ReadViewSet):
    queryset = Notice.objects.all()
    serializer_class = NoticeSerializer
    filterset_class = filters.NoticeFilter
    ordering_fields = ("id", "raised_at")

    @extend_schema(request=None, responses=NoticeSerializer(many=True), filters=False)
    @action(detail=False, methods=["post"], pagination_class=None)
    def check(self, request: Request) -> Response:
        """Run the daily check now. Answers with the notices that it raised."""
        return Response(NoticeSerializer(check_calibrations(), many=True).data)
