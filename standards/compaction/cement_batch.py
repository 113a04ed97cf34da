"""Planning a soil-cement batch: D558 7.1.2, 7.2 and 8.1.4. A plan is advice, and never holds up the result."""

from dataclasses import dataclass
from decimal import Decimal

from standards.compaction import equations
from standards.declaration import Choice, Number, Output, Section, Table
from standards.rounding import EXACT, TENTH, WHOLE, plain
from standards.sheet import Row, Sheet

LEAST_BATCH = {"A": Decimal(2700), "B": Decimal(5000)}  # g, 7.1.2 and 8.1.4
BATCH_CLAUSE = {"A": "7.1.2", "B": "8.1.4"}
USUAL_INCREMENT = Decimal(2)  # % of water, 7.2.9
USUAL_POINTS = 5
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


@dataclass(frozen=True)
class _Batch:
    """What a batch is made of before water is added. Masses are in g."""

    soil: Decimal  # dry, with its gravel
    cement_content: Decimal  # % of the dry soil
    fines: Decimal  # dry, passing No. 4
    gravel: Decimal  # dry
    water_in_fines: Decimal
    water_in_gravel: Decimal

    @property
    def cement(self) -> Decimal:
        return equations.percent_of(self.soil, self.cement_content)

    @property
    def solids(self) -> Decimal:
        return self.soil + self.cement

    @property
    def water(self) -> Decimal:
        return self.water_in_fines + self.water_in_gravel


def excuse_plan(sheet: Sheet) -> None:
    """An error in a reading that only the plan uses becomes a note."""
    for finding in sheet.answer.errors:
        if finding.field in PLAN_ONLY:
            finding.level = "note"


def plan_batch(sheet: Sheet, tin_mass: Decimal) -> None:
    """Give the masses to weigh out for each point. `tin_mass` is the moist soil that each tin takes, in g."""
    if any(finding.field in PLAN_ONLY and finding.code != "number-read-as" for finding in sheet.answer.findings):
        return
    batch = _batch(sheet)
    first = sheet.number("first_water_content")
    if batch is None or first is None:
        return
    held = 100 * batch.water / batch.solids
    if held > first:
        message = f"The mixture holds {TENTH(held)} % of water already."
        sheet.note("batch-too-wet", "7.2.2", "first_water_content", message, "Dry the soil, or start wetter.")
        return
    step = sheet.number("water_increment") or USUAL_INCREMENT
    solids_left = batch.solids
    for index in range(int(sheet.number("increments") or USUAL_POINTS)):
        row = sheet.add_row("batch")
        target = first + index * step
        row.put_number("water_content", target, f"{plain(first)} + {index} × {plain(step)}", "7.2.9")
        _put_fresh_batch(row, batch, target)
        if index == 0:
            continue
        # The mixture is used again, less what went into the tin (7.2.8).
        solids_left -= equations.dry_mass(tin_mass, target - step)
        if solids_left > 0:
            added = equations.water_to_add(step, solids_left, held=Decimal(0))
            row.put_number("added_water", added, f"{plain(step)} / 100 × {plain(solids_left)}", "7.2.9")


def _batch(sheet: Sheet) -> _Batch | None:
    procedure = sheet.text("procedure")
    soil = sheet.number("batch_mass") or LEAST_BATCH[procedure]
    if soil < LEAST_BATCH[procedure]:
        message = f"Method {procedure} starts with about {LEAST_BATCH[procedure]:,} g of soil or more."
        sheet.note("batch-too-small", BATCH_CLAUSE[procedure], "batch_mass", message)
    fine_share = _grade(sheet, soil) if procedure == "B" else Decimal(1)
    cement_content = sheet.number("cement_content")
    if fine_share is None or cement_content is None:
        return None
    fines = soil * fine_share
    gravel = soil * (1 - fine_share)
    return _Batch(
        soil=soil,
        cement_content=cement_content,
        fines=fines,
        gravel=gravel,
        water_in_fines=equations.percent_of(fines, sheet.number("soil_water_content") or Decimal(0)),
        water_in_gravel=equations.percent_of(gravel, sheet.number("gravel_absorption") or Decimal(0)),
    )


def _put_fresh_batch(row: Row, batch: _Batch, water_content: Decimal) -> None:
    procedure = row.sheet.text("procedure")
    formula = f"{plain(batch.fines)} + {plain(batch.water_in_fines)}"
    row.put_number("soil", batch.fines + batch.water_in_fines, formula, BATCH_CLAUSE[procedure])
    if procedure == "B":
        formula = f"{plain(batch.gravel)} + {plain(batch.water_in_gravel)}"
        row.put_number("gravel", batch.gravel + batch.water_in_gravel, formula, "8.1.4")
    row.put_number("cement", batch.cement, f"{plain(batch.soil)} × {plain(batch.cement_content)} / 100", "7.2.1")
    water = equations.water_to_add(water_content, batch.solids, held=batch.water)
    formula = f"{plain(water_content)} / 100 × {plain(batch.solids)} − {plain(batch.water)}"
    row.put_number("water", water, formula, "7.2.2")


def _grade(sheet: Sheet, mass: Decimal) -> Decimal | None:
    """Fill in Method B's gradation, and give the fraction of the batch that passes No. 4.

    The text of 8.1.4 keeps that share as it is in the sample, by putting finer gravel in place of the oversize.
    The table under it drops the oversize, so every fraction grows.
    """
    passing = {}
    for name, size in SIEVES:
        retained = sheet.number(name)
        if retained is not None:
            passing[size] = 100 - retained
    top = passing.get("19.0")
    fines = passing.get("4.75")
    if not top or fines is None:
        return None
    if sorted(passing.values(), reverse=True) != list(passing.values()):
        if sheet.given("retained_1_2") and not sheet.has_errors:
            message = "The batch plan's percentages retained do not grow as the sieves get finer."
            sheet.note("batch-gradation", "8.1.4", "retained_1_2", message, "Give cumulative percentages.")
        return None
    in_batch = {}
    for size, share in passing.items():
        if sheet.text("oversize_treatment") == "scalp":
            corrected = equations.passing_after_scalping(share, top)
            formula = f"100 × {plain(share)} / {plain(top)}"
        elif top > fines:
            corrected = equations.passing_after_replacing(share, top, fines)
            formula = (
                f"{plain(fines)} + ({plain(share)} − {plain(fines)}) × (100 − {plain(fines)}) "
                f"/ ({plain(top)} − {plain(fines)})"
            )
        elif size == "19.0":
            corrected = Decimal(100)
            formula = "All of the batch passes ¾ in."
        else:
            corrected = fines
            formula = "As in the sample, which has no gravel finer than ¾ in."
        row = sheet.add_row("gradation")
        row.put_number("sieve", Decimal(size))
        row.put_number("passing", share, f"100 − {plain(100 - share)}", "8.1.4")
        row.put_number("corrected_passing", corrected, formula, "8.1.4")
        formula = f"{plain(mass)} × {plain(corrected)} / 100"
        row.put_number("cumulative_mass", equations.percent_of(mass, corrected), formula, "8.1.4")
        in_batch[size] = corrected
    return in_batch["4.75"] / 100
