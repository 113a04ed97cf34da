"""What a waiver covers: one item, in one role, on one day, for certain causes and no others."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from standards.faults import Fault

# Version 0.1.0 stored an unmet requirement as its sentence, with # for each number. These are how they began.
_CODES_OF_OLD_SENTENCES = {
    "it reads to": "readability",
    "its capacity is": "capacity",
    "it holds under": "flask-size",
    "D# does not use the": "mold-size",
    "the water-filled volume is": "volume",
    "the volume by measurement is": "linear-volume",
    "the diameter is": "diameter",
    "the height is": "height",
    "the two volumes differ": "volumes-disagree",
    "the mass is": "mass",
    "the drop is": "drop",
    "the face's diameter is": "face",
    "the sector's radius is": "sector-radius",
    "the diameter of a circle of the sector's area is": "sector-area",
    "the clearance is": "clearance",
    "it did not pass the comparison": "d2168",
    "the vents' distance from the end is": "vent-offset",
    "the sleeve has under": "vent-count",
    "a vent is under": "vent-size",
    "the sleeve hinders the fall": "sleeve",
}


def cause_of(unmet: str) -> str:
    """A requirement that gives a bare sentence has no code, so it is known by its words without their numbers."""
    if isinstance(unmet, Fault):
        return unmet.code
    return re.sub(r"[0-9.]+", "#", unmet)


def _as_codes(causes: Iterable[str]) -> set[str]:
    codes = set()
    for cause in causes:
        known = (code for start, code in _CODES_OF_OLD_SENTENCES.items() if cause.startswith(start))
        codes.add(next(known, cause))
    return codes


def covers(waiver: Mapping[str, Any], terms: Mapping[str, Any]) -> bool:
    """`terms` are what a waiver given now would hold for."""
    is_same_use = all(waiver.get(name) == terms[name] for name in ("field", "item", "used_on"))
    return is_same_use and _as_codes(waiver["causes"]) == _as_codes(terms["causes"])
