import django_filters
from django import forms
from django.db.models import QuerySet

from core.records import clock
from core.search.newest_first import row_by_row
from core.web.filters import IdFilter, SearchableFilter
from samples.models import Holding, Sample


class ClientFilter(SearchableFilter):
    pass


class ProjectFilter(SearchableFilter):
    client = IdFilter()


class SampleFilter(SearchableFilter):
    project = IdFilter()
    client = IdFilter(field_name="project__client")
    number = django_filters.CharFilter(widget=forms.HiddenInput)
    client_reference = django_filters.CharFilter(widget=forms.HiddenInput)
    status = django_filters.ChoiceFilter(choices=Holding.choices, empty_label="Anywhere", method=row_by_row)
    retention = django_filters.ChoiceFilter(
        choices=[("past", "Past retention")], empty_label="Any age", method="past_retention"
    )
    parent = IdFilter()
    from_id = IdFilter(field_name="id", lookup_expr="gte")
    to_id = IdFilter(field_name="id", lookup_expr="lte")

    def past_retention(self, samples: QuerySet[Sample], name: str, value: str) -> QuerySet[Sample]:
        return samples.filter(status=Holding.HELD, retain_until__lt=clock.today())
