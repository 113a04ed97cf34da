"""A mold's mass in its last signed test, against which a new compaction test is checked."""

from core.models import Status
from core.worksheets.source_kinds import SourceKind
from core.worksheets.sources import Evaluation
from equipment.models import Use
from standards.compaction.readings import BASE_PLATE, MOLD_MASS
from standards.compaction.suspect_setup import doubt_mold_mass, is_weighed_alike
from standards.families import COMPACTION
from standards.registry import methods_of_family
from standards.sheet import Sheet
from standards.worksheet import open_sheet
from tests_app.models import LabTest

MOST_LOOKED_BACK = 5  # tests, for one in which the mold was weighed in the same way


class MoldMasses(SourceKind[LabTest]):
    """The earlier test supplies no value, so it is not pinned."""

    model = LabTest

    def applies_to(self, record: LabTest) -> bool:
        return record.declaration.family == COMPACTION

    def judge(self, record: LabTest, evaluation: Evaluation, sheet: Sheet) -> None:
        mold = next((source.item for source in evaluation.sources if source.field == "mold"), None)
        if mold is None or not sheet.number(MOLD_MASS.name):
            return
        methods = [method.id for method in methods_of_family(COMPACTION)]
        uses = Use.objects.filter(item=mold, worksheet__status=Status.APPROVED, worksheet__method__in=methods)
        needed = (f"worksheet__{name}" for name in ("number", "revision", "method", "units", "readings"))
        latest = uses.exclude(number=record.number).select_related("worksheet").only(*needed).order_by("-worksheet")
        for use in latest[:MOST_LOOKED_BACK]:
            test = use.worksheet
            weighing = {name: test.readings.get(name) for name in (MOLD_MASS.name, BASE_PLATE.name)}
            earlier = open_sheet(test.declaration, test.typed_in, weighing)
            if is_weighed_alike(sheet, earlier):
                doubt_mold_mass(sheet, earlier, str(test))
                return
