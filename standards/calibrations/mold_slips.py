"""The reading of a mold's calibration that is most likely to be a slip."""

from collections.abc import Sequence
from decimal import Decimal

from standards.calibrations.mold_limits import D698_MOLDS, NOMINAL_VOLUME, SIZES, allowed_apart
from standards.calibrations.odd_one_out import Outcome, doubt_odd_repeat, doubt_row, odd_one, slips_in, unconfirmed
from standards.declaration import Repeats
from standards.rounding import TENTH, plain, settled
from standards.sheet import Row, Sheet
from standards.units import Quantity
from standards.water import water_at

# These are our own limits.
ODD_DIMENSION = Decimal("0.635")  # mm (0.025 in.) from its fellows, which is more than a mold is out of round
WIDEST_SCATTER = Decimal("0.9144")  # mm (0.036 in.), the whole width of the tolerance on a mold's height
ODD_FILLING = Decimal(1)  # % of the nominal volume, by which fillings that agree may miss the measured volume


def doubt_size(sheet: Sheet, volume: Decimal) -> None:
    nearest = min(NOMINAL_VOLUME, key=lambda size: abs(NOMINAL_VOLUME[size] - volume))
    if nearest != sheet.text("size") and D698_MOLDS.sizes[nearest].volume.allows(volume):
        sheet.suspect("size", f"{TENTH(volume)} cm³ is the volume of the {SIZES[nearest]} mold.")


def doubt_dimension(sheet: Sheet, dimension: Repeats) -> bool:
    """Point at the one measurement that is unlike the rest, or else at all if they scatter. Say whether it did."""
    if doubt_odd_repeat(sheet, dimension, ODD_DIMENSION):
        return True
    values = sheet.numbers(dimension.name)
    if not values or settled(max(values) - min(values)) <= WIDEST_SCATTER:
        return False
    unit = sheet.units.of(Quantity.LENGTH)
    span = f"{plain(min(values) / unit.size)} to {plain(max(values) / unit.size)} {unit.symbol}"
    why = f"{dimension.label}: the measurements run from {span}, which is more than a sound mold varies."
    sheet.suspect(dimension.name, why, "Measure it again, and look for a dent.")
    return True


def doubt_filling(sheet: Sheet, volumes: Sequence[Decimal], linear: Decimal | None) -> None:
    """Point at a filling that the others outvote, or that alone misses the volume by measurement."""
    size = sheet.text("size")
    rows = sheet.rows("fillings")
    allowed = allowed_apart(size)
    odd = odd_one(volumes, allowed) or _alone_in_missing(volumes, linear, size)
    if odd is None:
        return
    place, expected = odd
    why = f"{rows[place].label} gives {TENTH(volumes[place])} cm³, where the other readings give {TENTH(expected)} cm³."
    doubt_row(rows[place], why, _slips(rows[place], rows, expected, slack=allowed / 2))


def _alone_in_missing(volumes: Sequence[Decimal], linear: Decimal | None, size: str) -> tuple[int, Decimal] | None:
    if linear is None or not D698_MOLDS.sizes[size].volume.allows(linear):
        return None
    allowed = allowed_apart(size)
    missing = [place for place, volume in enumerate(volumes) if abs(volume - linear) > allowed]
    if len(missing) != 1:
        return None
    (place,) = missing
    do_disagree = max(volumes) - min(volumes) > allowed
    if do_disagree or 100 * abs(volumes[place] - linear) > ODD_FILLING * NOMINAL_VOLUME[size]:
        return place, linear
    return None


def _slips(row: Row, rows: Sequence[Row], expected: Decimal, slack: Decimal) -> dict[str, str]:
    empty = row.number("empty")
    full = row.number("full")
    temperature = row.number("temperature")
    assert empty is not None
    assert full is not None
    assert temperature is not None
    density = water_at(temperature).density
    outcomes: dict[str, Outcome] = {
        "empty": lambda mass: (full - mass) / density,
        "full": lambda mass: (mass - empty) / density,
    }
    return slips_in(row, unconfirmed(row, rows, outcomes), expected=expected, slack=slack)
