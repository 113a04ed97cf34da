"""Every method that Subgrade knows. A new one is added here, and nowhere else."""

from standards.calibrations.balance import BALANCE_CALIBRATION
from standards.calibrations.certificates import CERTIFICATES
from standards.calibrations.mold import MOLD_CALIBRATION
from standards.calibrations.pycnometer import PYCNOMETER_CALIBRATION
from standards.calibrations.rammer import RAMMER_CALIBRATION
from standards.calibrations.reference_check import REFERENCE_CHECK
from standards.calibrations.sand_cone import SAND_CONE_CALIBRATION
from standards.compaction.d558 import D558_03, D558_11
from standards.compaction.d698 import D698_00A
from standards.compaction.later_editions import D698_12, D1557_12, T_99, T_180
from standards.declaration import Method
from standards.families import Family
from standards.field.nuclear_gauge import D6938
from standards.field.sand_cone import D1556
from standards.gravity.c127 import C127_04
from standards.gravity.d854 import D854_02
from standards.gravity.sop75 import SOP_75
from standards.lime.batch import LIME_BATCH
from standards.lime.d5102 import D5102_09
from standards.water_content.d2216 import D2216_19

# Of a test's editions, the first that a lab offers is its usual one.
_COMPACTION = (D698_00A, D698_12, T_99, D1557_12, T_180, D558_11, D558_03)
_TESTS = (*_COMPACTION, D2216_19, D854_02, C127_04, SOP_75, D5102_09, D6938, D1556)
_CALIBRATIONS = (
    MOLD_CALIBRATION,
    RAMMER_CALIBRATION,
    PYCNOMETER_CALIBRATION,
    BALANCE_CALIBRATION,
    SAND_CONE_CALIBRATION,
    REFERENCE_CHECK,
)

METHODS: dict[str, Method] = {method.id: method for method in (*_TESTS, *_CALIBRATIONS, *CERTIFICATES, LIME_BATCH)}


def methods_of_kind(kind: str) -> list[Method]:
    return [method for method in METHODS.values() if method.kind == kind]


def editions_by_name() -> dict[str, list[Method]]:
    editions: dict[str, list[Method]] = {}
    for method in methods_of_kind("test"):
        editions.setdefault(method.name, []).append(method)
    return editions


def methods_of_family(family: Family) -> list[Method]:
    return [method for method in METHODS.values() if method.family == family]
