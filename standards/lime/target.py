"""How near a specimen was molded to its target. D5102 sets no tolerance, so the lab does."""

from decimal import Decimal

from standards.declaration import Number
from standards.rounding import beyond, plain, settled
from standards.sheet import Row, Sheet

UNIT_WEIGHT_TOLERANCE = Decimal(2)  # % of the target, which is our own default
WATER_TOLERANCE = Decimal(2)  # points of water content, which is our own default

TOLERANCES = (
    Number("unit_weight_tolerance", "Unit weight within", "%", "0.1", "20", printed=False),
    Number("water_tolerance", "Water within", "points", "0.1", "20", printed=False),
)


def _unit_weight_tolerance(sheet: Sheet) -> Decimal:
    return sheet.number("unit_weight_tolerance") or UNIT_WEIGHT_TOLERANCE


def _water_tolerance(sheet: Sheet) -> Decimal:
    return sheet.number("water_tolerance") or WATER_TOLERANCE


def state_tolerance(sheet: Sheet) -> None:
    limits = []
    if sheet.given("target_dry_unit_weight"):
        limits.append(f"± {_unit_weight_tolerance(sheet):f} % of the target dry unit weight")
    if sheet.given("target_water_content"):
        limits.append(f"± {_water_tolerance(sheet):f} points of the target water content")
    if limits:
        sheet.remark("Lab's tolerance", ", and ".join(limits))


def check_unit_weight(row: Row, dry: Decimal) -> None:
    """`dry` is the dry unit weight as molded, in the report's unit, in which the target is typed too."""
    target = row.sheet.as_typed("target_dry_unit_weight")
    if target is None:
        return
    share = 100 * dry / target
    row.put_number("percent_of_target", share, f"100 × {plain(dry)} / {plain(target)}", "10.4")
    tolerance = _unit_weight_tolerance(row.sheet)
    if settled(abs(share - 100)) > tolerance:
        shown = beyond(share, 100 + tolerance.copy_sign(share - 100))
        statement = f"{row.label} was molded to {shown} % of the target dry unit weight, outside ± {tolerance:f} %."
        row.sheet.deviation("off-target", "10.4", row.field("mass"), statement)


def check_water(row: Row, water: Decimal) -> None:
    """`water` is the water content as molded, in %."""
    target = row.sheet.number("target_water_content")
    if target is None:
        return
    offset = water - target
    row.put_number("water_offset", offset, f"{plain(water)} − {plain(target)}", "10.4")
    tolerance = _water_tolerance(row.sheet)
    if settled(abs(offset)) > tolerance:
        side = "wet" if offset > 0 else "dry"
        statement = (
            f"{row.label} was molded {beyond(abs(offset), tolerance)} points {side} of the target water content, "
            f"outside ± {tolerance:f}."
        )
        name = "water_content" if row.given("water_content") else "tare_and_dry"
        row.sheet.deviation("off-target", "10.4", row.field(name), statement)
