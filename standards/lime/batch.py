"""The soil, lime and water for a lime study: D5102 10.2.

Lime content is a share of the dry soil. The target unit weight and water content are those of soil and lime together.
The clause prints no equations. Ours are `specimen_volume`, `dry_soil_in_mixture`, `moist_mass` and `water_to_add`,
in `equations`.
"""

from dataclasses import replace
from decimal import Decimal

from standards.common_readings import CLASSIFICATION
from standards.compaction.readings import POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import Method, Number, Output, Repeats, Section, Table
from standards.families import BATCH_PLAN
from standards.lime import equations
from standards.lime.d5102 import LIME_SOURCE, LIME_TYPE, PROCEDURE, TARGETS
from standards.lime.specimen import LEAST_DIAMETER, UNIT_WEIGHT_FACTOR, suits_procedure_a
from standards.lime.specimen_readings import DIAMETER, HEIGHT, SPECIMENS
from standards.rounding import EXACT, TENTH, WHOLE, plain
from standards.sheet import Row, Sheet

SPARE = Decimal("1.1")  # times what the specimens need, 10.2
D698_MOLD = (Decimal("101.6"), Decimal("116.43"))  # mm, the diameter and height of the 4 in. mold


def compute(sheet: Sheet) -> None:
    for name in ("procedure", "lime_contents", "ages"):
        sheet.needed_for_result(name)
    replicates = sheet.needed_number("replicates")
    _check_lists(sheet)
    sheet.needed_for_result("target_dry_unit_weight")
    target = sheet.as_typed("target_dry_unit_weight")
    target_water = sheet.needed_number("target_water_content")
    soil_water = sheet.needed_number("soil_water_content")
    volume = _volume(sheet)
    if (
        sheet.has_errors
        or target is None
        or target_water is None
        or soil_water is None
        or volume is None
        or replicates is None
    ):
        return

    share = sheet.number("percent_of_target") or Decimal(100)
    unit_weight = target * share / 100
    sheet.put_number("dry_unit_weight", unit_weight, f"{plain(target)} × {plain(share)} / 100", "10.2")

    factor = UNIT_WEIGHT_FACTOR.of(sheet.units)
    solids = unit_weight / factor * volume
    specimen_mass = equations.moist_mass(dry=solids, water_content=target_water)
    formula = f"{plain(unit_weight)} / {factor} × {plain(volume)} × (1 + {target_water:f} / 100)"
    sheet.put_number("specimen_mass", specimen_mass, formula, "10.2")

    contents = sorted(sheet.numbers("lime_contents"))
    ages = sheet.numbers("ages")
    count = len(ages) * replicates
    sheet.put_number("specimens", count * len(contents), f"{len(contents)} × {len(ages)} × {replicates:f}", "10.2")

    all_soil = Decimal(0)
    all_lime = Decimal(0)
    for content in contents:
        row = sheet.add_row("batches")
        row.put_number("lime_content", content)
        row.put_number("specimens", count, f"{len(ages)} × {replicates:f}", "10.2")
        dry_soil = equations.dry_soil_in_mixture(solids=solids, lime_content=content)

        soil = equations.moist_mass(dry=dry_soil, water_content=soil_water)
        all_soil += _put_ingredient(row, "soil", soil, f"{plain(dry_soil)} × (1 + {soil_water:f} / 100)", count)

        lime = solids - dry_soil
        all_lime += _put_ingredient(row, "lime", lime, f"{plain(dry_soil)} × {content:f} / 100", count)

        water = equations.water_to_add(
            solids=solids, target_water=target_water, dry_soil=dry_soil, soil_water=soil_water
        )
        formula = f"({plain(solids)} × {target_water:f} − {plain(dry_soil)} × {soil_water:f}) / 100"
        _put_ingredient(row, "water", water, formula, count)
        if water < 0 and not sheet.has_errors:
            sheet.impossible("soil_water_content", "the soil is wetter than the target. Dry it first.")
    sheet.put_number("soil", all_soil, "The sum of the batches", "10.2")
    sheet.put_number("lime", all_lime, "The sum of the batches", "10.2")


def _check_lists(sheet: Sheet) -> None:
    for name in ("lime_contents", "ages"):
        values = sheet.numbers(name)
        if len(set(values)) < len(values):
            sheet.impossible(name, "one of these is there twice.")
        elif name == "ages" and any(value % 1 for value in values):
            sheet.impossible(name, "give whole numbers.")


def _put_ingredient(row: Row, name: str, for_one: Decimal, formula: str, count: Decimal) -> Decimal:
    """Show an ingredient's mass in g for one specimen and for a batch of `count`, and give the batch's."""
    for_batch = SPARE * count * for_one
    row.put_number(f"{name}_each", for_one, formula, "10.2")
    row.put_number(name, for_batch, f"{SPARE} × {count:f} × {plain(for_one)}", "10.2")
    return for_batch


def _volume(sheet: Sheet) -> Decimal | None:
    """Give the volume of one specimen, in cm³."""
    diameter: Decimal | None
    height: Decimal | None
    if sheet.text("procedure") == "B" and not sheet.given("diameter", "height"):
        diameter, height = D698_MOLD
    else:
        diameter = sheet.needed_number("diameter")
        height = sheet.needed_number("height")
    if diameter is None or height is None:
        return None
    is_fit_for_a = suits_procedure_a(height / diameter) and diameter >= LEAST_DIAMETER
    if sheet.text("procedure") == "A" and not is_fit_for_a:
        message = "Procedure A needs specimens of 50 mm or more, 2.00 to 2.50 times as high as they are wide."
        sheet.deviation("height-to-diameter", "6.3.1", "height", message)
    return equations.specimen_volume(diameter=diameter, height=height)


BATCHES = Table(
    "batches",
    "Batches",
    "Batch",
    (
        Output("lime_content", "Lime content", "%", EXACT, key=True),
        Output("specimens", "Specimens", "", WHOLE),
        Output("soil_each", "Moist soil for one specimen", "g", TENTH),
        Output("lime_each", "Lime for one specimen", "g", TENTH),
        Output("water_each", "Water to add for one specimen", "g", TENTH),
        Output("soil", "Moist soil, batch + 10 %", "g", WHOLE, key=True),
        Output("lime", "Lime, batch + 10 %", "g", TENTH, key=True),
        Output("water", "Water to add, batch + 10 %", "g", WHOLE, key=True),
    ),
    count=0,
    derived=True,
)

LIME_BATCH = Method(
    id="d5102-batch",
    name="Lime study",
    title="Batch sheet for a lime study",
    standard="ASTM D5102-09",
    family=BATCH_PLAN,
    kind="plan",
    sections=(
        Section(
            "Plan",
            (
                PROCEDURE,
                replace(LIME_TYPE, needed=True),
                replace(LIME_SOURCE, needed=True),
                CLASSIFICATION,
                Repeats(Number("lime_contents", "Lime content", "%", "0", "30"), count=4, most=8),
                Repeats(Number("ages", "Age", "days", "0", "3650"), count=3, most=6),
                Number("replicates", "Specimens at each age", "", "1", str(SPECIMENS.most), whole=True),
                Number("soil_water_content", "Water in the soil now", "%", "0", "80"),
                *TARGETS,
                Number("percent_of_target", "Share of that unit weight", "%", "70", "110", help="100 % if blank"),
                replace(DIAMETER, help="For B, D698's 4 in. mold if blank"),
                HEIGHT,
                BATCHES,
            ),
        ),
    ),
    results=(
        Output("dry_unit_weight", "Dry unit weight", UNIT_WEIGHT, POINT_ROUNDING, key=True),
        Output("specimen_mass", "Mass of each specimen", "g", WHOLE, key=True),
        Output("soil", "Moist soil in all", "g", WHOLE, key=True),
        Output("lime", "Lime in all", "g", WHOLE, key=True),
        Output("specimens", "Specimens", "", WHOLE),
    ),
    compute=compute,
)
