"""Verifying a rammer: D698 6.2 and 7.1.3, D558 5.2 and 6.1.3.

`compute` averages the drops and the face's diameters. `judge_rammer` then holds the rammer to each edition's limits,
which stand with their clauses in `rammer_limits`.
"""

from statistics import mean

from standards.calibrations.fitness import conclude, fit, measure, unfit
from standards.calibrations.rammer_limits import RAMMER_TYPES, limits_for
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Choice, EquipmentLink, Flag, Method, Number, Output, Repeats, Section
from standards.families import CALIBRATION
from standards.rounding import HUNDREDTH, TENTH, THOUSANDTH, WHOLE, mean_formula, plain
from standards.sheet import Sheet
from standards.units import INCH, POUND, Quantity

# These say for which types of rammer a reading is shown.
MANUAL = ("rammer_type", "manual")
MACHINE = ("rammer_type", "mechanical", "sector")
SECTOR = ("rammer_type", "sector")

RAMMER_TYPE = Choice("rammer_type", "Rammer type", RAMMER_TYPES)
MASS = Number("mass", "Mass", Quantity.MASS, "1000", "10000")
BY_TYPE = (
    Number("vent_count", "Vents at each end", "", "0", "100", shown_when=MANUAL),
    Number("vent_diameter", "Smallest vent", Quantity.LENGTH, "1", "40", shown_when=MANUAL),
    Number("vent_offset", "Vent centres from end", Quantity.LENGTH, "2", "100", shown_when=MANUAL),
    Choice("sleeve", "Free fall, vents at 90°", {"sound": "Yes", "faulty": "No"}, shown_when=MANUAL),
    Number("clearance", "Clearance from mold", Quantity.LENGTH, "0", "15", shown_when=MACHINE),
    Choice("d2168", "D2168 comparison", {"passed": "Passed", "failed": "Failed"}, shown_when=MACHINE),
    Number("sector_radius", "Sector radius", Quantity.LENGTH, "30", "100", shown_when=SECTOR),
    Number("sector_angle", "Sector angle", "°", "10", "180", shown_when=SECTOR),
)
RESULTS = (
    Output("mass", "Mass", "g", WHOLE, key=True),
    Output("drop", "Drop", "mm", TENTH, key=True),
    Output("face_diameter", "Face diameter", "mm", HUNDREDTH),
    Output("mass_lb", "Mass in pounds", "lb", THOUSANDTH),
    Output("drop_in", "Drop in inches", "in.", THOUSANDTH),
)


def compute(sheet: Sheet) -> None:
    for name in ("rammer_type", "mass", "drops"):
        sheet.needed_for_result(name)
    kind = sheet.text("rammer_type")
    if kind != "sector":
        sheet.needed_to_submit("face_diameters")
    for reading in BY_TYPE:
        if kind in reading.shown_when:
            sheet.needed_to_submit(reading.name)
    if sheet.has_errors:
        return
    for name, readings in (("drop", "drops"), ("face_diameter", "face_diameters")):
        taken = sheet.numbers(readings)
        if taken:
            sheet.put_number(name, mean(taken), mean_formula(taken), "D698 6.2")
            measure(sheet, **{name: mean(taken)})
    drop = mean(sheet.numbers("drops"))
    sheet.put_number("drop_in", drop / INCH, f"{plain(drop)} / {INCH}", "D698 6.2")
    judge_rammer(sheet)


def judge_rammer(sheet: Sheet) -> None:
    """Say which standards the rammer is fit for."""
    kind = sheet.text("rammer_type")
    mass = sheet.number("mass")
    assert mass is not None
    sheet.put_number("mass", mass, "As weighed", "D698 6.2")
    sheet.put_number("mass_lb", mass / POUND, f"{plain(mass)} / {POUND}", "D698 6.2")
    measure(sheet, type=kind, mass=mass)
    if sheet.flag("new"):
        measure(sheet, new="yes")
    for reading in BY_TYPE:
        if kind not in reading.shown_when:
            continue
        if isinstance(reading, Number):
            measure(sheet, **{reading.name: sheet.number(reading.name)})
        else:
            measure(sheet, **{reading.name: sheet.text(reading.name)})
    fit_for = []
    for limits in limits_for(mass):
        faults = limits.faults(sheet.answer.measured)
        if faults:
            unfit(sheet, limits.standard, limits.code, limits.clause, faults)
        else:
            fit_for.append(fit(sheet, limits.standard, limits.clause))
    conclude(sheet, fit_for)


NEW = Flag("new", "The rammer is new")

RAMMER_CALIBRATION = Method(
    id="rammer-calibration",
    name="Rammer calibration",
    title="Verification of a rammer",
    standard="ASTM D698, D558 and D1557",
    kind="calibration",
    family=CALIBRATION,
    calibrates=("rammer",),
    sections=(
        Section(
            "Set-up",
            (
                CALIBRATED_ON,
                RAMMER_TYPE,
                EquipmentLink("balance", "Balance", "balance", used_on="calibrated_on"),
                EquipmentLink("caliper", "Caliper", "caliper", used_on="calibrated_on"),
                MASS,
                NEW,
            ),
        ),
        Section(
            "Drop and face",
            (
                Repeats(Number("drops", "Drop", Quantity.LENGTH, "200", "600"), count=3),
                Repeats(Number("face_diameters", "Face diameter", Quantity.LENGTH, "30", "80"), count=3),
            ),
        ),
        Section("Sleeve or mechanism", BY_TYPE),
        REMARKS,
    ),
    results=RESULTS,
    compute=compute,
)
