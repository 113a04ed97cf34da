"""What a lime test takes from the rest of the lab: its molding tolerance, and the load records of other tests."""

from core.models import Lab, Status
from core.worksheets.source_kinds import SourceKind
from core.worksheets.sources import Evaluation, Source
from standards.lime.d5102 import D5102_09
from standards.lime.strength_slips import FINGERPRINT
from standards.lime.target import TOLERANCES
from standards.sheet import Sheet
from tests_app.models import LabTest

LAB_SETTINGS = "Lab settings"
TESTS_COMPARED = 200  # the latest, since a sheet is worked out again as each reading is typed


class LimeRecords(SourceKind[LabTest]):
    model = LabTest

    def applies_to(self, record: LabTest) -> bool:
        return record.method == D5102_09.id

    def find(self, record: LabTest) -> list[Source]:
        """A draft follows the lab's tolerance. Once it is submitted, it keeps the one that it was judged by."""
        if record.status != Status.DRAFT:
            return [source for source in record.stored_sources if source.number == LAB_SETTINGS and not source.item]
        lab = Lab.get()
        return [
            Source(
                field=reading.name,
                role=reading.label,
                number=LAB_SETTINGS,
                record_label=LAB_SETTINGS,
                supplied={reading.name: f"{getattr(lab, reading.name).normalize():f}"},
                summary=f"From {LAB_SETTINGS}",
            )
            for reading in TOLERANCES
        ]

    def judge(self, record: LabTest, evaluation: Evaluation, sheet: Sheet) -> None:
        own = {
            fingerprint: name.removeprefix(FINGERPRINT)
            for name, fingerprint in evaluation.answer.measured.items()
            if name.startswith(FINGERPRINT)
        }
        if not own:
            return
        standing = (Status.DRAFT, Status.SUBMITTED, Status.APPROVED)
        others = LabTest.objects.filter(method=record.method, status__in=standing).exclude(number=record.number)
        for number, measured in others.order_by("-pk").values_list("number", "answer__measured")[:TESTS_COMPARED]:
            for fingerprint in own.keys() & (measured or {}).values():
                field = own[fingerprint]
                specimen = record.declaration.label_of(field.rpartition(".")[0])
                why = f"{specimen} has the same loads as a specimen of {number}, row for row."
                sheet.suspect(field, why, "Check that each has its own record.")
