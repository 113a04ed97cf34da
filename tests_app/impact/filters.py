import django_filters
from django import forms

from core.web.filters import IdFilter, SearchableFilter


class ImpactReviewFilter(SearchableFilter):
    searched = ("number", "item__number")

    equipment = IdFilter(field_name="item")
    test = IdFilter(field_name="cases__test")
    is_open = django_filters.BooleanFilter("closed_at", "isnull", widget=forms.HiddenInput)
