"""Water content by oven drying (D2216), for every method that weighs a tin."""

from decimal import Decimal

from standards.declaration import Number, Output, Tin
from standards.rounding import TENTH, plain
from standards.sheet import Row
from standards.water_content import equations

TIN = Tin("tin", "Tin number")
TIN_MASSES = (
    Number("tare", "Tare", "g", "0", "20000"),
    Number("tare_and_wet", "Tare and wet soil", "g", "10", "80000"),
    Number("tare_and_dry", "Tare and dry soil", "g", "10", "80000"),
)
TIN_NAMES = tuple(reading.name for reading in TIN_MASSES)
WATER_CONTENT = Output("water_content", "Water content", "%", TENTH, key=True)

WETTEST = Decimal(2000)  # %, beyond any peat


def weigh_tin(
    row: Row, output: str = "water_content", clause: str = "D2216", into: Row | None = None, prefix: str = ""
) -> Decimal | None:
    """The water content of the row's tin, in %. It is shown as `output`, in this row or else in `into`."""
    tare = row.needed_number(f"{prefix}tare")
    wet = row.needed_number(f"{prefix}tare_and_wet")
    dry = row.needed_number(f"{prefix}tare_and_dry")
    if wet is not None and dry is not None and dry > wet:
        row.impossible(f"{prefix}tare_and_dry", "the dry mass is above the wet mass. Were the two swapped?")
        return None
    heavier = wet if dry is None else dry
    if tare is not None and heavier is not None and tare >= heavier:
        row.impossible(f"{prefix}tare", "the tare is not lighter than the tare with soil in it. Check both.")
        return None
    if tare is None or wet is None or dry is None:
        return None
    water_content = equations.water_content(tare=tare, tare_and_wet=wet, tare_and_dry=dry)
    if water_content > WETTEST:
        row.impossible(f"{prefix}tare_and_dry", "this leaves almost no dry soil. Check it against the tare.")
        return None
    formula = f"100 × ({plain(wet)} − {plain(dry)}) / ({plain(dry)} − {plain(tare)})"
    (into or row).put_number(output, water_content, formula, clause)
    return water_content


def given_or_weighed(row: Row, name: str = "water_content", clause: str = "D2216", prefix: str = "") -> Decimal | None:
    """A water content that is typed, or else its tin's. A tare alone is no conflict: tins are weighed beforehand."""
    if not row.given(name):
        return weigh_tin(row, name, clause, prefix=prefix)
    if row.given(f"{prefix}tare_and_wet", f"{prefix}tare_and_dry"):
        row.given_twice(name, "the tin's masses")
        return None
    given = row.number(name)
    if given is not None:
        row.put_number(name, given)
    return given


def moist_mass(row: Row, prefix: str = "") -> Decimal | None:
    """The mass of the moist soil in the row's tin, in g."""
    tare = row.number(f"{prefix}tare")
    wet = row.number(f"{prefix}tare_and_wet")
    if tare is None or wet is None:
        return None
    return wet - tare
