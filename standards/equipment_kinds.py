"""The kinds of equipment that the register holds. A new kind is one more line here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EquipmentKind:
    name: str  # as it is stored, and as a method's `EquipmentLink` names it
    label: str
    prefix: str  # of the numbers that the register gives out, such as M-01
    # A kind with no calibration of its own takes a check against a reference, or an outside certificate.
    has_own_calibration: bool = False
    watched: str = ""  # the result of its calibrations that is charted over time, if that is not their largest error


_KINDS = (
    EquipmentKind("mold", "Mold", "M", has_own_calibration=True, watched="volume"),
    EquipmentKind("rammer", "Rammer", "R", has_own_calibration=True, watched="mass"),
    EquipmentKind("pycnometer", "Pycnometer", "PY", has_own_calibration=True, watched="volume"),
    EquipmentKind("balance", "Balance", "B", has_own_calibration=True),
    EquipmentKind("oven", "Oven", "O"),
    EquipmentKind("thermometer", "Thermometer", "TH"),
    EquipmentKind("caliper", "Caliper", "CA"),
    EquipmentKind("sieve", "Sieve", "SV"),
    EquipmentKind("load-frame", "Load frame", "LF"),
    EquipmentKind("gauge", "Gauge", "G"),
    EquipmentKind("sand-cone", "Sand cone", "SC", has_own_calibration=True),
    EquipmentKind("nuclear-gauge", "Nuclear gauge", "NG"),
)
EQUIPMENT_KINDS = {kind.name: kind for kind in _KINDS}


def kind_choices() -> list[tuple[str, str]]:
    """Migrations name this function and not what it gives, so a new kind needs no migration."""
    return [(kind.name, kind.label) for kind in EQUIPMENT_KINDS.values()]
