"""The soil, lime and water for a lime study: D5102 10.2.

Lime content is a share of the dry soil. The target unit weight and water content are those of soil and lime together.
"""

from dataclasses import replace
from decimal import Decimal

from standards.common_readings import CLASSIFICATION
from standards.compaction.readings import POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import Method, Number, Output, Repeats, Section, Table
from standards.families import BATCH_PLAN
from standards.lime.d5102 import LIME_SOURCE, LIME_TYPE, PROCEDURE, TARGETS
from standards.lime.specimen import (
    DIAMETER,
    HEIGHT,
    LEAST_DIAMETER,
    SLENDEREST,
    SPECIMENS,
    SQUATTEST,
    UNIT_WEIGHT_FACTOR,
)
from standards.rounding import EXACT, TENTH, WHOLE, plain, within
from standards.sheet import Sheet
from standards.units import PI

SPARE = Decimal("1.1")
D698_MOLD = (Decimal("101.6"), Decimal("116.43"))  # mm


def compute(sheet: Sheet) -> None:
    for name in ("procedure", "lime_contents", "ages"):
        sheet.needed_for_result(name)
    contents, ages, replicates = (
        sheet.numbers("lime_contents"),
        sheet.numbers("ages"),
        sheet.needed_number("replicates"),
    )
    for name, values in (("lime_contents", contents), ("ages", ages)):
        if len(set(values)) < len(values):
            sheet.impossible(name, "one of these is there twice.")
        elif name == "ages" and any(value % 1 for value in values):
            sheet.impossible(name, "give whole numbers.")
    sheet.needed_for_result("target_dry_unit_weight")
    typed, water = sheet.as_typed("target_dry_unit_weight"), sheet.needed_number("target_water_content")
    moisture, volume = sheet.needed_number("soil_water_content"), _volume(sheet)
    if sheet.has_errors or typed is None or water is None or moisture is None or volume is None or replicates is None:
        return
    share, factor = sheet.number("percent_of_target") or Decimal(100), UNIT_WEIGHT_FACTOR.of(sheet.units)
    weight, count = typed * share / 100, len(ages) * replicates
    solids = weight / factor * volume
    sheet.put_number("dry_unit_weight", weight, f"{plain(typed)} × {plain(share)} / 100", "10.2")
    sheet.put_number(
        "specimen_mass",
        solids * (1 + water / 100),
        f"{plain(weight)} / {factor} × {plain(volume)} × (1 + {water:f} / 100)",
        "10.2",
    )
    sheet.put_number("specimens", count * len(contents), f"{len(contents)} × {len(ages)} × {replicates:f}", "10.2")
    totals = {"soil": Decimal(0), "lime": Decimal(0)}
    for content in sorted(contents):
        row, soil = sheet.add_row("batches"), solids / (1 + content / 100)
        each = {
            "soil": (soil * (1 + moisture / 100), f"{plain(soil)} × (1 + {moisture:f} / 100)"),
            "lime": (solids - soil, f"{plain(soil)} × {content:f} / 100"),
            "water": (
                (solids * water - soil * moisture) / 100,
                f"({plain(solids)} × {water:f} − {plain(soil)} × {moisture:f}) / 100",
            ),
        }
        if each["water"][0] < 0 and not sheet.has_errors:
            sheet.impossible("soil_water_content", "the soil is wetter than the target. Dry it first.")
        row.put_number("lime_content", content)
        row.put_number("specimens", count)
        for name, (mass, formula) in each.items():
            row.put_number(f"{name}_each", mass, formula, "10.2")
            row.put_number(name, SPARE * count * mass, f"{SPARE} × {count:f} × {plain(mass)}", "10.2")
        totals = {name: total + SPARE * count * each[name][0] for name, total in totals.items()}
    for name, total in totals.items():
        sheet.put_number(name, total, "The sum of the batches", "10.2")


def _volume(sheet: Sheet) -> Decimal | None:
    """Of one specimen, in cm³."""
    diameter: Decimal | None
    height: Decimal | None
    if sheet.text("procedure") == "B" and not sheet.given("diameter", "height"):
        diameter, height = D698_MOLD
    else:
        diameter, height = sheet.needed_number("diameter"), sheet.needed_number("height")
    if diameter is None or height is None:
        return None
    if sheet.text("procedure") == "A" and not (
        within(height / diameter, SQUATTEST, SLENDEREST) and diameter >= LEAST_DIAMETER
    ):
        message = "Procedure A needs specimens of 50 mm or more, 2.00 to 2.50 times as high as they are wide."
        sheet.deviation("height-to-diameter", "6.3.1", "height", message)
    return PI * diameter**2 * height / 4000


BATCHES = Table(
    "batches",
    "Batches",
    "Batch",
    (
        Output("lime_content", "Lime content", "%", EXACT, key=True),
        Output("specimens", "Specimens", "", WHOLE),
        Output("soil_each", "Moist soil, for one", "g", TENTH),
        Output("lime_each", "Lime, for one", "g", TENTH),
        Output("water_each", "Water, for one", "g", TENTH),
        Output("soil", "Moist soil, batch + 10 %", "g", WHOLE, key=True),
        Output("lime", "Lime, batch + 10 %", "g", TENTH, key=True),
        Output("water", "Water, batch + 10 %", "g", WHOLE, key=True),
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
                Repeats(Number("lime_contents", "Lime content", "%", "0", "30"), 4, most=8),
                Repeats(Number("ages", "Age", "days", "0", "3650"), 3, most=6),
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
        Output("specimen_mass", "Each specimen", "g", WHOLE, key=True),
        Output("soil", "Moist soil in all", "g", WHOLE, key=True),
        Output("lime", "Lime in all", "g", WHOLE, key=True),
        Output("specimens", "Specimens", "", WHOLE),
    ),
    compute=compute,
)
