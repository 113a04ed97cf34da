from typing import Any

import django_filters
from django import forms
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce, Lower

from core.records import clock
from core.search.newest_first import row_by_row
from core.web.filters import IdFilter, PersonPicker, Picker, SearchableFilter, period
from core.web.sorting import Sorts, alphabetical, in_order_of, numbered
from samples.models import CustodyEntry, Holding, Project, Sample
from samples.progress import percent_signed

_CLIENTS_PROJECTS = Project.objects.filter(client=OuterRef("pk")).values("client")
PROJECT_COUNT = Coalesce(Subquery(_CLIENTS_PROJECTS.annotate(count=Count("pk")).values("count")), 0)

CLIENT_SORTS: Sorts = {
    "name": (alphabetical("name"),),
    "number": ("number",),
    "contact": (alphabetical("contact"),),
    "projects": (PROJECT_COUNT,),
}
PROJECT_SORTS: Sorts = {
    "name": (alphabetical("name"),),
    "number": ("number",),
    "client": (alphabetical("client__name"),),
    "site": (alphabetical("site"),),
}
SAMPLE_SORTS: Sorts = {
    "number": ("number",),
    "description": (alphabetical("description"),),
    "client_reference": numbered("client_reference"),
    "location": ("location_key", "depth_key"),
    "depth": ("depth_key",),
    "project": (alphabetical("project__name"),),
    "sampled_on": ("sampled_on",),
    "received_at": ("received_at",),
    "progress": (percent_signed(),),
    "status": (in_order_of("status", Holding.values), alphabetical("place")),
    "retain_until": ("retain_until",),
}


class ProjectPicker(Picker):
    """Two clients may each have a project of one name, so it gives the client too."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, of=Project, **kwargs)

    def options(self, records: QuerySet[Project]) -> list[tuple[int, str]]:
        names = records.order_by(Lower("name"), "pk").values_list("pk", "name", "client__name")
        return [(pk, f"{name} · {client}") for pk, name, client in names]


class ClientFilter(SearchableFilter):
    sorts = CLIENT_SORTS


class ProjectFilter(SearchableFilter):
    sorts = PROJECT_SORTS

    client = Picker()
    created_since, created_until = period("created_at", "Added")


class SampleFilter(SearchableFilter):
    sorts = SAMPLE_SORTS

    project = ProjectPicker()
    registered_by = PersonPicker(method="begun_by")
    client = IdFilter(field_name="project__client")
    number = django_filters.CharFilter(widget=forms.HiddenInput)
    client_reference = django_filters.CharFilter(label="Client's reference", widget=forms.HiddenInput)
    status = django_filters.ChoiceFilter(
        label="Whereabouts", choices=Holding.choices, empty_label="Anywhere", method=row_by_row
    )
    retention = django_filters.ChoiceFilter(
        choices=[("past", "Past retention")], label="Age", empty_label="Any age", method="past_retention"
    )
    parent = IdFilter(label="Split from")
    from_id = IdFilter(field_name="id", lookup_expr="gte", label="First sample")
    to_id = IdFilter(field_name="id", lookup_expr="lte", label="Last sample")
    received_since, received_until = period("received_at", "Received")
    sampled_since, sampled_until = period("sampled_on", "Sampled")

    def begun_by(self, samples: QuerySet[Sample], name: str, person: int) -> QuerySet[Sample]:
        """Whoever recorded the first entry of a sample's custody registered it."""
        first = CustodyEntry.objects.filter(sample=OuterRef("pk")).order_by("id").values("recorded_by")[:1]
        return samples.alias(registrar=Subquery(first)).filter(registrar=person)

    def past_retention(self, samples: QuerySet[Sample], name: str, value: str) -> QuerySet[Sample]:
        return samples.filter(status=Holding.HELD, retain_until__lt=clock.today())
