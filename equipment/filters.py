import django_filters

from core.web.filters import IdFilter, SearchableFilter, WorksheetFilter, method_filter
from equipment.models import Kind, Service
from equipment.sorts import ITEM_SORTS


class ItemFilter(SearchableFilter):
    sorts = ITEM_SORTS

    kind = django_filters.ChoiceFilter(choices=Kind.choices, empty_label="Any kind")
    status = django_filters.ChoiceFilter(choices=Service.choices, empty_label="Any status")


class CalibrationFilter(WorksheetFilter):
    searched = ("number", "item__number", "item__name")

    method = method_filter("calibration")
    equipment = IdFilter(field_name="item")


class NoticeFilter(SearchableFilter):
    searched = ("message",)

    equipment = IdFilter(field_name="item")
    is_open = django_filters.BooleanFilter()
