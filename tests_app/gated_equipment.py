"""The equipment that a test names, as a kind of source."""

from collections.abc import Sequence

from core.worksheets.sources import Evaluation, Options, Source, Stored
from equipment import gate, ledger
from equipment.source_kinds import Equipment
from equipment.tasks import watch_counts
from standards.sheet import Sheet
from tests_app.models import LabTest


class GatedEquipment(Equipment[LabTest]):
    """An unfit item stops the test unless a supervisor waives it, and each use goes into the ledger."""

    model = LabTest

    def find(self, record: LabTest) -> list[Source]:
        return gate.equipment_named_in(record, record.later_calibrations, record.register)

    def judge(self, record: LabTest, evaluation: Evaluation, sheet: Sheet) -> None:
        gate.enforce(evaluation, sheet, record.waivers)

    def offer(self, record: LabTest, evaluation: Evaluation) -> Options:
        return gate.options(record, evaluation, record.register)

    def read_ahead(self, record: LabTest) -> None:
        record.register = gate.register_for(record)

    def after_store(self, stored: Sequence[Stored]) -> None:
        if counted := ledger.record_uses(stored):
            watch_counts(counted)
