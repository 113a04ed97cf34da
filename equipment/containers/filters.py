import django_filters
from django import forms
from django.db.models import FloatField, QuerySet
from django.db.models.functions import Cast

from core.web.filters import SearchableFilter
from core.web.sorting import Sorts, numbered
from equipment.containers.models import Container
from standards.tin_places import tin_key

TIN_SORTS: Sorts = {
    "number": numbered("key"),
    "mass": (Cast("mass", FloatField()),),
    "is_retired": ("is_retired", *numbered("key")),
}


class ContainerFilter(SearchableFilter):
    searched = ("number",)
    sorts = TIN_SORTS

    number = django_filters.CharFilter(method="numbered", widget=forms.HiddenInput)
    is_retired = django_filters.BooleanFilter(label="Retired", widget=forms.HiddenInput)

    def numbered(self, containers: QuerySet[Container], name: str, number: str) -> QuerySet[Container]:
        return containers.filter(key=tin_key(number))
