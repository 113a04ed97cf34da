"""What each standard asks of a mold."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from standards.calibrations import equations
from standards.calibrations.fitness import number
from standards.faults import Fault
from standards.rounding import beyond, settled
from standards.tolerance import Tolerance
from standards.units import INCH

SIZES = {"4in": "4 in.", "6in": "6 in."}
NOMINAL_VOLUME = {"4in": Decimal(944), "6in": Decimal(2124)}  # cm³, D698 6.1
AGREEMENT = Decimal("0.5")  # % of the nominal volume, D698 A1.5.2
MOST_TAPER = Decimal("0.200")  # in./ft, D698 6.1. More also takes an end outside the diameter of D558 5.1.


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
        faults = [
            *size.volume.fault("the water-filled volume", number(measured, "volume"), "volume"),
            *size.volume.fault("the volume by measurement", number(measured, "linear_volume"), "linear-volume"),
            *size.diameter.fault("the diameter", number(measured, "diameter"), "diameter"),
        ]
        if size.height:
            faults += size.height.fault("the height", number(measured, "height"), "height")
        taper = number(measured, "taper")
        if taper is not None and settled(taper) > MOST_TAPER:
            sentence = f"it tapers by {beyond(taper, MOST_TAPER, 3)} in./ft, over {MOST_TAPER} in./ft"
            faults.append(Fault("taper", sentence))
        return faults

    def faults(self, measured: Mapping[str, str], sheet: object = None) -> list[str]:
        if self.second_hand:
            return disagreement(measured)
        return self.size_faults(measured) + disagreement(measured)

    def __str__(self) -> str:
        return f"Within {self.clause}"


def allowed_apart(size: str) -> Decimal:
    """Give the most, in cm³, by which two volumes of one mold may differ."""
    return NOMINAL_VOLUME[size] * AGREEMENT / 100


def disagreement(measured: Mapping[str, str]) -> list[str]:
    """Give the fault of a mold whose two volumes are too far apart (D698 A1.5.2), or none."""
    if "linear_volume" not in measured:
        return []
    apart = equations.mold_volumes_apart(
        filled=Decimal(measured["volume"]),
        linear=Decimal(measured["linear_volume"]),
        nominal=NOMINAL_VOLUME[measured["size"]],
    )
    share = settled(apart)
    if share <= AGREEMENT:
        return []
    sentence = f"the two volumes differ by {beyond(share, AGREEMENT, 2)} % of the nominal one, over {AGREEMENT} %"
    return [Fault("volumes-disagree", sentence)]


_FOUR_INCHES = Tolerance("4.000", "0.016", "in.", INCH)
_SIX_INCHES = Tolerance("6.000", "0.026", "in.", INCH)
_HEIGHT = Tolerance("4.584", "0.018", "in.", INCH)

D698_MOLDS = MoldLimits(
    standard="D698",
    clause="D698 6.1",
    code="mold-outside-d698",
    sizes={
        "4in": MoldSize(volume=Tolerance("944", "14", "cm³"), diameter=_FOUR_INCHES, height=_HEIGHT),
        "6in": MoldSize(volume=Tolerance("2124", "25", "cm³"), diameter=_SIX_INCHES, height=_HEIGHT),
    },
)
# D558 leaves the height to follow from the volume and the diameter (Fig. 1, Note 1).
D558_MOLDS = MoldLimits(
    standard="D558",
    clause="D558 5.1",
    code="mold-outside-d558",
    sizes={"4in": MoldSize(volume=Tolerance("944", "11", "cm³"), diameter=_FOUR_INCHES, height=None)},
)
ALL_MOLD_LIMITS = (D698_MOLDS, D558_MOLDS)
