from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, QuerySet

from core.accounts.permissions import READ
from core.models import Signature, User
from core.web.filters import IdFilter, PersonPicker, SearchableFilter, YesNoFilter, period
from core.web.sorting import Sorts, alphabetical, in_order_of
from reports.models import Report
from samples.filters import ProjectPicker
from samples.models import Project, Sample

REPORT_SORTS: Sorts = {
    "number": ("number", "revision"),
    "title": (alphabetical("title"),),
    "subject": (alphabetical("subject"),),
    "project": (alphabetical("project__name"),),
    "status": (in_order_of("status", Report.Standing.values), "under_review"),
    "issued_at": ("issued_at",),
}


class ReportFilter(SearchableFilter):
    sorts = REPORT_SORTS

    status = django_filters.ChoiceFilter(choices=Report.Standing.choices, empty_label="Any status")
    under_review = YesNoFilter(either="Under review or not", yes="Under review", no="Not under review")
    kind = django_filters.ChoiceFilter(choices=Report.Kind.choices, empty_label="Any kind")
    project = ProjectPicker()
    signed_by = PersonPicker(method="with_signer")
    sample = IdFilter(field_name="worksheets__test__sample", method="of_sample", of=Sample)
    study = IdFilter(label="Lime study")
    test = IdFilter(field_name="worksheets__test")
    calibration = IdFilter(field_name="worksheets__calibration")
    issued_since, issued_until = period("issued_at", "Issued")

    def of_sample(self, reports: QuerySet[Report], name: str, sample: int) -> QuerySet[Report]:
        """Find its tests' own reports, and the summaries that hold one of its tests."""
        own = Report.objects.filter(worksheets__test__sample=sample).values("pk")
        summaries = Report.objects.filter(kind=Report.Kind.SUMMARY, draws_on__test__sample=sample).values("pk")
        return reports.filter(pk__in=own.union(summaries))

    def with_signer(self, reports: QuerySet[Report], name: str, person: int) -> QuerySet[Report]:
        return reports.filter(Exists(Signature.objects.filter(worksheet__reports=OuterRef("pk"), signer=person)))

    def known_to(self, user: User, name: str) -> QuerySet[Any]:
        """A client's login may be told of its own projects."""
        if name == "project" and not READ.held_by(user):
            return Project.objects.filter(client__logins__person=user)
        return super().known_to(user, name)
