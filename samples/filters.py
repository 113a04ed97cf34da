import django_filters
from django import forms

from core.filters import IdFilter, SearchableFilter


class ClientFilter(SearchableFilter):
    searched = ("number", "name", "contact")


class ProjectFilter(SearchableFilter):
    searched = ("number", "name", "reference", "site", "client__name")

    client = IdFilter()


class SampleFilter(SearchableFilter):
    searched = ("number", "client_reference", "location", "description", "project__name")

    project = IdFilter()
    client = IdFilter(field_name="project__client")
    number = django_filters.CharFilter(widget=forms.HiddenInput)
    client_reference = django_filters.CharFilter(widget=forms.HiddenInput)
