"""Whether a sand cone's hole, and the specimen dried from it, are large enough. Every limit here is second-hand."""

from decimal import Decimal
from typing import NamedTuple

from standards.declaration import Choice
from standards.rounding import beyond, settled
from standards.sheet import Row
from standards.water_content.tins import moist_mass


class Size(NamedTuple):
    name: str
    hole: Decimal  # cm³ at the least, D1556
    specimen: Decimal  # g of moist soil at the least, D2216 Method A


ANY_SOIL = Size("", hole=Decimal(710), specimen=Decimal(20))
# D2216 lists neither ½ in. nor 1 in., so each takes the mass of the size below it.
SIZES = {
    "no4": Size("No. 4 (4.75 mm)", hole=Decimal(1415), specimen=Decimal(20)),
    "9.5mm": Size("⅜ in. (9.5 mm)", hole=Decimal(1415), specimen=Decimal(50)),
    "12.5mm": Size("½ in. (12.5 mm)", hole=Decimal(1415), specimen=Decimal(50)),
    "19mm": Size("¾ in. (19 mm)", hole=Decimal(2125), specimen=Decimal(250)),
    "25mm": Size("1 in. (25 mm)", hole=Decimal(2125), specimen=Decimal(250)),
    "37.5mm": Size("1½ in. (37.5 mm)", hole=Decimal(2830), specimen=Decimal(1000)),
}
LARGEST_PARTICLE = Choice(
    "largest_particle", "Largest particle", {key: size.name for key, size in SIZES.items()}, carried=True
)


def _size(row: Row) -> Size:
    return SIZES.get(row.text(LARGEST_PARTICLE.name), ANY_SOIL)


def _soil(size: Size) -> str:
    if size is ANY_SOIL:
        return "any soil"
    return f"soil with particles up to {size.name}"


def check_hole(row: Row, volume: Decimal) -> None:
    """Compare the hole's volume, in cm³, with the least for the soil's largest particle."""
    size = _size(row)
    if settled(volume) < size.hole:
        shown = Decimal(beyond(volume, size.hole, places=0))
        statement = f"{row.label}: the hole is {shown:,f} cm³, and {_soil(size)} needs at least {size.hole:,} cm³."
        row.sheet.deviation("hole-too-small", "D1556", row.field("sand_after"), statement, "Dig a larger one.")


def check_specimen(row: Row) -> None:
    """Compare the moist soil in the tin with the least for the soil's largest particle."""
    size = _size(row)
    mass = moist_mass(row)
    if mass is not None and 0 < mass < size.specimen:
        statement = (
            f"{row.label}: the water content is from {mass:f} g of moist soil, "
            f"and {_soil(size)} needs at least {size.specimen:,} g."
        )
        row.sheet.deviation("specimen-too-small", "D2216", row.field("tare_and_wet"), statement, "Take more.")
