import django_filters
from django import forms
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce

from core.web.filters import IdFilter, SearchableFilter, period
from core.web.sorting import Sorts, alphabetical, in_order_of
from samples.filters import ProjectPicker
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview


def _count_of(cases: QuerySet[ImpactCase]) -> Coalesce:
    own = cases.filter(review=OuterRef("pk")).order_by().values("review")
    return Coalesce(Subquery(own.annotate(count=Count("pk")).values("count")), 0)


REVIEW_SORTS: Sorts = {
    "number": ("number",),
    "cause": (in_order_of("cause", ImpactReview.Cause.values), alphabetical("item__number")),
    "cases": (_count_of(ImpactCase.objects.all()),),
    "undecided": (_count_of(ImpactCase.objects.filter(outcome__in=UNDECIDED)),),
}


class ImpactReviewFilter(SearchableFilter):
    searched = ("number", "item__number", "source__number", "edit__subject_label")
    sorts = REVIEW_SORTS

    project = ProjectPicker(method="reaching")
    equipment = IdFilter(field_name="item")
    test = IdFilter(field_name="cases__test")
    is_open = django_filters.BooleanFilter("closed_at", "isnull", label="Open", widget=forms.HiddenInput)
    opened_since, opened_until = period("created_at", "Opened")

    def reaching(self, reviews: QuerySet[ImpactReview], name: str, project: int) -> QuerySet[ImpactReview]:
        return reviews.filter(pk__in=ImpactCase.objects.filter(test__project=project).values("review"))


class CaseFilter(django_filters.FilterSet):  # type: ignore[misc]
    review = IdFilter()
    record = IdFilter(field_name="worksheet")
    project = IdFilter(field_name="test__project")
    outcome = django_filters.ChoiceFilter(choices=ImpactCase.Outcome.choices, empty_label="Any decision")
    is_open = django_filters.BooleanFilter(method="undecided", widget=forms.HiddenInput)

    def undecided(self, cases: QuerySet[ImpactCase], name: str, wanted: bool) -> QuerySet[ImpactCase]:
        return cases.filter(outcome__in=UNDECIDED) if wanted else cases.exclude(outcome__in=UNDECIDED)
