from core.api.records import RecordSerializer, RecordViewSet, Reference
from core.api.worksheets import WorksheetSerializer, WorksheetViewSet
from equipment import filters, services
from equipment.models import Calibration, Item


class EquipmentSerializer(RecordSerializer):
    class Meta:
        model = Item
        fields = ("id", *services.IDENTITY_FIELDS, *services.ITEM_FIELDS, "version", "created_at")


class CalibrationSerializer(WorksheetSerializer):
    equipment = Reference(source="item", queryset=Item.objects.all())

    class Meta(WorksheetSerializer.Meta):
        model = Calibration
        fields = (*WorksheetSerializer.Meta.fields, "equipment")


class EquipmentViewSet(RecordViewSet):
    queryset = Item.objects.all()
    serializer_class = EquipmentSerializer
    filterset_class = filters.ItemFilter
    add, edit = staticmethod(services.add_item), staticmethod(services.edit_item)
    fixed = services.IDENTITY_FIELDS


class CalibrationViewSet(WorksheetViewSet):
    queryset = Calibration.objects.all()
    serializer_class = CalibrationSerializer
    filterset_class = filters.CalibrationFilter
    start = staticmethod(services.start_calibration)
