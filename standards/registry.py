"""Every method that Subgrade knows. A new one is added here, and nowhere else."""

from standards.calibrations.mold import MOLD_CALIBRATION
from standards.compaction.d698 import D698_00A
from standards.declaration import Method

METHODS: dict[str, Method] = {method.id: method for method in (D698_00A, MOLD_CALIBRATION)}


def methods_of_kind(kind: str) -> list[Method]:
    return [method for method in METHODS.values() if method.kind == kind]
