"""A test's sample, project and client as they were when it was signed.

What it printed is joined text, such as "TP-1, 0.50 m". An export needs the parts, so they come from the audit trail.
"""

from django.db.models import Q, QuerySet

from core.audit.past_values import Edits, event_ids
from samples.models import Client, Project, Sample
from tests_app.models import LabTest


class SignedDetails:
    """It takes a few queries for any number of tests. A test that is not signed has today's details."""

    def __init__(self, tests: QuerySet[LabTest]) -> None:
        tests = tests.order_by()
        self.samples = Edits(Sample, tests.values("sample"))
        self.projects = Edits(Project, tests.values("project"))
        self.clients = Edits(Client, tests.values("project__client"))
        self._approvals: dict[int, int] = {}
        if self.samples or self.projects or self.clients:
            edited = (
                Q(sample__in=self.samples.edited_ids)
                | Q(project__in=self.projects.edited_ids)
                | Q(project__client__in=self.clients.edited_ids)
            )
            self._approvals = event_ids(LabTest.noun, "approved", tests.filter(edited))

    def sample(self, test: LabTest) -> Sample | None:
        if test.sample is None:
            return None
        return self.samples.as_at(test.sample, self._approvals.get(test.pk))

    def project(self, test: LabTest) -> Project:
        return self.projects.as_at(test.project, self._approvals.get(test.pk))

    def client(self, test: LabTest) -> Client:
        return self.clients.as_at(test.project.client, self._approvals.get(test.pk))
