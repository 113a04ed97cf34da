from django.db.models import Exists, OuterRef, QuerySet

from core.models import Signature
from core.records import clock
from core.search.newest_first import FEW, among, having
from core.web.filters import IdFilter, PersonPicker, WorksheetFilter, YesNoFilter, method_filter, period
from equipment.ledger import used
from equipment.models import Item, Use
from samples.filters import ProjectPicker
from tests_app.models import LabTest
from tests_app.sorts import TEST_SORTS
from tests_app.tins.holders import drafts_holding
from tests_app.work.stages import is_open, late_on

# An OR of the two searches could use neither index, so the tests that match by their words are named.
MOST_BESIDE = 5000


class LabTestFilter(WorksheetFilter):
    sorts = TEST_SORTS

    method = method_filter("test")
    sample = IdFilter()
    project = ProjectPicker()
    study = IdFilter(label="Lime study")
    author = PersonPicker(field_name="author_id", method=having, label="Tested by")
    signed_by = PersonPicker(method="with_signer")
    assigned_to = PersonPicker()
    equipment = IdFilter(method="using", of=Item)
    late = YesNoFilter(either="Late or not", yes="Late", no="Not late", method="by_lateness", label="Late")
    promised_since, promised_until = period("promised_on", "Promised")

    def by_lateness(self, tests: QuerySet[LabTest], name: str, is_late: bool) -> QuerySet[LabTest]:
        late = late_on(clock.today())
        return tests.filter(is_open(), late) if is_late else tests.exclude(late)

    def matching(self, tests: QuerySet[LabTest], name: str, text: str) -> QuerySet[LabTest]:
        """A tin's number finds the drafts that hold it, beside the newest of the tests that have those words."""
        found = super().matching(tests, name, text)
        if holders := [draft.pk for draft in drafts_holding(text)]:
            return tests.filter(pk__in=[*holders, *found.order_by("-pk").values_list("pk", flat=True)[:MOST_BESIDE]])
        return found

    def using(self, tests: QuerySet[LabTest], name: str, item: int) -> QuerySet[LabTest]:
        newest = Use.objects.filter(item=item).order_by("-worksheet").values_list("worksheet", flat=True)
        return among(tests, list(newest[: FEW + 1])).filter(used(item))

    def with_signer(self, tests: QuerySet[LabTest], name: str, person: int) -> QuerySet[LabTest]:
        signatures = Signature.objects.filter(signer=person)
        newest = signatures.order_by("-worksheet").values_list("worksheet", flat=True)
        return among(tests, list(newest[: FEW + 1])).filter(Exists(signatures.filter(worksheet=OuterRef("pk"))))
