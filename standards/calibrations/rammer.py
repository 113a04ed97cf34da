"""Verifying a rammer: D698 6.2 and 7.1.3, D558 5.2 and 6.1.3.

`compute` averages the drops and the face's diameters. `judge_rammer` then holds the rammer to each edition's limits,
which stand with their clauses in `rammer_limits`. `_check_each` holds the single measurements to them too.
"""

from decimal import Decimal
from statistics import mean

from standards.calibrations.fitness import conclude, fit, measure, unfit
from standards.calibrations.odd_one_out import box_of, doubt_odd_repeat, doubt_row, slips_in
from standards.calibrations.rammer_limits import (
    D1557_RAMMERS,
    RAMMER_TYPES,
    T_180_RAMMERS,
    WITH_A_DEVIATION,
    RammerLimits,
    limits_for,
)
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Choice, EquipmentLink, Flag, Method, Number, Output, Repeats, Section
from standards.families import CALIBRATION
from standards.faults import refusals
from standards.rounding import HUNDREDTH, TENTH, THOUSANDTH, WHOLE, mean_formula, plain
from standards.sheet import Sheet
from standards.tolerance import Tolerance
from standards.units import INCH, POUND, Quantity

# A measurement this far from its fellows is likely to be a slip. These are our own limits.
ODD_DROP = Decimal("0.1") * INCH  # mm
ODD_FACE = Decimal("0.02") * INCH  # mm
ODD_MASS = Decimal("0.01")  # of the nominal mass

# These say for which types of rammer a reading is shown.
MANUAL = ("rammer_type", "manual")
MACHINE = ("rammer_type", "mechanical", "sector")
SECTOR = ("rammer_type", "sector")

RAMMER_TYPE = Choice("rammer_type", "Rammer type", RAMMER_TYPES)
MASS = Number("mass", "Mass", Quantity.MASS, "1000", "10000")
DROPS = Repeats(Number("drops", "Drop", Quantity.LENGTH, "200", "600"), count=3)
FACES = Repeats(Number("face_diameters", "Face diameter", Quantity.LENGTH, "30", "80"), count=3)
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
    doubt_odd_repeat(sheet, DROPS, ODD_DROP)
    doubt_odd_repeat(sheet, FACES, ODD_FACE)
    if sheet.has_errors:
        _check_each(sheet, fit_for=[])
        return
    for name, readings in (("drop", "drops"), ("face_diameter", "face_diameters")):
        taken = sheet.numbers(readings)
        if taken:
            sheet.put_number(name, mean(taken), mean_formula(taken), "D698 6.2")
            measure(sheet, **{name: mean(taken)})
    drop = mean(sheet.numbers("drops"))
    sheet.put_number("drop_in", drop / INCH, f"{plain(drop)} / {INCH}", "D698 6.2")
    judge_rammer(sheet)
    _check_each(sheet, fit_for=sheet.answer.measured["fit_for"].split(", "))


def _check_each(sheet: Sheet, fit_for: list[str]) -> None:
    """Hold each drop and diameter to the first standard that the rammer is fit for, or else to its effort's first."""
    mass = sheet.number("mass")
    if mass is None:
        return
    candidates = limits_for(mass)
    limits = next((each for each in (*candidates, T_180_RAMMERS) if each.standard in fit_for), candidates[0])
    _check_repeats(sheet, DROPS, limits.drop, limits.clause)
    if sheet.text("rammer_type") != "sector":
        face = limits.new_face if sheet.flag("new") else limits.worn_face
        _check_repeats(sheet, FACES, face, limits.clause)


def _check_repeats(sheet: Sheet, repeats: Repeats, tolerance: Tolerance, clause: str) -> None:
    values = sheet.numbers(repeats.name)
    outside = [place for place, value in enumerate(values) if not tolerance.allows(value)]
    if not outside or (len(outside) == len(values) and not tolerance.allows(mean(values))):
        # Where they are all out, the finding on their mean says so.
        return
    for place in outside:
        (fault,) = tolerance.fault(f"One {repeats.label.lower()}", values[place])
        field = box_of(sheet, repeats.name, place)
        sheet.deviation("rammer-reading-outside", clause, field, f"{fault.rstrip('.')}.", "Measure it again.")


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
    measured = sheet.answer.measured
    judged = [(limits, limits.faults(measured)) for limits in limits_for(mass)]
    fit_for = [fit(sheet, limits.standard, limits.clause) for limits, faults in judged if not faults]
    first, first_faults = judged[0]
    if first is D1557_RAMMERS and first_faults and not T_180_RAMMERS.faults(measured):
        fit_for.append(fit(sheet, T_180_RAMMERS.standard, T_180_RAMMERS.clause))
    if not fit_for:
        _doubt_mass(sheet, first, mass)
    if first.second_hand and not fit_for and not refusals(first_faults):
        statement = f"It is outside the limits of {first.standard}: {'; '.join(first_faults).rstrip('.')}."
        sheet.deviation(first.code, first.clause, "", statement, "Repair it, or each test will have this deviation.")
        conclude(sheet, [WITH_A_DEVIATION])
        return
    for limits, faults in judged:
        if faults:
            unfit(sheet, limits.standard, limits.code, limits.clause, faults, fit_for)
    conclude(sheet, fit_for)


def _doubt_mass(sheet: Sheet, limits: RammerLimits, mass: Decimal) -> None:
    """Wear takes grams off a rammer. A mass that is far out, and one slip from right, is more likely that slip."""
    nominal = Decimal(limits.mass.nominal) * limits.mass.size
    if abs(mass - nominal) <= ODD_MASS * nominal or sheet.answer.measured.get("d2168") == "passed":
        return
    slack = Decimal(limits.mass.either_way) * limits.mass.size
    if slips := slips_in(sheet, {"mass": lambda meant: meant}, expected=nominal, slack=slack):
        doubt_row(sheet, f"The mass is far from the {WHOLE(nominal)} g of such a rammer.", slips)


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
        Section("Drop and face", (DROPS, FACES)),
        Section("Sleeve or mechanism", BY_TYPE),
        REMARKS,
    ),
    results=RESULTS,
    compute=compute,
)
