"""Every method that Subgrade knows. A new one is added here, and nowhere else."""

from standards.calibrations.balance import BALANCE_CALIBRATION
from standards.calibrations.certificates import CERTIFICATES
from standards.calibrations.mold import MOLD_CALIBRATION
from standards.calibrations.pycnometer import PYCNOMETER_CALIBRATION
from standards.calibrations.rammer import RAMMER_CALIBRATION
from standards.calibrations.reference_check import REFERENCE_CHECK
from standards.compaction.d698 import D698_00A
from standards.declaration import Method

_TESTS = (D698_00A,)
_CALIBRATIONS = (MOLD_CALIBRATION, RAMMER_CALIBRATION, PYCNOMETER_CALIBRATION, BALANCE_CALIBRATION, REFERENCE_CHECK)

METHODS: dict[str, Method] = {method.id: method for method in (*_TESTS, *_CALIBRATIONS, *CERTIFICATES)}


def methods_of_kind(kind: str) -> list[Method]:
    return [method for method in METHODS.values() if method.kind == kind]
