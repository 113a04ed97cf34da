import django_filters

from core.filters import IdFilter, SearchableFilter, WorksheetFilter, method_filter
from equipment.models import Kind


class ItemFilter(SearchableFilter):
    searched = ("number", "name", "maker", "serial_number")

    kind = django_filters.ChoiceFilter(choices=Kind.choices, empty_label="Any kind")


class CalibrationFilter(WorksheetFilter):
    searched = ("number", "item__number", "item__name")

    method = method_filter("calibration")
    equipment = IdFilter(field_name="item")
