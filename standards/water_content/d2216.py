"""Water content by oven drying, as a test of its own: ASTM D2216. We do not hold the text, so no clause is cited.

Subject                        Carried out by
Least mass of a specimen       _check_mass
The balance                    tin_balance.WeighsTins
Drying temperature             _check_temperature
Drying to a constant mass      constant_mass.check_constant_mass
Each specimen's water content  tins.weigh_tin, equations.water_content
Their mean, to 1 % or 0.1 %    compute
"""

from decimal import Decimal
from statistics import mean

from standards import families
from standards.common_readings import OVEN, REMARKS, TESTED_ON
from standards.declaration import AgsRows, Choice, EquipmentLink, Method, Number, Output, Section, Table, Text
from standards.rounding import EXACT, TENTH, WHOLE, mean_formula, plain, within
from standards.sheet import Row, Sheet
from standards.water_content.constant_mass import (
    EARLIER_DRY,
    FURTHER_LOSS,
    LOSS_LIMIT,
    LOSS_LIMIT_FOR_A,
    check_constant_mass,
)
from standards.water_content.suspects import doubt_tins
from standards.water_content.tin_balance import WeighsTins
from standards.water_content.tins import TIN, TIN_MASSES, WATER_CONTENT, moist_mass, weigh_tin

STEPS = {"A": WHOLE, "B": TENTH}
SIZES = {"no10": "No. 10 (2 mm)", "no4": "No. 4 (4.75 mm)", "9.5mm": "9.5 mm", "19mm": "19 mm", "37.5mm": "37.5 mm"}
LEAST_MASS = {  # g of moist soil, by the largest particle
    "A": {"no10": 20, "no4": 20, "9.5mm": 50, "19mm": 250, "37.5mm": 1000},
    "B": {"no10": 20, "no4": 100, "9.5mm": 500, "19mm": 2500, "37.5mm": 10000},
}
OVEN_TEMPERATURE = Decimal(110)  # °C
OVEN_TOLERANCE = Decimal(5)  # °C either way
BALANCE = EquipmentLink("balance", "Balance", "balance", needed=True, requirement=WeighsTins("specimens"))


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("procedure")
    sheet.needed_for_result("specimens")
    procedure = sheet.text("procedure")
    least = LEAST_MASS.get(procedure, {}).get(sheet.text("largest_particle"))
    tins = {}
    for row in sheet.rows("specimens"):
        _check_mass(row, procedure, least)
        content = weigh_tin(row)
        if content is not None:
            tins[row] = content
    doubt_tins(sheet, tins)
    _check_temperature(sheet)
    check_constant_mass(sheet.rows("specimens"), limit=LOSS_LIMIT_FOR_A if procedure == "A" else LOSS_LIMIT)
    if not sheet.has_errors:
        contents = list(tins.values())
        sheet.put_number("water_content", mean(contents), mean_formula(contents), "D2216", rounding=STEPS[procedure])
        if least and not sheet.answer.deviations:
            sheet.passed("", f"At least {least:,} g of moist soil")


def _check_mass(row: Row, procedure: str, least: int | None) -> None:
    """Show the specimen's moist mass, and compare it with the `least` that the method allows, in g."""
    tare = row.number("tare")
    mass = moist_mass(row)
    if tare is None or mass is None or mass <= 0:
        return
    row.put_number("moist_mass", mass, f"{plain(tare + mass)} − {plain(tare)}", "D2216")
    if least and mass < least:
        message = f"{row.label} has {mass:f} g of moist soil, and Method {procedure} needs {least:,} g."
        row.sheet.deviation("specimen-too-small", "", row.field("tare_and_wet"), message, "Take more.")


def _check_temperature(sheet: Sheet) -> None:
    temperature = sheet.number("drying_temperature")
    if temperature is None:
        return
    if not within(temperature, OVEN_TEMPERATURE - OVEN_TOLERANCE, OVEN_TEMPERATURE + OVEN_TOLERANCE):
        allowed = f"{OVEN_TEMPERATURE} ± {OVEN_TOLERANCE} °C"
        message = f"The soil was dried at {temperature:f} °C, and not at {allowed}."
        sheet.deviation("drying-temperature", "", "drying_temperature", message, "Say why.")


D2216_19 = Method(
    id="d2216-19",
    name="Water content",
    title="Water content by oven drying",
    standard="ASTM D2216-19",
    family=families.WATER_CONTENT,
    sections=(
        Section(
            "Set-up",
            (
                TESTED_ON,
                Choice("procedure", "Method", {"A": "A: to 1 %", "B": "B: to 0.1 %"}),
                Choice("largest_particle", "Largest particle", SIZES, needed=True),
                Number("drying_temperature", "Dried at", "°C", "20", "200", help="If it was not 110 °C"),
                Text("excluded_material", "Material left out"),
            ),
        ),
        Section("Equipment", (BALANCE, OVEN)),
        Section(
            "Specimens",
            (
                Table(
                    "specimens",
                    "Specimens",
                    "Specimen",
                    (
                        TIN,
                        *TIN_MASSES,
                        EARLIER_DRY,
                        FURTHER_LOSS,
                        Output("moist_mass", "Moist soil", "g", EXACT),
                        WATER_CONTENT,
                    ),
                    count=2,
                    most=12,
                ),
            ),
        ),
        REMARKS,
    ),
    results=(WATER_CONTENT,),
    sample_mass={"": "0.02"},
    compute=compute,
    ags=(AgsRows("LNMC", {"LNMC_MC": "water_content", "LNMC_TEMP": "drying_temperature"}),),
)
