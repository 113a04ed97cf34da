"""What each standard asks of a mold."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from standards.calibrations.fitness import number
from standards.faults import Fault
from standards.rounding import beyond, settled
from standards.tolerance import Tolerance
from standards.units import INCH

SIZES = {"4in": "4 in.", "6in": "6 in."}
NOMINAL_VOLUME = {"4in": Decimal(944), "6in": Decimal(2124)}  # cm³
AGREEMENT = Decimal("0.5")  # % of the nominal volume, D698 A1.5.2


@dataclass(frozen=True)
class MoldSize:
    volume: Tolerance
    diameter: Tolerance
    height: Tolerance | None


@dataclass(frozen=True)
class MoldLimits:
    standard: str
    clause: str
    code: str
    sizes: Mapping[str, MoldSize]
    second_hand: bool = False  # then the worksheet raises a deviation, and the gate does not refuse

    def size_faults(self, measured: Mapping[str, str]) -> list[str]:
        size = self.sizes.get(measured["size"])
        if size is None:
            return [Fault("mold-size", f"{self.standard} does not use the {SIZES[measured['size']]} mold")]
        return [
            *size.volume.fault("the water-filled volume", number(measured, "volume"), "volume"),
            *size.volume.fault("the volume by measurement", number(measured, "linear_volume"), "linear-volume"),
            *size.diameter.fault("the diameter", number(measured, "diameter"), "diameter"),
            *(size.height.fault("the height", number(measured, "height"), "height") if size.height else []),
        ]

    def faults(self, measured: Mapping[str, str], sheet: object = None) -> list[str]:
        return ([] if self.second_hand else self.size_faults(measured)) + disagreement(measured)

    def __str__(self) -> str:
        return f"Within {self.clause}"


def disagreement(measured: Mapping[str, str]) -> list[str]:
    if "linear_volume" not in measured:
        return []
    apart = abs(Decimal(measured["volume"]) - Decimal(measured["linear_volume"]))
    share = settled(100 * apart / NOMINAL_VOLUME[measured["size"]])
    if share <= AGREEMENT:
        return []
    sentence = f"the two volumes differ by {beyond(share, AGREEMENT, 2)} % of the nominal one, over {AGREEMENT} %"
    return [Fault("volumes-disagree", sentence)]


_FOUR_INCHES = Tolerance("4.000", "0.016", "in.", INCH)
_HEIGHT = Tolerance("4.584", "0.018", "in.", INCH)

D698_MOLDS = MoldLimits(
    "D698",
    "D698 6.1",
    "mold-outside-d698",
    {
        "4in": MoldSize(Tolerance("944", "14", "cm³"), _FOUR_INCHES, _HEIGHT),
        "6in": MoldSize(Tolerance("2124", "25", "cm³"), Tolerance("6.000", "0.026", "in.", INCH), _HEIGHT),
    },
)
# D558 leaves the height to follow from the volume and the diameter (Fig. 1, Note 1).
D558_MOLDS = MoldLimits(
    "D558", "D558 5.1", "mold-outside-d558", {"4in": MoldSize(Tolerance("944", "11", "cm³"), _FOUR_INCHES, None)}
)
ALL_MOLD_LIMITS = (D698_MOLDS, D558_MOLDS)
