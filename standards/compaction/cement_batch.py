"""Planning a soil-cement batch: D558 7.1.2, 7.2 and 8.1.4. A plan is advice, and never holds up the result."""

from decimal import Decimal

from standards.declaration import Choice, Number, Output, Section, Table
from standards.rounding import EXACT, TENTH, WHOLE, plain
from standards.sheet import Sheet

LEAST_BATCH = {"A": Decimal(2700), "B": Decimal(5000)}  # g, 7.1.2 and 8.1.4
TREATMENTS = {"replace": "Replaced", "scalp": "Scalped"}
SIEVES = (("retained_3_4", "19.0"), ("retained_1_2", "12.5"), ("retained_3_8", "9.5"), ("retained_no4", "4.75"))
FOR_B = ("procedure", "B")

OVERSIZE_TREATMENT = Choice("oversize_treatment", "Oversize", TREATMENTS, "replace", shown_when=FOR_B, printed=False)
PLANNER = Section(
    "Batch planner",
    (
        Number("first_water_content", "First water content", "%", "0", "60", help="4 to 6 % below the likely optimum"),
        Number("water_increment", "Increment", "%", "0.5", "5", help="2 % if blank"),
        Number("increments", "Points", "", "1", "10", help="5 if blank"),
        Number("batch_mass", "Dry soil", "g", "500", "100000", help="2,700 g for A, 5,000 g for B, if blank"),
        Number("soil_water_content", "Water in the fines", "%", "0", "60", help="As they are weighed out"),
        Number("gravel_absorption", "Gravel's absorption", "%", "0", "20", shown_when=FOR_B),
        Number("retained_1_2", "Retained on ½ in.", "%", "0", "100", shown_when=FOR_B),
        Number("retained_3_8", "Retained on ⅜ in.", "%", "0", "100", shown_when=FOR_B),
        Table(
            "batch",
            "Masses to weigh out",
            "Point",
            (
                Output("water_content", "Water content", "%", TENTH, key=True),
                Output("soil", "Soil passing No. 4", "g", WHOLE),
                Output("gravel", "Gravel, surface-dry", "g", WHOLE),
                Output("cement", "Cement", "g", TENTH),
                Output("water", "Water, for a fresh batch", "g", WHOLE, key=True),
                Output("added_water", "Water, added to the last", "g", WHOLE, key=True),
            ),
            count=0,
            derived=True,
        ),
        Table(
            "gradation",
            "Gradation of the batch",
            "Sieve",
            (
                Output("sieve", "Opening", "mm", EXACT, key=True),
                Output("passing", "Passing, in the sample", "%", TENTH),
                Output("corrected_passing", "Passing, in the batch", "%", TENTH),
                Output("cumulative_mass", "Dry mass passing", "g", WHOLE, key=True),
            ),
            count=0,
            derived=True,
        ),
    ),
    folded=True,
    printed=False,
)
PLAN_ONLY = {entry.name for entry in PLANNER.entries}


def excuse_plan(sheet: Sheet) -> None:
    for finding in sheet.answer.errors:
        if finding.field in PLAN_ONLY:
            finding.level = "note"


def plan_batch(sheet: Sheet, tin_mass: Decimal) -> None:
    procedure = sheet.text("procedure")
    if any(finding.field in PLAN_ONLY and finding.code != "number-read-as" for finding in sheet.answer.findings):
        return
    mass = sheet.number("batch_mass") or LEAST_BATCH[procedure]
    if mass < LEAST_BATCH[procedure]:
        message = f"Method {procedure} starts with about {LEAST_BATCH[procedure]:,} g of soil or more."
        sheet.note("batch-too-small", "7.1.2" if procedure == "A" else "8.1.4", "batch_mass", message)
    fines = _grade(sheet, mass) if procedure == "B" else Decimal(1)
    first, cement_content = sheet.number("first_water_content"), sheet.number("cement_content")
    if fines is None or first is None or cement_content is None:
        return
    step = sheet.number("water_increment") or Decimal(2)
    in_fines = mass * fines * (sheet.number("soil_water_content") or 0) / 100
    in_gravel = mass * (1 - fines) * (sheet.number("gravel_absorption") or 0) / 100
    cement = mass * cement_content / 100
    solids = left = mass + cement
    if (held := 100 * (in_fines + in_gravel) / solids) > first:
        message = f"The mixture holds {TENTH(held)} % of water already. Dry the soil, or start wetter."
        sheet.note("batch-too-wet", "7.2.2", "first_water_content", message)
        return
    for index in range(int(sheet.number("increments") or 5)):
        row, target = sheet.add_row("batch"), first + index * step
        row.put_number("water_content", target)
        row.put_number("soil", mass * fines + in_fines)
        if procedure == "B":
            row.put_number("gravel", mass * (1 - fines) + in_gravel)
        row.put_number("cement", cement)
        formula = f"{plain(target)} / 100 × {plain(solids)} − {plain(in_fines + in_gravel)}"
        row.put_number("water", target / 100 * solids - in_fines - in_gravel, formula, "7.2.2")
        # The mixture is used again, less what went into the tin (7.2.8).
        if index and (left := left - tin_mass / (1 + (target - step) / 100)) > 0:
            row.put_number("added_water", step / 100 * left, f"{plain(step)} / 100 × {plain(left)}", "7.2.9")


def _grade(sheet: Sheet, mass: Decimal) -> Decimal | None:
    """Method B's gradation, and the share of the batch that passes No. 4.

    The text of 8.1.4 keeps that share as it is in the sample, by putting finer gravel in place of the oversize.
    The table under it drops the oversize, so every fraction grows.
    """
    passing = {size: 100 - share for name, size in SIEVES if (share := sheet.number(name)) is not None}
    top, fines = passing.get("19.0"), passing.get("4.75")
    if not top or fines is None:
        return None
    if sorted(passing.values(), reverse=True) != list(passing.values()):
        if sheet.given("retained_1_2") and not sheet.has_errors:
            sheet.note(
                "batch-gradation",
                "8.1.4",
                "retained_1_2",
                "Give cumulative percentages, which grow as sieves get finer.",
            )
        return None
    for size, share in passing.items():
        if sheet.text("oversize_treatment") == "scalp":
            corrected = 100 * share / top
        elif top > fines:
            corrected = fines + (share - fines) * (100 - fines) / (top - fines)
        else:
            corrected = Decimal(100) if size == "19.0" else fines
        row = sheet.add_row("gradation")
        row.put_number("sieve", Decimal(size))
        row.put_number("passing", share)
        row.put_number("corrected_passing", corrected)
        row.put_number("cumulative_mass", mass * corrected / 100, f"{plain(mass)} × {plain(corrected)} / 100", "8.1.4")
    return corrected / 100
