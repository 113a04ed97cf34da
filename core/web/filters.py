"""Filters that a list page and its API list share."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet

from core.models.worksheet import STATUS_WORDS
from core.records.refusals import Refused
from core.search import search
from core.search.newest_first import having
from core.web.converters import LARGEST_ID
from standards.registry import METHODS


def filtered(filterset: Any) -> Any:
    """For a file, which cannot say, as a page does, that a filter was ignored."""
    if not filterset.is_valid():
        raise Refused("A filter is not understood.", {name: list(texts) for name, texts in filterset.errors.items()})
    return filterset.qs


class IdFilter(django_filters.NumberFilter):  # type: ignore[misc]
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_ID, widget=forms.HiddenInput, **kwargs)

    def get_max_validator(self) -> None:
        return None


class _YesNoField(forms.Field):
    def to_python(self, value: Any) -> bool | None:
        answer: bool | None = forms.NullBooleanField().to_python(value)
        if value and answer is None:
            raise forms.ValidationError("Give true or false.")
        return answer


class YesNoFilter(django_filters.BooleanFilter):  # type: ignore[misc]
    """It has its own words for each choice, and refuses a value that is neither true nor false."""

    field_class = _YesNoField

    def __init__(self, *, either: str, yes: str, no: str, **kwargs: Any) -> None:
        super().__init__(widget=forms.Select(choices=[("", either), ("true", yes), ("false", no)]), **kwargs)


class SearchableFilter(django_filters.FilterSet):  # type: ignore[misc]
    searched: tuple[str, ...] = ()  # a `Searchable` record names its own

    search = django_filters.CharFilter(method="matching", label="Search", max_length=200)

    def matching(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return search(queryset, value, self.searched)


class WorksheetFilter(SearchableFilter):
    status = django_filters.ChoiceFilter(choices=list(STATUS_WORDS.items()), empty_label="Any status", method=having)
    number = django_filters.CharFilter(widget=forms.HiddenInput)


def method_filter(kind: str) -> django_filters.ChoiceFilter:
    choices = [(method.id, f"{method.name}, {method.standard}") for method in METHODS.values() if method.kind == kind]
    return django_filters.ChoiceFilter(choices=choices, empty_label="Any method", method=having)
