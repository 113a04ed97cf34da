from django.db.models import QuerySet

from core.search.newest_first import FEW, among, having
from core.web.filters import IdFilter, WorksheetFilter, method_filter
from equipment.ledger import used
from equipment.models import Use
from tests_app.models import LabTest


class LabTestFilter(WorksheetFilter):
    method = method_filter("test")
    sample = IdFilter()
    project = IdFilter()
    study = IdFilter()
    author = IdFilter(field_name="author_id", method=having)
    equipment = IdFilter(method="using")

    def using(self, tests: QuerySet[LabTest], name: str, item: int) -> QuerySet[LabTest]:
        newest = Use.objects.filter(item=item).order_by("-worksheet").values_list("worksheet", flat=True)
        return among(tests, list(newest[: FEW + 1])).filter(used(item))
