import django_filters
from django import forms
from django.db.models import QuerySet

from core.web.filters import IdFilter, SearchableFilter
from tests_app.impact.models import UNDECIDED, ImpactCase


class ImpactReviewFilter(SearchableFilter):
    searched = ("number", "item__number", "source__number", "edit__subject_label")

    equipment = IdFilter(field_name="item")
    test = IdFilter(field_name="cases__test")
    is_open = django_filters.BooleanFilter("closed_at", "isnull", widget=forms.HiddenInput)


class CaseFilter(django_filters.FilterSet):  # type: ignore[misc]
    review = IdFilter()
    record = IdFilter(field_name="worksheet")
    project = IdFilter(field_name="test__project")
    outcome = django_filters.ChoiceFilter(choices=ImpactCase.Outcome.choices, empty_label="Any decision")
    is_open = django_filters.BooleanFilter(method="undecided", widget=forms.HiddenInput)

    def undecided(self, cases: QuerySet[ImpactCase], name: str, wanted: bool) -> QuerySet[ImpactCase]:
        return cases.filter(outcome__in=UNDECIDED) if wanted else cases.exclude(outcome__in=UNDECIDED)
