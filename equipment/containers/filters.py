import django_filters
from django import forms
from django.db.models import QuerySet

from core.web.filters import SearchableFilter
from equipment.containers.models import Container
from standards.tin_places import tin_key


class ContainerFilter(SearchableFilter):
    searched = ("number",)

    number = django_filters.CharFilter(method="numbered", widget=forms.HiddenInput)
    is_retired = django_filters.BooleanFilter(widget=forms.HiddenInput)

    def numbered(self, containers: QuerySet[Container], name: str, number: str) -> QuerySet[Container]:
        return containers.filter(key=tin_key(number))
